use alloc::{string::String, vec::Vec};

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::{Body, Error, Header, Timestamp, partial_url};

/// The header's value for one request, exactly as the vendor's script makes it.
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
/// signer.update(&"one, ").update(&"two");
/// let whole = sign_request(b"secret", "/api/v1/orders", "one, two", Timestamp::EPOCH)?;
/// assert_eq!(signer.finish().encode(), whole);
/// # Ok::<(), px_hmac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Signer {
    // Plain data only: the WebAssembly bindings save and restore a signer as bytes.
    hmac: Hmac<Sha256>,
    timestamp: Timestamp,
}

impl Signer {
    /// Starts a signature. Refuses a URL that has no `/api/v1`.
    pub fn new(secret: &[u8], url: &str, timestamp: Timestamp) -> Result<Self, Error> {
        Ok(Self::from_parts(secret, partial_url(url)?.as_bytes(), timestamp))
    }

    pub(crate) fn from_parts(secret: &[u8], partial_url: &[u8], timestamp: Timestamp) -> Self {
        let mut hmac = Hmac::new_from_slice(secret).expect("HMAC takes a key of any length");
        hmac.update(itoa::Buffer::new().format(timestamp.as_millis()).as_bytes());
        hmac.update(partial_url);
        Self { hmac, timestamp }
    }

    /// Adds the next piece of the body.
    pub fn update(&mut self, piece: &impl Body) -> &mut Self {
        piece.feed(|bytes| self.hmac.update(bytes));
        self
    }

    /// Ends the body.
    pub fn finish(self) -> Header {
        Header { timestamp: self.timestamp, mac: self.hmac.finalize().into_bytes().into() }
    }

    /// Compares in constant time.
    #[cfg(feature = "verify")]
    pub(crate) fn matches(self, mac: &crate::header::MacBytes) -> bool {
        self.hmac.verify(mac.into()).is_ok()
    }
}

/// The stages of a signature. It holds the query and the body, so keep it out of logs.
#[derive(Clone)]
pub struct Explanation<'url> {
    /// The signed part of the URL.
    pub partial_url: &'url str,
    /// The bytes that the MAC covers.
    pub message: Vec<u8>,
    /// The timestamp and the MAC, from which the last stages follow.
    pub header: Header,
}

/// Signs as [`sign_request`] does, and keeps each stage.
///
/// ```
/// use px_hmac::{Timestamp, explain_request};
///
/// let stages = explain_request(b"secret", "/api/v1/orders", "{}", Timestamp::from_millis(7)?)?;
/// assert_eq!(stages.message, b"7/orders{}");
/// assert!(stages.header.envelope().starts_with("7;"));
/// # Ok::<(), px_hmac::Error>(())
/// ```
pub fn explain_request<'url>(
    secret: &[u8],
    url: &'url str,
    body: impl Body,
    timestamp: Timestamp,
) -> Result<Explanation<'url>, Error> {
    let partial_url = partial_url(url)?;
    let mut signer = Signer::from_parts(secret, partial_url.as_bytes(), timestamp);
    signer.update(&body);

    let mut message = Vec::from(itoa::Buffer::new().format(timestamp.as_millis()));
    message.extend_from_slice(partial_url.as_bytes());
    body.feed(|bytes| message.extend_from_slice(bytes));
    Ok(Explanation { partial_url, message, header: signer.finish() })
}
