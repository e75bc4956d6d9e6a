//! The cast that kernels use between vectors and arrays.

use bytemuck::Pod;

/// `bytemuck::cast`, but leaving no call behind. That one goes through `transmute_copy`, which only
/// LLVM's last inliner removes: 160,000 times in this crate, for a third of its build time.
#[inline(always)]
pub(crate) fn cast<A: Pod, B: Pod>(a: A) -> B {
    #[repr(C)]
    union Either<A: Copy, B: Copy> {
        a: A,
        b: B,
    }
    // Not a compile-time assertion, since generic callers have dead branches of other sizes.
    if const { size_of::<A>() != size_of::<B>() } {
        unreachable!("a cast between types of different sizes")
    }
    // SAFETY: the sizes are equal, `A` has no padding, and any bytes are a `B`.
    unsafe { Either { a }.b }
}
