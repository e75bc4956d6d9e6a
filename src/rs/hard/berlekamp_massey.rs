//! Syndrome decoding: Berlekamp–Massey, Chien search and Forney's formula.
//!
//! With E_i = e_i w_i, the syndromes S_j = Σ E_i x_i^j obey the recurrence Λ = Π (1 - x_i z).
//! Its reversal σ = Π (x - x_i) is the locator, which unlike Λ can have the point 0 as a root.

use super::Code;
use super::decode::Repair;
use super::forney::forney;
use crate::error::{Error, Result};
use crate::field::{Block, Chunk, LANES, Lanes, Symbol, chunks_for};
use crate::simd::{Scratch, kernel, unroll};

/// The length of Λ and where Ω starts, or nothing if Λ is too long.
type Solution = Option<(usize, usize)>;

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
        let first_syndrome = problem.prepare(l, word.len(), delta);
        let [solution] = match delta.len() {
            1 => problem.solve_in_registers::<L, 1, 1>(l, [delta]),
            2 => problem.solve_in_registers::<L, 2, 1>(l, [delta]),
            _ => problem.solve(l, [delta], [theta]),
        };
        problem.list_repairs(l, word, delta, solution, first_syndrome, repairs)
    })
}

/// [`decode`] for two whole words of a code that [`suits_pairs`]. A step of the recurrence mostly
/// waits for the one before it, and the other word's fills that time.
pub(super) fn decode_pair<L: Lanes>(
    l: L,
    code: &Code,
    words: [&[L::Element]; 2],
    max_errors: usize,
    repairs: [&mut [Repair]; 2],
) -> Result<[Result<usize>; 2]> {
    let (problem, mut states) =
        (Problem { code, erasures: &[], max_degree: max_errors }, [[[Symbol::new(0); LANES]; 2]; 2]);
    let mut is_clean = true;
    for (word, state) in words.iter().zip(&mut states) {
        is_clean &= code.syndromes_of(l, word, &mut state[..chunks_for(code.r())])?;
    }
    if is_clean {
        return Ok([Ok(0), Ok(0)]);
    }
    kernel!(l, {
        let [a, b] = &mut states;
        let first_syndromes = [problem.prepare(l, code.n, a), problem.prepare(l, code.n, b)];
        let (solutions, mut counts) = (problem.solve_in_registers::<L, 2, 2>(l, [a, b]), [Ok(0), Ok(0)]);
        for (i, repairs) in
            repairs.into_iter().enumerate().filter(|&(i, _)| !matches!(solutions[i], Some((0, _))))
        {
            counts[i] =
                problem.list_repairs(l, words[i], &states[i], solutions[i], first_syndromes[i], repairs);
        }
        Ok(counts)
    })
}

/// Whether the states of two words fit the registers.
pub(super) fn suits_pairs(code: &Code, max_errors: usize) -> bool {
    Problem { code, erasures: &[], max_degree: max_errors }.blocks() <= 2
}

/// Berlekamp–Massey with every future discrepancy kept at hand, so that no step needs a sum.
///
/// Let T = S + z^(r + max_degree). Before step i, `delta` is Λ·T without its first i terms: the
/// discrepancies still to come, then the evaluator Ω = Λ·S / z^r, then Λ itself. `theta` is the
/// same for the last shorter recurrence, scaled to a discrepancy of 1.
#[derive(Clone, Copy)]
struct Problem<'a> {
    code: &'a Code,
    erasures: &'a [u32],
    max_degree: usize,
}

/// The length of Λ, and lane 0 of `delta` and `theta`. These run ahead as scalars, so that no step
/// waits for the last one's vectors.
#[derive(Clone, Copy, Default)]
struct Progress {
    degree: usize,
    discrepancy: u16,
    first_theta: u16,
}

