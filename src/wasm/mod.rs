//! What JavaScript calls. The npm package checks each argument's type first, and wraps text and bytes as a [`Source`].

#[cfg(feature = "verify")]
mod explain;
mod sign;
mod source;
#[cfg(feature = "streaming")]
mod streaming;
#[cfg(feature = "verify")]
mod verify;

use wasm_bindgen::prelude::*;

pub use sign::*;
pub use source::Source;
#[cfg(feature = "streaming")]
pub use streaming::*;
#[cfg(feature = "verify")]
pub use {explain::*, verify::*};

use crate::{Error, wipe::then_wipe_stack};

/// Runs one call and wipes the stack that it used.
///
/// A refusal is returned as an `Error` whose name is its code. The glue for throwing it would slow every call.
fn call<T: Into<JsValue>>(work: impl FnOnce() -> Result<T, Error>) -> JsValue {
    // Only a handle leaves that frame: the unused bytes of a `Result` could carry what lay on the stack.
    then_wipe_stack(|| work().map_or_else(refusal, T::into))
}

#[cold]
#[inline(never)]
fn refusal(error: Error) -> JsValue {
    let refusal = js_sys::Error::new(error.message());
    refusal.set_name(error.code().as_str());
    refusal.into()
}
