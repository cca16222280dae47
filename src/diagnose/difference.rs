//! Where the text that a client signed departs from the request's message.

use alloc::{format, string::String};

/// In words that quote neither, or `None` if `signed` is the message.
pub(super) fn describe(signed: &[u8], [timestamp, url, body]: [&[u8]; 3]) -> Option<String> {
    let (url_start, body_start) = (timestamp.len(), timestamp.len() + url.len());
    let length = body_start + body.len();
    let at = timestamp.iter().chain(url).chain(body).zip(signed).take_while(|(ours, theirs)| ours == theirs).count();
    if at == length && signed.len() == length {
        return None;
    }

    // Nothing marks the borders, so a difference right on one may belong to the part before it.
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
