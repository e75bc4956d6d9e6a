//! A read-only view of a set of shards.

use std::ops::Range;

use super::comparison::Comparison;
use super::roles::Roles;
use crate::error::{Result, if_correctable};
use crate::field::LINE;
use crate::memory;
use crate::rs::{ReedSolomon, RsMethod};
use crate::simd::Scratch;

/// Room for one column of 64 shards. With more shards, an allocation is a small part of a call.
const LINES_ON_THE_STACK: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Set<'a> {
    pub rs: &'a ReedSolomon,
    /// All n shards. The present ones have `len` bytes.
    pub shards: &'a [&'a [u8]],
    pub len: usize,
    /// The indices of the present and of the missing shards, each ascending.
    pub present: &'a [usize],
    pub missing: &'a [u32],
}

impl<'a> Set<'a> {
    pub fn spares(&self) -> usize {
        self.present.len() - self.rs.k()
    }

    /// The decoding radius of one column: r / 2, or the handle's lower limit.
    pub fn limit(&self) -> usize {
        self.rs.t().min(self.spares() / 2)
    }

    /// The indices of the missing shards, followed by some `others`.
    pub fn missing_and(&self, others: &[usize]) -> Result<Vec<usize>> {
        let missing = self.missing.iter().map(|&shard| shard as usize);
        memory::collect(missing.chain(others.iter().copied()))
    }

    /// The present shards whose flag is set.
    pub fn chosen(&self, flags: &[bool]) -> Result<Vec<usize>> {
        memory::collect(self.present.iter().copied().filter(|&shard| flags[shard]))
    }

    /// A comparison of `len` bytes of the present shards that are `chosen`, of which there must be
    /// k or more.
    pub fn comparison(&self, chosen: impl Fn(usize) -> bool, len: usize) -> Result<Comparison<'a>> {
        let shards = self.present.iter().copied().filter(|&shard| chosen(shard));
        Comparison::new(Roles::new(self.rs, shards, std::iter::empty())?, len)
    }

    /// A comparison whose sources are k shards that are not blamed, and whose spares are `some` of
    /// the blamed.
    pub fn comparison_of_blamed(
        &self,
        is_blamed: &[bool],
        some: &[usize],
        len: usize,
    ) -> Result<Comparison<'a>> {
        let others = self.present.iter().filter(|&&shard| !is_blamed[shard]);
        let shards = others.take(self.rs.k()).chain(some).copied();
        Comparison::new(Roles::new(self.rs, shards, std::iter::empty())?, len)
    }

    /// Calls `work` on a copy of the set that has only these `columns`.
    pub fn with_columns<T>(
        &self,
        columns: &[usize],
        work: impl FnOnce(Set) -> Result<T>,
    ) -> Result<T> {
        let format = self.rs.shard_format();
        let fill = |shard: usize, bytes: &mut [u8]| {
            for (place, &column) in columns.iter().enumerate() {
                format.set_symbol(bytes, place, format.symbol(self.shards[shard], column));
            }
        };
        self.with_shards(format.len(columns.len()), fill, work)
    }

    /// Calls `work` on a set with the same code and the same missing shards. Each present shard has
    /// `len` > 0 bytes, which `fill` sets.
    pub fn with_shards<T>(
        &self,
        len: usize,
        fill: impl Fn(usize, &mut [u8]),
        work: impl FnOnce(Set) -> Result<T>,
    ) -> Result<T> {
        let mut bytes = memory::filled(0, self.rs.n() * len)?;
        for &shard in self.present {
            fill(shard, &mut bytes[shard * len..][..len]);
        }
        work(Set {
            shards: &memory::collect(bytes.chunks_exact(len))?,
            len,
            ..*self
        })
    }

    /// The bytes from the line that holds a column to the end.
    pub fn bytes_from(&self, column: usize) -> Range<usize> {
        let [low, _] = self.rs.shard_format().places(self.len, column);
        low / LINE * LINE..self.len
    }

    /// One column as a word, with 0 for the missing shards.
    pub fn column(&self, column: usize) -> Result<Vec<u16>> {
        let format = self.rs.shard_format();
        let mut word = memory::filled(0, self.rs.n())?;
        for &shard in self.present {
            word[shard] = format.symbol(self.shards[shard], column);
        }
        Ok(word)
    }

    /// Decodes a `word`, and lists each wrong shard with its error. It gives `None` if the word is
    /// uncorrectable.
    pub fn errors_in(&self, word: &[u16]) -> Result<Option<Vec<(usize, u16)>>> {
        let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
        let decoded = scratch.zeroed(word.len())?;
        decoded.copy_from_slice(word);
        let symbols = (&mut *decoded).into();
        if if_correctable(self.rs.repair(RsMethod::Auto, symbols, self.missing, None))?.is_none() {
            return Ok(None);
        }
        let errors = self
            .present
            .iter()
            .map(|&shard| (shard, word[shard] ^ decoded[shard]));
        memory::collect(errors.filter(|&(_, error)| error != 0)).map(Some)
    }
}
