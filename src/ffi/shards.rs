//! `corrigo_rs`: shards.

use std::slice;

use super::boundary::{Args, Region, call, handle, writable};
use super::{corrigo_rs, corrigo_status};
use crate::error::{Error, check_optional_room, ensure};
use crate::memory::MAX_BUFFER_BYTES;
use crate::shards::ShardList;
use crate::{ReedSolomon, Result, memory, order};

/// What a call does with each shard.
#[derive(Clone, Copy)]
struct Access<M, W> {
    /// Whether a shard is missing. Only a missing shard may be NULL.
    is_missing: M,
    is_written: W,
}

/// The caller's shards, after their pointers and overlaps have been checked.
struct Shards<'a> {
    pointers: &'a [*mut u8],
    len: usize,
}

impl<'a> Shards<'a> {
    /// Checks that each shard that is written is apart from all the others and from `args`. Those
    /// that are only read may overlap each other.
    #[inline(always)]
    unsafe fn new(
        args: &mut Args,
        rs: &ReedSolomon,
        shards: *const *mut u8,
        count: usize,
        len: usize,
        access: Access<impl Fn(usize) -> bool, impl Fn(usize) -> bool>,
    ) -> Result<Self> {
        rs.check_shard_count(count)?;
        let pointers = args.input("shards", shards, count)?;
        let span = span_if_ascending(pointers, len, &access.is_missing);
        if len > 0 && !span.is_some_and(|span| args.is_clear_of(span)) {
            check_each(
                args.clone(),
                pointers,
                len,
                &access.is_missing,
                &access.is_written,
            )?;
        }
        rs.check_shard_len(len)?;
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

    /// Borrows a shard for writing, which may be done only once. A NULL shard is empty.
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
fn span_if_ascending(
    pointers: &[*mut u8],
    len: usize,
    is_missing: impl Fn(usize) -> bool,
) -> Option<Region> {
    let start = pointers.iter().find(|pointer| !pointer.is_null())?.addr();
    let mut end = start;
    for (i, pointer) in pointers.iter().enumerate() {
        if pointer.addr() >= end {
            end = pointer.addr().checked_add(len)?;
        } else if !(pointer.is_null() && is_missing(i)) {
            return None;
        }
    }
    (len <= MAX_BUFFER_BYTES).then_some(Region { start, end })
}

/// The checks of [`Shards::new`], for shards that lie anywhere.
#[inline(never)]
fn check_each(
    args: Args,
    pointers: &[*mut u8],
    len: usize,
    is_missing: &dyn Fn(usize) -> bool,
    is_written: &dyn Fn(usize) -> bool,
) -> Result<()> {
    for (i, &pointer) in pointers.iter().enumerate() {
        if pointer.is_null() {
            ensure!(
                is_missing(i),
                Pointer,
                "shard {i} is NULL, which only a missing shard may be"
            );
        } else {
            args.check_apart(
                "a shard",
                Region::new("a shard", pointer, len)?,
                is_written(i),
            )?;
        }
    }

    // The shards have one length, so after sorting by address only neighbours need comparing.
    let mut order = ShardList::new();
    order.set(pointers.len(), |i| (pointers[i].addr() as u64, i))?;
    order::sort_keyed(&mut order);
    for pair in order.windows(2) {
        let [(start, i), (next_start, j)] = [pair[0], pair[1]];
        let overlap = start != 0 && next_start - start < len as u64;
        ensure!(
            !(overlap && (is_written(i) || is_written(j))),
            Overlap,
            "shard {} overlaps shard {}, and this call may write to one of them",
            i.max(j),
            i.min(j)
        );
    }
    Ok(())
}

/// Sets a flag for each of the `count` shards: whether it is in `missing`.
#[inline(always)]
fn flag_missing(
    rs: &ReedSolomon,
    count: usize,
    missing: &[u32],
    flags: &mut ShardList<bool>,
) -> Result<()> {
    rs.check_shard_count(count)?;
    rs.check_missing(missing)?;
    flags.set(count, |_| false)?;
    let flags = &mut **flags;
    missing.iter().for_each(|&i| flags[i as usize] = true);
    Ok(())
}

/// Shards are n buffers of `shard_len` bytes, in which each column is a systematic codeword. Over
/// GF(256) a symbol is a byte. Over GF(65536), which has up to 65,536 shards, it is two bytes, so
/// the length must be even. They are little-endian, except in the standards "reed-solomon-simd" and
/// "leopard", which lay them out as those libraries do.
///
/// This computes the last n - k from the first k, which are only read, and so may overlap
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
        let access = Access {
            is_missing: |_| false,
            is_written: |i| i >= k,
        };
        let shards = Shards::new(args, rs, shards, shard_count, shard_len, access)?;
        if shard_len == 0 {
            return Ok(());
        }
        let mut data = ShardList::new();
        data.set(k, |i| shards.input(i))?;
        let mut parity = ShardList::new();
        parity.set(shard_count - k, |i| shards.output(k + i))?;
        // The shards' number and lengths have been checked already.
        rs.parity_buffers(&data, &mut parity)
    })
}

