//! Corrigo.
#![deny(unsafe_code)]

mod error;
pub mod ffi;
mod field;
mod hadamard;
pub mod limits;
mod linear;
mod list;
mod memory;
mod permutation;
mod poly;
mod rm;
mod rs;
mod simd;

pub use error::{Error, ErrorKind, Result};
pub use field::{Field, Symbol};
pub use hadamard::{Sample, hadamard, hadamard_on};
pub use linear::{Candidate, LinearCode};
pub use list::{ListDecoder, ListMethod, Plan, radius};
pub use permutation::{
    Answered, BinaryImage, Coverage, Family, ImageOrder, Pasquier, PermutationDecoder, Share,
};
pub use poly::Bivariate;
pub use rm::{MappedReedMuller, ReedMuller, RmMethod, Soft};
pub use rs::{Layout, ReedSolomon, RsMethod, Standard, SymbolOrder};
pub use simd::Backend;
