//! Chien search for one word: the roots of a locator among the points of a code.
//!
//! It equals `textbook::syndrome::chien`.
//!
//! 1. The locator is evaluated at every point at once, as its coefficients times a matrix.
//! 2. A comparison turns each 64 values into a mask, whose bits are listed.
//!
//! Two locators need no search. With erasures alone the roots are known, which makes KP4 decode 1.5
//! times as fast. With one error the root is a quotient, which gains RS(255,253) 1.3 times on
//! SSSE3.

use super::at_roots::{self, Wanted};
use crate::error::{Error, Result};
use crate::field::{Chunk, HALF, LANES, Lanes, Symbol, chunks_for};
use crate::rs::decode::task::Task;
use crate::simd::{Scratch, kernel, unroll};

/// Roots are listed in runs of this many, padded with dummies, since a loop over only the real ones
/// would be mispredicted.
pub(super) const RUN: usize = 4;

/// With up to this many roots among 255 points, a group of 64 points has more than one run of them
/// with a chance of 1/200. With more roots, two runs are always listed.
const ROOTS_FOR_ONE_RUN: usize = 6;

/// The working memory of a search.
pub(crate) struct Room {
    roots: Scratch<8>,
    values: Scratch<32>,
}

impl Room {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            roots: Scratch::new(),
            values: Scratch::new(),
        }
    }
}

/// A locator's roots, and the values of some polynomials at each.
pub(crate) struct Roots<'a, E> {
    /// The indices of the roots among the code's points, ascending.
    pub indices: &'a [u16],
    values: &'a [[E; LANES]],
}

impl<'a, E> Roots<'a, E> {
    /// The values of the `i`th polynomial that was wanted.
    #[inline(always)]
    pub fn values(&self, i: usize) -> &'a [E] {
        &self.values[i * chunks_for(self.indices.len())..].as_flattened()[..self.indices.len()]
    }
}

/// Finds the roots, which must include the erasures, and the `wanted` values there.
///
/// This test keeps a non-codeword from passing as a success: every root must be simple, and must be
/// the point of a symbol that was sent.
#[inline(always)]
pub(in crate::rs::decode) fn search<'a, L: Lanes>(
    l: L,
    task: &Task,
    locator: &[L::Element],
    wanted: &[Wanted<L::Element>],
    room: &'a mut Room,
) -> Result<Roots<'a, L::Element>> {
    kernel!(l, {
        let code = task.code;
        let degree = locator.len() - 1;
        // `at_roots` reads whole groups, so zeros follow the roots.
        let roots = room.roots.zeroed::<u16>(degree + HALF)?;
        let found = if task.erasures.len() == degree {
            list_erased(task.erasures, task.padding, roots)
        } else if let [constant, slope] = locator {
            roots[0] = only_root(l, task, constant.get(), slope.get())? as u16;
            1
        } else {
            let everywhere = room.values.zeroed(chunks_for(code.n).next_multiple_of(2))?;
            let values = &mut everywhere[..chunks_for(code.n)];
            // For bytes, `evaluate` would spend a call on choosing the back end again.
            if const { L::IS_BYTE } {
                code.evaluator.powers().combine(l, locator, values);
            } else {
                code.evaluator.evaluate(&code.field, locator, 1, values)?;
            }
            list_zeros(l, everywhere.as_chunks().0, code.n, degree, roots)
        };
        if found != degree || (found > 0 && usize::from(roots[0]) < task.padding) {
            return Err(Error::UNCORRECTABLE);
        }
        roots[degree..][..RUN].fill(0);

        let values = room.values.zeroed(wanted.len() * chunks_for(degree))?;
        at_roots::evaluate(l, code, roots, degree, wanted, values)?;
        Ok(Roots {
            indices: &roots[..degree],
            values,
        })
    })
}

/// The index of the root of a locator of degree 1, which must be the point of a symbol that was
/// sent.
#[inline(always)]
pub(super) fn only_root<L: Lanes>(l: L, task: &Task, constant: u16, slope: u16) -> Result<usize> {
    let root = l.difference(0, l.product(constant, l.reciprocal(slope)));
    let index = usize::from(task.code.position_of[usize::from(root)]);
    if task.code.geometry.points[index] != root || index < task.padding {
        return Err(Error::UNCORRECTABLE);
    }
    Ok(index)
}

#[inline(never)]
fn list_erased(erasures: &[u32], padding: usize, roots: &mut [u16]) -> usize {
    for (root, &position) in roots.iter_mut().zip(erasures) {
        *root = (position as usize + padding) as u16;
    }
    erasures.len()
}

/// Lists the points, of the first `n`, whose value is 0. Returns their number.
#[inline(always)]
fn list_zeros<L: Lanes>(
    l: L,
    values: &[[Chunk<L>; 2]],
    n: usize,
    degree: usize,
    roots: &mut [u16],
) -> usize {
    let mut list = RootList::new(roots, n, degree);
    for (pair, [low, high]) in values.iter().enumerate() {
        list.add(
            2 * pair,
            [!l.support(l.load(low)), !l.support(l.load(high))],
        );
    }
    list.found
}

/// An ascending list of roots among n points. It needs room for the degree plus one [`RUN`].
pub(super) struct RootList<'a> {
    roots: &'a mut [u16],
    pub found: usize,
    n: usize,
    usual_runs: usize,
}

impl<'a> RootList<'a> {
    #[inline(always)]
    pub fn new(roots: &'a mut [u16], n: usize, degree: usize) -> Self {
        let is_crowded = degree > ROOTS_FOR_ONE_RUN;
        Self {
            roots,
            found: 0,
            n,
            usual_runs: 1 + usize::from(is_crowded),
        }
    }

    /// Adds a root for each set bit in the masks of two neighbouring blocks.
    #[inline(always)]
    pub fn add(&mut self, first_block: usize, [low, high]: [u32; 2]) {
        let first = LANES * first_block;
        let past_the_end = (first + 2 * LANES).saturating_sub(self.n);
        let mut zeros = (u64::from(high) << LANES | u64::from(low)) & u64::MAX >> past_the_end;
        for runs in 1.. {
            let run = self.roots[self.found..]
                .first_chunk_mut::<RUN>()
                .expect("room for a run");
            self.found += RUN.min(zeros.count_ones() as usize);
            unroll!(for i in 0..RUN {
                run[i] = (first + zeros.trailing_zeros() as usize) as u16;
                zeros &= zeros.wrapping_sub(1);
            });
            if runs >= self.usual_runs && zeros == 0 {
                break;
            }
        }
    }
}