/// Fills in the shards whose indices are in `missing`, and changes no other. They are never read,
/// so they may be fresh from malloc, and one that is NULL is not computed. The others are only
/// read, so they may be in read-only memory, or overlap each other.
///
/// Any shards beyond k that are present are checked against the rest. To skip that, list them as
/// missing too. A column in which they disagree is left as it came, and the status is then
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
        let mut flags = ShardList::new();
        flag_missing(rs, shard_count, missing, &mut flags)?;
        let flags = &*flags;
        let is_missing = |i: usize| flags[i];
        let access = Access {
            is_missing,
            is_written: is_missing,
        };
        let shards = Shards::new(args, rs, shards, shard_count, shard_len, access)?;

        let mut present = ShardList::new();
        present.set(shard_count, |i| (!is_missing(i)).then(|| shards.input(i)))?;
        let indices = (0..shard_count).filter(|&i| is_missing(i) && !shards.pointers[i].is_null());
        let mut wanted = ShardList::new();
        wanted.collect(
            indices.clone().count(),
            indices.map(|i| (i, shards.output(i))),
        )?;
        rs.rebuild_checked(&present, &mut wanted)
    })
}

/// Fills in the missing shards, and finds and repairs corrupt ones. Any shard may be written, so
/// none may overlap another. It rebuilds the shards that `corrigo_rs_locate_shards` names. A set
/// that holds two versions of its data is `CORRIGO_UNCORRECTABLE`, and is left as it came: list one
/// version's shards as missing.
///
/// Otherwise each column needs 2 * wrong + missing <= n - k; different columns may have different
/// bad shards. A column past that is left as it came, and the status is then
/// `CORRIGO_UNCORRECTABLE`.
///
/// A few such columns would be miscorrected, which spoils good shards. So a call that fails also
/// withholds each correction that may be a miscorrection: none or few when one column fails, and
/// most when many do. A rebuild can then still save the set.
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
        let mut flags = ShardList::new();
        flag_missing(rs, shard_count, missing, &mut flags)?;
        let access = Access {
            is_missing: |i: usize| flags[i],
            is_written: |_| true,
        };
        let shards = Shards::new(args, rs, shards, shard_count, shard_len, access)?;
        check_optional_room("corrupt", corrupt.as_deref(), shard_count)?;
        let mut all = memory::collect((0..shard_count).map(|i| shards.output(i)))?;

        let outcome = rs.repair_shards(&mut all, missing, Some(&mut flags));
        if outcome.as_ref().err().is_none_or(Error::is_uncorrectable) {
            let indices = (0..shard_count as u32).filter(|&i| flags[i as usize]);
            found.unwrap_or_default().fill(indices.clone().count());
            memory::fill_from(corrupt.unwrap_or_default(), indices);
        }
        outcome
    })
}

/// Names the corrupt shards, and changes none: pass them to a rebuild as missing. The shards may be
/// in read-only memory, or overlap each other. Those in `missing` are not read, and may be NULL.
///
/// If the suspected shards' errors are linearly dependent over many columns, and no swap or wipe
/// explains that, those shards may be another version of the data. That is `CORRIGO_UNCORRECTABLE`.
///
/// Otherwise, with r shards present beyond k, up to r / 2 corrupt ones are found. More are, if
/// they were overwritten, wiped or swapped: up to r - 1, or 0.95 r where r is above 256. That takes
/// at least as many damaged columns, and enough that random damage gives a wrong answer with a
/// chance under 1e-9. If not, the status is `CORRIGO_UNCORRECTABLE`, and none is named. The
/// shards that are not named always agree in every column. With no spare, nothing can show, and
/// none is named. Where r is above k + 1, more than k swapped shards may be refused.
///
/// `corrupt` gets their indices, ascending; room for n - k is always enough. `found` gets their
/// number. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_locate_shards(
    rs: *const corrigo_rs,
    shards: *const *const u8,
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
        let found = args.optional("found", found, 1)?.unwrap_or_default();
        let mut flags = ShardList::new();
        flag_missing(rs, shard_count, missing, &mut flags)?;
        let access = Access {
            is_missing: |i: usize| flags[i],
            is_written: |_| false,
        };
        let shards = Shards::new(args, rs, shards.cast(), shard_count, shard_len, access)?;
        let read = |i: usize| if flags[i] { &[] } else { shards.input(i) };

        let mut inputs = ShardList::new();
        inputs.set(shard_count, read)?;
        let outcome = rs.locate_shards(&inputs, missing);
        if outcome.as_ref().is_err_and(Error::is_uncorrectable) {
            found.fill(0);
        }
        let indices = outcome?;
        check_optional_room("corrupt", corrupt.as_deref(), indices.len())?;
        if let Some(corrupt) = corrupt {
            corrupt[..indices.len()].copy_from_slice(&indices);
        }
        found.fill(indices.len());
        Ok(())
    })
}
