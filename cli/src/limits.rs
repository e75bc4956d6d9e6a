//! What a set may ask for. A `.par2` file is untrusted, and one past these is refused at once.

pub use corrigo::limits::{MAX_PAR2_EXPONENT as MAX_EXPONENT, MAX_PAR2_SLICES as MAX_SLICES};

/// Each file that is not empty takes a slice. This leaves room for as many that are.
pub const MAX_FILES: usize = 2 * MAX_SLICES;

/// With it a set can hold 64 TiB, and an offset in a slice fits in 32 bits.
pub const MAX_SLICE_LEN: u64 = 1 << 31;

/// A slice longer than every file is mostly padding, which takes as long to hash as data does.
pub const MAX_PADDED_SLICE_LEN: u64 = 1 << 28;

/// In bytes. No system has longer paths.
pub const MAX_NAME_LEN: usize = 4096;

/// In bytes, for all the names together, which are held in memory.
pub const MAX_NAMES_LEN: usize = 1 << 24;

/// Packets that are remembered: three for each file and one for each exponent. As many damaged ones
/// are remembered too, and any more are passed over.
pub const MAX_PACKETS: usize = 4 * MAX_FILES;
