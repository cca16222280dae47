//! The message's parts reordered, left out or joined with separators.

use super::prelude::{Piece::Text, *};

const ADVICE: Advice = Advice(
    CauseCode::MessageLayout,
    "The message is the timestamp, the URL after /api/v1 and the body, in that order, with nothing between them. \
     Only the envelope has a semicolon.",
);

const TIME: Piece = Piece::Part(Part::Timestamp);
const URL: Piece = Piece::Part(Part::Url);
const BODY: Piece = Piece::Part(Part::Body);

const ORDERS: &[(Odds, &[Piece], &str)] = &[
    (Usual, &[URL, BODY], "left the timestamp out of the message"),
    (Rare, &[TIME, BODY], "left the URL out of the message"),
    (Rare, &[BODY], "signed the body alone"),
    (Rare, &[URL, BODY, TIME], "put the timestamp last in the message"),
    (Rare, &[URL, TIME, BODY], "put the URL before the timestamp"),
    (Rare, &[TIME, BODY, URL], "put the body before the URL"),
    (Rare, &[BODY, URL, TIME], "put the message's parts in reverse order"),
    (Rare, &[BODY, TIME, URL], "put the body first in the message"),
    (Rare, &[Text("undefined"), URL, BODY], "signed the text undefined in place of the timestamp"),
];

const SEPARATORS: &[(Odds, &str, &str)] = &[
    (Usual, ";", "a semicolon"),
    (Usual, "\n", "a line end"),
    (Rare, " ", "a space"),
    (Rare, ".", "a full stop"),
    (Rare, ":", "a colon"),
    (Rare, "|", "a bar"),
    (Rare, ",", "a comma"),
    (Rare, "+", "a plus sign"),
    (Rare, "&", "an ampersand"),
    (Rare, "\r\n", "a line end (CRLF)"),
    (Remote, "-", "a hyphen"),
    (Remote, "_", "an underscore"),
    (Remote, "\t", "a tab"),
    (Remote, "\\n", "a backslash and an n"),
];

const METHODS: [&str; 5] = ["GET", "POST", "PUT", "PATCH", "DELETE"];

pub(super) fn guesses() -> impl Iterator<Item = Guess> {
    let mut guesses = Vec::new();
    let mut add = |odds, action, pieces| guesses.push(Guess::new(odds, ADVICE.on(action), Change::Layout(pieces)));
    for &(odds, pieces, action) in ORDERS {
        add(odds, String::from(action), pieces.into());
    }
    for &(odds, text, name) in SEPARATORS {
        let separator = Text(text);
        add(odds, format!("put {name} after the timestamp in the message"), vec![TIME, separator, URL, BODY]);
        add(odds, format!("put {name} between the message's parts"), vec![TIME, separator, URL, separator, BODY]);
        add(Remote, format!("put {name} between the URL and the body"), vec![TIME, URL, separator, BODY]);
        add(
            Remote,
            format!("put {name} after each of the message's parts"),
            vec![TIME, separator, URL, separator, BODY, separator],
        );
        add(Remote, format!("left the timestamp out, and put {name} after the URL"), vec![URL, separator, BODY]);
    }
    for method in METHODS.map(Text) {
        add(Remote, "put the HTTP method in the message".into(), vec![TIME, method, URL, BODY]);
        add(Remote, "put the HTTP method in the message".into(), vec![method, TIME, URL, BODY]);
    }
    guesses.into_iter()
}
