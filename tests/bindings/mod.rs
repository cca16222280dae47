//! Tests of the WebAssembly bindings. browser.rs and node.rs each run them.

use js_sys::{Array, Date, Error};
use px_hmac::wasm::{self, Decoder, OpenSigner, Source};
use wasm_bindgen::{convert::TryFromJsValue, prelude::*};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::common::{text, timestamp, vectors};

#[wasm_bindgen(inline_js = r#"
export function source(text) {
  let at = 0;
  const read = (window, fromStart) => {
    if (fromStart) at = 0;
    const { read, written } = new TextEncoder().encodeInto(text.slice(at), window);
    at += read;
    return written;
  };
  return { maxBytes: text.length * 3, read };
}

export const decoder = () => new TextDecoder();

export async function webCryptoHeader(secret, ts, rest) {
  const encode = (text) => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey('raw', encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  const mac = new Uint8Array(await crypto.subtle.sign('HMAC', key, encode(ts + rest)));
  return btoa(`${ts};${btoa(String.fromCharCode(...mac))}`);
}
"#)]
extern "C" {
    fn source(text: &str) -> Source;
    fn decoder() -> Decoder;
    #[wasm_bindgen(js_name = webCryptoHeader)]
    async fn web_crypto_header(secret: &str, ts: f64, rest: &str) -> JsValue;
}

fn code_of(refusal: JsValue) -> String {
    refusal.dyn_into::<Error>().unwrap().name().into()
}

#[wasm_bindgen_test]
fn signs_and_explains_the_vectors() {
    for vector in vectors("signed") {
        let [secret, url, body] = ["secret", "url", "body"].map(|name| source(text(&vector, name)));
        let millis = timestamp(&vector).as_millis() as f64;
        assert_eq!(wasm::sign_request(&secret, &url, &body, millis, &decoder()), text(&vector, "header"));
        let stages = Array::from(&wasm::explain_request(&secret, &url, &body, millis));
        assert_eq!(stages.get(0), text(&vector, "partialUrl"));
        assert_eq!(stages.get(4), text(&vector, "header"));
    }
}

#[wasm_bindgen_test]
async fn agrees_with_web_crypto_around_the_windows_edge() {
    for padding in 16_376..16_392 {
        let (body, now) = ("a".repeat(padding) + &"🌮寿é".repeat(3000), Date::now());
        let header = wasm::sign_request(&source("secret"), &source("/api/v1/a"), &source(&body), now, &decoder());
        assert_eq!(header, web_crypto_header("secret", now, &format!("/a{body}")).await);
    }
}

#[wasm_bindgen_test]
async fn keeps_two_signers_apart() {
    let start =
        |secret| OpenSigner::try_from_js_value(wasm::start_signer(&source(secret), &source("/api/v1/a"), 7.0)).unwrap();
    let (mut first, mut second) = (start("first"), start("second"));
    for piece in ["one, ", "two"] {
        first.update(&source(piece));
        second.update(&source("-"));
    }
    assert_eq!(first.finish(&decoder()), web_crypto_header("first", 7.0, "/aone, two").await);
    assert_eq!(second.finish(&decoder()), web_crypto_header("second", 7.0, "/a--").await);
}

#[wasm_bindgen_test]
fn reads_paytronixs_headers() {
    for example in vectors("vendor") {
        let parsed = Array::from(&wasm::parse_header(&source(text(&example, "header"))));
        assert_eq!(parsed.get(0), timestamp(&example).as_millis() as f64);
        assert_eq!(parsed.get(1), text(&example, "mac"));
    }
}

#[wasm_bindgen_test]
async fn verifies_and_diagnoses() {
    let header = source(&web_crypto_header("secret", 7.0, "/a").await.as_string().unwrap());
    let (url, secrets) = (source("/api/v1/a"), Array::of2(&source("old"), &source("secret")));
    let verify = |body, tolerance| wasm::verify_request(&secrets, &url, &source(body), &header, 9.0, tolerance);
    assert_eq!(Array::from(&verify("", None)).to_vec(), [7.0, 1.0]);
    assert_eq!(code_of(verify("{}", None)), "signature_mismatch");
    assert_eq!(code_of(verify("", Some(1.0))), "timestamp_out_of_range");
    assert_eq!(code_of(verify("", Some(f64::NAN))), "invalid_option");

    let causes = Array::from(&wasm::diagnose(&source("secret"), &url, &source("{}"), &header, 9.0, None, None));
    assert_eq!(Array::from(&causes.get(0)).get(0), "body_omitted");
}

#[wasm_bindgen_test]
fn refuses_bad_input() {
    let sign =
        |url, millis| code_of(wasm::sign_request(&source("secret"), &source(url), &source(""), millis, &decoder()));
    assert_eq!(sign("/menu", 7.0), "invalid_url");
    assert_eq!(sign("/api/v1", f64::NAN), "invalid_timestamp");
    for header in vectors("malformed") {
        assert_eq!(code_of(wasm::parse_header(&source(header.as_str().unwrap()))), "malformed_header");
    }
}
