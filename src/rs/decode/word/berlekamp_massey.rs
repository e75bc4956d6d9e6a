//! Berlekamp–Massey for one word, with every future discrepancy kept in a vector.
//!
//! It finds the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey). There
//! each step sums a discrepancy, which is a term of Λ·S, and a sum across lanes is slow.
//!
//! 1. So keep Λ·S itself, and B·S. They are updated by the same rule as Λ and B, lane by lane, and
//!    the discrepancy is simply read.
//! 2. Drop a term of each at every step. The discrepancy is then always in lane 0, and Massey's
//!    shift x is no longer needed.
//! 3. Scale B when it is saved, so that its discrepancy b is 1.
//! 4. Use T = S + z^(r + max_degree) in place of S. Then Λ rides in the top of Λ·T, and needs no
//!    vector of its own. What is left of Λ·S at the end is the evaluator.
//! 5. An erasure is a step that multiplies by (1 - x_i z), whatever the discrepancy.
//! 6. Stop early once all the discrepancies to come are 0.
//!
//! Before step i, `delta` is Λ·T without its first i terms, and `theta` is the same for B:
//!
//! ```text
//! lane:   0                        r - i                  r - i + max_degree
//!         | discrepancies to come  | evaluator, then 0s   | Λ, then 0s
//! ```
//!
//! Steps 1, 2 and 4 are those of D. V. Sarwate and N. R. Shanbhag, "High-speed architectures for
//! Reed–Solomon decoders", *IEEE Transactions on VLSI Systems* 9(5), 641–655, 2001.

use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Symbol, chunks_for, leading_zeros, shifted};
use crate::rs::decode::task::{Solution, Task};
use crate::simd::unroll;

/// With at most this many blocks, counting the empty ones costs more than skipping them saves.
const FEW_BLOCKS: usize = 3;

/// The number of blocks in T.
#[inline(always)]
pub(super) fn blocks(task: &Task) -> usize {
    chunks_for(task.code.r() + task.max_degree + 1)
}

/// How the steps ended.
#[derive(Clone, Copy)]
struct Ending {
    /// L, the length of Λ, erasures included.
    length: usize,
    /// The number of steps that the early stop skipped.
    steps_left: usize,
}

/// Solves the key equation for the syndromes in `delta`. The solution is left in `spare`, which has
/// the same length.
#[inline(always)]
pub(super) fn solve<'a, L: Lanes>(
    l: L,
    task: &Task,
    delta: &mut [Chunk<L>],
    spare: &'a mut [Chunk<L>],
) -> Result<Solution<'a, L::Element>> {
    // Every arm runs the same steps. A constant length keeps the vectors in registers, which on
    // AVX2 makes RS(255,223) decode 1.1 times as fast, and JT65's (63,12) 1.3 times.
    let ending = match delta.len() {
        1 if const { L::SHUFFLES_BYTES } => in_registers::<L, 1>(l, task, delta, spare),
        2 if const { L::SHUFFLES_BYTES } => in_registers::<L, 2>(l, task, delta, spare),
        3 if const { L::SHUFFLES_BYTES } => in_registers::<L, 3>(l, task, delta, spare),
        _ => {
            let ending = steps(l, task, delta, spare);
            reverse(l, delta, spare);
            ending
        }
    };
    let Some(Ending { length, steps_left }) = ending else {
        return Err(Error::UNCORRECTABLE);
    };

    // `spare` is `delta` reversed, so each part of the diagram above now ends where it began.
    let reversed = spare.as_flattened();
    let evaluator_end = reversed.len() - steps_left;
    let locator_end = evaluator_end - task.max_degree;
    Ok(Solution {
        locator: &reversed[locator_end - length - 1..locator_end],
        evaluator: &reversed[evaluator_end - length..evaluator_end],
    })
}

