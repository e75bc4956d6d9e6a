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
//!    (E, W) that satisfy all so far. The smaller pair that fails the next equation is the *pivot*.
//!    A multiple of it cancels the other's residual, and it is then multiplied by (x - x_j). Each
//!    pair carries its residuals in all the equations as a vector, so nothing is ever evaluated.
//! 3. Do not divide N by E. The message is wrong only at the roots of E, where l'Hôpital's rule
//!    gives f.

use bytemuck::{cast_slice, cast_slice_mut};

use super::repair::{Repair, Repairs};
use super::task::Task;
use super::word::at_roots::Wanted;
use super::word::chien::{self, Room, Roots};
use crate::error::{Error, Result};
use crate::field::{
    Chunk, LANES, Lanes, Symbol, Symbols, chunks_for, convert, leading_zeros, sub_multiple,
    terms_times_linear, values_times_linear, with_element, with_lanes_of,
};
use crate::rs::code::Code;
use crate::simd::{Scratch, kernel};

/// The coefficients of E and W alternate, so a product with x moves each this many places.
const STRIDE: usize = 2;

/// A pair (E, W) that satisfies the equations taken so far.
struct Pair<'a, S> {
    /// The leading term's place in the order E_0 < W_0 < E_1 < W_1 < …
    rank: usize,
    /// The residual W(x_j) - z_j E(x_j) of each equation, at least [`STRIDE`] zeros, and then the
    /// coefficients in that order. Those that do not fit are dropped: a pair so large can be
    /// neither the answer nor a pivot for it.
    data: &'a mut [[S; LANES]],
}

/// Lists the repairs of a word, shortened or not.
#[inline(never)]
pub(super) fn decode<'a>(
    task: &Task,
    word: Symbols,
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let mut copy = Scratch::<32>::new();
    with_element!(task.code.field, |S| decode_as::<S>(
        task,
        word.view(&mut copy)?,
        room
    ))
}

fn decode_as<'a, S: Symbol>(
    task: &Task,
    word: &[S],
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let code = task.code;
    let r = code.r();
    let blocks = chunks_for(r);
    let first_term = first_term(code);
    let pair_blocks = first_term + chunks_for(STRIDE * (task.max_degree + 1));
    let mut scratch = Scratch::<48>::new();
    let memory = scratch.zeroed::<[S; LANES]>(2 * blocks + 2 * pair_blocks)?;
    let (points, memory) = memory.split_at_mut(blocks);
    let (minus_z, memory) = memory.split_at_mut(blocks);
    let (answer, other) = memory.split_at_mut(pair_blocks);

    let minus_z = minus_z.as_flattened_mut();
    code.write_parity(word[..word.len() - r].into(), (&mut *minus_z).into())?;
    let is_damaged = set_equations(code, word, minus_z, points.as_flattened_mut());
    if !is_damaged {
        return Ok(&[]);
    }

    // The pairs start as (1, 0) and (0, 1), whose residuals are -z and 1.
    let one = S::new(code.field.one());
    answer.as_flattened_mut()[..r].copy_from_slice(&minus_z[..r]);
    other.as_flattened_mut()[..r].fill(one);
    answer[first_term][0] = one;
    other[first_term][1] = one;
    let pairs = [
        Pair {
            rank: 0,
            data: answer,
        },
        Pair {
            rank: 1,
            data: other,
        },
    ];
    let degree = interpolate(task, points, pairs).ok_or(Error::UNCORRECTABLE)?;

    let (e, w) = other.as_flattened_mut()[..2 * (degree + 1)].split_at_mut(degree + 1);
    let terms = answer[first_term..].as_flattened().as_chunks::<STRIDE>().0;
    for ((e, w), &both) in e.iter_mut().zip(&mut *w).zip(terms) {
        [*e, *w] = both;
    }
    let repairs = room.zeroed(degree)?;
    let search_room = &mut Room::new();
    with_lanes_of!(S, &code.field, |l| {
        let [e, w] = [cast_slice(e), cast_slice(w)];
        let wanted = [
            Wanted::Derivative(e),
            Wanted::Value(&w[..degree]),
            Wanted::Derivative(w),
        ];
        let roots = chien::search(l, task, e, &wanted, search_room)?;
        divide(code, cast_slice(word), roots, cast_slice(minus_z), repairs);
    });
    Ok(repairs)
}

