//! The transform as callers ask for it, with its checks.

use super::overflow::Bounded;
use super::transform::wrapping_hadamard;
use crate::error::{Result, count_items, ensure};
use crate::limits::MAX_HADAMARD_M;
use crate::simd::Backend;

/// A type that can be transformed: `i16`, `i32`, `i64`, `f32` or `f64`.
#[expect(private_bounds, reason = "the bound seals the trait")]
pub trait Summand: Bounded {}
impl<T: Bounded> Summand for T {}

/// Transforms each run of 2^m values in place. Integers are refused, and left as they were, if a
/// coefficient would not fit their type.
///
/// ```
/// let mut values = [1, 0, 1, 0];
/// corrigo::hadamard(2, &mut values)?;
/// assert_eq!(values, [2, 2, 0, 0]);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub fn hadamard<T: Summand>(m: u32, values: &mut [T]) -> Result<()> {
    hadamard_on(Backend::selected()?, m, values)
}

/// [`hadamard`] on a given back end.
pub fn hadamard_on<T: Summand>(backend: Backend, m: u32, values: &mut [T]) -> Result<()> {
    check_size(m, values.len())?;
    T::check_sums(backend, m, values)?;
    wrapping_hadamard(backend, m, values);
    Ok(())
}

/// Checks that `len` values are runs of 2^m, and gives that length.
#[inline]
pub(super) fn check_size(m: u32, len: usize) -> Result<usize> {
    ensure!(
        m <= MAX_HADAMARD_M,
        Limit,
        "m is {m}, but a transform has m up to {MAX_HADAMARD_M}"
    );
    count_items("values", len, 1 << m).map(|_| 1 << m)
}
