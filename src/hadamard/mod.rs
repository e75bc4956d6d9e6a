//! The Walsh–Hadamard transform, X(u) = Σ x(j) (-1)^⟨u,j⟩, unnormalised and in natural order.

mod butterfly;
mod lane;
mod peak;
mod stages;

use crate::error::{Result, ensure};
use crate::limits::MAX_HADAMARD_M;
use crate::simd::{Backend, Raw};
pub(crate) use butterfly::Butterflies;
pub(crate) use lane::{Lane, Ranked};
pub(crate) use peak::{ColumnPeaks, Peak, largest};

/// A type that can be transformed: `i16`, `i32`, `i64`, `f32` or `f64`.
#[expect(private_bounds, reason = "the bound seals the trait")]
pub trait Summand: Lane {}
impl<T: Lane> Summand for T {}

/// A [`Summand`] that a double holds exactly: any but `i64`.
pub trait Sample: Summand + Into<f64> {}
impl<T: Summand + Into<f64>> Sample for T {}

/// Transforms each run of 2^m values in place. Integers wrap: they need m spare bits.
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
    ensure!(m <= MAX_HADAMARD_M, Limit, "m is {m}, but a transform has m up to {MAX_HADAMARD_M}");
    let (len, n) = (values.len(), 1usize << m);
    ensure!(len.is_multiple_of(n), Length, "values has length {len}, which is not a multiple of 2^{m} = {n}");
    let (vectors, tail) = bytemuck::cast_slice_mut::<T, u8>(values).as_chunks_mut();
    T::transform(backend, vectors, 0..m);
    if !tail.is_empty() {
        let mut last = [Raw::default()];
        last[0][..tail.len()].copy_from_slice(tail);
        T::transform(backend, &mut last, 0..m);
        tail.copy_from_slice(&last[0][..tail.len()]);
    }
    Ok(())
}
