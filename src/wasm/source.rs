//! Brings text and bytes from JavaScript into the module, and leaves no copy behind.

use alloc::{vec, vec::Vec};

use wasm_bindgen::prelude::*;

use crate::{Body, Error, ErrorCode};

/// A body of any size passes through this much memory.
const WINDOW_BYTES: usize = 16 * 1024;
const LONGEST_CHARACTER: usize = 4;

#[wasm_bindgen]
extern "C" {
    /// Text, read as UTF-8, or bytes.
    pub type Source;

    /// No fewer than the bytes that it will give.
    #[wasm_bindgen(method, getter = maxBytes)]
    pub(super) fn max_bytes(this: &Source) -> f64;

    /// Writes as many whole characters or bytes as fit, and returns how many bytes that took.
    #[wasm_bindgen(method)]
    fn read(this: &Source, window: &mut [u8], from_start: bool) -> usize;
}

/// Bytes that are wiped when dropped.
pub(super) struct Wiped(Vec<u8>);

impl AsRef<[u8]> for Wiped {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Drop for Wiped {
    fn drop(&mut self) {
        // `Zeroize` would write one volatile byte at a time.
        self.0.fill(0);
        zeroize::optimization_barrier(self.0.as_slice());
    }
}

impl Wiped {
    pub(super) fn as_text(&self, code: ErrorCode) -> Result<&str, Error> {
        str::from_utf8(&self.0).map_err(|_| Error::new(code, "expected text, but got bytes."))
    }
}

impl Source {
    /// All of it at once. `code` says whose fault it is if that cannot fit.
    pub(super) fn read_all(&self, code: ErrorCode) -> Result<Wiped, Error> {
        let size = self.max_bytes() as usize;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size).map_err(|_| Error::new(code, "an argument is too large to hold in memory."))?;
        bytes.resize(size, 0);
        let length = self.read(&mut bytes, true);
        bytes.truncate(length);
        Ok(Wiped(bytes))
    }
}

impl Body for &Source {
    fn feed(&self, mut sink: impl FnMut(&[u8])) {
        let size = (self.max_bytes() as usize).min(WINDOW_BYTES);
        let mut window = Wiped(vec![0; size + LONGEST_CHARACTER]);
        let mut from_start = true;
        loop {
            let length = self.read(&mut window.0, from_start);
            sink(&window.0[..length]);
            // Any next character would have fitted, so there is none.
            if length <= size {
                return;
            }
            from_start = false;
        }
    }
}
