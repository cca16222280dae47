use alloc::{borrow::Cow, format, string::String, vec::Vec};

/// A kind of mistake. The names that [`CauseCode::as_str`] gives are stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum CauseCode {
    /// The client signed `/api/v1` too.
    PrefixSigned,
    /// The client signed the whole URL.
    FullUrlSigned,
    /// The client signed the path alone.
    QueryOmitted,
    /// The client signed the URL, or a form, percent-encoded in another way.
    UrlEncoding,
    /// The client signed no body.
    BodyOmitted,
    /// The client signed a trimmed, minified or indented body.
    BodyWhitespace,
    /// The client signed a body with other line ends.
    BodyLineEnds,
    /// The client's secret has other whitespace around it.
    SecretWhitespace,
    /// The client decoded the secret from hex or base64, or encoded it in one of them.
    SecretDecoded,
    /// The client wrote the MAC in hex.
    MacInHex,
    /// The client skipped the outer base64.
    EnvelopeNotEncoded,
    /// The client's timestamp is in seconds.
    TimestampInSeconds,
    /// The client's clock is off, or the header is old.
    ClockSkew,
    /// No known mistake reproduces the header.
    Unknown,
    /// The client signed the text in another encoding, such as ASCII or UTF-16.
    TextEncoding,
    /// The client signed the same JSON with other escapes.
    JsonEscapes,
    /// The client signed its language's default string for an object or a missing body, such as `[object Object]`.
    BodyStringified,
    /// The client added parameters after signing, or sent them in another order.
    QueryChanged,
    /// The client signed the path with an extra or a missing slash at either end.
    UrlSlash,
    /// The client wrote the MAC or the header in another form of base64, or left the MAC raw.
    Base64Form,
    /// The client swapped key and message, hashed with no key, or hashed twice.
    HashMisused,
    /// The client put separators between the message's parts, reordered the parts or left one out.
    MessageLayout,
    /// The client's key was the secret in quotes, a part of it, an unset variable or the API key.
    SecretMixup,
    /// The client used a finer unit than milliseconds, a fraction or a date.
    TimestampFormat,
    /// The client signed one timestamp and sent another.
    TimestampDiffers,
    /// The client signed the text given to [`diagnose_signed`](crate::diagnose_signed), not this request's message.
    MessageDiffers,
}

impl CauseCode {
    /// The code as JavaScript sees it, such as `query_omitted`.
    pub fn as_str(self) -> &'static str {
        self.into()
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

/// A possible cause. It becomes a [`Cause`] once it is shown to explain the header.
#[derive(Clone, PartialEq)]
pub(super) struct Mistake {
    pub code: CauseCode,
    action: Cow<'static, str>,
    remedy: &'static str,
}

/// A code, and what a client that made such a mistake should change.
#[derive(Clone, Copy)]
pub(super) struct Advice(pub CauseCode, pub &'static str);

impl Advice {
    /// `action` completes the sentence "The client …".
    pub fn on(self, action: impl Into<Cow<'static, str>>) -> Mistake {
        Mistake { code: self.0, action: action.into(), remedy: self.1 }
    }
}

impl From<Mistake> for Cause {
    fn from(Mistake { code, action, remedy }: Mistake) -> Self {
        Self { code, message: format!("The client {action}. {remedy}") }
    }
}

/// Merges the mistakes that share a code into one cause.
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
        // If the mistakes share a remedy, give it once, at the end.
        let said = message.strip_suffix(mistake.remedy).unwrap_or(message).trim_ascii_end();
        *message = format!("{said} It also {}. {}", mistake.action, mistake.remedy);
    }
    causes
}
