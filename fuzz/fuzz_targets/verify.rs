//! Verifying accepts the header that signing makes, within the tolerance, and no other.
#![no_main]

use px_hmac::{Clock, Timestamp, sign_request, verify_request};

type Input<'a> = (&'a [u8], &'a str, &'a [u8], [u64; 3], (u8, char));

libfuzzer_sys::fuzz_target!(|input: Input<'_>| {
    let (secret, url, body, [signed_at, now, tolerance_ms], (position, character)) = input;
    let [signed_at, now] = [signed_at, now].map(|millis| Timestamp::from_millis(millis >> 11).unwrap());
    let url = format!("/api/v1{url}");
    let Ok(header) = sign_request(secret, &url, body, signed_at) else { return };
    let passes = |header: &str| verify_request(&[secret], &url, body, header, Clock { now, tolerance_ms }).is_ok();

    let is_in_time = signed_at.as_millis().abs_diff(now.as_millis()) <= tolerance_ms;
    assert_eq!(passes(&header), is_in_time && !secret.is_empty());

    let mut changed = header.clone();
    let position = usize::from(position) % header.len();
    changed.replace_range(position..=position, character.encode_utf8(&mut [0; 4]));
    assert!(changed == header || !passes(&changed));
});
