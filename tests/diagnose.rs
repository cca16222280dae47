//! Each wrong header is made here, from the hmac crate, as a mistaken client would make it.

mod common;

use base64::{Engine, prelude::BASE64_STANDARD};
use common::at;
use hmac::{Hmac, KeyInit, Mac};
use px_hmac::{Cause, Clock, ErrorCode, diagnose, diagnose_signed};

const NOW: u64 = 1_583_254_967_310;
const SECRET: &str = "00ff10ab";
const URL: &str = "https://h.test/px/api/v1/a?q=x%20y+z%2F%C3%A9";
const PARTIAL: &str = "/a?q=x%20y+z%2F%C3%A9";
const BODY: &str = "{\"a\" :[1,{}],\n\"b\":\"\\\" ,{\"}\n";

fn mac(secret: impl AsRef<[u8]>, millis: u64, url: &str, body: &str) -> Vec<u8> {
    let hmac = Hmac::<sha2::Sha256>::new_from_slice(secret.as_ref()).unwrap();
    hmac.chain_update(format!("{millis}{url}{body}")).finalize().into_bytes().to_vec()
}

fn header_at(millis: u64, secret: impl AsRef<[u8]>, url: &str, body: &str) -> String {
    BASE64_STANDARD.encode(format!("{millis};{}", BASE64_STANDARD.encode(mac(secret, millis, url, body))))
}

fn header(secret: impl AsRef<[u8]>, url: &str, body: &str) -> String {
    header_at(NOW, secret, url, body)
}

fn causes(secret: &str, url: &str, body: &str, header: &str) -> Vec<Cause> {
    diagnose(secret.as_bytes(), url, body.as_bytes(), header, Clock::at(at(NOW))).unwrap()
}

fn names(causes: &[Cause]) -> String {
    causes.iter().map(|cause| cause.code.as_str()).collect::<Vec<_>>().join(" ")
}

fn codes(header: &str) -> String {
    names(&causes(SECRET, URL, BODY, header))
}

#[test]
fn finds_mistakes_in_the_url() {
    for (signed, expected) in [
        (PARTIAL, ""),
        ("/api/v1/a?q=x%20y+z%2F%C3%A9", "prefix_signed"),
        ("/px/api/v1/a?q=x%20y+z%2F%C3%A9", "prefix_signed"),
        (URL, "full_url_signed"),
        ("/a", "query_omitted"),
        ("/a?q=x+y+z%2F%C3%A9", "url_encoding"),
        ("/a?q=x%20y%20z%2F%C3%A9", "url_encoding"),
        ("/a?q=x y+z/é", "url_encoding"),
        ("/a?q=x y z/é", "url_encoding"),
        ("/a?q=x y+z%2Fé", "url_encoding"),
        ("/a?q=x%2520y+z%252F%25C3%25A9", "url_encoding"),
        ("%2Fa%3Fq%3Dx%2520y%2Bz%252F%25C3%25A9", "url_encoding"),
        ("/api/v1/a", "prefix_signed query_omitted"),
        ("https://h.test/px/api/v1/a?q=x y+z/é", "full_url_signed url_encoding"),
        ("/b", "unknown"),
    ] {
        assert_eq!(codes(&header(SECRET, signed, BODY)), expected, "{signed}");
    }
    assert_eq!(names(&causes(SECRET, "/api/v1/é %41", "", &header(SECRET, "/%C3%A9%20%41", ""))), "url_encoding");
}

