//! The one rule for sums of floats. People mark a known bit with a huge value, and that must not
//! swallow the small ones which decide the rest.
//!
//! 1. If the word's exponents are near enough one another, its sums in doubles are exact.
//! 2. Otherwise bound what rounding can have done. A peak that leads by more than that stands.
//! 3. Only otherwise is the word summed again, with no rounding. A float is a whole multiple of
//!    2^-149, of up to 277 bits. The transform is linear, so each limb of those integers is
//!    transformed on its own, and the carries are settled afterwards.
//!
//! `singles` first tries a plain word in single precision, by step 2, and falls back on doubles.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::input::{Holder, Input};
use super::map::Map;
use super::outputs::{Outputs, Scored};
use crate::error::Result;
use crate::hadamard::{Peak, wrapping_hadamard};
use crate::memory;
use crate::simd::{Backend, Simd, Vector, Vector256, kernel, unroll, with_simd};

/// How far rounding can have moved any correlation of a word that was summed in doubles.
#[derive(Clone, Copy)]
pub(super) struct Rounding(f64);

impl Rounding {
    /// A score must be right to this share of itself. It can fail only where repeats cancel.
    const PRECISION: f64 = 1.0 / (1u64 << 32) as f64;

    /// Step 1, and the bound of step 2. It is nothing if the sums are exact, as those of integers
    /// are.
    #[inline]
    pub fn of<I: Input>(map: &Map, word: &[I::Unit]) -> Option<Self> {
        let word = I::floats(word)?;
        (!fits_doubles(map.backend, word)).then(|| Self::bound(map, word))
    }

    /// Each addition that a value passes through errs by at most 2^-53 of Σ|x|. The bound is
    /// doubled to cover its own rounding.
    fn bound(map: &Map, word: &[f32]) -> Self {
        let repeats = map.length.div_ceil(map.period());
        // Any number of columns may name one position.
        let sharing = map.columns.map_or(0, <[u32]>::len);
        let additions = repeats + sharing + map.m as usize;

        // Eight sums at once, so that none waits for another.
        let mut sums = [0.0; 8];
        let mut add = |group: &[f32]| {
            sums.iter_mut()
                .zip(group)
                .for_each(|(sum, x)| *sum += f64::from(x.abs()))
        };
        let (groups, rest) = word.as_chunks::<8>();
        groups.iter().for_each(|group| add(group));
        add(rest);
        Self(additions as f64 * f64::EPSILON * sums.iter().sum::<f64>())
    }

    /// Whether `score` is truly above `next`, and near enough to its true value.
    pub fn is_clear(self, score: f64, next: f64) -> bool {
        score - next > 2.0 * self.0 && self.0 <= score.abs() * Self::PRECISION
    }
}

/// The longest words that are tried in single precision.
pub(super) const MAX_SINGLES_M: u32 = 12;

/// The share of itself by which a peak must then lead. By Parseval's identity it is at least
/// Σ|x| / √n, so rounding moves a sum by under m · 2^(m/2 - 24) of it: a fifth of this lead. In
/// pure noise, about one word in 300 falls short.
pub(super) const LEAD_IN_SINGLES: f32 = 1.0 / (1 << 12) as f32;

/// Stands for the message of a word that falls short.
pub(super) const IN_DOUBT: u32 = u32::MAX;

/// Step 2 in single precision.
#[inline(always)]
pub(super) fn is_clear_in_singles(score: f32, next: f32) -> bool {
    // A sum that overflowed makes the score infinite, or not a number.
    (next < score * (1.0 - LEAD_IN_SINGLES)) & (score < f32::INFINITY)
}

/// Whether doubles hold every signed sum of `values` exactly.
fn fits_doubles(backend: Backend, values: &[f32]) -> bool {
    const FLOATS: usize = 8;
    with_simd!(backend, |s| kernel!(s, {
        let mut padded = [0.0; FLOATS];
        if values.len() < FLOATS {
            padded[..values.len()].copy_from_slice(values);
        }
        // The last group may overlap the one before it.
        let last = [*values.last_chunk().unwrap_or(&padded)];

        // Without the sign, the top byte is the exponent. Negated, the least is the greatest, and a
        // zero, which does not count, is still 0.
        let mut negated_least = s.zero();
        let mut most = s.zero();
        unroll!(for part in 0..2 {
            for group in [values.as_chunks().0, &last][part] {
                let bits = s.load(bytemuck::cast_ref::<[f32; FLOATS], _>(group));
                let magnitudes = bits.add32(bits);
                negated_least = negated_least.max8(s.zero().sub32(magnitudes));
                most = most.max8(magnitudes);
            }
        });
        unroll!(for step in 0..3 {
            negated_least = negated_least.max8(negated_least.swap(16 >> step));
            most = most.max8(most.swap(16 >> step));
        });
        let least_exponent = !negated_least.first() >> 24;
        let most_exponent = most.first() >> 24;
        let growth = values.len().next_power_of_two().ilog2();
        most_exponent + growth <= least_exponent + (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS)
    }))
}

