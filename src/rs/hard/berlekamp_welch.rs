//! The Berlekamp–Welch decoder, by rational interpolation in O(n(n - k)) steps.
//!
//! It seeks a locator E and N = E·f with N(x_i) = E(x_i) y_i / v_i at every position. Subtracting
//! the codeword that shares the first k symbols makes y vanish there, so N = G·W for the known
//! G = Π_(i<k) (x - x_i). What is left is W(x_j) = z_j E(x_j) at the n - k other positions, with
//! z_j = y_j / g_j and deg W < deg E.

use super::at_roots::Wanted;
use super::chien::{Room, Search};
use super::{Repair, Repairs};
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Symbol, chunks_for, convert, mul_linear, shifted, sub_scaled};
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

/// Lists the repairs of a word, shortened or not.
#[inline(never)]
pub(super) fn decode<'a, L: Lanes>(
    l: L,
    code: &Code,
    word: &[L::Element],
    erasures: &[u32],
    max_degree: usize,
    repairs: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let (r, equations) = (code.r(), chunks_for(code.r()));
    let (size, mut scratch) = (equations + chunks_for(2 * max_degree + 2), Scratch::<48>::new());
    let (fixed, candidates) =
        scratch.zeroed::<Chunk<L>>(2 * equations + 2 * size)?.split_at_mut(2 * equations);
    let ((points, minus_z), (first, second)) = (fixed.split_at_mut(equations), candidates.split_at_mut(size));
    code.parity_of(l, &word[..word.len() - r], minus_z)?;
    if !set_equations(code, word, minus_z.as_flattened_mut(), points.as_flattened_mut()) {
        return Ok(&[]);
    }
    first[..equations].copy_from_slice(minus_z);
    let degree = interpolate(l, code, word.len(), erasures, max_degree, points, [first, second])
        .ok_or(Error::UNCORRECTABLE)?;

    let ((e, w), mut room) = (second.as_flattened_mut().split_at_mut(degree + 1), Room::new());
    let w = separate(first.as_flattened(), e, w);
    let wanted = [Wanted::Derivative(e), Wanted::Value(&w[..degree]), Wanted::Derivative(w)];
    let (search, room) = (Search { code, len: word.len(), erasures: &[], locator: e }, &mut room);
    let (roots, values) = kernel!(l, search.run(l, wanted, room))?;
    let repairs = repairs.zeroed(degree)?;
    divide(code, word, roots, values, minus_z.as_flattened(), repairs);
    Ok(repairs)
}

/// Turns the re-encoded parity into -z, and sets the points x_j. It says whether the word is damaged.
#[inline(never)]
fn set_equations<E: Symbol>(code: &Code, word: &[E], parity: &mut [E], points: &mut [E]) -> bool {
    let (field, logs, received) = (&code.field, code.field.logs(), &word[word.len() - code.r()..]);
    if parity[..code.r()] == *received {
        return false;
    }
    for ((own, y), &g) in parity.iter_mut().zip(received).zip(&code.scales[code.k..]) {
        *own = E::new(logs.quotient(field.sub(own.get(), y.get()), g));
    }
    convert(&code.geometry.points[code.k..], points);
    true
}

/// Leaves in `first` the least pair that meets the equations at `points` and has the erased points
/// as roots, given its first residuals there. Returns its degree, unless that is above `max_degree`.
#[inline(always)]
fn interpolate<L: Lanes>(
    l: L,
    code: &Code,
    len: usize,
    erasures: &[u32],
    max_degree: usize,
    points: &[Chunk<L>],
    [first, second]: [&mut [Chunk<L>]; 2],
) -> Option<usize> {
    kernel!(l, {
        let mut answer = Candidate::<L>::new(0, l.field().one(), first, points.len());
        let mut helper = Candidate::<L>::new(1, l.field().one(), second, points.len());
        helper.residuals.fill(l.chunk(l.splat(l.field().one())));
        let (sent, checks) = (&code.geometry.points[code.n - len..], &code.geometry.points[code.k..]);
        for step in 0..erasures.len() + checks.len() {
            let (pivot, x, block) = match step.checked_sub(erasures.len()) {
                None => (&mut answer, sent[erasures[step] as usize], 0),
                Some(j) => (meet(l, &mut answer, &mut helper, j), checks[j], j / LANES),
            };
            pivot.raise(l, x, points, block);
            if answer.rank > 2 * max_degree {
                return None;
            }
        }
        Some(answer.rank / 2)
    })
}

/// The smaller of those that miss equation j mends the other. It is returned, to gain the root x_j.
#[inline(always)]
fn meet<'a, 'b, L: Lanes>(
    l: L,
    answer: &'b mut Candidate<'a, L>,
    helper: &'b mut Candidate<'a, L>,
    j: usize,
) -> &'b mut Candidate<'a, L> {
    let (block, lane) = (j / LANES, j % LANES);
    let (a, b) = (answer.residuals[block][lane].get(), helper.residuals[block][lane].get());
    let (pivot, other, ratio) = if b == 0 || (a != 0 && answer.rank < helper.rank) {
        (answer, helper, l.product(b, l.reciprocal(a)))
    } else {
        (helper, answer, l.product(a, l.reciprocal(b)))
    };
    sub_scaled(l, ratio, &pivot.residuals[block..], &mut other.residuals[block..]);
    sub_scaled(l, ratio, pivot.terms, other.terms);
    pivot
}

/// Takes E and W, of one length, from a candidate's terms.
#[inline(never)]
fn separate<'a, E: Symbol>(terms: &[E], e: &mut [E], w: &'a mut [E]) -> &'a [E] {
    let w = &mut w[..e.len()];
    for ((pair, e), w) in terms.rchunks_exact(2).zip(e).zip(&mut *w) {
        (*e, *w) = (pair[1], pair[0]);
    }
    w
}

/// Finds f = G·W / E at the roots of E, by l'Hôpital's rule, and adds it back to the re-encoded word.
#[inline(never)]
fn divide<E: Symbol>(
    code: &Code,
    word: &[E],
    roots: &[u16],
    [e_slopes, w_values, w_slopes]: [&[E]; 3],
    minus_z: &[E],
    repairs: &mut [Repair],
) {
    let (field, logs, padding) = (&code.field, code.field.logs(), code.n - word.len());
    for (j, (repair, &root)) in repairs.iter_mut().zip(roots).enumerate() {
        let (i, slope) = (usize::from(root), e_slopes[j].get());
        // At a root of E, G vanishes in the message and W in the parity.
        let change = match i.checked_sub(code.k) {
            None => logs.quotient(w_values[j].get(), slope),
            Some(check) => field.add(logs.quotient(w_slopes[j].get(), slope), minus_z[check].get()),
        };
        *repair =
            [(i - padding) as u16, field.add(word[i - padding].get(), logs.mul(change, code.scales[i]))];
    }
}
