//! Shards: n byte buffers of one length, in which each column is a systematic codeword.

use super::shard_repair::{MAX_SHARDS, Repair};
use crate::error::{Result, check_optional, ensure, misuse};
use crate::order::distinct;
use crate::rs::{Predictor, ReedSolomon};
use crate::simd::{Filling, Scratch};

impl ReedSolomon {
    /// Computes the last n - k shards from the first k. The field must be GF(256).
    pub fn encode_shards(&self, shards: &mut [&mut [u8]]) -> Result<()> {
        self.check_shard_count(shards.len())?;
        let ((data, parity), mut sources) =
            (shards.split_at_mut(self.k()), Filling::<&[u8], MAX_SHARDS>::new());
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
            data.iter().map(|shard| shard.len()).chain(parity.iter().map(|shard| shard.len())).enumerate(),
        )?;
        self.predict_parity(data, parity)
    }

    /// Fills in the `missing` shards and changes no other. A missing shard that is empty is not wanted.
    ///
    /// Any shards beyond k that are present are checked, so a reader in a hurry lists them as missing
    /// too. A column in which they disagree is left as it came, and the call is then uncorrectable:
    /// [`Self::repair_shards`] may mend it.
    pub fn rebuild_shards(&self, shards: &mut [&mut [u8]], missing: &[u32]) -> Result<()> {
        self.mend_shards(0, shards, missing, None)
    }

    /// Computes the `wanted` shards, each given with its index, from the first k of `shards` that are
    /// present. Those are only borrowed, and no others are read.
    pub fn rebuild_shards_split(
        &self,
        shards: &[Option<&[u8]>],
        wanted: &mut [(usize, &mut [u8])],
    ) -> Result<()> {
        let (n, k, mut order) = (self.n(), self.k(), Filling::<u8, MAX_SHARDS>::new());
        self.check_shard_count(shards.len())?;
        let (mut sources, mut targets) =
            (Filling::<&[u8], MAX_SHARDS>::new(), Filling::<&mut [u8], MAX_SHARDS>::new());
        let present = shards.iter().enumerate().filter_map(|(i, shard)| Some((i, (*shard)?)));
        common_length(
            present
                .clone()
                .map(|(i, shard)| (i, shard.len()))
                .chain(wanted.iter().map(|(i, shard)| (*i, shard.len()))),
        )?;
        for (i, shard) in present.take(k) {
            order.push(i as u8);
            sources.push(shard);
        }
        ensure!(
            order.len() == k,
            Parameter,
            "too few shards: {} of {n} are left, and {k} are needed",
            order.len()
        );
        for (i, shard) in wanted {
            ensure!(
                shards.get(*i) == Some(&None),
                Position,
                "wanted shard {i} is not a missing one of the {n}"
            );
            ensure!(!order.contains(&(*i as u8)), Position, "shard {i} is wanted twice");
            order.push(*i as u8);
            targets.push(shard);
        }
        for i in (0..n).map(|i| i as u8) {
            if !order.contains(&i) {
                order.push(i);
            }
        }
        Predictor::new(self, &order, targets.len())
            .map(|predictor| predictor.predict(&sources, 0, &mut targets))
    }

    /// Fills in the `missing` shards that are not empty, and finds and repairs corrupt ones. `corrupt`
    /// gets a flag for each shard: whether it was present and changed.
    ///
    /// Each column needs 2 · wrong + missing ≤ n - k, and different columns may have different bad
    /// shards. A column past that is left as it came, and the call is uncorrectable at the end.
    pub fn repair_shards(
        &self,
        shards: &mut [&mut [u8]],
        missing: &[u32],
        corrupt: Option<&mut [bool]>,
    ) -> Result<()> {
        self.mend_shards(self.t(), shards, missing, corrupt)
    }

    fn mend_shards(
        &self,
        limit: usize,
        shards: &mut [&mut [u8]],
        missing: &[u32],
        corrupt: Option<&mut [bool]>,
    ) -> Result<()> {
        let (n, k, mut sorted) = (self.n(), self.k(), Scratch::<16>::new());
        self.check_shard_count(shards.len())?;
        check_optional("corrupt", corrupt.as_deref(), n)?;
        if let Some(shard) = missing.iter().find(|&&shard| shard as usize >= n) {
            return Err(misuse!(Position, "missing shard {shard} is outside a set of {n} shards"));
        }
        let missing = distinct(missing, &mut sorted)?;
        let left = n - missing.len();
        ensure!(left >= k, Parameter, "too few shards: {left} of {n} are left, and {k} are needed");
        let lengths = shards.iter().map(|shard| shard.len()).enumerate();
        let len = common_length(
            lengths.filter(|&(i, len)| len > 0 || missing.binary_search(&(i as u32)).is_err()),
        )?;
        Repair::new(self, limit.min((left - k) / 2), shards, missing).run(len, corrupt)
    }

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
        Some((i, other)) => {
            Err(misuse!(Length, "shard {i} has length {other}, but shard {first} has length {len}"))
        }
        None => Ok(len),
    }
}
