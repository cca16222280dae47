use alloc::string::String;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{Source, call, source::text};
use crate::ErrorCode::{InvalidSecret, InvalidUrl};

/// `[partialUrl, message, mac, envelope, header]`
#[wasm_bindgen(js_name = explainRequest)]
pub fn explain_request(secret: &Source, url: &Source, body: &Source, timestamp: f64) -> JsValue {
    call(|| {
        let (secret, url) = (secret.read_all(InvalidSecret)?, url.read_all(InvalidUrl)?);
        let stages = crate::explain_request(secret.as_ref(), text(&url, InvalidUrl)?, body, timestamp.try_into()?)?;
        Ok(Array::of5(
            &stages.partial_url.into(),
            &String::from_utf8_lossy(&stages.message).as_ref().into(),
            &stages.header.mac_base64().into(),
            &stages.header.envelope().into(),
            &stages.header.encode().into(),
        ))
    })
}
