//! Which shards are corrupt: the one decision that both locating and repairing act on.
//!
//! An *explanation* is a set of shards without which the rest agree in every column. There may be
//! several, and the smallest need not be right: wiping three of the five shards that hold an object
//! makes the two survivors look corrupt. So an explanation is accepted only if `dependence` finds
//! that its errors are corruption, and not data.
//!
//! 1. `within_half` finds the explanation with at most r / 2 shards, if there is one.
//! 2. If there is none, or it is rejected, `beyond_half` looks for a larger one.
//! 3. If the errors of some explanation are data, and no other is accepted, the set is ambiguous.
//!
//! | Damage | Found by | With the help of |
//! |---|---|---|
//! | Up to r / 2 shards | `within_half` | `fold` |
//! | Up to r - 1 overwritten shards | `beyond_half` | `sketch`, `punctured`, `interleaved` |
//! | Swapped shards | `swaps` | |
//! | Wiped or truncated shards | `blank` | |
//! | A stale or torn version | `dependence` | `relations`, `pattern`; `reencoding` is a short cut |
//!
//! Past r / 2, `verdict` also requires that the `sketch_errors` be `evidence` enough.

mod beyond_half;
mod blank;
pub(super) mod dependence;
mod diagnosis;
mod evidence;
mod fold;
mod interleaved;
mod pattern;
mod punctured;
mod reencoding;
mod relations;
mod sketch;
mod sketch_errors;
mod swaps;
mod verdict;
mod within_half;

use dependence::{Blame, Cause};
pub(super) use diagnosis::Diagnosis;
use interleaved::Finding;
use punctured::Punctured;
use sketch::{ONE_BLOCK, Sketch};
use within_half::{CorruptShards, SingleError};

use super::set::Set;
use crate::error::Result;
use crate::memory;

/// Decides what is wrong with a set. It is out of line, so that its locals are off the stack when a
/// repair decodes in lanes.
#[inline(never)]
pub(super) fn diagnose(set: Set) -> Result<Diagnosis> {
    let Some(corrupt) = within_half::find(set)? else {
        return beyond_half::find(set);
    };
    let cause = cause_within_half(set, &corrupt)?;
    let is_corrupt = corrupt.is_corrupt;
    if cause == Cause::Corruption {
        return Ok(Diagnosis::Corrupt(is_corrupt));
    }
    let rival = beyond_half::find_blanks(set, &is_corrupt)?;
    Ok(match rival {
        Diagnosis::Scattered { .. } if cause == Cause::Unclear => Diagnosis::Corrupt(is_corrupt),
        Diagnosis::Scattered { .. } => Diagnosis::Ambiguous,
        rival => rival,
    })
}

fn cause_within_half(set: Set, corrupt: &CorruptShards) -> Result<Cause> {
    if let [single, ..] = &corrupt.single_errors[..]
        && set.spares() == 2
        && stands_for_a_swap(set, single)?
    {
        return Ok(Cause::Data);
    }
    let Some(shared) = &corrupt.shared else {
        return Ok(Cause::Corruption);
    };
    if shared.errors.len() == corrupt.count && reencoding::proves_corruption(set, shared)? {
        return Ok(Cause::Corruption);
    }
    let mut is_in_question = memory::copied(&corrupt.is_corrupt)?;
    for single in &corrupt.single_errors {
        is_in_question[single.shard] = false;
    }
    let blame = Blame {
        is_blamed: &corrupt.is_corrupt,
        shards: &set.chosen(&is_in_question)?,
        column: shared.column,
        may_sample: true,
        is_wiped: &|shard| set.is_wiped(shard),
    };
    dependence::cause(set, blame)
}

/// Whether a `single` error may really be a swap of two other shards. With two spares their
/// syndromes can be equal, as for one pair in eight of `backblaze` 4+2. One column nearly always
/// rules it out.
fn stands_for_a_swap(set: Set, single: &SingleError) -> Result<bool> {
    let erased = &set.missing_and(&[])?;
    let format = set.rs.shard_format();
    let word = |shard: usize| format.symbol(set.shards[shard], single.column);
    if !set
        .rs
        .could_be_a_swap(word, erased, single.shard, single.error)?
    {
        return Ok(false);
    }
    let sketch = Sketch::of_first_damage(set, ONE_BLOCK)?;
    let punctured = Punctured::new(set.rs, &sketch.words, erased)?;
    Ok(match interleaved::by_elimination(&punctured)? {
        Finding::Unexplained { swapped } => !swapped.is_empty(),
        _ => false,
    })
}
