//! Chien search with AVX-512 and GFNI, by the linearised parts of the locator.
//!
//! It finds the e for which σ vanishes at α^e. Group the terms by the odd part j of their degree:
//!
//! ```text
//! σ(x) = σ_0 + Σ L_j(x^j),      L_j(y) = σ_j·y + σ_2j·y² + σ_4j·y⁴ + …
//! ```
//!
//! 1. Squaring is linear over GF(2). So L_j is one 16 × 16 matrix, and costs no more than a single
//!    term does: four instructions, from each byte of x^j to each byte of the value.
//! 2. The powers x^j are tabled only for a *tile* of 512 points. On the next tile each is a
//!    constant times what it was, so L_j's matrix is multiplied by that constant's.
//! 3. The same instruction multiplies matrices, since it maps eight rows as it would any bytes.
//!    That also builds L_j, by Horner's rule in the matrix of squaring.
//!
//! The tables are thus a few KiB, where those of `sieve` overflow the first-level cache. On Zen 5
//! a word with t errors is 1.5 to 2 times as fast for it. At 256 bits it is no faster.
//!
//! Source of the grouping: S. V. Fedorenko and P. V. Trifonov, "Finding roots of polynomials over
//! finite fields", *IEEE Transactions on Communications* 50(11), 2002.

use bytemuck::{cast_slice, cast_slice_mut};

use super::hits::Hits;
use super::outcomes::MOST_IN_WORD;
use crate::error::Result;
use crate::field::{Field, Kind, transposed_matrix};
use crate::simd::{
    Aligned, Raw, Scratch, Simd, Vector, WIDEST, kernel, lines_for, rows_of, unroll, with_wide,
};

/// The vectors in a tile, whose sums take half of the registers, and the points.
const TILE: usize = 8;
const POINTS: usize = TILE * WIDEST;

/// A matrix, as four blocks of 8 × 8: from the low byte to itself, from the high to itself, from
/// the low to the high, and from the high to the low.
type Matrix = [u64; 4];

/// The matrices that a vector holds.
const IN_A_VECTOR: usize = WIDEST / size_of::<Matrix>();

pub(super) struct Linearised {
    n: usize,
    /// For each odd j, the low bytes of x^j on the first tile, and then the high.
    powers: Aligned<u8>,
    /// For each odd j, the product that takes x^j to the next tile.
    steps: Factors,
    /// Squaring, as many times as fill a vector.
    squaring: Factors,
}

/// Matrices made ready to multiply others from the right. Each block of a product has one term from
/// a block on the diagonal, and one from a block off it.
struct Factors {
    diagonal: Aligned<Matrix>,
    off_diagonal: Aligned<Matrix>,
}

impl Factors {
    /// The matrices of `count` linear maps, where `image(i, y)` is that of y under the i-th.
    fn new(field: &Field, count: usize, image: &dyn Fn(usize, u16) -> u16) -> Result<Self> {
        let mut factors = Self {
            diagonal: Aligned::zeroed(count)?,
            off_diagonal: Aligned::zeroed(count)?,
        };
        for i in 0..count {
            let between = |from: usize, to: usize| {
                transposed_matrix(&|unit| {
                    // A bit that the field lacks maps to 0.
                    let y = (u16::from(unit) << (8 * from)) & field.units() as u16;
                    image(i, y).to_le_bytes()[to]
                })
            };
            factors.diagonal[i] = [between(0, 0), between(1, 1), between(0, 0), between(1, 1)];
            factors.off_diagonal[i] = [between(0, 1), between(1, 0), between(0, 1), between(1, 0)];
        }
        Ok(factors)
    }

    /// Each of the `matrices` times its fellow in vector i of these.
    #[inline(always)]
    fn after<S: Simd>(&self, s: S, i: usize, matrices: S::V) -> S::V {
        let diagonal = s.load(&rows_of(cast_slice(&self.diagonal))[i]);
        let off_diagonal = s.load(&rows_of(cast_slice(&self.off_diagonal))[i]);
        // In the opposite order, each block is where the other block with the same rows was.
        let reversed = matrices.swap(8).swap(16);
        s.affine(matrices, diagonal) ^ s.affine(reversed, off_diagonal)
    }
}

impl Linearised {
    /// A smaller field has so few points that the sieve takes them in one step.
    pub fn suits(field: &Field) -> bool {
        field.backend().width() == WIDEST && !field.is_binary8()
    }

