//! Whether an explanation that blames more shards than half the spares may be acted on.
//!
//! It must pass three tests: the other shards agree in every column; `dependence` takes its errors
//! for accidents; and the `evidence` is enough.

use super::dependence::{self, Blame, Cause};
use super::evidence::Evidence;
use super::interleaved::{Explanation, MOST_CHECKS_TO_ELIMINATE};
use super::sketch::Sketch;
use super::sketch_errors::SketchErrors;
use crate::error::Result;
use crate::memory;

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
    sketch: &Sketch,
    blanks: &[usize],
    found: &Explanation,
    known: Option<&[bool]>,
) -> Result<Verdict> {
    let set = sketch.set;
    let is_independent = found.rank == found.positions.len();
    let evidence = Evidence {
        order: set.rs.field().order(),
        present: set.present.len(),
        spares: set.spares(),
        independent: (!is_independent).then_some(found.rank),
    };
    let doubted = [blanks, &found.swapped, &found.positions];
    let (errors, is_enough) = weigh(sketch, &doubted, &evidence)?;
    let is_wrong = errors.is_wrong;
    if known == Some(&is_wrong) || !set.agree(|shard| !is_wrong[shard])? {
        return Ok(Verdict::Unproved);
    }

    let blamed = &set.chosen(&is_wrong)?;
    // A sample can miss a circuit. After one elimination of this size, another is affordable.
    let was_eliminated = set.spares() <= MOST_CHECKS_TO_ELIMINATE;
    let has_circuit = !is_independent && found.rank < sketch.words.width();
    let blame = Blame {
        is_blamed: &is_wrong,
        shards: blamed,
        column: sketch.first_column,
        may_sample: !was_eliminated && !has_circuit,
        is_wiped: &|shard| sketch.is_wiped(shard),
    };
    let cause = if is_independent && blanks.is_empty() {
        // The joint decoder has found the rank, and has explained the swaps.
        Cause::Corruption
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
        Cause::Corruption if is_enough => Verdict::Accepted(is_wrong),
        // Columns with many blanks are near the zero word, and decoding them would lead there.
        _ if blames_blanks => Verdict::Ambiguous,
        Cause::Unclear if is_enough => Verdict::Accepted(is_wrong),
        _ => Verdict::Unproved,
    })
}

/// The errors of the `doubted` shards in the sketch, and whether they are evidence enough.
fn weigh(
    sketch: &Sketch,
    doubted: &[&[usize]],
    evidence: &Evidence,
) -> Result<(SketchErrors, bool)> {
    let mut is_doubted = memory::filled(false, sketch.set.rs.n())?;
    for &shard in doubted.iter().copied().flatten() {
        is_doubted[shard] = true;
    }
    let doubted: usize = doubted.iter().map(|shards| shards.len()).sum();

    // Where shards were overwritten the first words are enough, and far cheaper than them all.
    let all = sketch.words.width();
    let first = evidence.ample_columns(doubted).min(all);
    let mut errors = sketch.errors(&is_doubted, first)?;
    let mut is_enough = evidence.is_enough(&errors);
    if first < all && (!is_enough || errors.named() < doubted) {
        errors = sketch.errors(&is_doubted, all)?;
        is_enough = evidence.is_enough(&errors);
    }
    Ok((errors, is_enough))
}
