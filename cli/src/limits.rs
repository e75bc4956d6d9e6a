//! What a set may ask for. A `.par2` file is untrusted, and one past these is refused at once.

pub use corrigo::limits::{MAX_PAR2_EXPONENT as MAX_EXPONENT, MAX_PAR2_SLICES as MAX_SLICES};

/// The most files in a set. Each file that is not empty needs a slice, and as many empty ones are
/// allowed.
pub const MAX_FILES: usize = 2 * MAX_SLICES;

/// The longest slice. A set can then hold 64 TiB, and an offset in a slice fits in 32 bits.
pub const MAX_SLICE_LEN: u64 = 1 << 31;

/// The longest slice, if it is longer than every file. Such a slice is mostly padding, which takes
/// as long to hash as data does.
pub const MAX_PADDED_SLICE_LEN: u64 = 1 << 28;

/// The longest name, in bytes. No system has longer paths.
pub const MAX_NAME_LEN: usize = 4096;

/// The total bytes of a set's names, which are held in memory.
pub const MAX_NAMES_LEN: usize = 1 << 24;

/// The most sound packets that are remembered: three for each file and one for each exponent. As
/// many damaged ones are remembered too, and any more are ignored.
pub const MAX_PACKETS: usize = 4 * MAX_FILES;
