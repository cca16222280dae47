use alloc::string::String;

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::{Body, Error, Header, Timestamp, partial_url};

/// The header's value for one request, exactly as Paytronix's script makes it.
///
/// ```
/// use px_hmac::{Timestamp, sign_request};
///
/// let at = Timestamp::from_millis(1_583_254_967_310)?;
/// let header = sign_request(b"made-up-secret", "/api/v1/orders?key=k", r#"{"id":7}"#, at)?;
/// assert_eq!(header.len(), 80);
/// # Ok::<(), px_hmac::Error>(())
/// ```
pub fn sign_request(secret: &[u8], url: &str, body: impl Body, timestamp: Timestamp) -> Result<String, Error> {
    let mut signer = Signer::new(secret, url, timestamp)?;
    signer.update(&body);
    Ok(signer.finish().encode())
}

/// Signs a body that comes in pieces. With the `zeroize` feature, its keyed state is wiped when it is dropped.
///
/// ```
/// use px_hmac::{Signer, Timestamp, sign_request};
///
/// let mut signer = Signer::new(b"secret", "/api/v1/orders", Timestamp::EPOCH)?;
/// let buffer = *b"two, three";
/// signer.update("one, ").update(&buffer[..3]);
/// let whole = sign_request(b"secret", "/api/v1/orders", "one, two", Timestamp::EPOCH)?;
/// assert_eq!(signer.finish().encode(), whole);
/// # Ok::<(), px_hmac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Signer {
    hmac: Hmac<Sha256>,
    timestamp: Timestamp,
}

impl Signer {
    /// Starts a signature. Refuses a URL that has no `/api/v1`.
    pub fn new(secret: &[u8], url: &str, timestamp: Timestamp) -> Result<Self, Error> {
        Ok(Self::from_parts(secret, partial_url(url)?.as_bytes(), timestamp))
    }

    pub(crate) fn from_parts(secret: &[u8], partial_url: &[u8], timestamp: Timestamp) -> Self {
        // HMAC takes a key of any length.
        let Ok(mut hmac) = Hmac::new_from_slice(secret) else { unreachable!() };
        hmac.update(itoa::Buffer::new().format(timestamp.as_millis()).as_bytes());
        hmac.update(partial_url);
        Self { hmac, timestamp }
    }

    /// Adds the next piece of the body.
    pub fn update(&mut self, piece: &(impl Body + ?Sized)) -> &mut Self {
        piece.feed(|bytes| self.hmac.update(bytes));
        self
    }

    /// Ends the body, and returns the header.
    pub fn finish(self) -> Header {
        Header { timestamp: self.timestamp, mac: self.hmac.finalize().into_bytes().into() }
    }

    /// Compares in constant time.
    #[cfg(feature = "verify")]
    pub(crate) fn matches(self, mac: &crate::header::MacBytes) -> bool {
        self.hmac.verify(mac.into()).is_ok()
    }
}
