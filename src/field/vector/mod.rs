//! A field's arithmetic on 32 elements at once. Each operation equals that of
//! [`Field`](super::Field), element by element.
//!
//! `lanes` is the trait that kernels are written on, and `dispatch` chooses its implementation:
//!
//! | Field | With a byte shuffle | Without |
//! |---|---|---|
//! | GF(2^m), m ≤ 8 | `binary8` | `scalar` |
//! | GF(2^m), m > 8 | `binary16` | `logarithmic` |
//! | GF(p) | `prime` | `prime` |
//! | GF(p^m), p odd | `logarithmic` | `logarithmic` |
//!
//! Where each lane is a word of its own, a vector may have any width. `columns` multiplies one by a
//! constant, and `products` by another.
//!
//! Nearly all of a code's work is a product with a matrix of constants. `times_word` does that for
//! one word, or with GFNI `times_pieces`; `times_rows` for a word in each lane, `times_buffers` for
//! shards of bytes, and `times_pairs` for shards of pairs. `bulk` has the loops along one buffer,
//! `lines` the arithmetic for a transform of shards, and `rows` the copies between shards and
//! lines.

mod binary16;
mod binary8;
mod bulk;
mod columns;
mod dispatch;
mod lanes;
mod lines;
mod logarithmic;
mod prime;
mod products;
mod rows;
mod scalar;
mod times_buffers;
mod times_pairs;
mod times_pieces;
mod times_rows;
mod times_word;

pub(crate) use binary8::Binary8;
pub(crate) use binary16::Binary16;
pub(crate) use bulk::{
    leading_zeros, shifted, sub_multiple, terms_times_linear, values_times_linear,
};
pub(crate) use columns::{Columns, Row, Value};
pub(crate) use dispatch::{
    with_binary8, with_binary16, with_columns, with_element, with_lanes, with_lanes_of, with_lines,
    with_products, with_shorts,
};
pub(crate) use lanes::{Block, Chunk, HALF, Lanes, chunks_for};
pub(crate) use lines::{Halves, LINE, Line, Lines};
pub(crate) use logarithmic::Logarithmic;
pub(crate) use prime::Prime;
pub(crate) use products::{ByLogs, InAes, InNibblePairs, MOST_PLANES, Plain, Products};
pub(crate) use rows::{Outputs, RowArithmetic, ShardFormat};
pub(crate) use scalar::Scalar;
pub(crate) use times_pairs::times_pairs;
pub(crate) use times_pieces::{CLASSES, PIECE, PieceMatrix};
pub(crate) use times_rows::Weights;
pub(crate) use times_word::{Matrix, Rows, accumulate};
