//! Shares out the memory that `-m` allows.

use std::num::NonZeroUsize;
use std::thread;

pub const MIB: usize = 1 << 20;

/// Files are read in pieces of this length, which stay in the cache while they are hashed.
pub const PIECE: usize = 1 << 17;

/// For the program itself, and the description of 32,768 slices.
const RESERVED: usize = 12 * MIB;

/// A thread needs this much for its stack, its pieces and its own heap.
const LEAST_PER_THREAD: usize = 4 * MIB;

/// The bytes that the library's elimination takes, for each entry of a square matrix.
pub const PER_ENTRY: usize = 14;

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
    /// As many as were `asked` for, or one for each core, if the `memory` allows.
    pub fn threads(memory: usize, asked: Option<NonZeroUsize>) -> usize {
        let cores = thread::available_parallelism().ok();
        let wanted = asked.or(cores).map_or(1, NonZeroUsize::get);
        wanted.min(memory / LEAST_PER_THREAD).max(1)
    }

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
