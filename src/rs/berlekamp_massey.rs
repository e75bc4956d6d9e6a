//! Syndrome decoding: Berlekamp–Massey, Chien search and Forney's formula.
//!
//! With E_i = e_i w_i, the syndromes S_j = Σ E_i x_i^j obey the recurrence Λ = Π (1 - x_i z).
//! Its reversal σ = Π (x - x_i) is the locator, which unlike Λ can have the point 0 as a root.

use super::Code;
use super::chien::{Room, Roots};
use super::decode::Repair;
use crate::error::{Error, Result};
use crate::field::{Block, Chunk, LANES, Lanes, Symbol, chunks_for};

use crate::simd::{Scratch, kernel};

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
    let (r, mut scratch) = (code.r(), Scratch::<32>::new());
    let max_degree = erasures.len() + max_errors;
    let state = scratch.zeroed::<Chunk<L>>(2 * chunks_for(r + max_degree + 1))?;
    if code.syndromes_of(l, word, &mut state[..chunks_for(r)])? {
        return Ok(0);
    }
    kernel!(l, {
        let problem =
            Problem { r, points: &code.geometry.points[code.n - word.len()..], erasures, max_degree };
        let (delta, theta) = state.split_at_mut(state.len() / 2);
        let first_syndrome = delta[0][0].get();
        delta.as_flattened_mut()[r + max_degree] = Symbol::new(l.field().one());
        let solution = match delta.len() {
            1 => problem.solve_in_registers::<L, 1>(l, delta),
            2 => problem.solve_in_registers::<L, 2>(l, delta),
            _ => problem.solve(l, delta, theta),
        };
        let (degree, start) = solution.ok_or(Error::UNCORRECTABLE)?;
        let state = &delta.as_flattened()[start..];
        let (omega, lambda) = (&state[..degree], &state[max_degree..][..=degree]);
        forney(l, code, word, lambda, omega, first_syndrome, &mut repairs[..degree])?;
        Ok(degree)
    })
}

struct Problem<'a> {
    r: usize,
    points: &'a [u16],
    erasures: &'a [u32],
    max_degree: usize,
}

impl Problem<'_> {
    /// Berlekamp–Massey with every future discrepancy kept at hand, so that no step needs a sum.
    ///
    /// Let T = S + z^(r + max_degree). Before step i, `delta` is Λ·T without its first i terms:
    /// the discrepancies still to come, then the evaluator Ω = Λ·S / z^r, then Λ itself. `theta` is
    /// the same for the last shorter recurrence, scaled to a discrepancy of 1.
    ///
    /// Returns the length of Λ and where Ω starts, unless Λ is too long.
    #[inline(always)]
    fn solve<L: Lanes>(
        &self,
        l: L,
        delta: &mut [Chunk<L>],
        theta: &mut [Chunk<L>],
    ) -> Option<(usize, usize)> {
        let erased = self.erasures.len();
        for &position in self.erasures {
            let x = l.factor(self.points[position as usize]);
            for j in 0..delta.len() {
                delta[j] = l.chunk(l.sub(shifted(l, delta, j), l.scale(x, l.load(&delta[j]))));
            }
        }
        theta.copy_from_slice(delta);
        let mut degree = erased;
        // Lane 0 of each also runs ahead as a scalar, so that no step waits for the last one's vectors.
        let mut next_discrepancy = l.lane(l.load(&delta[0]), 0);
        let mut first_theta = next_discrepancy;
        for step in erased..self.r {
            let (discrepancy, second) = (next_discrepancy, l.lane(l.load(&delta[0]), 1));
            next_discrepancy = l.difference(second, l.product(first_theta, discrepancy));
            if discrepancy == 0 && leading_zeros(l, delta, self.r - step) {
                return Some((degree, self.r - step));
            }
            let factor = l.factor(discrepancy);
            if discrepancy != 0 && 2 * degree <= step + erased {
                degree = step + erased + 1 - degree;
                if degree > self.max_degree {
                    return None;
                }
                first_theta = l.product(second, l.reciprocal(discrepancy));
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
        }
        Some((degree, 0))
    }

    /// With a constant number of blocks the compiler keeps the whole state in registers.
    #[inline(always)]
    fn solve_in_registers<L: Lanes, const N: usize>(
        &self,
        l: L,
        delta: &mut [Chunk<L>],
    ) -> Option<(usize, usize)> {
        let mut state: [Chunk<L>; N] = *delta.first_chunk()?;
        let mut theta = state;
        let solution = self.solve(l, &mut state, &mut theta);
        delta[..N].copy_from_slice(&state);
        solution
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

/// With σ and ω the reversals of Λ and Ω, the error at a root x_i is -ω(x_i) / (σ'(x_i) w_i x_i^r).
#[inline(always)]
fn forney<L: Lanes>(
    l: L,
    code: &Code,
    word: &[L::Element],
    lambda: &[L::Element],
    omega: &[L::Element],
    first_syndrome: u16,
    repairs: &mut [Repair],
) -> Result<()> {
    let (degree, padding) = (omega.len(), code.n - word.len());
    let (mut scratch, mut room) = (Scratch::<32>::new(), Room::new());
    let blocks = chunks_for(degree + 1);
    let (poly, rest) = scratch.zeroed::<Chunk<L>>(3 * blocks)?.split_at_mut(blocks);
    let (poly, (slopes, numerators)) = (&mut poly.as_flattened_mut()[..=degree], rest.split_at_mut(blocks));

    reverse(lambda, poly);
    let mut roots = Roots::find(l, code, padding, poly, repairs, &mut room)?;
    roots.evaluate_derivative(poly, slopes)?;
    reverse(omega, poly);
    roots.evaluate(&poly[..degree], numerators)?;

    let constants = &code.forney[padding..];
    for (([position, value], numerator), slope) in
        repairs.iter_mut().zip(numerators.as_flattened()).zip(slopes.as_flattened())
    {
        let i = usize::from(*position);
        *value = l.sum(word[i].get(), l.fraction(numerator.get(), constants[i], slope.get()));
    }
    if lambda[degree].get() == 0 {
        repair_point_zero(code, word, first_syndrome, repairs);
    }
    Ok(())
}

#[inline(always)]
fn reverse<E: Copy>(source: &[E], target: &mut [E]) {
    for (to, from) in target.iter_mut().zip(source.iter().rev()) {
        *to = *from;
    }
}

/// An error at the point 0 shows in S_0 = Σ e_i w_i alone: it is what the others leave of that sum.
#[cold]
fn repair_point_zero<E: Symbol>(code: &Code, word: &[E], first_syndrome: u16, repairs: &mut [Repair]) {
    let (field, padding) = (&code.field, code.n - word.len());
    let (points, checks) = (&code.geometry.points[padding..], &code.geometry.checks[padding..]);
    let left = repairs.iter().fold(first_syndrome, |sum, &[i, value]| {
        let i = usize::from(i);
        field.sub(sum, field.mul(field.sub(word[i].get(), value), checks[i]))
    });
    for [i, value] in repairs.iter_mut().filter(|[i, _]| points[usize::from(*i)] == 0) {
        *value = field.sub(*value, field.quotient(left, checks[usize::from(*i)]));
    }
}