/// Steps 2 and 3 for word i of a batch, given the best two scores that doubles found.
#[inline(always)]
pub(super) fn settle<I: Input>(
    map: &Map,
    word: &[I::Unit],
    rounding: Option<Rounding>,
    score: f64,
    runner_up: f64,
    outputs: &mut Outputs<I::Score>,
    i: usize,
) -> Result<()> {
    let is_clear = rounding.is_none_or(|rounding| rounding.is_clear(score, runner_up));
    match I::floats(word) {
        Some(floats) if !is_clear => decode(map, floats, outputs, i),
        _ => Ok(()),
    }
}

/// Step 3.
#[cold]
fn decode<T: Holder>(map: &Map, word: &[f32], outputs: &mut Outputs<T>, i: usize) -> Result<()> {
    let ranking = rank(map, word, 2)?;
    outputs.set_best(i, ranking[0]);
    outputs.set_runner_up(i, ranking[1].score);
    Ok(())
}

/// Enough for 277 bits.
const LIMBS: usize = 8;
/// Leaves room for the sum of 2^26 values.
const LIMB_BITS: usize = 36;
const LIMB_MASK: i64 = (1 << LIMB_BITS) - 1;

/// A multiple of 2^-149, most significant limb first. Only that limb has a sign.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Exact([i64; LIMBS]);

impl Exact {
    const LOWEST: Self = Self([i64::MIN; LIMBS]);

    fn carried(mut limbs: [i64; LIMBS]) -> Self {
        for i in (1..LIMBS).rev() {
            limbs[i - 1] += limbs[i] >> LIMB_BITS;
            limbs[i] &= LIMB_MASK;
        }
        Self(limbs)
    }

    fn rounded(self) -> f64 {
        let units = self.0.iter().fold(0.0, |sum, &limb| {
            sum * (1u64 << LIMB_BITS) as f64 + limb as f64
        });
        units * f64::from(f32::from_bits(1))
    }
}

/// A codeword. They sort best first, with ties in the promised order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Contender {
    correlation: Reverse<Exact>,
    /// The coefficient, with the coset's number above it.
    index: usize,
    is_negated: bool,
}

/// The best `count` codewords, with no rounding until their scores are reported.
pub(super) fn rank(map: &Map, word: &[f32], count: usize) -> Result<Vec<Scored>> {
    let mut ranking = Vec::new();
    let mut floor = Exact::LOWEST;
    let mut planes: [Vec<i64>; LIMBS] = Default::default();
    for coset in 0..1 << map.masks {
        set_planes(map, word, coset, &mut planes)?;
        for plane in &mut planes {
            wrapping_hadamard(map.backend, map.m, plane);
        }
        for u in 0..map.n() {
            let limbs = planes
                .each_ref()
                .map(|plane| plane.get(u).copied().unwrap_or(0));
            for is_negated in [false, true] {
                let correlation =
                    Exact::carried(limbs.map(|limb| if is_negated { -limb } else { limb }));
                if correlation > floor {
                    let index = coset << map.m | u;
                    memory::push(
                        &mut ranking,
                        Contender {
                            correlation: Reverse(correlation),
                            index,
                            is_negated,
                        },
                    )?;
                }
            }
            if ranking.len() >= 2 * count {
                ranking = BinaryHeap::from(ranking).into_sorted_vec();
                ranking.truncate(count);
                Reverse(floor) = ranking[count - 1].correlation;
            }
        }
    }
    let ranking = BinaryHeap::from(ranking).into_sorted_vec();
    memory::collect(ranking.iter().take(count).map(|contender| {
        let sign = Peak {
            index: contender.index,
            value: if contender.is_negated { -1.0 } else { 1.0 },
        };
        Scored {
            message: map.message(sign),
            score: contender.correlation.0.rounded(),
        }
    }))
}

/// Sets each plane to one limb of every position, with a coset's mask undone. One that is all 0 may
/// be empty.
fn set_planes(map: &Map, word: &[f32], coset: usize, planes: &mut [Vec<i64>; LIMBS]) -> Result<()> {
    const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
    planes.iter_mut().for_each(|plane| plane.fill(0));
    for (value, place) in word.iter().zip(map.places()) {
        let exponent = value.abs().to_bits() >> FRACTION_BITS;
        let fraction = value.to_bits() % (1 << FRACTION_BITS);
        // A subnormal number has no leading 1, and the same scale as the smallest normal one.
        let significand = u32::from(exponent > 0) << FRACTION_BITS | fraction;
        let shift = exponent.saturating_sub(1) as usize;

        let is_masked = (place.column >> map.m & coset).count_ones() % 2 == 1;
        let is_negative = (*value < 0.0) ^ place.is_negated ^ is_masked;
        let digits = i64::from(significand) << (shift % LIMB_BITS);
        let parts = [digits & LIMB_MASK, digits >> LIMB_BITS];
        for (plane, part) in planes.iter_mut().rev().skip(shift / LIMB_BITS).zip(parts) {
            if part != 0 {
                memory::grow(plane, map.n())?;
                plane[place.column % map.n()] += if is_negative { -part } else { part };
            }
        }
    }
    Ok(())
}
