//! The one export of `wasm-pack build`: `signRequest` for strings.

use alloc::{format, string::String};

use js_sys::Date;
use wasm_bindgen::prelude::*;

use crate::Timestamp;

/// The value of `X-PX-Request-ID` for one request. `ts` is in milliseconds, and is now if it is left out.
#[wasm_bindgen(js_name = signRequest)]
pub fn sign_request(
    #[wasm_bindgen(unchecked_param_type = "string")] secret: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] url: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "string | null")] body: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "number")] ts: &JsValue,
) -> Result<String, JsError> {
    let body = if body.is_null_or_undefined() { String::new() } else { text("body", body)? };
    let millis = if ts.is_null_or_undefined() { Some(Date::now()) } else { ts.as_f64() };
    let timestamp = Timestamp::try_from(millis.ok_or_else(|| JsError::new("ts must be a number."))?)?;
    Ok(crate::sign_request(text("secret", secret)?.as_bytes(), &text("url", url)?, body, timestamp)?)
}

/// wasm-bindgen's glue for `&str` does not check the type, so a number would be signed as an empty string.
fn text(name: &str, value: &JsValue) -> Result<String, JsError> {
    value.as_string().ok_or_else(|| JsError::new(&format!("{name} must be a string.")))
}
