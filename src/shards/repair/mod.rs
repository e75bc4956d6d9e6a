//! Repairs corrupt shards, and then fills in the missing ones.
//!
//! If `locate` names the corrupt shards, they are rebuilt. Otherwise `columns` decodes each column
//! by itself, `supports` checks that its errors are not data, and `miscorrections` decides which
//! corrections are safe.
//!
//! That depends on how many columns fail, so every column is decoded before any is written. The
//! corrections are found twice, since keeping them would take as much memory as the damage.

mod columns;
mod miscorrections;
mod supports;

use std::ops::Range;

use columns::{ColumnDecoder, TileErrors};
use miscorrections::{ColumnCounts, Correction, SafeCorrections};
use supports::Supports;

use super::comparison::{Comparison, TILE, tiles};
use super::locate::{Diagnosis, diagnose};
use super::rebuild::{Use, with_parts};
use super::roles::Roles;
use super::set::Set;
use crate::error::{Error, Result};
use crate::memory;
use crate::rs::ReedSolomon;

/// If two versions differ in several data shards, most columns fail, but those in which only one
/// differs look repairable. `miscorrections` does not model that. So if the errors are dependent
/// and this many columns fail, none is corrected.
const FAILURES_OF_A_VERSION: usize = 3;

/// What a repair did.
pub(super) struct Repaired {
    /// The shards that were present and changed.
    pub changed: Vec<bool>,
    /// Uncorrectable, if any column is beyond repair.
    pub outcome: Result<()>,
}

/// Repairs shards of `len` bytes. `missing` ascends, and `uses` says which of the missing are
/// wanted.
pub(super) fn repair(
    rs: &ReedSolomon,
    shards: &mut [&mut [u8]],
    missing: &[u32],
    uses: &[Use],
    len: usize,
) -> Result<Repaired> {
    let with_use = |wanted: Use| (0..rs.n()).filter(move |&i| uses[i] == wanted);
    let present = &memory::collect(with_use(Use::Read))?;
    let shape = Set {
        rs,
        shards: &[],
        len,
        present,
        missing,
    };
    let refusal = || {
        Ok(Repaired {
            changed: memory::filled(false, rs.n())?,
            outcome: Err(Error::UNCORRECTABLE),
        })
    };
    let may_be_data = match reading(shape, shards, 0..len, diagnose)? {
        Diagnosis::Corrupt(changed) => {
            let use_of = |i: usize| if changed[i] { Use::Written } else { uses[i] };
            with_parts(shards, .., use_of, |parts| parts.unchecked(rs))?;
            return Ok(Repaired {
                changed,
                outcome: Ok(()),
            });
        }
        Diagnosis::Ambiguous => return refusal(),
        Diagnosis::Scattered { may_be_data } => may_be_data,
    };

    let mut decoder = ColumnDecoder::new(rs, shape.comparison(|_| true, len)?)?;
    let counted = reading(shape, shards, 0..len, |set| {
        count_errors(set, shards, &mut decoder)
    })?;
    let Some((counts, damaged)) = counted else {
        return refusal();
    };
    if may_be_data && counts.failed >= FAILURES_OF_A_VERSION {
        return refusal();
    }
    let has_wanted = with_use(Use::Written).next().is_some();

    if counts.failed > 0 {
        // The comparison is allocated first, so that a lack of memory leaves the shards as they
        // came.
        let roles = Roles::new(rs, with_use(Use::Read), with_use(Use::Written))?;
        let comparison = has_wanted
            .then(|| Comparison::new(roles, len))
            .transpose()?;
        let changed = correct(
            shape,
            shards,
            &mut decoder,
            damaged,
            Some(&counts.safe_corrections()?),
        )?;
        let outcome = comparison.map_or(Err(Error::UNCORRECTABLE), |mut comparison| {
            with_parts(
                shards,
                ..,
                |i| uses[i],
                |parts| parts.checked(rs, &mut comparison, len),
            )
        });
        return Ok(Repaired { changed, outcome });
    }

    let changed = memory::collect(counts.corrections.iter().map(|&count| count > 0))?;
    let corrupt = changed.iter().filter(|&&is_corrupt| is_corrupt).count();
    if corrupt > counts.spares {
        correct(shape, shards, &mut decoder, damaged, None)?;
    } else if corrupt > 0 {
        // At least k shards are right throughout. Rebuilding from them is faster than decoding the
        // columns again.
        let use_of = |i: usize| match uses[i] {
            Use::Read if changed[i] => Use::Written,
            Use::Read => Use::Read,
            _ => Use::Ignored,
        };
        with_parts(shards, damaged, use_of, |parts| parts.unchecked(rs))?;
    }
    if has_wanted {
        with_parts(shards, .., |i| uses[i], |parts| parts.unchecked(rs))?;
    }
    Ok(Repaired {
        changed,
        outcome: Ok(()),
    })
}

