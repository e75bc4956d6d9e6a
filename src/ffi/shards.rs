//! `corrigo_rs`: shards.

use std::slice;

use super::boundary::{Args, Region, call, handle, writable};
use super::{corrigo_rs, corrigo_status};
use crate::error::{check_optional_room, ensure};
use crate::layout::MAX_SHARDS;
use crate::memory::MAX_BUFFER_BYTES;
use crate::simd::Filling;
use crate::{ReedSolomon, Result, memory};

/// The caller's shards, which are known to be fit for what the call does with them.
struct Shards<'a> {
    pointers: &'a [*mut u8],
    len: usize,
}

impl<'a> Shards<'a> {
    /// Checks that each shard that `is_written` is apart from all the others and from `args`. Those
    /// that are only read may overlap each other. Only a `missing` one may be NULL.
    #[inline(always)]
    unsafe fn new(
        args: &mut Args,
        rs: &ReedSolomon,
        shards: *const *mut u8,
        count: usize,
        len: usize,
        missing: &[u32],
        is_written: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        rs.check_shard_count(count)?;
        let pointers = args.input("shards", shards, count)?;
        let are_apart = span_if_ascending(pointers, len).is_some_and(|span| args.is_clear_of(span));
        if !are_apart && len > 0 {
            check_each(args.clone(), pointers, len, missing, is_written)?;
        }
        Ok(Self { pointers, len })
    }

    /// A shard that may be in read-only memory.
    unsafe fn input(&self, i: usize) -> &'a [u8] {
        if self.len == 0 {
            &[]
        } else {
            slice::from_raw_parts(self.pointers[i], self.len)
        }
    }

    /// A shard that is written, to be taken once. One that is NULL is empty.
    unsafe fn output(&self, i: usize) -> &'a mut [u8] {
        writable(
            self.pointers[i],
            if self.pointers[i].is_null() {
                0
            } else {
                self.len
            },
        )
    }
}

/// The memory from the first shard to the last, if each starts after the one before it has ended.
/// That is how shards lie when they are cut from one buffer, and it takes one comparison each.
#[inline(always)]
fn span_if_ascending(pointers: &[*mut u8], len: usize) -> Option<Region> {
    // No shard may be at address 0.
    let mut end = 1;
    for pointer in pointers {
        if pointer.addr() < end {
            return None;
        }
        end = pointer.addr().checked_add(len)?;
    }
    let start = pointers.first()?.addr();
    (len <= MAX_BUFFER_BYTES).then_some(Region { start, end })
}

/// The checks of [`Shards::new`], for shards that lie anywhere.
#[inline(never)]
fn check_each(
    args: Args,
    pointers: &[*mut u8],
    len: usize,
    missing: &[u32],
    is_written: impl Fn(usize) -> bool,
) -> Result<()> {
    // Where the shards so far end, and those of them that are written.
    let mut end = 0;
    let mut written_end = 0;
    for (i, &pointer) in pointers.iter().enumerate() {
        if pointer.is_null() {
            ensure!(
                missing.contains(&(i as u32)),
                Pointer,
                "shard {i} is NULL, which only a missing shard may be"
            );
            continue;
        }
        let region = Region::new("a shard", pointer, len)?;
        // One that starts after all that it must avoid has ended overlaps none of that.
        if is_written(i) {
            args.check_apart("a shard", region, true)?;
            if region.start < end {
                check_earlier(&pointers[..=i], len, |_| true)?;
            }
            written_end = region.end.max(written_end);
        } else {
            args.check_apart("a shard", region, false)?;
            if region.start < written_end {
                check_earlier(&pointers[..=i], len, &is_written)?;
            }
        }
        end = region.end.max(end);
    }
    Ok(())
}

