//! Helpers for text that need not be UTF-8. Every table calls them, so inlining is disabled to keep the code small.

use alloc::{string::String, vec::Vec};

pub(super) const BOM: &str = "\u{feff}";

#[inline(never)]
pub(super) fn replace(mut text: &[u8], from: &str, to: &str) -> Vec<u8> {
    let mut replaced = Vec::with_capacity(text.len());
    while let Some((&byte, rest)) = text.split_first() {
        if byte == from.as_bytes()[0] && text.starts_with(from.as_bytes()) {
            replaced.extend_from_slice(to.as_bytes());
            text = &text[from.len()..];
        } else {
            replaced.push(byte);
            text = rest;
        }
    }
    replaced
}

/// Splits at the first `separator`. The second half is `None` if there is no separator.
#[inline(never)]
pub(super) fn cut_at(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    text.iter().position(|&byte| byte == separator).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

#[inline(never)]
pub(super) fn between<'a>(text: &'a [u8], before: &str, after: &str) -> Option<&'a [u8]> {
    text.strip_prefix(before.as_bytes())?.strip_suffix(after.as_bytes())
}

#[inline(never)]
pub(super) fn surround(text: &[u8], before: &str, after: &str) -> Vec<u8> {
    [before.as_bytes(), text, after.as_bytes()].concat()
}

/// Converts UTF-16 to UTF-8, and drops a leading byte-order mark.
#[inline(never)]
pub(super) fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    let text: String = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()?;
    Some(text.strip_prefix(BOM).unwrap_or(&text).into())
}
