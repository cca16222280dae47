//! Mistakes in the secret.

use alloc::vec;

use base64::{
    Engine, alphabet,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};

use super::{
    cause::{CauseCode, Mistake},
    search::Forms,
};

/// What may stand before and after the secret.
const PADDINGS: [(&str, &str, Mistake); 9] = [
    ("", "", whitespace("has the secret without the whitespace that is around it here")),
    ("", "\n", whitespace("has a line end (LF) after the secret")),
    ("", "\r\n", whitespace("has a line end (CRLF) after the secret")),
    ("", "\r", whitespace("has a carriage return after the secret")),
    ("", " ", whitespace("has a space after the secret")),
    ("", "\t", whitespace("has a tab after the secret")),
    (" ", "", whitespace("has a space before the secret")),
    ("\n", "", whitespace("has a line end before the secret")),
    (" ", " ", whitespace("has a space on each side of the secret")),
];

const fn whitespace(deed: &'static str) -> Mistake {
    Mistake(CauseCode::SecretWhitespace, deed, "Trim the secret where it is stored or read.")
}

const fn decoded(deed: &'static str) -> Mistake {
    Mistake(CauseCode::SecretDecoded, deed, "Use the secret's text itself as the key.")
}

pub(super) fn add_forms(forms: &mut Forms, secret: &[u8]) {
    let secret = secret.trim_ascii();
    for (before, after, mistake) in PADDINGS {
        forms.add([before.as_bytes(), secret, after.as_bytes()].concat(), &[mistake]);
    }

    // Decoded in a buffer of ours, so that what a failed attempt leaves is wiped too.
    let mut key = vec![0; secret.len()];
    let half = &mut key[..secret.len() / 2];
    if hex::decode_to_slice(secret, half).is_ok() {
        forms.add(half.to_vec(), &[decoded("decoded the secret as hex")]);
    }
    let lenient = GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent);
    for alphabet in [&alphabet::STANDARD, &alphabet::URL_SAFE] {
        if let Ok(length) = GeneralPurpose::new(alphabet, lenient).decode_slice(secret, &mut key) {
            forms.add(key[..length].to_vec(), &[decoded("decoded the secret as base64")]);
        }
    }
    zeroize::Zeroize::zeroize(key.as_mut_slice());
}
