//! The same URL, or the same form, percent-encoded in another way.

use percent_encoding::{percent_decode, percent_encode_byte};

use super::{prelude::*, query::parameters};

const IN_URL: Advice = Advice(CauseCode::UrlEncoding, "Encode the URL first, then sign and send that same text.");
const IN_FORM: Advice = Advice(CauseCode::UrlEncoding, "Encode the form first, then sign and send that same text.");

/// The punctuation that JavaScript's `encodeURIComponent` and `encodeURI` leave unencoded.
const COMPONENT: &str = "-_.!~*'()";
const URI: &str = "-_.!~*'()#$&+,/:;=?@";
const URI_AND_PERCENT: &str = "-_.!~*'()#$&+,/:;=?@%";
const RESERVED: &[u8] = b"#$&+,/:;=?@";

/// Every combination of encoded and unencoded is tried for up to this many distinct punctuation characters.
const MAX_COMBINED: usize = 6;

type Recode = fn(&[u8]) -> Vec<u8>;

const RECODINGS: &[(Odds, Recode, &str)] = &[
    (Usual, PLUS, "with + for %20"),
    (Usual, |text| replace(text, "+", "%20"), "with %20 for +"),
    (Usual, |text| percent_decode(text).collect(), "decoded"),
    (Usual, decode_field, "decoded, with a space for each +"),
    (
        Usual,
        |text| toggle_encoding(text, |it| it.is_escaped && !RESERVED.contains(&it.byte)),
        "as it was typed, before it was encoded",
    ),
    (Usual, |text| encode(text, URI_AND_PERCENT), "encoded, but it is given here unencoded"),
    (Usual, |text| encode(text, URI), "encoded once more"),
    (Usual, |text| replace(text, "%", "%25"), "with its percent signs encoded once more"),
    (Usual, |text| encode(text, COMPONENT), "encoded as if it were one parameter"),
    (
        Usual,
        |text| in_case(text, u8::to_ascii_lowercase),
        "with its escapes in lower case, as HttpUtility.UrlEncode writes them",
    ),
    (Usual, |text| in_case(text, u8::to_ascii_uppercase), "with its escapes in upper case"),
    (
        Rare,
        |text| toggle_encoding(text, |it| !it.is_escaped && !it.byte.is_ascii()),
        "with all that is not ASCII encoded",
    ),
    (
        Rare,
        |text| toggle_encoding(text, |it| it.is_escaped && !it.byte.is_ascii()),
        "with all that is not ASCII decoded",
    ),
    (Rare, |text| replace(text, " ", "+"), "with + for a space"),
];

/// How a library encodes each name and value: the punctuation that it leaves unencoded, and a final transformation.
const ENCODERS: &[(Odds, &str, Recode, &str)] = &[
    (Usual, COMPONENT, AS_IT_IS, "encodeURIComponent"),
    (Usual, "-_.~", PLUS, "Python's urlencode, Go's url.Values or Ruby's CGI.escape"),
    (Rare, "-_.~", AS_IT_IS, "Uri.EscapeDataString, rawurlencode or qs"),
    (Rare, "-_.*", PLUS, "URLSearchParams or Java's URLEncoder"),
    (Rare, "-_.", PLUS, "PHP's http_build_query"),
    (Rare, "-_.~/", AS_IT_IS, "Python's quote"),
    (Rare, "-_.!*()", PLUS, "WebUtility.UrlEncode"),
    (Rare, "-_.!*()", |text| in_case(&PLUS(text), u8::to_ascii_lowercase), "HttpUtility.UrlEncode"),
    (Rare, "-_.!~*'():$,", PLUS, "axios"),
    (Rare, "-_.!~*'():$,[]", PLUS, "an older axios"),
    (Rare, "-_.!~*'()@:$,;=?/", AS_IT_IS, "Angular's HttpParams"),
    (Rare, COMPONENT, |text| in_case(text, u8::to_ascii_lowercase), "a function with lower-case escapes"),
];
const AS_IT_IS: Recode = <[u8]>::to_vec;
const PLUS: Recode = |text| replace(text, "%20", "+");

pub(super) fn in_url(guesses: &mut PartGuesses, url: &[u8]) {
    for &(odds, recode, how) in RECODINGS {
        guesses.add(odds, IN_URL.on(format!("signed the URL {how}")), || recode(url));
    }
    if let (path, Some(query)) = cut_at(url, b'?') {
        for &(odds, kept, then, name) in ENCODERS {
            let mistake = IN_URL.on(format!("signed the query as {name} encodes it, and sent it in another way"));
            guesses.add(odds, mistake, || [path, &then(&encode_fields(query, kept))].join(&b'?'));
        }
    }

    let mut characters = Vec::new();
    for (url_byte, _) in url_bytes(url).filter(|(url_byte, _)| url_byte.varies_by_library()) {
        if !characters.contains(&url_byte) {
            characters.push(url_byte);
        }
    }
    let mistake = || IN_URL.on("signed a character such as : or , percent-encoded and sent it plain, or the reverse");
    for character in &characters {
        guesses.add(Rare, mistake(), || toggle_encoding(url, |it| it == *character));
    }
    for choice in 1_u32..1 << characters.len().min(MAX_COMBINED) {
        let is_chosen = |it| {
            characters
                .iter()
                .take(MAX_COMBINED)
                .enumerate()
                .any(|(at, character)| choice >> at & 1 == 1 && it == *character)
        };
        guesses.add(Remote, mistake(), || toggle_encoding(url, is_chosen));
        for (from, to) in [("%20", "+"), ("+", "%20")] {
            guesses.add(Remote, mistake(), || {
                Some(replace(url, from, to))
                    .filter(|spaced| spaced != url)
                    .map(|spaced| toggle_encoding(&spaced, is_chosen))
            });
        }
    }
}

