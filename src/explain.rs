use alloc::vec::Vec;

use crate::{Body, Error, Header, Signer, Timestamp, partial_url};

/// The stages of a signature. It holds the query and the body, so keep it out of logs.
#[derive(Clone)]
pub struct Explanation<'url> {
    /// The signed part of the URL.
    pub partial_url: &'url str,
    /// The bytes that the MAC covers.
    pub message: Vec<u8>,
    /// The timestamp and the MAC. Its methods give the envelope and the header's value.
    pub header: Header,
}

/// Signs as [`sign_request`](crate::sign_request) does, and keeps each stage.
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
