//! A plain matrix of symbols, whose rows can be changed. A [`Matrix`](crate::field::Matrix) is
//! packed for products instead.

use crate::error::Result;
use crate::field::{Field, LANES, chunks_for};
use crate::memory;

/// Each row is padded with zeros to whole blocks.
pub(crate) struct SymbolMatrix {
    blocks: Vec<[u16; LANES]>,
    height: usize,
    width: usize,
}

impl SymbolMatrix {
    pub fn zeroed(height: usize, width: usize) -> Result<Self> {
        let blocks = memory::filled([0; LANES], height * chunks_for(width))?;
        Ok(Self {
            blocks,
            height,
            width,
        })
    }

    /// The matrix that has `entry(i, j)` in row i and column j.
    pub fn from_fn(
        height: usize,
        width: usize,
        entry: &dyn Fn(usize, usize) -> u16,
    ) -> Result<Self> {
        let mut matrix = Self::zeroed(height, width)?;
        for i in 0..height {
            for (j, symbol) in matrix.row_mut(i).iter_mut().enumerate() {
                *symbol = entry(i, j);
            }
        }
        Ok(matrix)
    }

    #[inline]
    pub fn height(&self) -> usize {
        self.height
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[u16] {
        &self.blocks(i).as_flattened()[..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [u16] {
        let width = self.width;
        &mut self.blocks_mut(i).as_flattened_mut()[..width]
    }

    /// Row i with its padding.
    #[inline]
    pub fn blocks(&self, i: usize) -> &[[u16; LANES]] {
        let stride = chunks_for(self.width);
        &self.blocks[i * stride..][..stride]
    }

    #[inline]
    pub fn blocks_mut(&mut self, i: usize) -> &mut [[u16; LANES]] {
        let stride = chunks_for(self.width);
        &mut self.blocks[i * stride..][..stride]
    }
}

/// Adds Σ `weights[i]` · `row(i)` to `sum`, skipping the weights that are 0. A row may be short.
pub(crate) fn add_combination<'a>(
    field: &Field,
    weights: &[u16],
    row: &dyn Fn(usize) -> &'a [u16],
    sum: &mut [u16],
) {
    for (i, &weight) in weights
        .iter()
        .enumerate()
        .filter(|&(_, &weight)| weight != 0)
    {
        let terms = row(i);
        field.add_multiple(weight, terms, &mut sum[..terms.len()]);
    }
}
