//! The query left out, or changed between signing and sending.

use super::prelude::*;

const OMITTED: Advice = Advice(CauseCode::QueryOmitted, "Sign the question mark and the query too.");
const CHANGED: Advice = Advice(
    CauseCode::QueryChanged,
    "Build the whole URL first, with the API key and any default parameters, then sign and send that same text.",
);

const NULL_QUERY: Advice = Advice(
    CauseCode::QueryChanged,
    "Append the query only if there is one: Java's getRawQuery() returns null otherwise.",
);

const ADDED: &str = "added parameters to the query after signing";
const REORDERED: &str = "signed the query's parameters in another order than it sent them";

/// The most parameters for which the search tries every subset in every order, every order, and every subset.
const ANY_CHANGE: usize = 5;
const ANY_ORDER: usize = 6;
const ANY_CHOICE: usize = 8;
/// The most parameters for which each one is dropped or moved in turn. A longer query gets only [`CHANGES`].
const ANY_ONE: usize = 24;

type Edit = fn(&mut Vec<&[u8]>);

const CHANGES: &[(Odds, Edit, &str)] = &[
    (Usual, |all| all.retain(|each| name(each) != b"key"), "added the API key to the query after signing"),
    (Usual, |all| _ = all.pop(), "added the last parameter after signing"),
    (Usual, |all| sort(all, |each| name(each).into()), "signed the parameters sorted, and sent them in another order"),
    (Rare, |all| all.retain(|each| name(each) != b"access_token"), "added access_token to the query after signing"),
    (Rare, |all| all.retain(|each| !matches!(name(each), b"key" | b"access_token")), ADDED),
    (
        Rare,
        |all| all.retain(|each| name(each) == b"key"),
        "signed the API key alone, and then added the other parameters",
    ),
    (Rare, |all| all.retain(|each| !each.ends_with(b"=")), "signed the query without its empty parameters"),
    (Rare, |all| sort(all, |each| each.into()), REORDERED),
    (Rare, |all| sort(all, |each| name(each).to_ascii_lowercase()), REORDERED),
    (Rare, |all| all.reverse(), REORDERED),
    (Rare, |all| all.push(b""), "signed an & at the end of the query"),
];

pub(super) fn omitted(guesses: &mut PartGuesses, url: &[u8]) {
    guesses.add(Usual, OMITTED.on("signed the path without the query"), || Vec::from(cut_at(url, b'?').0));
}

pub(super) fn changed(guesses: &mut PartGuesses, url: &[u8]) {
    let (path, query) = cut_at(url, b'?');
    guesses.add(Rare, CHANGED.on("signed a question mark with no query after it"), || surround(path, "", "?"));
    let Some(query) = query else {
        for null in ["?null", "?undefined", "?None"] {
            guesses.add(Rare, NULL_QUERY.on("signed a question mark and the word for a missing query"), || {
                surround(path, "", null)
            });
        }
        return;
    };
    guesses.add(Rare, CHANGED.on("signed the query without its question mark"), || replace(url, "?", ""));

    let sent = parameters(query);
    let mut add = |odds, action: &'static str, change: &dyn Fn(&mut Vec<&[u8]>)| {
        guesses.add(odds, CHANGED.on(action), || {
            let mut signed = sent.clone();
            change(&mut signed);
            (!signed.is_empty()).then(|| [path, &signed.join(&b'&')].join(&b'?'))
        });
    };
    for &(odds, change, action) in CHANGES {
        add(odds, action, &change);
    }

    let count = sent.len();
    for at in (0..count).filter(|_| count <= ANY_ONE) {
        add(Rare, ADDED, &|all| _ = all.remove(at));
        add(Rare, ADDED, &|all| all.truncate(at));
        add(Remote, ADDED, &|all| _ = all.drain(..at));
        add(Rare, REORDERED, &|all| all[at..].rotate_left(1));
        add(Rare, REORDERED, &|all| all[..=at].rotate_right(1));
        add(Remote, REORDERED, &|all| all[at..].rotate_right(1));
        add(Remote, REORDERED, &|all| all[..=at].rotate_left(1));
    }
    if count <= ANY_CHOICE {
        arrange(count, &mut Vec::new(), &mut |order| {
            let action = match (order.len() < count, order.is_sorted()) {
                (true, true) => ADDED,
                (false, _) => REORDERED,
                (true, false) if count <= ANY_CHANGE => "added parameters after signing, and changed their order",
                (true, false) => return,
            };
            add(Remote, action, &|all| *all = order.iter().map(|&at| all[at]).collect());
        });
    }
}

/// Visits every extension of `order` with unused indices below `count`. Above [`ANY_ORDER`], only ascending ones.
fn arrange(count: usize, order: &mut Vec<usize>, visit: &mut dyn FnMut(&[usize])) {
    let first = order.last().filter(|_| count > ANY_ORDER).map_or(0, |last| last + 1);
    for next in first..count {
        if !order.contains(&next) {
            order.push(next);
            visit(order);
            arrange(count, order, visit);
            order.pop();
        }
    }
}

pub(super) fn parameters(query: &[u8]) -> Vec<&[u8]> {
    query.split(|&byte| byte == b'&').collect()
}

fn name(parameter: &[u8]) -> &[u8] {
    cut_at(parameter, b'=').0
}

fn sort(parameters: &mut [&[u8]], key: fn(&[u8]) -> Vec<u8>) {
    parameters.sort_by_cached_key(|each| key(each));
}
