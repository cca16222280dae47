//! Finds out why a header is wrong, by signing the request again as a mistaken client would have.

mod body;
mod cause;
mod difference;
mod header;
mod json;
mod search;
mod secret;
mod url;

pub use cause::{Cause, CauseCode};

use alloc::{format, string::String, vec, vec::Vec};

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::{Clock, Error, Timestamp, partial_url, verify::check_secrets};
use search::{Outcome, Request};

/// The causes of a refusal, or none for a valid header. `url` and `body` are the request as it was sent.
///
/// A cause is named only if it reproduces the header. Up to two mistakes in the secret, URL and body are found at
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
    let request = Request { secret, url, partial_url: partial_url(url)?, body };
    let (header, form_mistakes) = header::parse_leniently(header)?;
    let time = time_cause(header.timestamp, clock);

    Ok(match search::search(&request, &header) {
        Outcome::Reproduced(mistakes) => {
            mistakes.into_iter().chain(form_mistakes).map(Cause::from).chain(time).collect()
        }
        Outcome::NotReproduced { cut_short } => {
            let mut digits = itoa::Buffer::new();
            let parts = [digits.format(header.timestamp.as_millis()).as_bytes(), request.partial_url.as_bytes(), body];
            let mut message = match signed.map(|signed| (signed, difference::describe(signed, parts))) {
                None => String::from(
                    "No known mistake reproduces this header. It was probably made with another secret, or for \
                     another request: compare the client's secret, URL and body with these.",
                ),
                Some((_, None)) => "The text that the client signed is right, so its secret differs.".into(),
                Some((signed, Some(difference))) => {
                    let message = format!("The text that the client signed {difference}.");
                    let hmac = Hmac::<Sha256>::new_from_slice(secret).expect("HMAC takes a key of any length");
                    if hmac.chain_update(signed).verify(&header.mac.into()).is_ok() {
                        let differs = Cause { code: CauseCode::MessageDiffers, message };
                        let others = form_mistakes.into_iter().map(Cause::from).chain(time);
                        return Ok([differs].into_iter().chain(others).collect());
                    }
                    message
                        + " It does not reproduce the header either: the secret differs too, or other bytes were hashed."
                }
            };
            if cut_short {
                message.push_str(" The request is so large that not every mistake was tried: try a smaller one.");
            }
            for other in form_mistakes.into_iter().map(Cause::from).chain(time) {
                message.push_str(" Also: ");
                message.push_str(&other.message);
            }
            vec![Cause { code: CauseCode::Unknown, message }]
        }
    })
}

fn time_cause(timestamp: Timestamp, clock: Clock) -> Option<Cause> {
    let skew = clock.skew(timestamp)?;
    // Wide enough for a header from an old log, and far from any real time in milliseconds.
    let now = clock.now.as_millis();
    let is_in_seconds = (timestamp.as_millis() * 1000).abs_diff(now) < now / 2;
    Some(if is_in_seconds {
        let message = "The timestamp is in seconds. Use milliseconds since 1970, as Date.now() gives.";
        Cause { code: CauseCode::TimestampInSeconds, message: message.into() }
    } else {
        let message = format!("The timestamp is {skew}. Set the client's clock, and sign each request as it is sent.");
        Cause { code: CauseCode::ClockSkew, message }
    })
}
