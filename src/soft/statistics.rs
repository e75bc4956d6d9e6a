//! Robust statistics: order statistics, which a few outliers do not move.

use crate::error::Result;
use crate::memory;

/// The quantile at `share`. It reorders `values`, which must not be empty.
pub(super) fn quantile(values: &mut [f32], share: f64) -> f32 {
    of_rank(values, (share * values.len() as f64) as usize)
}

/// The order statistic of this `rank`. It is moved to that index, with the smaller values before
/// it.
pub(super) fn of_rank(values: &mut [f32], rank: usize) -> f32 {
    debug_assert!(values.iter().all(|value| value.is_sign_positive()));
    // No value is negative, so their bits sort as they do, and integers compare faster.
    let bits: &mut [u32] = bytemuck::cast_slice_mut(values);
    f32::from_bits(*bits.select_nth_unstable(rank).1)
}

pub(crate) fn median(values: &mut [f32]) -> f32 {
    quantile(values, 0.5)
}

/// (score - least score in its row) / 2, for rows of q. That is nearly proportional to the power,
/// for tone powers and for log-likelihoods with any offset. Halving prevents overflow.
pub(super) fn heights(scores: &[f32], q: usize) -> Result<Vec<f32>> {
    let mut heights = memory::with_capacity(scores.len())?;
    for row in scores.chunks_exact(q) {
        let least = row.iter().fold(
            f32::MAX,
            |least, &score| if score < least { score } else { least },
        );
        heights.extend(row.iter().map(|score| (score / 2.0 - least / 2.0).abs()));
    }
    Ok(heights)
}
