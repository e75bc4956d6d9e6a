//! The additive FFT of one long polynomial, over a field wider than a byte.
//!
//! It equals [`textbook::additive_fft::values`](crate::textbook::additive_fft::values). A block
//! holds 32 coefficients in a row, and in the end the values at 32 elements in a row. The five
//! lowest levels would lie inside a block, where each lane needs its own twiddle, so a Taylor shift
//! and a matrix replace them:
//!
//! 1. Change the basis, and run the butterflies, down to blocks. On each coset c + {0, …, 31} that
//!    leaves a polynomial f of 32 terms.
//! 2. Shift it to f(x + c). As (x + c)^(2^b) = x^(2^b) + c^(2^b), that is one step for each b.
//! 3. Evaluate that at 0 to 31, by one fixed matrix.
//!
//! The power sums are the same steps transposed, from 3 to 1. Cosets with no point are skipped.

use super::basis::{Direction, Subspaces};
use super::butterflies::Cosets;
use crate::error::Result;
use crate::field::{Block, Field, LANES, Lanes, Matrix, with_binary16};
use crate::memory;
use crate::simd::{Simd, Vector, kernel};

/// The levels that lie inside one block.
const INNER: usize = LANES.ilog2() as usize;

/// Coefficients or values, a block at a time.
type Blocks = [[u16; LANES]];

/// The FFT for fixed points.
pub(crate) struct LongFft {
    points: Vec<u16>,
    /// Whether each block of the field has a point.
    is_used: Vec<bool>,
    /// The Vandermonde matrix of the elements below 32, with x^j in row j, and its transpose.
    powers: Matrix,
    transposed_powers: Matrix,
}

impl LongFft {
    /// The approximate cycles for a polynomial of `terms` terms. The constants are fitted to AVX2.
    pub fn cost(field: &Field, points: &[u16], terms: usize) -> usize {
        const GATHER_POINT: usize = 4;
        const WITHIN_BLOCK: usize = 380;
        const BLOCK_IN_LEVEL: usize = 6;
        const COPY_BLOCK: usize = 10;
        /// Level j of the change of basis passes j times over the terms, this many in a cycle.
        const TERMS_A_CYCLE: usize = 10;

        let size = Self::size(terms);
        let levels = size.ilog2() as usize;
        let span = usize::from(points.iter().fold(0, |bits, &x| bits | x)) + 1;
        let blocks = span.min(field.order()).div_ceil(LANES);
        GATHER_POINT * points.len()
            + WITHIN_BLOCK * blocks.min(points.len())
            + blocks * (BLOCK_IN_LEVEL * levels + COPY_BLOCK)
            + size * levels * levels / TERMS_A_CYCLE
    }

    /// The size of the cosets on which a polynomial of `terms` terms is transformed.
    fn size(terms: usize) -> usize {
        terms.next_power_of_two().max(LANES)
    }

    pub fn new(field: &Field, points: &[u16]) -> Result<Self> {
        let mut is_used = memory::filled(false, field.order() / LANES)?;
        for &x in points {
            is_used[usize::from(x) / LANES] = true;
        }
        let powers = Matrix::from_rows(field, LANES, LANES, &mut |j, row| {
            for (x, power) in row.iter_mut().enumerate() {
                *power = field.pow(x as u16, j as u64);
            }
        })?;
        let transposed_powers = Matrix::from_rows(field, LANES, LANES, &mut |x, row| {
            field.progression(field.one(), x as u16, row)
        })?;
        Ok(Self {
            points: memory::copied(points)?,
            is_used,
            powers,
            transposed_powers,
        })
    }

    /// The values of `poly`, which has at most q terms, at the points.
    pub fn evaluate(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        let size = Self::size(poly.len());
        let subspaces = Subspaces::new(field, size.ilog2() as usize);
        let mut novel = memory::copied(poly)?;
        memory::grow(&mut novel, size)?;
        subspaces.convert(Direction::Forward, &mut novel, 1, INNER);

        let mut table = self.table(size)?;
        for mut cosets in self.used_cosets(&mut table, size) {
            cosets.blocks.copy_from_slice(novel.as_chunks().0);
            cosets.transform(&subspaces, Direction::Forward);
        }
        self.shift(field, Direction::Forward, &mut table);
        self.times_each_block(field, &self.powers, &mut table);
        memory::collect(
            self.points
                .iter()
                .map(|&x| table.as_flattened()[usize::from(x)]),
        )
    }

