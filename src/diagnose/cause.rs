use alloc::{borrow::Cow, format, string::String, vec::Vec};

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
    /// It signed the URL, or a form, percent-encoded in another way.
    UrlEncoding,
    /// It signed no body.
    BodyOmitted,
    /// It signed a trimmed, minified or indented body.
    BodyWhitespace,
    /// It signed a body with other line ends.
    BodyLineEnds,
    /// Its secret has other whitespace around it.
    SecretWhitespace,
    /// It decoded the secret as hex or base64, or encoded it so.
    SecretDecoded,
    /// It wrote the MAC in hex.
    MacInHex,
    /// It skipped the outer base64.
    EnvelopeNotEncoded,
    /// It used seconds.
    TimestampInSeconds,
    /// Its clock is off, or the header is old.
    ClockSkew,
    /// No known mistake reproduces the header.
    Unknown,
    /// It signed other bytes for the same text, such as ASCII or UTF-16.
    TextEncoding,
    /// It signed the same JSON with other escapes.
    JsonEscapes,
    /// It signed its language's text for an object, or for no body.
    BodyStringified,
    /// It added parameters after signing, or sent them in another order.
    QueryChanged,
    /// It signed the path with a slash more or less at either end.
    UrlSlash,
    /// It wrote the MAC or the header in another form of base64, or left the MAC raw.
    Base64Form,
    /// It swapped key and message, hashed with no key, or hashed twice.
    HashMisused,
    /// It put marks between the message's parts, moved one or left one out.
    MessageLayout,
    /// Its key was the secret in quotes, an unset variable or the API key.
    SecretMixup,
    /// It used a finer unit than milliseconds, a fraction or a date.
    TimestampFormat,
    /// It signed one timestamp and sent another.
    TimestampDiffers,
    /// It signed the text given to [`diagnose_signed`](crate::diagnose_signed), which is not this request's.
    MessageDiffers,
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
            Self::TextEncoding => "text_encoding",
            Self::JsonEscapes => "json_escapes",
            Self::BodyStringified => "body_stringified",
            Self::QueryChanged => "query_changed",
            Self::UrlSlash => "url_slash",
            Self::Base64Form => "base64_form",
            Self::HashMisused => "hash_misused",
            Self::MessageLayout => "message_layout",
            Self::SecretMixup => "secret_mixup",
            Self::TimestampFormat => "timestamp_format",
            Self::TimestampDiffers => "timestamp_differs",
            Self::MessageDiffers => "message_differs",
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

/// A cause that is still a guess.
#[derive(Clone, PartialEq)]
pub(super) struct Mistake {
    pub code: CauseCode,
    deed: Cow<'static, str>,
    remedy: &'static str,
}

/// A code, and what a client that made such a mistake should change.
#[derive(Clone, Copy)]
pub(super) struct Advice(pub CauseCode, pub &'static str);

impl Advice {
    /// `deed` follows "The client".
    pub fn on(self, deed: impl Into<Cow<'static, str>>) -> Mistake {
        Mistake { code: self.0, deed: deed.into(), remedy: self.1 }
    }
}

impl From<Mistake> for Cause {
    fn from(Mistake { code, deed, remedy }: Mistake) -> Self {
        Self { code, message: format!("The client {deed}. {remedy}") }
    }
}

/// One cause for each code, however many of the mistakes have it.
pub(super) fn causes_of(mistakes: &[Mistake]) -> Vec<Cause> {
    let mut causes: Vec<Cause> = Vec::new();
    for (index, mistake) in mistakes.iter().enumerate() {
        if mistakes[..index].contains(mistake) {
            continue;
        }
        let Some(Cause { message, .. }) = causes.iter_mut().find(|cause| cause.code == mistake.code) else {
            causes.push(mistake.clone().into());
            continue;
        };
        // A remedy that they share is given once, last.
        let said = message.strip_suffix(mistake.remedy).unwrap_or(message).trim_ascii_end();
        *message = format!("{said} It also {}. {}", mistake.deed, mistake.remedy);
    }
    causes
}
