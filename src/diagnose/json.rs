//! Changes the whitespace of JSON and nothing else. A parser would also rewrite numbers and escapes.

use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) enum Layout {
    Minified,
    /// Python's default: one line, with a space after each comma and colon.
    Spaced,
    /// As `JSON.stringify` indents.
    Indented(&'static str),
}

/// `None` for anything but an object or an array, and for one so deep that indenting would swell it without bound.
pub(super) fn lay_out(json: &[u8], layout: Layout) -> Option<Vec<u8>> {
    if !matches!(json.trim_ascii_start().first(), Some(b'{' | b'[')) {
        return None;
    }
    let longest = json.len() * 4 + (64 << 10);
    let mut out = Vec::with_capacity(json.len());
    let (mut depth, mut previous) = (0_usize, 0);
    let mut bytes = json.iter().copied();

    while let Some(byte) = bytes.find(|byte| !byte.is_ascii_whitespace()) {
        let (opened, closes) = (matches!(previous, b'{' | b'['), matches!(byte, b'}' | b']'));
        depth = (depth + usize::from(opened)).checked_sub(usize::from(closes))?;
        match (layout, previous) {
            (Layout::Spaced, b',' | b':') | (Layout::Indented(_), b':') => out.push(b' '),
            // An empty object or array stays on its line.
            (Layout::Indented(indent), _) if previous == b',' || opened != closes => {
                out.push(b'\n');
                (0..depth).for_each(|_| out.extend_from_slice(indent.as_bytes()));
            }
            _ => {}
        }
        out.push(byte);
        if byte == b'"' {
            copy_rest_of_string(&mut bytes, &mut out);
        }
        if out.len() > longest {
            return None;
        }
        previous = byte;
    }
    Some(out)
}

fn copy_rest_of_string(bytes: &mut impl Iterator<Item = u8>, out: &mut Vec<u8>) {
    while let Some(byte) = bytes.next() {
        out.push(byte);
        match byte {
            b'\\' => out.extend(bytes.next()),
            b'"' => return,
            _ => {}
        }
    }
}
