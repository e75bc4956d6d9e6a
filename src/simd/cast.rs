//! The casts that kernels use between vectors and arrays.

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

/// The first bytes of `values`, as a `B`.
#[inline(always)]
pub(crate) fn leading<A: Pod, B: Pod>(values: &[A]) -> B {
    assert!(size_of_val(values) >= size_of::<B>());
    // SAFETY: there are enough bytes, `A` has no padding, and any bytes are a `B`.
    unsafe { values.as_ptr().cast::<B>().read_unaligned() }
}

/// As many whole items as `bytes` hold, of a type that is itself only bytes.
#[inline(always)]
pub(crate) fn rows_of<R: Pod>(bytes: &[u8]) -> &[R] {
    const { assert!(align_of::<R>() == 1) };
    // SAFETY: the items lie within `bytes`, they need no alignment, and any bytes are an `R`.
    unsafe { std::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len() / size_of::<R>()) }
}

#[inline(always)]
pub(crate) fn rows_of_mut<R: Pod>(bytes: &mut [u8]) -> &mut [R] {
    const { assert!(align_of::<R>() == 1) };
    let count = bytes.len() / size_of::<R>();
    // SAFETY: as in `rows_of`, and an `R` has no padding to write into the bytes.
    unsafe { std::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), count) }
}
