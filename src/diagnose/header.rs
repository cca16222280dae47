//! Parses a header leniently, and records the mistakes in its encoding.

use alloc::{format, vec::Vec};

use base64::{Engine, prelude::BASE64_STANDARD};
use hex::FromHex;

use super::{
    cause::{Advice, CauseCode, Mistake},
    json,
    mac::{SentMac, sha256},
    text::{BOM, between, from_utf16, replace},
};
use crate::{Error, ErrorCode, header::MacBytes, parse};

/// An upper bound on a mistaken header's length, even with its MAC in hex and its envelope in UTF-16.
pub(crate) const LONGEST_HEADER: usize = 400;

const NOT_ENCODED: Advice = Advice(CauseCode::EnvelopeNotEncoded, "Encode that whole text in base64 once more.");
const IN_HEX: Advice = Advice(
    CauseCode::MacInHex,
    "Take the HMAC's 32 raw bytes, and encode those in base64: pass true to PHP's hash_hmac, or -binary to openssl.",
);
const RAW: Advice =
    Advice(CauseCode::Base64Form, "Encode the HMAC's 32 bytes in base64 before joining them to the timestamp.");
const TWICE: Advice = Advice(CauseCode::Base64Form, "Encode the MAC once, and then \"timestamp;mac\" once.");
const NOT_UTF8: Advice = Advice(CauseCode::TextEncoding, "Encode \"timestamp;mac\" as UTF-8 with no byte-order mark.");

/// Reverses one mistake. Returns `None` or the same text if the text does not have that mistake.
type Undo = fn(&[u8]) -> Option<Vec<u8>>;

/// Non-standard base64, outermost layer first: how to undo it, what the client did, and what to change.
const BASE64_FORMS: &[(Undo, &str, &str)] = &[
    (
        |text| Some(replace(between(text, "b'", "'")?, "\\n", "\n")),
        "as Python prints bytes, in b'…'",
        "Call .decode() on the result of b64encode.",
    ),
    (
        |text| text.contains(&b'%').then(|| percent_encoding::percent_decode(text).collect()),
        "percent-encoded",
        "A header is no part of the URL: leave its base64 as it is.",
    ),
    (
        without_line_ends,
        "with line ends, or spaces in their place",
        "Use base64 -w0, openssl base64 -A and printf in a shell, strict_encode64 in Ruby, b64encode in Python, \
         Base64.getEncoder() in Java, NO_WRAP on Android, or encode_base64($bytes, '') in Perl.",
    ),
    (
        |text| Some(replace(&replace(text, "-", "+"), "_", "/")),
        "in URL-safe base64",
        "Use the standard alphabet, with + and /: StdEncoding in Go, Base64.getEncoder() in Java.",
    ),
    (
        |text| Some([text, &b"==="[..text.len().wrapping_neg() % 4]].concat()),
        "without its padding",
        "Keep the = at the end. A shell loses it when base64 without -w0 wraps the header and only one line is sent.",
    ),
];

/// Encodings of the text "timestamp;mac" other than plain UTF-8.
const ENVELOPE_ENCODINGS: &[(Undo, &str)] = &[
    (
        |bytes| ascii_in_utf16(bytes, u16::from_le_bytes),
        "encoded \"timestamp;mac\" as UTF-16, as Encoding.Unicode does",
    ),
    (|bytes| ascii_in_utf16(bytes, u16::from_be_bytes), "encoded \"timestamp;mac\" as big-endian UTF-16"),
    (|bytes| Some(between(bytes, BOM, "")?.into()), "put a byte-order mark before \"timestamp;mac\""),
];

/// The MAC's 32 bytes, not encoded at all.
const RAW_FORMS: &[(Undo, &str)] = &[
    (|mac| Some(mac.into()), "left the MAC as raw bytes"),
    (|mac| Some(between(mac, "", "\n")?.into()), "left the MAC as raw bytes, with a line end after them"),
    (|mac| latin1(str::from_utf8(mac).ok()?), "left the MAC as raw bytes, read as Latin-1 text"),
    (|mac| latin1(&json::text_of(mac.strip_prefix(b"b")?)?), "left the MAC as raw bytes, as Python prints them"),
];

pub(super) struct LenientHeader {
    /// The timestamp's text, exactly as it is in the envelope.
    pub timestamp: Vec<u8>,
    pub mac: SentMac,
    pub mistakes: Vec<Mistake>,
}

/// A header that cannot be read in any known form gets the strict parser's error.
pub(super) fn read(header: &str) -> Result<LenientHeader, Error> {
    let mut mistakes = Vec::new();
    parse::check_length(header.len(), LONGEST_HEADER)?;
    refuse_java_array(header.as_bytes())?;
    let envelope = if header.contains(';') {
        mistakes.push(NOT_ENCODED.on("sent \"timestamp;mac\" as it is"));
        header.into()
    } else {
        read_envelope(header.as_bytes(), &mut mistakes).map_or_else(|| parse::decode_envelope(header), Ok)?
    };

    let (timestamp, mac) = parse::split_envelope(&envelope)?;
    refuse_java_array(mac)?;
    let (mac, mut in_mac) = match read_mac(mac) {
        Some(read) => read,
        None => (SentMac::Whole(parse::decode_mac(mac)?), Vec::new()),
    };
    in_mac.append(&mut mistakes);
    Ok(LenientHeader { timestamp: timestamp.into(), mac, mistakes: in_mac })
}

