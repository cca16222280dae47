//! Mistakes in the URL.

use alloc::vec::Vec;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{
    cause::{CauseCode, Mistake},
    search::Forms,
};
use crate::message::API_PREFIX;

const CUT: &str = "Sign only what follows /api/v1.";
const PREFIX: Mistake = Mistake(CauseCode::PrefixSigned, "signed /api/v1 too", CUT);
const FULL_URL: Mistake = Mistake(CauseCode::FullUrlSigned, "signed the whole URL", CUT);
const NO_QUERY: Mistake =
    Mistake(CauseCode::QueryOmitted, "signed the path without the query", "Sign the question mark and the query too.");

/// What JavaScript's `encodeURI` encodes, less the percent sign.
const UNSAFE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const UNSAFE_AND_PERCENT: &AsciiSet = &UNSAFE.add(b'%');
/// What `encodeURIComponent` encodes.
const COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

type Recode = fn(&str) -> Vec<u8>;

const ENCODINGS: [(Recode, &str); 9] = [
    (|url| url.replace("%20", "+").into(), "signed + where the URL has %20"),
    (|url| url.replace('+', "%20").into(), "signed %20 where the URL has +"),
    (|url| percent_decode_str(url).collect(), "signed the URL decoded"),
    (|url| percent_decode_str(&url.replace('+', " ")).collect(), "signed the URL decoded, with a space for each +"),
    (decode_but_reserved, "signed the URL as it was typed, before it was encoded"),
    (|url| encode(url, UNSAFE), "signed the URL encoded, but it is given here unencoded"),
    (|url| encode(url, UNSAFE_AND_PERCENT), "encoded the URL once more before signing"),
    (|url| url.replace('%', "%25").into(), "encoded the URL's percent signs once more before signing"),
    (|url| encode(url, COMPONENT), "encoded the whole URL as if it were one parameter"),
];

fn encode(url: &str, set: &'static AsciiSet) -> Vec<u8> {
    utf8_percent_encode(url, set).flat_map(str::bytes).collect()
}

/// As `decodeURI` does: an escaped delimiter was typed that way.
fn decode_but_reserved(url: &str) -> Vec<u8> {
    let mut pieces = url.split('%');
    let mut decoded = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escaped = ["%", piece].concat();
        match percent_decode_str(&escaped).next() {
            Some(byte) if b"#$&+,/:;=?@".contains(&byte) => decoded.extend(escaped.bytes()),
            _ => decoded.extend(percent_decode_str(&escaped)),
        }
    }
    decoded
}

fn without_query(url: &str) -> &str {
    url.split('?').next().unwrap_or(url)
}

pub(super) fn add_forms<'a>(forms: &mut Forms<'a>, url: &'a str, partial_url: &'a str) {
    let prefix_start = url.len() - partial_url.len() - API_PREFIX.len();
    // The third slash, as in https://host/, starts the path.
    let path_start = url.match_indices('/').nth(2).map_or(0, |(at, _)| at);
    let whole_path = if url.starts_with('/') { url } else { &url[path_start.min(prefix_start)..] };
    let cuts =
        [(&url[prefix_start..], PREFIX), (whole_path, PREFIX), (url, FULL_URL), (without_query(partial_url), NO_QUERY)];
    let encoding =
        |deed| Mistake(CauseCode::UrlEncoding, deed, "Encode the URL first, then sign and send that same text.");

    for (cut, mistake) in cuts {
        forms.add(cut.as_bytes(), &[mistake]);
    }
    for (recode, deed) in ENCODINGS {
        forms.add(recode(partial_url), &[encoding(deed)]);
    }
    for (cut, mistake) in cuts {
        forms.add(without_query(cut).as_bytes(), &[mistake, NO_QUERY]);
        for (recode, deed) in ENCODINGS {
            forms.add(recode(cut), &[mistake, encoding(deed)]);
        }
    }
}
