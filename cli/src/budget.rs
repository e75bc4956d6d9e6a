//! Shares out the memory that `-m` allows, and the file descriptors that the system does.

use std::num::NonZeroUsize;
use std::thread;

pub const MIB: usize = 1 << 20;

/// Files are read in pieces of this length, which stay in the cache while they are hashed.
pub const PIECE: usize = 1 << 17;

/// For the program itself, and the description of 32,768 slices.
const RESERVED: usize = 12 * MIB;

/// A thread needs this much for its stack, its pieces and its own heap.
const LEAST_PER_THREAD: usize = 4 * MIB;

/// A thread reads one file as it writes another.
const DESCRIPTORS_PER_THREAD: usize = 2;

/// For the file of patches, and for listing folders.
const RESERVED_DESCRIPTORS: usize = 4;

/// Files past these are opened for each read, which costs little when they are so many.
const MOST_KEPT_OPEN: usize = 128;

/// The bytes that the library's elimination takes, for each entry of a square matrix.
pub const PER_ENTRY: usize = 14;

/// What may be in use at once.
pub struct Allowance {
    pub threads: usize,
    /// Files that stay open between reads.
    pub kept_open: usize,
}

impl Allowance {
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

/// Up to `most`. They are counted by taking them, since the limit also covers inherited ones.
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
    /// For the large buffers of the step that is running.
    pub buffers: usize,
    /// For the library's calls beside them, on all threads together.
    pub scratch: usize,
    /// For a rescue's decoders, which run beside a quarter of those.
    pub decoders: usize,
    /// For patches. Any more go to a temporary file.
    pub patches: usize,
    pub threads: usize,
}

impl Budget {
    /// What is not given out covers the allocator's waste.
    pub fn new(memory: usize, threads: usize) -> Self {
        let free = memory.saturating_sub(RESERVED).max(MIB);
        Self {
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
