//! The Walsh–Hadamard transform, X(u) = Σ x(j) (-1)^⟨u,j⟩.

mod butterfly;
mod format;
mod lane;
mod peak;
mod stages;
mod transform;

pub(crate) use butterfly::Butterflies;
pub use format::{TransformFormat, hadamard_as};
pub(crate) use lane::{Lane, Ranked};
pub(crate) use peak::{Peak, best_column, largest};
pub use transform::{Sample, Summand, hadamard, hadamard_on};
pub(crate) use transform::{Search, Transform};
