//! Shortens a word of wide symbols modulo a cyclic code's generator g, by a shift register.
//!
//! It is the long division of [`textbook::cyclic::encode`](crate::textbook::cyclic::encode),
//! stopped early. What is left has the word's parity and its syndromes, and is a few dozen symbols
//! long.
//!
//! In a wide field a product is 14 to 18 instructions a block. But division only ever multiplies
//! the same few polynomials, so their multiples are tabled, and it takes XORs alone:
//!
//! 1. A leading symbol c is replaced by c · (x^K mod g), which ends K places later. That is a
//!    table's entry for each of the two *digits* of c.
//! 2. Four symbols go in a *step*, each with tables of its own. So the *register*, which holds what
//!    is yet to be added to the word, moves by a whole 64 bits.
//! 3. The textbook has K = n - k, so each step needs the last one's result. Here the register
//!    starts some steps further on, and no step waits.
//!
//! A clean word of KP4 decodes 1.8 times as fast on AVX2, and 2.5 times on SSSE3.

use bytemuck::{cast_slice, cast_slice_mut};

use super::word::ParityRows;
use crate::error::Result;
use crate::field::Field;
use crate::rs::geometry::lagrange_row;
use crate::simd::{
    Aligned, Backend, Raw, Simd256, Vector, Vector256, cast, kernel, unroll, with_simd,
};

/// The symbols in a step, and in a vector.
const STEP: usize = 4;
const VECTOR: usize = 16;

/// The steps from the leading symbols to the register. A step's result takes that long to come.
const LAG: usize = 4;

/// The longest register, which leaves the CPU as many vectors again for a step's sum.
const MOST_VECTORS: usize = 4;

/// KP4's tables then take 20 KiB of the first-level cache. Wider symbols would need a third digit,
/// with which the register gains only 1.1 times.
const DIGIT_BITS: usize = 6;
const DIGITS: usize = 1 << DIGIT_BITS;

/// Room for what is left of a word.
pub(super) type Residue = [u16; LAG * STEP + MOST_VECTORS * VECTOR];

pub(crate) struct Register {
    backend: Backend,
    vectors: usize,
    /// For each digit of a symbol, each symbol of a step, and each value of that digit: the vectors
    /// to add.
    tables: Aligned<Raw>,
}

impl Register {
    /// The length of what is left, with r parity symbols.
    pub(super) fn residue_len(r: usize) -> usize {
        (LAG - 1) * STEP + r.next_multiple_of(VECTOR)
    }

    /// Whether it beats the whole matrix. The residue must still go through that, so it should be
    /// well under half the message.
    pub(super) fn is_faster(field: &Field, k: usize, r: usize) -> bool {
        let has_two_digits =
            field.is_binary() && !field.is_binary8() && field.order() <= DIGITS * DIGITS;
        has_two_digits && (1..=MOST_VECTORS * VECTOR).contains(&r) && k >= 3 * Self::residue_len(r)
    }

    pub(super) fn new(
        &ParityRows {
            field,
            points,
            scales,
            k,
        }: &ParityRows,
    ) -> Result<Self> {
        let n = points.len();
        let r = n - k;
        let vectors = r.div_ceil(VECTOR);
        let mut tables = Aligned::<Raw>::zeroed(2 * STEP * DIGITS * vectors)?;
        let mut remainder = [0; MOST_VECTORS * VECTOR];
        let remainder = &mut remainder[..vectors * VECTOR];
        let all =
            cast_slice_mut::<Raw, u16>(&mut tables).chunks_exact_mut(DIGITS * remainder.len());
        for (i, table) in all.enumerate() {
            // Row j of the parity matrix is x^(n - 1 - j) mod g.
            let power = LAG * STEP + remainder.len() - 1 - i % STEP;
            lagrange_row(
                field,
                points,
                scales,
                n - 1 - power,
                &mut remainder[vectors * VECTOR - r..],
            );
            for (value, entry) in table.chunks_exact_mut(remainder.len()).enumerate() {
                let c = value << (i / STEP * DIGIT_BITS);
                if c < field.order() {
                    field.add_multiple(c as u16, remainder, entry);
                }
            }
        }
        Ok(Self {
            backend: field.backend(),
            vectors,
            tables,
        })
    }

