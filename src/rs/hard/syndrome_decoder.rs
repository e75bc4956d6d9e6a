//! Syndrome decoding from end to end: syndromes, key equation, roots and values.

use super::Repair;
use super::berlekamp_massey::{Problem, Solution};
use super::chien::Search;
use super::divide_and_conquer::key_equation;
use super::forney::forney;
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Symbol, chunks_for};
use crate::memory;
use crate::simd::Scratch;

/// The n - k from which divide and conquer measures faster: with the additive FFT, and without.
const LONG: [usize; 2] = [1200, 7000];

/// Lists the repairs of a word, shortened or not, and returns how many there are.
#[inline(never)]
pub(super) fn decode<L: Lanes>(
    l: L,
    problem: Problem,
    word: &[L::Element],
    repairs: &mut [Repair],
) -> Result<usize> {
    let (Problem { code, erasures, max_degree }, mut scratch) = (problem, Scratch::<32>::new());
    let (delta, theta) = scratch.zeroed::<Chunk<L>>(2 * problem.blocks())?.split_at_mut(problem.blocks());
    if code.syndromes_of(l, word, &mut delta[..chunks_for(code.r())])? {
        return Ok(0);
    }
    let first_syndrome = delta[0][0].get();
    let solution = if !L::IS_BYTE && code.r() >= LONG[usize::from(!code.field.is_binary())] {
        solve_long(problem, word.len(), bytemuck::cast_slice(delta), bytemuck::cast_slice_mut(theta))?
    } else {
        problem.solve(l, word.len(), delta, theta)
    };
    let (degree, start) = solution.ok_or(Error::UNCORRECTABLE)?;
    let (reversed, end) = (theta.as_flattened(), LANES * theta.len() - start);
    let (omega, locator) =
        (&reversed[end - degree..end], &reversed[end - max_degree - degree - 1..][..=degree]);
    let search = Search { code, len: word.len(), erasures, locator };
    forney(l, search, omega, word, first_syndrome, &mut repairs[..degree]).map(|()| degree)
}

/// [`Problem::solve`] by divide and conquer.
#[inline(never)]
fn solve_long(
    Problem { code, erasures, max_degree }: Problem,
    len: usize,
    syndromes: &[u16],
    reversed: &mut [u16],
) -> Result<Solution> {
    let erased = memory::collect(erasures.iter().map(|&i| code.geometry.points[code.n - len + i as usize]))?;
    Ok(key_equation(&code.field, &syndromes[..code.r()], &erased, max_degree)?.map(|[lambda, omega]| {
        reversed[..omega.len()].copy_from_slice(&omega);
        reversed[max_degree..][..lambda.len()].copy_from_slice(&lambda);
        reversed.reverse();
        (omega.len(), 0)
    }))
}