/// Checks that the last shard overlaps none of the earlier ones that it `must_avoid`.
#[inline(never)]
fn check_earlier(
    pointers: &[*mut u8],
    len: usize,
    must_avoid: impl Fn(usize) -> bool,
) -> Result<()> {
    let i = pointers.len() - 1;
    for (j, earlier) in pointers[..i].iter().enumerate() {
        let overlaps = earlier.addr().abs_diff(pointers[i].addr()) < len && !earlier.is_null();
        ensure!(
            !(overlaps && must_avoid(j)),
            Overlap,
            "shard {i} overlaps shard {j}, and this call may write to one of them"
        );
    }
    Ok(())
}

/// Shards are n buffers of `shard_len` bytes, in which each column is a systematic codeword over
/// GF(256). This computes the last n - k from the first k, which are only read, and so may overlap
/// each other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_shards(
    rs: *const corrigo_rs,
    shards: *const *mut u8,
    shard_count: usize,
    shard_len: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let k = rs.k();
        let shards = Shards::new(args, rs, shards, shard_count, shard_len, &[], |i| i >= k)?;
        if shard_len == 0 {
            return Ok(());
        }
        let mut data = Filling::<&[u8], MAX_SHARDS>::new();
        data.set(k, |i| shards.input(i));
        let mut parity = Filling::<&mut [u8], MAX_SHARDS>::new();
        parity.set(shard_count - k, |i| shards.output(k + i));
        // Their number and their lengths need no further check.
        rs.parity_buffers(&data, &mut parity)
    })
}

/// Fills in the shards whose indices are in `missing`, and changes no other. They are never read,
/// so they may be fresh from malloc, and one that is NULL is not computed. The others are only
/// read, so they may be in read-only memory, or overlap each other.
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
        let rs = &handle("rs", rs)?.0;
        let missing = args.input("missing", missing, missing_count)?;
        rs.check_shard_count(shard_count)?;
        rs.check_missing(missing)?;
        let mut is_missing = [false; MAX_SHARDS];
        missing.iter().for_each(|&i| is_missing[i as usize] = true);
        let shards = Shards::new(args, rs, shards, shard_count, shard_len, missing, |i| {
            is_missing[i]
        })?;

        let mut present = Filling::<Option<&[u8]>, MAX_SHARDS>::new();
        let mut wanted = Filling::<(usize, &mut [u8]), MAX_SHARDS>::new();
        for (i, pointer) in shards.pointers.iter().enumerate() {
            present.push((!is_missing[i]).then(|| shards.input(i)));
            if is_missing[i] && !pointer.is_null() {
                wanted.push((i, shards.output(i)));
            }
        }
        rs.rebuild_checked(&present, &mut wanted)
    })
}

/// Fills in the missing shards, and finds and repairs corrupt ones. Any shard may be written, so
/// none may overlap another. Each column needs 2 * wrong + missing <= n - k; different columns may
/// have different bad shards. A column past that is left as it came, and the status is then
/// `CORRIGO_UNCORRECTABLE`.
///
/// A few such columns look like repairable ones, and "repairing" them would spoil good shards. So a
/// call that fails also leaves as it came each column that could well be one of those: none or few
/// when one column fails, and most when many do. A rebuild can then still save the set.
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
        let rs = &handle("rs", rs)?.0;
        let missing = args.input("missing", missing, missing_count)?;
        let corrupt = args.optional("corrupt", corrupt, corrupt_len)?;
        let found = args.optional("found", found, 1)?;
        let shards = Shards::new(args, rs, shards, shard_count, shard_len, missing, |_| true)?;
        check_optional_room("corrupt", corrupt.as_deref(), shard_count)?;
        let mut all = memory::collect((0..shard_count).map(|i| shards.output(i)))?;

        let flags = &mut [false; MAX_SHARDS][..shard_count];
        let outcome = rs.repair_shards(&mut all, missing, Some(flags));
        if outcome
            .as_ref()
            .err()
            .is_none_or(|error| error.is_uncorrectable())
        {
            let indices = (0..shard_count as u32).filter(|&i| flags[i as usize]);
            found.unwrap_or_default().fill(indices.clone().count());
            corrupt
                .unwrap_or_default()
                .iter_mut()
                .zip(indices)
                .for_each(|(to, i)| *to = i);
        }
        outcome
    })
}
