//! Permutation decoding, after MacWilliams and Papini.
//!
//! The syndrome of a word with at most t errors has weight at most t exactly when the information
//! symbols are right, and is then the error itself. So apply automorphisms of the code until one
//! moves every error out of the information set.

mod coverage;
mod decoder;
mod families;
mod image;
mod pasquier;
mod trial;

pub use coverage::{Coverage, Share};
pub use decoder::{Answered, PermutationDecoder};
pub use families::Family;
pub use image::{BinaryImage, ImageOrder};
pub use pasquier::Pasquier;
