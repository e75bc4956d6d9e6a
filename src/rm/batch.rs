//! Short words sixteen at a time, one in each lane, so that no butterfly needs a shuffle.

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::input::{Bits, Input};
use super::{Outputs, ReedMuller};
use crate::hadamard::{Butterflies, ColumnPeaks, Lane};
use crate::simd::{Raw, Scratch, Simd, Vector, kernel, unroll, update_columns, with_simd};

const WORDS: usize = 16;

/// Up to here the sums fit 16 bits, and sixteen spectra the first-level cache.
const MAX_M: u32 = 8;

/// Fewer words than this are faster one by one than padded to sixteen.
const MIN_WORDS: usize = 4;

/// An input that can be laid out with a word in each lane.
pub(super) trait Columns: Input<Score = u32> {
    /// For sixteen words of `SEGMENTS` times 16 positions, the sums and the differences of the
    /// eight adjacent pairs in one segment: its first stage.
    fn pairs<S: Simd, const SEGMENTS: usize>(s: S, words: &[Self::Unit], segment: usize) -> [[S::V; 8]; 2];
}

impl Columns for i8 {
    #[inline(always)]
    fn pairs<S: Simd, const SEGMENTS: usize>(s: S, words: &[i8], segment: usize) -> [[S::V; 8]; 2] {
        let words: &[[[u8; 16]; SEGMENTS]] = &cast_slice(words)[..WORDS];
        let mut pairs = [s.zero(); 8];
        unroll!(i < 8 => pairs[i] = s.load_halves(&words[i][segment], &words[i + 8][segment]));
        // Three perfect shuffles transpose 8 × 8 pairs.
        for _ in 0..3 {
            let before = pairs;
            for i in 0..4 {
                [pairs[2 * i], pairs[2 * i + 1]] = before[i].interleave(before[i + 4], 2);
            }
        }
        let (mut sums, mut differences) = (pairs, pairs);
        for i in 0..8 {
            let (a, b) = (pairs[i].shl16(8).sar16(8), pairs[i].sar16(8));
            (sums[i], differences[i]) = (a.add16(b), a.sub16(b));
        }
        [sums, differences]
    }
}

impl Columns for Bits {
    #[inline(always)]
    fn pairs<S: Simd, const SEGMENTS: usize>(s: S, words: &[u8], segment: usize) -> [[S::V; 8]; 2] {
        let words: &[[[u8; 2]; SEGMENTS]] = &cast_slice(words)[..WORDS];
        let mut gathered = [0; WORDS];
        unroll!(i < WORDS => gathered[i] = u16::from_le_bytes(words[i][segment]));
        let (bits, two) = (s.load(&cast(gathered)), s.splat(2u16));
        let (mut sums, mut differences) = ([bits; 8], [bits; 8]);
        for i in 0..8 {
            // With a and b twice two bits, their signs are 1 - a and 1 - b.
            let pair = bits.shr16(2 * i as u32);
            let (a, b) = (pair.add16(pair) & two, pair & two);
            (sums[i], differences[i]) = (two.sub16(a).sub16(b), b.sub16(a));
        }
        [sums, differences]
    }
}

/// Decodes all the words, or none if they are too long or too few, and returns how many.
pub(super) fn decode<I: Columns>(code: &ReedMuller, words: &[I::Unit], outputs: &mut Outputs<u32>) -> usize {
    let count = outputs.messages.len();
    if code.m > MAX_M || count < MIN_WORDS {
        return 0;
    }
    let (mut scratch, mut copy) =
        (Scratch::<{ (1 << MAX_M) / 2 }>::new(), Scratch::<{ (1 << MAX_M) / 4 }>::new());
    let rows = scratch.zeroed(code.n()).expect("the rows fit the stack");
    let words = if count < WORDS {
        let padded = copy.zeroed(WORDS * I::units(code.n())).expect("a group fits the stack");
        padded[..words.len()].copy_from_slice(words);
        padded
    } else {
        words
    };
    with_simd!(code.backend, |s| match code.n() / 16 {
        0 => decode_groups::<_, I, 0>(s, code, words, rows, outputs),
        1 => decode_groups::<_, I, 1>(s, code, words, rows, outputs),
        2 => decode_groups::<_, I, 2>(s, code, words, rows, outputs),
        4 => decode_groups::<_, I, 4>(s, code, words, rows, outputs),
        8 => decode_groups::<_, I, 8>(s, code, words, rows, outputs),
        _ => decode_groups::<_, I, 16>(s, code, words, rows, outputs),
    });
    count
}

fn decode_groups<S: Simd, I: Columns, const SEGMENTS: usize>(
    s: S,
    code: &ReedMuller,
    words: &[I::Unit],
    rows: &mut [Raw],
    outputs: &mut Outputs<u32>,
) {
    kernel!(s, {
        let (n, count) = (if SEGMENTS == 0 { code.n() } else { 16 * SEGMENTS }, outputs.messages.len());
        let (butterflies, units, rows) = (Butterflies::<S, i16>::new(s), I::units(n), &mut rows[..n]);
        for start in (0..count).step_by(WORDS) {
            // A last, partial group overlaps the one before it.
            let start = start.min(count.saturating_sub(WORDS));
            let group = &words[start * units..][..WORDS * units];
            if SEGMENTS == 0 {
                for (j, row) in cast_slice_mut::<Raw, [i16; WORDS]>(rows).iter_mut().enumerate() {
                    *row = std::array::from_fn(|word| I::value(&group[word * units..], j) as i16);
                }
                i16::transform(code.backend, rows, 4..4 + code.m);
            } else {
                for segment in 0..SEGMENTS {
                    let mut halves = I::pairs::<S, SEGMENTS>(s, group, segment);
                    unroll!(parity < 2 => {
                        butterflies.across(&mut halves[parity]);
                        (0..8).for_each(|i| rows[16 * segment + 2 * i + parity] = halves[parity][i].raw());
                    });
                }
                update_columns::<S, SEGMENTS>(
                    s,
                    rows,
                    16,
                    #[inline(always)]
                    |v| butterflies.across(v),
                );
            }
            let peaks = ColumnPeaks::<S, i16>::find(s, rows);
            store(peaks.indices | peaks.values.shr16(15).shl16(n.ilog2()), &mut outputs.messages[start..]);
            if let Some(scores) = &mut outputs.scores {
                store(peaks.magnitudes, &mut scores[start..]);
            }
            if let Some(runners_up) = &mut outputs.runners_up {
                store(peaks.runners_up(s, rows), &mut runners_up[start..]);
            }
        }
    })
}

#[inline(always)]
fn store<V: Vector>(lanes: V, out: &mut [u32]) {
    let wide = cast::<Raw, [u16; WORDS]>(lanes.raw()).map(u32::from);
    match out.first_chunk_mut() {
        Some(whole) => *whole = wide,
        None => out.copy_from_slice(&wide[..out.len()]),
    }
}
