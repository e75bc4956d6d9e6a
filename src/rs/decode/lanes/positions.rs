//! Sets of positions, with a set in each lane: the roots of a locator, or the erasures.
//!
//! A set is *flags*: bit i of row g stands for position 8g + i. Its list has a row for the first
//! member of each lane, a row for the second, and so on. Listing takes no branch:
//!
//! 1. Count each lane's members before each row of flags.
//! 2. Member k is in the last row that has at most k before it. Select that row's byte.
//! 3. If member k - 1 was in that byte too, take what it left. The lowest bit is the member.

use crate::simd::{
    Backend, Simd, Vector, WIDEST, kernel, rows_of, rows_of_mut, unroll, with_widest,
};

/// A number for each lane.
pub(super) type Counts = [u8; WIDEST];

/// The positions in a row of flags.
pub(super) const OCTET: usize = u8::BITS as usize;

/// The members that are sought at once. They share the loads of step 2.
const ABREAST: usize = 4;

/// Sets `flags` where `values`, a row for each position, are 0.
pub(super) fn flag_zeros(backend: Backend, values: &[u8], flags: &mut [u8]) {
    with_widest!(backend, |s| kernel!(s, {
        let (octets, rest) = rows_of(values).as_chunks::<OCTET>();
        let flags = rows_of_mut(flags);
        for (to, octet) in flags.iter_mut().zip(octets) {
            *to = zeros(s, octet);
        }
        if !rest.is_empty() {
            flags[octets.len()] = zeros(s, rest);
        }
    }))
}

#[inline(always)]
fn zeros<S: Simd>(s: S, rows: &[S::Raw]) -> S::Raw {
    let mut bits = s.zero();
    for row in rows.iter().rev() {
        // A mask of all ones is -1.
        bits = bits.add8(bits).sub8(s.load(row).eq8(s.zero()));
    }
    bits.raw()
}

/// Step 1, into a row of `before` for each of `flags`. Returns the sizes of the sets, or 255 for
/// 256.
pub(super) fn count(backend: Backend, flags: &[u8], before: &mut [u8]) -> Counts {
    with_widest!(backend, |s| kernel!(s, {
        let mut count = s.zero();
        for (before, flags) in rows_of_mut(before).iter_mut().zip(rows_of(flags)) {
            *before = count.raw();
            count = count.saturating_add8(s.load(flags).count_ones8());
        }
        let mut counts = [0; WIDEST];
        rows_of_mut(&mut counts)[0] = count.raw();
        counts
    }))
}

/// Steps 2 and 3, for as many members as `list` has rows. Past its last, a lane gets the first
/// position of the last row of flags.
pub(super) fn list(backend: Backend, flags: &[u8], before: &[u8], list: &mut [u8]) {
    with_widest!(backend, |s| list_on(
        s,
        rows_of(flags),
        rows_of(before),
        rows_of_mut(list)
    ))
}

fn list_on<S: Simd>(s: S, flags: &[S::Raw], before: &[S::Raw], list: &mut [S::Raw]) {
    kernel!(s, {
        let mut left = s.zero();
        let mut last_start = s.splat(u8::MAX);
        for (turn, members) in list.chunks_mut(ABREAST).enumerate() {
            let mut bytes = [s.zero(); ABREAST];
            let mut starts = bytes;
            let mut start = s.zero();
            let first = s.splat((turn * ABREAST) as u8);
            for (flags, before) in flags.iter().zip(before) {
                // How far this row's first member is past the first that is sought: 0 to ABREAST.
                let ahead = s
                    .load(before)
                    .max8(first)
                    .sub8(first)
                    .min8(s.splat(ABREAST as u8));
                unroll!(for k in 0..ABREAST {
                    let is_later = ahead.gt8(s.splat(k as u8));
                    bytes[k] = is_later.select(bytes[k], s.load(flags));
                    starts[k] = is_later.select(starts[k], start);
                });
                start = start.add8(s.splat(OCTET as u8));
            }
            unroll!(for k in 0..ABREAST {
                let bits = starts[k].eq8(last_start).select(left, bytes[k]);
                let minus_one = bits.sub8(s.splat(1u8));
                let lowest = minus_one.and_not(bits).count_ones8() & s.splat(OCTET as u8 - 1);
                left = bits & minus_one;
                last_start = starts[k];
                if let Some(member) = members.get_mut(k) {
                    *member = (starts[k] | lowest).raw();
                }
            });
        }
    })
}
