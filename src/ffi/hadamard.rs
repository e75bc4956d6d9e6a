//! The Walsh-Hadamard transform, which needs no handle.

use super::boundary::call;
use super::corrigo_status;
use crate::limits::MAX_HADAMARD_M;
use crate::{Summand, TransformFormat, hadamard_as};

/// Coefficient i is that of the Walsh function that changes sign i times.
pub const CORRIGO_HADAMARD_SEQUENCY: u32 = 0x100000;
/// Paley's order: the natural one with the bits of each index reversed.
pub const CORRIGO_HADAMARD_DYADIC: u32 = 0x200000;
/// The spectrum is divided by n, as by MATLAB's fwht.
pub const CORRIGO_HADAMARD_DIVIDE_BY_N: u32 = 0x400000;
/// The spectrum is divided by the square root of n.
pub const CORRIGO_HADAMARD_ORTHONORMAL: u32 = 0x800000;
/// From a spectrum of that order and scale back to the signal.
pub const CORRIGO_HADAMARD_INVERSE: u32 = 0x1000000;
/// Integers are summed modulo 2^bits, and never refused for their size.
pub const CORRIGO_HADAMARD_WRAPPING: u32 = 0x2000000;

#[inline(always)]
unsafe fn transform<T: Summand>(m: u32, values: *mut T, values_len: usize) -> corrigo_status {
    call(|args| {
        // What is not a size with flags is reported as a size.
        let flags = m & (2 * CORRIGO_HADAMARD_WRAPPING - CORRIGO_HADAMARD_SEQUENCY);
        let flags = if m - flags <= MAX_HADAMARD_M {
            flags
        } else {
            0
        };
        hadamard_as(
            TransformFormat::from_bits("m", flags)?,
            m - flags,
            args.output("values", values, values_len)?,
        )
    })
}

/// Transforms each run of 2^m values in place: X(u) = sum of x(j) (-1)^popcount(u & j), with no
/// scaling. `values_len` is any multiple of 2^m. Integers are refused, as `CORRIGO_ERROR_SYMBOL`,
/// and left as they were, if a coefficient would not fit their type.
///
/// For another order or scale, or the inverse, join `CORRIGO_HADAMARD_...` flags to m with `|`.
/// Integers are refused if they would be divided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_i16(
    m: u32,
    values: *mut i16,
    values_len: usize,
) -> corrigo_status {
    transform(m, values, values_len)
}

/// `corrigo_hadamard_i16` for 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_i32(
    m: u32,
    values: *mut i32,
    values_len: usize,
) -> corrigo_status {
    transform(m, values, values_len)
}

/// `corrigo_hadamard_i16` for 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_i64(
    m: u32,
    values: *mut i64,
    values_len: usize,
) -> corrigo_status {
    transform(m, values, values_len)
}

/// `corrigo_hadamard_i16` for floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_f32(
    m: u32,
    values: *mut f32,
    values_len: usize,
) -> corrigo_status {
    transform(m, values, values_len)
}

/// `corrigo_hadamard_i16` for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_f64(
    m: u32,
    values: *mut f64,
    values_len: usize,
) -> corrigo_status {
    transform(m, values, values_len)
}
