//! What wasm-pack builds for the npm package: the exports of `px_hmac::wasm`.
//!
//! This is a separate crate because cargo applies link-time optimisation only to a cdylib that is not also an rlib.
//! That optimisation removes the code that formats panic messages, which this build never prints.

#![cfg(target_arch = "wasm32")]
#![no_std]
#![forbid(unsafe_code)]

use px_hmac as _;

#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
