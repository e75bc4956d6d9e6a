//! A small vector trait, its back ends, and the choice between them.
//!
//! A kernel is written once, generic over [`Simd`] and `#[inline(always)]`. `kernel.rs` says how it
//! is then compiled for each back end.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod avx512;
mod backend;
mod cast;
#[cfg(target_arch = "x86_64")]
mod gfni;
#[cfg(target_arch = "x86_64")]
mod gfni_model;
mod kernel;
mod portable;
mod scratch;
#[cfg(target_arch = "x86_64")]
mod ssse3;
mod strided;
mod vector;

pub(crate) use avx512::{Wide, WideRaw};
pub use backend::Backend;
pub(crate) use backend::{General, Token, with_shuffles, with_simd};
pub(crate) use cast::cast;
pub(crate) use kernel::{Entry, kernel};
pub(crate) use portable::{PORTABLE, PORTABLE_SHUFFLES, Portable};
pub(crate) use scratch::{Aligned, Filling, Scratch, record};
pub(crate) use strided::{
    Buffers, Strided, loop_body, transpose, transpose_rows, unroll, update_aligned_columns,
    update_columns, xor_at,
};
pub(crate) use vector::{Raw, Simd, Vector};
