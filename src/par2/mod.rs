//! The code of PAR2 files, which [`textbook::par2`](crate::textbook::par2) defines.
//!
//! Its check matrix is [V | I], with V_(e,i) = g_i^e: a *row* for each recovery slice. That is no
//! Reed–Solomon code. A wrong recovery slice spoils one syndrome and no other, and where exponents
//! are left out a square part of V can be singular.
//!
//! `code` has the constants and takes the sums. `erasures` solves for slices that are known to be
//! wrong, by way of `forney`, and `rescue` finds those that are. `calls` checks the arguments.

mod calls;
mod code;
mod erasures;
mod forney;
mod rescue;

pub use calls::Par2;
pub(crate) use calls::check_slice_len;
pub use rescue::{Certainty, Damage, Fix, Rescue};
