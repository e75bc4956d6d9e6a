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

/// The default limit on a list decoder's field operations a word: some seconds. Over GF(p^m),
/// for odd p and m > 1, an operation of interpolation or root finding counts 32 times. The caller
/// can raise the limit, and it also bounds root finding on its own.
pub const MAX_LIST_WORK: u64 = 68_719_476_736;

/// The default limit on a list decoder's working memory, in bytes. The caller can raise it.
pub const MAX_LIST_MEMORY: usize = 268_435_456;

/// The largest multiplicity that Guruswami–Sudan plans for.
pub const MAX_MULTIPLICITY: usize = 65_536;

/// The most entries, k · n, in the generator matrix of a linear code.
pub const MAX_GENERATOR_ENTRIES: usize = 1_048_576;

/// The most symbols that a call may enumerate: words times their length, taken as 32 or more.
pub const MAX_ENUMERATION: u64 = 4_294_967_296;

/// The most symbols in the list of a linear code's ball.
pub const MAX_BALL_SYMBOLS: usize = 67_108_864;

/// The most cosets, q^(n-k), for finding a linear code's largest list.
pub const MAX_COSETS: usize = 16_777_216;

/// The most entries, permutations times n, in a permutation decoder's set.
pub const MAX_PERMUTATION_ENTRIES: usize = 2_097_152;

/// The largest n for the exact share of patterns that a family of permutations corrects.
pub const MAX_SHARE_LENGTH: usize = 4096;

/// The most message bits of a mapped Reed–Muller code: m + 1 + masks.
pub const MAX_MAPPED_K: u32 = 17;

/// The most bits that a mapped Reed–Muller code sends.
pub const MAX_MAPPED_LENGTH: usize = 1_048_576;

/// The greatest effort of a soft decoder.
pub const MAX_SOFT_EFFORT: u32 = 9;

/// The most parity bits, (n - k) · m, for ordered statistics, whose work grows as their cube.
pub const MAX_SOFT_PARITY_BITS: usize = 8192;

/// The most candidates that a soft decoder lists.
pub const MAX_SOFT_CANDIDATES: usize = 1024;

/// The most symbols in the frame of a framing.
pub const MAX_FRAME_SYMBOLS: usize = 16_777_216;

/// The most different sizes among its words, since each has tables of its own.
pub const MAX_FRAME_SHAPES: usize = 16;

/// The most data slices in a PAR2 set: one for each number that is coprime to 65,535.
pub const MAX_PAR2_SLICES: usize = 32_768;

/// The greatest exponent of a PAR2 recovery slice. The next would repeat slice 0.
pub const MAX_PAR2_EXPONENT: u32 = 65_534;

/// The most recovery slices in which a PAR2 rescue seeks runs of damage, since that takes work as
/// their cube and memory as their square. Scattered damage is sought in them all. It is enough for
/// a tenth of the most slices.
pub const MAX_PAR2_JOINT_ROWS: usize = 3328;

/// The longest constraint length of a convolutional code. Each further bit would double the work.
pub const MAX_CONSTRAINT_LENGTH: u32 = 15;

/// The most outputs of a convolutional code.
pub const MAX_CONV_OUTPUTS: usize = 6;

/// The most entries in a puncturing pattern.
pub const MAX_PUNCTURE_LEN: usize = 65_536;

/// The most words in a receiver's frame.
pub const MAX_RECEIVER_DEPTH: usize = 1024;

/// The most bytes in a receiver's sync marker.
pub const MAX_MARKER_LEN: usize = 32;

/// The most data bits after which a receiver's puncturing may repeat, since it seeks the marker at
/// each place in the pattern.
pub const MAX_RECEIVER_PERIOD: usize = 64;
