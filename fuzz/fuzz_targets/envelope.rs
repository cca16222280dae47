//! `diagnose` parses leniently, but must call valid only what `verify_request` accepts, and must not repeat a code.
#![no_main]

use base64::{Engine, prelude::BASE64_STANDARD};
use px_hmac::{Clock, Timestamp, diagnose, explain_request, verify_request};

libfuzzer_sys::fuzz_target!(|input: (u8, [u8; 2], &[u8])| {
    let (layer, [start, length], inserted) = input;
    let clock = Clock::at(Timestamp::from_millis(1_583_254_967_310).unwrap());
    let right = explain_request(b"s", "/api/v1", "", clock.now).unwrap().header;

    // Random bytes are seldom valid base64, so replace a range of a valid header or envelope instead.
    let mut bytes = if layer % 2 == 0 { right.envelope() } else { right.encode() }.into_bytes();
    let start = usize::from(start).min(bytes.len());
    bytes.splice(start..bytes.len().min(start + usize::from(length)), inserted.iter().copied());
    let header = if layer % 4 == 0 { BASE64_STANDARD.encode(bytes) } else { String::from_utf8_lossy(&bytes).into() };

    let is_valid = verify_request(&["s"], "/api/v1", "", &header, clock).is_ok();
    let causes = diagnose(b"s", "/api/v1", b"", &header, clock);
    assert_eq!(is_valid, causes.as_ref().is_ok_and(Vec::is_empty));
    let codes: Vec<_> = causes.unwrap_or_default().iter().map(|cause| cause.code).collect();
    assert!(codes.iter().enumerate().all(|(at, code)| !codes[..at].contains(code)));
});
