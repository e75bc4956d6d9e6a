//! MacWilliams' syndrome-weight test, for one permutation after another.
//!
//! It equals
//! [`textbook::permutation::Decoder::decode`](crate::textbook::permutation::Decoder::decode).
//!
//! 1. *Word*: each permuted word's syndrome is taken by a bulk product, which reads the word
//!    through the permutation.
//! 2. *Lanes*: that syndrome is linear in the word. So for a short code one matrix gives those of
//!    32 permutations, one in each lane, and nothing is ever permuted. The (16,8) code gains 5.5
//!    times on AVX2.
//! 3. Only the error is permuted back.

use crate::error::Result;
use crate::field::{Chunk, LANES, Lanes, Matrix, Symbol, Symbols, with_element, with_lanes_of};
use crate::linear::LinearCode;
use crate::memory;
use crate::poly::table_limit;
use crate::rs::ReedSolomon;
use crate::simd::{Scratch, Simd, Vector, kernel};

/// The most block products, n(n - k), worth spending on 32 permutations at once. The two
/// regimes are level for codes of length 64.
const MAX_PRODUCTS: usize = 2048;

/// Zeros of the error are skipped only in runs this long. One at a time, the mispredicted branches
/// cost the (16,8) code a fifth of its speed.
const RUN: usize = 8;

/// A matrix for each 32 permutations, or none for a long code. Block j of row i says what symbol i
/// adds to syndrome j under each.
pub(super) fn tabulate(code: &LinearCode, permutations: &[u16]) -> Result<Vec<Matrix>> {
    let field = code.field();
    let n = code.n();
    let r = code.n() - code.k();
    let groups = permutations.chunks(LANES * n);
    if r == 0
        || n * r > MAX_PRODUCTS
        || groups.len() * Matrix::bytes(field, n, LANES * r) > table_limit(field)
    {
        return Ok(Vec::new());
    }
    let mut columns = memory::filled(0, n * r)?;
    for (position, column) in columns.chunks_exact_mut(r).enumerate() {
        code.unit_syndrome(position, column)?;
    }
    let mut tables = memory::with_capacity(groups.len())?;
    for group in groups {
        tables.push(Matrix::from_rows(field, n, LANES * r, &mut |i, row| {
            // Spare lanes repeat earlier permutations, which are found first.
            for (lane, permutation) in group.chunks_exact(n).cycle().take(LANES).enumerate() {
                let moved_to = permutation
                    .iter()
                    .take_while(|&&source| usize::from(source) != i)
                    .count();
                (0..r).for_each(|j| row[LANES * j + lane] = columns[moved_to * r + j]);
            }
        })?);
    }
    Ok(tables)
}

pub(super) struct Engine {
    pub code: LinearCode,
    pub t: usize,
    /// One after another. Permutation π turns y into the word whose symbol j is y_π(j).
    pub permutations: Vec<u16>,
    /// For a short code, the syndromes of 32 permutations at once: see [`tabulate`].
    pub tables: Vec<Matrix>,
    pub algebraic: Option<ReedSolomon>,
}

impl Engine {
    /// Repairs a word of field elements, if a permutation passes, and returns the error's weight.
    pub(super) fn repair(&self, word: &mut [u16]) -> Result<Option<usize>> {
        let field = self.code.field();
        let n = word.len();
        let mut scratch = Scratch::<16>::new();
        let syndrome = scratch.zeroed(n - self.code.k())?;
        let passed = match self.tables.is_empty() {
            true => self.first_in_turn(word, syndrome)?,
            false => with_element!(field, |E| self.first_by_lanes::<E>(word, syndrome))?,
        };
        Ok(passed.map(|index| {
            let permutation = &self.permutations[index * n..][..n];
            let runs = self.code.redundancy().chunks(RUN).zip(syndrome.chunks(RUN));
            for (positions, errors) in runs.filter(|(_, errors)| weight(errors) > 0) {
                for (&j, &error) in positions.iter().zip(errors) {
                    let symbol = &mut word[usize::from(permutation[j as usize])];
                    *symbol = field.sub(*symbol, error);
                }
            }
            weight(syndrome)
        }))
    }

    /// The first permutation that passes, with its syndrome in `syndrome`.
    fn first_in_turn(&self, word: &[u16], syndrome: &mut [u16]) -> Result<Option<usize>> {
        for (index, permutation) in self.permutations.chunks_exact(word.len()).enumerate() {
            self.code
                .syndrome_of(|j| word[usize::from(permutation[j])], syndrome)?;
            if weight(syndrome) <= self.t {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn first_by_lanes<E: Symbol>(
        &self,
        word: &[u16],
        syndrome: &mut [u16],
    ) -> Result<Option<usize>> {
        let field = self.code.field();
        let mut copy = Scratch::<64>::new();
        let mut scratch = Scratch::<48>::new();
        let word = Symbols::from(word).view(&mut copy)?;

        let syndromes = scratch.zeroed::<[E; LANES]>(syndrome.len())?;
        for (group, table) in self.tables.iter().enumerate() {
            table.rows(0).combine_in(field, word, syndromes);
            let passed = with_lanes_of!(E, field, |l| light_lanes(
                l,
                bytemuck::cast_slice(syndromes),
                self.t
            ));
            if passed != 0 {
                let lane = passed.trailing_zeros() as usize;
                syndrome
                    .iter_mut()
                    .zip(&*syndromes)
                    .for_each(|(to, chunk)| *to = chunk[lane].get());
                return Ok(Some(LANES * group + lane));
            }
        }
        Ok(None)
    }
}

/// A bit for each lane whose syndrome has a weight of at most t.
#[inline(always)]
fn light_lanes<L: Lanes>(l: L, syndromes: &[Chunk<L>], t: usize) -> u32 {
    kernel!(l, {
        // Each zero counts -1. `MAX_PRODUCTS` keeps n - k well inside a byte.
        let s = l.simd();
        let mut weights = s.splat(syndromes.len() as u8);
        for chunk in syndromes {
            weights = weights.add8(l.zeros(l.load(chunk)));
        }
        !weights.gt8(s.splat(t as u8)).bitmask()
    })
}

fn weight(syndrome: &[u16]) -> usize {
    syndrome.iter().filter(|&&s| s != 0).count()
}
