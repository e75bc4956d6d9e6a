//! The usual damage: some shards that are wrong, and no more of them than half the spares.
//!
//! If, without those *culprits*, the rest agree in every column, then no column is beyond repair.
//! So the culprits can simply be rebuilt, and their errors need never be found.
//!
//! A *round* compares the shards that are not yet culprits, and decodes each column in which they
//! disagree. It goes on while the columns show new culprits by ones and twos, as flipped bits do.
//! One column shows nearly all the shards that were overwritten, and the next would show no more,
//! so a new round then starts without them.
//!
//! Once that has cost as much as a pass, a random sum of all the columns is decoded too, which
//! shows nearly all the rest.

use super::comparison::tile_len;
use super::disagreements::Disagreements;
use super::fold;
use super::set::Set;
use crate::error::Result;
use crate::memory;

/// Costs, in the time that it takes to decode a column of two-byte symbols. One of bytes costs next
/// to nothing.
const COST_OF_A_TILE: usize = 4;

/// The tile that it compares in vain, and its set-up.
const COST_OF_A_ROUND: usize = 2 * COST_OF_A_TILE;

/// If fewer culprits than this can be left, their columns cost less than a sum.
const FEWEST_TO_SUM: usize = 3;

/// Two flipped bits often share a column, but three seldom do.
const MOST_BY_CHANCE: usize = 2;

struct Inquiry<'a> {
    set: Set<'a>,
    is_culprit: Vec<bool>,
    count: usize,
    /// What may still be spent before the columns are summed, which is done only once.
    budget: Option<usize>,
}

/// How a round ended.
enum Ending {
    Explained,
    /// The columns before this one are explained.
    Paused(usize),
    TooMany,
}

/// For each shard, whether it is wrong anywhere; or nothing if more are than the set's limit.
pub(super) fn find(set: Set) -> Result<Option<Vec<bool>>> {
    let mut inquiry = Inquiry {
        set,
        is_culprit: memory::filled(false, set.rs.n())?,
        count: 0,
        budget: Some(set.len.div_ceil(tile_len(set.rs)) * COST_OF_A_TILE),
    };
    if set.len == 0 || set.spares() == 0 {
        return Ok(Some(inquiry.is_culprit));
    }
    // A word of bytes costs next to nothing, and if shards were overwritten it spares a round.
    if set.rs.field().is_binary8() && !inquiry.accuse(&set.column(set.len / 2)?)? {
        return Ok(None);
    }

    let mut start = 0;
    loop {
        match inquiry.round(start)? {
            Ending::Explained => return Ok(Some(inquiry.is_culprit)),
            Ending::Paused(column) => start = column,
            Ending::TooMany => return Ok(None),
        }
        inquiry.spend(COST_OF_A_ROUND);
    }
}

impl Inquiry<'_> {
    fn round(&mut self, start: usize) -> Result<Ending> {
        let set = self.set;
        let is_at_limit = self.count == set.limit();
        let mut disagreements = Disagreements::new(set, |shard| !self.is_culprit[shard], start)?;
        while let Some(column) = disagreements.next()? {
            if is_at_limit {
                return Ok(Ending::TooMany);
            }
            let is_sum = self.budget == Some(0) && set.limit() - self.count >= FEWEST_TO_SUM;
            let word = if is_sum {
                self.budget = None;
                fold::sum_of_columns(set, column)?
            } else {
                self.spend(usize::from(!set.rs.field().is_binary8()));
                set.column(column)?
            };
            let known = self.count;
            if !self.accuse(&word)? {
                return Ok(Ending::TooMany);
            }
            if is_sum || !(1..=MOST_BY_CHANCE).contains(&(self.count - known)) {
                return Ok(Ending::Paused(column));
            }
        }
        Ok(Ending::Explained)
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.map(|budget| budget.saturating_sub(cost));
    }

    /// Adds the shards that are wrong in a word. Says whether the culprits are within the limit.
    fn accuse(&mut self, word: &[u16]) -> Result<bool> {
        let Some(errors) = self.set.errors_in(word)? else {
            return Ok(false);
        };
        for (shard, _) in errors {
            self.count += usize::from(!std::mem::replace(&mut self.is_culprit[shard], true));
        }
        Ok(self.count <= self.set.limit())
    }
}
