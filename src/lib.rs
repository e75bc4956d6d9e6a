//! Fast decoders for Reed–Solomon, BCH, Golay, first-order Reed–Muller and convolutional codes.
//!
//! ```
//! use corrigo::{ReedSolomon, RsMethod};
//!
//! let code = ReedSolomon::standard("dvb", None)?;
//! let mut word = [0u8; 204];
//! code.encode(&[0x47; 188], &mut word)?;
//! word[..8].fill(0);
//! assert_eq!(code.decode(RsMethod::Auto, &mut word, &[], None)?, 8);
//! # Ok::<(), corrigo::Error>(())
//! ```
//!
//! | Start from | For |
//! |---|---|
//! | [`ReedSolomon`], over a [`Field`] or by a [`Standard`] | Words, batches, streams, frames and shards |
//! | [`Framing`] | Barcodes, radiosondes, packed symbols and other frames as they are sent |
//! | [`Par2`] | The recovery slices of PAR2 files: making them, rebuilding, and rescue |
//! | [`Bch`], [`Golay`] | Binary words: flash pages, watermarks, pagers and digital voice |
//! | [`SoftDecoder`] | Reed–Solomon and BCH words from a demodulator's soft values |
//! | [`Convolutional`] | Viterbi decoding of blocks |
//! | [`Receiver`], on a [`Link`] | A whole downlink, from soft symbols to frames |
//! | [`ReedMuller`], [`MappedReedMuller`], [`hadamard()`] | Hard and soft decoding, and the transform |
//! | [`ListDecoder`], [`radius`], [`LinearCode`] | Lists past half the distance |
//! | [`PermutationDecoder`], [`BinaryImage`], [`Pasquier`] | Permutation decoding |
//! | [`textbook`] | Each algorithm as its paper states it, to read and to test against |
//! | [`ffi`] | The C ABI |
//!
//! Success is always a codeword within the promised radius. After an [`Error`], a word is as it
//! came; [`Error::is_uncorrectable`] tells too many errors from misuse. Nothing is constant time.
#![deny(unsafe_code)]

mod bch;
mod collaborative;
mod convolutional;
mod error;
pub mod ffi;
mod field;
mod flags;
mod golay;
mod hadamard;
mod layout;
pub mod limits;
mod linear;
mod list;
mod memory;
mod order;
mod par2;
mod permutation;
mod poly;
mod receiver;
mod rm;
mod rs;
mod shards;
mod simd;
mod soft;
mod standards;
pub mod textbook;

pub use bch::{Bch, BchFlags};
pub use convolutional::{Convolutional, Ending};
pub use error::{Error, ErrorKind, Result};
pub use field::{Field, Symbol};
pub use golay::{Golay, GolayLayout};
pub use hadamard::{Summand, TransformFormat, hadamard, hadamard_as, hadamard_on};
pub use layout::{FrameFormat, Framing, Layout, SymbolOrder};
pub use linear::{Candidate, LinearCode};
pub use list::{ListDecoder, ListMethod, Plan, radius};
pub use par2::{Certainty, Damage, Fix, Par2, Rescue};
pub use permutation::{
    Answered, BinaryImage, Coverage, Family, ImageOrder, Pasquier, PermutationDecoder, Share,
};
pub use poly::Bivariate;
pub use receiver::{Link, ReceivedFrame, Receiver, Recovery};
pub use rm::{BitFormat, MappedReedMuller, ReedMuller, RmMethod, Soft};
pub use rs::{ReedSolomon, RsMethod, Standard};
pub use simd::Backend;
pub use soft::{SoftCandidate, SoftDecoder, SoftInput, SoftMethod};