    pub fn new(field: &Field, n: usize, t: usize) -> Result<Self> {
        let terms = t.div_ceil(2);
        let mut powers = Aligned::zeroed(terms * 2 * POINTS)?;
        for (i, powers) in powers.chunks_exact_mut(2 * POINTS).enumerate() {
            for e in 0..POINTS {
                let power = field.exp(((2 * i + 1) * e) as u64);
                [powers[e], powers[POINTS + e]] = power.to_le_bytes();
            }
        }
        let step = |i: usize, y: u16| field.mul(y, field.exp(((2 * i + 1) * POINTS) as u64));
        Ok(Self {
            n,
            powers,
            steps: Factors::new(field, terms.next_multiple_of(IN_A_VECTOR), &step)?,
            squaring: Factors::new(field, IN_A_VECTOR, &|_, y| field.mul(y, y))?,
        })
    }

    /// Notes the roots of Λ's reversal, ascending, until the `hits` are enough.
    pub fn search<'a>(&self, field: &Field, lambda: &[u16], hits: Hits<'a>) -> Result<Hits<'a>> {
        let mut room = Scratch::<{ lines_for::<Matrix>(MOST_IN_WORD / 2) }>::new();
        let terms = lambda.len() / 2;
        let matrices = room.zeroed::<Matrix>(terms.next_multiple_of(IN_A_VECTOR))?;
        with_wide!(field.backend(), |s| Ok(self.search_on(s, field, lambda, matrices, hits)), else {
            unreachable!("it has AVX-512")
        })
    }

    fn search_on<'a, S: Simd>(
        &self,
        s: S,
        field: &Field,
        lambda: &[u16],
        matrices: &mut [Matrix],
        hits: Hits<'a>,
    ) -> Hits<'a> {
        kernel!(s, {
            let mut hits = hits;
            let terms = lambda.len() / 2;
            self.set_matrices(s, field, lambda, cast_slice_mut(matrices));
            let [low, high] = lambda[lambda.len() - 1].to_le_bytes();
            let powers = rows_of::<S::Raw>(&self.powers).chunks_exact(2 * TILE);

            for first in (0..self.n).step_by(POINTS) {
                let mut sums = [[s.splat(low), s.splat(high)]; TILE];
                for (matrix, powers) in matrices[..terms].iter().zip(powers.clone()) {
                    let (lows, highs) = powers.split_at(TILE);
                    let to_low = [matrix[0], matrix[3]];
                    let to_high = [matrix[2], matrix[1]];
                    unroll!(for i in 0..TILE {
                        let power = [s.load(&lows[i]), s.load(&highs[i])];
                        sums[i][0] = add_image(s, sums[i][0], to_low, power);
                        sums[i][1] = add_image(s, sums[i][1], to_high, power);
                    });
                }
                let vectors: &mut [S::Raw] = cast_slice_mut(matrices);
                for (i, vector) in vectors.iter_mut().enumerate() {
                    *vector = self.steps.after(s, i, s.load(vector)).raw();
                }

                unroll!(for i in 0..TILE {
                    let zeros = (sums[i][0] | sums[i][1]).eq8(s.zero());
                    hits.note(first + i * WIDEST, zeros.bitmask().into());
                });
                if hits.are_enough() {
                    break;
                }
            }
            hits
        })
    }

    /// Sets the matrix of each L_j.
    #[inline(always)]
    fn set_matrices<S: Simd>(&self, s: S, field: &Field, lambda: &[u16], vectors: &mut [S::Raw]) {
        let Kind::Binary16(tables) = field.kind() else {
            unreachable!("a wide binary field")
        };
        let degree = lambda.len() - 1;
        let product_with_term = |i: usize| -> [&Raw; 2] {
            let term = degree.checked_sub(i).map_or(0, |i| lambda[i]);
            tables.matrices_of(term)
        };
        for (i, vector) in vectors.iter_mut().enumerate() {
            let j = 2 * i * IN_A_VECTOR + 1;
            let mut matrices = s.zero();
            for doublings in (0..=(degree / j).max(1).ilog2()).rev() {
                let first = product_with_term(j << doublings);
                let second = product_with_term((j + 2) << doublings);
                let products =
                    s.load_parts([first[0], second[0]]) ^ s.load_parts([first[1], second[1]]);
                matrices = self.squaring.after(s, 0, matrices) ^ products;
            }
            *vector = matrices.raw();
        }
    }
}

/// `sum`, plus one byte of the image of each element, by the `blocks` from its two `bytes`.
#[inline(always)]
fn add_image<S: Simd>(s: S, sum: S::V, blocks: [u64; 2], bytes: [S::V; 2]) -> S::V {
    sum.xor_both(
        s.affine(bytes[0], s.splat(blocks[0])),
        s.affine(bytes[1], s.splat(blocks[1])),
    )
}
