//! Berlekamp–Massey with a word of bytes in each lane. A row holds one term of all the polynomials.
//!
//! In each lane it finds the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey), times the
//! locator Γ of that lane's erasures.
//!
//! 1. Λ starts as Γ. A lane with f erasures *waits* until step f, with B = Λ.
//! 2. Lanes cannot branch. Massey's three cases are the one formula Λ - (d/b)·B, and a mask says in
//!    which lanes B, b and L are replaced.
//! 3. Lanes cannot shift by different amounts. So every B is multiplied by z at every step, which
//!    is free: the window through which it is read slides back one row.
//! 4. Only the rows up to the longest L so far are touched, and a step that no lane needs is
//!    skipped. The constant term is always 1, and takes no product.

use super::positions::Counts;
use crate::field::{Products, Value};
use crate::simd::{Simd, Vector, WIDEST, kernel, rows_of, rows_of_mut};

/// The problem in each lane. All the rows are in the field's own basis.
pub(super) struct KeyEquation<'a> {
    pub one: u8,
    pub syndromes: &'a [u8],
    /// The number of erasures, the least of those numbers, and a row for each erasure's point.
    pub erased: &'a Counts,
    pub fewest_erased: usize,
    pub erased_points: &'a [u8],
}

/// The operands that [`KeyEquation::solve`] needs room for, with r syndromes and so many `terms`.
pub(super) fn operands_needed(r: usize, terms: usize) -> usize {
    2 * (r + terms)
}

impl KeyEquation<'_> {
    /// Sets `lambda`, and returns each lane's number of errors: L less its erasures. A lane whose Λ
    /// does not fit gets meaningless terms.
    pub fn solve<P: Products>(&self, p: P, lambda: &mut [u8], room: &mut [u8]) -> Counts {
        kernel!(p, {
            let s = p.simd();
            let rows: &[<P::Simd as Simd>::Raw] = rows_of(self.syndromes);
            let lambda = rows_of_mut(lambda);
            let r = rows.len();
            let (syndromes, room) = rows_of_mut::<P::Operand>(room).split_at_mut(r);
            let (operands, room) = room.split_at_mut(lambda.len());
            // At step N, term j of B is row r - N + j.
            let previous = &mut room[..r + lambda.len()];
            for (to, row) in syndromes.iter_mut().zip(rows) {
                *to = p.operand(p.enter(s.load(row)));
            }

            let one = p.enter(s.splat(self.one));
            let erased = s.load(&rows_of(self.erased)[0]);
            let most_erased = self.erasure_locator(p, one, lambda, operands);
            previous.fill(p.operand(s.zero()));
            let b_start = r + 1 - self.fewest_erased;
            for (to, term) in previous[b_start..]
                .iter_mut()
                .zip(&operands[..=most_erased])
            {
                *to = *term;
            }
            // A lane that waits must clear the top term of its last B, which was z·Γ.
            let mut degree = (most_erased + usize::from(most_erased > 0)).min(lambda.len() - 1);
            let mut errors = s.zero();
            let mut inverse_b = one;

            for step in self.fewest_erased..r {
                let reach = degree.min(step);
                let discrepancy = p.enter(s.load(&rows[step]))
                    ^ p.convolve(&operands[1..=reach], &syndromes[step - reach..step]);
                let waits = below(s, s.splat(step as u8), erased);
                let is_idle = waits | discrepancy.eq8(s.zero());
                let misses = s.splat(u8::MAX).and_not(is_idle);
                if step >= most_erased && !misses.any() {
                    continue;
                }
                let grown = s.splat(step as u8 + 1).sub8(erased).sub8(errors);
                let grows = misses & below(s, errors, grown);
                errors = grows.select(grown, errors);
                // The degree grows by branches, which are predicted. A vector maximum would make
                // the next loads wait for it.
                let lengths = errors.add8(erased);
                while degree + 1 < lambda.len() && below(s, s.splat(degree as u8), lengths).any() {
                    degree += 1;
                }

                let quotient = p.multiplier(p.mul(inverse_b, discrepancy.and_not(waits)));
                let replaces = grows | waits;
                let b = &mut previous[r - step..][..=degree];
                replace(p, replaces, &operands[0], &mut b[0]);
                let terms = lambda[1..=degree].iter_mut().zip(&mut operands[1..]);
                for ((term, operand), of_b) in terms.zip(&mut b[1..]) {
                    let new = s.load(term) ^ p.times(&quotient, of_b);
                    replace(p, replaces, operand, of_b);
                    *term = new.raw();
                    *operand = p.operand(new);
                }
                inverse_b = grows.select(p.reciprocal(discrepancy), inverse_b);
            }

            for term in &mut lambda[..=degree] {
                *term = p.leave(s.load(term)).raw();
            }
            let mut counts = [0; WIDEST];
            rows_of_mut(&mut counts)[0] = errors.raw();
            counts
        })
    }

    /// Sets `gamma` to Π (1 - x·z) over the erased points, and its `operands`. Returns the most
    /// erasures in a lane.
    #[inline(always)]
    fn erasure_locator<P: Products>(
        &self,
        p: P,
        one: Value<P::Simd>,
        gamma: &mut [<P::Simd as Simd>::Raw],
        operands: &mut [P::Operand],
    ) -> usize {
        let s = p.simd();
        let erased = s.load(&rows_of(self.erased)[0]);
        gamma.fill(s.zero().raw());
        operands.fill(p.operand(s.zero()));
        gamma[0] = one.raw();
        operands[0] = p.operand(one);
        let points = rows_of(self.erased_points);
        for (k, x) in points.iter().enumerate() {
            let x = p.multiplier(p.enter(s.load(x) & below(s, s.splat(k as u8), erased)));
            for j in (0..=k).rev() {
                let term = s.load(&gamma[j + 1]) ^ p.times(&x, &operands[j]);
                gamma[j + 1] = term.raw();
                operands[j + 1] = p.operand(term);
            }
        }
        points.len()
    }
}

/// Copies the `lanes` of an operand.
#[inline(always)]
fn replace<P: Products>(p: P, lanes: Value<P::Simd>, from: &P::Operand, to: &mut P::Operand) {
    let s = p.simd();
    for (to, from) in to.as_mut().iter_mut().zip(from.as_ref()) {
        // Hidden, or it becomes a masked store, which the next load must wait for.
        *to = lanes.select(s.load(from), s.load(to)).opaque().raw();
    }
}

/// All ones in the bytes where a < b.
#[inline(always)]
pub(super) fn below<S: Simd>(s: S, a: S::V, b: S::V) -> S::V {
    s.splat(u8::MAX).and_not(a.max8(b).eq8(a))
}
