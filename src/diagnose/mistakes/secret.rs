//! The HMAC key was not the secret's exact text. Each variant is allocated once, at its full size, because a
//! reallocation would leave a copy that is not wiped.

use base64::{
    Engine,
    alphabet::{self, Alphabet},
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
    prelude::BASE64_STANDARD,
};
use zeroize::Zeroize;

use super::{prelude::*, query::parameters, url_encoding::decode_field};
use crate::wipe::then_wipe_stack;

const WHITESPACE: Advice = Advice(CauseCode::SecretWhitespace, "Trim the secret where it is stored or read.");
const RECODED: Advice = Advice(CauseCode::SecretDecoded, "Use the secret's text itself as the key.");
const WRAPPED: Advice = Advice(
    CauseCode::SecretMixup,
    "Use the secret alone, exactly as it was issued. Docker's --env-file and cmd's set keep quotes as part of a value.",
);
const UNQUOTED: Advice = Advice(
    CauseCode::SecretMixup,
    "Put the secret in single quotes in the env file or the shell command that sets it.",
);
const UNSET: Advice = Advice(
    CauseCode::SecretMixup,
    "Check that the variable with the secret is set where the client runs, and is read.",
);
const NOT_THE_SECRET: Advice =
    Advice(CauseCode::SecretMixup, "Use the HMAC secret that was issued for the API key. It never goes in the URL.");

/// Whitespace before and after the secret.
const PADDINGS: &[(&str, &str, &str)] = &[
    ("", "", "has the secret without the whitespace that is around it here"),
    ("", "\n", "has a line end (LF) after the secret"),
    ("", "\r\n", "has a line end (CRLF) after the secret"),
    ("", "\r", "has a carriage return after the secret"),
    ("", " ", "has a space after the secret"),
    ("", "\t", "has a tab after the secret"),
    (" ", "", "has a space before the secret"),
    ("\n", "", "has a line end before the secret"),
    (" ", " ", "has a space on each side of the secret"),
];

const WRAPPINGS: &[(Odds, &str, &str, &str)] = &[
    (Usual, "\"", "\"", "in double quotes"),
    (Usual, "'", "'", "in single quotes"),
    (Rare, "`", "`", "in backticks"),
    (Rare, "“", "”", "in typographic quotes"),
    (Rare, "b'", "'", "as Python prints bytes, in b'…'"),
    (Rare, "<", ">", "in angle brackets"),
    (Rare, "{", "}", "in braces"),
    (Rare, "{{", "}}", "in double braces"),
    (Rare, "PX_HMAC_SECRET=", "", "with its variable's name before it"),
    (Rare, "HMAC_SECRET=", "", "with its variable's name before it"),
];

/// Text that takes the secret's place when its variable is unset or not expanded.
const PLACEHOLDERS: &[(Odds, &str)] = &[
    (Usual, "undefined"),
    (Rare, "null"),
    (Rare, "None"),
    (Rare, "nil"),
    (Rare, "<nil>"),
    (Rare, "false"),
    (Rare, "[object Object]"),
    (Rare, "[object Promise]"),
    (Rare, "System.Security.SecureString"),
    (Rare, "System.Byte[]"),
    (Rare, "{{hmac_secret}}"),
    (Rare, "hmac_secret"),
    (Rare, "PX_HMAC_SECRET"),
    (Rare, "$PX_HMAC_SECRET"),
    (Rare, "${PX_HMAC_SECRET}"),
    (Rare, "%PX_HMAC_SECRET%"),
    (Remote, "$HMAC_SECRET"),
    (Remote, "${HMAC_SECRET}"),
    (Remote, "%HMAC_SECRET%"),
    (Remote, "$SECRET"),
    (Remote, "${SECRET}"),
    (Remote, "$secret"),
    (Remote, "{{secret}}"),
];

/// Query parameters whose values clients mistake for the secret.
const CREDENTIALS: &[(Odds, &str, &str)] = &[
    (Usual, "key=", "the API key"),
    (Rare, "access_token=", "the access token"),
    (Rare, "api_key=", "the API key"),
    (Rare, "apiKey=", "the API key"),
];

/// Writes the key into a buffer, and gives its length.
type Recode = fn(&[u8], &mut [u8]) -> Option<usize>;

