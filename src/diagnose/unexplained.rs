//! The report for a header that no known mistake reproduces.

use alloc::{format, string::String};

use super::cause::{Advice, Cause, CauseCode, Mistake};

const DIFFERS: Advice =
    Advice(CauseCode::MessageDiffers, "Build the URL and the body once, then sign and send those same bytes.");

/// How the caller's `signed` text compares with this request's message.
pub(super) enum SignedText<'a> {
    NotGiven,
    Matches,
    Differs { signed: &'a [u8], difference: String },
}

pub(super) fn compare<'a>(signed: Option<&'a [u8]>, message: [&[u8]; 3]) -> SignedText<'a> {
    let Some(signed) = signed else { return SignedText::NotGiven };
    difference(signed, message).map_or(SignedText::Matches, |difference| SignedText::Differs { signed, difference })
}

pub(super) fn message_differs(difference: &str) -> Mistake {
    DIFFERS.on(format!("signed a text that {difference}"))
}

/// Builds the `unknown` cause. `others` are the mistakes that show in the header itself.
pub(super) fn unknown(signed_text: &SignedText, cut_short: bool, others: &[Cause]) -> Cause {
    let mut message = String::from("No known mistake reproduces this header. ");
    message += match signed_text {
        SignedText::NotGiven => {
            "The client signed a different text, or has a different secret. To find out which, log the \
            text that its code gives to the HMAC, and compare that \"signed\" text with this request."
        }
        SignedText::Matches => {
            "The signed text that you gave is the right message, but does not reproduce the header. If the client \
            hashed exactly that text, its secret is not the one given here: check that both belong to the same API \
            key and environment."
        }
        SignedText::Differs { .. } => {
            "The signed text that you gave does not reproduce the header either, so the client hashed other bytes \
            than these, or has a different secret."
        }
    };
    if cut_short {
        message += " The request is so large that not every mistake was tried: try a smaller one.";
    }
    for other in others {
        message += " Also: ";
        message += &other.message;
    }
    Cause { code: CauseCode::Unknown, message }
}

/// Describes where `signed` first differs from the message, without quoting either. `None` if they are equal.
fn difference(signed: &[u8], [timestamp, url, body]: [&[u8]; 3]) -> Option<String> {
    let (url_start, body_start) = (timestamp.len(), timestamp.len() + url.len());
    let length = body_start + body.len();
    let at = timestamp.iter().chain(url).chain(body).zip(signed).take_while(|(ours, theirs)| ours == theirs).count();
    if at == length && signed.len() == length {
        return None;
    }

    // The parts have no separators, so a difference exactly on a boundary may belong to the earlier part.
    let has_longer_timestamp = at == url_start && signed.get(at).is_some_and(u8::is_ascii_digit);
    let has_longer_url = at == body_start
        && signed.len() > length
        && signed.ends_with(body)
        && !matches!(signed.get(at), Some(b'{' | b'['));
    let (part, start) = if at < url_start || has_longer_timestamp {
        ("timestamp", 0)
    } else if at < body_start || has_longer_url {
        ("URL after /api/v1", url_start)
    } else {
        ("body", body_start)
    };
    Some(format!(
        "first differs from this request's message at byte {at}, which is byte {} of the {part}, counting from 0. It \
         has {} bytes, and the message has {length}",
        at - start,
        signed.len()
    ))
}
