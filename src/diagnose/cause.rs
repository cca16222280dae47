use alloc::{format, string::String};

/// A kind of mistake. The names that [`CauseCode::as_str`] gives are stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CauseCode {
    /// The client signed `/api/v1` too.
    PrefixSigned,
    /// It signed the whole URL.
    FullUrlSigned,
    /// It signed the path alone.
    QueryOmitted,
    /// It signed the URL decoded, encoded again, or with `+` for `%20` or the reverse.
    UrlEncoding,
    /// It signed no body.
    BodyOmitted,
    /// It signed a trimmed, minified or indented body.
    BodyWhitespace,
    /// It signed a body with other line ends.
    BodyLineEnds,
    /// Its secret has other whitespace around it.
    SecretWhitespace,
    /// It decoded the secret as hex or base64.
    SecretDecoded,
    /// It wrote the MAC in hex.
    MacInHex,
    /// It skipped the outer base64.
    EnvelopeNotEncoded,
    /// It used seconds.
    TimestampInSeconds,
    /// Its clock is off, or the header is old.
    ClockSkew,
    /// None of these reproduces the header.
    Unknown,
}

impl CauseCode {
    /// The code as JavaScript sees it, such as `query_omitted`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::PrefixSigned => "prefix_signed",
            Self::FullUrlSigned => "full_url_signed",
            Self::QueryOmitted => "query_omitted",
            Self::UrlEncoding => "url_encoding",
            Self::BodyOmitted => "body_omitted",
            Self::BodyWhitespace => "body_whitespace",
            Self::BodyLineEnds => "body_line_ends",
            Self::SecretWhitespace => "secret_whitespace",
            Self::SecretDecoded => "secret_decoded",
            Self::MacInHex => "mac_in_hex",
            Self::EnvelopeNotEncoded => "envelope_not_encoded",
            Self::TimestampInSeconds => "timestamp_in_seconds",
            Self::ClockSkew => "clock_skew",
            Self::Unknown => "unknown",
        }
    }
}

/// One reason why a header is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// The kind of mistake, for programs.
    pub code: CauseCode,
    /// What the client did and what to change. It quotes no secret, URL or body.
    pub message: String,
}

/// A cause that is still a guess: its code, what the client did, and what to change.
#[derive(Clone, Copy)]
pub(super) struct Mistake(pub CauseCode, pub &'static str, pub &'static str);

impl From<Mistake> for Cause {
    fn from(Mistake(code, deed, remedy): Mistake) -> Self {
        Self { code, message: format!("The client {deed}. {remedy}") }
    }
}
