use alloc::{format, string::String};

use crate::{Body, Error, ErrorCode, Signer, Timestamp, parse_header, partial_url};

/// The verifier's time, and how far from it a header's timestamp may be.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// The current time, with which the header's timestamp is compared.
    pub now: Timestamp,
    /// The largest allowed difference from `now`, in either direction, inclusive.
    pub tolerance_ms: u64,
}

impl Clock {
    /// Allows five minutes either way. This default is px-hmac's own: Paytronix states no limit.
    pub fn at(now: Timestamp) -> Self {
        Self { now, tolerance_ms: 5 * 60 * 1000 }
    }

    /// Describes how far `timestamp` is from `now`, or returns `None` if it is within the tolerance.
    pub(crate) fn skew(self, timestamp: Timestamp) -> Option<String> {
        let distance = timestamp.as_millis().abs_diff(self.now.as_millis());
        let side = if timestamp < self.now { "behind" } else { "ahead of" };
        (distance > self.tolerance_ms).then(|| {
            // Use smaller units if rounding would make the distance and the tolerance look equal.
            let in_words = |units| (duration(distance, units), duration(self.tolerance_ms, units));
            let mut forms = (0..UNITS.len()).map(|largest| in_words(&UNITS[largest..]));
            let (distance, tolerance) = forms.find(|(one, other)| one != other).unwrap_or_else(|| in_words(&[]));
            format!("{distance} {side} this clock, which allows {tolerance}")
        })
    }
}

const UNITS: [(u64, &str); 4] = [(86_400_000, "days"), (3_600_000, "hours"), (60_000, "minutes"), (1000, "seconds")];

/// Formats a duration, rounded, in the largest unit that fits into it at least twice.
fn duration(millis: u64, units: &[(u64, &str)]) -> String {
    let &(size, unit) = units.iter().find(|(size, _)| millis >= 2 * size).unwrap_or(&(1, "ms"));
    format!("{} {unit}", millis.saturating_add(size / 2) / size)
}

/// What a valid header proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verified {
    /// When the request was signed.
    pub timestamp: Timestamp,
    /// Which of the secrets signed it.
    pub secret_index: usize,
}

/// Checks a header against a request. Pass several secrets during a secret rotation.
///
/// ```
/// use px_hmac::{Clock, ErrorCode, Timestamp, sign_request, verify_request};
///
/// let now = Timestamp::from_millis(1_583_254_634_525)?;
/// let header = sign_request(b"new", "/api/v1/orders", "{}", now)?;
///
/// let verified = verify_request(&["old", "new"], "/api/v1/orders", "{}", &header, Clock::at(now))?;
/// assert_eq!(verified.secret_index, 1);
///
/// let refused = verify_request(&["new"], "/api/v1/orders", "[]", &header, Clock::at(now));
/// assert_eq!(refused.unwrap_err().code(), ErrorCode::SignatureMismatch);
/// # Ok::<(), px_hmac::Error>(())
/// ```
pub fn verify_request(
    secrets: &[impl AsRef<[u8]>],
    url: &str,
    body: impl Body,
    header: &str,
    clock: Clock,
) -> Result<Verified, Error> {
    check_secrets(secrets)?;
    let partial_url = partial_url(url)?.as_bytes();
    let header = parse_header(header)?;
    let timestamp = header.timestamp;

    let signed_with = |secret: &[u8]| {
        let mut signer = Signer::from_parts(secret, partial_url, timestamp);
        signer.update(&body);
        signer.matches(&header.mac)
    };
    let secret_index = secrets.iter().position(|secret| signed_with(secret.as_ref())).ok_or_else(|| {
        Error::new(
            ErrorCode::SignatureMismatch,
            "header does not match this secret, URL and body. Call diagnose to look for the cause.",
        )
    })?;

    match clock.skew(timestamp) {
        None => Ok(Verified { timestamp, secret_index }),
        Some(skew) => Err(Error::new(
            ErrorCode::TimestampOutOfRange,
            format!("header's timestamp is {skew}. Sign each request as it is sent, and check both clocks."),
        )),
    }
}

/// An empty secret usually means an unset variable, and anyone could sign with it.
pub(crate) fn check_secrets(secrets: &[impl AsRef<[u8]>]) -> Result<(), Error> {
    if secrets.is_empty() || secrets.iter().any(|secret| secret.as_ref().is_empty()) {
        let message = "secret is empty. Check that the variable it comes from is set.";
        return Err(Error::new(ErrorCode::InvalidSecret, message));
    }
    Ok(())
}
