//! The Berlekamp–Welch decoder, by rational interpolation in O(n(n - k)) steps.
//!
//! It seeks a locator E and N = E·f with N(x_i) = E(x_i) y_i / v_i at every position. Subtracting
//! the codeword that shares the first k symbols makes y vanish there, so N = G·W for the known
//! G = Π_(i<k) (x - x_i). What is left is W(x_j) = z_j E(x_j) at the n - k other positions, with
//! z_j = y_j / g_j and deg W < deg E.

use super::Repair;
use super::chien::{Room, Roots};
use crate::error::{Error, Result};
use crate::field::{
    Chunk, LANES, Lanes, Symbol, add_scaled, chunks_for, convert, leading_zeros, mul_linear, shifted,
};
use crate::rs::code::Code;
use crate::simd::{Scratch, kernel};

/// A pair (E, W) that meets the equations taken so far.
struct Candidate<'a, L: Lanes> {
    /// The leading term's place in the order E_0 < W_0 < E_1 < W_1 < …
    rank: usize,
    /// The coefficients in that order, from the end backwards. Those past the first lane are
    /// dropped: a candidate so large is neither the answer nor used to mend it.
    terms: &'a mut [Chunk<L>],
    /// W(x_j) - z_j E(x_j) for every equation.
    residuals: &'a mut [Chunk<L>],
}

impl<'a, L: Lanes> Candidate<'a, L> {
    #[inline(always)]
    fn new(rank: usize, one: u16, memory: &'a mut [Chunk<L>], equations: usize) -> Self {
        let (residuals, terms) = memory.split_at_mut(equations);
        if let Some(term) = terms.as_flattened_mut().iter_mut().nth_back(rank) {
            *term = Symbol::new(one);
        }
        Self { rank, terms, residuals }
    }

    /// Multiplies by (x - root), keeping the residuals from block `first` on.
    #[inline(always)]
    fn raise(&mut self, l: L, root: u16, points: &[Chunk<L>], first: usize) {
        mul_linear(l, root, &points[first..], &mut self.residuals[first..]);
        let factor = l.factor(root);
        let mut once = shifted(l, self.terms, 0);
        for j in 0..self.terms.len() {
            let next = if j + 1 < self.terms.len() { shifted(l, self.terms, j + 1) } else { l.splat(0) };
            self.terms[j] = l.chunk(l.sub(l.shift_down(once, next), l.scale(factor, l.load(&self.terms[j]))));
            once = next;
        }
        self.rank += 2;
    }
}

/// Lists the repairs of a word, shortened or not, and returns how many there are.
pub(super) fn decode<L: Lanes>(
    l: L,
    code: &Code,
    word: &[L::Element],
    erasures: &[u32],
    max_errors: usize,
    repairs: &mut [Repair],
) -> Result<usize> {
    kernel!(l, {
        let (field, k, r, padding) = (l.field(), code.k, code.r(), code.n - word.len());
        let max_rank = 2 * (erasures.len() + max_errors);
        let equations = chunks_for(r);
        let size = equations + chunks_for(max_rank + 2);
        let mut scratch = Scratch::<48>::new();
        let (points, rest) = scratch.zeroed::<Chunk<L>>(equations + 2 * size)?.split_at_mut(equations);
        let (first, second) = rest.split_at_mut(size);
        let mut answer = Candidate::<L>::new(0, field.one(), first, equations);
        let mut helper = Candidate::<L>::new(1, field.one(), second, equations);

        let (message, parity) = word.split_at(word.len() - r);
        code.parity_of(l, message, answer.residuals)?;
        for ((residual, y), &g) in
            answer.residuals.as_flattened_mut().iter_mut().zip(parity).zip(&code.scales[k..])
        {
            *residual = Symbol::new(field.quotient(field.sub(residual.get(), y.get()), g));
        }
        if leading_zeros(l, answer.residuals, r) {
            return Ok(0);
        }
        let mut kept = Scratch::<8>::new();
        let minus_z = kept.zeroed::<L::Element>(r)?;
        convert(answer.residuals.as_flattened(), minus_z);
        helper.residuals.fill(l.chunk(l.splat(field.one())));
        convert(&code.geometry.points[k..], points.as_flattened_mut());
        for &position in erasures {
            answer.raise(l, code.geometry.points[padding + position as usize], points, 0);
        }

        for (j, &x) in code.geometry.points[k..].iter().enumerate() {
            let (block, lane) = (j / LANES, j % LANES);
            let (a, b) = (answer.residuals[block][lane].get(), helper.residuals[block][lane].get());
            // The smaller of those that miss equation j mends the other, then gains the root x_j.
            let (pivot, other, ratio) = if b == 0 || (a != 0 && answer.rank < helper.rank) {
                (&mut answer, &mut helper, field.quotient(b, a))
            } else {
                (&mut helper, &mut answer, field.quotient(a, b))
            };
            add_scaled(l, field.neg(ratio), &pivot.residuals[block..], &mut other.residuals[block..]);
            add_scaled(l, field.neg(ratio), pivot.terms, other.terms);
            pivot.raise(l, x, points, block);
            if answer.rank > max_rank {
                return Err(Error::UNCORRECTABLE);
            }
        }
        let degree = answer.rank / 2;
        divide(l, code, word, answer.terms.as_flattened(), minus_z, &mut repairs[..degree])?;
        Ok(degree)
    })
}

/// Finds f = G·W / E at the roots of E, by l'Hôpital's rule, and adds it back to the re-encoded word.
#[inline(always)]
fn divide<L: Lanes>(
    l: L,
    code: &Code,
    word: &[L::Element],
    terms: &[L::Element],
    minus_z: &[L::Element],
    repairs: &mut [Repair],
) -> Result<()> {
    let (field, degree, padding) = (l.field(), repairs.len(), code.n - word.len());
    let (mut scratch, mut room) = (Scratch::<48>::new(), Room::new());
    let blocks = chunks_for(degree + 1);
    let mut parts = scratch.zeroed::<Chunk<L>>(5 * blocks)?.chunks_exact_mut(blocks);
    let [e, w, e_slopes, w_values, w_slopes] = std::array::from_fn(|_| parts.next().expect("five parts"));
    let [e, w] = [e, w].map(|poly| &mut poly.as_flattened_mut()[..=degree]);
    for ((pair, e), w) in terms.rchunks_exact(2).zip(&mut *e).zip(&mut *w) {
        (*e, *w) = (pair[1], pair[0]);
    }
    let mut roots = Roots::find(l, code, padding, e, &[], repairs, &mut room)?;
    roots.evaluate_derivative(e, e_slopes)?;
    roots.evaluate(&w[..degree], w_values)?;
    roots.evaluate_derivative(w, w_slopes)?;

    let [e_slopes, w_values, w_slopes] = [e_slopes, w_values, w_slopes].map(|values| values.as_flattened());

    for (j, [position, value]) in repairs.iter_mut().enumerate() {
        let i = padding + usize::from(*position);
        // At a root of E, G vanishes in the message and W in the parity.
        let change = match i.checked_sub(code.k) {
            None => field.quotient(w_values[j].get(), e_slopes[j].get()),
            Some(check) => {
                field.add(field.quotient(w_slopes[j].get(), e_slopes[j].get()), minus_z[check].get())
            }
        };
        *value = field.add(word[i - padding].get(), field.mul(change, code.scales[i]));
    }
    Ok(())
}
