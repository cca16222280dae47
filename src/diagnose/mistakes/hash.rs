//! The client computed something other than HMAC-SHA256(secret, message). Intermediate digests stay on the stack, which
//! is wiped.

use base64::{Engine, prelude::BASE64_STANDARD};

use super::prelude::*;

const SWAPPED: Advice = Advice(
    CauseCode::HashMisused,
    "Swap the arguments. The message comes first in PHP's hash_hmac, CryptoJS and Perl, and the key in Python and Ruby.",
);
const NO_KEY: Advice = Advice(
    CauseCode::HashMisused,
    "Use HMAC-SHA256 with the secret as its key: HMACSHA256 in .NET, Mac in Java, hash_hmac in PHP, createHmac in Node.",
);
const TWICE: Advice = Advice(
    CauseCode::HashMisused,
    "Give the secret and the message to HMAC-SHA256 as they are, once, and hash nothing else.",
);

const HASHES: &[(Odds, Advice, Hash, &str)] = &[
    (Usual, SWAPPED, |key, text| hmac(text, &[key]), "used the message as the key, and signed the secret"),
    (Rare, NO_KEY, |_, text| sha256(&[text]), "took a plain SHA-256 of the message"),
    (Rare, NO_KEY, |key, text| sha256(&[key, text]), "took a plain SHA-256 of the secret and the message"),
    (Rare, NO_KEY, |key, text| sha256(&[text, key]), "took a plain SHA-256 of the message and the secret"),
    (Rare, TWICE, |key, text| hmac(key, &[&sha256(&[text])]), "signed the SHA-256 of the message"),
    (Rare, TWICE, |key, text| hmac(key, &[&hex(sha256(&[text]))]), "signed the SHA-256 of the message, in hex"),
    (Rare, TWICE, |key, text| hmac(key, &[&base64(sha256(&[text]))]), "signed the SHA-256 of the message, in base64"),
    (Rare, TWICE, |key, text| hmac(key, &[&hmac(key, &[text])]), "signed the MAC once more"),
    (Rare, TWICE, |key, text| hmac(key, &[&hex(hmac(key, &[text]))]), "signed the MAC once more, in hex"),
    (Rare, TWICE, |key, text| hmac(key, &[&base64(hmac(key, &[text]))]), "signed the MAC once more, in base64"),
    (Rare, TWICE, |key, text| sha256(&[&hmac(key, &[text])]), "took a SHA-256 of the MAC"),
    (Rare, TWICE, |key, text| sha256(&[&hex(hmac(key, &[text]))]), "took a SHA-256 of the MAC in hex"),
    (Rare, TWICE, |key, text| hmac(&sha256(&[key]), &[text]), "used the SHA-256 of the secret as the key"),
    (
        Rare,
        TWICE,
        |key, text| hmac(&hex(sha256(&[key])), &[text]),
        "used the SHA-256 of the secret, in hex, as the key",
    ),
    (
        Rare,
        TWICE,
        |key, text| hmac(key, &[text, text]),
        "fed the message in twice, as update and then doFinal with it do in Java",
    ),
    (Rare, TWICE, |key, _| hmac(key, &[]), "signed an empty message, as a second doFinal does in Java"),
];

pub(super) fn guesses() -> impl Iterator<Item = Guess> {
    HASHES.iter().map(|&(odds, advice, hash, action)| Guess::new(odds, advice.on(action), Change::Hash(hash)))
}

fn hex(digest: MacBytes) -> [u8; 64] {
    let mut text = [0; 64];
    hex::encode_to_slice(digest, &mut text).expect("32 bytes are 64 digits");
    text
}

fn base64(digest: MacBytes) -> [u8; 44] {
    let mut text = [0; 44];
    BASE64_STANDARD.encode_slice(digest, &mut text).expect("32 bytes are 44 characters");
    text
}
