//! Tries 32 sets of erasures on one word's syndromes, a set in each lane.
//!
//! Each lane goes as far as [`textbook::syndrome::decode`](crate::textbook::syndrome::decode) does
//! before Forney's formula, and only says whether it got there. Nearly all trials fail.
//!
//! 1. Every lane starts with the same syndromes. Erase each point in turn, in the lanes that choose
//!    it.
//! 2. Run Berlekamp–Massey on what each lane has left.
//! 3. Count the roots of each locator.

use bytemuck::{cast_slice, cast_slice_mut};

use super::inversionless::{Counts, recurrences};
use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Symbol, with_element, with_lanes_of};
use crate::simd::{Raw, Scratch, Simd, Vector, kernel, unroll};

const MOST_ABREAST: usize = 4;

pub(crate) struct Trials<'a> {
    pub syndromes: &'a [u16],
    /// The points that the syndromes still depend on.
    pub points: &'a [u16],
    /// For each of the first points, a mask that is all ones in the lanes that erase it.
    pub masks: &'a [Raw],
    /// The most errors that a trial corrects: at most 127.
    pub max_errors: usize,
}

impl Trials<'_> {
    /// A bit for each lane whose locator has all its roots, and so is worth decoding.
    pub(crate) fn run(&self, field: &Field) -> Result<u32> {
        with_element!(field, |E| self.run_as::<E>(field))
    }

    fn run_as<E: Symbol>(&self, field: &Field) -> Result<u32> {
        let needed = self
            .syndromes
            .len()
            .min(self.masks.len() + 2 * self.max_errors);
        let mut scratch = Scratch::<64>::new();
        let rows = scratch.zeroed::<[E; LANES]>(self.max_errors + 1 + needed)?;
        let (lambda, syndromes) = rows.split_at_mut(self.max_errors + 1);
        let left = self.erase_in_lanes(field, syndromes);
        let steps = largest(&left).min(2 * self.max_errors + 1);
        let counts = left.map(|count| count.clamp(0, steps as i16) as u8);
        let mut lengths = Counts::default();
        with_lanes_of!(E, field, |l| recurrences(
            l,
            cast_slice(&syndromes[..steps]),
            &counts,
            cast_slice_mut(lambda),
            &mut lengths
        ))?;
        let degree = usize::from(lengths.into_iter().fold(0, u8::max)).min(self.max_errors);
        let root_counts = with_lanes_of!(E, field, |l| count_roots(
            l,
            self.points,
            cast_slice(&lambda[..=degree])
        ));

        let mut passed = 0;
        for (lane, length) in lengths.into_iter().enumerate() {
            let has_its_roots = root_counts[lane] >= length;
            let is_within_reach =
                (usize::from(length) <= degree) & (2 * i16::from(length) <= left[lane]);
            passed |= u32::from(has_its_roots & is_within_reach) << lane;
        }
        Ok(passed)
    }

    /// Sets each lane's modified syndromes, and returns how many it has left.
    fn erase_in_lanes<E: Symbol>(
        &self,
        field: &Field,
        syndromes: &mut [[E; LANES]],
    ) -> [i16; LANES] {
        for (row, &syndrome) in syndromes.iter_mut().zip(self.syndromes) {
            *row = [Symbol::new(syndrome); LANES];
        }
        let mut left = [syndromes.len() as i16; LANES];
        for (mask, &x) in self.masks.iter().zip(self.points) {
            let live = &mut syndromes[..largest(&left)];
            with_lanes_of!(E, field, |l| erase(l, x, mask, cast_slice_mut(live)));
            // A mask of all ones is -1.
            for (left, &mask) in left.iter_mut().zip(mask) {
                *left += i16::from(mask as i8);
            }
        }
        left
    }
}

/// S_j ← S_(j+1) - x · S_j, in the lanes whose byte of `mask` is all ones.
#[inline(always)]
fn erase<L: Lanes>(l: L, x: u16, mask: &Raw, syndromes: &mut [Chunk<L>]) {
    kernel!(l, {
        let erases = l.simd().load(mask);
        let x = l.factor(x);
        for j in 1..syndromes.len() {
            let old = l.load(&syndromes[j - 1]);
            let new = l.sub(l.load(&syndromes[j]), l.scale(x, old));
            syndromes[j - 1] = l.chunk(l.select(erases, new, old));
        }
    })
}

/// In each lane, the number of `points` that are roots of the reversal of Λ, by Horner's rule.
#[inline(always)]
fn count_roots<L: Lanes>(l: L, points: &[u16], lambda: &[Chunk<L>]) -> Raw {
    kernel!(l, {
        let mut counts = l.simd().zero();
        for points in points.chunks(abreast::<L>()) {
            let mut x = [l.factor(points[0]); MOST_ABREAST];
            unroll!(for i in 0..abreast::<L>() {
                x[i] = l.factor(points.get(i).copied().unwrap_or(0));
            });
            let mut values = [l.load(&lambda[0]); MOST_ABREAST];
            for term in &lambda[1..] {
                unroll!(for i in 0..abreast::<L>() {
                    values[i] = l.add(l.scale(x[i], values[i]), l.load(term));
                });
            }
            // A mask of all ones is -1.
            unroll!(for i in 0..abreast::<L>() {
                if i < points.len() {
                    counts = counts.sub8(l.zeros(values[i]));
                }
            });
        }
        counts.raw()
    })
}

/// The points that Horner's rule takes at once, so that no product waits for the last. A block of
/// wide symbols is two vectors, and so needs half as many.
const fn abreast<L: Lanes>() -> usize {
    if L::IS_SCALAR {
        1
    } else {
        MOST_ABREAST / size_of::<L::Element>()
    }
}

#[inline(always)]
fn largest(counts: &[i16; LANES]) -> usize {
    counts.iter().fold(0, |most, &count| count.max(most)) as usize
}
