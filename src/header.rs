use alloc::string::String;

use base64::{Engine, prelude::BASE64_STANDARD};

use crate::Timestamp;

/// The name of the HTTP header that carries the signature.
pub const HEADER_NAME: &str = "X-PX-Request-ID";

pub(crate) type MacBytes = [u8; 32];

/// What a header holds.
///
/// It has no `==` on purpose: to check a header, use `verify_request`, which compares in constant time.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// When the request was signed.
    pub timestamp: Timestamp,
    /// HMAC-SHA256 of the message.
    pub mac: MacBytes,
}

impl Header {
    /// The MAC in base64.
    pub fn mac_base64(&self) -> String {
        BASE64_STANDARD.encode(self.mac)
    }

    /// `timestamp;mac`, the text inside the header.
    pub fn envelope(&self) -> String {
        let mut digits = itoa::Buffer::new();
        [digits.format(self.timestamp.as_millis()), ";", &self.mac_base64()].concat()
    }

    /// The header's value, as it is sent.
    pub fn encode(&self) -> String {
        BASE64_STANDARD.encode(self.envelope())
    }
}
