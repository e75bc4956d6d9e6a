//! Berlekamp–Massey for a long sequence, by divide and conquer.
//!
//! It finds the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey). Each step
//! there replaces the pair (Λ, B) by sums of multiples of the two. So a run of steps is a 2 × 2
//! matrix of polynomials, and it depends only on as many terms of Λ·S and B·S as it has steps.
//!
//! 1. Find the matrix of the first half of the steps.
//! 2. Apply it to Λ·S and B·S, by fast products, for the terms that the second half depends on.
//! 3. Find the matrix of the second half, and multiply the two.
//!
//! Source: R. E. Blahut, *Fast Algorithms for Digital Signal Processing*, Addison-Wesley, 1985,
//! chapter 11.

use crate::error::Result;
use crate::field::Field;
use crate::memory;
use crate::poly::{self, add_at, trim};

/// Runs of up to this many steps are taken one step at a time. Half or twice this measures 4%
/// slower.
const LEAF: usize = 1500;

/// The two recurrences that Berlekamp–Massey ends with.
pub(crate) struct Recurrences {
    /// The shortest recurrence Λ, with constant term 1, and its length L.
    pub lambda: Vec<u16>,
    pub length: usize,
    /// Massey's auxiliary polynomial B, as the next step would use it. For N syndromes its length
    /// is N + 1 - L.
    pub other: Vec<u16>,
}

impl Recurrences {
    pub(crate) fn of(field: &Field, syndromes: &[u16]) -> Result<Self> {
        // At the start Λ = 1 and B = z.
        let one = [field.one()];
        let z = [0, field.one()];
        let z_times_s = memory::joined(&[0], syndromes)?;
        let mut solver = Solver {
            field,
            step: 0,
            length: 0,
        };
        let run = solver.solve(syndromes, &z_times_s[..syndromes.len()])?;

        let mut lambda = run.lambda.apply(field, &one, &z)?;
        let mut other = run.other.apply(field, &one, &z)?;
        memory::grow(&mut lambda, solver.length + 1)?;
        memory::grow(&mut other, syndromes.len() + 2 - solver.length)?;
        Ok(Self {
            lambda,
            length: solver.length,
            other,
        })
    }
}

/// The 2 × 2 matrix of a run of steps: the new Λ and B in terms of the old.
struct Run {
    lambda: Combination,
    other: Combination,
}

/// `of_lambda` · Λ + `of_other` · B, for the Λ and B before a run.
#[derive(Default)]
struct Combination {
    of_lambda: Vec<u16>,
    of_other: Vec<u16>,
}

impl Combination {
    fn apply(&self, field: &Field, lambda: &[u16], other: &[u16]) -> Result<Vec<u16>> {
        let lowest_term = |poly: &[u16]| poly.iter().position(|&c| c != 0);
        let mut sum = Vec::new();
        for (a, b) in [(&self.of_lambda, lambda), (&self.of_other, other)] {
            // After a run of zero discrepancies, B is mostly a power of z.
            if let Some((i, j)) = lowest_term(a).zip(lowest_term(b)) {
                let product = poly::multiply(field, &a[i..], &b[j..])?;
                memory::grow(&mut sum, a.len() + b.len() - 1)?;
                add_at(field, &mut sum, i + j, field.one(), &product);
            }
        }
        trim(&mut sum);
        Ok(sum)
    }

    /// The terms from `first` on of this combination of `delta` and `theta`.
    fn later_terms(
        &self,
        field: &Field,
        delta: &[u16],
        theta: &[u16],
        first: usize,
    ) -> Result<Vec<u16>> {
        // Those terms depend only on inputs at most the combination's length further back.
        let reach = self.of_lambda.len().max(self.of_other.len());
        let start = (first + 1).saturating_sub(reach).min(first);
        let mut terms = self.apply(field, &delta[start..], &theta[start..])?;
        memory::grow(&mut terms, delta.len() - start)?;
        memory::copied(&terms[first - start..delta.len() - start])
    }

