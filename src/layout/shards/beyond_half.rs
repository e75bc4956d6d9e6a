//! Names more corrupt shards than half the spares, by decoding a digest of the columns jointly.
//!
//! That needs errors that are independent from shard to shard, and two kinds of damage lack them.
//! So the shards that look like either are first erased, as *suspects*:
//!
//! - More than k *blank* shards, each one byte over and over, throughout or where the damage is.
//!   Their errors are a codeword's symbols, of which only k are independent.
//! - Shards that have changed places.
//!
//! An answer must then pass three tests: the `evidence` is enough; the named shards are not a
//! second set that is whole; and the others agree in every column.

use super::digest::Digest;
use super::evidence::Evidence;
use super::set::Set;
use crate::error::Result;
use crate::field::LANES;
use crate::{memory, order};

/// With up to this many spares, the digest has more words than that, and reaches all but one. The
/// work grows as their cube.
const MOST_SPARES_TO_EXHAUST: usize = 256;

/// With more, it has this many, which fill one block and reach 31 in 32 of the spares.
const ONE_BLOCK: usize = LANES - 1;

/// With up to this many, one block of damaged columns is tried before any are folded. If shards
/// were overwritten that is enough, and it halves the time for 10+4 shards of 4 KiB.
const MOST_SPARES_TO_GLANCE: usize = LANES / 2;

/// Among this many words, shards that are each wrong in few columns seldom share them all.
const FEWEST_WORDS: usize = 3 * LANES - 1;

/// Shards that are blank in fewer damaged columns than this may be so by chance. They neither count
/// as wiped in part, nor overrule an answer within half the spares.
const COLUMNS_OF_A_WIPE: usize = 16;

/// For each shard, whether it is wrong anywhere; or nothing if that cannot be told. The set is not
/// clean.
pub(super) fn find(set: Set) -> Result<Option<Vec<bool>>> {
    if is_limited(set) || set.spares() <= set.limit() + 1 {
        return Ok(None);
    }
    if set.spares() <= MOST_SPARES_TO_GLANCE
        && let Some(answer) = explain(&Digest::of_first_damage(set, ONE_BLOCK)?)?
    {
        return Ok(Some(answer));
    }
    explain(&whole_digest(set)?)
}

/// Where most shards are blank, the nearest codeword is blank too, and the `culprits` are the good
/// ones. That shows if they are more than k and agree. Then this names the blank ones instead.
pub(super) fn overrule(set: Set, culprits: &[bool]) -> Result<Option<Vec<bool>>> {
    let count = culprits.iter().filter(|&&is_culprit| is_culprit).count();
    if count <= set.rs.k() || is_limited(set) {
        return Ok(None);
    }
    let glance = Digest::of_first_damage(set, ONE_BLOCK)?;
    let is_flat_or_culprit =
        |shard: &usize| culprits[*shard] || glance.flat.binary_search(shard).is_ok();
    if !set.present.iter().all(is_flat_or_culprit) {
        return Ok(None);
    }
    as_wiped(&whole_digest(set)?, COLUMNS_OF_A_WIPE)
}

/// Whether the caller has asked to correct less, so as to detect more.
fn is_limited(set: Set) -> bool {
    set.rs.t() < set.rs.r() / 2
}

fn whole_digest(set: Set) -> Result<Digest> {
    let words = match set.spares() {
        // The block to spare tells swapped shards from the others.
        spares @ ..=MOST_SPARES_TO_EXHAUST => {
            FEWEST_WORDS.max((spares + LANES).next_multiple_of(LANES) - 1)
        }
        _ => ONE_BLOCK,
    };
    Digest::of_all_damage(set, words)
}

fn is_blank(shard: &[u8]) -> bool {
    shard
        .split_first()
        .is_none_or(|(_, rest)| rest == &shard[..rest.len()])
}

/// The answer that comes of erasing the shards that are blank: throughout, or else where the damage
/// starts.
fn as_wiped(digest: &Digest, least_columns: usize) -> Result<Option<Vec<bool>>> {
    let flat = digest.flat.iter().copied();
    let blanks = memory::collect(flat.filter(|&shard| is_blank(digest.set.shards[shard])))?;
    if !blanks.is_empty()
        && let Some(answer) = without(digest, &blanks, least_columns)?
    {
        return Ok(Some(answer));
    }
    if digest.flat == blanks || digest.words.count() < COLUMNS_OF_A_WIPE {
        return Ok(None);
    }
    without(digest, &digest.flat, COLUMNS_OF_A_WIPE)
}

fn explain(digest: &Digest) -> Result<Option<Vec<bool>>> {
    if let Some(answer) = as_wiped(digest, 1)? {
        return Ok(Some(answer));
    }
    let Some(answer) = without(digest, &[], 1)? else {
        return Ok(None);
    };
    // Either set may then be the right one: one is of an older version, say.
    let named = answer.iter().filter(|&&is_named| is_named).count();
    let is_second_set = named > digest.set.rs.k() && digest.agrees(|shard| answer[shard])?;
    Ok((!is_second_set).then_some(answer))
}

/// The answer that comes of erasing these `blanks`, if it holds and explains enough columns.
fn without(digest: &Digest, blanks: &[usize], least_columns: usize) -> Result<Option<Vec<bool>>> {
    let set = digest.set;
    let rs = set.rs;
    let erasing = |suspects: &[usize]| -> Result<Vec<u32>> {
        let suspects = suspects.iter().map(|&shard| shard as u32);
        let mut erased = memory::collect(suspects.chain(set.missing.iter().copied()))?;
        order::sort(&mut erased);
        Ok(erased)
    };
    let mut suspects = memory::copied(blanks)?;
    if suspects.len() < set.spares() && set.spares() <= MOST_SPARES_TO_EXHAUST {
        let misplaced = rs.misplaced(&digest.words, &erasing(blanks)?)?;
        suspects = memory::collect(suspects.into_iter().chain(misplaced))?;
    }
    if suspects.len() >= set.spares() {
        return Ok(None);
    }
    let Some(found) = rs.locate_jointly(&digest.words, &erasing(&suspects)?)? else {
        return Ok(None);
    };

    let mut is_doubted = memory::filled(false, rs.n())?;
    for &shard in suspects.iter().chain(&found.positions) {
        is_doubted[shard] = true;
    }
    let mut errors = digest.errors(&is_doubted)?;
    let named = errors.is_wrong.iter().filter(|&&is_wrong| is_wrong).count();
    // Errors of less than full rank may not be random, so only the independent words count.
    if found.rank < found.positions.len() {
        errors.weights.truncate(found.rank);
        errors.weights.fill(named);
    }
    let evidence = Evidence {
        order: rs.field().order(),
        present: set.present.len(),
        spares: set.spares(),
        named,
        weights: &errors.weights,
    };
    let holds = errors.weights.len() >= least_columns
        && evidence.is_enough()
        && set.agree(|shard| !errors.is_wrong[shard])?;
    Ok(holds.then_some(errors.is_wrong))
}
