//! Finds out why a header is wrong, by signing the request again as a mistaken client would have.
//!
//! `header` and `time` read the header's own mistakes. The tables in `mistakes` make guesses at the rest, and `search`
//! tries them. `unexplained` says what is left to say when none fits.

mod cause;
mod guess;
mod header;
mod json;
mod mac;
mod mistakes;
mod search;
mod text;
mod time;
mod unexplained;

pub use cause::{Cause, CauseCode};
#[cfg(all(feature = "js-exports", target_arch = "wasm32"))]
pub(crate) use header::LONGEST_HEADER;

use alloc::{vec, vec::Vec};

use crate::{Clock, Error, partial_url, verify::check_secrets};
use cause::{Mistake, causes_of};
use search::{Outcome, Recipe, search};
use unexplained::Told;

/// The causes of a refusal, or none for a valid header. `url` and `body` are the request as it was sent.
///
/// A cause is named only if it reproduces the header. Up to two mistakes in what was hashed are found at
/// once, besides any in the header's form and time. A header that cannot be read at all is an error.
///
/// ```
/// use px_hmac::{CauseCode, Clock, Timestamp, diagnose, sign_request};
///
/// let now = Timestamp::from_millis(1_583_254_634_525)?;
/// let header = sign_request(b"secret\n", "/api/v1/menu", "", now)?;
///
/// let causes = diagnose(b"secret", "/api/v1/menu?key=k", b"", &header, Clock::at(now))?;
/// let codes: Vec<_> = causes.iter().map(|cause| cause.code).collect();
/// assert_eq!(codes, [CauseCode::QueryOmitted, CauseCode::SecretWhitespace]);
/// # Ok::<(), px_hmac::Error>(())
/// ```
pub fn diagnose(secret: &[u8], url: &str, body: &[u8], header: &str, clock: Clock) -> Result<Vec<Cause>, Error> {
    diagnose_signed(secret, url, body, header, clock, None)
}

/// As [`diagnose`], given also the whole message that the client's code says it `signed`.
pub fn diagnose_signed(
    secret: &[u8],
    url: &str,
    body: &[u8],
    header: &str,
    clock: Clock,
    signed: Option<&[u8]>,
) -> Result<Vec<Cause>, Error> {
    check_secrets(&[secret])?;
    let partial_url = partial_url(url)?;
    let header = header::read(header)?;
    let time = time::cause(&header.timestamp, clock)?;
    let message = [&header.timestamp, partial_url.as_bytes(), body];
    let with_the_headers = |mistakes: &[Mistake]| {
        let mut causes = causes_of(&[mistakes, &header.mistakes].concat());
        causes.extend(time.clone());
        causes
    };

    let right = Recipe::new(secret, message);
    if right.gives(&header.mac) {
        return Ok(with_the_headers(&[]));
    }
    let mut guesses = mistakes::guesses(secret, url, message);
    let cut_short = match search(right, &guesses.all, &header.mac) {
        Outcome::Reproduced(mistakes) => return Ok(with_the_headers(&mistakes)),
        Outcome::NotReproduced { cut_short } => cut_short || guesses.cut_short,
    };

    let told = unexplained::compare(signed, message);
    if let Told::Other { signed, difference } = &told {
        guesses.all.retain(|guess| !guess.change.is_in_message());
        let as_told = Recipe::new(secret, [&[], &[], signed]);
        let differs = unexplained::message_differs(difference);
        if as_told.gives(&header.mac) {
            return Ok(with_the_headers(&[differs]));
        }
        if let Outcome::Reproduced(mistakes) = search(as_told, &guesses.all, &header.mac) {
            return Ok(with_the_headers(&[vec![differs], mistakes].concat()));
        }
    }
    Ok(vec![unexplained::unknown(&told, cut_short, &with_the_headers(&[]))])
}
