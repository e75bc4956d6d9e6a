//! Locates more than r / 2 corrupt shards, by collaborative decoding of a sketch of the columns.
//!
//! That needs errors that are linearly independent from shard to shard, apart from swaps. But the
//! errors of `blank` shards are the set's own symbols, whose rank is at most k, and less in a
//! sparse set. So if the errors cannot be explained as they are, the blank shards are erased. That
//! is only the second try, because padding is blank too, and erased padding could be mistaken for a
//! swap.

use super::diagnosis::Diagnosis;
use super::interleaved::{self, Explanation, Finding, MOST_CHECKS_TO_ELIMINATE};
use super::punctured::Punctured;
use super::sketch::{ONE_BLOCK, Sketch};
use super::verdict::{Verdict, verdict};
use crate::error::Result;
use crate::field::LANES;
use crate::memory;
use crate::shards::set::Set;

/// With up to this many spares, the first 31 damaged columns are tried before the whole set is
/// folded. That is enough for overwritten shards, and halves the time for 10+4 shards of 4 KiB.
const MOST_SPARES_TO_GLANCE: usize = LANES / 2;

/// The fewest words in a whole sketch. With this many, shards that are each wrong in few columns
/// seldom have the same support.
const FEWEST_WORDS: usize = 3 * LANES - 1;

/// Erased padding can absorb any errors of rank 1, unless the remaining checks contradict it. So
/// data shards are erased only if those checks have at least this many bytes in a column.
const BYTES_LEFT_BESIDE_DATA: usize = 2;

/// Diagnoses a set that has no explanation within r / 2.
pub(super) fn find(set: Set) -> Result<Diagnosis> {
    in_each_sketch(set, explain)
}

/// Diagnoses a set whose explanation within r / 2 is in doubt, by blaming blank shards instead of
/// the `corrupt` ones.
pub(super) fn find_blanks(set: Set, corrupt: &[bool]) -> Result<Diagnosis> {
    in_each_sketch(set, |sketch| {
        Ok(diagnosis(with_blanks(sketch, &[], Some(corrupt))?, true))
    })
}

fn in_each_sketch(set: Set, explain: impl Fn(&Sketch) -> Result<Diagnosis>) -> Result<Diagnosis> {
    if is_limited(set) || set.spares() <= set.limit() + 1 {
        return Ok(Diagnosis::Scattered { may_be_data: false });
    }
    if set.spares() <= MOST_SPARES_TO_GLANCE {
        let glance = explain(&Sketch::of_first_damage(set, ONE_BLOCK)?)?;
        if matches!(glance, Diagnosis::Corrupt(_)) {
            return Ok(glance);
        }
    }
    explain(&whole_sketch(set)?)
}

/// Whether the caller has asked to correct less, so as to detect more.
fn is_limited(set: Set) -> bool {
    set.rs.t() < set.rs.r() / 2
}

fn whole_sketch(set: Set) -> Result<Sketch> {
    let words = match set.spares() {
        // More words than spares can locate r - 1 shards. 32 extra columns are enough to detect
        // swaps.
        spares @ ..=MOST_CHECKS_TO_ELIMINATE => {
            FEWEST_WORDS.max((spares + LANES).next_multiple_of(LANES) - 1)
        }
        // With 31 words, synthesis locates up to 31 r / 32 shards.
        _ => ONE_BLOCK,
    };
    Sketch::of_all_damage(set, words)
}

fn explain(sketch: &Sketch) -> Result<Diagnosis> {
    let rs = sketch.set.rs;
    let erased = &sketch.set.missing_and(&[])?;
    let punctured = &Punctured::new(rs, &sketch.words, erased)?;
    match interleaved::by_elimination(punctured)? {
        Finding::TooMany => Ok(Diagnosis::Scattered { may_be_data: false }),
        Finding::Located(found) => Ok(match verdict(sketch, &[], &found, None)? {
            // No fewer shards explain the sketch. So an explanation by blank shards cannot be
            // accepted, but it makes the set ambiguous.
            Verdict::Unproved => match with_blanks(sketch, &found.swapped, None)? {
                Verdict::Unproved => Diagnosis::Scattered { may_be_data: false },
                _ => Diagnosis::Ambiguous,
            },
            verdict => diagnosis(verdict, false),
        }),
        Finding::Unexplained { swapped } => {
            let verdict = match with_blanks(sketch, &swapped, None)? {
                // No swaps were found, so a second elimination would give the same result.
                Verdict::Unproved if swapped.is_empty() => {
                    match interleaved::by_synthesis(punctured)? {
                        Some(found) => verdict(sketch, &[], &found, None)?,
                        None => Verdict::Unproved,
                    }
                }
                Verdict::Unproved => without(sketch, &[], &swapped, None)?,
                verdict => verdict,
            };
            Ok(diagnosis(verdict, true))
        }
    }
}

fn diagnosis(verdict: Verdict, may_be_data: bool) -> Diagnosis {
    match verdict {
        Verdict::Accepted(is_wrong) => Diagnosis::Corrupt(is_wrong),
        Verdict::Unproved => Diagnosis::Scattered { may_be_data },
        Verdict::Ambiguous => Diagnosis::Ambiguous,
    }
}

/// Erases the `swapped` shards and each kind of blank shard in turn, and gives the best verdict.
fn with_blanks(sketch: &Sketch, swapped: &[usize], known: Option<&[bool]>) -> Result<Verdict> {
    let mut best = Verdict::Unproved;
    let mut tried = Vec::new();
    for kind in [wiped, short_parity, flat_parity] {
        let blanks = kind(sketch)?;
        if blanks.is_empty() || tried.contains(&blanks) {
            continue;
        }
        match without(sketch, &blanks, swapped, known)? {
            Verdict::Unproved => {}
            Verdict::Ambiguous => best = Verdict::Ambiguous,
            accepted => return Ok(accepted),
        }
        memory::push(&mut tried, blanks)?;
    }
    Ok(best)
}

/// The shards that are blank throughout, unless they leave too few checks.
fn wiped(sketch: &Sketch) -> Result<Vec<usize>> {
    let set = sketch.set;
    let flat = sketch.flat.iter().copied();
    let mut wiped = memory::collect(flat.filter(|&shard| sketch.is_wiped(shard)))?;
    let checks_left = set.spares().saturating_sub(wiped.len());
    if set.rs.shard_format().len(checks_left) < BYTES_LEFT_BESIDE_DATA {
        wiped.clear();
    }
    Ok(wiped)
}

fn short_parity(sketch: &Sketch) -> Result<Vec<usize>> {
    sketch.set.short_parity()
}

/// The parity shards that are constant in the first damaged columns.
fn flat_parity(sketch: &Sketch) -> Result<Vec<usize>> {
    let flat = sketch.flat.iter().copied();
    memory::collect(flat.filter(|&shard| shard >= sketch.set.rs.k()))
}

/// Decodes the sketch with some `blanks` and the `swapped` shards erased, and judges the answer.
fn without(
    sketch: &Sketch,
    blanks: &[usize],
    swapped: &[usize],
    known: Option<&[bool]>,
) -> Result<Verdict> {
    let others = swapped.iter().filter(|shard| !blanks.contains(shard));
    let others = &memory::collect(others.copied())?;
    let erased = &sketch.set.missing_and(&memory::joined(blanks, others)?)?;
    let Some(found) = interleaved::locate(sketch.set.rs, &sketch.words, erased)? else {
        return Ok(Verdict::Unproved);
    };
    let swapped = memory::joined(others, &found.swapped)?;
    verdict(sketch, blanks, &Explanation { swapped, ..found }, known)
}
