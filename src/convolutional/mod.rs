//! Convolutional codes of rate 1/n, punctured or not.
//!
//! `code` checks a code's parameters, with `catastrophic`, and `calls` checks its users' buffers.
//! The decoders read a block through `received`, and walk its `trellis` with a `metric` of integers
//! or floats. `viterbi` finds the likeliest path, and `tail_biting` searches with it. Its steps are
//! `butterfly` by butterfly, in one `word` or a `leg` at a time in `lanes`, and a `traceback`
//! follows them. `bcjr` gives each bit's reliability.

mod bcjr;
mod bits;
mod butterfly;
mod calls;
mod catastrophic;
mod code;
mod encode;
mod lanes;
mod leg;
mod metric;
mod puncture;
mod received;
mod soft_values;
mod standards;
mod tail_biting;
mod traceback;
mod trellis;
mod viterbi;
mod word;

pub(crate) use bcjr::{Bcjr, Pin};
pub use code::{Convolutional, Ending};
pub(crate) use received::{Reader, Received};
pub(crate) use viterbi::{Start, Viterbi};