pub(super) fn in_form(guesses: &mut PartGuesses, body: &[u8]) {
    if !is_form(body) {
        return;
    }
    for &(_, recode, how) in RECODINGS {
        guesses.add(Rare, IN_FORM.on(format!("signed the form {how}")), || recode(body));
    }
    for &(_, kept, then, name) in ENCODERS {
        let mistake = IN_FORM.on(format!("signed the form as {name} encodes it, and sent it in another way"));
        guesses.add(Rare, mistake, || then(&encode_fields(body, kept)));
    }
}

pub(super) fn is_form(body: &[u8]) -> bool {
    let (name, value) = cut_at(body, b'=');
    value.is_some() && name.first().is_some_and(|first| first.is_ascii_alphanumeric() || *first == b'_')
}

pub(super) fn decode_field(field: &[u8]) -> Vec<u8> {
    percent_decode(&replace(field, "+", " ")).collect()
}

pub(super) fn encode_field(text: &str, out: &mut Vec<u8>) {
    out.extend(PLUS(&encode(text.as_bytes(), "-_.")));
}

fn encode_fields(query: &[u8], kept: &str) -> Vec<u8> {
    let mut out = Vec::with_capacity(query.len());
    for parameter in parameters(query) {
        let (name, value) = cut_at(parameter, b'=');
        out.extend(encode(&decode_field(name), kept));
        if let Some(value) = value {
            out.push(b'=');
            out.extend(encode(&decode_field(value), kept));
        }
        out.push(b'&');
    }
    out.pop();
    out
}

/// Percent-encodes everything except letters, digits and the characters in `kept`.
fn encode(text: &[u8], kept: &str) -> Vec<u8> {
    let mut out = Vec::with_capacity(text.len());
    for &byte in text {
        write(byte, !byte.is_ascii_alphanumeric() && !kept.as_bytes().contains(&byte), &mut out);
    }
    out
}

fn write(byte: u8, escaped: bool, out: &mut Vec<u8>) {
    if escaped { out.extend_from_slice(percent_encode_byte(byte).as_bytes()) } else { out.push(byte) }
}

/// One decoded byte of a URL, with whether it is percent-encoded and whether it is in the query.
#[derive(Clone, Copy, PartialEq)]
struct UrlByte {
    byte: u8,
    is_escaped: bool,
    is_in_query: bool,
}

impl UrlByte {
    /// Whether libraries disagree on percent-encoding this byte.
    fn varies_by_library(self) -> bool {
        let always_plain: &[u8] = if self.is_in_query { b"-_.%&=" } else { b"-_.%/?" };
        (self.byte.is_ascii_punctuation() || self.byte == b' ')
            && (self.is_escaped || !always_plain.contains(&self.byte))
    }
}

/// Yields each decoded byte of the URL, with its source text: one byte, or a three-byte escape.
fn url_bytes(mut url: &[u8]) -> impl Iterator<Item = (UrlByte, &[u8])> {
    let mut is_in_query = false;
    core::iter::from_fn(move || {
        let is_escaped = matches!(url, [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit());
        let text = url.split_off(..if is_escaped { 3 } else { 1 })?;
        let byte = if is_escaped { percent_decode(text).next()? } else { text[0] };
        let url_byte = UrlByte { byte, is_escaped, is_in_query };
        is_in_query |= text == b"?";
        Some((url_byte, text))
    })
}

/// Decodes each chosen escape, and encodes each chosen plain byte.
fn toggle_encoding(url: &[u8], is_chosen: impl Fn(UrlByte) -> bool) -> Vec<u8> {
    let mut out = Vec::with_capacity(url.len());
    for (url_byte, text) in url_bytes(url) {
        if is_chosen(url_byte) {
            write(url_byte.byte, !url_byte.is_escaped, &mut out)
        } else {
            out.extend_from_slice(text)
        }
    }
    out
}

fn in_case(url: &[u8], case: fn(&u8) -> u8) -> Vec<u8> {
    let mut out = Vec::with_capacity(url.len());
    for (url_byte, text) in url_bytes(url) {
        out.extend(text.iter().map(|byte| if url_byte.is_escaped { case(byte) } else { *byte }));
    }
    out
}
