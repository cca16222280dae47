//! Brings text and bytes from JavaScript into the module, and leaves no copy behind.

use alloc::{vec, vec::Vec};

use wasm_bindgen::prelude::*;

use crate::{Body, Error, ErrorCode};

/// A body of any size is streamed through a buffer of this size.
const WINDOW_BYTES: usize = 16 * 1024;
const SHORT_BYTES: usize = 256;
const LONGEST_CHARACTER: usize = 4;

#[wasm_bindgen]
extern "C" {
    /// Text, read as UTF-8, or bytes.
    pub type Source;

    #[wasm_bindgen(method, getter = maxBytes)]
    fn max_bytes_as_number(this: &Source) -> f64;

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

#[cfg(feature = "verify")]
pub(super) fn text(bytes: &(impl AsRef<[u8]> + ?Sized), code: ErrorCode) -> Result<&str, Error> {
    str::from_utf8(bytes.as_ref()).map_err(|_| Error::new(code, "expected text, but got bytes."))
}

impl Source {
    /// An upper bound on the source's length in bytes, capped at the size of a 32-bit address space.
    pub(super) fn max_bytes(&self) -> usize {
        self.max_bytes_as_number().min(u32::MAX.into()) as usize
    }

    /// Reads the whole source. If it does not fit in memory, the error has `code`.
    pub(super) fn read_all(&self, code: ErrorCode) -> Result<Wiped, Error> {
        let size = self.max_bytes();
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size).map_err(|_| Error::new(code, "an argument is too large to hold in memory."))?;
        bytes.resize(size, 0);
        let length = self.read(&mut bytes, true);
        bytes.truncate(length);
        Ok(Wiped(bytes))
    }
}

/// A buffer for one argument. A short argument stays on the stack, which each call wipes, and needs no allocation.
pub(super) struct Scratch {
    on_stack: [u8; SHORT_BYTES],
    on_heap: Option<Wiped>,
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { on_stack: [0; SHORT_BYTES], on_heap: None }
    }

    /// As [`Source::read_all`].
    pub(super) fn read_all(&mut self, source: &Source, code: ErrorCode) -> Result<&[u8], Error> {
        let length = source.read(&mut self.on_stack, true);
        if is_last(length, &self.on_stack) {
            return Ok(&self.on_stack[..length]);
        }
        Ok(&self.on_heap.insert(source.read_all(code)?).0)
    }

    fn window(&mut self, size: usize) -> &mut [u8] {
        if size <= SHORT_BYTES { &mut self.on_stack } else { &mut self.on_heap.insert(Wiped(vec![0; size])).0 }
    }
}

/// True at the end of input: the read left room for another 4-byte character.
fn is_last(length: usize, window: &[u8]) -> bool {
    length + LONGEST_CHARACTER <= window.len()
}

impl Body for &Source {
    fn feed(&self, mut sink: impl FnMut(&[u8])) {
        let mut scratch = Scratch::new();
        let window = scratch.window(self.max_bytes().min(WINDOW_BYTES) + LONGEST_CHARACTER);
        let mut from_start = true;
        loop {
            let length = self.read(window, from_start);
            sink(&window[..length]);
            if is_last(length, window) {
                return;
            }
            from_start = false;
        }
    }
}
