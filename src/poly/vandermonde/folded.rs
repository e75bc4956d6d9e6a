//! A few power sums of one word of bytes, with the word across the lanes.
//!
//! It equals [`textbook::syndrome::syndromes`](crate::textbook::syndrome::syndromes). `power_sums`
//! has a lane for each sum, so with few sums most lanes idle. But in a cyclic code the weights
//! of each sum are in geometric progression along the word. So:
//!
//! 1. For each sum, fold the word onto its last block by Horner's rule: a block counts as the same
//!    symbols 32 places later, times a constant.
//! 2. Multiply that block by the weights of the last 32 positions, lane by lane.
//! 3. Add up its lanes. The blocks of several sums are interleaved as they are added, so that they
//!    share most of those steps, and the sums end side by side.
//!
//! A clean word of RS(255,253) then decodes 3 times as fast on AVX2.

use super::FivePointSums;
use crate::error::Result;
use crate::field::{Block, Field, LANES, Lanes};
use crate::memory;
use crate::poly::common_ratio;
use crate::simd::{Raw, Simd, Simd256, Vector, unroll};

/// The most sums that are folded at once. Without GFNI their factors take twice the registers.
const AT_ONCE: usize = 8;

/// From offset d on, it is all ones in the last d bytes of a vector.
const LAST_BYTES: [[u8; LANES]; 2] = [[0; LANES], [0xff; LANES]];

struct Sum {
    /// Entry d is the weight of a position over that of the one d places later.
    ratios: [u8; LANES + 1],
    /// Those of the last positions.
    weights: Raw,
}

pub(crate) struct FoldedSums {
    /// The sums, whose number is made even by a sum of zeros.
    sums: Vec<Sum>,
    /// The shortest word for which this is the faster way.
    shortest: usize,
}

impl FoldedSums {
    /// It gives nothing if the word cannot be folded, or is faster left whole.
    pub fn new(
        field: &Field,
        points: &[u16],
        weights: &[u16],
        terms: usize,
    ) -> Result<Option<Self>> {
        let n = points.len();
        let count = terms.next_multiple_of(2);
        let shortest = (LANES..=n)
            .rev()
            .take_while(|&len| is_faster(field, len, count))
            .last();
        let is_cyclic = || {
            common_ratio(field, points)
                .and(common_ratio(field, weights))
                .is_some()
        };
        let Some(shortest) = shortest.filter(|_| is_cyclic()) else {
            return Ok(None);
        };

        let mut sums = memory::with_capacity(count)?;
        for j in 0..count {
            let weight = |i: usize| field.mul(weights[i], field.pow(points[i], j as u64));
            let mut ratios = [0; LANES + 1];
            field.progression(
                field.one(),
                field.quotient(weight(0), weight(1)),
                &mut ratios,
            );
            let last = if j < terms { weight(n - 1) } else { 0 };
            sums.push(Sum {
                ratios: ratios.map(|ratio| ratio as u8),
                weights: std::array::from_fn(|lane| {
                    field.mul(last, ratios[LANES - 1 - lane]) as u8
                }),
            });
        }
        Ok(Some(Self { sums, shortest }))
    }

    #[inline(always)]
    pub fn suits(&self, len: usize) -> bool {
        len >= self.shortest
    }

    /// The sums, and then zeros. A short word has leading zeros.
    #[inline(always)]
    pub fn of<L: Lanes>(&self, l: L, word: &[u8]) -> Block<L> {
        let s = l.simd();
        let mut all = s.zero();
        let mut rest = &self.sums[..];
        while !rest.is_empty() {
            // Each group starts at a multiple of its size, so its totals lie in their own lanes.
            let unset_lanes = last_bytes(s, LANES - (self.sums.len() - rest.len()));
            let totals = match rest.len() {
                AT_ONCE.. if const { L::Simd::HAS_GFNI } => some::<L, AT_ONCE>(l, word, &mut rest),
                4.. if const { L::Simd::IS_ROOMY } => some::<L, 4>(l, word, &mut rest),
                _ => some::<L, 2>(l, word, &mut rest),
            };
            all = unset_lanes.select(totals, all);
        }
        [all.and_not(last_bytes(s, LANES - self.sums.len())); 2]
    }
}

/// Takes N of the `sums`, and gives their values side by side, again and again across a vector.
#[inline(always)]
fn some<L: Lanes, const N: usize>(l: L, word: &[u8], sums: &mut &[Sum]) -> <L::Simd as Simd>::V {
    let s = l.simd();
    let (own, rest) = sums.split_first_chunk::<N>().expect("N sums");
    *sums = rest;

    // The first block overlaps the next, so it keeps only the symbols before that.
    let (first, _) = word.split_first_chunk().expect("a block");
    let (head, blocks) = word.as_rchunks::<LANES>();
    let head_block = s.load(first).and_not(last_bytes(s, LANES - head.len()));
    let mut folds = [[head_block; 2]; N];
    let mut factors = [l.factor(0); N];
    unroll!(for j in 0..N {
        factors[j] = l.factor(own[j].ratios[head.len()].into());
    });
    fold_onto(l, &blocks[0], &factors, &mut folds);
    unroll!(for j in 0..N {
        factors[j] = l.factor(own[j].ratios[LANES].into());
    });
    for block in &blocks[1..] {
        fold_onto(l, block, &factors, &mut folds);
    }

    let mut products = [s.zero(); N];
    unroll!(for j in 0..N {
        products[j] = l.mul([s.load(&own[j].weights); 2], folds[j])[0];
    });
    totals(products)
}

#[inline(always)]
fn fold_onto<L: Lanes, const N: usize>(
    l: L,
    block: &Raw,
    factors: &[L::Factor; N],
    folds: &mut [Block<L>; N],
) {
    let block = [l.simd().load(block); 2];
    unroll!(for j in 0..N {
        folds[j] = l.add(l.scale(factors[j], folds[j]), block);
    });
}

/// Counts vector instructions. The matrix takes the time of about five for two symbols.
fn is_faster(field: &Field, len: usize, sums: usize) -> bool {
    const SET_UP: usize = 30;
    let each_block = if field.backend().has_gfni() { 2 } else { 7 };
    let weights_and_total = if field.embedding().is_some() { 6 } else { 55 };
    let folded = SET_UP + sums * (each_block * (len / LANES + 1) + weights_and_total);
    let is_dft_faster = field.embedding().is_some() && folded > FivePointSums::COST;
    field.shuffles_bytes() && !is_dft_faster && (1..=LANES).contains(&sums) && 2 * folded < 5 * len
}

#[inline(always)]
fn last_bytes<S: Simd256>(s: S, count: usize) -> S::V {
    s.load(
        LAST_BYTES.as_flattened()[count..]
            .first_chunk()
            .expect("a vector"),
    )
}

/// The XOR of all the bytes of each vector, side by side, and so on again across the vector.
#[inline(always)]
fn totals<V: Vector, const N: usize>(mut vectors: [V; N]) -> V {
    unroll!(for round in 0..N.ilog2() {
        for j in 0..N >> (round + 1) {
            let [low, high] = vectors[2 * j].interleave(vectors[2 * j + 1], 1 << round);
            vectors[j] = low ^ high;
        }
    });
    let mut total = vectors[0];
    for bytes in [16, 8, 4, 2] {
        if bytes >= N {
            total = total ^ total.swap(bytes);
        }
    }
    total
}
