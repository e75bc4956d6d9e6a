//! The forms in which Reed–Muller words arrive: packed bits, and soft values of four types.

use bytemuck::{Pod, cast_ref, cast_slice_mut};
use num_traits::AsPrimitive;

use super::code::bit;
use super::exact;
use crate::hadamard::Lane;
use crate::simd::{Raw, Simd, Vector};

/// A form in which words arrive.
pub(crate) trait Input {
    /// What a buffer of words is made of.
    type Unit: Pod + AsPrimitive<i16> + AsPrimitive<i32> + AsPrimitive<f64>;
    /// Holds the largest correlation.
    type Score: FromF64;
    /// The stages that 16-bit and 32-bit sums can take. Doubles take all of them.
    const STAGES_16: u32;
    const STAGES_32: u32;
    /// The stages that [`Self::to_i16`] has already taken.
    const FIRST_STAGE: u32 = 0;
    /// Such values are made signed before any kernel sees them.
    const IS_UNSIGNED: bool = false;

    fn units(n: usize) -> usize {
        n
    }

    fn value(word: &[Self::Unit], position: usize) -> f64;

    /// The word, if it is of floats whose sums doubles would round.
    #[inline(always)]
    fn inexact<S: Simd>(_: S, _: &[Self::Unit]) -> Option<&[f32]> {
        None
    }

    /// Fills `out` with the word as 16-bit numbers. Only bits and bytes take this path.
    fn to_i16<S: Simd>(_: S, word: &[Self::Unit], out: &mut [Raw]) {
        copy_values::<Self, i16>(word, 16 * out.len(), out);
    }

    /// Fills `out` with the word's `n` values as doubles.
    #[inline(always)]
    fn to_f64<S: Simd>(_: S, word: &[Self::Unit], n: usize, out: &mut [Raw]) {
        copy_values::<Self, f64>(word, n, out);
    }
}

/// Packed bits, read as 1 and -1.
pub(crate) struct Bits;

#[repr(align(16))]
struct Spectra([[i16; 8]; 256]);

/// The transform of each byte's eight bits.
static BYTE_SPECTRA: Spectra = {
    let (mut spectra, mut i) = ([[0; 8]; 256], 0usize);
    while i < 256 * 8 * 8 {
        let (byte, u, j) = (i / 64, i / 8 % 8, i % 8);
        spectra[byte][u] += 1 - 2 * (((byte >> j) as u32 ^ (u & j).count_ones()) & 1) as i16;
        i += 1;
    }
    Spectra(spectra)
};

impl Input for Bits {
    type Unit = u8;
    type Score = u32;
    const STAGES_16: u32 = 14;
    const STAGES_32: u32 = 30;
    const FIRST_STAGE: u32 = 4;

    fn units(n: usize) -> usize {
        n.div_ceil(8)
    }

    #[inline(always)]
    fn value(word: &[u8], position: usize) -> f64 {
        f64::from(1 - 2 * bit(word, position) as i32)
    }

    #[inline(always)]
    fn to_i16<S: Simd>(s: S, word: &[u8], out: &mut [Raw]) {
        let signs = s.load(&bytemuck::cast([[1i16; 8], [-1; 8]]));
        for (to, &[low, high]) in out.iter_mut().zip(word.as_chunks().0) {
            let (low, high) = (&BYTE_SPECTRA.0[usize::from(low)], &BYTE_SPECTRA.0[usize::from(high)]);
            *to = s.table(cast_ref(low)).add16(s.table(cast_ref(high)).sign16(signs)).raw();
        }
    }
}

impl Input for i8 {
    type Unit = i8;
    type Score = u32;
    const STAGES_16: u32 = 8;
    const STAGES_32: u32 = 24;

    #[inline(always)]
    fn value(word: &[i8], position: usize) -> f64 {
        word[position].into()
    }

    #[inline(always)]
    fn to_i16<S: Simd>(s: S, word: &[i8], out: &mut [Raw]) {
        for (to, values) in out.iter_mut().zip(word.as_chunks().0) {
            *to = s.widen8(values).raw();
        }
    }
}

impl Input for u8 {
    type Unit = u8;
    type Score = u32;
    const STAGES_16: u32 = 0;
    const STAGES_32: u32 = 0;
    const IS_UNSIGNED: bool = true;

    fn value(word: &[u8], position: usize) -> f64 {
        127.0 - f64::from(word[position])
    }
}

impl Input for i16 {
    type Unit = i16;
    type Score = u64;
    const STAGES_16: u32 = 0;
    const STAGES_32: u32 = 16;

    #[inline(always)]
    fn value(word: &[i16], position: usize) -> f64 {
        word[position].into()
    }
}

impl Input for f32 {
    type Unit = f32;
    type Score = f64;
    const STAGES_16: u32 = 0;
    const STAGES_32: u32 = 0;

    #[inline(always)]
    fn value(word: &[f32], position: usize) -> f64 {
        word[position].into()
    }

    #[inline(always)]
    fn inexact<S: Simd>(s: S, word: &[f32]) -> Option<&[f32]> {
        (!exact::fits_doubles(s, word)).then_some(word)
    }

    #[inline(always)]
    fn to_f64<S: Simd>(s: S, word: &[f32], n: usize, out: &mut [Raw]) {
        if n < 4 {
            return copy_values::<Self, f64>(word, n, out);
        }
        for (to, values) in out.iter_mut().zip(word.as_chunks().0) {
            *to = s.widen_f32(values).raw();
        }
    }
}

/// A number that a double converts to, exactly whenever it is asked to.
pub(crate) trait FromF64: Copy {
    fn from_f64(value: f64) -> Self;
}

macro_rules! from_f64 {
    ($($type:ty),+) => {$(
        impl FromF64 for $type {
            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }
        }
    )+};
}

from_f64!(i16, i32, u32, u64, f64);

/// Converts `n` values and pads with zeros.
#[inline(always)]
pub(super) fn copy_values<I: Input + ?Sized, T: Lane + FromF64>(word: &[I::Unit], n: usize, out: &mut [Raw]) {
    let (values, padding) = cast_slice_mut::<Raw, T>(out).split_at_mut(n);
    for (position, value) in values.iter_mut().enumerate() {
        *value = T::from_f64(I::value(word, position));
    }
    padding.fill(T::from(0));
}
