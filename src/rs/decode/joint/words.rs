//! Many words side by side.

use crate::error::Result;
use crate::field::{LANES, chunks_for};
use crate::memory;

/// A *row* for each position, with that symbol of each word, and then zeros up to a whole block.
pub(crate) struct Words {
    blocks: Vec<[u16; LANES]>,
    len: usize,
    count: usize,
}

impl Words {
    /// `count` words of `len` symbols.
    pub fn zeroed(len: usize, count: usize) -> Result<Self> {
        let blocks = memory::filled([0; LANES], len * chunks_for(count))?;
        Ok(Self { blocks, len, count })
    }

    /// The symbols in a word.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn row(&self, position: usize) -> &[u16] {
        &self.blocks(position).as_flattened()[..self.count]
    }

    pub fn row_mut(&mut self, position: usize) -> &mut [u16] {
        let count = self.count;
        &mut self.blocks_mut(position).as_flattened_mut()[..count]
    }

    /// A row with its zeros.
    pub fn blocks(&self, position: usize) -> &[[u16; LANES]] {
        let width = chunks_for(self.count);
        &self.blocks[position * width..][..width]
    }

    pub(super) fn blocks_mut(&mut self, position: usize) -> &mut [[u16; LANES]] {
        let width = chunks_for(self.count);
        &mut self.blocks[position * width..][..width]
    }
}