#[inline(always)]
fn in_registers<L: Lanes, const N: usize>(
    l: L,
    task: &Task,
    syndromes: &[Chunk<L>],
    reversed: &mut [Chunk<L>],
) -> Option<Ending> {
    let mut delta = [[Symbol::new(0); LANES]; N];
    let mut theta = delta;
    unroll!(for j in 0..N {
        delta[j] = l.chunk(l.load(&syndromes[j]));
    });
    let ending = steps(l, task, &mut delta, &mut theta);
    reverse(l, &delta, &mut reversed[..N]);
    ending
}

/// Runs the steps. It gives `None` if Λ grows longer than the task allows.
#[inline(always)]
fn steps<L: Lanes>(
    l: L,
    task: &Task,
    delta: &mut [Chunk<L>],
    theta: &mut [Chunk<L>],
) -> Option<Ending> {
    let r = task.code.r();
    let erased = task.erasures.len();
    start(l, task, delta, theta);
    let mut length = erased;
    // Lane 0 of `delta` and of `theta` is also kept as a scalar, so that no step waits for the last
    // one's vectors.
    let mut discrepancy = l.lane(l.load(&delta[0]), 0);
    let mut first_of_theta = discrepancy;

    for step in erased..r {
        let steps_left = r - step;
        if discrepancy == 0 && leading_zeros(l, delta, steps_left) {
            return Some(Ending { length, steps_left });
        }
        // Massey's N + 1 - L, where the erasures count in N and in L.
        let grown_length = step + erased + 1 - length;
        let grows = discrepancy != 0 && grown_length > length;

        // Neither Λ nor the shifted B has a higher degree than the longer of the two lengths. So
        // the lanes past this are 0 in both vectors, and as Λ moves down, the last blocks fall
        // empty.
        let start_of_lambda = steps_left + task.max_degree;
        let last_lane = start_of_lambda + length.max(grown_length);
        let live = if delta.len() > FEW_BLOCKS {
            chunks_for(last_lane + 1).min(delta.len())
        } else {
            delta.len()
        };
        let delta = &mut delta[..live];
        let theta = &mut theta[..live];

        let second_of_delta = l.lane(l.load(&delta[0]), 1);
        let next_discrepancy =
            l.difference(second_of_delta, l.product(first_of_theta, discrepancy));
        let factor = l.factor(discrepancy);
        if grows {
            if grown_length > task.max_degree {
                return None;
            }
            length = grown_length;
            first_of_theta = l.product(second_of_delta, l.reciprocal(discrepancy));
            let inverse = l.factor(l.reciprocal(discrepancy));
            for j in 0..delta.len() {
                let old = shifted(l, delta, j);
                delta[j] = l.chunk(l.sub(old, l.scale(factor, l.load(&theta[j]))));
                theta[j] = l.chunk(l.scale(inverse, old));
            }
        } else {
            for j in 0..delta.len() {
                delta[j] = l.chunk(l.sub(shifted(l, delta, j), l.scale(factor, l.load(&theta[j]))));
            }
        }
        discrepancy = next_discrepancy;
    }
    Some(Ending {
        length,
        steps_left: 0,
    })
}

/// Builds T from the syndromes, takes a step for each erasure, and sets B to the resulting Λ.
#[inline(always)]
fn start<L: Lanes>(l: L, task: &Task, delta: &mut [Chunk<L>], theta: &mut [Chunk<L>]) {
    let last = delta.last_mut().expect("T has a term");
    let top_lane = (task.code.r() + task.max_degree) % LANES;
    *last = l.chunk(l.with_lane(l.load(last), top_lane, l.field().one()));
    for &position in task.erasures {
        let x = l.factor(task.point(position));
        for j in 0..delta.len() {
            delta[j] = l.chunk(l.sub(shifted(l, delta, j), l.scale(x, l.load(&delta[j]))));
        }
    }
    for (to, from) in theta.iter_mut().zip(&*delta) {
        *to = l.chunk(l.load(from));
    }
}

#[inline(always)]
fn reverse<L: Lanes>(l: L, source: &[Chunk<L>], target: &mut [Chunk<L>]) {
    for (to, from) in target.iter_mut().zip(source.iter().rev()) {
        *to = l.chunk(l.reversed(l.load(from)));
    }
}
