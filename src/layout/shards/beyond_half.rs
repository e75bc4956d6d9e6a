//! Names more corrupt shards than half the spares, by decoding a digest of the columns jointly.
//!
//! That needs errors that are independent from shard to shard. The joint decoder itself sees
//! through swaps. But *blank* shards, each one byte over and over, throughout or where the damage
//! is, have a codeword's symbols for errors, of which only k are independent. So if the errors
//! cannot be explained as they are, the blank shards are erased. That comes second because padding
//! is blank too, and once erased it could be made to stand for a swap.
//!
//! An answer must then pass three tests: the `evidence` is enough; it does not merely pick one of
//! two sets; and the other shards agree in every column.

use super::digest::Digest;
use super::evidence::Evidence;
use super::set::Set;
use crate::error::Result;
use crate::field::LANES;
use crate::memory;
use crate::rs::{Explanation, Finding, MOST_CHECKS_TO_ELIMINATE};

/// Where the spares are too many to eliminate, the digest has this many words, which fill one block
/// and reach 31 in 32 of the spares. Otherwise it has more words than spares, and reaches all but
/// one.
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
    as_wiped(&whole_digest(set)?, &[], COLUMNS_OF_A_WIPE)
}

/// Whether the caller has asked to correct less, so as to detect more.
fn is_limited(set: Set) -> bool {
    set.rs.t() < set.rs.r() / 2
}

fn whole_digest(set: Set) -> Result<Digest> {
    let words = match set.spares() {
        // The block to spare tells swapped shards from the others.
        spares @ ..=MOST_CHECKS_TO_ELIMINATE => {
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

fn explain(digest: &Digest) -> Result<Option<Vec<bool>>> {
    let rs = digest.set.rs;
    let erased = &missing_and(digest.set, &[])?;
    if !digest.flat.is_empty() {
        match rs.eliminate_jointly(&digest.words, erased)? {
            Finding::Located(found) => return as_it_is(digest, &found),
            Finding::Unexplained { misplaced } => {
                if let Some(answer) = as_wiped(digest, &misplaced, 1)? {
                    return Ok(Some(answer));
                }
            }
            Finding::TooMany => return Ok(None),
        }
    }
    match rs.locate_jointly(&digest.words, erased)? {
        Some(found) => as_it_is(digest, &found),
        None => Ok(None),
    }
}

/// The answer that was `found` with no blank shard erased, unless the shards that it names could as
/// well be the good ones.
fn as_it_is(digest: &Digest, found: &Explanation) -> Result<Option<Vec<bool>>> {
    let set = digest.set;
    let Some(answer) = borne_out(digest, &[], found, 1)? else {
        return Ok(None);
    };
    let k = set.rs.k();
    let named = answer.iter().filter(|&&is_named| is_named).count();
    // They are of an older version, say.
    let is_second_set = named > k && digest.agrees(|shard| answer[shard])?;
    // Where all the rest are blank, these may be what a wipe has left: if they are most of the k
    // that the data would need, or depend on each other as the shards of padded data do.
    let are_dependent = found.rank < found.positions.len().min(digest.words.count());
    let could_be_data = are_dependent || (k / 2 + 1..=k).contains(&named);
    let are_survivors = could_be_data && are_others_wiped(set, &answer);
    Ok((!is_second_set && !are_survivors).then_some(answer))
}

/// Whether the present shards that are not named are all one byte over and over.
fn are_others_wiped(set: Set, is_named: &[bool]) -> bool {
    let others = set.present.iter().filter(|&&shard| !is_named[shard]);
    let mut shards = others.map(|&shard| set.shards[shard]);
    shards
        .next()
        .is_some_and(|first| is_blank(first) && shards.all(|other| other == first))
}

/// The answer that comes of erasing the `misplaced` shards and those that are blank: throughout, or
/// else where the damage starts.
fn as_wiped(
    digest: &Digest,
    misplaced: &[usize],
    least_columns: usize,
) -> Result<Option<Vec<bool>>> {
    let without = |blanks: &[usize], least_columns: usize| {
        let in_place = blanks.iter().filter(|shard| !misplaced.contains(shard));
        let suspects = &memory::collect(in_place.chain(misplaced).copied())?;
        let erased = &missing_and(digest.set, suspects)?;
        match digest.set.rs.locate_jointly(&digest.words, erased)? {
            Some(found) => borne_out(digest, suspects, &found, least_columns),
            None => Ok(None),
        }
    };
    let flat = digest.flat.iter().copied();
    let blanks = memory::collect(flat.filter(|&shard| is_blank(digest.set.shards[shard])))?;
    if !blanks.is_empty()
        && let Some(answer) = without(&blanks, least_columns)?
    {
        return Ok(Some(answer));
    }
    if digest.flat == blanks || digest.words.count() < COLUMNS_OF_A_WIPE {
        return Ok(None);
    }
    without(&digest.flat, COLUMNS_OF_A_WIPE)
}

fn missing_and(set: Set, suspects: &[usize]) -> Result<Vec<usize>> {
    let missing = set.missing.iter().map(|&shard| shard as usize);
    memory::collect(missing.chain(suspects.iter().copied()))
}

/// Which of the `suspects`, and of the shards that were `found` without them, are wrong; if that
/// holds and explains enough columns.
fn borne_out(
    digest: &Digest,
    suspects: &[usize],
    found: &Explanation,
    least_columns: usize,
) -> Result<Option<Vec<bool>>> {
    let set = digest.set;
    let mut is_doubted = memory::filled(false, set.rs.n())?;
    let mut doubted = 0;
    for shards in [suspects, &found.misplaced, &found.positions] {
        shards.iter().for_each(|&shard| is_doubted[shard] = true);
        doubted += shards.len();
    }
    let evidence = Evidence {
        order: set.rs.field().order(),
        present: set.present.len(),
        spares: set.spares(),
        independent: (found.rank < found.positions.len()).then_some(found.rank),
        least_columns,
    };

    // Where shards were overwritten the first words are enough, and far cheaper than them all.
    let all = digest.words.count();
    let first = evidence.ample_columns(doubted).min(all);
    let mut errors = digest.errors(&is_doubted, first)?;
    let mut is_enough = evidence.is_enough(&errors);
    if first < all && (!is_enough || errors.named() < doubted) {
        errors = digest.errors(&is_doubted, all)?;
        is_enough = evidence.is_enough(&errors);
    }
    let holds = is_enough && set.agree(|shard| !errors.is_wrong[shard])?;
    Ok(holds.then_some(errors.is_wrong))
}
