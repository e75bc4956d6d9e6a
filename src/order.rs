//! Sorting. The standard library's is faster on long slices, but is 10 KiB of code for each type.

use std::cmp::Ordering;

use crate::error::Result;
use crate::simd::Scratch;

/// Heapsort.
pub(crate) fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let len = items.len();
    for step in (0..len + len / 2).rev() {
        // First build the heap, then move its top behind it.
        let (mut node, end) = (step.saturating_sub(len), step.min(len));
        if step < len {
            items.swap(0, step);
        }
        while 2 * node + 1 < end {
            let mut child = 2 * node + 1;
            child += usize::from(child + 1 < end && compare(&items[child], &items[child + 1]).is_lt());
            if compare(&items[node], &items[child]).is_ge() {
                break;
            }
            items.swap(node, child);
            node = child;
        }
    }
}

pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// `positions`, ascending and each once.
#[inline(always)]
pub(crate) fn distinct<'a>(positions: &'a [u32], scratch: &'a mut Scratch<16>) -> Result<&'a [u32]> {
    if positions.len() < 2 { Ok(positions) } else { sort_distinct(positions, scratch) }
}

fn sort_distinct<'a>(positions: &'a [u32], scratch: &'a mut Scratch<16>) -> Result<&'a [u32]> {
    if positions.iter().zip(&positions[1..]).fold(true, |ascending, (a, b)| ascending & (a < b)) {
        return Ok(positions);
    }
    let (sorted, mut count) = (scratch.zeroed(positions.len())?, 0);
    let (mut seen, limbs) = ([0u64; 16], positions.iter().fold(0, |any, &i| any | i) as usize / 64 + 1);
    if limbs <= seen.len() {
        positions.iter().for_each(|&i| seen[i as usize / 64] |= 1 << (i % 64));
        for (limb, mut bits) in seen.into_iter().enumerate().take(limbs) {
            while bits != 0 {
                sorted[count] = 64 * limb as u32 + bits.trailing_zeros();
                (count, bits) = (count + 1, bits & (bits - 1));
            }
        }
        return Ok(&sorted[..count]);
    }
    sorted.copy_from_slice(positions);
    sorted.sort_unstable();
    for i in 1..sorted.len() {
        count += usize::from(sorted[i] != sorted[count]);
        sorted[count] = sorted[i];
    }
    Ok(&sorted[..=count])
}
