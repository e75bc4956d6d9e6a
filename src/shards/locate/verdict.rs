//! Whether an explanation that blames more shards than half the spares may be acted on.
//!
//! It must pass three tests: the other shards agree in every column; `dependence` finds that its
//! errors are corruption; and the `evidence` is enough.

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
    /// The explanation is false, or may hold by chance, or was judged before.
    Unproved,
    /// The explanation holds, so single columns must not be corrected. But its shards may hold
    /// data, so they must not be rebuilt either.
    Ambiguous,
}

/// Judges the explanation that blames the wrong shards among some `blanks`, and among those that
/// were `found` with the blanks erased. `known` is an explanation that was judged before.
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
    // A sample can miss a circuit. If the decoder could afford an elimination of this size, so can
    // this test.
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
        // Collaborative decoding has found full rank, and has explained the swaps.
        Cause::Corruption
    } else {
        dependence::cause(set, blame)?
    };
    // If all the other shards are blank, the blamed ones may be the survivors of a wipe. That is
    // assumed if they number more than k / 2, or are too short to be proved independent.
    let k = set.rs.k();
    let may_be_data = (k / 2 + 1..=k).contains(&blamed.len()) || cause == Cause::Unclear;
    let are_survivors = may_be_data && set.are_others_wiped(&is_wrong);
    let blames_blanks = blanks.iter().any(|&shard| is_wrong[shard]);
    Ok(match cause {
        Cause::Data => Verdict::Ambiguous,
        _ if is_enough && are_survivors => Verdict::Ambiguous,
        Cause::Corruption if is_enough => Verdict::Accepted(is_wrong),
        // A column with many blanks is near the zero word, and would be miscorrected to it.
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

    // For overwritten shards the first few words are enough, and cost far less than all of them.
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
