//! The same JSON with another serialiser's escapes. Strings are unescaped first, so a row can add or remove escapes.

use super::prelude::*;

const ADVICE: Advice = Advice(
    CauseCode::JsonEscapes,
    "Serialise the body once, and give the HTTP library that same text, not the object.",
);

const SERIALISERS: &[(Odds, Escapes, &str)] = &[
    (Usual, Escapes::FEWEST, "only the escapes that it must have, as JSON.stringify writes it"),
    (Usual, Escapes::PYTHON, "\\u escapes for all that is not ASCII, as Python's json.dumps writes it"),
    (Usual, slashes(lower(|each| !each.is_ascii())), "\\/ and \\u escapes, as PHP's json_encode writes it"),
    (
        Usual,
        lower(|each| matches!(each, '<' | '>' | '&' | '\u{2028}' | '\u{2029}')),
        "\\u escapes for <, > and &, as Go and Rails write it",
    ),
    (
        Usual,
        upper(|each| matches!(each, '<' | '>' | '&' | '\'' | '+' | '"' | '`' | '\x7f'..)),
        "upper-case \\u escapes, as .NET's System.Text.Json writes it",
    ),
    (Rare, slashes(Escapes::FEWEST), "\\/ for each slash, as Android, Swift and PHP's JSON_UNESCAPED_UNICODE write it"),
    (
        Rare,
        lower(|each| matches!(each, '<' | '>' | '&' | '\'' | '=' | '\u{2028}' | '\u{2029}')),
        "\\u escapes for <, >, &, ' and =, as Gson writes it",
    ),
    (
        Rare,
        lower(|each| matches!(each, '<' | '>' | '&' | '\'' | '\u{85}' | '\u{2028}' | '\u{2029}')),
        "\\u escapes for <, >, & and ', as Windows PowerShell's ConvertTo-Json writes it",
    ),
    (
        Rare,
        lower(|each| matches!(each, '<' | '>' | '&' | '\'' | '"' | '\u{85}' | '\u{2028}' | '\u{2029}')),
        "\\u escapes for <, >, & and quotes, as Json.NET's EscapeHtml writes it",
    ),
    (Rare, upper(|each| !each.is_ascii()), "upper-case \\u escapes, as Jackson's ESCAPE_NON_ASCII writes it"),
    (
        Rare,
        upper(|each| matches!(each, '\x7f'..='\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{10000}'..)),
        "\\u escapes for emoji, as Jackson's bytes and .NET's relaxed encoder have it",
    ),
    (
        Rare,
        Escapes {
            slash_after: |before| before == '<',
            ..lower(|each| matches!(each, '\u{80}'..='\u{9f}' | '\u{2000}'..='\u{20ff}'))
        },
        "\\u escapes for typographic punctuation, as Java's org.json writes it",
    ),
    (
        Rare,
        lower(|each| matches!(each, '<' | '>' | '&' | '\u{80}'..)),
        "\\u escapes for <, >, & and all that is not ASCII",
    ),
    (
        Rare,
        Escapes {
            upper_case: |each| matches!(each, '<' | '>'),
            ..slashes(lower(|each| matches!(each, '<' | '>' | '&' | '\'' | '"' | '\u{80}'..)))
        },
        "\\/ and \\u escapes for <, >, & and quotes, as PHP's JSON_HEX flags write it",
    ),
    (
        Rare,
        lower(|each| matches!(each, '\u{85}' | '\u{2028}' | '\u{2029}')),
        "\\u escapes for line separators, as Json.NET writes it",
    ),
];

const fn lower(as_number: fn(char) -> bool) -> Escapes {
    Escapes { as_number, ..Escapes::FEWEST }
}

const fn upper(as_number: fn(char) -> bool) -> Escapes {
    Escapes { upper_case: |_| true, ..lower(as_number) }
}

const fn slashes(escapes: Escapes) -> Escapes {
    Escapes { slash_after: |_| true, ..escapes }
}

pub(super) fn serialisers(guesses: &mut PartGuesses, body: &[u8]) {
    for &(odds, escapes, how) in SERIALISERS {
        guesses.add(odds, ADVICE.on(format!("signed the JSON with {how}")), || rewrite(body, escapes));
    }
}

/// Rewrites each string with `escapes`, and keeps the whitespace between tokens.
fn rewrite(json: &[u8], escapes: Escapes) -> Option<Vec<u8>> {
    let (mut out, mut rest) = (Vec::with_capacity(json.len()), json);
    for token in json::tokens(json)? {
        let (space, from_token) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
        out.extend_from_slice(space);
        // Fast path: most strings have no character that any serialiser escapes.
        let is_plain = |inner: &[u8]| inner.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b' ');
        match token {
            [b'"', inner @ .., _] if !is_plain(inner) => escapes.write(&json::text_of(token)?, &mut out),
            _ => out.extend_from_slice(token),
        }
        rest = &from_token[token.len()..];
    }
    out.extend_from_slice(rest);
    Some(out)
}
