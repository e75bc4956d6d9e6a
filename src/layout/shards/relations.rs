//! The linear relations among the rows of a matrix whose columns come a few at a time.
//!
//! A *relation* is a weight for each row, such that the weighted sum of the rows is 0 in every
//! column so far. At first each row alone is one. New columns give each relation new sums, and
//! Gaussian elimination on those leaves the relations that still hold.
//!
//! Each relation is thus one row of its own plus multiples of earlier rows that are independent. So
//! no fewer of its rows have a relation: they are a *circuit*, whose rank is one less than its
//! size.

use crate::error::Result;
use crate::field::{
    Chunk, Field, LANES, Lanes, Symbol, chunks_for, convert, sub_scaled, with_binary,
};
use crate::memory;
use crate::rs::Words;
use crate::simd::{Scratch, kernel};

/// Enough for eight rows of one line.
const LINES_ON_THE_STACK: usize = 16;

pub(super) struct Relations {
    rows: usize,
    /// A basis of the relations, one after another.
    weights: Vec<u16>,
}

impl Relations {
    /// Among one or more rows, which have no columns yet.
    pub fn new(field: &Field, rows: usize) -> Result<Self> {
        let mut weights = memory::filled(0, rows * rows)?;
        for row in 0..rows {
            weights[row * rows + row] = field.one();
        }
        Ok(Self { rows, weights })
    }

    /// The rows of each relation of the basis, with their weights. The last weight is 1.
    pub fn circuits(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, u16)>> {
        let relations = self.weights.chunks_exact(self.rows);
        relations.map(|weights| weights.iter().copied().enumerate().filter(|&(_, w)| w != 0))
    }

    pub fn is_in_circuit(&self, row: usize) -> bool {
        let mut weights = self.weights.iter().skip(row).step_by(self.rows);
        weights.any(|&weight| weight != 0)
    }

    /// Adds some `columns`. The matrix is every `step`-th of their rows.
    pub fn add(&mut self, field: &Field, columns: &Words, step: usize) -> Result<()> {
        with_binary!(field, |l| self.eliminate(l, columns, step))
    }

    fn eliminate<L: Lanes>(&mut self, l: L, columns: &Words, step: usize) -> Result<()> {
        let zeros = [L::Element::default(); LANES];
        // Each relation has its sums, and then its weights.
        let sums_width = chunks_for(columns.count());
        let width = sums_width + chunks_for(self.rows);
        let count = self.weights.len() / self.rows;
        let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
        let table: &mut [Chunk<L>] = scratch.zeroed(count * width)?;
        kernel!(l, {
            let relations = self.weights.chunks_exact(self.rows);
            for (weights, entry) in relations.zip(table.chunks_exact_mut(width)) {
                let (sums, rest) = entry.split_at_mut(sums_width);
                convert(weights, rest.as_flattened_mut());
                for (row, &weight) in weights.iter().enumerate().filter(|&(_, &w)| w != 0) {
                    let factor = l.factor(weight);
                    for (sum, terms) in sums.iter_mut().zip(columns.blocks(row * step)) {
                        let product = l.scale(factor, l.load_symbols(terms));
                        *sum = l.chunk(l.add(l.load(sum), product));
                    }
                }
            }

            let logs = l.field().logs();
            let mut kept = 0;
            for i in 0..count {
                let (entry, later) = table[i * width..].split_at_mut(width);
                let first = entry.iter().take_while(|&chunk| *chunk == zeros).count();
                if first >= sums_width {
                    let weights = &mut self.weights[kept * self.rows..][..self.rows];
                    convert(entry[sums_width..].as_flattened(), weights);
                    kept += 1;
                    continue;
                }
                let end = width - entry.iter().rev().take_while(|&c| *c == zeros).count();
                let pivot = entry[first].iter().take_while(|s| s.get() == 0).count();
                let inverse = l.field().reciprocal(entry[first][pivot].get());
                for other in later.chunks_exact_mut(width) {
                    let factor = logs.mul(inverse, other[first][pivot].get());
                    if factor != 0 {
                        sub_scaled(l, factor, &entry[first..end], &mut other[first..end]);
                    }
                }
            }
            self.weights.truncate(kept * self.rows);
        });
        Ok(())
    }
}
