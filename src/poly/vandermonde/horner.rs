//! The power sums of one word over a wide binary field, by Horner's rule on eight symbols a step.
//!
//! It equals [`textbook::syndrome::syndromes`](crate::textbook::syndrome::syndromes), for points
//! and weights in geometric progression. GFNI's affine map takes a matrix for each 64 bits of a
//! vector. So each 64 bits work on a different sum, and no table is read along the way. With
//! AVX-512 that makes a clean word of KP4 nearly twice as fast as by the shift register. At 256
//! bits it gains nothing.
//!
//! 1. A sum is a polynomial in its *ratio* x. Keep eight partial sums, one for every eighth symbol:
//!    their low bytes in one vector, and their high bytes in another.
//! 2. At each step multiply them by x⁸, and add the next eight symbols, broadcast.
//! 3. Halve the eight three times, by x⁴, x² and x, and multiply by the last symbol's weight.

use crate::error::Result;
use crate::field::{Field, Kind};
use crate::simd::{
    Aligned, Backend, Simd, Vector, WIDEST, cast, kernel, rows_of, unroll, with_wide,
};

/// The symbols in a step.
const STEP: usize = size_of::<u64>();

/// The pairs of vectors that are summed at once, so that no product waits for the last.
const ABREAST: usize = 4;

/// Step 3 costs as much as a matrix does for about this many symbols.
const FEWEST_POINTS: usize = 48;

/// The products with x⁸, x⁴, x², x and the weight.
const FACTORS: usize = 5;

/// The matrices of a product, from each byte to each.
const MATRICES: usize = 4;

pub(crate) struct HornerSums {
    backend: Backend,
    /// For each vector of sums, each factor and each of its matrices: that of every sum.
    matrices: Aligned<u64>,
}

impl HornerSums {
    pub(super) fn is_faster(field: &Field, points: usize) -> bool {
        matches!(field.kind(), Kind::Binary16(_))
            && field.backend().width() == WIDEST
            && points >= FEWEST_POINTS
    }

    pub(super) fn new(
        field: &Field,
        points: &[u16],
        weights: &[u16],
        terms: usize,
    ) -> Result<Self> {
        let Kind::Binary16(tables) = field.kind() else {
            unreachable!("a wide binary field")
        };
        let backend = field.backend();
        let each = backend.width() / STEP;
        let mut matrices =
            Aligned::zeroed(terms.next_multiple_of(ABREAST * each) * FACTORS * MATRICES)?;
        let last = points.len() - 1;
        for j in 0..terms {
            let weight = |i: usize| field.mul(weights[i], field.pow(points[i], j as u64));
            let x = field.quotient(weight(last - 1), weight(last));
            let factors = [
                field.pow(x, 8),
                field.pow(x, 4),
                field.pow(x, 2),
                x,
                weight(last),
            ];
            let own = matrices[j / each * each * FACTORS * MATRICES + j % each..]
                .iter_mut()
                .step_by(each);
            for (to, matrix) in
                own.zip(factors.into_iter().flat_map(|c| tables.product_matrices(c)))
            {
                *to = matrix;
            }
        }
        Ok(Self { backend, matrices })
    }

    /// Sets the `sums`, which are whole blocks. A short word has leading zeros.
    pub(super) fn compute(&self, word: &[u16], sums: &mut [u16]) {
        with_wide!(self.backend, |s| self.compute_on(s, word, sums), else unreachable!("it has wide vectors"))
    }

    fn compute_on<S: Simd>(&self, s: S, word: &[u16], sums: &mut [u16]) {
        kernel!(s, {
            let each = S::BYTES / STEP;
            let (head, steps) = word.as_rchunks::<STEP>();
            let mut first_step = [0; STEP];
            for (to, &symbol) in first_step.iter_mut().rev().zip(head.iter().rev()) {
                *to = symbol;
            }
            let tables: &[[[[S::Raw; MATRICES]; FACTORS]; ABREAST]] =
                rows_of(bytemuck::cast_slice(&self.matrices));
            for (factors, sums) in tables.iter().zip(sums.chunks_exact_mut(ABREAST * each)) {
                let mut partial = [planes(s, first_step); ABREAST];
                for &symbols in steps {
                    let symbols = planes(s, symbols);
                    unroll!(for i in 0..ABREAST {
                        partial[i] = multiply_add(s, partial[i], &factors[i][0], symbols);
                    });
                }
                unroll!(for i in 0..ABREAST {
                    let [_, fourth, square, x, weight] = &factors[i];
                    let [low, high] = partial[i];
                    let [low, high] =
                        multiply_add(s, [low, high], fourth, [low.swap(4), high.swap(4)]);
                    let [low, high] =
                        multiply_add(s, [low, high], square, [low.swap(2), high.swap(2)]);
                    let sum = multiply_add(s, [low, high], x, [low.shr16(8), high.shr16(8)]);
                    let [low, high] = multiply_add(s, sum, weight, [s.zero(); 2]);
                    let joined = (low & s.splat(0xffu16) | high.shl16(8)).raw();
                    for (to, bytes) in sums[i * each..]
                        .iter_mut()
                        .zip(joined.as_ref().as_chunks().0)
                    {
                        *to = u64::from_le_bytes(*bytes) as u16;
                    }
                });
            }
        })
    }
}

/// The low bytes of the `symbols` in every 64 bits, and likewise their high bytes.
#[inline(always)]
fn planes<S: Simd>(s: S, symbols: [u16; STEP]) -> [S::V; 2] {
    let pairs = s.table(&cast(symbols));
    [
        pairs.lookup(s.splat([0u8, 2, 4, 6, 8, 10, 12, 14])),
        pairs.lookup(s.splat([1u8, 3, 5, 7, 9, 11, 13, 15])),
    ]
}

/// `sum` · `factor` + `term`.
#[inline(always)]
fn multiply_add<S: Simd>(
    s: S,
    [low, high]: [S::V; 2],
    factor: &[S::Raw; MATRICES],
    term: [S::V; 2],
) -> [S::V; 2] {
    let [low_to_low, high_to_high, low_to_high, high_to_low] = factor;
    [
        s.affine(low, s.load(low_to_low)) ^ s.affine(high, s.load(high_to_low)) ^ term[0],
        s.affine(low, s.load(low_to_high)) ^ s.affine(high, s.load(high_to_high)) ^ term[1],
    ]
}
