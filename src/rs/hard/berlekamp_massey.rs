//! The key equation, by Berlekamp and Massey's algorithm.
//!
//! With E_i = e_i w_i, the syndromes S_j = Σ E_i x_i^j obey the recurrence Λ = Π (1 - x_i z).
//! Its reversal σ = Π (x - x_i) is the locator, which unlike Λ can have the point 0 as a root.

use crate::field::{Chunk, LANES, Lanes, Symbol, chunks_for, leading_zeros, shifted};
use crate::rs::code::Code;
use crate::simd::kernel;

/// The length of Λ and where Ω starts, or nothing if Λ is too long.
pub(super) type Solution = Option<(usize, usize)>;

/// Berlekamp–Massey with every future discrepancy kept at hand, so that no step needs a sum.
///
/// Let T = S + z^(r + max_degree). Before step i, `delta` is Λ·T without its first i terms: the
/// discrepancies still to come, then the evaluator Ω = Λ·S / z^r, then Λ itself. `theta` is the
/// same for the last shorter recurrence, scaled to a discrepancy of 1.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub code: &'a Code,
    pub erasures: &'a [u32],
    pub max_degree: usize,
}

/// The length of Λ, and lane 0 of `delta` and `theta`. These run ahead as scalars, so that no step
/// waits for the last one's vectors.
#[derive(Clone, Copy)]
struct Progress {
    degree: usize,
    discrepancy: u16,
    first_theta: u16,
}

impl Problem<'_> {
    #[inline(always)]
    pub fn blocks(self) -> usize {
        chunks_for(self.code.r() + self.max_degree + 1)
    }

    /// Solves for a word of `len` symbols, given its syndromes in `delta`. The last `delta` is left
    /// backwards in `reversed`, since the locator and Forney's formula take Λ and Ω that way.
    #[inline(always)]
    pub fn solve<L: Lanes>(
        &self,
        l: L,
        len: usize,
        delta: &mut [Chunk<L>],
        reversed: &mut [Chunk<L>],
    ) -> Solution {
        kernel!(l, {
            delta.as_flattened_mut()[self.code.r() + self.max_degree] = Symbol::new(l.field().one());
            let solution = match delta.len() {
                _ if const { L::SUMS_APART } => self.steps(l, len, delta, reversed),
                1 if L::IS_BYTE => self.steps_in_registers::<L, 1>(l, len, delta),
                2 => self.steps_in_registers::<L, 2>(l, len, delta),
                3 if L::IS_BYTE => self.steps_in_registers::<L, 3>(l, len, delta),
                _ => self.steps(l, len, delta, reversed),
            };
            for (to, from) in reversed.iter_mut().zip(delta.iter().rev()) {
                *to = l.chunk(l.reversed(l.load(from)));
            }
            solution
        })
    }

    /// Runs every step, given T in `delta`. The erasures take the first.
    #[inline(always)]
    fn steps<L: Lanes>(self, l: L, len: usize, delta: &mut [Chunk<L>], theta: &mut [Chunk<L>]) -> Solution {
        let points = &self.code.geometry.points[self.code.n - len..];
        for &position in self.erasures {
            let x = l.factor(points[position as usize]);
            for j in 0..delta.len() {
                delta[j] = l.chunk(l.sub(shifted(l, delta, j), l.scale(x, l.load(&delta[j]))));
            }
        }
        theta.copy_from_slice(delta);
        let (erased, first) = (self.erasures.len(), l.lane(l.load(&delta[0]), 0));
        let mut progress = Progress { degree: erased, discrepancy: first, first_theta: first };
        for step in erased..self.code.r() {
            if let Some(solution) = self.step(l, step, &mut progress, delta, theta) {
                return solution;
            }
        }
        Some((progress.degree, 0))
    }

    /// With a constant number of blocks the compiler keeps the whole state in registers.
    #[inline(always)]
    fn steps_in_registers<L: Lanes, const N: usize>(
        self,
        l: L,
        len: usize,
        delta: &mut [Chunk<L>],
    ) -> Solution {
        let [mut state, mut theta] = [[[Symbol::new(0); LANES]; N]; 2];
        state.copy_from_slice(delta);
        let solution = self.steps(l, len, &mut state, &mut theta);
        delta.copy_from_slice(&state);
        solution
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
}
