//! A small vector trait, its back ends, and the choice between them.
//!
//! A kernel is written once, generic over [`Simd`] or [`Simd256`], and `#[inline(always)]`.
//! `kernel.rs` says how it is then compiled for each back end.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(all(target_arch = "x86_64", feature = "gfni-model"))]
mod avx512_model;
mod backend;
mod buffers;
mod carryless;
mod cast;
#[cfg(target_arch = "x86_64")]
mod gfni;
#[cfg(target_arch = "x86_64")]
mod gfni_model;
mod kernel;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod scratch;
#[cfg(not(target_arch = "aarch64"))]
mod sse2;
#[cfg(target_arch = "x86_64")]
mod ssse3;
mod strided;
mod unroll;
mod vector;

pub use backend::Backend;
pub(crate) use backend::{
    General, Token, Wide, with_gfni, with_shuffles, with_shuffles_alone, with_simd, with_wide,
    with_widest, with_widest_gfni,
};
pub(crate) use buffers::{Buffers, Chosen, prefetch};
pub(crate) use carryless::{Carryless, CarrylessJob, Multiplier};
pub(crate) use cast::{cast, leading, rows_of, rows_of_mut};
#[cfg(target_arch = "x86_64")]
pub(crate) use kernel::align_stack;
pub(crate) use kernel::{Entry, kernel};
pub(crate) use portable::{PORTABLE, PORTABLE_SHUFFLES, Portable};
pub(crate) use scratch::{Aligned, Filling, LineAligned, Scratch, lines_for, record};
pub(crate) use strided::{
    Column, Strided, transpose, transpose_rows, update_aligned_columns, update_columns,
};
pub(crate) use unroll::{loop_body, unroll, unroll_twice};
pub(crate) use vector::{
    IDENTITY_MATRIX, Raw, SEGMENT_BYTES, Simd, Simd256, Vector, Vector256, WIDEST,
};
