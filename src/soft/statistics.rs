//! Measures of a channel that a few wild values do not move.

/// The value that this `share` of the others is below. It reorders `values`, which must not be empty.
pub(super) fn quantile(values: &mut [f32], share: f64) -> f32 {
    debug_assert!(values.iter().all(|value| value.is_sign_positive()));
    // None is negative, so their bits are in order, and integers compare faster.
    let bits: &mut [u32] = bytemuck::cast_slice_mut(values);
    let rank = (share * bits.len() as f64) as usize;
    f32::from_bits(*bits.select_nth_unstable(rank).1)
}

pub(super) fn median(values: &mut [f32]) -> f32 {
    quantile(values, 0.5)
}

/// Sets `heights` to half of how far each of a row's scores is above the least. For tone powers, and for
/// log-likelihoods with any offset, that is nearly in proportion to the power. Halves cannot overflow.
pub(super) fn heights(row: &[f32], heights: &mut [f32]) {
    let least = row.iter().fold(f32::MAX, |least, &score| if score < least { score } else { least });
    for (height, score) in heights.iter_mut().zip(row) {
        *height = (score / 2.0 - least / 2.0).abs();
    }
}
