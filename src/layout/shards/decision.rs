//! The one decision on what is wrong with a set. Both locating and repairing act on it.
//!
//! Every *explanation* is a few shards without which the rest agree. A set may have several, and
//! the smallest need not be right: to wipe three of the five shards that hold an object leaves two
//! that look corrupt. So an explanation stands only if `dependence` takes its errors for accidents.
//!
//! 1. `culprits` finds the explanation within half the spares, if there is one.
//! 2. If that is lacking or does not stand, `beyond_half` looks for a larger one.
//! 3. If any shards were found to hold data, and nothing else stands, the set is ambiguous.

use super::beyond_half;
use super::culprits::{self, Culprits, Loner};
use super::dependence::{self, Blame, Cause};
use super::diagnosis::Diagnosis;
use super::digest::{Digest, ONE_BLOCK};
use super::piece;
use super::set::Set;
use crate::error::Result;
use crate::memory;
use crate::rs::Finding;

/// Out of line, so that its locals are off the stack when a repair decodes in lanes.
#[inline(never)]
pub(super) fn diagnose(set: Set) -> Result<Diagnosis> {
    let Some(culprits) = culprits::find(set)? else {
        return beyond_half::find(set);
    };
    let cause = cause_within_half(set, &culprits)?;
    let is_culprit = culprits.is_culprit;
    if cause == Cause::Accident {
        return Ok(Diagnosis::Corrupt(is_culprit));
    }
    let rival = beyond_half::find_blanks(set, &is_culprit)?;
    Ok(match rival {
        Diagnosis::Scattered { .. } if cause == Cause::Unclear => Diagnosis::Corrupt(is_culprit),
        Diagnosis::Scattered { .. } => Diagnosis::Ambiguous,
        rival => rival,
    })
}

fn cause_within_half(set: Set, culprits: &Culprits) -> Result<Cause> {
    if let [loner, ..] = &culprits.loners[..]
        && set.spares() == 2
        && stands_for_a_swap(set, loner)?
    {
        return Ok(Cause::Data);
    }
    let Some(shared) = &culprits.shared else {
        return Ok(Cause::Accident);
    };
    if shared.errors.len() == culprits.count && piece::shows_accidents(set, shared)? {
        return Ok(Cause::Accident);
    }
    let mut is_in_question = memory::copied(&culprits.is_culprit)?;
    for loner in &culprits.loners {
        is_in_question[loner.shard] = false;
    }
    let blame = Blame {
        is_blamed: &culprits.is_culprit,
        shards: &set.chosen(&is_in_question)?,
        column: shared.column,
        may_sample: true,
        is_wiped: &|shard| set.is_wiped(shard),
    };
    dependence::cause(set, blame)
}

/// With two spares, a swapped pair can have the syndromes of one other shard, as one pair in eight
/// does in `backblaze` 4+2. One column nearly always rules that out.
fn stands_for_a_swap(set: Set, loner: &Loner) -> Result<bool> {
    let erased = &set.missing_and(&[])?;
    let format = set.rs.shard_format();
    let word = |shard: usize| format.symbol(set.shards[shard], loner.column);
    if !set
        .rs
        .could_be_a_swap(word, erased, loner.shard, loner.error)?
    {
        return Ok(false);
    }
    let digest = Digest::of_first_damage(set, ONE_BLOCK)?;
    Ok(match set.rs.eliminate_jointly(&digest.words, erased)? {
        Finding::Unexplained { misplaced } => !misplaced.is_empty(),
        _ => false,
    })
}
