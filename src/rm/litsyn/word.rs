//! One word's folds, with neighbouring entries across a vector.
//!
//! It equals [`textbook::litsyn::decode`](crate::textbook::litsyn::decode).
//!
//! 1. The first fold is done on the packed bits, and leaves a table of half sums in 16-bit lanes.
//! 2. Later folds weigh both halves in one pass, and write only the one that is kept.
//! 3. Once the table is one vector, or would overflow 16 bits, it is folded in scalars.

use bytemuck::cast_slice;

use crate::error::Result;
use crate::rm::code::{ReedMuller, bit};
use crate::rm::likelihood::Outputs;
use crate::simd::{Raw, Scratch, Simd256, Vector, cast, kernel, unroll, with_simd};

/// A table that starts as 0 and ±1 fits 16 bits for this many folds.
const VECTOR_FOLDS: u32 = 14;

/// From here the first fold leaves a whole vector.
const LEAST_VECTOR_M: u32 = 5;

/// The most entries left to the scalar steps, at m = 24.
const TAIL: usize = 512;

/// How far a word has been folded.
struct Folds {
    /// The coefficients that are settled.
    linear: usize,
    /// The entries that are left.
    len: usize,
}

pub(super) fn decode(code: &ReedMuller, words: &[u8], mut outputs: Outputs<u32>) -> Result<()> {
    let mut scratch = Scratch::<128>::new();
    let table = scratch.zeroed::<Raw>(code.n() / 32)?;
    let mut tail = [0; TAIL];
    for (i, word) in words.chunks_exact(code.packed_bytes()).enumerate() {
        let Folds { linear, len } = if code.m < LEAST_VECTOR_M {
            (0..code.n()).for_each(|j| tail[j] = 1 - 2 * bit(word, j) as i32);
            Folds {
                linear: 0,
                len: code.n(),
            }
        } else {
            with_simd!(code.backend, |s| fold_vectors(s, word, table, &mut tail))
        };
        let linear = fold_scalars(&mut tail[..len], linear);
        outputs.set(
            i,
            code.message_of(linear, tail[0] < 0),
            tail[0].unsigned_abs(),
        );
    }
    Ok(())
}

/// Folds as far as 16-bit vectors go. What is left goes to `tail`.
fn fold_vectors<S: Simd256>(s: S, word: &[u8], table: &mut [Raw], tail: &mut [i32; TAIL]) -> Folds {
    kernel!(s, {
        // The first fold is done on the bits: a sum is ±2 where the halves agree, else 0.
        let (low, high) = word.split_at(word.len() / 2);
        let mut linear = usize::from(2 * distance(low, high) > 8 * low.len());
        let masks = s.load(&cast(std::array::from_fn::<u16, 16, _>(|j| 1 << j)));
        let negative = if linear == 1 { s.zero() } else { masks };
        for ((half_sums, &a), &b) in table
            .iter_mut()
            .zip(low.as_chunks::<2>().0)
            .zip(high.as_chunks::<2>().0)
        {
            // A comparison gives -1 for each negative term, and half their sum is 1 more.
            let a = (s.splat(a) & masks).eq16(masks);
            let b = (s.splat(b) & masks).eq16(negative);
            *half_sums = a.add16(b).opaque().add16(s.splat(1u16)).raw();
        }
        let mut len = table.len();
        for _ in 0..VECTOR_FOLDS.min(len.ilog2()) {
            let (low, high) = table[..len].split_at_mut(len / 2);
            let mut balance = s.zero();
            let ones = s.splat(1i16);
            for (a, b) in low.iter().zip(&*high) {
                let a = s.load(a);
                let b = s.load(b);
                balance = balance.add32(a.add16(b).abs16().sub16(a.sub16(b).abs16()).dot16(ones));
            }
            let subtract = cast::<_, [i32; 8]>(balance.raw()).iter().sum::<i32>() < 0;
            let signs = s.splat(if subtract { -1i16 } else { 1 });
            for (a, b) in low.iter_mut().zip(&*high) {
                *a = s.load(a).add16(s.load(b).sign16(signs)).raw();
            }
            linear = 2 * linear + usize::from(subtract);
            len /= 2;
        }
        let half_sums: &[i16] = cast_slice(&table[..len]);
        tail.iter_mut()
            .zip(half_sums)
            .for_each(|(to, &half)| *to = 2 * i32::from(half));
        Folds {
            linear,
            len: half_sums.len(),
        }
    })
}

#[inline(always)]
fn distance(a: &[u8], b: &[u8]) -> usize {
    let (a_limbs, a_rest) = a.as_chunks();
    let (b_limbs, b_rest) = b.as_chunks();
    let mut count: u32 = a_rest
        .iter()
        .zip(b_rest)
        .map(|(a, b)| (a ^ b).count_ones())
        .sum();
    for (a, b) in a_limbs.iter().zip(b_limbs) {
        count += (u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b)).count_ones();
    }
    count as usize
}

/// Folds `table` down to its first entry, appending each coefficient to `linear`.
fn fold_scalars(table: &mut [i32], mut linear: usize) -> usize {
    for half in (4..table.len().ilog2()).rev().map(|level| 1 << level) {
        linear = 2 * linear + fold(&mut table[..2 * half]);
    }
    // Every word ends with these, which take a fraction of the time with their lengths known.
    unroll!(for i in 0..4 {
        if let Some(table) = table.get_mut(..16 >> i) {
            linear = 2 * linear + fold(table);
        }
    });
    linear
}

/// Leaves the heavier of the sums and the differences in the first half, and gives 1 for the
/// differences.
#[inline(always)]
fn fold(table: &mut [i32]) -> usize {
    let (low, high) = table.split_at_mut(table.len() / 2);
    let balance: i32 = low
        .iter()
        .zip(&*high)
        .map(|(a, b)| (a + b).abs() - (a - b).abs())
        .sum();
    let negate = balance >> 31;
    low.iter_mut()
        .zip(&*high)
        .for_each(|(a, b)| *a += (b ^ negate) - negate);
    usize::from(balance < 0)
}
