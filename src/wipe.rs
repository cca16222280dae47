/// More stack than any operation on the secret uses. The package's tests check this by comparing whole memories.
const STACK_TO_WIPE: usize = 4096;

/// Runs `work`, which handles the secret, and then zeroes the stack that it used. Bytes left on the stack could
/// otherwise reach the heap, in the padding of later values.
pub(crate) fn then_wipe_stack<T>(work: impl FnOnce() -> T) -> T {
    let result = in_own_frame(work);
    zeroize::zeroize_stack::<STACK_TO_WIPE>();
    result
}

#[inline(never)]
fn in_own_frame<T>(work: impl FnOnce() -> T) -> T {
    work()
}
