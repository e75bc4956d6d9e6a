//! Sorted lists of positions.

use crate::error::Result;
use crate::memory;
use crate::simd::Scratch;

/// Sorts indices by their keys, and equal keys by index. The standard sort is compiled anew for
/// each type and comparison, so callers share this one.
pub(crate) fn sort_keyed(items: &mut [(u64, usize)]) {
    items.sort_unstable();
}

/// The `indices`, each after its key, in the order of [`sort_keyed`].
pub(crate) fn by_key(
    indices: impl Iterator<Item = usize>,
    key: impl Fn(usize) -> u64,
) -> Result<Vec<(u64, usize)>> {
    let mut items = memory::collect(indices.map(|i| (key(i), i)))?;
    sort_keyed(&mut items);
    Ok(items)
}

/// `positions`, ascending and each once.
#[inline(always)]
pub(crate) fn distinct<'a>(
    positions: &'a [u32],
    scratch: &'a mut Scratch<16>,
) -> Result<&'a [u32]> {
    if positions.len() < 2 {
        Ok(positions)
    } else {
        sort_distinct(positions, scratch)
    }
}

fn sort_distinct<'a>(positions: &'a [u32], scratch: &'a mut Scratch<16>) -> Result<&'a [u32]> {
    if positions
        .iter()
        .zip(&positions[1..])
        .fold(true, |ascending, (a, b)| ascending & (a < b))
    {
        return Ok(positions);
    }
    let sorted = scratch.zeroed(positions.len())?;
    let mut count = 0;
    let mut seen = [0u64; 16];
    let limbs = positions.iter().fold(0, |any, &i| any | i) as usize / 64 + 1;
    if limbs <= seen.len() {
        positions
            .iter()
            .for_each(|&i| seen[i as usize / 64] |= 1 << (i % 64));
        for (limb, mut bits) in seen.into_iter().enumerate().take(limbs) {
            while bits != 0 {
                sorted[count] = 64 * limb as u32 + bits.trailing_zeros();
                count += 1;
                bits &= bits - 1;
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