/// Java prints a `byte[]` as `[B@` and its address, so the bytes themselves are lost.
fn refuse_java_array(text: &[u8]) -> Result<(), Error> {
    let message = "The header has [B@… where base64 should be, which is how Java prints a byte[]. Use \
        Base64.getEncoder().encodeToString(bytes), not encode(bytes) or toString().";
    if text.starts_with(b"[B@") && text.len() < 12 {
        Err(Error::new(ErrorCode::MalformedHeader, message))
    } else {
        Ok(())
    }
}

fn read_envelope(header: &[u8], mistakes: &mut Vec<Mistake>) -> Option<Vec<u8>> {
    // HTTP strips spaces around a header's value, so this space came from copy and paste, not from the client.
    if header.starts_with(b" ") || header.ends_with(b" ") {
        return None;
    }
    let mut envelope = decode(header, "header", mistakes)?;
    if let Some(inner) = decode(&envelope, "header", &mut Vec::new()).filter(|inner| inner.contains(&b';')) {
        mistakes.push(TWICE.on("encoded the header in base64 twice"));
        envelope = inner;
    }
    if let Some((text, action)) = ENVELOPE_ENCODINGS.iter().find_map(|(undo, action)| Some((undo(&envelope)?, *action)))
    {
        mistakes.push(NOT_UTF8.on(action));
        envelope = text;
    }
    Some(envelope)
}

fn read_mac(mac: &[u8]) -> Option<(SentMac, Vec<Mistake>)> {
    let in_hex = || IN_HEX.on("wrote the MAC in hex");
    let mut mistakes = Vec::new();
    if let Some(bytes) = from_hex(mac) {
        mistakes.push(in_hex());
        // Report a trailing line end too, since it would remain after the hex is fixed.
        standardise(&mac[mac.trim_ascii_end().len()..], "MAC", &mut mistakes);
        return Some((SentMac::Whole(bytes), mistakes));
    }
    let standard = standardise(mac, "MAC", &mut mistakes);
    let Ok(decoded) = BASE64_STANDARD.decode(&standard) else {
        return read_raw_mac(mac).map(|(mac, action)| (mac, [RAW.on(action)].into()));
    };
    let mac = if let Ok(mac) = decoded.as_slice().try_into() {
        mac
    } else if let Some(mac) = from_hex(&standard).or_else(|| from_hex(&decoded)) {
        mistakes.insert(0, in_hex());
        mac
    } else {
        mistakes.push(TWICE.on("encoded the MAC in base64 twice"));
        decode(&decoded, "MAC", &mut Vec::new())?.try_into().ok()?
    };
    Some((SentMac::Whole(mac), mistakes))
}

fn read_raw_mac(mac: &[u8]) -> Option<(SentMac, &'static str)> {
    let whole = RAW_FORMS.iter().find_map(|(undo, action)| {
        // A real MAC is practically never all ASCII.
        let bytes = undo(mac).filter(|bytes| !bytes.is_ascii())?;
        Some((SentMac::Whole(bytes.try_into().ok()?), *action))
    });
    whole.or_else(|| {
        let is_garbled = str::from_utf8(mac).ok()?.contains(char::REPLACEMENT_CHARACTER);
        is_garbled.then(|| (SentMac::Garbled(sha256(&[mac])), "left the MAC as raw bytes, read as UTF-8 text"))
    })
}

fn decode(text: &[u8], subject: &str, mistakes: &mut Vec<Mistake>) -> Option<Vec<u8>> {
    BASE64_STANDARD.decode(standardise(text, subject, mistakes)).ok()
}

/// Undoes each of the [`BASE64_FORMS`] that `text` has, and records it as a mistake.
fn standardise(text: &[u8], subject: &str, mistakes: &mut Vec<Mistake>) -> Vec<u8> {
    let mut text = Vec::from(text);
    for &(undo, how, remedy) in BASE64_FORMS {
        if let Some(undone) = undo(&text).filter(|undone| *undone != text) {
            mistakes.push(Advice(CauseCode::Base64Form, remedy).on(format!("wrote the {subject} {how}")));
            text = undone;
        }
    }
    text
}

/// Finds a hex MAC, even within the output of openssl or sha256sum, or with the dashes of .NET's BitConverter.
fn from_hex(text: &[u8]) -> Option<MacBytes> {
    text.split(u8::is_ascii_whitespace).find_map(|word| MacBytes::from_hex(replace(word, "-", "")).ok())
}

fn without_line_ends(text: &[u8]) -> Option<Vec<u8>> {
    Some(text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect())
}

fn ascii_in_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    from_utf16(bytes, unit).filter(|text| text.is_ascii())
}

fn latin1(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|character| character.try_into().ok()).collect()
}
