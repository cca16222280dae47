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
        text(base64(&self.mac, &mut Buffer::default().0))
    }

    /// `timestamp;mac`, the text inside the header.
    pub fn envelope(&self) -> String {
        text(self.write_envelope(&mut Buffer::default()))
    }

    /// The header's value, as it is sent.
    pub fn encode(&self) -> String {
        text(self.write(&mut Buffer::default()))
    }

    /// As [`Header::encode`], with no allocation.
    pub(crate) fn write<'a>(&self, buffer: &'a mut Buffer) -> &'a [u8] {
        base64(self.write_envelope(&mut Buffer::default()), &mut buffer.0)
    }

    fn write_envelope<'a>(&self, Buffer(buffer): &'a mut Buffer) -> &'a [u8] {
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(self.timestamp.as_millis()).as_bytes();
        buffer[..digits.len()].copy_from_slice(digits);
        buffer[digits.len()] = b';';
        let mac_length = base64(&self.mac, &mut buffer[digits.len() + 1..]).len();
        &buffer[..digits.len() + 1 + mac_length]
    }
}

/// Room for the longest header: 16 digits, a semicolon and a MAC of 44 characters, in base64.
pub(crate) struct Buffer([u8; 84]);

impl Default for Buffer {
    fn default() -> Self {
        Self([0; 84])
    }
}

#[inline(never)]
fn base64<'a>(bytes: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    // Short chunks never reach the encoder's unrolled loop, so the compiler leaves that loop out of the WebAssembly.
    let mut length = 0;
    for piece in bytes.chunks(24) {
        let Ok(written) = BASE64_STANDARD.encode_slice(piece, &mut buffer[length..]) else { unreachable!() };
        length += written;
    }
    &buffer[..length]
}

fn text(ascii: &[u8]) -> String {
    ascii.iter().copied().map(char::from).collect()
}