const RECODINGS: &[(Odds, Recode, &str)] = &[
    (
        Usual,
        |text, key| hex::decode_to_slice(text, &mut key[..text.len() / 2]).ok().map(|()| text.len() / 2),
        "decoded the secret as hex",
    ),
    (Usual, |text, key| from_base64(&alphabet::STANDARD, text, key), "decoded the secret as base64"),
    (Usual, |text, key| from_base64(&alphabet::URL_SAFE, text, key), "decoded the secret as base64"),
    (
        Rare,
        |text, key| BASE64_STANDARD.encode_slice(text, key).ok(),
        "has the secret encoded in base64, as Kubernetes stores it",
    ),
    (
        Rare,
        |text, key| hex::encode_to_slice(text, &mut key[..text.len() * 2]).ok().map(|()| text.len() * 2),
        "has the secret encoded in hex",
    ),
];

pub(super) fn whitespace(guesses: &mut PartGuesses, secret: &[u8]) {
    for &(before, after, action) in PADDINGS {
        guesses.add(Usual, WHITESPACE.on(action), || surround(secret.trim_ascii(), before, after));
    }
}

pub(super) fn recoded(guesses: &mut PartGuesses, secret: &[u8]) {
    // Decode into this buffer, so that the partial output of a failed attempt is wiped too.
    let mut key = vec![0; secret.len() * 2 + 4];
    for &(odds, recode, action) in RECODINGS {
        if let Some(length) = then_wipe_stack(|| recode(secret.trim_ascii(), &mut key)) {
            guesses.add(odds, RECODED.on(action), || key[..length].to_vec());
        }
    }
    key.as_mut_slice().zeroize();
}

pub(super) fn wrapped(guesses: &mut PartGuesses, secret: &[u8]) {
    for &(odds, before, after, how) in WRAPPINGS {
        match between(secret, before, after) {
            None => guesses.add(odds, WRAPPED.on(format!("has the secret {how}")), || surround(secret, before, after)),
            Some(bare) => {
                guesses.add(odds, WRAPPED.on(format!("has the bare secret, but here it is {how}")), || Vec::from(bare))
            }
        }
    }
    guesses.add(Rare, WRAPPED.on("has the secret in upper case"), || secret.to_ascii_uppercase());
    guesses.add(Rare, WRAPPED.on("has the secret in lower case"), || secret.to_ascii_lowercase());
}

/// For a secret that was written without single quotes, where `#` and `$` have a meaning.
pub(super) fn unquoted(guesses: &mut PartGuesses, secret: &[u8]) {
    if let (start, Some(_)) = cut_at(secret, b'#') {
        let mistake = UNQUOTED.on("has the secret only up to its #, which starts a comment in an env file");
        guesses.add(Usual, mistake, || Vec::from(start.trim_ascii_end()));
    }
    let mistake = UNQUOTED.on("has the secret without its $name part, which a shell dropped as an unset variable");
    guesses.add(Usual, mistake, || without_variables(secret));
}

/// Drops each `$name`, `${name}` and `$1`, as a shell does when they are unset.
fn without_variables(mut text: &[u8]) -> Vec<u8> {
    let name_length =
        |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    let mut expanded = Vec::with_capacity(text.len());
    while let [byte, rest @ ..] = text {
        let variable = match (byte, rest) {
            (b'$', [b'0'..=b'9', ..]) => 1,
            (b'$', [b'{', name @ ..]) if name.get(name_length(name)) == Some(&b'}') => name_length(name) + 2,
            (b'$', name) => name_length(name),
            _ => 0,
        };
        if variable == 0 {
            expanded.push(*byte);
        }
        text = &rest[variable..];
    }
    expanded
}

pub(super) fn unset(guesses: &mut PartGuesses, _: &[u8]) {
    guesses.add(Usual, UNSET.on("signed with an empty key"), Vec::new);
    for &(odds, text) in PLACEHOLDERS {
        guesses.add(odds, UNSET.on(format!("used the text {text} as the key")), || Vec::from(text));
    }
}

pub(super) fn from_query(guesses: &mut PartGuesses, url: &[u8]) {
    let parameters = parameters(cut_at(url, b'?').1.unwrap_or_default());
    for &(odds, name, what) in CREDENTIALS {
        if let Some(value) = parameters.iter().find_map(|parameter| between(parameter, name, "")) {
            let mistake = NOT_THE_SECRET.on(format!("used {what} from the query as the HMAC's key"));
            guesses.add(odds, mistake.clone(), || decode_field(value));
            guesses.add(Rare, mistake, || Vec::from(value));
        }
    }
}

/// Decodes leniently, as most languages do.
fn from_base64(alphabet: &Alphabet, text: &[u8], key: &mut [u8]) -> Option<usize> {
    let lenient = GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent);
    GeneralPurpose::new(alphabet, lenient).decode_slice(text, key).ok()
}
