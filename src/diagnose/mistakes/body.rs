//! The body left out, or with other whitespace.

use super::prelude::*;

const OMITTED: Advice = Advice(CauseCode::BodyOmitted, "Append the body to the message, after the URL.");
const WHITESPACE: Advice =
    Advice(CauseCode::BodyWhitespace, "Serialise the body once, then sign and send that same text.");
const LINE_END: Advice = Advice(
    CauseCode::BodyLineEnds,
    "Sign the bytes that are sent. Read a file as binary, and give it to curl with --data-binary, not -d.",
);

const LINE_ENDS: &[(&str, &str)] =
    &[("\n", "signed the body with LF line ends"), ("\r\n", "signed the body with CRLF line ends")];

type Reshape = fn(&[u8]) -> Vec<u8>;

const ENDS: &[(Odds, Reshape, &str)] = &[
    (Usual, |body| body.trim_ascii().into(), "signed the body trimmed"),
    (Usual, |body| body.trim_ascii_end().into(), "signed the body without the whitespace at its end"),
    (
        Usual,
        |body| surround(body, "", if body.contains(&b'\r') { "\r\n" } else { "\n" }),
        "signed the body with a line end after it, as echo without -n adds",
    ),
];

/// A JSON layout: the text after a comma, the colon with its spaces, and one indent (`None` for single-line JSON).
#[derive(Clone, Copy)]
struct Layout(&'static str, &'static str, Option<&'static str>);

const LAYOUTS: &[(Odds, Layout, &str)] = &[
    (Usual, Layout("", ":", None), "signed the JSON minified"),
    (Usual, Layout("", ": ", Some("  ")), "signed the JSON indented by two spaces"),
    (
        Usual,
        Layout(" ", ": ", None),
        "signed the JSON with a space after each comma and colon, as json.dumps writes it",
    ),
    (Usual, Layout("", ": ", Some("    ")), "signed the JSON indented by four spaces"),
    (Usual, Layout("", ": ", Some("\t")), "signed the JSON indented by tabs"),
    (Rare, Layout("", ": ", None), "signed the JSON with a space after each colon"),
    (Rare, Layout("", " : ", Some("  ")), "signed the JSON indented, with a space on each side of a colon"),
    (Rare, Layout("", ": ", Some(" ")), "signed the JSON indented by one space"),
];

pub(super) fn omitted(guesses: &mut PartGuesses, _: &[u8]) {
    guesses.add(Usual, OMITTED.on("signed no body"), Vec::new);
}

pub(super) fn line_ends(guesses: &mut PartGuesses, body: &[u8]) {
    if body.contains(&b'\n') {
        for &(line_end, action) in LINE_ENDS {
            guesses.add(Usual, LINE_END.on(action), || with_line_ends(body, line_end));
        }
    }
}

/// For a body that is read line by line, or goes through a pipe.
pub(super) fn by_lines(guesses: &mut PartGuesses, body: &[u8]) {
    if body.contains(&b'\n') {
        guesses.add(Rare, LINE_END.on("signed the body with its line ends taken out"), || with_line_ends(body, ""));
        for line_end in ["\n", "\r\n"] {
            let mistake =
                WHITESPACE.on("signed the body with a line end after it, as echo or a pipe in PowerShell adds");
            guesses.add(Rare, mistake, || surround(body, "", line_end));
        }
    }
}

fn with_line_ends(body: &[u8], line_end: &str) -> Vec<u8> {
    replace(&replace(body, "\r\n", "\n"), "\n", line_end)
}

pub(super) fn ends(guesses: &mut PartGuesses, body: &[u8]) {
    for &(odds, reshape, action) in ENDS {
        guesses.add(odds, WHITESPACE.on(action), || reshape(body));
    }
}

pub(super) fn layouts(guesses: &mut PartGuesses, body: &[u8]) {
    for &(odds, layout, action) in LAYOUTS {
        guesses.add(odds, WHITESPACE.on(action), || lay_out(body, layout));
    }
}

/// Reformats JSON. `None` if it is not an object or an array, or is nested so deeply that indenting makes it huge.
fn lay_out(json: &[u8], Layout(after_comma, colon, indent): Layout) -> Option<Vec<u8>> {
    let longest = json.len() * 4 + (64 << 10);
    let mut out = Vec::with_capacity(json.len());
    let (mut depth, mut previous) = (0_usize, 0);

    for token in json::tokens(json)? {
        let (opened, closes) = (matches!(previous, b'{' | b'['), matches!(token, b"}" | b"]"));
        depth = (depth + usize::from(opened)).checked_sub(usize::from(closes))?;
        // An empty object or array stays on its line.
        if let Some(indent) = indent.filter(|_| previous == b',' || opened != closes) {
            out.push(b'\n');
            (0..depth).for_each(|_| out.extend_from_slice(indent.as_bytes()));
        } else if previous == b',' {
            out.extend_from_slice(after_comma.as_bytes());
        }
        out.extend_from_slice(if token == b":" { colon.as_bytes() } else { token });
        if out.len() > longest {
            return None;
        }
        previous = token[0];
    }
    Some(out)
}
