//! Parsing is canonical: a header that parses encodes back to the same text.
#![no_main]

use base64::{Engine, prelude::BASE64_STANDARD};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Encoding the input lets the fuzzer reach the envelope.
    for header in [String::from_utf8_lossy(bytes).into_owned(), BASE64_STANDARD.encode(bytes)] {
        if let Ok(parsed) = px_hmac::parse_header(&header) {
            assert_eq!(parsed.encode(), header);
        }
    }
});
