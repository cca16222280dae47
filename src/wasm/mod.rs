//! The WebAssembly exports that the npm package calls. The package checks each argument's type first, and wraps text
//! and bytes as a [`Source`]. `source` copies those into the module; each other file exports one group of functions.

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
/// An error is returned, not thrown, as a JavaScript `Error` whose name is its code. wasm-bindgen's glue for throwing
/// would slow every call.
fn call<T: Into<JsValue>>(work: impl FnOnce() -> Result<T, Error>) -> JsValue {
    // Convert to a `JsValue` inside the wiped frame: the padding of a `Result` could carry secret bytes out of it.
    then_wipe_stack(|| work().map_or_else(to_js_error, T::into))
}

#[cold]
#[inline(never)]
fn to_js_error(error: Error) -> JsValue {
    let js_error = js_sys::Error::new(error.message());
    js_error.set_name(error.code().as_str());
    js_error.into()
}
