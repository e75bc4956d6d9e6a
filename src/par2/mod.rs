//! The code of PAR2 files, which [`textbook::par2`](crate::textbook::par2) defines.
//!
//! Its parity-check matrix is [V | I], with V_(e,i) = g_i^e and a *row* for each recovery slice.
//! That is not a Reed–Solomon code: a wrong recovery slice spoils only its own syndrome, and if
//! exponents are skipped a square submatrix of V can be singular.
//!
//! `code` has the constants and computes the sums. `erasures` solves for slices that are known to
//! be wrong, with `forney`. `rescue` also finds which slices are wrong, and `choice` which of two
//! copies is right. `calls` checks the arguments.

mod calls;
mod choice;
mod code;
mod erasures;
mod forney;
mod rescue;

pub use calls::Par2;
pub(crate) use calls::check_slice_len;
pub use rescue::{Certainty, Damage, Fix, Rescue};
