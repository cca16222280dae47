//! The parts of a request that are signed.

use crate::{Error, ErrorCode};

pub(crate) const API_PREFIX: &str = "/api/v1";

/// The part of a URL that is signed: all that follows the first `/api/v1`.
///
/// ```
/// use px_hmac::partial_url;
///
/// assert_eq!(partial_url("https://example.test/api/v1/menu?key=k#top")?, "/menu?key=k#top");
/// assert_eq!(partial_url("/api/v10/x")?, "0/x");
/// assert!(partial_url("/menu").is_err());
/// # Ok::<(), px_hmac::Error>(())
/// ```
pub fn partial_url(url: &str) -> Result<&str, Error> {
    Ok(&url[url.len() - signed_part(url.as_bytes())?.len()..])
}

/// As [`partial_url`], but on bytes, which keeps UTF-8 validation out of the WebAssembly module.
pub(crate) fn signed_part(url: &[u8]) -> Result<&[u8], Error> {
    // The regex in Paytronix's script cannot cross a JavaScript line terminator, so it matches only in the last line.
    after_prefix(last_line(url)).ok_or_else(|| {
        let message = match after_prefix(url) {
            Some(_) => "url has a line end after /api/v1. Remove it.",
            None => "url must contain /api/v1, since what follows it is signed. Pass the whole URL.",
        };
        Error::new(ErrorCode::InvalidUrl, message)
    })
}

fn last_line(text: &[u8]) -> &[u8] {
    // Nearly every URL is printable ASCII, and a fold with no early exit checks many bytes at once.
    if text.iter().fold(true, |so_far, byte| so_far & (b' '..=b'~').contains(byte)) {
        return text;
    }
    let mut before = text;
    // LF, CR, U+2028 and U+2029.
    while !matches!(before, [] | [.., b'\n' | b'\r'] | [.., 0xe2, 0x80, 0xa8 | 0xa9]) {
        before = &before[..before.len() - 1];
    }
    &text[before.len()..]
}

fn after_prefix(text: &[u8]) -> Option<&[u8]> {
    let start = text.windows(API_PREFIX.len()).position(|window| window == API_PREFIX.as_bytes())?;
    text.get(start + API_PREFIX.len()..)
}

/// A request's body. Strings and byte slices are bodies; implement this for one that comes in pieces.
pub trait Body {
    /// Passes the whole body to `sink`, in order and from its start. It may be called again.
    fn feed(&self, sink: impl FnMut(&[u8]));
}

impl<Bytes: AsRef<[u8]> + ?Sized> Body for Bytes {
    fn feed(&self, mut sink: impl FnMut(&[u8])) {
        sink(self.as_ref());
    }
}