#[test]
fn finds_mistakes_in_the_body() {
    let indented = "{\n  \"a\": [\n    1,\n    {}\n  ],\n  \"b\": \"\\\" ,{\"\n}";
    for (signed, expected) in [
        ("", "body_omitted"),
        (BODY.trim(), "body_whitespace"),
        (&format!("{BODY}\n"), "body_whitespace"),
        (r#"{"a":[1,{}],"b":"\" ,{"}"#, "body_whitespace"),
        (r#"{"a": [1, {}], "b": "\" ,{"}"#, "body_whitespace"),
        (indented, "body_whitespace"),
        (&indented.replace("  ", "    "), "body_whitespace"),
        (&indented.replace("  ", "\t"), "body_whitespace"),
        (&BODY.replace('\n', "\r\n"), "body_line_ends"),
        (&indented.replace('\n', "\r\n"), "body_whitespace body_line_ends"),
        (r#"{"a":[1,{}],"b":"\",{"}"#, "unknown"),
    ] {
        assert_eq!(codes(&header(SECRET, PARTIAL, signed)), expected, "{signed}");
    }
    assert_eq!(names(&causes(SECRET, URL, "a\r\nb", &header(SECRET, PARTIAL, "a\nb"))), "body_line_ends");
    assert_eq!(names(&causes(SECRET, URL, "a b", &header(SECRET, PARTIAL, "ab"))), "unknown");
}

#[test]
fn finds_mistakes_in_the_secret() {
    for padded in ["00ff10ab\n", "00ff10ab\r\n", "00ff10ab ", " 00ff10ab", " 00ff10ab ", "00ff10ab\t"] {
        assert_eq!(codes(&header(padded, PARTIAL, BODY)), "secret_whitespace", "{padded:?}");
        assert_eq!(names(&causes(padded, URL, BODY, &header(SECRET, PARTIAL, BODY))), "secret_whitespace");
    }
    for key in [vec![0, 0xff, 0x10, 0xab], BASE64_STANDARD.decode(SECRET).unwrap()] {
        assert_eq!(codes(&header(key, PARTIAL, BODY)), "secret_decoded");
    }
    assert_eq!(names(&causes("-_8", URL, BODY, &header([0xfb, 0xff], PARTIAL, BODY))), "secret_decoded");
    assert_eq!(codes(&header("another", PARTIAL, BODY)), "unknown");
}

#[test]
fn finds_mistakes_in_the_headers_form() {
    let mac = mac(SECRET, NOW, PARTIAL, BODY);
    let hex: String = mac.iter().map(|byte| format!("{byte:02x}")).collect();
    let encoded = |mac: &str| BASE64_STANDARD.encode(format!("{NOW};{mac}"));
    assert_eq!(codes(&encoded(&hex)), "mac_in_hex");
    assert_eq!(codes(&encoded(&hex.to_uppercase())), "mac_in_hex");
    assert_eq!(codes(&encoded(&BASE64_STANDARD.encode(&hex))), "mac_in_hex");
    assert_eq!(codes(&format!("{NOW};{}", BASE64_STANDARD.encode(&mac))), "envelope_not_encoded");
    assert_eq!(codes(&format!("{NOW};{hex}")), "mac_in_hex envelope_not_encoded");
    let unreadable = diagnose(b"secret", URL, b"", "7;x", Clock::at(at(NOW)));
    assert_eq!(unreadable.unwrap_err().code(), ErrorCode::MalformedHeader);
}

#[test]
fn tells_seconds_from_skew() {
    const YEAR: u64 = 31_536_000_000;
    for (millis, expected) in [
        (NOW / 1000, "timestamp_in_seconds"),
        ((NOW - 20 * YEAR) / 1000, "timestamp_in_seconds"),
        (NOW - YEAR, "clock_skew"),
        (NOW + 300_001, "clock_skew"),
        (NOW * 1000, "timestamp_format"),
        (NOW * 5, "clock_skew"),
        (0, "clock_skew"),
    ] {
        assert_eq!(codes(&header_at(millis, SECRET, PARTIAL, BODY)), expected, "{millis}");
    }
}

#[test]
fn finds_a_timestamp_that_was_signed_in_another_unit() {
    for (sent, signed, deed) in [
        (NOW + 400, 1_583_254_967, "in seconds, and sent it in milliseconds"),
        (NOW + 400, 1_583_254_968, "in seconds, and sent it in milliseconds"),
        (NOW, 1_583_254_967_000, "in whole seconds times 1000"),
        (NOW, NOW - 7000, "an earlier time"),
    ] {
        let mac = BASE64_STANDARD.encode(mac(SECRET, signed, PARTIAL, ""));
        let found = causes(SECRET, URL, "", &BASE64_STANDARD.encode(format!("{sent};{mac}")));
        assert_eq!(names(&found), "timestamp_differs", "{signed}");
        assert!(found[0].message.contains(deed), "{signed}: {}", found[0].message);
    }
}

#[test]
fn says_how_the_query_was_changed() {
    for (signed, deed) in [
        ("b=1&access_token=t&c=&a=2", "added the API key"),
        ("b=1&key=k&c=&a=2", "added access_token"),
        ("key=k", "the API key alone"),
        ("b=1&key=k&access_token=t&a=2", "without its empty parameters"),
        ("b=1&c=&a=2", "added parameters to the query"),
        ("a=2&b=1", "and changed their order"),
    ] {
        let sent = "/api/v1/a?b=1&key=k&access_token=t&c=&a=2";
        let found = causes(SECRET, sent, "", &header(SECRET, &format!("/a?{signed}"), ""));
        assert!(found[0].message.contains(deed), "{signed}: {}", found[0].message);
    }
}

#[test]
fn finds_an_object_that_was_signed_as_its_language_prints_it() {
    let sent = r#"{"a":[1,2],"b":false,"c":"é\r\t"}"#;
    for (signed, language) in [
        (r"{'a': [1, 2], 'b': False, 'c': 'é\r\t'}", "Python"),
        (r#"{"a" => [1, 2], "b" => false, "c" => "é\r\t"}"#, "Ruby"),
        (r#"{a: [1, 2], b: false, c: "é\r\t"}"#, "Ruby"),
        ("{a: [1, 2], b: false, c: é\r\t}", "Dart"),
        ("@{a=[1, 2]; b=False; c=é\r\t}", "PowerShell"),
    ] {
        let found = causes(SECRET, URL, sent, &header(SECRET, PARTIAL, signed));
        assert!(found[0].message.contains(language), "{signed}: {}", found[0].message);
    }
}

#[test]
fn finds_a_body_that_lost_its_end_to_a_length_in_characters() {
    assert_eq!(
        names(&causes(SECRET, URL, r#"[["éé"],[1"#, &header(SECRET, PARTIAL, r#"[["éé"],[1]]"#))),
        "text_encoding"
    );
}

#[test]
fn compares_the_text_that_was_signed() {
    let told = |header: &str, signed: String| {
        diagnose_signed(SECRET.as_bytes(), URL, b"{}", header, Clock::at(at(NOW)), Some(signed.as_bytes())).unwrap()
    };
    let differs = told(&header(SECRET, PARTIAL, "{1}"), format!("{NOW}{PARTIAL}{{1}}"));
    assert_eq!(names(&differs), "message_differs");
    assert!(differs[0].message.contains("byte 1 of the body"));
    let is_right = told(&header("another", PARTIAL, "{}"), format!("{NOW}{PARTIAL}{{}}"));
    assert_eq!(names(&is_right), "unknown");
    assert!(is_right[0].message.contains("its secret is not"));
    let is_padded = told(&header("00ff10ab\n", PARTIAL, "{1}"), format!("{NOW}{PARTIAL}{{1}}"));
    assert_eq!(names(&is_padded), "message_differs secret_whitespace");
}

#[test]
fn finds_two_mistakes_and_not_three() {
    assert_eq!(codes(&header("00ff10ab\n", "/a", BODY)), "query_omitted secret_whitespace");
    assert_eq!(codes(&header_at(NOW - 600_000, SECRET, URL, "")), "full_url_signed body_omitted clock_skew");
    assert_eq!(codes(&header("00ff10ab\n", "/a", "")), "unknown");
}

#[test]
fn says_when_a_request_is_too_large_to_try_everything() {
    let is_cut_short = |secret: &str, url: &str, body: &str| {
        causes(secret, url, body, &header("another", PARTIAL, ""))[0].message.contains("not every mistake was tried")
    };
    assert!(!is_cut_short(SECRET, URL, BODY));
    assert!(!is_cut_short(&"s".repeat(64 << 10), "/api/v1", ""));
    assert!(is_cut_short(&"s".repeat((64 << 10) + 1), "/api/v1", ""));
    assert!(is_cut_short(SECRET, &format!("/api/v1/{}", "u".repeat(64 << 10)), ""));
    assert!(is_cut_short(SECRET, "/api/v1", &"b".repeat((8 << 20) + 1)));
    assert!(is_cut_short(SECRET, URL, &"b".repeat(4 << 20)));
}

#[test]
fn finds_one_mistake_in_a_large_body() {
    let minified = format!("[{}1]", "1,".repeat(500_000));
    let signed = header(SECRET, PARTIAL, &minified.replace(',', ",\n  ").replace('[', "[\n  ").replace(']', "\n]"));
    assert_eq!(names(&causes(SECRET, URL, &minified, &signed)), "body_whitespace");
}

#[test]
fn indents_a_small_body_however_much_that_swells_it() {
    let opening: String = (0..20).map(|depth| format!("{}[\n", "    ".repeat(depth))).collect();
    let closing: String = (0..20).rev().map(|depth| format!("\n{}]", "    ".repeat(depth))).collect();
    let signed = header(SECRET, PARTIAL, &format!("{opening}{}1{closing}", "    ".repeat(20)));
    let sent = format!("{}1{}", "[".repeat(20), "]".repeat(20));
    assert_eq!(names(&causes(SECRET, URL, &sent, &signed)), "body_whitespace");
}

#[test]
fn survives_json_that_is_deep_or_broken() {
    for body in ["[".repeat(100_000), "]]".into(), "[]]".into(), "{\"\\".into(), "[\"".into()] {
        assert_eq!(names(&causes(SECRET, URL, &body, &header(SECRET, PARTIAL, "x"))), "unknown");
    }
}
