//! What wasm-pack builds: a plain `signRequest`, or the exports of `px_hmac::wasm` for the npm package.
//!
//! It is a crate of its own because cargo optimises across crates only when a cdylib is not also an rlib. That is what
//! removes the formatting of panic messages, which no one can read here.

#![cfg(target_arch = "wasm32")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

#[cfg(feature = "plain")]
#[path = "../src/plain.rs"]
mod plain;

use px_hmac as _;
#[cfg(feature = "plain")]
use px_hmac::{Timestamp, sign_request};

#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
