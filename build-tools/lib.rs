//! Cargo needs a target. Only the dependency of this package is built.
