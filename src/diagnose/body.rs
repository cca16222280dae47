//! Mistakes in the body.

use alloc::{vec, vec::Vec};

use super::{
    cause::{CauseCode, Mistake},
    json::{self, Layout},
    search::Forms,
};

pub(super) const OMITTED: Mistake =
    Mistake(CauseCode::BodyOmitted, "signed no body", "Append the body to the message, after the URL.");

const LAYOUTS: [(Layout, Mistake); 5] = [
    (Layout::Minified, whitespace("signed the JSON minified")),
    (Layout::Indented("  "), whitespace("signed the JSON indented by two spaces")),
    (Layout::Spaced, whitespace("signed the JSON with a space after each comma and colon")),
    (Layout::Indented("    "), whitespace("signed the JSON indented by four spaces")),
    (Layout::Indented("\t"), whitespace("signed the JSON indented by tabs")),
];
const LINE_ENDS: [(&str, Mistake); 2] = [
    ("\n", line_ends("signed the body with LF line ends")),
    ("\r\n", line_ends("signed the body with CRLF line ends")),
];

const fn whitespace(deed: &'static str) -> Mistake {
    Mistake(CauseCode::BodyWhitespace, deed, "Serialise the body once, then sign and send that same text.")
}

const fn line_ends(deed: &'static str) -> Mistake {
    Mistake(CauseCode::BodyLineEnds, deed, "Sign the bytes that are sent, and read a file as binary.")
}

pub(super) fn add_forms(forms: &mut Forms, body: &[u8]) {
    let last_line_end: &[u8] = if body.contains(&b'\r') { b"\r\n" } else { b"\n" };
    let mut reshaped = vec![
        (body.trim_ascii().to_vec(), whitespace("signed the body trimmed")),
        (body.trim_ascii_end().to_vec(), whitespace("signed the body without the whitespace at its end")),
        ([body, last_line_end].concat(), whitespace("signed the body with a line end after it")),
    ];
    reshaped.extend(LAYOUTS.iter().filter_map(|&(layout, mistake)| Some((json::lay_out(body, layout)?, mistake))));

    for (line_end, mistake) in LINE_ENDS {
        forms.add(with_line_ends(body, line_end), &[mistake]);
    }
    for (bytes, mistake) in &reshaped {
        forms.add(bytes.clone(), &[*mistake]);
    }
    for (bytes, first) in reshaped {
        for (line_end, second) in LINE_ENDS {
            forms.add(with_line_ends(&bytes, line_end), &[first, second]);
        }
    }
}

fn with_line_ends(body: &[u8], line_end: &str) -> Vec<u8> {
    let mut changed = Vec::with_capacity(body.len());
    for line in body.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\n") {
            Some(text) => {
                changed.extend_from_slice(text.strip_suffix(b"\r").unwrap_or(text));
                changed.extend_from_slice(line_end.as_bytes());
            }
            None => changed.extend_from_slice(line),
        }
    }
    changed
}
