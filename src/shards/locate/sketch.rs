//! A linear sketch of a set: a few words, each a linear combination of its damaged columns.

use std::cell::OnceCell;

use super::fold::Folder;
use super::sketch_errors::SketchErrors;
use crate::error::Result;
use crate::field::LANES;
use crate::linear::SymbolMatrix;
use crate::memory;
use crate::shards::comparison::tiles;
use crate::shards::set::Set;

/// The largest odd number of words that fits one block. Folding needs an odd number.
pub(super) const ONE_BLOCK: usize = LANES - 1;

pub(super) struct Sketch<'a> {
    pub set: Set<'a>,
    pub words: SymbolMatrix,
    /// The present shards that are constant in the first damaged columns, if there are at least two
    /// such columns.
    pub flat: Vec<usize>,
    pub first_column: usize,
    /// For each shard, whether it is blank throughout. It is cached, since it may take a pass over
    /// the shard.
    is_wiped: Vec<OnceCell<bool>>,
}

impl<'a> Sketch<'a> {
    /// A sketch of the first `most` damaged columns.
    pub fn of_first_damage(set: Set<'a>, most: usize) -> Result<Self> {
        Self::of_columns(set, &set.damaged_columns(most)?)
    }

    /// A sketch of at most `most` words, to which every damaged column contributes.
    ///
    /// Folding may add two damaged columns together, which loses rank if they are few. So the words
    /// start as the first damaged columns, and the folds are added only if there are more.
    pub fn of_all_damage(set: Set<'a>, most: usize) -> Result<Self> {
        let damaged = set.damaged_columns(most + 1)?;
        if damaged.len() <= most {
            return Self::of_columns(set, &damaged);
        }
        let mut sketch = Self::of_columns(set, &damaged[..most])?;
        let field = set.rs.field();
        let mut folder = Folder::new(set, damaged[0])?;
        for &shard in set.present {
            let folds = folder.fold(shard, most);
            let symbols = &mut sketch.words.row_mut(shard)[..folds.len()];
            // With a factor of 1, a column could cancel itself.
            field.add_multiple(field.alpha(), folds, symbols);
        }
        Ok(sketch)
    }

    fn of_columns(set: Set<'a>, columns: &[usize]) -> Result<Self> {
        let format = set.rs.shard_format();
        let mut words = SymbolMatrix::zeroed(set.rs.n(), columns.len())?;
        let mut first_word = 0;
        for run in columns.chunk_by(|&column, &next| column + 1 == next) {
            for &shard in set.present {
                let symbols = &mut words.row_mut(shard)[first_word..][..run.len()];
                format.read_from(set.shards[shard], run[0], symbols);
            }
            first_word += run.len();
        }
        let is_flat = |&shard: &usize| {
            columns.len() > 1 && words.row(shard).windows(2).all(|pair| pair[0] == pair[1])
        };
        let flat = memory::collect(set.present.iter().copied().filter(is_flat))?;
        Ok(Self {
            set,
            words,
            flat,
            first_column: columns[0],
            is_wiped: memory::filled(OnceCell::new(), set.rs.n())?,
        })
    }

    pub fn is_wiped(&self, shard: usize) -> bool {
        *self.is_wiped[shard].get_or_init(|| self.set.is_wiped(shard))
    }

    /// The errors of the first `count` words in the doubted shards, if all the others are right.
    ///
    /// The words are copied into short shards a tile at a time, since for the longest codes they
    /// would not all fit.
    pub fn errors(&self, is_doubted: &[bool], count: usize) -> Result<SketchErrors> {
        let set = self.set;
        let format = set.rs.shard_format();
        let doubted = &set.chosen(is_doubted)?;
        let mut comparison = set.comparison_of_blamed(is_doubted, doubted, format.len(count))?;
        let mut is_wrong = memory::filled(false, set.rs.n())?;
        let mut errors = SymbolMatrix::zeroed(doubted.len(), count)?;
        for tile in tiles(set.rs, 0..format.len(count)) {
            let words = format.columns(tile.start)..format.columns(tile.end);
            let fill = |shard: usize, bytes: &mut [u8]| {
                format.write(&self.words.row(shard)[words.clone()], bytes)
            };
            set.with_shards(tile.len(), fill, |short| {
                let tile_of = |shard: usize| short.shards[shard];
                comparison.compare(short.len, &tile_of)?;
                for (shard, _) in comparison.mismatches() {
                    is_wrong[shard] = true;
                }
                comparison.read_errors(&tile_of, &mut errors, words.start);
                Ok(())
            })?;
        }
        SketchErrors::new(is_wrong, errors)
    }
}
