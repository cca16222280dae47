use alloc::vec::Vec;

use base64::{Engine, prelude::BASE64_STANDARD};

use crate::{Error, ErrorCode, Header, Timestamp, header::MacBytes};

/// More than any header needs, even one with its MAC in hex and encoded twice.
pub(crate) const MAX_HEADER_BYTES: usize = 160;

/// Reads a header's value, without checking its signature. Only canonical base64 and digits pass.
///
/// ```
/// let header = px_hmac::parse_header(
///     "MTU4MzI1NDYzNDUyNTs0aVgyV25IR3JDTDJmSWMyVjl6T0gyejJTWS9Vc3dzUVMrTVFTbWxybE44PQ==",
/// )?;
/// assert_eq!(header.timestamp.as_millis(), 1_583_254_634_525);
/// assert_eq!(header.mac_base64(), "4iX2WnHGrCL2fIc2V9zOH2z2SY/UswsQS+MQSmlrlN8=");
/// # Ok::<(), px_hmac::Error>(())
/// ```
pub fn parse_header(header: &str) -> Result<Header, Error> {
    check_length(header.len())?;
    let envelope = decode_envelope(header)?;
    let (timestamp, mac) = split_envelope(&envelope)?;
    Ok(Header { timestamp, mac: decode_mac(mac)? })
}

pub(crate) fn check_length(length: usize) -> Result<(), Error> {
    match length {
        0 => Err(malformed("header is empty. Pass the value of X-PX-Request-ID.")),
        1..=MAX_HEADER_BYTES => Ok(()),
        _ => Err(malformed("header is too long: a real one has about 80 characters. Pass the value alone.")),
    }
}

pub(crate) fn decode_envelope(header: &str) -> Result<Vec<u8>, Error> {
    BASE64_STANDARD.decode(header).map_err(|_| {
        malformed("header must be standard base64 with padding. Pass the value alone, with no name, quotes or spaces.")
    })
}

pub(crate) fn split_envelope(envelope: &[u8]) -> Result<(Timestamp, &[u8]), Error> {
    let semicolon = envelope
        .iter()
        .position(|&byte| byte == b';')
        .ok_or_else(|| malformed("header must be the base64 of \"timestamp;mac\", but holds no semicolon."))?;
    let timestamp = parse_timestamp(&envelope[..semicolon]).ok_or_else(|| {
        malformed("header must start with a timestamp in decimal digits, up to 2^53-1, with no sign or leading zero.")
    })?;
    Ok((timestamp, &envelope[semicolon + 1..]))
}

fn parse_timestamp(digits: &[u8]) -> Option<Timestamp> {
    let digits = str::from_utf8(digits).ok()?;
    let millis = digits.parse().ok()?;
    // `parse` takes "+7" and "007" too, which would give one signature many headers.
    let is_canonical = itoa::Buffer::new().format(millis) == digits;
    Timestamp::from_millis(millis).ok().filter(|_| is_canonical)
}

pub(crate) fn decode_mac(mac: &[u8]) -> Result<MacBytes, Error> {
    let bytes = BASE64_STANDARD.decode(mac).ok();
    bytes
        .and_then(|bytes| bytes.try_into().ok())
        .ok_or_else(|| malformed("header must end with a MAC of 32 bytes in standard base64 with padding."))
}

fn malformed(message: &'static str) -> Error {
    Error::new(ErrorCode::MalformedHeader, message)
}