impl Problem<'_> {
    #[inline(always)]
    fn blocks(self) -> usize {
        chunks_for(self.code.r() + self.max_degree + 1)
    }

    /// Turns the syndromes of a word of `len` symbols into `delta` after one step for each erasure.
    /// Returns the first syndrome.
    #[inline(always)]
    fn prepare<L: Lanes>(self, l: L, len: usize, delta: &mut [Chunk<L>]) -> u16 {
        let (first_syndrome, points) = (delta[0][0].get(), &self.code.geometry.points[self.code.n - len..]);
        delta.as_flattened_mut()[self.code.r() + self.max_degree] = Symbol::new(l.field().one());
        for &position in self.erasures {
            let x = l.factor(points[position as usize]);
            for j in 0..delta.len() {
                delta[j] = l.chunk(l.sub(shifted(l, delta, j), l.scale(x, l.load(&delta[j]))));
            }
        }
        first_syndrome
    }

    /// Runs the remaining steps for W words in turn.
    #[inline(always)]
    fn solve<L: Lanes, const W: usize>(
        self,
        l: L,
        delta: [&mut [Chunk<L>]; W],
        theta: [&mut [Chunk<L>]; W],
    ) -> [Solution; W] {
        let (erased, mut progress, mut solutions) =
            (self.erasures.len(), [Progress::default(); W], [None; W]);
        unroll!(w < W => {
            theta[w].copy_from_slice(delta[w]);
            let first = l.lane(l.load(&delta[w][0]), 0);
            progress[w] = Progress { degree: erased, discrepancy: first, first_theta: first };
        });
        for step in erased..self.code.r() {
            unroll!(w < W => if solutions[w].is_none() {
                if W > 1 {
                    // The other word hides the wait, so the scalars are not worth their instructions.
                    progress[w].discrepancy = l.lane(l.load(&delta[w][0]), 0);
                }
                solutions[w] = self.step(l, step, &mut progress[w], delta[w], theta[w]);
            });
            if solutions.iter().all(Option::is_some) {
                break;
            }
        }
        std::array::from_fn(|w| solutions[w].unwrap_or(Some((progress[w].degree, 0))))
    }

    /// With a constant number of blocks the compiler keeps the whole state in registers.
    #[inline(always)]
    fn solve_in_registers<L: Lanes, const N: usize, const W: usize>(
        self,
        l: L,
        delta: [&mut [Chunk<L>]; W],
    ) -> [Solution; W] {
        let mut state = [[[Symbol::new(0); LANES]; N]; W];
        unroll!(w < W => state[w].copy_from_slice(delta[w]));
        let mut theta = state;
        let solutions =
            self.solve(l, state.each_mut().map(|s| &mut s[..]), theta.each_mut().map(|t| &mut t[..]));
        unroll!(w < W => delta[w].copy_from_slice(&state[w]));
        solutions
    }

    /// Gives the solution if this step settles it.
    #[inline(always)]
    fn step<L: Lanes>(
        self,
        l: L,
        step: usize,
        progress: &mut Progress,
        delta: &mut [Chunk<L>],
        theta: &mut [Chunk<L>],
    ) -> Option<Solution> {
        let (Progress { degree, discrepancy, first_theta }, erased) = (*progress, self.erasures.len());
        if discrepancy == 0 && leading_zeros(l, delta, self.code.r() - step) {
            return Some(Some((degree, self.code.r() - step)));
        }
        let (second, factor) = (l.lane(l.load(&delta[0]), 1), l.factor(discrepancy));
        progress.discrepancy = l.difference(second, l.product(first_theta, discrepancy));
        if discrepancy != 0 && 2 * degree <= step + erased {
            progress.degree = step + erased + 1 - degree;
            if progress.degree > self.max_degree {
                return Some(None);
            }
            progress.first_theta = l.product(second, l.reciprocal(discrepancy));
            let inverse = l.factor(l.reciprocal(discrepancy));
            for j in 0..delta.len() {
                let next = shifted(l, delta, j);
                delta[j] = l.chunk(l.sub(next, l.scale(factor, l.load(&theta[j]))));
                theta[j] = l.chunk(l.scale(inverse, next));
            }
        } else {
            for j in 0..delta.len() {
                delta[j] = l.chunk(l.sub(shifted(l, delta, j), l.scale(factor, l.load(&theta[j]))));
            }
        }
        None
    }

    #[inline(always)]
    fn list_repairs<L: Lanes>(
        self,
        l: L,
        word: &[L::Element],
        delta: &[Chunk<L>],
        solution: Solution,
        first_syndrome: u16,
        repairs: &mut [Repair],
    ) -> Result<usize> {
        let (degree, start) = solution.ok_or(Error::UNCORRECTABLE)?;
        let state = &delta.as_flattened()[start..];
        let (omega, lambda) = (&state[..degree], &state[self.max_degree..][..=degree]);
        forney(l, self.code, word, lambda, omega, first_syndrome, &mut repairs[..degree])?;
        Ok(degree)
    }
}

/// Block j of `terms` without its first term.
#[inline(always)]
pub(super) fn shifted<L: Lanes>(l: L, terms: &[Chunk<L>], j: usize) -> Block<L> {
    let next = match terms.get(j + 1) {
        Some(next) => l.load(next),
        None => l.splat(0),
    };
    l.shift_down(l.load(&terms[j]), next)
}

/// Whether the first `count` terms are all 0.
#[inline(always)]
pub(super) fn leading_zeros<L: Lanes>(l: L, terms: &[Chunk<L>], count: usize) -> bool {
    for (j, block) in terms.iter().enumerate() {
        let support = l.support(l.load(block));
        if support != 0 {
            return LANES * j + support.trailing_zeros() as usize >= count;
        }
    }
    true
}
