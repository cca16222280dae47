//! Tokenises JSON without validating it. A parser would rewrite numbers, escapes and the order of keys.

use alloc::{string::String, vec::Vec};
use core::iter;

/// Splits JSON into punctuation, strings (with their quotes), literals and numbers, and skips whitespace.
///
/// `None` for anything but an object or an array. A string may also be in single quotes, as Python prints it.
pub(super) fn tokens(json: &[u8]) -> Option<impl Iterator<Item = &[u8]>> {
    let mut rest = json.trim_ascii_start();
    let ends_word = |byte: &u8| matches!(byte, b'{' | b'}' | b'[' | b']' | b',' | b':' | b'"' | ..=b' ');
    matches!(rest.first(), Some(b'{' | b'[')).then_some(iter::from_fn(move || {
        let length = match rest.first()? {
            b'"' | b'\'' => string_length(rest),
            _ => rest.iter().position(ends_word).unwrap_or(rest.len()).max(1),
        };
        let (token, after) = rest.split_at(length);
        rest = after.trim_ascii_start();
        Some(token)
    }))
}

fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

/// The unescaped value of a string token, or `None` if the token is not a complete string.
pub(super) fn text_of(token: &[u8]) -> Option<String> {
    let [open @ (b'"' | b'\''), inner @ .., close] = token else { return None };
    let mut rest = str::from_utf8(inner).ok().filter(|_| open == close)?;
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.bytes().position(|byte| byte == b'\\') {
        text.push_str(&rest[..at]);
        let (character, length) = unescape(&rest[at..])?;
        text.push(character);
        rest = rest.get(at + length..)?;
    }
    Some(text + rest)
}

/// Decodes the escape sequence at the start of `escape`. Returns the character and the sequence's length.
fn unescape(escape: &str) -> Option<(char, usize)> {
    let unit = |digits| u16::from_str_radix(escape.get(digits)?, 16).ok();
    Some(match *escape.as_bytes().get(1)? {
        b'u' => {
            let character = char::decode_utf16([unit(2..6)?, unit(8..12).unwrap_or(0)]).next()?.ok()?;
            (character, 6 * character.len_utf16())
        }
        b'x' => (char::from_u32(unit(2..4)?.into())?, 4),
        letter => (SHORT_ESCAPES.iter().find(|short| short.1 == letter).map_or(letter.into(), |short| short.0), 2),
    })
}

const SHORT_ESCAPES: &[(char, u8)] =
    &[('\n', b'n'), ('\r', b'r'), ('\t', b't'), ('\x08', b'b'), ('\x0c', b'f'), ('"', b'"'), ('\\', b'\\')];

/// How a serialiser writes a string, beyond what JSON demands.
#[derive(Clone, Copy)]
pub(super) struct Escapes {
    /// Whether it writes a character as `\u` and four digits.
    pub as_number: fn(char) -> bool,
    /// Whether those digits are in upper case.
    pub upper_case: fn(char) -> bool,
    /// Whether it writes `\/`, given the character before the slash.
    pub slash_after: fn(char) -> bool,
}

impl Escapes {
    /// Only the required escapes, as `JSON.stringify` writes.
    pub const FEWEST: Self = Self { as_number: |_| false, upper_case: |_| false, slash_after: |_| false };
    pub const PYTHON: Self = Self { as_number: |each| each > '~', ..Self::FEWEST };

    pub fn write(&self, text: &str, out: &mut Vec<u8>) {
        let mut previous = '"';
        out.push(b'"');
        for each in text.chars() {
            let as_number = (self.as_number)(each);
            if let Some(short) = SHORT_ESCAPES.iter().find(|short| short.0 == each && !as_number) {
                out.extend([b'\\', short.1]);
            } else if as_number || each < ' ' {
                let digits = if (self.upper_case)(each) { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
                for unit in each.encode_utf16(&mut [0; 2]) {
                    out.extend(b"\\u");
                    out.extend([12, 8, 4, 0].map(|shift| digits[usize::from(*unit >> shift & 15)]));
                }
            } else if each == '/' && (self.slash_after)(previous) {
                out.extend(b"\\/");
            } else {
                out.extend(each.encode_utf8(&mut [0; 4]).bytes());
            }
            previous = each;
        }
        out.push(b'"');
    }
}
