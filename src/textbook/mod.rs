//! Each algorithm as its paper states it: slow, short, and meant to be read.
//!
//! The rest of the library is these algorithms made fast, and the tests hold it to their answers.
//! Nothing here uses more than the scalar operations of a [`Field`](crate::Field). A polynomial is
//! a list of coefficients, constant term first.
//!
//! Read in this order. Each page has the idea, the source, and an example that runs.
//!
//! | Subject | Pages |
//! |---|---|
//! | Any linear code | [`exhaustive`] |
//! | Reed–Muller codes | [`hadamard`], [`reed_muller`], [`litsyn`] |
//! | Reed–Solomon codes | [`reed_solomon`], [`cyclic`] |
//! | Up to half the distance | [`berlekamp_welch`], [`syndrome`] |
//! | Binary BCH codes | [`bch`] |
//! | Past half the distance | [`sudan`], [`roth_ruckenstein`], [`guruswami_sudan`], [`koetter`] |
//! | Long codes | [`additive_fft`] |
//! | Many words with the same wrong positions | [`interleaved`] |
//! | The code of PAR2 files | [`par2`] |
//! | By the code's symmetries | [`permutation`], [`golay`], [`pasquier`] |
//! | Convolutional codes | [`convolutional`], [`viterbi`], [`bcjr`] |
//!
//! A decoder that finds no codeword returns an error that
//! [is uncorrectable](crate::Error::is_uncorrectable). Unlike the rest of the library, this module
//! allocates freely and aborts if memory runs out.

pub mod additive_fft;
pub mod bch;
pub mod bcjr;
pub mod berlekamp_welch;
pub mod convolutional;
pub mod cyclic;
pub mod exhaustive;
mod gauss;
pub mod golay;
pub mod guruswami_sudan;
pub mod hadamard;
pub mod interleaved;
pub mod koetter;
pub mod litsyn;
pub mod par2;
pub mod pasquier;
pub mod permutation;
mod polynomial;
pub mod reed_muller;
pub mod reed_solomon;
pub mod roth_ruckenstein;
pub mod sudan;
pub mod syndrome;
mod vector;
pub mod viterbi;
