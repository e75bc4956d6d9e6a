//! Syndrome decoding from end to end: syndromes, key equation, roots and values.

use super::Repair;
use super::berlekamp_massey::{Problem, Solution};
use super::divide_and_conquer::key_equation;
use super::forney::forney;
use crate::error::{Error, Result};
use crate::field::{Chunk, Lanes, Symbol, chunks_for};
use crate::memory;
use crate::rs::code::Code;
use crate::simd::{Scratch, kernel};

/// The n - k from which divide and conquer measures faster: with the additive FFT, and without.
const LONG: [usize; 2] = [1200, 7000];

/// Lists the repairs of a word, shortened or not, and returns how many there are.
#[inline(always)]
pub(super) fn decode<L: Lanes>(
    l: L,
    code: &Code,
    word: &[L::Element],
    erasures: &[u32],
    max_errors: usize,
    repairs: &mut [Repair],
) -> Result<usize> {
    let (problem, mut scratch) =
        (Problem { code, erasures, max_degree: erasures.len() + max_errors }, Scratch::<32>::new());
    let state = scratch.zeroed::<Chunk<L>>(2 * problem.blocks())?;
    if code.syndromes_of(l, word, &mut state[..chunks_for(code.r())])? {
        return Ok(0);
    }
    kernel!(l, {
        let (delta, theta) = state.split_at_mut(state.len() / 2);
        let first_syndrome = delta[0][0].get();
        let solution = if !L::IS_BYTE && code.r() >= LONG[usize::from(!l.field().is_binary())] {
            solve_long(problem, word.len(), bytemuck::cast_slice_mut(delta))?
        } else {
            delta.as_flattened_mut()[code.r() + problem.max_degree] = Symbol::new(l.field().one());
            match delta.len() {
                1 if L::IS_BYTE => problem.solve_in_registers::<L, 1>(l, word.len(), delta),
                2 => problem.solve_in_registers::<L, 2>(l, word.len(), delta),
                3 if L::IS_BYTE => problem.solve_in_registers::<L, 3>(l, word.len(), delta),
                _ => problem.solve(l, word.len(), delta, theta),
            }
        };
        list_repairs(problem, l, word, delta, solution, first_syndrome, repairs)
    })
}

/// Turns the syndromes in `state` into Ω and Λ, laid out as [`Problem::solve`] leaves them.
#[inline(never)]
fn solve_long(
    Problem { code, erasures, max_degree }: Problem,
    len: usize,
    state: &mut [u16],
) -> Result<Solution> {
    let erased = memory::collect(erasures.iter().map(|&i| code.geometry.points[code.n - len + i as usize]))?;
    Ok(key_equation(&code.field, &state[..code.r()], &erased, max_degree)?.map(|[lambda, omega]| {
        state[..omega.len()].copy_from_slice(&omega);
        state[max_degree..][..lambda.len()].copy_from_slice(&lambda);
        (omega.len(), 0)
    }))
}

#[inline(always)]
fn list_repairs<L: Lanes>(
    problem: Problem,
    l: L,
    word: &[L::Element],
    delta: &[Chunk<L>],
    solution: Solution,
    first_syndrome: u16,
    repairs: &mut [Repair],
) -> Result<usize> {
    let (degree, start) = solution.ok_or(Error::UNCORRECTABLE)?;
    let state = &delta.as_flattened()[start..];
    let (omega, lambda) = (&state[..degree], &state[problem.max_degree..][..=degree]);
    forney(l, problem, word, lambda, omega, first_syndrome, &mut repairs[..degree])?;
    Ok(degree)
}
