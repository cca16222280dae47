//! Diagnosing agrees with verifying, and explains any header that was made by a known mistake.
#![no_main]

use px_hmac::{CauseCode, Clock, Timestamp, diagnose_signed, sign_request, verify_request};

type Input<'a> = (u8, &'a [u8], [&'a str; 3], Option<&'a [u8]>, &'a [u8]);

libfuzzer_sys::fuzz_target!(|input: Input<'_>| {
    let (mistakes, secret, [origin, partial_url, any_header], signed, body) = input;
    let url = format!("{origin}/api/v1{partial_url}");
    let clock = Clock::at(Timestamp::from_millis(1_583_254_967_310).unwrap());

    let padded = [secret.trim_ascii(), b"\n"].concat();
    let signed_secret = if mistakes & 1 == 0 { secret } else { &padded };
    let signed_body = [body, b"", body.trim_ascii()][usize::from(mistakes >> 1) % 3];
    let Ok(mistaken) = sign_request(signed_secret, &url, signed_body, clock.now) else { return };

    for header in [&mistaken, any_header] {
        let is_valid = verify_request(&[secret], &url, body, header, clock).is_ok();
        let causes = diagnose_signed(secret, &url, body, header, clock, signed);
        assert_eq!(is_valid, causes.as_ref().is_ok_and(Vec::is_empty));
        if header == mistaken && !secret.is_empty() {
            assert!(causes.unwrap().iter().all(|cause| cause.code != CauseCode::Unknown));
        }
    }
});
