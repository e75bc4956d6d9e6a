//! A few words that stand for the damaged columns of a set.

use std::ops::Range;

use super::comparison::{Comparison, tiles};
use super::errors::Errors;
use super::fold::Folder;
use super::roles::Roles;
use super::set::Set;
use crate::error::Result;
use crate::memory;
use crate::rs::Words;

pub(super) struct Digest<'a> {
    pub set: Set<'a>,
    pub words: Words,
    /// The present shards that have one symbol in all of the first damaged columns.
    pub flat: Vec<usize>,
}

impl<'a> Digest<'a> {
    /// The first damaged columns, up to `most`.
    pub fn of_first_damage(set: Set<'a>, most: usize) -> Result<Self> {
        Self::of_columns(set, &set.damaged_columns(most)?)
    }

    /// Up to `most` words, in which every damaged column has a part.
    ///
    /// Folding may add two damaged columns together, where few could be spared. So the words start
    /// as the first damaged columns, and the folds are added only if there are more of those.
    pub fn of_all_damage(set: Set<'a>, most: usize) -> Result<Self> {
        let damaged = set.damaged_columns(most + 1)?;
        if damaged.len() <= most {
            return Self::of_columns(set, &damaged);
        }
        let mut digest = Self::of_columns(set, &damaged[..most])?;
        let field = set.rs.field();
        let mut folder = Folder::new(set, damaged[0])?;
        for &shard in set.present {
            let folds = folder.fold(shard, most);
            let symbols = &mut digest.words.row_mut(shard)[..folds.len()];
            // With a factor of 1, a column could cancel itself.
            field.add_multiple(field.alpha(), folds, symbols);
        }
        Ok(digest)
    }

    fn of_columns(set: Set<'a>, columns: &[usize]) -> Result<Self> {
        let format = set.rs.shard_format();
        let mut words = Words::zeroed(set.rs.n(), columns.len())?;
        let mut first_word = 0;
        for run in columns.chunk_by(|&column, &next| column + 1 == next) {
            for &shard in set.present {
                let symbols = &mut words.row_mut(shard)[first_word..][..run.len()];
                format.read_from(set.shards[shard], run[0], symbols);
            }
            first_word += run.len();
        }
        let is_flat = |&shard: &usize| words.row(shard).windows(2).all(|pair| pair[0] == pair[1]);
        let flat = memory::collect(set.present.iter().copied().filter(is_flat))?;
        Ok(Self { set, words, flat })
    }

    /// Whether the present shards that are `chosen` agree in every word.
    pub fn agrees(&self, chosen: impl Fn(usize) -> bool) -> Result<bool> {
        let mut agrees = true;
        self.each_tile(self.words.count(), |tile, _| {
            agrees &= tile.agree(&chosen)?;
            Ok(())
        })?;
        Ok(agrees)
    }

    /// The errors of the first `count` words in the doubted shards, if all the others are right.
    pub fn errors(&self, is_doubted: &[bool], count: usize) -> Result<Errors> {
        let rs = self.set.rs;
        let format = rs.shard_format();
        let present = self.set.present.iter().copied();
        let sources = present
            .clone()
            .filter(|&shard| !is_doubted[shard])
            .take(rs.k());
        let doubted = memory::collect(present.filter(|&shard| is_doubted[shard]))?;
        let roles = Roles::new(
            rs,
            sources.chain(doubted.iter().copied()),
            std::iter::empty(),
        )?;
        let mut comparison = Comparison::new(roles, format.len(count))?;

        let mut is_wrong = memory::filled(false, rs.n())?;
        let mut errors = Words::zeroed(doubted.len(), count)?;
        self.each_tile(count, |tile, words| {
            comparison.compare(tile.len, |shard| tile.shards[shard])?;
            for (shard, prediction) in comparison.dissenters() {
                is_wrong[shard] = true;
                let row = doubted.partition_point(|&other| other < shard);
                let errors = &mut errors.row_mut(row)[words.clone()];
                format.read(prediction, errors);
                for (error, symbol) in errors.iter_mut().zip(&self.words.row(shard)[words.clone()])
                {
                    *error ^= symbol;
                }
            }
            Ok(())
        })?;
        Errors::new(is_wrong, errors)
    }

    /// Gives `work` the first `count` words, a run at a time, as a set of short shards. The longest
    /// code has no room for a copy of them all.
    fn each_tile(
        &self,
        count: usize,
        mut work: impl FnMut(Set, Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let rs = self.set.rs;
        let format = rs.shard_format();
        for tile in tiles(rs, 0..format.len(count)) {
            let words = format.columns(tile.start)..format.columns(tile.end);
            let len = tile.len();
            let mut bytes = memory::filled(0, rs.n() * len)?;
            for (shard, row) in bytes.chunks_exact_mut(len).enumerate() {
                format.write(&self.words.row(shard)[words.clone()], row);
            }
            let shards = &memory::collect(bytes.chunks_exact(len))?;
            work(
                Set {
                    shards,
                    len,
                    ..self.set
                },
                words,
            )?;
        }
        Ok(())
    }
}
