//! The Walsh-Hadamard transform, which needs no handle.

use super::boundary::call;
use super::corrigo_status;
use crate::hadamard;

/// Transforms each run of 2^m values in place: X(u) = sum of x(j) (-1)^popcount(u & j), with no
/// scaling. `values_len` is any multiple of 2^m. Integers wrap: they need m spare bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_i16(m: u32, values: *mut i16, values_len: usize) -> corrigo_status {
    call(|args| hadamard(m, args.output("values", values, values_len)?))
}

/// `corrigo_hadamard_i16` for 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_i32(m: u32, values: *mut i32, values_len: usize) -> corrigo_status {
    call(|args| hadamard(m, args.output("values", values, values_len)?))
}

/// `corrigo_hadamard_i16` for 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_i64(m: u32, values: *mut i64, values_len: usize) -> corrigo_status {
    call(|args| hadamard(m, args.output("values", values, values_len)?))
}

/// `corrigo_hadamard_i16` for floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_f32(m: u32, values: *mut f32, values_len: usize) -> corrigo_status {
    call(|args| hadamard(m, args.output("values", values, values_len)?))
}

/// `corrigo_hadamard_i16` for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_hadamard_f64(m: u32, values: *mut f64, values_len: usize) -> corrigo_status {
    call(|args| hadamard(m, args.output("values", values, values_len)?))
}
