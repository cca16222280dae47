//! The signed part of the URL starts in the wrong place, or has an extra or a missing slash.

use super::prelude::*;
use crate::message::API_PREFIX;

const CUT: &str = "Sign only what follows /api/v1.";
const PREFIX: Advice = Advice(CauseCode::PrefixSigned, CUT);
const FULL_URL: Advice = Advice(CauseCode::FullUrlSigned, CUT);
const SLASH: Advice = Advice(
    CauseCode::UrlSlash,
    "Sign exactly what follows /api/v1 in the URL that is sent. Check where the base URL and the path are joined.",
);

type Reshape = fn(&[u8]) -> Option<Vec<u8>>;

/// Changes to the path.
const SLASHES: &[(Odds, Reshape, &str)] = &[
    (Usual, |path| Some(between(path, "/", "")?.into()), "signed the path without its first slash"),
    (Usual, |path| Some(between(path, "", "/")?.into()), "signed the path without the slash at its end"),
    (Usual, |path| Some(surround(path, "", "/")), "signed the path with one more slash at its end"),
    (Rare, |path| Some(surround(path, "/", "")), "signed the path with one more slash at its start"),
    (Rare, |path| Some(between(path, "/", "/")?.into()), "signed the path without the slash at either end"),
    (Rare, |path| Some(surround(between(path, "/", "")?, "", "/")), "signed the path with its first slash at its end"),
    (Rare, |path| Some(surround(path, "/", "/")), "signed the path with one more slash at each end"),
    (Rare, |path| Some(replace(path, "//", "/")), "signed one slash where the path has two"),
];

pub(super) fn start(guesses: &mut PartGuesses, url: &str, partial_url: &[u8]) {
    let prefix = url.len() - partial_url.len() - API_PREFIX.len();
    // As in https://host/, the second slash ends the scheme and the third starts the path.
    let slash = |nth| url.match_indices('/').nth(nth).map(|(at, _)| at).filter(|_| !url.starts_with('/'));
    let starts = [
        (Usual, prefix, PREFIX, "signed /api/v1 too"),
        (Usual, slash(2).unwrap_or(0).min(prefix), PREFIX, "signed /api/v1 too"),
        (Usual, 0, FULL_URL, "signed the whole URL"),
        (Rare, slash(1).map_or(0, |at| at + 1).min(prefix), FULL_URL, "signed the whole URL but for its scheme"),
        (Rare, prefix + "/api".len(), PREFIX, "signed /v1 too"),
    ];
    for (odds, start, advice, action) in starts {
        guesses.add(odds, advice.on(action), || Vec::from(&url[start..]));
    }
}

pub(super) fn slashes(guesses: &mut PartGuesses, url: &[u8]) {
    let (path, query) = url.split_at(cut_at(url, b'?').0.len());
    for &(odds, reshape, action) in SLASHES {
        guesses.add(odds, SLASH.on(action), || Some([&reshape(path)?, query].concat()));
    }
    guesses.add(Rare, SLASH.on("signed a slash after the query"), || surround(url, "", "/"));
}
