use alloc::{vec, vec::Vec};

use wasm_bindgen::prelude::*;
use zeroize::Zeroize;

use super::{
    Decoder, Source, call,
    sign::{finish, start},
};
use crate::Signer;

/// A signer that JavaScript has started and not finished. It is wiped when it is freed or collected.
// A one-element `Vec`, because safe code can wipe a `Vec`'s spare capacity, but not the memory behind a `Box`.
#[wasm_bindgen]
pub struct OpenSigner(Vec<Signer>);

/// Starts a signature, and returns an [`OpenSigner`].
#[wasm_bindgen(js_name = startSigner)]
pub fn start_signer(secret: &Source, url: &Source, timestamp: f64) -> JsValue {
    call(|| Ok(OpenSigner(vec![start(secret, url, timestamp)?])))
}

#[wasm_bindgen]
impl OpenSigner {
    /// Adds a piece of the body.
    pub fn update(&mut self, piece: &Source) -> JsValue {
        call(|| Ok(self.0.first_mut().map(|signer| signer.update(&piece)).is_some()))
    }

    /// The header's value. Free the signer after this.
    pub fn finish(&mut self, decoder: &Decoder) -> JsValue {
        call(|| Ok(self.0.pop().map(|signer| finish(signer, decoder))))
    }
}

impl Drop for OpenSigner {
    fn drop(&mut self) {
        self.0.clear();
        self.0.spare_capacity_mut().zeroize();
    }
}
