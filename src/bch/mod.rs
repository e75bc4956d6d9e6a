//! Binary BCH codes, with the bytes of Linux's `lib/bch`.
//!
//! They equal [`textbook::bch`](crate::textbook::bch). `generator` finds a code's polynomial, and
//! `shape` says where a word's bits lie. The `remainder` of the data by that polynomial is its
//! parity, so encoding, and decoding a clean word, are that step alone. `decode` has the others.
//! `calls` checks the buffers, and `batch` takes their words in turn.

mod batch;
mod calls;
mod code;
mod decode;
mod erased;
mod generator;
mod remainder;
mod shape;
mod standards;

pub use code::{Bch, BchFlags};
