//! Finds out why a header is wrong, by signing the request again as a mistaken client would have.
//!
//! `header` and `time` find the mistakes that show in the header itself. The tables in `mistakes` generate guesses at
//! what was hashed, and `search` tries them. `unexplained` writes the report when no guess reproduces the header.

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
use unexplained::SignedText;

/// Why a header is rejected. The list is empty for a valid header. `url` and `body` are the request as it was sent.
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

/// As [`diagnose`], but also takes `signed`: the whole message that the client's code gave to the HMAC.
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
    let with_header_causes = |mistakes: &[Mistake]| {
        let mut causes = causes_of(&[mistakes, &header.mistakes].concat());
        causes.extend(time.clone());
        causes
    };

    let right = Recipe::new(secret, message);
    if right.gives(&header.mac) {
        return Ok(with_header_causes(&[]));
    }
    let mut guesses = mistakes::guesses(secret, url, message);
    let cut_short = match search(right, &guesses.all, &header.mac) {
        Outcome::Reproduced(mistakes) => return Ok(with_header_causes(&mistakes)),
        Outcome::NotReproduced { cut_short } => cut_short || guesses.cut_short,
    };

    let signed_text = unexplained::compare(signed, message);
    if let SignedText::Differs { signed, difference } = &signed_text {
        guesses.all.retain(|guess| !guess.change.is_in_message());
        let as_given = Recipe::new(secret, [&[], &[], signed]);
        let differs = unexplained::message_differs(difference);
        if as_given.gives(&header.mac) {
            return Ok(with_header_causes(&[differs]));
        }
        if let Outcome::Reproduced(mistakes) = search(as_given, &guesses.all, &header.mac) {
            return Ok(with_header_causes(&[vec![differs], mistakes].concat()));
        }
    }
    Ok(vec![unexplained::unknown(&signed_text, cut_short, &with_header_causes(&[]))])
}
