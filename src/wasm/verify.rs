use alloc::vec::Vec;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{
    Source, call,
    source::{Scratch, text},
};
use crate::{
    Clock, Error,
    ErrorCode::{InvalidBody, InvalidOption, InvalidSecret, InvalidUrl, MalformedHeader},
    Timestamp,
    diagnose::LONGEST_HEADER,
    parse::check_length,
};

/// `[timestamp, mac]`
#[wasm_bindgen(js_name = parseHeader)]
pub fn parse_header(header: &Source) -> JsValue {
    call(|| {
        let header = crate::parse_header(read_header(&mut Scratch::new(), header)?)?;
        Ok(Array::of2(&number(header.timestamp), &header.mac_base64().into()))
    })
}

/// `[timestamp, secretIndex]`
#[wasm_bindgen(js_name = verifyRequest)]
pub fn verify_request(
    secrets: &Array,
    url: &Source,
    body: &Source,
    header: &Source,
    now: f64,
    tolerance_ms: Option<f64>,
) -> JsValue {
    call(|| {
        let read_secret = |secret: JsValue| secret.unchecked_ref::<Source>().read_all(InvalidSecret);
        let verified = crate::verify_request(
            &secrets.iter().map(read_secret).collect::<Result<Vec<_>, _>>()?,
            text(Scratch::new().read_all(url, InvalidUrl)?, InvalidUrl)?,
            body,
            read_header(&mut Scratch::new(), header)?,
            clock(now, tolerance_ms)?,
        )?;
        Ok(Array::of2(&number(verified.timestamp), &(verified.secret_index as f64).into()))
    })
}

/// `[[code, message], …]`, empty for a valid header.
#[wasm_bindgen]
pub fn diagnose(
    secret: &Source,
    url: &Source,
    body: &Source,
    header: &Source,
    now: f64,
    tolerance_ms: Option<f64>,
    signed: Option<Source>,
) -> JsValue {
    call(|| {
        let signed = signed.map(|signed| signed.read_all(InvalidOption)).transpose()?;
        let causes = crate::diagnose_signed(
            secret.read_all(InvalidSecret)?.as_ref(),
            text(&url.read_all(InvalidUrl)?, InvalidUrl)?,
            body.read_all(InvalidBody)?.as_ref(),
            read_header(&mut Scratch::new(), header)?,
            clock(now, tolerance_ms)?,
            signed.as_ref().map(AsRef::as_ref),
        )?;
        let pair = |cause: &crate::Cause| Array::of2(&cause.code.as_str().into(), &cause.message.as_str().into());
        Ok(causes.iter().map(pair).collect::<Array>())
    })
}

/// Refuses a header that is megabytes long before any of it is copied.
fn read_header<'a>(scratch: &'a mut Scratch, header: &Source) -> Result<&'a str, Error> {
    // `max_bytes` counts three bytes for each UTF-16 code unit.
    let length = header.max_bytes() / 3;
    if length > LONGEST_HEADER {
        check_length(length, LONGEST_HEADER)?;
    }
    text(scratch.read_all(header, MalformedHeader)?, MalformedHeader)
}

fn clock(now: f64, tolerance_ms: Option<f64>) -> Result<Clock, Error> {
    let invalid = |message| Error::new(InvalidOption, message);
    let now =
        Timestamp::try_from(now).map_err(|_| invalid("options.now must be whole milliseconds from 0 to 2^53-1."))?;
    match tolerance_ms {
        None => Ok(Clock::at(now)),
        Some(millis) if millis >= 0.0 => {
            Ok(Clock { now, tolerance_ms: millis.min(Timestamp::MAX.as_millis() as f64) as u64 })
        }
        Some(_) => Err(invalid("options.toleranceMs must be 0 or more, not NaN. Pass Infinity to accept any time.")),
    }
}

fn number(timestamp: Timestamp) -> JsValue {
    (timestamp.as_millis() as f64).into()
}
