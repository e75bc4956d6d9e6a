//! Shares out the memory that `-m` allows.

use std::num::NonZeroUsize;
use std::thread;

pub const MIB: usize = 1 << 20;

/// Files are read in pieces of this length, which stay in the cache while they are hashed.
pub const PIECE: usize = 1 << 17;

/// For the program itself, and the description of 32,768 slices.
const RESERVED: usize = 12 * MIB;

/// A thread needs this much for its stack, its pieces and the library's scratch space.
const LEAST_PER_THREAD: usize = 4 * MIB;

#[derive(Clone, Copy)]
pub struct Budget {
    /// For the large buffers of the step that is running.
    pub buffers: usize,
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

    /// What is not given out covers the library's scratch space and the allocator's waste.
    pub fn new(memory: usize, threads: usize) -> Self {
        let free = memory.saturating_sub(RESERVED).max(MIB);
        Self {
            buffers: free / 2,
            decoders: free / 4 * 3,
            patches: free / 16,
            threads,
        }
    }
}
