//! Reed–Solomon codes, in cyclic and in evaluation form.
//!
//! Both forms are one generalised Reed–Solomon code inside, so every decoder takes either.

mod code;
mod encode;
mod geometry;
mod hard;
mod lane_tables;
mod message;
mod parity;
mod predictor;
mod standards;

pub(crate) use code::Padding;
pub use code::ReedSolomon;
pub use hard::RsMethod;
pub(crate) use hard::{
    FAILED, Fault, Lockstep, Recurrences, Repairs, Trials, UNSETTLED, erase, without_erasures,
};
pub(crate) use predictor::Predictor;
pub use standards::Standard;
