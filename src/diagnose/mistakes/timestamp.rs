//! The timestamp in the message differs from the one in the envelope.

use super::prelude::*;

const ADVICE: Advice = Advice(
    CauseCode::TimestampDiffers,
    "Read the clock once, in whole milliseconds, and put that same text in the message and before the semicolon.",
);

const EARLIER: &str = "read the clock twice, and signed an earlier time than it sent";
const LATER: &str = "read the clock twice, and signed a later time than it sent";

/// The largest gap between the two clock reads, in milliseconds, for each level of odds.
const GAPS: &[(Odds, u64)] = &[(Usual, 1), (Rare, 5), (Remote, 2000)];
/// Gaps of whole seconds are tried up to this many, for a client that multiplies a clock in seconds by 1000.
const MOST_SECONDS: u64 = 10;

type Convert = fn(u64) -> u64;

const UNITS: &[(Convert, &str)] = &[
    (|sent| sent / 1000, "signed the timestamp in seconds, and sent it in milliseconds"),
    (|sent| sent.saturating_add(500) / 1000, "signed the timestamp in seconds, and sent it in milliseconds"),
    (|sent| sent / 1000 * 1000, "signed the timestamp in whole seconds times 1000, and sent it exact"),
    (|sent| sent.saturating_mul(1000), "signed the timestamp in a finer unit than it sent"),
];

pub(super) fn read_twice(guesses: &mut PartGuesses, timestamp: &[u8]) {
    let (whole, _) = cut_at(timestamp, b'.');
    guesses.add(Rare, ADVICE.on("signed the timestamp without the fraction that it sent"), || Vec::from(whole));
    guesses.add(Rare, ADVICE.on("signed the timestamp with .0 after it"), || surround(timestamp, "", ".0"));

    let Some(sent) = str::from_utf8(timestamp).ok().and_then(|text| text.parse::<u64>().ok()) else { return };
    let mut add = |odds, action: &'static str, signed: Option<u64>| {
        guesses.add(odds, ADVICE.on(action), || signed.map(|signed| itoa::Buffer::new().format(signed).into()));
    };
    let mut add_gap = |odds, gap| {
        add(odds, EARLIER, sent.checked_sub(gap));
        add(odds, LATER, sent.checked_add(gap));
    };
    for seconds in 1..=MOST_SECONDS {
        add_gap(if seconds == 1 { Rare } else { Remote }, seconds * 1000);
    }
    let mut nearer = 0;
    for &(odds, furthest) in GAPS {
        (nearer + 1..=furthest).for_each(|gap| add_gap(odds, gap));
        nearer = furthest;
    }

    for &(convert, action) in UNITS {
        add(Rare, action, Some(convert(sent)));
    }
    // Until the year 2286, seconds have ten digits.
    for millis in (0..1000).filter(|_| timestamp.len() == 10) {
        add(Remote, "signed the timestamp in milliseconds, and sent it in seconds", Some(sent * 1000 + millis));
    }
}
