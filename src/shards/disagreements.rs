//! A lazy search for the columns in which the shards are not a codeword.

use std::ops::Range;

use super::comparison::{Comparison, tiles};
use super::set::Set;
use crate::error::Result;
use crate::field::LINE;
use crate::memory;

pub(super) struct Disagreements<'a> {
    set: Set<'a>,
    comparison: Comparison<'a>,
    /// The bytes that are still to be compared.
    ahead: Range<usize>,
    /// The most bytes to compare in the next step.
    most: usize,
    /// The offset of the latest tile that disagreed, and the OR of its spares' errors.
    tile_start: usize,
    differences: Vec<u8>,
    /// The columns of that tile that are still to be looked at.
    columns: Range<usize>,
}

impl<'a> Disagreements<'a> {
    /// Searches the present shards that are `chosen`, in `bytes` that start at a whole line.
    pub fn new(set: Set<'a>, chosen: impl Fn(usize) -> bool, bytes: Range<usize>) -> Result<Self> {
        Ok(Self {
            set,
            comparison: set.comparison(chosen, bytes.len())?,
            ahead: bytes,
            most: usize::MAX,
            tile_start: 0,
            differences: Vec::new(),
            columns: 0..0,
        })
    }

    /// Makes the first step one line, for a caller that may stop at the first disagreement.
    pub fn start_with_a_line(&mut self) {
        self.most = LINE;
    }

    pub fn next(&mut self) -> Result<Option<usize>> {
        loop {
            if let Some(column) = self.next_in_tile() {
                return Ok(Some(column));
            }
            let Some(tile) = tiles(self.set.rs, self.ahead.clone()).next() else {
                return Ok(None);
            };
            let len = tile
                .len()
                .min(std::mem::replace(&mut self.most, usize::MAX));
            self.ahead.start += len;
            self.compare(tile.start..self.ahead.start)?;
        }
    }

    fn compare(&mut self, tile: Range<usize>) -> Result<()> {
        let tile_of = |shard: usize| &self.set.shards[shard][tile.clone()];
        if self.comparison.compare(tile.len(), &tile_of)? == 0 {
            return Ok(());
        }
        self.differences.clear();
        memory::grow(&mut self.differences, tile.len())?;
        for (shard, prediction) in self.comparison.mismatches() {
            let pairs = tile_of(shard).iter().zip(prediction);
            for (bits, (byte, predicted)) in self.differences.iter_mut().zip(pairs) {
                *bits |= byte ^ predicted;
            }
        }
        self.tile_start = tile.start;
        self.columns = 0..self.set.rs.shard_format().columns(tile.len());
        Ok(())
    }

    fn next_in_tile(&mut self) -> Option<usize> {
        let format = self.set.rs.shard_format();
        loop {
            let start = format.len(self.columns.start);
            let line = self.differences.get(start..start + LINE);
            if start.is_multiple_of(LINE) && line == Some(&[0; LINE]) {
                self.columns.start += format.columns(LINE);
                continue;
            }
            let column = self.columns.next()?;
            if format.symbol(&self.differences, column) != 0 {
                return Some(format.columns(self.tile_start) + column);
            }
        }
    }
}

impl Set<'_> {
    /// The first columns, up to `most`, in which the present shards disagree.
    pub fn damaged_columns(&self, most: usize) -> Result<Vec<usize>> {
        let mut disagreements = Disagreements::new(*self, |_| true, 0..self.len)?;
        let mut columns = memory::with_capacity(most)?;
        while columns.len() < most
            && let Some(column) = disagreements.next()?
        {
            columns.push(column);
        }
        Ok(columns)
    }

    /// Whether the present shards that are `chosen` agree in every column.
    pub fn agree(&self, chosen: impl Fn(usize) -> bool) -> Result<bool> {
        Ok(Disagreements::new(*self, chosen, 0..self.len)?
            .next()?
            .is_none())
    }
}
