//! Small linear codes from a generator matrix.

mod code;
mod cosets;
mod echelon;
mod enumerate;
mod symbol_matrix;

pub use code::LinearCode;
pub(crate) use code::check_shape;
pub(crate) use echelon::Echelon;
pub use enumerate::Candidate;
pub(crate) use enumerate::check_enumeration;
pub(crate) use symbol_matrix::{SymbolMatrix, add_combination};
