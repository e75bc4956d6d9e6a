//! Finite fields of up to 65,536 elements: every GF(p^m).
//!
//! Log and antilog tables define a field. The vector arithmetic in `lanes` is derived from them.

mod affine;
mod binary16;
mod binary8;
mod bulk;
mod construct;
mod digits;
mod dispatch;
mod finite;
mod lanes;
mod linear_map;
mod logarithmic;
mod logs;
mod matrix;
mod no_shuffle;
mod prime;
mod symbol;
mod tables;

pub(crate) use bulk::{leading_zeros, mul_linear, shifted, sub_scaled};
pub(crate) use dispatch::{with_binary8, with_binary16, with_lanes, with_shorts};
pub use finite::Field;
pub(crate) use lanes::{Block, Chunk, Lanes, chunks_for};
pub(crate) use linear_map::{map_buffers, map_rows};
pub(crate) use matrix::Matrix;
pub use symbol::Symbol;
pub(crate) use symbol::{LANES, Symbols, SymbolsMut, convert};
pub(crate) use tables::Kind;
pub(crate) use {binary8::Binary8, binary16::Binary16, logarithmic::Logarithmic, prime::Prime};
