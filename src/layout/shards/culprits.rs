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

pub(super) struct Culprits {
    /// For each shard, whether it is wrong anywhere.
    pub is_culprit: Vec<bool>,
    /// Those that are the only one wrong in some word. Their errors are independent of the others'.
    pub loners: Vec<Loner>,
    /// The first column that showed several new culprits. If each showed only one, their errors
    /// form a triangle, and are independent.
    pub shared: Option<SharedColumn>,
    pub count: usize,
}

pub(super) struct Loner {
    pub shard: usize,
    pub column: usize,
    pub error: u16,
}

pub(super) struct SharedColumn {
    pub column: usize,
    /// Each shard that is wrong in it, or in a sum that includes it, with its error.
    pub errors: Vec<(usize, u16)>,
}

struct Inquiry<'a> {
    set: Set<'a>,
    culprits: Culprits,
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

/// Nothing, if they are more than the set's limit.
pub(super) fn find(set: Set) -> Result<Option<Culprits>> {
    let mut inquiry = Inquiry {
        set,
        culprits: Culprits {
            is_culprit: memory::filled(false, set.rs.n())?,
            loners: Vec::new(),
            shared: None,
            count: 0,
        },
        budget: Some(set.len.div_ceil(tile_len(set.rs)) * COST_OF_A_TILE),
    };
    if set.len == 0 || set.spares() == 0 {
        return Ok(Some(inquiry.culprits));
    }
    // A word of bytes costs next to nothing, and if shards were overwritten it spares a round.
    let middle = set.len / 2;
    if set.rs.field().is_binary8() && !inquiry.accuse(&set.column(middle)?, middle)? {
        return Ok(None);
    }

    let mut start = 0;
    loop {
        match inquiry.round(start)? {
            Ending::Explained => return Ok(Some(inquiry.culprits)),
            Ending::Paused(column) => start = column,
            Ending::TooMany => return Ok(None),
        }
        inquiry.spend(COST_OF_A_ROUND);
    }
}

impl Inquiry<'_> {
    fn round(&mut self, start: usize) -> Result<Ending> {
        let set = self.set;
        let is_at_limit = self.culprits.count == set.limit();
        let is_trusted = |shard: usize| !self.culprits.is_culprit[shard];
        let mut disagreements = Disagreements::new(set, is_trusted, set.bytes_from(start))?;
        if self.culprits.count == 0 && !set.rs.field().is_binary8() {
            disagreements.start_with_a_line();
        }
        while let Some(column) = disagreements.next()? {
            if is_at_limit {
                return Ok(Ending::TooMany);
            }
            let is_sum =
                self.budget == Some(0) && set.limit() - self.culprits.count >= FEWEST_TO_SUM;
            let word = if is_sum {
                self.budget = None;
                fold::sum_of_columns(set, column)?
            } else {
                self.spend(usize::from(!set.rs.field().is_binary8()));
                set.column(column)?
            };
            let known = self.culprits.count;
            if !self.accuse(&word, column)? {
                return Ok(Ending::TooMany);
            }
            if is_sum || !(1..=MOST_BY_CHANCE).contains(&(self.culprits.count - known)) {
                return Ok(Ending::Paused(column));
            }
        }
        Ok(Ending::Explained)
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.map(|budget| budget.saturating_sub(cost));
    }

    /// Adds the shards that are wrong in a word, which is or includes this `column`. Says whether
    /// the culprits are within the limit.
    fn accuse(&mut self, word: &[u16], column: usize) -> Result<bool> {
        let Some(errors) = self.set.errors_in(word)? else {
            return Ok(false);
        };
        let culprits = &mut self.culprits;
        let known = culprits.count;
        for &(shard, _) in &errors {
            let was_culprit = std::mem::replace(&mut culprits.is_culprit[shard], true);
            culprits.count += usize::from(!was_culprit);
        }
        if let [(shard, error)] = errors[..] {
            memory::push(
                &mut culprits.loners,
                Loner {
                    shard,
                    column,
                    error,
                },
            )?;
        } else if culprits.count > known + 1 && culprits.shared.is_none() {
            culprits.shared = Some(SharedColumn { column, errors });
        }
        Ok(culprits.count <= self.set.limit())
    }
}