    /// Σ y_i x_i^j for j below `terms`, which is at most q.
    pub fn power_sums(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        let size = Self::size(terms);
        let subspaces = Subspaces::new(field, size.ilog2() as usize);
        let mut table = self.table(size)?;
        for (&x, &y) in self.points.iter().zip(y) {
            table.as_flattened_mut()[usize::from(x)] = y;
        }
        self.times_each_block(field, &self.transposed_powers, &mut table);
        self.shift(field, Direction::Transposed, &mut table);

        let mut sums = memory::filled(0, size)?;
        for mut cosets in self.used_cosets(&mut table, size) {
            cosets.transform(&subspaces, Direction::Transposed);
            for (sum, term) in sums.iter_mut().zip(cosets.blocks.as_flattened()) {
                *sum ^= term;
            }
        }
        subspaces.convert(Direction::Transposed, &mut sums, 1, INNER);
        sums.truncate(terms);
        Ok(sums)
    }

    /// Room for a value at each element of the cosets of this `size`, as far as the last point.
    fn table(&self, size: usize) -> Result<Vec<[u16; LANES]>> {
        let blocks = self
            .is_used
            .iter()
            .rposition(|&is_used| is_used)
            .map_or(0, |last| last + 1);
        memory::filled([0; LANES], blocks.next_multiple_of(size / LANES))
    }

    /// The table's cosets of this `size` that have a point.
    fn used_cosets<'a>(
        &'a self,
        table: &'a mut Blocks,
        size: usize,
    ) -> impl Iterator<Item = Cosets<'a>> {
        let all = table
            .chunks_exact_mut(size / LANES)
            .zip(self.is_used.chunks(size / LANES));
        all.enumerate().filter_map(move |(i, (blocks, is_used))| {
            is_used.contains(&true).then_some(Cosets {
                blocks,
                level: INNER,
                start: i * size,
            })
        })
    }

    /// The table's blocks that have a point, each with its first element.
    #[inline(always)]
    fn used_blocks<'a>(
        &'a self,
        table: &'a mut Blocks,
    ) -> impl Iterator<Item = (u16, &'a mut [u16; LANES])> {
        let all = table.iter_mut().zip(&self.is_used).enumerate();
        all.filter_map(|(i, (block, is_used))| is_used.then_some(((i * LANES) as u16, block)))
    }

    fn times_each_block(&self, field: &Field, matrix: &Matrix, table: &mut Blocks) {
        for (_, block) in self.used_blocks(table) {
            let word = *block;
            matrix
                .rows(0)
                .combine_in(field, &word, std::slice::from_mut(block));
        }
    }

    /// Step 2, the Taylor shift by each block's first element c. In pass b, each term whose degree
    /// has bit b is added, times c^(2^b), to the term whose degree lacks that bit.
    fn shift(&self, field: &Field, direction: Direction, table: &mut Blocks) {
        for bit in 0..INNER {
            let is_target =
                |lane: usize| (lane >> bit & 1 == 0) == (direction == Direction::Forward);
            let targets = std::array::from_fn(|lane| if is_target(lane) { 0xff } else { 0 });
            let table = &mut *table;
            with_binary16!(field, |l| kernel!(l, {
                for (c, chunk) in self.used_blocks(table) {
                    let power = (0..bit).fold(c, |power, _| l.product(power, power));
                    let block = l.load(chunk);
                    let terms = l.scale(l.factor(power), partners(l, block, bit));
                    *chunk =
                        l.chunk(l.add(block, l.select(l.simd().load(&targets), terms, l.splat(0))));
                }
            }));
        }
    }
}

/// Exchanges each two 16-bit lanes whose numbers differ only in this `bit`.
#[inline(always)]
fn partners<L: Lanes>(_: L, [a, b]: Block<L>, bit: usize) -> Block<L> {
    match bit {
        0 => [a.swap(2), b.swap(2)],
        1 => [a.swap(4), b.swap(4)],
        2 => [a.swap(8), b.swap(8)],
        3 => [a.swap(16), b.swap(16)],
        _ => [b, a],
    }
}
