//! A few words that stand for the damaged columns of a set.

use std::ops::Range;

use super::comparison::{Comparison, tiles};
use super::fold::Folder;
use super::roles::Roles;
use super::set::Set;
use crate::error::Result;
use crate::rs::Words;
use crate::{memory, order};

/// That of the FNV hash. Two words that collide count once, which is safe.
const HASH_FACTOR: u64 = 0x100_0000_01b3;

pub(super) struct Digest<'a> {
    pub set: Set<'a>,
    pub words: Words,
    /// The present shards that have one symbol in all of the first damaged columns.
    pub flat: Vec<usize>,
}

/// What is wrong in a digest.
pub(super) struct Errors {
    /// For each shard.
    pub is_wrong: Vec<bool>,
    /// The number of errors in each word that has any. Words with the same errors count once.
    pub weights: Vec<usize>,
}

impl<'a> Digest<'a> {
    /// The first damaged columns, up to `most`.
    pub fn of_first_damage(set: Set<'a>, most: usize) -> Result<Self> {
        Self::of_columns(set, &set.disagreements(|_| true, 0, most)?)
    }

    /// Up to `most` words, in which every damaged column has a part.
    ///
    /// Folding may add two damaged columns together, where few could be spared. So the words start
    /// as the first damaged columns, and the folds are added only if there are more of those.
    pub fn of_all_damage(set: Set<'a>, most: usize) -> Result<Self> {
        let damaged = set.disagreements(|_| true, 0, most + 1)?;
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
        for &shard in set.present {
            let bytes = set.shards[shard];
            for (symbol, &column) in words.row_mut(shard).iter_mut().zip(columns) {
                *symbol = format.symbol(bytes, column);
            }
        }
        let is_flat = |&shard: &usize| words.row(shard).windows(2).all(|pair| pair[0] == pair[1]);
        let flat = memory::collect(set.present.iter().copied().filter(is_flat))?;
        Ok(Self { set, words, flat })
    }

    /// Whether the present shards that are `chosen` agree in every word.
    pub fn agrees(&self, chosen: impl Fn(usize) -> bool) -> Result<bool> {
        let mut agrees = true;
        self.each_tile(|tile, _| {
            agrees &= tile.agree(&chosen)?;
            Ok(())
        })?;
        Ok(agrees)
    }

    /// The errors in the doubted shards, if all the others are right.
    pub fn errors(&self, is_doubted: &[bool]) -> Result<Errors> {
        let rs = self.set.rs;
        let format = rs.shard_format();
        let present = self.set.present.iter().copied();
        let sources = present
            .clone()
            .filter(|&shard| !is_doubted[shard])
            .take(rs.k());
        let doubted = present.filter(|&shard| is_doubted[shard]);
        let roles = Roles::new(rs, sources.chain(doubted), std::iter::empty())?;
        let mut comparison = Comparison::new(roles, format.len(self.words.count()))?;

        let mut is_wrong = memory::filled(false, rs.n())?;
        let mut tallies = memory::filled((0u64, 0), self.words.count())?;
        let mut predicted = memory::filled(0, self.words.count())?;
        self.each_tile(|tile, words| {
            comparison.compare(tile.len, |shard| tile.shards[shard])?;
            for (shard, prediction) in comparison.dissenters() {
                is_wrong[shard] = true;
                format.read(prediction, &mut predicted);
                let pairs = self.words.row(shard)[words.clone()].iter().zip(&predicted);
                for ((hash, weight), (symbol, right)) in
                    tallies[words.clone()].iter_mut().zip(pairs)
                {
                    let error = symbol ^ right;
                    *hash = hash.wrapping_mul(HASH_FACTOR) ^ u64::from(error);
                    *weight += usize::from(error != 0);
                }
            }
            Ok(())
        })?;
        order::sort(&mut tallies);
        tallies.dedup();
        let weights = tallies
            .iter()
            .map(|&(_, weight)| weight)
            .filter(|&weight| weight > 0);
        Ok(Errors {
            is_wrong,
            weights: memory::collect(weights)?,
        })
    }

    /// Gives `work` each run of words as a set of short shards. The longest code has no room for a
    /// copy of them all.
    fn each_tile(&self, mut work: impl FnMut(Set, Range<usize>) -> Result<()>) -> Result<()> {
        let rs = self.set.rs;
        let format = rs.shard_format();
        for tile in tiles(rs, 0..format.len(self.words.count())) {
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
