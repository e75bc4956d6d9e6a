//! Every size and work limit. Past one, a call is refused before it starts.
//!
//! The C header has each as `CORRIGO_MAX_…`.

/// The most elements in a field, and so the most symbols in a Reed–Solomon word.
pub const MAX_FIELD_ORDER: usize = 65_536;

/// The largest m of RM(1,m).
pub const MAX_RM_M: u32 = 24;

/// The largest m for exhaustive search, which takes 4^m steps a word.
pub const MAX_RM_EXHAUSTIVE_M: u32 = 14;

/// The largest m of a Walsh–Hadamard transform.
pub const MAX_HADAMARD_M: u32 = 30;
