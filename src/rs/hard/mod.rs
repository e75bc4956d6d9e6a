//! The hard decoders. `decode` checks a word and picks one. `syndrome_decoder` leads it through the
//! key equation in `berlekamp_massey`, the roots in `chien` and the values in `forney`. `lockstep`
//! does the same for a word in each lane, and `trials` for a set of erasures in each.

mod at_roots;
mod berlekamp_massey;
mod berlekamp_welch;
mod chien;
mod decode;
mod divide_and_conquer;
mod forney;
mod inversion_free;
mod lockstep;
mod repair;
mod syndrome_decoder;
mod trials;

pub use decode::RsMethod;
pub(crate) use divide_and_conquer::{Recurrences, without_erasures};
pub(crate) use lockstep::{FAILED, Fault, Lockstep, UNSETTLED};
pub(crate) use repair::{Repair, Repairs, apply};
pub(crate) use trials::{Trials, erase};