/// Makes the first pair the least that satisfies every equation and has the erased points as
/// roots. Returns the degree of its E, unless that is too high.
fn interpolate<S: Symbol>(
    task: &Task,
    points: &[[S; LANES]],
    [mut answer, other]: [Pair<S>; 2],
) -> Option<usize> {
    let code = task.code;
    let field = &code.field;
    for &position in task.erasures {
        let root = task.point(position);
        field.values_times_linear(root, points, &mut answer.data[..points.len()]);
        field.terms_times_linear(root, STRIDE, first_term(code), answer.data);
        answer.rank += STRIDE;
    }
    let rank = with_lanes_of!(S, field, |l| take_equations(
        l,
        task,
        cast_slice(points),
        [answer.cast(), other.cast()]
    ));
    (rank <= STRIDE * task.max_degree).then_some(rank / STRIDE)
}

/// Step 2, the only part that is compiled for each back end. Returns the first pair's rank.
fn take_equations<L: Lanes>(
    l: L,
    task: &Task,
    points: &[Chunk<L>],
    pairs: [Pair<L::Element>; 2],
) -> usize {
    kernel!(l, {
        let [mut answer, mut other] = pairs;
        let r = task.code.r();
        for j in 0..r {
            // The residuals before j are 0 for good, so their blocks are skipped.
            let block = j / LANES;
            let is_solved = leading_zeros(l, &answer.data[block..], r - block * LANES);
            if is_solved || answer.rank > STRIDE * task.max_degree {
                break;
            }
            // The pivot is the smaller of the pairs that fail equation j. At least one does.
            let is_answer_pivot =
                answer.residual(j) != 0 && (other.residual(j) == 0 || answer.rank < other.rank);
            let (pivot, rest) = if is_answer_pivot {
                (&mut answer, &mut other)
            } else {
                (&mut other, &mut answer)
            };
            let ratio = l.product(rest.residual(j), l.reciprocal(pivot.residual(j)));
            sub_multiple(l, ratio, &pivot.data[block..], &mut rest.data[block..]);

            let root = points[block][j % LANES].get();
            values_times_linear(
                l,
                root,
                &points[block..],
                &mut pivot.data[block..points.len()],
            );
            terms_times_linear(l, root, STRIDE, first_term(task.code), pivot.data);
            pivot.rank += STRIDE;
        }
        answer.rank
    })
}

/// The chunk of a pair in which its coefficients start.
#[inline(always)]
fn first_term(code: &Code) -> usize {
    chunks_for(code.r() + STRIDE)
}

impl<'a, S: Symbol> Pair<'a, S> {
    #[inline(always)]
    fn residual(&self, equation: usize) -> u16 {
        self.data.as_flattened()[equation].get()
    }

    /// Gives the elements the name that a kernel has for their type.
    fn cast<E: Symbol>(self) -> Pair<'a, E> {
        Pair {
            rank: self.rank,
            data: cast_slice_mut(self.data),
        }
    }
}

/// Turns the re-encoded parity into -z, and sets the points x_j. Returns whether the word is
/// damaged.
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

/// Finds f = G·W / E at the roots of E, and adds it back to the re-encoded word.
#[inline(never)]
fn divide<E: Symbol>(
    code: &Code,
    word: &[E],
    roots: Roots<E>,
    minus_z: &[E],
    repairs: &mut [Repair],
) {
    let field = &code.field;
    let logs = field.logs();
    let padding = code.n - word.len();
    let [e_slopes, w_values, w_slopes] = [0, 1, 2].map(|i| roots.values(i));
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
