//! Mistakes in the header's own form.

use alloc::vec::Vec;

use base64::{Engine, prelude::BASE64_STANDARD};
use hex::FromHex;

use super::cause::{CauseCode, Mistake};
use crate::{Error, Header, header::MacBytes, parse};

const NOT_ENCODED: Mistake = Mistake(
    CauseCode::EnvelopeNotEncoded,
    "sent \"timestamp;mac\" as it is",
    "Encode that whole text in base64 once more.",
);
const IN_HEX: Mistake =
    Mistake(CauseCode::MacInHex, "wrote the MAC in hex", "Take the HMAC's 32 raw bytes, and encode those in base64.");

pub(super) fn parse_leniently(header: &str) -> Result<(Header, Vec<Mistake>), Error> {
    parse::check_length(header.len())?;
    let mut mistakes = Vec::new();
    let envelope = if header.contains(';') {
        mistakes.push(NOT_ENCODED);
        header.into()
    } else {
        parse::decode_envelope(header)?
    };
    let (timestamp, mac) = parse::split_envelope(&envelope)?;
    let mac = match decode_hex_mac(mac) {
        Some(mac) => {
            mistakes.insert(0, IN_HEX);
            mac
        }
        None => parse::decode_mac(mac)?,
    };
    Ok((Header { timestamp, mac }, mistakes))
}

/// Hex as it is, or encoded in base64 as the raw bytes should have been.
fn decode_hex_mac(mac: &[u8]) -> Option<MacBytes> {
    let from_hex = |digits: &[u8]| MacBytes::from_hex(digits).ok();
    from_hex(mac).or_else(|| from_hex(&BASE64_STANDARD.decode(mac).ok()?))
}
