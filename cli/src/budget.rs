//! Shares out the memory that `-m` allows, and the file descriptors that the system does.

use std::num::NonZeroUsize;
use std::thread;

pub const MIB: usize = 1 << 20;

/// Files are read in pieces of this length, which stay in the cache while they are hashed.
pub const PIECE: usize = 1 << 17;

/// Memory set aside for the program itself, and for the description of 32,768 slices.
const RESERVED: usize = 12 * MIB;

/// A thread needs this much for its stack, its pieces and its own heap.
const LEAST_PER_THREAD: usize = 4 * MIB;

/// A thread reads one file as it writes another.
const DESCRIPTORS_PER_THREAD: usize = 2;

/// Descriptors set aside for the file of patches, and for listing folders.
const RESERVED_DESCRIPTORS: usize = 4;

/// At most this many files stay open. Any others are opened for each read, which costs little when
/// there are so many.
const MOST_KEPT_OPEN: usize = 128;

/// The library's Gaussian elimination takes this many bytes for each entry of a square matrix.
pub const PER_ENTRY: usize = 14;

/// How many threads and open files a run may have at once.
pub struct Concurrency {
    pub threads: usize,
    /// Files that stay open between reads.
    pub kept_open: usize,
}

impl Concurrency {
    /// As many threads as were `asked` for, or one for each core, if there is room for them.
    pub fn new(memory: usize, asked: Option<NonZeroUsize>) -> Self {
        let cores = thread::available_parallelism().ok();
        let wanted = asked.or(cores).map_or(1, NonZeroUsize::get);
        let threads = wanted.min(memory / LEAST_PER_THREAD).max(1);

        let ample = RESERVED_DESCRIPTORS + threads * DESCRIPTORS_PER_THREAD + MOST_KEPT_OPEN;
        let free = free_descriptors(ample).saturating_sub(RESERVED_DESCRIPTORS);
        let threads = threads.min(free / DESCRIPTORS_PER_THREAD).max(1);
        Self {
            threads,
            kept_open: free.saturating_sub(threads * DESCRIPTORS_PER_THREAD),
        }
    }
}

/// Counts the free descriptors, up to `most`, by opening them. The limit alone would not do, since
/// inherited descriptors count against it.
#[cfg(unix)]
fn free_descriptors(most: usize) -> usize {
    let take = |_| rustix::io::dup(std::io::stderr()).ok();
    let taken: Vec<_> = (0..most).map_while(take).collect();
    taken.len()
}

#[cfg(not(unix))]
fn free_descriptors(most: usize) -> usize {
    most
}

#[derive(Clone, Copy)]
pub struct Budget {
    /// Bytes for a step that needs none of the shares below.
    pub all: usize,
    /// Bytes for the large buffers of the step that is running.
    pub buffers: usize,
    /// Bytes for the library's calls, on all threads together.
    pub scratch: usize,
    /// Bytes for a rescue's decoders. They replace the scratch space and three quarters of the
    /// buffers.
    pub decoders: usize,
    /// Bytes for patches. Any more go to a temporary file.
    pub patches: usize,
    pub threads: usize,
}

impl Budget {
    /// Divides the `memory`. The sixteenth that is left covers the allocator's waste.
    pub fn new(memory: usize, threads: usize) -> Self {
        let free = memory.saturating_sub(RESERVED).max(MIB);
        Self {
            all: free / 16 * 15,
            buffers: free / 2,
            scratch: free / 8 * 3,
            decoders: free / 4 * 3,
            patches: free / 16,
            threads,
        }
    }

    /// How many calls can run at once, if `each` takes so much scratch space.
    pub fn threads_for(&self, each: usize) -> usize {
        (self.scratch / each.max(MIB)).clamp(1, self.threads)
    }
}
