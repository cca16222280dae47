//! Finds mistakes in the envelope's timestamp. These need no hashing.

use alloc::{format, string::String};
use core::ops::Range;

use super::cause::{Advice, Cause, CauseCode};
use crate::{Clock, Error, Timestamp, parse::parse_timestamp};

const FORMAT: Advice = Advice(
    CauseCode::TimestampFormat,
    "Use whole milliseconds since 1970, in digits alone: DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() in .NET, \
     int(time.time() * 1000) in Python, UnixMilli() in Go, or date +%s%3N with GNU date.",
);

/// From 2001 to 2096, in milliseconds. The range is narrow enough that a number fits it in at most one unit.
const PLAUSIBLE: Range<u64> = 1_000_000_000_000..4_000_000_000_000;
const YEAR_1: u64 = 62_135_596_800_000;
const YEAR_1601: u64 = 11_644_473_600_000;

/// Each row: units per millisecond, the epoch in milliseconds before 1970, and a description.
const UNITS: &[(u64, u64, &str)] = &[
    (1000, 0, "in microseconds"),
    (1_000_000, 0, "in nanoseconds, as UnixNano() and date +%s%N give it"),
    (10_000, YEAR_1, "in .NET ticks"),
    (10_000, 0, "in .NET ticks since 1970"),
    (1, YEAR_1, "in milliseconds since the year 1, as .NET's Ticks / 10000 gives it"),
    (10_000, YEAR_1601, "as a Windows file time"),
    (10, 0, "in tenths of a millisecond"),
    (100, 0, "in hundredths of a millisecond"),
    (100_000, 0, "in tens of nanoseconds"),
];

/// Prefixes of timestamps that are not plain integers. A 9 stands for any digit.
const SHAPES: &[(&str, &str)] = &[
    ("9999999999999.9", "with a fraction"),
    ("9999999999999,9", "with a fraction, after a decimal comma"),
    ("9999999999.9", "in seconds with a fraction, as time.time() and microtime(true) give it"),
    ("9999999999,9", "in seconds with a fraction, after a decimal comma"),
    ("9.99999999 9999999999", "as PHP's microtime() gives it"),
    ("9.99", "as a floating-point number with an exponent, or with separators"),
    ("9,99", "with thousands separators, or as a floating-point number"),
    ("9999-99-99", "as a date"),
    ("99999999999N", "with an N in it, since the date of macOS and BSD does not know %3N"),
    ("9999999999N", "with an N in it, since the date of macOS and BSD does not know %N"),
    ("9999999999999\n", "with a line end after it"),
    ("9999999999999\r", "with a line end after it"),
];

/// The UTC offsets, in minutes, that are not whole hours.
const ODD_ZONES: [u64; 7] = [210, 270, 330, 345, 390, 570, 630];
const FURTHEST_ZONE_HOURS: u64 = 14;
/// Allows for some clock drift and network delay on top of a time zone's offset.
const ZONE_SLACK_MS: u64 = 120_000;

/// Describes the format of a timestamp that is not in milliseconds, or returns `None` if the format is unknown.
fn format_of(timestamp: &str) -> Option<&'static str> {
    if let Ok(number) = timestamp.parse::<u64>() {
        let fits = |per_milli: u64, start: u64| PLAUSIBLE.contains(&(number / per_milli).saturating_sub(start));
        return UNITS.iter().find(|unit| fits(unit.0, unit.1)).map(|unit| unit.2);
    }
    let shape: String = timestamp.chars().map(|each| if each.is_ascii_digit() { '9' } else { each }).collect();
    SHAPES.iter().find(|(start, _)| shape.starts_with(start)).map(|(_, how)| *how)
}

/// Returns `None` only if `verify_request` accepts the timestamp, and an error if its format is unknown.
pub(super) fn cause(written: &[u8], clock: Clock) -> Result<Option<Cause>, Error> {
    let format = str::from_utf8(written).ok().and_then(format_of);
    let other_format = format.map(|how| FORMAT.on(format!("wrote the timestamp {how}")).into());
    match parse_timestamp(written) {
        Ok(time) => Ok(clock.skew(time).map(|skew| other_format.unwrap_or_else(|| out_of_range(time, clock, &skew)))),
        Err(error) => other_format.map(Some).ok_or(error),
    }
}

fn out_of_range(timestamp: Timestamp, clock: Clock, skew: &str) -> Cause {
    // Wide enough for a header from an old log, and far from any real time in milliseconds.
    let now = clock.now.as_millis();
    if (timestamp.as_millis() * 1000).abs_diff(now) < now / 2 {
        let message = "The timestamp is in seconds. Use milliseconds since 1970, as Date.now() gives.";
        return Cause { code: CauseCode::TimestampInSeconds, message: message.into() };
    }
    let advice = match zone_between(timestamp, clock.now) {
        Some(zone) => format!(
            "That is {zone} almost exactly, so the client probably counts from local time. Count from UTC: \
             DateTimeOffset.UtcNow in .NET, time.time() in Python, System.currentTimeMillis() in Java."
        ),
        None => "Set the client's clock, and sign each request as it is sent.".into(),
    };
    Cause { code: CauseCode::ClockSkew, message: format!("The timestamp is {skew}. {advice}") }
}

/// Describes the difference between two times if it matches a time zone's UTC offset.
fn zone_between(one: Timestamp, other: Timestamp) -> Option<String> {
    let distance = one.as_millis().abs_diff(other.as_millis());
    let mut zones = (1..=FURTHEST_ZONE_HOURS).map(|hours| hours * 60).chain(ODD_ZONES);
    let minutes = zones.find(|minutes| distance.abs_diff(minutes * 60_000) <= ZONE_SLACK_MS)?;
    Some(match (minutes / 60, minutes % 60) {
        (1, 0) => "1 hour".into(),
        (hours, 0) => format!("{hours} hours"),
        (hours, minutes) => format!("{hours} hours and {minutes} minutes"),
    })
}
