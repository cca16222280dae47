//! The WebAssembly bindings in Node: `wasm-pack test --node`.
#![cfg(target_arch = "wasm32")]

mod bindings;
mod common;

// The plain Node mode cannot load the inline JavaScript of these tests, which is an ES module.
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_node_experimental);
