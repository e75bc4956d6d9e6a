//! The Berlekamp–Welch decoder, by rational interpolation in O(n(n - k)) steps.
//!
//! It equals [`textbook::berlekamp_welch::decode`](crate::textbook::berlekamp_welch::decode), which
//! seeks a locator E and N = E·f with N(x_i) = E(x_i) y_i / v_i at every position, by Gaussian
//! elimination.
//!
//! 1. *Re-encode*: subtract the codeword that shares the first k symbols. Then y vanishes there, so
//!    N = G·W for the known G = Π_(i<k) (x - x_i). What is left is W(x_j) = z_j E(x_j) at the n - k
//!    other positions, with z_j = y_j / g_j and deg W < deg E.
//! 2. Take those equations one at a time, as Welch and Berlekamp's patent does, keeping two pairs
//!    (E, W) that meet all so far. The smaller of those that miss the next mends the other, and is
//!    then multiplied by (x - x_j). Each pair carries its residuals in every equation across the
//!    lanes, so nothing is ever evaluated.
//! 3. Do not divide N by E. The message is wrong only at the roots of E, where l'Hôpital's rule
//!    gives f.

use super::repair::{Repair, Repairs};
use super::task::Task;
use super::word::at_roots::Wanted;
use super::word::chien::{self, Room, Roots};
use crate::error::{Error, Result};
use crate::field::{
    Chunk, LANES, Lanes, Symbol, chunks_for, convert, mul_linear, shifted, sub_scaled,
};
use crate::rs::code::Code;
use crate::simd::{Scratch, kernel};

/// A pair (E, W) that meets the equations taken so far.
struct Pair<'a, L: Lanes> {
    /// The leading term's place in the order E_0 < W_0 < E_1 < W_1 < …
    rank: usize,
    /// The coefficients in that order, from the end backwards. Those past the first lane are
    /// dropped: a pair so large is neither the answer nor used to mend it.
    terms: &'a mut [Chunk<L>],
    /// W(x_j) - z_j E(x_j) for every equation.
    residuals: &'a mut [Chunk<L>],
}

impl<'a, L: Lanes> Pair<'a, L> {
    /// The pair whose only term is 1, at this rank. Its residuals are the first `blocks` of
    /// `memory`.
    #[inline(always)]
    fn new(l: L, rank: usize, memory: &'a mut [Chunk<L>], blocks: usize) -> Self {
        let (residuals, terms) = memory.split_at_mut(blocks);
        if let Some(term) = terms.as_flattened_mut().iter_mut().nth_back(rank) {
            *term = Symbol::new(l.field().one());
        }
        Self {
            rank,
            terms,
            residuals,
        }
    }

    /// Multiplies by (x - root), keeping the residuals from block `first` on.
    #[inline(always)]
    fn raise(&mut self, l: L, root: u16, points: &[Chunk<L>], first: usize) {
        mul_linear(l, root, &points[first..], &mut self.residuals[first..]);
        // A product with x moves each term two lanes.
        let factor = l.factor(root);
        let mut moved_once = shifted(l, self.terms, 0);
        for j in 0..self.terms.len() {
            let next = if j + 1 < self.terms.len() {
                shifted(l, self.terms, j + 1)
            } else {
                l.splat(0)
            };
            let moved_twice = l.shift_down(moved_once, next);
            self.terms[j] = l.chunk(l.sub(moved_twice, l.scale(factor, l.load(&self.terms[j]))));
            moved_once = next;
        }
        self.rank += 2;
    }
}

/// Lists the repairs of a word, shortened or not.
#[inline(never)]
pub(super) fn decode<'a, L: Lanes>(
    l: L,
    task: &Task,
    word: &[L::Element],
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let code = task.code;
    let blocks = chunks_for(code.r());
    let pair_blocks = blocks + chunks_for(2 * (task.max_degree + 1));
    let mut scratch = Scratch::<48>::new();
    let memory = scratch.zeroed::<Chunk<L>>(2 * blocks + 2 * pair_blocks)?;
    let (points, memory) = memory.split_at_mut(blocks);
    let (minus_z, memory) = memory.split_at_mut(blocks);
    let (answer, helper) = memory.split_at_mut(pair_blocks);

    code.parity_of(l, &word[..word.len() - code.r()], minus_z)?;
    let is_damaged = set_equations(
        code,
        word,
        minus_z.as_flattened_mut(),
        points.as_flattened_mut(),
    );
    if !is_damaged {
        return Ok(&[]);
    }

    answer[..blocks].copy_from_slice(minus_z);
    let degree = interpolate(l, task, points, answer, helper).ok_or(Error::UNCORRECTABLE)?;
    let (e, w) = helper.as_flattened_mut()[..2 * (degree + 1)].split_at_mut(degree + 1);
    separate(answer.as_flattened(), e, w);

    let mut search_room = Room::new();
    let roots = find_roots(l, task, e, w, &mut search_room)?;
    let repairs = room.zeroed(degree)?;
    divide(code, word, roots, minus_z.as_flattened(), repairs);
    Ok(repairs)
}

