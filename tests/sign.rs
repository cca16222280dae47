//! Signing, against the shared vectors and on seeded random requests.

mod common;

use common::{at, text, timestamp, vectors};
use px_hmac::{ErrorCode, Header, Signer, Timestamp, explain_request, parse_header, partial_url, sign_request};

#[test]
fn signs_the_vectors() {
    for vector in vectors("signed") {
        let (secret, url, body) = (text(&vector, "secret").as_bytes(), text(&vector, "url"), text(&vector, "body"));
        assert_eq!(partial_url(url).unwrap(), text(&vector, "partialUrl"), "{vector}");
        assert_eq!(sign_request(secret, url, body, timestamp(&vector)).unwrap(), text(&vector, "header"), "{vector}");
    }
}

#[test]
fn has_paytronixs_message_and_envelope() {
    for example in vectors("vendor") {
        let (partial, body, time) = (text(&example, "partialUrl"), text(&example, "body"), timestamp(&example));
        let url = format!("https://h.test/api/v1{partial}");
        let stages = explain_request(b"unknown", &url, body, time).unwrap();
        assert_eq!(stages.message, format!("{}{partial}{body}", time.as_millis()).as_bytes());

        let header = Header { timestamp: time, mac: parse_header(text(&example, "header")).unwrap().mac };
        assert_eq!(header.mac_base64(), text(&example, "mac"));
        assert_eq!(header.envelope(), format!("{};{}", time.as_millis(), text(&example, "mac")));
        assert_eq!(header.encode(), text(&example, "header"));
    }
}

#[test]
fn refuses_a_url_that_paytronixs_script_cannot_match() {
    for url in vectors("refusedUrls") {
        let error = partial_url(url.as_str().unwrap()).unwrap_err();
        assert_eq!(error.code(), ErrorCode::InvalidUrl);
        let cause = if url.to_string().contains("/api/v1") { "has a line end" } else { "must contain /api/v1" };
        assert!(error.to_string().contains(cause), "{url}: {error}");
    }
}

#[test]
fn takes_only_whole_timestamps_in_range() {
    for bad in [f64::NAN, f64::INFINITY, -1.0, 0.5, 1e15 + 0.5, 2f64.powi(53), 2f64.powi(64), 1e300] {
        assert_eq!(Timestamp::try_from(bad).unwrap_err().code(), ErrorCode::InvalidTimestamp, "{bad}");
    }
    assert_eq!(Timestamp::try_from(-0.0), Ok(Timestamp::EPOCH));
    assert_eq!(Timestamp::try_from(9_007_199_254_740_991.0), Ok(Timestamp::MAX));
}

#[test]
fn pieces_sign_as_the_whole_does() {
    for mut random in common::generators() {
        for _ in 0..500 {
            let mut bytes = |most| (0..random.usize(..most)).map(|_| random.u8(..)).collect::<Vec<_>>();
            let (secret, body) = (bytes(140), bytes(400));
            let time = at(random.u64(..1 << 53) >> random.u32(..53));
            let mut signer = Signer::new(&secret, "/api/v1/a", time).unwrap();
            for piece in body.chunks(random.usize(1..130)) {
                signer.update(&piece);
            }
            let header = signer.finish();
            assert_eq!(header.encode(), sign_request(&secret, "/api/v1/a", &body, time).unwrap());
            assert_eq!(header.mac, explain_request(&secret, "/api/v1/a", &body, time).unwrap().header.mac);

            let parsed = parse_header(&header.encode()).unwrap();
            assert_eq!((parsed.timestamp, parsed.mac), (time, header.mac));
        }
    }
}

#[test]
fn debug_output_is_the_same_for_any_secret() {
    let debug = |secret: &[u8]| format!("{:?}", Signer::new(secret, "/api/v1/a", at(7)).unwrap());
    assert_eq!(debug(b"one"), debug(b"another"));
}

#[test]
fn a_signer_takes_slices_and_references_to_them() {
    let mut signer = px_hmac::Signer::new(b"secret", "/api/v1/a", px_hmac::Timestamp::EPOCH).unwrap();
    let buffer = *b"bx";
    signer.update("a").update(&buffer[..1]).update(&"c").update(&vec![b'd']);
    let whole = px_hmac::sign_request(b"secret", "/api/v1/a", "abcd", px_hmac::Timestamp::EPOCH).unwrap();
    assert_eq!(signer.finish().encode(), whole);
}
