//! Soft-decision decoding of Reed–Solomon codes.
//!
//! `input` gives the hard decisions, and `evidence` what it costs to doubt them. Each method then
//! offers codewords to a `shortlist`, which keeps the likeliest of those that `risk` lets through.
//! `search` runs the methods in the turns that `schedule` gives them, until their `work` is spent.
//!
//! Real channels do more than add noise. `bursts` and `tones` each give another view of the input,
//! which `decoder` searches too, and `guard` knows the codewords that an idle channel makes, by
//! their linear `complexity`.

mod binary_image;
mod bursts;
mod complexity;
mod decoder;
mod erasure_trials;
mod evidence;
mod guard;
mod input;
mod koetter_vardy;
mod ordered_statistics;
mod random;
mod risk;
mod schedule;
mod search;
mod shortlist;
mod statistics;
mod tones;
mod two_states;
mod work;

pub use decoder::SoftDecoder;
pub use input::SoftInput;
pub use schedule::SoftMethod;
pub use shortlist::SoftCandidate;
