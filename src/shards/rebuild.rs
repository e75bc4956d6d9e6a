//! Fills in missing shards. The present ones are only read, and the missing ones only written.

use super::comparison::{Comparison, TILE, tiles};
use super::list::ShardList;
use super::roles::Roles;
use crate::error::{Error, Result};
use crate::memory;
use crate::rs::ReedSolomon;

/// The shards of a rebuild, split into those to read and those to write.
pub(super) struct Rebuild<'a, 'b, 'c> {
    /// All n shards, with `None` for each one that must not be read.
    pub present: &'a [Option<&'b [u8]>],
    /// The shards to write, each with its index.
    pub wanted: &'a mut [(usize, &'c mut [u8])],
}

/// What becomes of a shard in a rebuild.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    Written,
    Ignored,
}

/// Gives `work` the `columns` of `shards` as a [`Rebuild`].
pub(super) fn with_parts(
    shards: &mut [&mut [u8]],
    columns: impl std::slice::SliceIndex<[u8], Output = [u8]> + Clone,
    use_of: impl Fn(usize) -> Use,
    work: impl FnOnce(Rebuild) -> Result<()>,
) -> Result<()> {
    let mut present = memory::filled(None, shards.len())?;
    let mut wanted = memory::with_capacity(shards.len())?;
    for (i, shard) in shards.iter_mut().enumerate() {
        match use_of(i) {
            Use::Read => present[i] = Some(&shard[columns.clone()]),
            Use::Written => wanted.push((i, &mut shard[columns.clone()])),
            Use::Ignored => {}
        }
    }
    work(Rebuild {
        present: &present,
        wanted: &mut wanted,
    })
}

impl Rebuild<'_, '_, '_> {
    /// The roles of the shards, if only the first `count` that are present take part.
    pub fn roles<'r>(&self, rs: &'r ReedSolomon, count: usize) -> Result<Roles<'r>> {
        let present = (0..rs.n()).filter(|&i| self.present[i].is_some());
        Roles::new(rs, present.take(count), self.wanted.iter().map(|(i, _)| *i))
    }

    /// Rebuilds from the first k present shards, straight into the wanted ones. The spares are not
    /// read.
    pub fn unchecked(self, rs: &ReedSolomon) -> Result<()> {
        let len = self.wanted.first().map_or(0, |(_, shard)| shard.len());
        let mut predictor = self.roles(rs, rs.k())?.predictor(len)?;
        let mut sources = ShardList::new();
        sources.collect(rs.k(), self.present.iter().flatten().copied())?;
        let mut targets = ShardList::new();
        targets.collect(
            self.wanted.len(),
            self.wanted.iter_mut().map(|(_, shard)| &mut **shard),
        )?;
        predictor.predict(&sources, &mut targets);
        Ok(())
    }

    /// Rebuilds the columns in which every spare agrees, in shards of `len` bytes. Any other column
    /// is left as it was, and makes the call uncorrectable.
    pub fn checked(self, rs: &ReedSolomon, comparison: &mut Comparison, len: usize) -> Result<()> {
        let format = rs.shard_format();
        let mut outcome = Ok(());
        for tile in tiles(rs, 0..len) {
            let tile_of = |i: usize| {
                &self.present[i].expect("only present shards are compared")[tile.clone()]
            };
            if comparison.compare(tile.len(), &tile_of)? == 0 {
                for ((_, shard), prediction) in self.wanted.iter_mut().zip(comparison.wanted()) {
                    shard[tile.clone()].copy_from_slice(prediction);
                }
                continue;
            }
            outcome = Err(Error::UNCORRECTABLE);
            let mut room = [0; TILE];
            let mismatches = comparison.count_mismatches(&tile_of, &mut room);
            for ((_, shard), prediction) in self.wanted.iter_mut().zip(comparison.wanted()) {
                let part = &mut shard[tile.clone()];
                for j in (0..mismatches.len()).filter(|&j| mismatches[j] == 0) {
                    format.set_symbol(part, j, format.symbol(prediction, j));
                }
            }
        }
        outcome
    }
}
