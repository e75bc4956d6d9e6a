//! Syndrome decoding with a word in each lane, so that no lane idles whatever n - k is.
//!
//! `decoder` takes a vector's worth of words of bytes through `berlekamp_massey`, `positions` and
//! `forney`, with the constants in `tables`. `trials` takes one word with 32 sets of erasures, for
//! soft decoding, through `inversionless`.

mod berlekamp_massey;
mod decoder;
mod forney;
mod inversionless;
mod positions;

pub(crate) mod tables;
mod trials;

pub(crate) use decoder::{LaneDecoder, Solution, Verdict};
pub(crate) use trials::Trials;
