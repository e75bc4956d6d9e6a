//! Small linear codes from a generator matrix.

mod code;
mod cosets;
mod enumerate;

pub use code::LinearCode;
pub(crate) use code::check_shape;
pub use enumerate::Candidate;
pub(crate) use enumerate::check_enumeration;
