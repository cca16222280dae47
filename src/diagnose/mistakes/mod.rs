//! The mistakes that clients make in what they hash. Each file covers one family of mistakes with tables, and `guesses`
//! applies them all to a request. To teach `diagnose` another mistake, add a row to a table.

mod body;
mod hash;
mod json_escapes;
mod layout;
mod query;
mod secret;
mod stringified;
mod text_encoding;
mod timestamp;
mod url;
mod url_encoding;

/// What the tables are written with.
mod prelude {
    pub use alloc::{format, string::String, vec, vec::Vec};

    pub(super) use crate::diagnose::{
        cause::{Advice, CauseCode},
        guess::{Odds::*, *},
        json::{self, Escapes},
        mac::{hmac, sha256},
        text::*,
    };
    pub(super) use crate::header::MacBytes;
}

use super::{cause::CauseCode::*, guess::*};

/// Size limits. No variants are generated for a larger part, except for leaving the body out.
const LARGEST_BODY: usize = 8 << 20;
const LARGEST_URL_OR_SECRET: usize = 64 << 10;

/// Order matters. If two kinds give the same bytes, the one listed first is reported, so a specific mistake, such
/// as a byte-order mark, goes before a general one. If the search runs out of budget, it skips the ones listed last.
pub(super) fn guesses(secret: &[u8], url: &str, [timestamp, partial_url, body]: [&[u8]; 3]) -> Guesses {
    let mut guesses = Guesses::default();

    if guesses.has_room_for(url.len(), LARGEST_URL_OR_SECRET) {
        let start: Kind = &|guesses: &mut PartGuesses, _: &[u8]| url::start(guesses, url, partial_url);
        let (omitted, encoding, slash, changed): (Kind, Kind, Kind, Kind) =
            (&query::omitted, &url_encoding::in_url, &url::slashes, &query::changed);
        let kinds = [start, omitted, encoding, slash, changed, &text_encoding::charsets];
        let mut pairs = [PrefixSigned, FullUrlSigned]
            .map(|code| [omitted, encoding, slash, changed].map(|kind| (code, kind)))
            .concat();
        pairs.extend([(UrlSlash, omitted), (UrlSlash, encoding), (UrlSlash, changed)]);
        pairs.extend([(QueryOmitted, encoding), (QueryChanged, encoding)]);
        guesses.vary(Part::Url, partial_url, &kinds, &pairs);
    }

    if guesses.has_room_for(secret.len(), LARGEST_URL_OR_SECRET) {
        let from_query: Kind = &|guesses: &mut PartGuesses, _: &[u8]| secret::from_query(guesses, partial_url);
        let kinds: &[Kind] = &[
            &secret::whitespace,
            &secret::recoded,
            &secret::wrapped,
            &secret::unquoted,
            &secret::unset,
            from_query,
            &text_encoding::in_secret,
            &text_encoding::charsets,
        ];
        let pairs: &[(_, Kind)] = &[(SecretMixup, &secret::whitespace), (TextEncoding, &secret::whitespace)];
        guesses.vary(Part::Secret, secret, kinds, pairs);
    }

    if guesses.has_room_for(body.len(), LARGEST_BODY) {
        let kinds: &[Kind] = &[
            &body::omitted,
            &body::line_ends,
            &body::ends,
            &body::layouts,
            &body::by_lines,
            &json_escapes::serialisers,
            &stringified::texts,
            &text_encoding::in_body,
            &text_encoding::charsets,
            &url_encoding::in_form,
        ];
        let pairs: &[(_, Kind)] = &[
            (BodyWhitespace, &body::line_ends),
            (BodyWhitespace, &body::ends),
            (JsonEscapes, &body::layouts),
            (JsonEscapes, &body::ends),
            (TextEncoding, &body::line_ends),
            (TextEncoding, &body::ends),
            (TextEncoding, &body::layouts),
        ];
        guesses.vary(Part::Body, body, kinds, pairs);
    } else {
        guesses.vary(Part::Body, body, &[&body::omitted], &[]);
    }

    guesses.all.extend(layout::guesses().chain(hash::guesses()).chain(text_encoding::in_message()));
    guesses.vary(Part::Timestamp, timestamp, &[&timestamp::read_twice], &[]);
    guesses
}
