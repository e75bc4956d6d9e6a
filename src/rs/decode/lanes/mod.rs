//! Syndrome decoding with a word in each lane, so that no lane idles whatever n - k is.
//!
//! `decoder` takes 32 words of bytes, with the constants in `tables`, and leaves their `errors`.
//! `trials` takes one word with 32 sets of erasures, for soft decoding. They share
//! `berlekamp_massey`.

mod berlekamp_massey;
mod decoder;
mod errors;

pub(crate) mod tables;
mod trials;

pub(crate) use decoder::{LaneDecoder, Verdict};
pub(crate) use errors::{Errors, Fault};
pub(crate) use trials::Trials;
