//! The usual damage: some shards that are wrong, and no more of them than half the spares.
//!
//! If, without those *culprits*, the rest agree in every column, then no column is beyond repair.
//! So the culprits can simply be rebuilt, and their errors need never be found.
//!
//! 1. Compare the shards that are not yet culprits, up to the first column where they disagree.
//! 2. Decode that column, which shows one more culprit or many, and go on from there.
//!
//! One column shows nearly all the shards that were overwritten. But each culprit may have one
//! wrong bit, in a column of its own. So once the rounds have cost as much as a pass, a random sum
//! of all the columns is decoded too, which shows nearly all the rest.

use super::comparison::tile_len;
use super::fold;
use super::set::Set;
use crate::error::Result;
use crate::memory;

/// A round costs about two tiles: the one that it compares in vain, and its set-up.
const TILES_A_ROUND: usize = 2;

struct Inquiry<'a> {
    set: Set<'a>,
    is_culprit: Vec<bool>,
    count: usize,
}

/// For each shard, whether it is wrong anywhere; or nothing if more are than the set's limit.
pub(super) fn find(set: Set) -> Result<Option<Vec<bool>>> {
    let mut inquiry = Inquiry {
        set,
        is_culprit: memory::filled(false, set.rs.n())?,
        count: 0,
    };
    if set.len == 0 || set.spares() == 0 {
        return Ok(Some(inquiry.is_culprit));
    }
    // A word of bytes costs next to nothing, and if shards were overwritten it spares a round.
    if set.rs.field().is_binary8() && !inquiry.accuse(&set.column(set.len / 2)?)? {
        return Ok(None);
    }

    let round_to_sum = (set.len / tile_len(set.rs) / TILES_A_ROUND).max(1);
    let mut start = 0;
    for round in 0.. {
        let is_innocent = |shard: usize| !inquiry.is_culprit[shard];
        let Some(&column) = set.disagreements(is_innocent, start, 1)?.first() else {
            break;
        };
        start = column;
        if inquiry.count == set.limit() {
            return Ok(None);
        }
        let is_sum = round == round_to_sum;
        let word = if is_sum {
            fold::sum_of_columns(set, start)?
        } else {
            set.column(column)?
        };
        let known = inquiry.count;
        // A sum may hide every error that is left, but a column cannot.
        if !inquiry.accuse(&word)? || (inquiry.count == known && !is_sum) {
            return Ok(None);
        }
    }
    Ok(Some(inquiry.is_culprit))
}

impl Inquiry<'_> {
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
