//! Berlekamp–Massey for long codes, by divide and conquer (Blahut).
//!
//! A run of steps acts on the pair (Λ, B) as a matrix of polynomials, and depends only on as many
//! terms of Λ·S and B·S as it has steps. So solve the first half, move the pair on by a fast
//! product, solve the second half, and multiply the two matrices.

use crate::error::Result;
use crate::field::Field;
use crate::memory;
use crate::poly::{self, add_at, trim};

/// Runs of up to this many steps are taken one step at a time.
const LEAF: usize = 1500;

type Pair = [Vec<u16>; 2];

/// The two recurrences that Berlekamp–Massey ends with.
pub(crate) struct Recurrences {
    /// Λ, the shortest, with constant term 1, and its length.
    pub lambda: Vec<u16>,
    pub length: usize,
    /// B, as the next step would use it. Its length is the number of syndromes + 1 - `length`.
    pub other: Vec<u16>,
}

impl Recurrences {
    pub(crate) fn of(field: &Field, syndromes: &[u16]) -> Result<Self> {
        let (one, z) = (vec![field.one()], vec![0, field.one()]);
        let (mut solver, shifted) =
            (Solver { field, step: 0, length: 0 }, memory::collect([0].iter().chain(syndromes).copied())?);
        let [first, second] = solver.solve(syndromes, &shifted[..syndromes.len()])?;
        let (mut lambda, mut other) =
            (solver.combine(&first, [&one, &z])?, solver.combine(&second, [&one, &z])?);
        memory::grow(&mut lambda, solver.length + 1)?;
        memory::grow(&mut other, syndromes.len() + 2 - solver.length)?;
        Ok(Self { lambda, length: solver.length, other })
    }
}

struct Solver<'a> {
    field: &'a Field,
    step: usize,
    length: usize,
}

impl Solver<'_> {
    /// Takes as many steps as `delta` and `theta`, the next terms of Λ·S and B·S, are long.
    fn solve(&mut self, delta: &[u16], theta: &[u16]) -> Result<[Pair; 2]> {
        let (len, half) = (delta.len(), delta.len() / 2);
        if len <= LEAF || delta.iter().all(|&discrepancy| discrepancy == 0) {
            return self.step_by_step(delta, theta);
        }
        let first = self.solve(&delta[..half], &theta[..half])?;
        let later = |row: &Pair| {
            // The second half does not depend on terms further back than the row is long.
            let start = (half + 1).saturating_sub(row[0].len().max(row[1].len())).min(half);
            let mut terms = self.combine(row, [&delta[start..], &theta[start..]])?;
            memory::grow(&mut terms, len - start)?;
            memory::copied(&terms[half - start..len - start])
        };
        let (delta, theta) = (later(&first[0])?, later(&first[1])?);
        let [top, bottom] = self.solve(&delta, &theta)?;
        let times_first = |row: &Pair| {
            Ok([
                self.combine(row, [&first[0][0], &first[1][0]])?,
                self.combine(row, [&first[0][1], &first[1][1]])?,
            ])
        };
        Ok([times_first(&top)?, times_first(&bottom)?])
    }

    /// `row[0]` · `column[0]` + `row[1]` · `column[1]`.
    fn combine(&self, row: &Pair, column: [&[u16]; 2]) -> Result<Vec<u16>> {
        let mut sum = Vec::new();
        for (a, b) in row.iter().zip(column) {
            // After a run of zero discrepancies, B is mostly a power of z.
            let [Some(i), Some(j)] = [a, b].map(|poly| poly.iter().position(|&c| c != 0)) else { continue };
            memory::grow(&mut sum, a.len() + b.len() - 1)?;
            add_at(
                self.field,
                &mut sum,
                i + j,
                self.field.one(),
                &poly::multiply(self.field, &a[i..], &b[j..])?,
            );
        }
        trim(&mut sum);
        Ok(sum)
    }

    fn step_by_step(&mut self, delta: &[u16], theta: &[u16]) -> Result<[Pair; 2]> {
        let (field, len) = (self.field, delta.len());
        // A row of the matrix, then its terms of the product with S. B is `scale` · z^`shift` · `other`.
        let mut lambda = [vec![field.one()], Vec::new(), memory::copied(delta)?];
        let (mut other, mut spare) =
            ([Vec::new(), vec![field.one()], memory::copied(theta)?], <[Vec<u16>; 3]>::default());
        let (mut scale, mut shift) = (field.one(), 0);
        for i in 0..len {
            let discrepancy = lambda[2][i];
            let grows = discrepancy != 0 && 2 * self.length <= self.step;
            if grows {
                spare.clone_from(&lambda);
            }
            if discrepancy != 0 {
                let ratio = field.neg(field.mul(discrepancy, scale));
                for (entry, term) in
                    lambda.iter_mut().zip(&other).take(2).filter(|(_, term)| !term.is_empty())
                {
                    entry.resize(entry.len().max(shift + term.len()), 0);
                    add_at(field, entry, shift, ratio, term);
                }
                add_at(field, &mut lambda[2], i, ratio, &other[2][i - shift..len - shift]);
            }
            if grows {
                std::mem::swap(&mut other, &mut spare);
                (self.length, scale, shift) = (self.step + 1 - self.length, field.reciprocal(discrepancy), 0);
            }
            (self.step, shift) = (self.step + 1, shift + 1);
        }
        let settled = |poly: &[u16]| {
            let mut entry = memory::filled(0, shift + poly.len())?;
            add_at(field, &mut entry, shift, scale, poly);
            trim(&mut entry);
            Ok(entry)
        };
        let [a, b, _] = lambda;
        Ok([[a, b], [settled(&other[0])?, settled(&other[1])?]])
    }
}

/// Γ = Π (1 - x z) over the `erased` points, and the syndromes that are left without them.
pub(crate) fn without_erasures(field: &Field, syndromes: &[u16], erased: &[u16]) -> Result<Pair> {
    let mut gamma = poly::from_roots(field, erased)?;
    gamma.reverse();
    let left = match syndromes.len() > erased.len() {
        true => memory::copied(&poly::multiply(field, &gamma, syndromes)?[erased.len()..syndromes.len()])?,
        false => Vec::new(),
    };
    Ok([gamma, left])
}

/// Λ, erasures included, and Ω = Λ·S / z^r; or nothing if Λ is longer than `max_degree`.
pub(super) fn key_equation(
    field: &Field,
    syndromes: &[u16],
    erased: &[u16],
    max_degree: usize,
) -> Result<Option<Pair>> {
    let [gamma, left] = without_erasures(field, syndromes, erased)?;
    let errors = Recurrences::of(field, &left)?;
    let degree = erased.len() + errors.length;
    if degree > max_degree {
        return Ok(None);
    }
    let lambda = poly::multiply(field, &errors.lambda, &gamma)?;
    let omega = poly::multiply(field, &lambda, &syndromes[syndromes.len() - degree..])?;
    Ok(Some([lambda, memory::copied(&omega[degree..])?]))
}