    /// The same combination, in terms of the Λ and B before the `earlier` run.
    fn after(&self, field: &Field, earlier: &Run) -> Result<Self> {
        Ok(Self {
            of_lambda: self.apply(field, &earlier.lambda.of_lambda, &earlier.other.of_lambda)?,
            of_other: self.apply(field, &earlier.lambda.of_other, &earlier.other.of_other)?,
        })
    }

    /// Adds c · z^`shift` · `term`.
    fn add(&mut self, field: &Field, c: u16, shift: usize, term: &Self) -> Result<()> {
        for (sum, poly) in [
            (&mut self.of_lambda, &term.of_lambda),
            (&mut self.of_other, &term.of_other),
        ] {
            if !poly.is_empty() {
                memory::grow(sum, shift + poly.len())?;
                add_at(field, sum, shift, c, poly);
            }
        }
        Ok(())
    }
}

/// A recurrence within a leaf, and the terms of its product with S.
#[derive(Default)]
struct Tracked {
    combination: Combination,
    discrepancies: Vec<u16>,
}

impl Tracked {
    fn copy_from(&mut self, source: &Self) -> Result<()> {
        memory::assign(
            &mut self.combination.of_lambda,
            &source.combination.of_lambda,
        )?;
        memory::assign(&mut self.combination.of_other, &source.combination.of_other)?;
        memory::assign(&mut self.discrepancies, &source.discrepancies)
    }
}

/// Massey's step number N and length L, which carry over from run to run.
struct Solver<'a> {
    field: &'a Field,
    step: usize,
    length: usize,
}

impl Solver<'_> {
    /// Takes one step for each term of `delta` and `theta`, which are the next terms of Λ·S and
    /// B·S.
    fn solve(&mut self, delta: &[u16], theta: &[u16]) -> Result<Run> {
        if delta.len() <= LEAF || delta.iter().all(|&discrepancy| discrepancy == 0) {
            return self.step_by_step(delta, theta);
        }
        let field = self.field;
        let half = delta.len() / 2;
        let first = self.solve(&delta[..half], &theta[..half])?;
        let later_delta = first.lambda.later_terms(field, delta, theta, half)?;
        let later_theta = first.other.later_terms(field, delta, theta, half)?;
        let second = self.solve(&later_delta, &later_theta)?;
        Ok(Run {
            lambda: second.lambda.after(field, &first)?,
            other: second.other.after(field, &first)?,
        })
    }

    fn step_by_step(&mut self, delta: &[u16], theta: &[u16]) -> Result<Run> {
        let field = self.field;
        let len = delta.len();
        let mut lambda = Tracked::default();
        lambda.combination.of_lambda = memory::filled(field.one(), 1)?;
        lambda.discrepancies = memory::copied(delta)?;
        // B is `scale` · z^`shift` · `other`: Massey's D^x·B / b.
        let mut other = Tracked::default();
        other.combination.of_other = memory::filled(field.one(), 1)?;
        other.discrepancies = memory::copied(theta)?;
        let mut scale = field.one();
        let mut shift = 0;
        let mut old_lambda = Tracked::default();

        for i in 0..len {
            let discrepancy = lambda.discrepancies[i];
            let grows = discrepancy != 0 && 2 * self.length <= self.step;
            if grows {
                old_lambda.copy_from(&lambda)?;
            }
            if discrepancy != 0 {
                let correction = field.neg(field.mul(discrepancy, scale));
                lambda
                    .combination
                    .add(field, correction, shift, &other.combination)?;
                add_at(
                    field,
                    &mut lambda.discrepancies,
                    i,
                    correction,
                    &other.discrepancies[i - shift..len - shift],
                );
            }
            if grows {
                std::mem::swap(&mut other, &mut old_lambda);
                self.length = self.step + 1 - self.length;
                scale = field.reciprocal(discrepancy);
                shift = 0;
            }
            self.step += 1;
            shift += 1;
        }

        let mut settled = Combination::default();
        settled.add(field, scale, shift, &other.combination)?;
        trim(&mut settled.of_lambda);
        trim(&mut settled.of_other);
        Ok(Run {
            lambda: lambda.combination,
            other: settled,
        })
    }
}
