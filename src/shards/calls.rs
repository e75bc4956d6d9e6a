//! The calls on shards, and their checks.

use super::comparison::Comparison;
use super::list::ShardList;
use super::locate::{Diagnosis, diagnose};
use super::rebuild::{Rebuild, Use, with_parts};
use super::repair::repair;
use super::set::Set;
use crate::error::{Error, Result, check_optional, ensure, misuse};
use crate::field::ShardFormat;
use crate::memory;
use crate::order::distinct;
use crate::rs::ReedSolomon;
use crate::simd::Scratch;

impl ReedSolomon {
    /// Computes the last n - k shards from the first k. The field must be GF(256), or GF(65536).
    /// Its symbols are then two bytes each, little-endian unless a standard says otherwise.
    pub fn encode_shards(&self, shards: &mut [&mut [u8]]) -> Result<()> {
        self.check_shard_count(shards.len())?;
        let (data, parity) = shards.split_at_mut(self.k());
        let mut sources = ShardList::new();
        sources.set(data.len(), |i| &*data[i])?;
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
        self.common_length(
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
    /// Any shards beyond k that are present are checked against the rest. To skip that, list them
    /// as missing too. A column in which they disagree is left as it came, and the call is then
    /// uncorrectable: [`Self::repair_shards`] may correct it.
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
        let mut comparison = Comparison::new(parts.roles(self, self.n())?, len)?;
        parts.checked(self, &mut comparison, len)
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
    /// It rebuilds the shards that [`Self::locate_shards`] names. A set that holds two versions of
    /// its data is uncorrectable, and is left as it came: list one version's shards as missing.
    ///
    /// Otherwise each column needs 2 · wrong + missing ≤ n - k, and different columns may have
    /// different bad shards. A column past that is left as it came, and the call is uncorrectable
    /// at the end.
    ///
    /// A few such columns lie near another codeword, and miscorrecting them would spoil good
    /// shards. So a call that fails also leaves as it came each column that may be a miscorrection:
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
        let len = self.common_length(lengths.filter(|&(i, _)| uses[i] != Use::Ignored))?;

        let repaired = repair(self, shards, missing, &uses, len)?;
        if let Some(corrupt) = corrupt {
            corrupt.copy_from_slice(&repaired.changed);
        }
        repaired.outcome
    }

    /// The indices of the corrupt shards, ascending. The `missing` ones are not read.
    ///
    /// If the errors of the suspect shards are linearly dependent over many columns, and no swap or
    /// wipe explains that, those shards hold real data, such as a stale copy. The call is then
    /// uncorrectable.
    ///
    /// Otherwise, with r shards present beyond k, any r / 2 corrupt ones are found. Overwritten,
    /// wiped or swapped shards are found up to r - 1, or 0.95 r if r > 256. That needs at least as
    /// many damaged columns as shards, and enough of them that random damage gives a wrong answer
    /// with a chance under 10⁻⁹. If not, the call is uncorrectable. The shards that are not named
    /// always agree in every column. If r > k + 1, more than k swapped shards may be refused.
    ///
    /// ```
    /// let code = corrigo::ReedSolomon::standard("backblaze", Some((14, 10)))?;
    /// let mut shards = [[7; 16]; 14];
    /// code.encode_shards(&mut shards.each_mut().map(|shard| &mut shard[..]))?;
    /// shards[2] = *b"three of the 14 ";
    /// shards[5] = *b"shards are wrong";
    /// shards[11] = *b"with four spares";
    /// assert_eq!(code.locate_shards(&shards.each_ref().map(|shard| &shard[..]), &[])?, [2, 5, 11]);
    /// # Ok::<(), corrigo::Error>(())
    /// ```
    pub fn locate_shards(&self, shards: &[&[u8]], missing: &[u32]) -> Result<Vec<u32>> {
        self.check_shard_count(shards.len())?;
        self.check_missing(missing)?;
        let mut sorted = Scratch::<16>::new();
        let missing = distinct(missing, &mut sorted)?;
        self.check_enough(self.n() - missing.len())?;
        let is_present = |&i: &usize| missing.binary_search(&(i as u32)).is_err();
        let mut present = ShardList::new();
        present.collect(self.n() - missing.len(), (0..self.n()).filter(is_present))?;
        let len = self.common_length(present.iter().map(|&i| (i, shards[i].len())))?;

        let set = Set {
            rs: self,
            shards,
            len,
            present: &present,
            missing,
        };
        let Diagnosis::Corrupt(is_corrupt) = diagnose(set)? else {
            return Err(Error::UNCORRECTABLE);
        };
        memory::collect((0..self.n() as u32).filter(|&i| is_corrupt[i as usize]))
    }

    /// Checks the arguments, and says what a rebuild does with each shard.
    fn uses(&self, shards: &[&mut [u8]], missing: &[u32]) -> Result<Vec<Use>> {
        self.check_shard_count(shards.len())?;
        self.check_missing(missing)?;
        let mut uses = memory::filled(Use::Read, self.n())?;
        for i in missing.iter().map(|&i| i as usize) {
            uses[i] = if shards[i].is_empty() {
                Use::Ignored
            } else {
                Use::Written
            };
        }
        Ok(uses)
    }

    /// Checks the arguments of a rebuild, and returns the length of the shards.
    fn check_rebuild(
        &self,
        shards: &[Option<&[u8]>],
        wanted: &[(usize, &mut [u8])],
    ) -> Result<usize> {
        self.check_shard_count(shards.len())?;
        self.check_enough(shards.iter().flatten().count())?;
        let mut is_wanted = ShardList::new();
        is_wanted.set(self.n(), |_| false)?;
        for &(i, _) in wanted {
            let n = self.n();
            ensure!(
                shards.get(i) == Some(&None),
                Position,
                "shard {i} is wanted, but is not a missing one: it was given, or is outside the set of {n}"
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
        self.common_length(read.chain(wanted.iter().map(|(i, shard)| (*i, shard.len()))))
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
            self.shard_format.is_some(),
            Parameter,
            "a shard's symbols are one byte or two, so they need GF(256) or GF(65536), not {}",
            self.field()
        );
        self.check_not_narrowed("shards")?;
        ensure!(
            count == self.n(),
            Length,
            "there are {count} shards, but {self:?} has {}, missing ones included",
            self.n()
        );
        Ok(())
    }

    /// Checks that `len` bytes are whole symbols. The code must have a shard format.
    #[inline]
    pub(crate) fn check_shard_len(&self, len: usize) -> Result<()> {
        ensure!(
            self.shard_format == Some(ShardFormat::Bytes) || len.is_multiple_of(2),
            Length,
            "the shards have the odd length {len}, but each symbol of {self:?} takes two bytes"
        );
        Ok(())
    }

    /// Checks that the shards have one length, and returns it. Each item is an index and a length.
    fn common_length(&self, mut lengths: impl Iterator<Item = (usize, usize)>) -> Result<usize> {
        let (first, len) = lengths.next().unwrap_or_default();
        if let Some((i, other)) = lengths.find(|&(_, other)| other != len) {
            return Err(misuse!(
                Length,
                "shard {i} has length {other}, but shard {first} has length {len}"
            ));
        }
        self.check_shard_len(len)?;
        Ok(len)
    }
}
