//! The forms in which words arrive, and the types in which they are summed.

use std::ops::AddAssign;

use bytemuck::{Pod, cast_ref};
use num_traits::AsPrimitive;

use crate::hadamard::{PeakSearch, count};
use crate::limits::MAX_RM_M;
use crate::rm::code::bit;
use crate::simd::{Simd, Vector, leading};

/// A number that `as` converts to any sum or score.
pub(crate) trait Primitive:
    AsPrimitive<i16> + AsPrimitive<i32> + AsPrimitive<u32> + AsPrimitive<u64> + AsPrimitive<f64>
{
}

impl<T> Primitive for T where
    T: AsPrimitive<i16> + AsPrimitive<i32> + AsPrimitive<u32> + AsPrimitive<u64> + AsPrimitive<f64>
{
}

/// A sum or a score. It is only ever given a number that it holds exactly.
pub(crate) trait Holder: Copy {
    fn of(number: impl Primitive) -> Self;
}

macro_rules! holders {
    ($($type:ty),+) => {$(
        impl Holder for $type {
            #[inline(always)]
            fn of(number: impl Primitive) -> Self {
                number.as_()
            }
        }
    )+};
}

holders!(i16, i32, u32, u64, f64);

/// What one word is summed in: `i16`, `i32` or `f64`.
pub(crate) trait Sum: PeakSearch + Holder + Primitive + AddAssign {}
impl<T: PeakSearch + Holder + Primitive + AddAssign> Sum for T {}

/// A form in which words arrive.
pub(crate) trait Input: Sized {
    /// What a buffer of words is made of.
    type Unit: Pod + Primitive;
    /// Holds the largest correlation.
    type Score: Holder + Pod;
    /// The sums for up to 2^`NARROW_STAGES` values, and for any more.
    type Narrow: Sum;
    type Wide: Sum;
    const NARROW_STAGES: u32;
    /// The stages of the transform that [`Self::load`] takes by itself.
    const LOADED_STAGES: u32 = 0;

    /// The units in a word of this many values.
    #[inline(always)]
    fn units(values: usize) -> usize {
        values
    }

    /// Fills `out` with narrow sums of a word, which is whole vectors of them.
    fn load<S: Simd>(s: S, word: &[Self::Unit], out: &mut [S::Raw]);

    /// Adds to `sums` as many values of `word`, from `start` on.
    #[inline(always)]
    fn add_to<A: Sum>(sums: &mut [A], word: &[Self::Unit], start: usize) {
        for (sum, &value) in sums.iter_mut().zip(&word[start..]) {
            *sum += A::of(value);
        }
    }

    /// The word, if it is of floats, whose sums may be rounded.
    #[inline(always)]
    fn floats(_: &[Self::Unit]) -> Option<&[f32]> {
        None
    }
}

/// Packed bits, read as 1 and -1.
pub(crate) struct Bits;

#[repr(align(16))]
struct Spectra([[i16; 8]; 256]);

/// The transform of each byte's eight bits.
static BYTE_SPECTRA: Spectra = {
    let mut spectra = [[0; 8]; 256];
    let mut i = 0usize;
    while i < 256 * 8 * 8 {
        let byte = i / 64;
        let u = i / 8 % 8;
        let x = i % 8;
        let exponent = (byte >> x) as u32 ^ (u & x).count_ones();
        spectra[byte][u] += if exponent & 1 == 0 { 1 } else { -1 };
        i += 1;
    }
    Spectra(spectra)
};

impl Input for Bits {
    type Unit = u8;
    type Score = u32;
    type Narrow = i16;
    type Wide = i32;
    const NARROW_STAGES: u32 = 14;
    const LOADED_STAGES: u32 = 4;

    #[inline(always)]
    fn units(values: usize) -> usize {
        values.div_ceil(8)
    }

    /// The table takes three stages, and the fourth is the sum and difference of two bytes'
    /// spectra.
    #[inline(always)]
    fn load<S: Simd>(s: S, word: &[u8], out: &mut [S::Raw]) {
        let signs = s.load(&leading(&[[[1i16; 8], [-1; 8]]; 2]));
        let spectrum = |byte: u8| cast_ref(&BYTE_SPECTRA.0[usize::from(byte)]);
        for (to, bytes) in out.iter_mut().zip(word.chunks_exact(count::<S, i16>() / 8)) {
            let [a, b] = [spectrum(bytes[0]), spectrum(bytes[1])];
            let [c, d] = [
                spectrum(bytes[bytes.len() - 2]),
                spectrum(bytes[bytes.len() - 1]),
            ];
            let low = s.load_segments([a, a, c, c]);
            let high = s.load_segments([b, b, d, d]);
            *to = low.add16(high.sign16(signs)).raw();
        }
    }

    #[inline(always)]
    fn add_to<A: Sum>(sums: &mut [A], word: &[u8], start: usize) {
        // Whole bytes are vectorised.
        let in_whole_bytes = if start.is_multiple_of(8) {
            sums.len() / 8 * 8
        } else {
            0
        };
        let (whole, rest) = sums.split_at_mut(in_whole_bytes);
        for (sums, &byte) in whole
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .zip(&word[start / 8..])
        {
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum += A::from(if byte & 1 << j == 0 { 1 } else { -1 });
            }
        }
        for (position, sum) in (start + in_whole_bytes..).zip(rest) {
            *sum += A::from(1 - 2 * bit(word, position) as i8);
        }
    }
}

impl Input for i8 {
    type Unit = i8;
    type Score = u32;
    type Narrow = i16;
    type Wide = i32;
    const NARROW_STAGES: u32 = 8;

    #[inline(always)]
    fn load<S: Simd>(s: S, word: &[i8], out: &mut [S::Raw]) {
        for (to, values) in out.iter_mut().zip(word.chunks_exact(count::<S, i16>())) {
            *to = s.widen8(values).raw();
        }
    }
}

impl Input for i16 {
    type Unit = i16;
    type Score = u64;
    type Narrow = i32;
    type Wide = f64;
    const NARROW_STAGES: u32 = 16;

    #[inline(always)]
    fn load<S: Simd>(s: S, word: &[i16], out: &mut [S::Raw]) {
        for (to, values) in out.iter_mut().zip(word.chunks_exact(count::<S, i32>())) {
            *to = s.widen16(values).raw();
        }
    }
}

/// Words of bytes whose repeats have been summed. They are `i16`, but with the scores of bytes.
pub(super) struct Folded;

impl Input for Folded {
    type Unit = i16;
    type Score = u32;
    type Narrow = i32;
    type Wide = i32;
    const NARROW_STAGES: u32 = i16::NARROW_STAGES;

    #[inline(always)]
    fn load<S: Simd>(s: S, word: &[i16], out: &mut [S::Raw]) {
        i16::load(s, word, out);
    }
}

impl Input for f32 {
    type Unit = f32;
    type Score = f64;
    type Narrow = f64;
    type Wide = f64;
    const NARROW_STAGES: u32 = MAX_RM_M;

    #[inline(always)]
    fn load<S: Simd>(s: S, word: &[f32], out: &mut [S::Raw]) {
        for (to, values) in out.iter_mut().zip(word.chunks_exact(count::<S, f64>())) {
            *to = s.widen_f32(values).raw();
        }
    }

    #[inline(always)]
    fn floats(word: &[f32]) -> Option<&[f32]> {
        Some(word)
    }
}
