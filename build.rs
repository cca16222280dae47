//! Tells src/lib.rs how it is being built.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // no-std/ builds the same source without this script.
    println!("cargo::rustc-cfg=cdylib");
    // Cargo sets this variable for the package that a command builds, and not for a dependency. So `wasm-pack build` here
    // exports `signRequest`, whatever RUSTFLAGS says, and an app that depends on this crate gets no exports from it.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        println!("cargo::rustc-cfg=primary_package");
    }
}