    /// A word with the same remainder as `word`, and at most [`Self::residue_len`] long.
    #[inline(never)]
    pub(super) fn shorten<'a>(&self, word: &'a [u16], residue: &'a mut Residue) -> &'a [u16] {
        let len = Self::residue_len(self.vectors * VECTOR);
        if word.len() <= len {
            return word;
        }
        with_simd!(self.backend, |s| match self.vectors {
            1 => self.divide::<_, 1>(s, word, residue),
            2 => self.divide::<_, 2>(s, word, residue),
            3 => self.divide::<_, 3>(s, word, residue),
            _ => self.divide::<_, MOST_VECTORS>(s, word, residue),
        });
        &residue[..len]
    }

    fn divide<S: Simd256, const VECTORS: usize>(&self, s: S, word: &[u16], residue: &mut Residue) {
        kernel!(s, {
            let tables = self
                .tables
                .as_chunks::<VECTORS>()
                .0
                .as_chunks::<DIGITS>()
                .0
                .as_chunks::<STEP>()
                .0;
            let tables = tables.first_chunk().expect("two digits");
            // The register ends level with the word, but for the step by which it last moved.
            let fed = &word[..word.len() - (VECTORS * VECTOR - STEP)];
            let (head, steps) = fed.as_rchunks::<STEP>();

            // Leading zeros change nothing, so they fill the queue.
            let mut queue = [0u64; LAG];
            for &symbol in head {
                queue[LAG - 1] =
                    queue[LAG - 1] >> u16::BITS | u64::from(symbol) << (u64::BITS - u16::BITS);
            }
            let mut register = [s.zero(); VECTORS];
            for &symbols in steps {
                let [leading, second, third, fourth] = queue;
                let terms = multiples(s, tables, leading);
                unroll!(for j in 0..VECTORS {
                    // Hidden, or the compiler adds each term to the register in turn.
                    register[j] = register[j] ^ terms[j].opaque();
                });
                let [leaving, ..]: [u64; 4] = cast(register[0].raw());
                queue = [second, third, fourth, cast::<_, u64>(symbols) ^ leaving];
                register = moved(s, register);
            }

            let mut last = [s.zero(); VECTORS];
            unroll!(for j in 0..VECTORS {
                last[j] = s.load(&cast_slice(&word[word.len() - VECTORS * VECTOR..])[j]);
            });
            let last = moved(s, last);
            let (front, back) = residue.split_at_mut(LAG * STEP);
            front.copy_from_slice(&cast::<_, [u16; LAG * STEP]>(queue));
            unroll!(for j in 0..VECTORS {
                cast_slice_mut(back)[j] = (register[j] ^ last[j]).raw();
            });
        })
    }
}

/// What stands for a step's four `symbols`.
#[inline(always)]
fn multiples<S: Simd256, const VECTORS: usize>(
    s: S,
    tables: &[[[[Raw; VECTORS]; DIGITS]; STEP]; 2],
    symbols: u64,
) -> [S::V; VECTORS] {
    let mut sums = [s.zero(); VECTORS];
    unroll!(for i in 0..STEP {
        let symbol = (symbols >> (i as u32 * u16::BITS)) as usize;
        let of_low = &tables[0][i][symbol % DIGITS];
        let of_high = &tables[1][i][symbol / DIGITS % DIGITS];
        unroll!(for j in 0..VECTORS {
            sums[j] = sums[j] ^ s.load(&of_low[j]) ^ s.load(&of_high[j]);
        });
    });
    sums
}

/// Drops a step's symbols, and takes zeros at the other end.
#[inline(always)]
fn moved<S: Simd256, const VECTORS: usize>(s: S, mut vectors: [S::V; VECTORS]) -> [S::V; VECTORS] {
    unroll!(for j in 0..VECTORS {
        let next = vectors.get(j + 1).copied().unwrap_or(s.zero());
        vectors[j] = vectors[j].shift_down(next, size_of::<u64>());
    });
    vectors
}
