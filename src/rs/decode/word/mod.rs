//! Syndrome decoding of one word, whose polynomials lie across the lanes.
//!
//! It equals [`textbook::syndrome::decode`](crate::textbook::syndrome::decode), step for step:
//!
//! 1. The syndromes are the word times a matrix. Most words are clean, and stop here.
//! 2. `berlekamp_massey` gives the locator and the evaluator together.
//! 3. `chien` finds the locator's roots, and `at_roots` the values there that step 4 needs.
//! 4. `forney` divides them.
//!
//! Bytes in vectors take the last two together, in `everywhere`. They are all one kernel there,
//! since a call costs a short word as much as a step does.

pub(super) mod at_roots;
mod berlekamp_massey;
mod bitwise;
pub(super) mod chien;
mod everywhere;
pub(super) mod forney;

use super::repair::{Repair, Repairs};
use super::task::Task;
use crate::error::Result;
use crate::field::{Chunk, Lanes, Symbol, chunks_for};
use crate::simd::{Scratch, kernel};

/// Lists the repairs of a word, shortened or not.
#[inline(always)]
pub(super) fn decode<'a, L: Lanes>(
    l: L,
    task: &Task,
    word: &[L::Element],
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    kernel!(l, {
        let blocks = berlekamp_massey::blocks(task);
        let mut scratch = Scratch::<32>::new();
        let (delta, spare) = scratch.zeroed::<Chunk<L>>(2 * blocks)?.split_at_mut(blocks);

        let syndromes = &mut delta[..chunks_for(task.code.r())];
        let is_codeword = task.code.syndromes_of(l, word, syndromes)?;
        if is_codeword {
            return Ok(&[][..]);
        }
        let first_syndrome = delta[0][0].get();
        let solution = berlekamp_massey::solve(l, task, delta, spare)?;
        if const { L::SHUFFLES_BYTES } && everywhere::suits::<L>(task, solution.evaluator.len()) {
            everywhere::repairs(l, task, solution, word, first_syndrome, room)
        } else {
            forney::repairs(l, task, solution, word, first_syndrome, room)
        }
    })
}
