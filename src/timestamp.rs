use crate::{Error, ErrorCode};

/// Whole milliseconds since 1970, no larger than JavaScript can count exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Timestamp(u64);

impl Timestamp {
    /// 1 January 1970.
    pub const EPOCH: Self = Self(0);
    /// 2^53-1.
    pub const MAX: Self = Self((1 << 53) - 1);

    /// Refuses anything past [`Timestamp::MAX`].
    ///
    /// ```
    /// use px_hmac::Timestamp;
    ///
    /// assert_eq!(Timestamp::from_millis(7).unwrap().as_millis(), 7);
    /// assert!(Timestamp::from_millis(1 << 53).is_err());
    /// ```
    pub fn from_millis(millis: u64) -> Result<Self, Error> {
        if millis > Self::MAX.0 {
            return Err(invalid());
        }
        Ok(Self(millis))
    }

    /// The milliseconds since 1970.
    pub fn as_millis(self) -> u64 {
        self.0
    }
}

/// From a JavaScript number. Refuses NaN, negative and fractional values.
impl TryFrom<f64> for Timestamp {
    type Error = Error;

    fn try_from(millis: f64) -> Result<Self, Error> {
        // Only a whole number in range survives the round trip through `u64`.
        let whole = millis as u64;
        if whole as f64 != millis {
            return Err(invalid());
        }
        Self::from_millis(whole)
    }
}

fn invalid() -> Error {
    Error::new(
        ErrorCode::InvalidTimestamp,
        "timestamp must be whole milliseconds from 0 to 2^53-1, not NaN, negative or fractional. Use Date.now().",
    )
}
