//! Soft-decision decoding of Reed–Solomon codes.
//!
//! `input` gives the hard decisions, and `evidence` what it costs to doubt them. Each method then
//! offers codewords to a `shortlist`, which keeps the likeliest of those that `risk` lets through.

mod binary_image;
mod decoder;
mod erasure_trials;
mod evidence;
mod input;
mod koetter_vardy;
mod ordered_statistics;
mod random;
mod risk;
mod shortlist;

pub use decoder::{SoftDecoder, SoftMethod};
pub use input::SoftInput;
pub use shortlist::SoftCandidate;
