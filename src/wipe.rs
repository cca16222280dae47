/// More than any work uses after it has seen the secret. The package's tests compare whole memories to hold this.
const STACK_TO_WIPE: usize = 4096;

/// For work on the secret. What that leaves on the stack could also reach the heap, in the unused bytes of later values.
pub(crate) fn then_wipe_stack<T>(work: impl FnOnce() -> T) -> T {
    let result = in_own_frame(work);
    zeroize::zeroize_stack::<STACK_TO_WIPE>();
    result
}

#[inline(never)]
fn in_own_frame<T>(work: impl FnOnce() -> T) -> T {
    work()
}
