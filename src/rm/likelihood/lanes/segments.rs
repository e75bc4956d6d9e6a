//! Transposes 16 positions of a group of words into rows of sums.
//!
//! Values are transposed as they come, and widened afterwards, so that each shuffle moves the most.

use bytemuck::cast_slice;

use crate::hadamard::count;
use crate::rm::likelihood::input::{Bits, Folded, Input};
use crate::simd::{Simd, Strided, Vector, cast, leading, transpose, transpose_rows, unroll};

/// The positions in a segment.
pub(crate) const SEGMENT: usize = 16;

/// An input that can be laid out as sums of type `A`, with a word in each lane.
pub(crate) trait Segments<A>: Input {
    /// What is added to every value, where that makes it cheaper to come by.
    const BIAS: i8 = 0;
    /// Whether wide vectors pay. Where summing repeats or exact sums take most of the time, they gain
    /// only 1.1 or 1.2.
    const SUITS_WIDE: bool = true;

    /// Row j has position `start` + j of each word. The words are `units` apart, and `start` is a
    /// multiple of 16.
    fn segment<S: Simd>(s: S, words: &[Self::Unit], units: usize, start: usize) -> [S::V; SEGMENT];
}

impl Segments<i16> for Bits {
    /// 2 and 0 take a shift and a mask, where 1 and -1 would take one step more.
    const BIAS: i8 = 1;

    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[u8], units: usize, start: usize) -> [S::V; SEGMENT] {
        let words_a_group = count::<S, i16>();
        let bits = if units == size_of::<u16>() {
            s.load(&leading(words))
        } else if units == size_of::<u32>() {
            // Words of 32 bits fill two vectors, and three perfect shuffles take their halves
            // apart.
            let fours: &[[u8; 16]] = cast_slice(&words[..words_a_group * units]);
            let four = |i: usize| &fours[i % fours.len()];
            let mut halves = [
                s.load_segments([four(0), four(2), four(4), four(6)]),
                s.load_segments([four(1), four(3), four(5), four(7)]),
            ];
            unroll!(for _round in 0..3 {
                halves = halves[0].interleave(halves[1], 2);
            });
            if start == 0 { halves[0] } else { halves[1] }
        } else {
            let pairs = Strided::new(&words[start / 8..], 2, units, words_a_group);
            let mut gathered = [[0; 16]; 2];
            for (to, pairs) in gathered.iter_mut().zip(pairs.groups::<16>()) {
                unroll!(for i in 0..16 {
                    to[i] = u16::from_le_bytes([pairs[i][0], pairs[i][1]]);
                });
            }
            s.load(&leading(&gathered))
        };
        let zeros = s.splat(u16::MAX).and_not(bits);
        let mut rows = [zeros; SEGMENT];
        unroll!(for j in 0..SEGMENT {
            let at_bit_1 = if j == 0 {
                zeros.shl16(1)
            } else {
                zeros.shr16(j as u32 - 1)
            };
            rows[j] = at_bit_1 & s.splat(2i16);
        });
        rows
    }
}

impl Segments<i16> for i8 {
    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[i8], units: usize, start: usize) -> [S::V; SEGMENT] {
        let pairs = transpose_rows::<S, 8>(s, cast_slice(&words[start..]), units);
        let mut rows = [s.zero(); SEGMENT];
        unroll!(for j in 0..SEGMENT {
            rows[j] = byte_of(pairs[j / 2], j % 2);
        });
        rows
    }
}

impl Segments<i16> for Folded {
    const SUITS_WIDE: bool = false;

    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[i16], units: usize, start: usize) -> [S::V; SEGMENT] {
        let mut rows = [s.zero(); SEGMENT];
        unroll!(for part in 0..2 {
            let eight = transpose_rows::<S, 8>(
                s,
                cast_slice(&words[start + 8 * part..]),
                units * size_of::<i16>(),
            );
            rows[8 * part..][..8].copy_from_slice(&eight);
        });
        rows
    }
}

impl Segments<i32> for Folded {
    const SUITS_WIDE: bool = false;

    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[i16], units: usize, start: usize) -> [S::V; SEGMENT] {
        i16::segment(s, words, units, start)
    }
}

impl Segments<i32> for i16 {
    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[i16], units: usize, start: usize) -> [S::V; SEGMENT] {
        let mut rows = [s.zero(); SEGMENT];
        unroll!(for part in 0..2 {
            let pairs = transpose_rows::<S, 4>(
                s,
                cast_slice(&words[start + 8 * part..]),
                units * size_of::<i16>(),
            );
            unroll!(for j in 0..8 {
                rows[8 * part + j] = half_of(s, pairs[j / 2], j % 2);
            });
        });
        rows
    }
}

impl Segments<f32> for f32 {
    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[f32], units: usize, start: usize) -> [S::V; SEGMENT] {
        let mut rows = [s.zero(); SEGMENT];
        unroll!(for part in 0..4 {
            let four = transpose_rows::<S, 4>(
                s,
                cast_slice(&words[start + 4 * part..]),
                units * size_of::<f32>(),
            );
            rows[4 * part..][..4].copy_from_slice(&four);
        });
        rows
    }
}

impl Segments<f64> for f32 {
    const SUITS_WIDE: bool = false;

    /// A group is only four words, so each half of a vector transposes four positions of its own.
    #[inline(always)]
    fn segment<S: Simd>(s: S, words: &[f32], units: usize, start: usize) -> [S::V; SEGMENT] {
        const WORDS: usize = 4;
        let runs = Strided::new(&words[start..], SEGMENT, units, WORDS)
            .groups::<WORDS>()
            .next()
            .expect("a group");
        let mut rows = [s.zero(); SEGMENT];
        unroll!(for part in 0..2 {
            let mut vectors = [s.zero(); WORDS];
            unroll!(for word in 0..WORDS {
                vectors[word] = s.load(&leading(&runs[word][8 * part..]));
            });
            transpose(&mut vectors);
            unroll!(for j in 0..8 {
                let halves: [[f32; WORDS]; 2] = cast(vectors[j % 4].raw());
                rows[8 * part + j] = s.widen_f32(&halves[j / 4]);
            });
        });
        rows
    }
}

/// The low or the high byte of each 16-bit lane, sign-extended.
#[inline(always)]
fn byte_of<V: Vector>(pairs: V, which: usize) -> V {
    if which == 0 {
        pairs.extend8()
    } else {
        pairs.sar16(8)
    }
}

/// The low or the high half of each 32-bit lane, sign-extended.
#[inline(always)]
fn half_of<S: Simd>(s: S, pairs: S::V, which: usize) -> S::V {
    pairs.dot16(s.splat(1u32 << (16 * which)))
}
