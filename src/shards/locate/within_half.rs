//! The usual damage: at most r / 2 corrupt shards.
//!
//! If the other shards agree in every column, then no column is beyond repair. So the corrupt
//! shards can simply be rebuilt, and their errors need never be found.
//!
//! A *round* compares the shards that are not yet known to be corrupt, and decodes each column in
//! which they disagree. It goes on while each column shows one or two new shards, as flipped bits
//! do. A column that shows more has found nearly all the overwritten shards, so a new round starts
//! without them.
//!
//! Once the rounds have cost as much as one pass over the set, a random linear combination of all
//! the columns is decoded too. That shows nearly all the remaining shards.

use super::fold;
use crate::error::Result;
use crate::memory;
use crate::shards::comparison::tile_len;
use crate::shards::disagreements::Disagreements;
use crate::shards::set::Set;

/// The cost of comparing a tile. The unit is the time to decode one column of two-byte symbols. A
/// column of bytes costs next to nothing.
const COST_OF_A_TILE: usize = 4;

/// A new round costs its set-up, and one tile that is compared twice.
const COST_OF_A_ROUND: usize = 2 * COST_OF_A_TILE;

/// If fewer corrupt shards than this can be left, their columns cost less than the combination of
/// all.
const FEWEST_TO_SUM: usize = 3;

/// The most new shards that one column shows by chance: two flipped bits often share a column, but
/// three seldom do.
const MOST_BY_CHANCE: usize = 2;

pub(super) struct CorruptShards {
    /// For each shard, whether it is wrong anywhere.
    pub is_corrupt: Vec<bool>,
    /// The words that had exactly one error. That shard's errors are independent of the others'.
    pub single_errors: Vec<SingleError>,
    /// The first column that showed several new corrupt shards. If there is none, the error matrix
    /// is triangular, and so has full rank.
    pub shared: Option<SharedColumn>,
    pub count: usize,
}

pub(super) struct SingleError {
    pub shard: usize,
    pub column: usize,
    pub error: u16,
}

pub(super) struct SharedColumn {
    pub column: usize,
    /// Each shard that is wrong in it, or in a sum that includes it, with its error.
    pub errors: Vec<(usize, u16)>,
}

struct Search<'a> {
    set: Set<'a>,
    corrupt: CorruptShards,
    /// The cost that may still be spent before the columns are combined. It is `None` once they
    /// have been.
    budget: Option<usize>,
}

/// How a round ended.
enum Outcome {
    Explained,
    /// The columns before this one are explained.
    Paused(usize),
    TooMany,
}

/// Finds the corrupt shards, or gives `None` if they are more than the decoding radius.
pub(super) fn find(set: Set) -> Result<Option<CorruptShards>> {
    let mut search = Search {
        set,
        corrupt: CorruptShards {
            is_corrupt: memory::filled(false, set.rs.n())?,
            single_errors: Vec::new(),
            shared: None,
            count: 0,
        },
        budget: Some(set.len.div_ceil(tile_len(set.rs)) * COST_OF_A_TILE),
    };
    if set.len == 0 || set.spares() == 0 {
        return Ok(Some(search.corrupt));
    }
    // A column of bytes is nearly free to decode. If shards were overwritten, it saves a round.
    let middle = set.len / 2;
    if set.rs.field().is_binary8() && !search.add_errors_in(&set.column(middle)?, middle)? {
        return Ok(None);
    }

    let mut start = 0;
    loop {
        match search.round(start)? {
            Outcome::Explained => return Ok(Some(search.corrupt)),
            Outcome::Paused(column) => start = column,
            Outcome::TooMany => return Ok(None),
        }
        search.spend(COST_OF_A_ROUND);
    }
}

impl Search<'_> {
    fn round(&mut self, start: usize) -> Result<Outcome> {
        let set = self.set;
        let is_at_limit = self.corrupt.count == set.limit();
        let is_trusted = |shard: usize| !self.corrupt.is_corrupt[shard];
        let mut disagreements = Disagreements::new(set, is_trusted, set.bytes_from(start))?;
        if self.corrupt.count == 0 && !set.rs.field().is_binary8() {
            disagreements.start_with_a_line();
        }
        while let Some(column) = disagreements.next()? {
            if is_at_limit {
                return Ok(Outcome::TooMany);
            }
            let is_sum =
                self.budget == Some(0) && set.limit() - self.corrupt.count >= FEWEST_TO_SUM;
            let word = if is_sum {
                self.budget = None;
                fold::sum_of_columns(set, column)?
            } else {
                self.spend(usize::from(!set.rs.field().is_binary8()));
                set.column(column)?
            };
            let known = self.corrupt.count;
            if !self.add_errors_in(&word, column)? {
                return Ok(Outcome::TooMany);
            }
            if is_sum || !(1..=MOST_BY_CHANCE).contains(&(self.corrupt.count - known)) {
                return Ok(Outcome::Paused(column));
            }
        }
        Ok(Outcome::Explained)
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.map(|budget| budget.saturating_sub(cost));
    }

    /// Adds the shards that are wrong in a `word`: this `column`, or a combination that includes
    /// it. Returns whether the corrupt shards are still within the radius.
    fn add_errors_in(&mut self, word: &[u16], column: usize) -> Result<bool> {
        let Some(errors) = self.set.errors_in(word)? else {
            return Ok(false);
        };
        let corrupt = &mut self.corrupt;
        let known = corrupt.count;
        for &(shard, _) in &errors {
            let was_corrupt = std::mem::replace(&mut corrupt.is_corrupt[shard], true);
            corrupt.count += usize::from(!was_corrupt);
        }
        if let [(shard, error)] = errors[..] {
            memory::push(
                &mut corrupt.single_errors,
                SingleError {
                    shard,
                    column,
                    error,
                },
            )?;
        } else if corrupt.count > known + 1 && corrupt.shared.is_none() {
            corrupt.shared = Some(SharedColumn { column, errors });
        }
        Ok(corrupt.count <= self.set.limit())
    }
}
