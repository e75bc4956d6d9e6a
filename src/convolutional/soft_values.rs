//! Brings users' soft values to a metric's type, positive for 0. No value is rounded.

use crate::error::Result;
use crate::memory;
use crate::rm::{BitFormat, Soft, check_finite};
use crate::simd::Backend;

/// The size of the largest byte.
pub(super) const BYTE_PEAK: usize = 128;

/// A path's cost sums up to 2⁹ values between normalisations, so values up to 2¹¹² are far from
/// overflow. Dividing by 2¹⁶ brings any float below that.
const LARGEST_FLOAT: f32 = (1u128 << 112) as f32;
const SHRINK: f32 = 1.0 / 65536.0;

/// Fills `values` from the first of the `bytes`.
pub(super) fn from_bytes(format: BitFormat, bytes: &[u8], values: &mut [i16]) {
    let bytes = bytes.iter().copied();
    if format.contains(BitFormat::UNSIGNED) {
        memory::fill_from(values, bytes.map(|byte| 127 - i16::from(byte)));
    } else if format.contains(BitFormat::POSITIVE_ONE) {
        memory::fill_from(values, bytes.map(|byte| -i16::from(byte as i8)));
    } else {
        memory::fill_from(values, bytes.map(|byte| i16::from(byte as i8)));
    }
}

/// Checks `values`, and gives the power of 2 by which to multiply them so that no cost overflows.
pub(super) fn checked_scale<T: Soft>(
    backend: Backend,
    format: BitFormat,
    values: &[T],
) -> Result<f32> {
    format.check_type::<T>()?;
    check_finite(backend, values)?;
    if size_of::<T>() < size_of::<f32>() {
        return Ok(1.0);
    }
    let is_large = |any: bool, value: &f32| any | (value.abs() > LARGEST_FLOAT);
    let has_large = bytemuck::cast_slice(values).iter().fold(false, is_large);
    Ok(if has_large { SHRINK } else { 1.0 })
}
