//! Parsing and verifying.

mod common;

use base64::{Engine, prelude::BASE64_STANDARD};
use common::{at, text, timestamp, vectors};
use px_hmac::{Clock, Error, ErrorCode, Verified, parse_header, sign_request, verify_request};

const URL: &str = "/api/v1/orders?key=k";
const NOW: u64 = 1_583_254_967_310;

fn verify_signed_at(millis: u64) -> Result<Verified, Error> {
    let header = sign_request(b"secret", URL, "{}", at(millis)).unwrap();
    verify_request(&["secret"], URL, "{}", &header, Clock::at(at(NOW)))
}

#[test]
fn accepts_the_vectors_and_says_which_secret_signed() {
    for vector in vectors("signed").iter().filter(|vector| vector["secret"] != "") {
        let (secrets, time) = (["another", text(vector, "secret")], timestamp(vector));
        let verified = verify_request(
            &secrets,
            text(vector, "url"),
            text(vector, "body"),
            text(vector, "header"),
            Clock::at(time),
        );
        assert_eq!(verified, Ok(Verified { timestamp: time, secret_index: 1 }));
    }
}

#[test]
fn refuses_malformed_headers() {
    for header in vectors("malformed") {
        assert_eq!(parse_header(header.as_str().unwrap()).unwrap_err().code(), ErrorCode::MalformedHeader, "{header}");
    }
    for (length, cause) in [(0, "is empty"), (160, "no semicolon"), (161, "too long")] {
        assert!(parse_header(&"A".repeat(length)).unwrap_err().message().contains(cause), "{length}");
    }
}

#[test]
fn says_what_is_wrong_with_a_mac() {
    let (hex, encode) = ("0f".repeat(32), |bytes: &[u8]| BASE64_STANDARD.encode(bytes));
    for (mac, cause) in [
        (hex.clone(), "is in hex"),
        (encode(hex.as_bytes()), "is in hex"),
        (["0F"; 32].join("-"), "is in hex"),
        (encode(&[0xfb; 20]), "SHA-1"),
        (format!("{hex}!"), "32 bytes"),
        ("0f".repeat(31), "32 bytes"),
    ] {
        let error = parse_header(&encode(format!("7;{mac}").as_bytes())).unwrap_err();
        assert!(error.message().contains(cause), "{mac}: {error}");
    }
}

#[test]
fn refuses_an_empty_secret() {
    let header = sign_request(b"", URL, "", at(NOW)).unwrap();
    for secrets in [&[][..], &[""], &["secret", ""]] {
        let refused = verify_request(secrets, URL, "", &header, Clock::at(at(NOW)));
        assert_eq!(refused.unwrap_err().code(), ErrorCode::InvalidSecret);
    }
}

#[test]
fn allows_five_minutes_either_way() {
    assert!(verify_signed_at(NOW - 300_000).is_ok() && verify_signed_at(NOW + 300_000).is_ok());
    for (millis, words) in [
        (NOW - 300_001, "300001 ms behind this clock, which allows 300000 ms"),
        (NOW - 310_000, "310 seconds behind this clock, which allows 300 seconds"),
        (NOW + 360_000, "6 minutes ahead of this clock, which allows 5 minutes"),
        (NOW + 7_140_000, "119 minutes ahead of"),
        (NOW + 10_799_000, "3 hours ahead of"),
        (NOW + 7_200_000, "2 hours ahead of"),
        (NOW - 7 * 86_400_000, "7 days behind"),
    ] {
        let error = verify_signed_at(millis).unwrap_err();
        assert_eq!(error.code(), ErrorCode::TimestampOutOfRange);
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn no_changed_byte_passes() {
    for mut random in common::generators() {
        let header = sign_request(b"secret", URL, "{}", at(NOW)).unwrap();
        for _ in 0..5000 {
            let mut parts = ["secret", URL, "{}", &header].map(|part| part.as_bytes().to_vec());
            let part = &mut parts[random.usize(..4)];
            *random.choice(part).unwrap() ^= random.u8(1..128);
            let [secret, url, body, header] = parts.map(|part| String::from_utf8(part).unwrap());
            let clock = Clock { now: at(NOW), tolerance_ms: u64::MAX };
            assert!(verify_request(&[&secret], &url, &body, &header, clock).is_err(), "{secret} {url} {body} {header}");
        }
    }
}

#[test]
fn codes_have_their_stable_names() {
    use ErrorCode::*;
    let codes = [
        InvalidSecret,
        InvalidUrl,
        InvalidBody,
        InvalidTimestamp,
        InvalidOption,
        MalformedHeader,
        SignatureMismatch,
        TimestampOutOfRange,
    ];
    for code in codes {
        assert_eq!(code.as_str().replace('_', ""), format!("{code:?}").to_lowercase());
    }
}
