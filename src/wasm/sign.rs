use alloc::string::String;

use js_sys::{Array, JsString, Uint8Array, WebAssembly::Memory};
use wasm_bindgen::prelude::*;

use super::{
    Source, call,
    source::{Room, text},
};
use crate::{
    Error,
    ErrorCode::{InvalidSecret, InvalidUrl},
    Signer, Timestamp,
    header::Buffer,
};

fn with_request<T: Into<JsValue>>(
    secret: &Source,
    url: &Source,
    timestamp: f64,
    work: impl FnOnce(&[u8], &str, Timestamp) -> Result<T, Error>,
) -> JsValue {
    call(|| {
        let (mut for_secret, mut for_url) = (Room::new(), Room::new());
        let (secret, url) = (for_secret.read_all(secret, InvalidSecret)?, for_url.read_all(url, InvalidUrl)?);
        work(secret, text(url, InvalidUrl)?, timestamp.try_into()?)
    })
}

/// The header's value.
#[wasm_bindgen(js_name = signRequest)]
pub fn sign_request(secret: &Source, url: &Source, body: &Source, timestamp: f64) -> JsValue {
    with_request(secret, url, timestamp, |secret, url, timestamp| {
        let mut signer = Signer::new(secret, url, timestamp)?;
        signer.update(&body);
        Ok(finish(signer))
    })
}

/// `[partialUrl, message, mac, envelope, header]`
#[wasm_bindgen(js_name = explainRequest)]
pub fn explain_request(secret: &Source, url: &Source, body: &Source, timestamp: f64) -> JsValue {
    with_request(secret, url, timestamp, |secret, url, timestamp| {
        let stages = crate::explain_request(secret, url, body, timestamp)?;
        Ok(Array::of5(
            &stages.partial_url.into(),
            &String::from_utf8_lossy(&stages.message).as_ref().into(),
            &stages.header.mac_base64().into(),
            &stages.header.envelope().into(),
            &stages.header.encode().into(),
        ))
    })
}

/// A new signer's state. JavaScript holds it between calls, so a signer that is dropped leaves nothing in the module.
#[wasm_bindgen(js_name = startSigner)]
pub fn start_signer(secret: &Source, url: &Source, timestamp: f64) -> JsValue {
    with_request(secret, url, timestamp, |secret, url, timestamp| {
        Ok(Uint8Array::new(&bytes_of(&mut Signer::new(secret, url, timestamp)?)))
    })
}

/// Adds a piece of the body to `state`, in place.
#[wasm_bindgen(js_name = updateSigner)]
pub fn update_signer(state: &Uint8Array, piece: &Source) -> JsValue {
    call(|| {
        state.set(&bytes_of(restore(state).update(&piece)), 0);
        Ok(JsValue::UNDEFINED)
    })
}

/// The header's value.
#[wasm_bindgen(js_name = finishSigner)]
pub fn finish_signer(state: &Uint8Array) -> JsValue {
    call(|| Ok(finish(restore(state))))
}

fn finish(signer: Signer) -> JsString {
    signer.finish().write(&mut Buffer::default()).into()
}

/// `state` must come from [`start_signer`] of this build. The package never lets it out of its hands.
fn restore(state: &Uint8Array) -> Signer {
    let mut signer = Signer::from_parts(&[], &[], Timestamp::EPOCH);
    bytes_of(&mut signer).set(state, 0);
    signer
}

/// JavaScript's view of where `signer` lies. The hmac crate has no way to serialise its state.
fn bytes_of(signer: &mut Signer) -> Uint8Array {
    let memory: Memory = wasm_bindgen::memory().unchecked_into();
    let address = core::ptr::from_mut(signer).expose_provenance();
    Uint8Array::new_with_byte_offset_and_length(&memory.buffer(), address as u32, size_of::<Signer>() as u32)
}
