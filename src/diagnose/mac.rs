//! Makes a MAC, and compares it with the header's.

use hmac::{Hmac, KeyInit, Mac, digest::CtOutput};
use sha2::{Digest, Sha256};

use crate::header::MacBytes;

#[inline(never)]
pub(super) fn hmac(key: &[u8], message: &[&[u8]]) -> MacBytes {
    let mut hmac = Hmac::<Sha256>::new_from_slice(key).expect("HMAC takes a key of any length");
    message.iter().for_each(|piece| hmac.update(piece));
    hmac.finalize().into_bytes().into()
}

#[inline(never)]
pub(super) fn sha256(message: &[&[u8]]) -> MacBytes {
    message.iter().fold(Sha256::new(), Sha256::chain_update).finalize().into()
}

/// The MAC in a header.
pub(super) enum SentMac {
    Whole(MacBytes),
    /// The client decoded the MAC's raw bytes as UTF-8, which loses some of them. Holds the SHA-256 of that text.
    Garbled(MacBytes),
}

impl SentMac {
    /// Compares in constant time, so that timing does not leak the correct MAC.
    pub fn is(&self, mac: &MacBytes) -> bool {
        let (sent, made) = match self {
            Self::Whole(sent) => (*sent, *mac),
            Self::Garbled(sent) => (*sent, garbled(mac)),
        };
        CtOutput::<Sha256>::new(sent.into()) == CtOutput::new(made.into())
    }
}

fn garbled(mac: &MacBytes) -> MacBytes {
    let mut hash = Sha256::new();
    for chunk in mac.utf8_chunks() {
        hash.update(chunk.valid());
        hash.update(if chunk.invalid().is_empty() { "" } else { "\u{fffd}" });
    }
    hash.finalize().into()
}