/// Turns the re-encoded parity into -z, and sets the points x_j. It says whether the word is
/// damaged.
#[inline(never)]
fn set_equations<E: Symbol>(code: &Code, word: &[E], parity: &mut [E], points: &mut [E]) -> bool {
    let field = &code.field;
    let logs = field.logs();
    let received = &word[word.len() - code.r()..];
    if parity[..code.r()] == *received {
        return false;
    }
    for ((own, y), &g) in parity.iter_mut().zip(received).zip(&code.scales[code.k..]) {
        *own = E::new(logs.quotient(field.sub(own.get(), y.get()), g));
    }
    convert(&code.geometry.points[code.k..], points);
    true
}

/// Leaves in `answer` the least pair that meets the equations at `points` and has the erased points
/// as roots, given the residuals there of (1, 0). Returns its degree, unless that is too high.
#[inline(always)]
fn interpolate<L: Lanes>(
    l: L,
    task: &Task,
    points: &[Chunk<L>],
    answer: &mut [Chunk<L>],
    helper: &mut [Chunk<L>],
) -> Option<usize> {
    kernel!(l, {
        let Task {
            code,
            erasures,
            max_degree,
            ..
        } = *task;
        let mut answer = Pair::new(l, 0, answer, points.len());
        let mut helper = Pair::new(l, 1, helper, points.len());
        helper.residuals.fill(l.chunk(l.splat(l.field().one())));
        let parity_points = &code.geometry.points[code.k..];
        let is_hopeless = |answer: &Pair<L>| answer.rank > 2 * max_degree;
        // An erasure only gives the answer a root.
        for &position in erasures {
            answer.raise(l, task.point(position), points, 0);
        }
        for (j, &point) in parity_points.iter().enumerate() {
            if is_hopeless(&answer) {
                return None;
            }
            meet(l, &mut answer, &mut helper, j).raise(l, point, points, j / LANES);
        }
        if is_hopeless(&answer) {
            return None;
        }
        Some(answer.rank / 2)
    })
}

/// The smaller of those that miss equation j mends the other. It is returned, to gain the root x_j.
#[inline(always)]
fn meet<'a, 'b, L: Lanes>(
    l: L,
    answer: &'b mut Pair<'a, L>,
    helper: &'b mut Pair<'a, L>,
    j: usize,
) -> &'b mut Pair<'a, L> {
    let block = j / LANES;
    let of_answer = answer.residuals[block][j % LANES].get();
    let of_helper = helper.residuals[block][j % LANES].get();
    let answer_is_pivot = of_helper == 0 || (of_answer != 0 && answer.rank < helper.rank);
    let (pivot, other) = if answer_is_pivot {
        (answer, helper)
    } else {
        (helper, answer)
    };
    let ratio = if answer_is_pivot {
        l.product(of_helper, l.reciprocal(of_answer))
    } else {
        l.product(of_answer, l.reciprocal(of_helper))
    };
    sub_scaled(
        l,
        ratio,
        &pivot.residuals[block..],
        &mut other.residuals[block..],
    );
    sub_scaled(l, ratio, pivot.terms, other.terms);
    pivot
}

/// Takes E and W, of one length, from a pair's terms.
#[inline(never)]
fn separate<E: Symbol>(terms: &[E], e: &mut [E], w: &mut [E]) {
    for ((both, e), w) in terms.rchunks_exact(2).zip(e).zip(w) {
        *e = both[1];
        *w = both[0];
    }
}

/// The roots of E, with E', W and W' at each.
#[inline(always)]
fn find_roots<'a, L: Lanes>(
    l: L,
    task: &Task,
    e: &[L::Element],
    w: &[L::Element],
    room: &'a mut Room,
) -> Result<Roots<'a, L::Element, 3>> {
    kernel!(l, {
        let wanted = [
            Wanted::Derivative(e),
            Wanted::Value(&w[..w.len() - 1]),
            Wanted::Derivative(w),
        ];
        chien::search(l, task, e, wanted, room)
    })
}

/// Finds f = G·W / E at the roots of E, and adds it back to the re-encoded word.
#[inline(never)]
fn divide<E: Symbol>(
    code: &Code,
    word: &[E],
    roots: Roots<E, 3>,
    minus_z: &[E],
    repairs: &mut [Repair],
) {
    let field = &code.field;
    let logs = field.logs();
    let padding = code.n - word.len();
    let [e_slopes, w_values, w_slopes] = roots.values;
    for (j, (repair, &root)) in repairs.iter_mut().zip(roots.indices).enumerate() {
        let i = usize::from(root);
        let slope = e_slopes[j].get();
        // At a root of E, G vanishes in the message and W in the parity.
        let change = match i.checked_sub(code.k) {
            None => logs.quotient(w_values[j].get(), slope),
            Some(check) => field.add(
                logs.quotient(w_slopes[j].get(), slope),
                minus_z[check].get(),
            ),
        };
        let symbol = field.add(word[i - padding].get(), logs.mul(change, code.scales[i]));
        *repair = Repair::new(i - padding, symbol);
    }
}
