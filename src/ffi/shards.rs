//! `corrigo_rs`: shards.

use std::slice;

use super::boundary::{Args, Region, call, handle};
use super::{corrigo_rs, corrigo_status};
use crate::error::{check_optional_room, ensure, misuse};
use crate::layout::MAX_SHARDS;
use crate::simd::Filling;
use crate::{ReedSolomon, Result};

/// The shards' addresses, once they are known to be apart from each other and from `args`. Only a
/// `missing` one may be NULL.
unsafe fn checked<'a>(
    args: &mut Args,
    rs: &ReedSolomon,
    shards: *const *mut u8,
    count: usize,
    len: usize,
    missing: &[u32],
) -> Result<&'a [*mut u8]> {
    rs.check_shard_count(count)?;
    let (pointers, mut end) = (args.input("shards", shards, count)?, 0);
    for (i, &pointer) in pointers.iter().enumerate().filter(|_| len > 0) {
        if pointer.is_null() {
            ensure!(
                missing.contains(&(i as u32)),
                Pointer,
                "shard {i} is NULL, which only a missing shard may be"
            );
            continue;
        }
        let region = Region::new("a shard", pointer, len)?;
        args.check_apart("a shard", region, true)?;
        // One that starts after all the earlier ones end overlaps none.
        let overlaps = |other: &*mut u8| !other.is_null() && other.addr().abs_diff(region.start) < len;
        if let Some(j) = (region.start < end).then(|| pointers[..i].iter().position(overlaps)).flatten() {
            return Err(misuse!(Overlap, "shard {i} overlaps shard {j}"));
        }
        end = region.end.max(end);
    }
    Ok(pointers)
}

/// Calls `work` on the shards. One that is NULL is empty.
unsafe fn with_shards(
    pointers: &[*mut u8],
    len: usize,
    work: impl FnOnce(&mut [&mut [u8]]) -> Result<()>,
) -> Result<()> {
    let mut slices = Filling::<&mut [u8], MAX_SHARDS>::new();
    for &pointer in pointers {
        slices.push(if pointer.is_null() { &mut [] } else { slice::from_raw_parts_mut(pointer, len) });
    }
    work(&mut slices)
}

/// Shards are n buffers of `shard_len` bytes, in which each column is a systematic codeword over
/// GF(256). This computes the last n - k from the first k, which are only read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_shards(
    rs: *const corrigo_rs,
    shards: *const *mut u8,
    shard_count: usize,
    shard_len: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let (data, parity) = checked(args, rs, shards, shard_count, shard_len, &[])?.split_at(rs.k());
        let mut sources = Filling::<&[u8], MAX_SHARDS>::new();
        data.iter().for_each(|&pointer| {
            sources.push(if shard_len == 0 { &[] } else { slice::from_raw_parts(pointer, shard_len) })
        });
        with_shards(parity, shard_len, |parity| rs.encode_shards_split(&sources, parity))
    })
}

/// Fills in the shards whose indices are in `missing`, and changes no other. They are never read, so
/// they may be fresh from malloc, and one that is NULL is not computed.
///
/// Any shards beyond k that are present are checked, so a reader in a hurry lists them as missing
/// too. A column in which they disagree is left as it came, and the status is then
/// `CORRIGO_UNCORRECTABLE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_rebuild_shards(
    rs: *const corrigo_rs,
    shards: *const *mut u8,
    shard_count: usize,
    shard_len: usize,
    missing: *const u32,
    missing_count: usize,
) -> corrigo_status {
    call(|args| {
        let (rs, missing) = (&handle("rs", rs)?.0, args.input("missing", missing, missing_count)?);
        with_shards(checked(args, rs, shards, shard_count, shard_len, missing)?, shard_len, |shards| {
            rs.rebuild_shards(shards, missing)
        })
    })
}

/// Fills in the missing shards, and finds and repairs corrupt ones. Each column needs
/// 2 * wrong + missing <= n - k; different columns may have different bad shards. A column past
/// that is left as it came, and the status is then `CORRIGO_UNCORRECTABLE`.
///
/// `corrupt`, with room for n, gets the indices of the shards that were present and changed,
/// ascending, and `found` their number. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_repair_shards(
    rs: *const corrigo_rs,
    shards: *const *mut u8,
    shard_count: usize,
    shard_len: usize,
    missing: *const u32,
    missing_count: usize,
    corrupt: *mut u32,
    corrupt_len: usize,
    found: *mut usize,
) -> corrigo_status {
    call(|args| {
        let (rs, missing) = (&handle("rs", rs)?.0, args.input("missing", missing, missing_count)?);
        let (corrupt, found) =
            (args.optional("corrupt", corrupt, corrupt_len)?, args.optional("found", found, 1)?);
        with_shards(checked(args, rs, shards, shard_count, shard_len, missing)?, shard_len, |shards| {
            check_optional_room("corrupt", corrupt.as_deref(), shard_count)?;
            let flags = &mut [false; MAX_SHARDS][..shard_count];
            let outcome = rs.repair_shards(shards, missing, Some(flags));
            if outcome.as_ref().err().is_none_or(|error| error.is_uncorrectable()) {
                let indices = (0..shard_count as u32).filter(|&i| flags[i as usize]);
                found.unwrap_or_default().fill(indices.clone().count());
                corrupt.unwrap_or_default().iter_mut().zip(indices).for_each(|(to, i)| *to = i);
            }
            outcome
        })
    })
}
