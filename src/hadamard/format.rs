//! The transform in other orders and scales, and its inverse.

use super::calls::{Summand, check_size, hadamard};
use super::transform::wrapping_hadamard;
use crate::error::{Result, ensure};
use crate::flags::flags;
use crate::memory;
use crate::simd::Backend;

flags! {
    /// The order and scale of a spectrum. By default it is in natural order and unscaled.
    TransformFormat {
        /// Coefficient i is that of the Walsh function that changes sign i times.
        SEQUENCY = 1 << 20;
        /// Paley's order: the natural one with the bits of each index reversed.
        DYADIC = 1 << 21;
        /// The spectrum is divided by n, as by MATLAB's `fwht`.
        DIVIDE_BY_N = 1 << 22;
        /// The spectrum is divided by √n, so that it has the energy of the signal.
        ORTHONORMAL = 1 << 23;
        /// From a spectrum of that order and scale back to the signal.
        INVERSE = 1 << 24;
        /// Integers are summed modulo 2^bits, and never refused for their size.
        WRAPPING = 1 << 25;
    }
}

/// [`hadamard`] in another format. Integers are refused if they would be divided.
///
/// ```
/// use corrigo::TransformFormat;
///
/// let mut values = [19.0, -1.0, 11.0, -9.0, -7.0, 13.0, -15.0, 5.0];
/// corrigo::hadamard_as(TransformFormat::SEQUENCY | TransformFormat::DIVIDE_BY_N, 3, &mut values)?;
/// assert_eq!(values, [2.0, 3.0, 0.0, 4.0, 0.0, 0.0, 10.0, 0.0]);
/// # Ok::<(), corrigo::Error>(())
/// ```
#[inline]
pub fn hadamard_as<T: Summand>(format: TransformFormat, m: u32, values: &mut [T]) -> Result<()> {
    if format == TransformFormat::default() {
        hadamard(m, values)
    } else {
        formatted(format, m, values)
    }
}

fn formatted<T: Summand>(format: TransformFormat, m: u32, values: &mut [T]) -> Result<()> {
    use TransformFormat as F;
    format.check_exclusive(F::SEQUENCY | F::DYADIC)?;
    format.check_exclusive(F::DIVIDE_BY_N | F::ORTHONORMAL)?;
    let n = check_size(m, values.len())?;
    // The matrix is symmetric in each order, so the inverse differs only in scale.
    let divides = format.contains(F::DIVIDE_BY_N) != format.contains(F::INVERSE);
    let divisor = if format.contains(F::ORTHONORMAL) {
        Some((n as f64).sqrt())
    } else {
        divides.then_some(n as f64)
    };
    ensure!(
        divisor.is_none() || T::IS_FLOAT,
        Parameter,
        "this form of the transform divides its sums, which would round integers: give floats"
    );
    let is_reordered = format.contains(F::SEQUENCY) || format.contains(F::DYADIC);
    let mut natural = memory::filled(
        T::from(0),
        if is_reordered { n.min(values.len()) } else { 0 },
    )?;
    if format.contains(F::WRAPPING) {
        wrapping_hadamard(Backend::selected()?, m, values);
    } else {
        hadamard(m, values)?;
    }
    let gray = if format.contains(F::SEQUENCY) {
        u32::MAX
    } else {
        0
    };
    for run in values.chunks_exact_mut(n).filter(|_| is_reordered) {
        natural.copy_from_slice(run);
        for (i, to) in (0u32..).zip(run) {
            *to = natural[(i ^ (i >> 1 & gray)).reverse_bits().unbounded_shr(32 - m) as usize];
        }
    }
    divisor
        .into_iter()
        .for_each(|divisor| T::scale(values, divisor.recip()));
    Ok(())
}
