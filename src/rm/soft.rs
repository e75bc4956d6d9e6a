//! The types of soft values, and their checks.

use super::outputs::Outputs;
use super::tuned::Tuned;
use crate::error::{Result, check_batch, check_optional, misuse};

/// A soft value: `i8`, `i16` or `f32`, where positive means bit 0; or `u8`, once a
/// [`BitFormat`](super::BitFormat) says so.
#[expect(private_bounds, reason = "the bound seals the trait")]
pub trait Soft: bytemuck::Pod + Into<f64> + Tuned<Unit = Self, Score = <Self as Soft>::Correlation> {
    /// Holds any correlation without overflow: `u32` for bytes, `u64` for `i16` and `f64` for `f32`.
    type Correlation: bytemuck::Pod + Default + PartialOrd + std::fmt::Debug;
}

impl Soft for i8 {
    type Correlation = u32;
}

impl Soft for u8 {
    type Correlation = u32;
}

impl Soft for i16 {
    type Correlation = u64;
}

impl Soft for f32 {
    type Correlation = f64;
}

impl<T> Outputs<'_, T> {
    /// Checks that the outputs fit `values`, which must be finite and in words of `n`.
    #[inline(always)]
    pub fn check<V: Soft>(&self, values: &[V], n: usize) -> Result<()> {
        let count = self.messages.len();
        check_batch("values", values.len(), count, n)?;
        check_optional("scores", self.scores.as_deref(), count)?;
        check_optional("runners_up", self.runners_up.as_deref(), count)?;
        check_finite(values)
    }
}

pub(crate) fn check_finite<V: Soft>(values: &[V]) -> Result<()> {
    // A loop with no early exit is vectorised, and vanishes for integers.
    if size_of::<V>() < size_of::<f32>()
        || values.iter().fold(true, |all, &value| all & (value.into() as f32).is_finite())
    {
        return Ok(());
    }
    let i = values.iter().take_while(|&&value| value.into().is_finite()).count();
    Err(misuse!(Symbol, "soft value {} at position {i} is not finite", values[i].into()))
}
