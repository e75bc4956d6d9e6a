//! Names more corrupt shards than half the spares, by decoding a digest of the columns jointly.
//!
//! That needs errors that are independent from shard to shard. The joint decoder itself sees
//! through swaps. But the errors of `blank` shards are the set's own symbols, of which only k are
//! independent, or fewer in a sparse set. So if the errors cannot be explained as they are, blank
//! shards are erased. That comes second because padding is blank too, and once erased it could be
//! made to stand for a swap.

use super::diagnosis::Diagnosis;
use super::digest::{Digest, ONE_BLOCK};
use super::set::Set;
use super::verdict::{Verdict, verdict};
use crate::error::Result;
use crate::field::LANES;
use crate::memory;
use crate::rs::{Explanation, Finding, MOST_CHECKS_TO_ELIMINATE};

/// With up to this many, one block of damaged columns is tried before any are folded. If shards
/// were overwritten that is enough, and it halves the time for 10+4 shards of 4 KiB.
const MOST_SPARES_TO_GLANCE: usize = LANES / 2;

/// Among this many words, shards that are each wrong in few columns seldom share them all.
const FEWEST_WORDS: usize = 3 * LANES - 1;

/// Erased padding can be made to stand for errors of rank 1, unless the checks that are left
/// contradict it. So data shards are erased only if those checks have this many bytes.
const BYTES_LEFT_BESIDE_DATA: usize = 2;

/// For a set that has no explanation within half the spares.
pub(super) fn find(set: Set) -> Result<Diagnosis> {
    in_each_digest(set, explain)
}

/// For a set whose `culprits` are in doubt: what comes of blaming blank shards instead.
pub(super) fn find_blanks(set: Set, culprits: &[bool]) -> Result<Diagnosis> {
    in_each_digest(set, |digest| {
        Ok(diagnosis(with_blanks(digest, &[], Some(culprits))?, true))
    })
}

fn in_each_digest(set: Set, explain: impl Fn(&Digest) -> Result<Diagnosis>) -> Result<Diagnosis> {
    if is_limited(set) || set.spares() <= set.limit() + 1 {
        return Ok(Diagnosis::Scattered { may_be_data: false });
    }
    if set.spares() <= MOST_SPARES_TO_GLANCE {
        let glance = explain(&Digest::of_first_damage(set, ONE_BLOCK)?)?;
        if matches!(glance, Diagnosis::Corrupt(_)) {
            return Ok(glance);
        }
    }
    explain(&whole_digest(set)?)
}

/// Whether the caller has asked to correct less, so as to detect more.
fn is_limited(set: Set) -> bool {
    set.rs.t() < set.rs.r() / 2
}

fn whole_digest(set: Set) -> Result<Digest> {
    let words = match set.spares() {
        // More words than spares reach all but one. The block to spare tells swapped shards
        // from the others.
        spares @ ..=MOST_CHECKS_TO_ELIMINATE => {
            FEWEST_WORDS.max((spares + LANES).next_multiple_of(LANES) - 1)
        }
        // That reaches 31 in 32 of the spares.
        _ => ONE_BLOCK,
    };
    Digest::of_all_damage(set, words)
}

fn explain(digest: &Digest) -> Result<Diagnosis> {
    let rs = digest.set.rs;
    let erased = &digest.set.missing_and(&[])?;
    match rs.eliminate_jointly(&digest.words, erased)? {
        Finding::TooMany => Ok(Diagnosis::Scattered { may_be_data: false }),
        Finding::Located(found) => Ok(match verdict(digest, &[], &found, None)? {
            // These are the fewest shards for the digest, so blank ones can only forbid a repair.
            Verdict::Unproved => match with_blanks(digest, &found.misplaced, None)? {
                Verdict::Unproved => Diagnosis::Scattered { may_be_data: false },
                _ => Diagnosis::Ambiguous,
            },
            verdict => diagnosis(verdict, false),
        }),
        Finding::Unexplained { misplaced } => {
            let verdict = match with_blanks(digest, &misplaced, None)? {
                // With nothing more erased, to eliminate again would find the same.
                Verdict::Unproved if misplaced.is_empty() => {
                    match rs.synthesize_jointly(&digest.words, erased)? {
                        Some(found) => verdict(digest, &[], &found, None)?,
                        None => Verdict::Unproved,
                    }
                }
                Verdict::Unproved => without(digest, &[], &misplaced, None)?,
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

/// The best verdict that comes of erasing the `misplaced` shards and any one kind of blank ones.
fn with_blanks(digest: &Digest, misplaced: &[usize], known: Option<&[bool]>) -> Result<Verdict> {
    let mut best = Verdict::Unproved;
    let mut tried = Vec::new();
    for kind in [wiped, short_parity, flat_parity] {
        let blanks = kind(digest)?;
        if blanks.is_empty() || tried.contains(&blanks) {
            continue;
        }
        match without(digest, &blanks, misplaced, known)? {
            Verdict::Unproved => {}
            Verdict::Ambiguous => best = Verdict::Ambiguous,
            accepted => return Ok(accepted),
        }
        memory::push(&mut tried, blanks)?;
    }
    Ok(best)
}

/// The shards that are blank throughout, unless they leave too few checks.
fn wiped(digest: &Digest) -> Result<Vec<usize>> {
    let set = digest.set;
    let flat = digest.flat.iter().copied();
    let mut wiped = memory::collect(flat.filter(|&shard| digest.is_wiped(shard)))?;
    let checks_left = set.spares().saturating_sub(wiped.len());
    if set.rs.shard_format().len(checks_left) < BYTES_LEFT_BESIDE_DATA {
        wiped.clear();
    }
    Ok(wiped)
}

fn short_parity(digest: &Digest) -> Result<Vec<usize>> {
    digest.set.short_parity()
}

/// The parity that is blank where the damage starts.
fn flat_parity(digest: &Digest) -> Result<Vec<usize>> {
    let flat = digest.flat.iter().copied();
    memory::collect(flat.filter(|&shard| shard >= digest.set.rs.k()))
}

/// Decodes the digest with some `blanks` and the `misplaced` shards erased, and judges the answer.
fn without(
    digest: &Digest,
    blanks: &[usize],
    misplaced: &[usize],
    known: Option<&[bool]>,
) -> Result<Verdict> {
    let others = misplaced.iter().filter(|shard| !blanks.contains(shard));
    let others = &memory::collect(others.copied())?;
    let erased = &digest.set.missing_and(&memory::joined(blanks, others)?)?;
    let Some(found) = digest.set.rs.locate_jointly(&digest.words, erased)? else {
        return Ok(Verdict::Unproved);
    };
    let misplaced = memory::joined(others, &found.misplaced)?;
    verdict(digest, blanks, &Explanation { misplaced, ..found }, known)
}
