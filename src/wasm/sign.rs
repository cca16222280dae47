use js_sys::JsString;
use wasm_bindgen::prelude::*;

use super::{Source, call, source::Scratch};
use crate::{
    Error,
    ErrorCode::{InvalidSecret, InvalidUrl},
    Signer,
    header::Buffer,
    message::signed_part,
};

#[wasm_bindgen]
extern "C" {
    /// A `TextDecoder`, or an equivalent. Returning a `&str` instead would add UTF-8 validation to the module.
    pub type Decoder;

    #[wasm_bindgen(method)]
    fn decode(this: &Decoder, bytes: &[u8]) -> JsString;
}

/// The header's value.
#[wasm_bindgen(js_name = signRequest)]
pub fn sign_request(secret: &Source, url: &Source, body: &Source, timestamp: f64, decoder: &Decoder) -> JsValue {
    call(|| {
        let mut signer = start(secret, url, timestamp)?;
        signer.update(&body);
        Ok(finish(signer, decoder))
    })
}

/// How many bytes at a URL's end are signed, or -1 if it has no `/api/v1`.
#[wasm_bindgen(js_name = signedLength)]
pub fn signed_length(url: &Source) -> JsValue {
    call(|| Ok(signed_part(Scratch::new().read_all(url, InvalidUrl)?).map_or(-1.0, |part| part.len() as f64)))
}

pub(super) fn start(secret: &Source, url: &Source, timestamp: f64) -> Result<Signer, Error> {
    let mut for_secret = Scratch::new();
    let mut for_url = Scratch::new();
    let (secret, url) = (for_secret.read_all(secret, InvalidSecret)?, for_url.read_all(url, InvalidUrl)?);
    let timestamp = timestamp.try_into()?;
    Ok(Signer::from_parts(secret, signed_part(url)?, timestamp))
}

pub(super) fn finish(signer: Signer, decoder: &Decoder) -> JsString {
    decoder.decode(signer.finish().write(&mut Buffer::default()))
}
