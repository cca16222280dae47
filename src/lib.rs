//! The `X-PX-Request-ID` header of the Paytronix Online Ordering API. Not affiliated with Paytronix.
//!
//! ```text
//! message = timestamp in ms + the URL after "/api/v1" + the body
//! mac     = base64(HMAC-SHA256(secret, message))
//! header  = base64(timestamp + ";" + mac)
//! ```
//!
//! Every function signs the text it is given: nothing is encoded or normalised. The caller passes the clock in.
//!
//! ```
//! use px_hmac::{Timestamp, sign_request};
//!
//! let now = Timestamp::from_millis(1_583_254_634_525)?;
//! let header = sign_request(b"made-up-secret", "/api/v1/menu?key=k", "", now)?;
//! assert_eq!(header, "MTU4MzI1NDYzNDUyNTtSZXZOaHM1TkM4Uy9tU0JGaDIrUGNKc3pINk1pcDRtMlBrVThnc2FFOTBBPQ==");
//! # Ok::<(), px_hmac::Error>(())
//! ```
//!
//! # Source layout
//!
//! `sign.rs` computes the HMAC over the parts that `message.rs` selects, and `header.rs` encodes the result. `parse.rs`
//! and `verify.rs` check a header, `diagnose/` finds out why one is wrong, and `wasm/` holds the JavaScript exports.
//!
//! # `no_std`
//!
//! The code needs only `alloc`. But wasm-pack requires a cdylib, and a cdylib needs a panic handler, so this package links
//! `std` on every target that has an operating system, and on `wasm32-unknown-unknown`. A `no_std` WebAssembly app with its
//! own panic handler cannot use it, and neither can any other `no_std` program on those targets. Such a program depends on
//! `px-hmac-no-std`, which is the same source with the same features:
//!
//! ```toml
//! px-hmac = { package = "px-hmac-no-std", path = "../px-hmac/no-std" }
//! ```

#![no_std]

extern crate alloc;
#[cfg(all(cdylib, not(target_os = "none")))]
extern crate std;

mod error;
mod explain;
mod header;
mod message;
mod sign;
mod timestamp;
#[cfg(any(feature = "verify", all(feature = "js-exports", target_arch = "wasm32")))]
mod wipe;

pub use error::{Error, ErrorCode};
pub use explain::{Explanation, explain_request};
pub use header::{HEADER_NAME, Header};
pub use message::{Body, partial_url};
pub use sign::{Signer, sign_request};
pub use timestamp::Timestamp;

#[cfg(feature = "verify")]
mod diagnose;
#[cfg(feature = "verify")]
mod parse;
#[cfg(feature = "verify")]
mod verify;

#[cfg(feature = "verify")]
pub use {
    diagnose::{Cause, CauseCode, diagnose, diagnose_signed},
    parse::parse_header,
    verify::{Clock, Verified, verify_request},
};

#[cfg(all(feature = "js-exports", target_arch = "wasm32"))]
#[doc(hidden)]
pub mod wasm;

// `js-exports` has a `signRequest` of its own.
#[cfg(all(primary_package, not(feature = "js-exports"), target_arch = "wasm32"))]
mod plain;