/// Calls `work` on a read-only view of some `bytes` of the `shards`. `shape` is that view without
/// the shards, which cannot stay borrowed while they are written.
fn reading<T>(
    shape: Set,
    shards: &[&mut [u8]],
    bytes: Range<usize>,
    work: impl FnOnce(Set) -> Result<T>,
) -> Result<T> {
    let parts = shards
        .iter()
        .map(|shard| shard.get(bytes.clone()).unwrap_or_default());
    work(Set {
        shards: &memory::collect(parts)?,
        len: bytes.len(),
        ..shape
    })
}

/// Decodes every column, and counts the failures and the corrections. It also returns the range of
/// bytes that holds the corrections. It gives `None` if some of them would overwrite data.
fn count_errors(
    set: Set,
    shards: &[&mut [u8]],
    decoder: &mut ColumnDecoder,
) -> Result<Option<(ColumnCounts, Range<usize>)>> {
    let rs = set.rs;
    let mut counts = ColumnCounts {
        order: rs.field().order(),
        present: set.present.len(),
        spares: set.spares(),
        limit: set.limit(),
        failed: 0,
        corrections: memory::filled(0, rs.n())?,
    };
    let format = rs.shard_format();
    let mut supports = Supports::new()?;
    let mut damaged: Option<Range<usize>> = None;
    for tile in tiles(rs, 0..set.len) {
        let Some(errors) = reading(set, shards, tile.clone(), |tile| decoder.locate(tile))? else {
            continue;
        };
        let columns = format.columns(tile.start)..format.columns(tile.end);
        if supports.add(set, errors, columns)? {
            return Ok(None);
        }
        counts.failed += errors.failed;
        for (shard, row) in errors.rows() {
            counts.corrections[shard] += format.weight(row);
            damaged.get_or_insert(tile.clone()).end = tile.end;
        }
    }
    let holds_data = supports.finish(set)?;
    Ok((!holds_data).then_some((counts, damaged.unwrap_or_default())))
}

/// Writes the corrections in some `bytes`: all of them, or only those that are `safe`. Returns
/// which shards changed.
fn correct(
    shape: Set,
    shards: &mut [&mut [u8]],
    decoder: &mut ColumnDecoder,
    bytes: Range<usize>,
    safe: Option<&SafeCorrections>,
) -> Result<Vec<bool>> {
    let mut changed = memory::filled(false, shards.len())?;
    let mut masks = [u8::MAX; TILE];
    for tile in tiles(shape.rs, bytes) {
        let errors = reading(shape, shards, tile.clone(), |tile| {
            let errors = decoder.locate(tile)?;
            if let Some((errors, safe)) = errors.zip(safe) {
                mask_unsafe(tile, errors, safe, &mut masks[..tile.len]);
            }
            Ok(errors)
        })?;
        for (shard, row) in errors.into_iter().flat_map(TileErrors::rows) {
            let allowed = || row.iter().zip(&masks).map(|(error, mask)| error & mask);
            if allowed().fold(0, |any, error| any | error) != 0 {
                shards[shard][tile.clone()]
                    .iter_mut()
                    .zip(allowed())
                    .for_each(|(byte, error)| *byte ^= error);
                changed[shard] = true;
            }
        }
    }
    Ok(changed)
}

/// Sets the `masks` of each column's bytes to all ones if its correction is safe, and otherwise
/// to 0.
#[inline(never)]
fn mask_unsafe(tile: Set, errors: &TileErrors, safe: &SafeCorrections, masks: &mut [u8]) {
    let format = tile.rs.shard_format();
    let zeros = &[0; TILE][..tile.len];
    // For each column: its errors in the suspects, its errors elsewhere, and its weight once
    // corrected.
    let mut in_suspects = [0; TILE];
    let mut elsewhere = [0; TILE];
    let mut left = [0; TILE];
    for &shard in tile.present {
        let row = errors.row(shard);
        if let Some(row) = row {
            let counts = if safe.is_suspect[shard] {
                &mut in_suspects
            } else {
                &mut elsewhere
            };
            format.count_differences(row, zeros, counts);
        }
        format.count_differences(tile.shards[shard], row.unwrap_or(zeros), &mut left);
    }
    let is_safe = |j: usize| {
        safe.allows(Correction {
            weight: usize::from(in_suspects[j] + elsewhere[j]),
            is_in_suspects: elsewhere[j] == 0,
            leaves_zeros: left[j] == 0,
        })
    };
    format.mask(is_safe, masks);
}
