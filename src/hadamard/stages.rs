//! The order of the butterflies, so that the data makes the fewest trips to memory.
//!
//! They are those of [`textbook::hadamard::fast`](crate::textbook::hadamard::fast), which passes
//! over the whole table for each stage.
//!
//! 1. A *pass* loads up to 16 vectors, runs up to four stages between them, and stores them. The
//!    first pass also runs the stages within each vector.
//! 2. A block that fits the first-level cache takes all its own stages before the next is touched.
//! 3. As soon as a block completes a larger one, that takes its stages too, depth first.

use std::ops::Range;

use super::{Butterflies, Number};
use crate::simd::{Simd, Vector, kernel, unroll, update_aligned_columns, update_columns};

/// A block fits the first-level cache.
const BLOCK_BYTES: usize = 16 << 10;

/// The most stages in a pass. Rows a power of 2 apart share a cache set, which has 8 ways on most
/// CPUs.
const PASS_STAGES: u32 = 3;

/// The most stages in a pass within the cache: as many as the registers hold. A rare type gets fewer
/// kernels.
const fn most_stages<S: Simd, T: Number>() -> u32 {
    if T::IS_RARE {
        2
    } else if S::IS_ROOMY {
        4
    } else {
        PASS_STAGES
    }
}

pub(super) fn run<S: Simd, T: Number>(s: S, data: &mut [S::Raw], stages: Range<u32>) {
    let inner = Butterflies::<S, T>::INNER;
    if stages.is_empty() {
        return;
    }
    let fused = stages.start == 0 && stages.end > inner && !T::IS_RARE;
    if !fused && stages.start < inner {
        some_inner_stages::<S, T>(s, data, stages.start..stages.end.min(inner));
    }
    // From here on stages count in vectors.
    let first = stages.start.saturating_sub(inner);
    let last = stages.end.saturating_sub(inner);
    let block_stages = (BLOCK_BYTES / S::BYTES).ilog2();
    let in_block = last.min(block_stages).max(first);
    let block = 1 << in_block.max(block_stages);
    for start in (0..data.len()).step_by(block) {
        let end = data.len().min(start + block);
        let mut done = first;
        if const { !T::IS_RARE } && fused {
            done = next_pass::<S, T>(in_block);
            pass::<S, T, true>(s, &mut data[start..end], 0, done);
        }
        across_rows::<S, T>(s, &mut data[start..end], done..in_block);
        done = in_block;
        // Merge every larger block that this one completes.
        while done < last {
            let count = (last - done - 1) % PASS_STAGES.min(most_stages::<S, T>()) + 1;
            let size = 1 << (done + count);
            if !end.is_multiple_of(size) {
                break;
            }
            pass::<S, T, false>(s, &mut data[end - size..end], done, count);
            done += count;
        }
    }
}

/// Runs the butterflies between vectors 2^j apart, for each j in `stages`: the whole transform,
/// where each lane is a word of its own.
#[inline(always)]
pub(crate) fn across_rows<S: Simd, T: Number>(s: S, rows: &mut [S::Raw], stages: Range<u32>) {
    let mut done = stages.start;
    while done < stages.end {
        let count = next_pass::<S, T>(stages.end - done);
        pass::<S, T, false>(s, rows, done, count);
        done += count;
    }
}

/// How many of the stages that are `left` in a block go into its next pass.
#[inline(always)]
fn next_pass<S: Simd, T: Number>(left: u32) -> u32 {
    let most = most_stages::<S, T>();
    if left <= most {
        left
    } else {
        most.min(PASS_STAGES)
    }
}

fn some_inner_stages<S: Simd, T: Number>(s: S, data: &mut [S::Raw], stages: Range<u32>) {
    kernel!(s, {
        let butterflies = Butterflies::<S, T>::new(s);
        for raw in data {
            let mut v = s.load(raw);
            for stage in 0..Butterflies::<S, T>::INNER {
                if stages.contains(&stage) {
                    v = butterflies.inner_stage(v, stage);
                }
            }
            *raw = v.raw();
        }
    })
}

/// `count` stages from `first` on, after the inner ones if `INNER`.
#[inline(always)]
fn pass<S: Simd, T: Number, const INNER: bool>(s: S, data: &mut [S::Raw], first: u32, count: u32) {
    if const { most_stages::<S, T>() >= 4 } && count == 4 {
        radix::<S, T, INNER, 16>(s, data, first)
    } else if const { most_stages::<S, T>() >= 3 } && count == 3 {
        radix::<S, T, INNER, 8>(s, data, first)
    } else if count == 2 {
        radix::<S, T, INNER, 4>(s, data, first)
    } else {
        radix::<S, T, INNER, 2>(s, data, first)
    }
}

fn radix<S: Simd, T: Number, const INNER: bool, const N: usize>(
    s: S,
    data: &mut [S::Raw],
    first: u32,
) {
    kernel!(s, {
        let butterflies = Butterflies::<S, T>::new(s);
        if const { INNER } {
            update_columns::<S, N>(
                s,
                data,
                1,
                #[inline(always)]
                |v| {
                    unroll!(for i in 0..N {
                        v[i] = butterflies.within(v[i]);
                    });
                    butterflies.across(v);
                },
            );
        } else {
            update_aligned_columns::<S, N>(
                s,
                data,
                1 << first,
                #[inline(always)]
                |v| butterflies.across(v),
            );
        }
    })
}
