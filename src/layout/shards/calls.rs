//! The calls on shards, and their checks.

use super::comparison::Comparison;
use super::rebuild::{Rebuild, Use, with_parts};
use super::repair::repair;
use super::roles::MAX_SHARDS;
use crate::error::{Result, check_optional, ensure, misuse};
use crate::order::distinct;
use crate::rs::ReedSolomon;
use crate::simd::{Filling, Scratch};

impl ReedSolomon {
    /// Computes the last n - k shards from the first k. The field must be GF(256).
    pub fn encode_shards(&self, shards: &mut [&mut [u8]]) -> Result<()> {
        self.check_shard_count(shards.len())?;
        let (data, parity) = shards.split_at_mut(self.k());
        let mut sources = Filling::<&[u8], MAX_SHARDS>::new();
        data.iter().for_each(|shard| sources.push(shard));
        self.encode_shards_split(&sources, parity)
    }

    /// [`Self::encode_shards`] for data that is only borrowed.
    pub fn encode_shards_split(&self, data: &[&[u8]], parity: &mut [&mut [u8]]) -> Result<()> {
        self.check_shard_count(data.len() + parity.len())?;
        ensure!(
            data.len() == self.k(),
            Length,
            "there are {} data shards, but {self:?} has {}",
            data.len(),
            self.k()
        );
        common_length(
            data.iter()
                .map(|shard| shard.len())
                .chain(parity.iter().map(|shard| shard.len()))
                .enumerate(),
        )?;
        self.parity_buffers(data, parity)
    }

    /// Fills in the `missing` shards and changes no other. A missing shard that is empty is not
    /// wanted.
    ///
    /// Any shards beyond k that are present are checked, so a reader in a hurry lists them as
    /// missing too. A column in which they disagree is left as it came, and the call is then
    /// uncorrectable: [`Self::repair_shards`] may mend it.
    pub fn rebuild_shards(&self, shards: &mut [&mut [u8]], missing: &[u32]) -> Result<()> {
        let uses = self.uses(shards, missing)?;
        with_parts(
            shards,
            ..,
            |i| uses[i],
            |parts| self.rebuild_checked(parts.present, parts.wanted),
        )
    }

    /// [`Self::rebuild_shards`] for shards that are only borrowed. It takes the arguments of
    /// [`Self::rebuild_shards_split`].
    pub(crate) fn rebuild_checked(
        &self,
        shards: &[Option<&[u8]>],
        wanted: &mut [(usize, &mut [u8])],
    ) -> Result<()> {
        let len = self.check_rebuild(shards, wanted)?;
        let parts = Rebuild {
            present: shards,
            wanted,
        };
        if shards.iter().flatten().count() == self.k() {
            return parts.unchecked(self);
        }
        let mut comparison = Comparison::new(parts.roles(self, self.n()), len)?;
        parts.checked(&mut comparison, len)
    }

    /// Computes the `wanted` shards, each given with its index, from the first k of `shards` that
    /// are present. Those are only borrowed, and no others are read.
    pub fn rebuild_shards_split(
        &self,
        shards: &[Option<&[u8]>],
        wanted: &mut [(usize, &mut [u8])],
    ) -> Result<()> {
        self.check_rebuild(shards, wanted)?;
        Rebuild {
            present: shards,
            wanted,
        }
        .unchecked(self)
    }

    /// Fills in the `missing` shards that are not empty, and finds and repairs corrupt ones.
    /// `corrupt` gets a flag for each shard: whether it was present and changed.
    ///
    /// Each column needs 2 · wrong + missing ≤ n - k, and different columns may have different bad
    /// shards. A column past that is left as it came, and the call is uncorrectable at the end.
    ///
    /// A few such columns look like repairable ones, and "repairing" them would spoil good shards.
    /// So a call that fails also leaves as it came each column that could well be one of those:
    /// none or few when one column fails, and most when many do. A rebuild can then still save the
    /// set.
    pub fn repair_shards(
        &self,
        shards: &mut [&mut [u8]],
        missing: &[u32],
        corrupt: Option<&mut [bool]>,
    ) -> Result<()> {
        let uses = self.uses(shards, missing)?;
        check_optional("corrupt", corrupt.as_deref(), self.n())?;
        let mut sorted = Scratch::<16>::new();
        let missing = distinct(missing, &mut sorted)?;
        self.check_enough(self.n() - missing.len())?;
        let lengths = shards.iter().map(|shard| shard.len()).enumerate();
        let len = common_length(lengths.filter(|&(i, _)| uses[i] != Use::Ignored))?;

        let repaired = repair(self, shards, missing, &uses, len)?;
        if let Some(corrupt) = corrupt {
            corrupt.copy_from_slice(&repaired.changed[..self.n()]);
        }
        repaired.outcome
    }

    /// What a rebuild does with each shard.
    fn uses(&self, shards: &[&mut [u8]], missing: &[u32]) -> Result<[Use; MAX_SHARDS]> {
        self.check_shard_count(shards.len())?;
        self.check_missing(missing)?;
        let mut uses = [Use::Read; MAX_SHARDS];
        for i in missing.iter().map(|&i| i as usize) {
            uses[i] = if shards[i].is_empty() {
                Use::Ignored
            } else {
                Use::Written
            };
        }
        Ok(uses)
    }

    /// Returns the length of the shards.
    fn check_rebuild(
        &self,
        shards: &[Option<&[u8]>],
        wanted: &[(usize, &mut [u8])],
    ) -> Result<usize> {
        self.check_shard_count(shards.len())?;
        self.check_enough(shards.iter().flatten().count())?;
        let mut is_wanted = [false; MAX_SHARDS];
        for &(i, _) in wanted {
            let n = self.n();
            ensure!(
                shards.get(i) == Some(&None),
                Position,
                "wanted shard {i} is not a missing one of the {n}"
            );
            ensure!(
                !std::mem::replace(&mut is_wanted[i], true),
                Position,
                "shard {i} is wanted twice"
            );
        }
        let read = shards
            .iter()
            .enumerate()
            .filter_map(|(i, shard)| Some((i, (*shard)?.len())));
        common_length(read.chain(wanted.iter().map(|(i, shard)| (*i, shard.len()))))
    }

    fn check_enough(&self, left: usize) -> Result<()> {
        let n = self.n();
        let k = self.k();
        ensure!(
            left >= k,
            Parameter,
            "too few shards: {left} of {n} are left, and {k} are needed"
        );
        Ok(())
    }

    pub(crate) fn check_missing(&self, missing: &[u32]) -> Result<()> {
        match missing.iter().find(|&&shard| shard as usize >= self.n()) {
            Some(shard) => Err(misuse!(
                Position,
                "missing shard {shard} is outside a set of {} shards",
                self.n()
            )),
            None => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn check_shard_count(&self, count: usize) -> Result<()> {
        ensure!(
            self.field().order() == 256,
            Parameter,
            "shards are bytes, so they need GF(256), not {}",
            self.field()
        );
        ensure!(
            count == self.n(),
            Length,
            "there are {count} shards, but {self:?} has {}, missing ones included",
            self.n()
        );
        Ok(())
    }
}

fn common_length(mut lengths: impl Iterator<Item = (usize, usize)>) -> Result<usize> {
    let (first, len) = lengths.next().unwrap_or_default();
    match lengths.find(|&(_, other)| other != len) {
        Some((i, other)) => Err(misuse!(
            Length,
            "shard {i} has length {other}, but shard {first} has length {len}"
        )),
        None => Ok(len),
    }
}
