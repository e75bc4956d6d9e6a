//! The Walsh–Hadamard transform, X(u) = Σ x(j) (-1)^⟨u,j⟩, and its peak.
//!
//! It equals [`textbook::hadamard::fast`](crate::textbook::hadamard::fast). *Stage* j is the
//! butterflies between numbers 2^j apart, and the stages may run in any order.
//!
//! 1. `butterfly` runs them in registers: the first few within a vector, by shuffles, and the rest
//!    between vectors.
//! 2. `stages` orders them so that the data makes the fewest trips to memory.
//!
//! `calls` checks the arguments, and `overflow` the size of integers. `number` is the arithmetic of
//! each type, `peak` the search, and `format` the other orders and scales.

mod butterfly;
mod calls;
mod format;
mod number;
mod overflow;
mod peak;
mod stages;
mod transform;

pub(crate) use butterfly::{Butterflies, Characters};
pub use calls::{Summand, hadamard, hadamard_on};
pub use format::{TransformFormat, hadamard_as};
pub(crate) use number::{MAX_COUNT, Number, Ranked, count, in_lane};
pub(crate) use peak::{Peak, largest};
pub(crate) use stages::across_rows;
pub(crate) use transform::{PeakSearch, Transform, wrapping_hadamard};
