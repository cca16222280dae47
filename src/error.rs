use alloc::borrow::Cow;
use core::fmt;

/// What kind of thing went wrong. The names that [`ErrorCode::as_str`] gives are stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The secret cannot be used.
    InvalidSecret,
    /// The URL has no `/api/v1`.
    InvalidUrl,
    /// The body cannot be read.
    InvalidBody,
    /// The timestamp is not a whole number from 0 to 2^53-1.
    InvalidTimestamp,
    /// An option is out of range.
    InvalidOption,
    /// The header does not have the scheme's form.
    MalformedHeader,
    /// The header was not made from this secret and this request.
    SignatureMismatch,
    /// The signature is right, but too old or too new.
    TimestampOutOfRange,
}

impl ErrorCode {
    /// The code as JavaScript sees it, such as `invalid_url`.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

/// The error that px-hmac returns. Its message says what to change, and never quotes a secret, a URL or a body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    code: ErrorCode,
    message: Cow<'static, str>,
}

impl Error {
    pub(crate) fn new(code: ErrorCode, message: impl Into<Cow<'static, str>>) -> Self {
        let message = message.into();
        Self { code, message }
    }

    /// The kind of error, for programs.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    /// The reason, for people.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl core::error::Error for Error {}
