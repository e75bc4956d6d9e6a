//! The folds of 16 short words at once. Row x holds entry x of each word's table.
//!
//! In each lane it equals [`textbook::litsyn::decode`](crate::textbook::litsyn::decode). A lane
//! cannot branch, so its choice of sums or differences is a sign, by which the upper half of the
//! table is multiplied.

use std::ops::RangeInclusive;

use crate::error::Result;
use crate::hadamard::{Number, in_lane};
use crate::rm::code::ReedMuller;
use crate::rm::likelihood::{Bits, Outputs, SEGMENT, Segments};
use crate::simd::{Raw, Scratch, Simd, Simd256, Vector, Vector256, kernel, unroll, with_simd};

pub(super) const GROUP: usize = i16::COUNT;

/// From one segment to 8 KiB of rows.
pub(super) const SIZES: RangeInclusive<u32> = 4..=8;

/// For whole groups.
pub(super) fn decode(code: &ReedMuller, words: &[u8], mut outputs: Outputs<u32>) -> Result<()> {
    let bytes = code.packed_bytes();
    let mut scratch = Scratch::<128>::new();
    let rows = scratch.zeroed::<Raw>(code.n())?;
    with_simd!(code.backend, |s| kernel!(s, {
        for (i, group) in words.chunks_exact(GROUP * bytes).enumerate() {
            load(s, group, bytes, rows);
            let mut linear = s.zero();
            let mut len = rows.len();
            while len > SEGMENT {
                linear = fold(s, &mut rows[..len], linear);
                len /= 2;
            }
            // Every group ends with these, which stay in the registers as their lengths are known.
            let mut last: [Raw; SEGMENT] = *rows.first_chunk().expect("a segment");
            unroll!(for step in 0..SEGMENT.ilog2() {
                linear = fold(s, &mut last[..SEGMENT >> step], linear);
            });

            let correlations = s.load(&last[0]);
            let constants = correlations.shr16(15).shl16(code.m);
            let results = outputs.part(i * GROUP..(i + 1) * GROUP);
            widen(linear | constants, results.messages);
            if let Some(scores) = results.scores {
                widen(correlations.abs16(), scores);
            }
        }
    }));
    Ok(())
}

/// Sets the rows to the bits, as 1 and -1.
#[inline(always)]
fn load<S: Simd256>(s: S, group: &[u8], bytes: usize, rows: &mut [Raw]) {
    let bias = s.splat(i16::from(<Bits as Segments<i16>>::BIAS));
    for (i, rows) in rows.as_chunks_mut::<SEGMENT>().0.iter_mut().enumerate() {
        let segment = Bits::segment(s, group, bytes, i * SEGMENT);
        unroll!(for j in 0..SEGMENT {
            rows[j] = segment[j].sub16(bias).raw();
        });
    }
}

/// Leaves each lane's heavier half in the first rows, and appends to `linear` a 1 where that is the
/// differences.
#[inline(always)]
fn fold<S: Simd256>(s: S, rows: &mut [Raw], linear: S::V) -> S::V {
    let (low, high) = rows.split_at_mut(rows.len() / 2);
    let mut balance = s.zero();
    for (a, b) in low.iter().zip(&*high) {
        let a = s.load(a);
        let b = s.load(b);
        balance = balance.add16(a.add16(b).abs16().sub16(a.sub16(b).abs16()));
    }
    let signs = balance.sar16(15) | s.splat(1i16);
    for (a, b) in low.iter_mut().zip(&*high) {
        *a = s.load(a).add16(s.load(b).sign16(signs)).raw();
    }
    linear.shl16(1) | balance.shr16(15)
}

#[inline(always)]
fn widen(numbers: impl Vector256, out: &mut [u32]) {
    for (lane, to) in out[..GROUP].iter_mut().enumerate() {
        *to = in_lane::<u16>(&numbers.raw(), lane).into();
    }
}
