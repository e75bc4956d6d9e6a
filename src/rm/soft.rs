//! The types of soft values, their checks, and their translation from other formats.

use super::BitFormat;
use super::bit_format::{GroupScratch, groups};
use super::outputs::Outputs;
use super::tuned::Tuned;
use crate::error::{Result, check_batch, check_optional, ensure, misuse};
use crate::simd::{Backend, Simd, kernel, with_simd};

/// A soft value: `i8`, `i16` or `f32`, where positive means bit 0; or `u8`, once a
/// [`BitFormat`] says so.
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
    pub fn check<V: Soft>(&self, backend: Backend, values: &[V], n: usize) -> Result<()> {
        let count = self.messages.len();
        check_batch("values", values.len(), count, n)?;
        check_optional("scores", self.scores.as_deref(), count)?;
        check_optional("runners_up", self.runners_up.as_deref(), count)?;
        check_finite(backend, values)
    }
}

#[inline]
pub(crate) fn check_finite<V: Soft>(backend: Backend, values: &[V]) -> Result<()> {
    if size_of::<V>() < size_of::<f32>() || are_finite(backend, bytemuck::cast_slice(values)) {
        return Ok(());
    }
    let i = values.iter().take_while(|&&value| value.into().is_finite()).count();
    Err(misuse!(Symbol, "soft value {} at position {i} is not finite", values[i].into()))
}

/// An exponent of all ones carries into the sign. A loop with no early exit is vectorised.
fn are_finite(backend: Backend, floats: &[u32]) -> bool {
    with_simd!(backend, |s| kernel!(s, {
        let mut carries = 0;
        for bits in floats {
            carries |= (bits & 0x7f80_0000) + 0x80_0000;
        }
        carries >> 31 == 0
    }))
}

impl BitFormat {
    /// Checks that soft values of this type are what the format names.
    #[inline]
    pub(crate) fn check_type<T: Soft>(self) -> Result<()> {
        ensure!(
            !T::IS_UNSIGNED || self.contains(Self::UNSIGNED),
            Symbol,
            "the soft values are unsigned, but the bit format does not say so"
        );
        ensure!(
            T::IS_UNSIGNED || !self.contains(Self::UNSIGNED),
            Symbol,
            "the bit format is unsigned, so soft values must be bytes from 0 to 255"
        );
        Ok(())
    }

    /// A soft value as a float that is positive for 0. That holds it exactly.
    #[inline]
    pub(crate) fn signed<T: Soft>(self, value: T) -> f32 {
        let value = value.into() as f32;
        match self.contains(Self::POSITIVE_ONE) {
            _ if T::IS_UNSIGNED => 127.0 - value,
            true => 0.0 - value,
            false => value,
        }
    }

    /// Decodes soft words in this format, given the decoders for the default one. The outputs go by
    /// reference, since a copy waits on the stores that made them: a third of the time of one short word.
    #[inline(always)]
    pub(super) fn decode_soft<T: Soft>(
        self,
        constant_bit: u32,
        values: &[T],
        outputs: &mut Outputs<T::Correlation>,
        decode: impl Fn(&[T], &mut Outputs<T::Correlation>) -> Result<()>,
        decode_bytes: impl Fn(&[i8], &mut Outputs<u32>) -> Result<()>,
    ) -> Result<()> {
        self.check_type::<T>()?;
        if const { T::IS_UNSIGNED } {
            let [scores, runners_up] = [&mut outputs.scores, &mut outputs.runners_up]
                .map(|scores| scores.as_deref_mut().map(bytemuck::cast_slice_mut));
            let outputs = &mut Outputs { messages: outputs.messages, scores, runners_up };
            return decode_unsigned(bytemuck::cast_slice(values), outputs, decode_bytes);
        }
        if self.contains(Self::POSITIVE_ONE) {
            return decode_negated(constant_bit, values, outputs, decode);
        }
        decode(values, outputs)
    }
}

fn decode_unsigned(
    values: &[u8],
    outputs: &mut Outputs<u32>,
    decode: impl Fn(&[i8], &mut Outputs<u32>) -> Result<()>,
) -> Result<()> {
    let count = outputs.messages.len();
    let Some(n) = values.len().checked_div(count) else { return Ok(()) };
    let mut scratch = GroupScratch::new();
    for group in groups(count, n) {
        let signed = scratch.zeroed::<i8>(group.len() * n)?;
        // 127 - v, in a byte.
        signed.iter_mut().zip(&values[group.start * n..]).for_each(|(to, value)| *to = (127 ^ value) as i8);
        decode(signed, &mut outputs.part(group))?;
    }
    Ok(())
}

/// Negating a word adds the constant. Only where every codeword scores 0 is that a tie, which 0 wins.
#[inline(never)]
fn decode_negated<T: Soft>(
    constant_bit: u32,
    values: &[T],
    outputs: &mut Outputs<T::Correlation>,
    decode: impl Fn(&[T], &mut Outputs<T::Correlation>) -> Result<()>,
) -> Result<()> {
    let count = outputs.messages.len();
    let Some(n) = values.len().checked_div(count) else { return Ok(()) };
    let mut scratch = GroupScratch::new();
    for group in groups(count, size_of::<T::Correlation>()) {
        let values = &values[group.start * n..group.end * n];
        let Outputs { messages, scores, runners_up } = outputs.part(group);
        let scores = match scores {
            Some(scores) => scores,
            None => scratch.zeroed(messages.len())?,
        };
        decode(values, &mut Outputs { messages, scores: Some(scores), runners_up })?;
        for (message, score) in messages.iter_mut().zip(scores) {
            *message ^= u32::from(*score != Default::default()) << constant_bit;
        }
    }
    Ok(())
}
