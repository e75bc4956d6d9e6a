//! `corrigo_rs`: shards.

use super::boundary::{Args, Region, call, handle};
use super::{corrigo_rs, corrigo_status};
use crate::error::{check_optional_room, ensure, misuse};
use crate::{ReedSolomon, Result};

/// The longest code over GF(256).
const MAX_SHARDS: usize = 256;

/// Calls `work` on the shards, once they are known to be apart from each other and from `args`.
unsafe fn with_shards(
    args: &mut Args,
    rs: &ReedSolomon,
    shards: *const *mut u8,
    count: usize,
    len: usize,
    work: impl FnOnce(&mut [&mut [u8]]) -> Result<()>,
) -> Result<()> {
    rs.check_shard_count(count)?;
    let pointers = args.input("shards", shards, count)?;
    let mut slices: [&mut [u8]; MAX_SHARDS] = std::array::from_fn(|_| Default::default());
    for (i, &pointer) in pointers.iter().enumerate().filter(|_| len > 0) {
        ensure!(!pointer.is_null(), Pointer, "shard {i} is NULL: a missing shard needs a buffer too");
        let region = Region::new("a shard", pointer, len)?;
        args.check_apart("a shard", region, true)?;
        if let Some(j) = pointers[..i].iter().position(|other| other.addr().abs_diff(pointer.addr()) < len) {
            return Err(misuse!(Overlap, "shard {i} overlaps shard {j}"));
        }
        slices[i] = std::slice::from_raw_parts_mut(pointer, len);
    }
    work(&mut slices[..count])
}

/// Shards are n buffers of `shard_len` bytes, in which each column is a systematic codeword over
/// GF(256). This computes the last n - k from the first k.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_shards(
    rs: *const corrigo_rs,
    shards: *const *mut u8,
    shard_count: usize,
    shard_len: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        with_shards(args, rs, shards, shard_count, shard_len, |shards| rs.encode_shards(shards))
    })
}

/// Fills in the shards whose indices are in `missing`, and changes no other. They are never read,
/// so they may be fresh from malloc. A column in which the others disagree is left as it came, and
/// the status is then `CORRIGO_UNCORRECTABLE`.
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
        with_shards(args, rs, shards, shard_count, shard_len, |shards| rs.rebuild_shards(shards, missing))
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
        with_shards(args, rs, shards, shard_count, shard_len, |shards| {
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
