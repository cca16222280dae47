use alloc::vec::Vec;

use base64::{Engine, prelude::BASE64_STANDARD};

use crate::{Error, ErrorCode, Header, Timestamp, header::MacBytes};

/// An upper bound: a valid header has at most 84 bytes.
const MAX_HEADER_BYTES: usize = 160;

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
    check_length(header.len(), MAX_HEADER_BYTES)?;
    let envelope = decode_envelope(header)?;
    let (timestamp, mac) = split_envelope(&envelope)?;
    Ok(Header { timestamp: parse_timestamp(timestamp)?, mac: decode_mac(mac)? })
}

pub(crate) fn check_length(length: usize, longest: usize) -> Result<(), Error> {
    match length {
        0 => Err(malformed("The X-PX-Request-ID header is empty. Check the variable that it comes from.")),
        _ if length <= longest => Ok(()),
        _ => Err(malformed("The header is too long: a real one has about 80 characters.")),
    }
}

pub(crate) fn decode_envelope(header: &str) -> Result<Vec<u8>, Error> {
    BASE64_STANDARD.decode(header).map_err(|_| {
        malformed("The header is not standard base64 with padding. Its value must have no name, quotes or spaces.")
    })
}

pub(crate) fn split_envelope(envelope: &[u8]) -> Result<(&[u8], &[u8]), Error> {
    let semicolon = envelope.iter().position(|&byte| byte == b';').ok_or_else(|| {
        malformed("The header decodes to text with no semicolon. Send the base64 of \"timestamp;mac\".")
    })?;
    Ok((&envelope[..semicolon], &envelope[semicolon + 1..]))
}

pub(crate) fn parse_timestamp(digits: &[u8]) -> Result<Timestamp, Error> {
    canonical_timestamp(digits).ok_or_else(|| {
        malformed("The header's timestamp must be decimal digits, up to 2^53-1, with no sign or leading zero.")
    })
}

fn canonical_timestamp(digits: &[u8]) -> Option<Timestamp> {
    let digits = str::from_utf8(digits).ok()?;
    let millis = digits.parse().ok()?;
    // `parse` also accepts "+7" and "007", which would let many headers carry one signature.
    let is_canonical = itoa::Buffer::new().format(millis) == digits;
    Timestamp::from_millis(millis).ok().filter(|_| is_canonical)
}

pub(crate) fn decode_mac(mac: &[u8]) -> Result<MacBytes, Error> {
    BASE64_STANDARD.decode(mac).unwrap_or_default().try_into().map_err(|bytes: Vec<u8>| {
        malformed(match bytes.len() {
            _ if is_in_hex(mac) || is_in_hex(&bytes) => {
                "The header's MAC is in hex. Write the HMAC's raw bytes in base64."
            }
            16 | 20 | 48 | 64 => {
                "The header's MAC has the length that MD5, SHA-1, SHA-384 or SHA-512 gives. Use SHA-256."
            }
            _ => "The header's MAC must be 32 bytes in standard base64 with padding.",
        })
    })
}

/// .NET's `BitConverter` puts dashes between the bytes.
fn is_in_hex(mac: &[u8]) -> bool {
    let digits = mac.iter().filter(|byte| byte.is_ascii_hexdigit()).count();
    digits == 2 * size_of::<MacBytes>() && mac.iter().all(|byte| byte.is_ascii_hexdigit() || *byte == b'-')
}

fn malformed(message: &'static str) -> Error {
    Error::new(ErrorCode::MalformedHeader, message)
}
