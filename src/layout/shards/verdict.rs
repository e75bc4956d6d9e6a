//! Whether an explanation that blames more shards than half the spares may be acted on.
//!
//! It must pass three tests: the other shards agree in every column; `dependence` takes its errors
//! for accidents; and the `evidence` is enough.

use super::dependence::{self, Blame, Cause};
use super::digest::Digest;
use super::errors::Errors;
use super::evidence::Evidence;
use crate::error::Result;
use crate::memory;
use crate::rs::{Explanation, MOST_CHECKS_TO_ELIMINATE};

pub(super) enum Verdict {
    /// For each shard, whether it is wrong.
    Accepted(Vec<bool>),
    /// It does not hold, or may hold by chance, or is known already.
    Unproved,
    /// It holds, and rules out a repair of single columns, but its shards may not be rebuilt.
    Ambiguous,
}

/// On blaming those that are wrong among some `blanks`, and among the shards that were `found`
/// without them. An explanation that is `known` has been judged before.
pub(super) fn verdict(
    digest: &Digest,
    blanks: &[usize],
    found: &Explanation,
    known: Option<&[bool]>,
) -> Result<Verdict> {
    let set = digest.set;
    let is_independent = found.rank == found.positions.len();
    let evidence = Evidence {
        order: set.rs.field().order(),
        present: set.present.len(),
        spares: set.spares(),
        independent: (!is_independent).then_some(found.rank),
    };
    let doubted = [blanks, &found.misplaced, &found.positions];
    let (errors, is_enough) = weigh(digest, &doubted, &evidence)?;
    let is_wrong = errors.is_wrong;
    if known == Some(&is_wrong) || !set.agree(|shard| !is_wrong[shard])? {
        return Ok(Verdict::Unproved);
    }

    let blamed = &set.chosen(&is_wrong)?;
    // A sample can miss a circuit. After one elimination of this size, another is affordable.
    let was_eliminated = set.spares() <= MOST_CHECKS_TO_ELIMINATE;
    let has_circuit = !is_independent && found.rank < digest.words.count();
    let blame = Blame {
        is_blamed: &is_wrong,
        shards: blamed,
        column: digest.first_column,
        may_sample: !was_eliminated && !has_circuit,
        is_wiped: &|shard| digest.is_wiped(shard),
    };
    let cause = if is_independent && blanks.is_empty() {
        // The joint decoder has found the rank, and has explained the swaps.
        Cause::Accident
    } else {
        dependence::cause(set, blame)?
    };
    // Where all the rest are blank, the blamed shards may be what a wipe has left: if they are most
    // of the k that the data needs, or too short to be shown independent.
    let k = set.rs.k();
    let may_be_data = (k / 2 + 1..=k).contains(&blamed.len()) || cause == Cause::Unclear;
    let are_survivors = may_be_data && set.are_others_wiped(&is_wrong);
    let blames_blanks = blanks.iter().any(|&shard| is_wrong[shard]);
    Ok(match cause {
        Cause::Data => Verdict::Ambiguous,
        _ if is_enough && are_survivors => Verdict::Ambiguous,
        Cause::Accident if is_enough => Verdict::Accepted(is_wrong),
        // Columns with many blanks are near the zero word, and decoding them would lead there.
        _ if blames_blanks => Verdict::Ambiguous,
        Cause::Unclear if is_enough => Verdict::Accepted(is_wrong),
        _ => Verdict::Unproved,
    })
}

/// The errors of the `doubted` shards in the digest, and whether they are evidence enough.
fn weigh(digest: &Digest, doubted: &[&[usize]], evidence: &Evidence) -> Result<(Errors, bool)> {
    let mut is_doubted = memory::filled(false, digest.set.rs.n())?;
    for &shard in doubted.iter().copied().flatten() {
        is_doubted[shard] = true;
    }
    let doubted: usize = doubted.iter().map(|shards| shards.len()).sum();

    // Where shards were overwritten the first words are enough, and far cheaper than them all.
    let all = digest.words.count();
    let first = evidence.ample_columns(doubted).min(all);
    let mut errors = digest.errors(&is_doubted, first)?;
    let mut is_enough = evidence.is_enough(&errors);
    if first < all && (!is_enough || errors.named() < doubted) {
        errors = digest.errors(&is_doubted, all)?;
        is_enough = evidence.is_enough(&errors);
    }
    Ok((errors, is_enough))
}
