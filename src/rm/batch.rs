//! Short words sixteen at a time, one in each lane, so that no butterfly needs a shuffle.

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::input::{Bits, Input};
use super::{Outputs, ReedMuller};
use crate::hadamard::{Butterflies, ColumnPeaks, Lane};
use crate::simd::{Raw, Scratch, Simd, Vector, kernel, with_simd};

const WORDS: usize = 16;

/// Up to here the sums fit 16 bits, and sixteen spectra the first-level cache.
const MAX_M: u32 = 8;

/// An input that can be laid out with a word in each lane.
pub(super) trait Columns: Input<Score = u32> {
    /// Positions 16·`segment` onwards of sixteen words of `n`, after the first four stages.
    fn segment<S: Simd>(
        s: S,
        butterflies: &Butterflies<S, i16>,
        words: &[Self::Unit],
        n: usize,
        segment: usize,
        rows: &mut [Raw; 16],
    );
}

impl Columns for i8 {
    #[inline(always)]
    fn segment<S: Simd>(
        s: S,
        butterflies: &Butterflies<S, i16>,
        words: &[i8],
        n: usize,
        segment: usize,
        rows: &mut [Raw; 16],
    ) {
        let pieces: &[[u8; 16]] = cast_slice(words);
        let mut pairs = [s.zero(); 8];
        for (word, v) in pairs.iter_mut().enumerate() {
            *v = s.load_halves(&pieces[word * (n / 16) + segment], &pieces[(word + 8) * (n / 16) + segment]);
        }
        // Three perfect shuffles transpose 8 × 8 pairs of values.
        for _ in 0..3 {
            let before = pairs;
            for i in 0..4 {
                [pairs[2 * i], pairs[2 * i + 1]] = before[i].interleave(before[i + 4], 2);
            }
        }
        let (mut even, mut odd) = (pairs, pairs);
        for i in 0..8 {
            let (a, b) = (pairs[i].shl16(8).sar16(8), pairs[i].sar16(8));
            (even[i], odd[i]) = (a.add16(b), a.sub16(b));
        }
        finish_segment(butterflies, even, odd, rows);
    }
}

impl Columns for Bits {
    #[inline(always)]
    fn segment<S: Simd>(
        s: S,
        butterflies: &Butterflies<S, i16>,
        words: &[u8],
        n: usize,
        segment: usize,
        rows: &mut [Raw; 16],
    ) {
        let pieces: &[[u8; 2]] = cast_slice(words);
        let bits =
            s.load(&cast(std::array::from_fn::<_, WORDS, _>(|word| pieces[word * (n / 16) + segment])));
        let (mut even, mut odd, two) = ([bits; 8], [bits; 8], s.splat(2u16));
        for i in 0..8 {
            // With a and b twice two bits, their signs are 1 - a and 1 - b.
            let (a, b) = (bits.shr16(2 * i as u32).shl16(1) & two, bits.shr16(2 * i as u32) & two);
            (even[i], odd[i]) = (two.sub16(a).sub16(b), b.sub16(a));
        }
        finish_segment(butterflies, even, odd, rows);
    }
}

#[inline(always)]
fn finish_segment<S: Simd>(
    butterflies: &Butterflies<S, i16>,
    even: [S::V; 8],
    odd: [S::V; 8],
    rows: &mut [Raw; 16],
) {
    for (parity, mut half) in [even, odd].into_iter().enumerate() {
        butterflies.across(&mut half);
        for i in 0..8 {
            rows[2 * i + parity] = half[i].raw();
        }
    }
}

/// Decodes all the words, or none if they are too long or too few, and returns how many.
pub(super) fn decode<I: Columns>(code: &ReedMuller, words: &[I::Unit], outputs: &mut Outputs<u32>) -> usize {
    let count = outputs.messages.len();
    if code.m > MAX_M || count < WORDS {
        return 0;
    }
    let mut scratch = Scratch::<{ (1 << MAX_M) / 2 }>::new();
    let rows = scratch.zeroed(code.n()).expect("the rows fit the stack");
    with_simd!(code.backend, |s| decode_groups::<_, I>(s, code, words, rows, outputs));
    count
}

fn decode_groups<S: Simd, I: Columns>(
    s: S,
    code: &ReedMuller,
    words: &[I::Unit],
    rows: &mut [Raw],
    outputs: &mut Outputs<u32>,
) {
    kernel!(s, {
        let (m, n, count) = (code.m, code.n(), outputs.messages.len());
        let (butterflies, units) = (Butterflies::new(s), I::units(n));
        for start in (0..count).step_by(WORDS) {
            // A last, partial group overlaps the one before it.
            let start = start.min(count - WORDS);
            let group = &words[start * units..][..WORDS * units];
            for (segment, rows) in rows.as_chunks_mut().0.iter_mut().enumerate() {
                I::segment(s, &butterflies, group, n, segment, rows);
            }
            if n < 16 {
                for (j, row) in cast_slice_mut::<Raw, [i16; WORDS]>(rows).iter_mut().enumerate() {
                    *row = std::array::from_fn(|word| I::value(&group[word * units..], j) as i16);
                }
            }
            let done = if n < 16 { 0 } else { 4 };
            i16::transform(code.backend, rows, 4 + done..4 + m);

            let peaks = ColumnPeaks::<S, i16>::find(s, rows);
            store(peaks.indices | peaks.values.shr16(15).shl16(m), &mut outputs.messages[start..]);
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
    for (to, from) in out[..WORDS].iter_mut().zip(cast::<Raw, [u16; WORDS]>(lanes.raw())) {
        *to = from.into();
    }
}
