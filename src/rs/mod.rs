//! Reed–Solomon codes, in cyclic and in evaluation form.
//!
//! Both forms are one generalised code inside, that of
//! [`textbook::reed_solomon`](crate::textbook::reed_solomon), so every decoder takes either.
//! `geometry` has its points and multipliers, and `code` the tables made from them.

mod code;
mod decode;
mod encode;
mod geometry;
mod message;
mod narrow;
pub(crate) mod standards;

pub use code::ReedSolomon;
pub(crate) use code::{Form, Padding};
pub use decode::RsMethod;

pub(crate) use decode::lanes::{LaneDecoder, Solution, Trials, Verdict};
pub(crate) use decode::long::{Recurrences, modified_syndromes};
pub(crate) use decode::repair::{Repair, Repairs};
pub(crate) use geometry::{Geometry, differences_at};
pub(crate) use standards::STANDARDS;
pub use standards::Standard;
