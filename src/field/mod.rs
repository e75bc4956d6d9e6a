//! Finite fields of up to 65,536 elements: every GF(p^m).
//!
//! Log and antilog tables define a field: `construct` builds them, and `finite` and `logs` use them
//! on single elements. `tables` derives from them what the arithmetic in `vector` looks up.

mod affine;
mod byte_logs;
mod construct;
mod digits;
mod finite;
mod logs;
mod nibble_pairs;

mod symbol;
mod tables;
mod tower;
mod vector;

pub(crate) use affine::{Embedding, transposed_matrix};
pub use finite::Field;
pub(crate) use logs::Logs;

pub use symbol::Symbol;
pub(crate) use symbol::{LANES, MAX_BYTE_ORDER, MAX_DEGREE, Symbols, SymbolsMut, convert};
pub(crate) use tables::Kind;
pub(crate) use tower::{Shear, Tower};
pub(crate) use vector::{
    Binary8, Binary16, Block, ByLogs, CLASSES, Chunk, Columns, HALF, Halves, InAes, InNibblePairs,
    LINE, Lanes, Line, Lines, Logarithmic, MOST_PLANES, Matrix, Outputs, PIECE, PieceMatrix, Plain,
    Prime, Products, Row, RowArithmetic, Rows, Scalar, ShardFormat, Value, Weights, accumulate,
    chunks_for, leading_zeros, shifted, sub_multiple, terms_times_linear, times_pairs,
    values_times_linear, with_binary8, with_binary16, with_columns, with_element, with_lanes,
    with_lanes_of, with_lines, with_products, with_shorts,
};
