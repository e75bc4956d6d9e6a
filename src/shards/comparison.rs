//! Computes shards from k sources, a tile at a time, and compares the spares with the result.

use std::ops::Range;

use super::encode::Predictor;
use super::list::ShardList;
use super::roles::Roles;
use crate::error::Result;
use crate::field::LINE;
use crate::linear::SymbolMatrix;
use crate::memory;
use crate::rs::ReedSolomon;

/// The most bytes of each shard in a tile. The predictions must still be in the cache when they are
/// compared.
pub(super) const TILE: usize = 1024;

/// With very many shards, tiles are narrowed to about this many bytes in all. That bounds the
/// memory of every call.
const TILE_OF_ALL: usize = 4 << 20;

/// The bytes of each shard in a tile: whole lines, so that a tile has the shards' format.
pub(super) fn tile_len(rs: &ReedSolomon) -> usize {
    if rs.n() <= TILE_OF_ALL / TILE {
        return TILE;
    }
    (TILE_OF_ALL / rs.n()).next_multiple_of(LINE)
}

pub(super) fn tiles(
    rs: &ReedSolomon,
    bytes: Range<usize>,
) -> impl Iterator<Item = Range<usize>> + use<> {
    let len = tile_len(rs);
    let end = bytes.end;
    bytes
        .step_by(len)
        .map(move |start| start..end.min(start + len))
}

/// A spare that differs from its prediction, and the row of that prediction.
struct Mismatch {
    shard: usize,
    row: usize,
}

pub(super) struct Comparison<'a> {
    roles: Roles<'a>,
    predictor: Predictor<'a>,
    /// The length of the longest tile, in bytes.
    len: usize,
    /// The predictions for the latest tile: a row of `width` bytes for each target.
    predictions: Vec<u8>,
    width: usize,
    mismatches: Vec<Mismatch>,
    /// The offset of the first row, which aligns it to a cache line. In glibc an aligned allocation
    /// costs several plain ones, which shows in a call on short shards.
    start: usize,
}

impl<'a> Comparison<'a> {
    /// Makes a comparison for shards of `len` bytes.
    pub fn new(roles: Roles<'a>, len: usize) -> Result<Self> {
        let len = len.min(tile_len(roles.rs));
        let predictions = memory::filled(0, roles.targets() * len + LINE)?;
        Ok(Self {
            predictor: roles.predictor(len)?,
            len,
            start: predictions.as_ptr().addr().wrapping_neg() % LINE,
            predictions,
            width: 0,
            mismatches: Vec::new(),
            roles,
        })
    }

    /// Chooses new sources: see [`Roles::choose_sources`].
    pub fn choose_sources(&mut self, suspicion: impl Fn(usize) -> u64) -> Result<()> {
        self.roles.choose_sources(suspicion)?;
        self.predictor = self.roles.predictor(self.len)?;
        Ok(())
    }

    /// Compares one tile, of which `tile_of` gives each present shard's part. Returns the number of
    /// spares that differ from their predictions.
    ///
    /// Out of line, so that its 8 KiB of lists are off the stack when the decoder runs.
    #[inline(never)]
    pub fn compare<'s>(
        &mut self,
        width: usize,
        tile_of: &dyn Fn(usize) -> &'s [u8],
    ) -> Result<usize> {
        let mut sources = ShardList::new();
        sources.collect(self.roles.rs.k(), self.roles.sources().map(tile_of))?;
        let mut targets = ShardList::new();
        targets.collect(
            self.roles.targets(),
            self.predictions[self.start..].chunks_exact_mut(width),
        )?;
        self.predictor.predict(&sources, &mut targets);

        self.width = width;
        self.mismatches.clear();
        for (row, (shard, prediction)) in self.roles.spares().zip(targets.iter()).enumerate() {
            if tile_of(shard) != *prediction {
                memory::push(&mut self.mismatches, Mismatch { shard, row })?;
            }
        }
        Ok(self.mismatches.len())
    }

    /// Each spare that disagrees, and its prediction.
    pub fn mismatches(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.mismatches
            .iter()
            .map(|mismatch| (mismatch.shard, self.row(mismatch.row)))
    }

    /// Writes each spare's error, received minus predicted, to its row of `errors`, from column
    /// `first` on. Those entries must start as 0. This overwrites the predictions.
    pub fn read_errors<'s>(
        &mut self,
        tile_of: &dyn Fn(usize) -> &'s [u8],
        errors: &mut SymbolMatrix,
        first: usize,
    ) {
        let format = self.roles.rs.shard_format();
        let count = format.columns(self.width);
        for &Mismatch { shard, row } in &self.mismatches {
            let bytes = &mut self.predictions[self.start + row * self.width..][..self.width];
            for (predicted, byte) in bytes.iter_mut().zip(tile_of(shard)) {
                *predicted ^= byte;
            }
            format.read(bytes, &mut errors.row_mut(row)[first..][..count]);
        }
        self.mismatches.clear();
    }

    /// The number of spares that disagree in each column.
    pub fn count_mismatches<'s, 'c>(
        &self,
        tile_of: &dyn Fn(usize) -> &'s [u8],
        room: &'c mut [u16; TILE],
    ) -> &'c mut [u16] {
        let format = self.roles.rs.shard_format();
        let counts = &mut room[..format.columns(self.width)];
        counts.fill(0);
        for (shard, prediction) in self.mismatches() {
            format.count_differences(tile_of(shard), prediction, counts);
        }
        counts
    }

    /// The prediction of each wanted shard.
    pub fn wanted(&self) -> impl Iterator<Item = &[u8]> {
        (self.roles.spares().len()..self.roles.targets()).map(|row| self.row(row))
    }

    fn row(&self, row: usize) -> &[u8] {
        &self.predictions[self.start + row * self.width..][..self.width]
    }
}
