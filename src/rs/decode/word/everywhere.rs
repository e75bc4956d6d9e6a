//! Chien search and Forney's formula for one word of bytes, in one pass over the points.
//!
//! It equals `textbook::syndrome::chien` and then `forney`, and uses the formula of
//! [`forney`](super::forney). Where the code is short or the errors few, values at every
//! point cost less than picking out the roots first. So nothing waits for them:
//!
//! 1. Sum σ's even terms, its odd terms, and x·ω at every point. All three read the same powers.
//! 2. A root is where the first two are equal.
//! 3. In characteristic 2 the odd terms are x·σ'. So at a root, ω / σ' is the third over the second.
//!
//! One error needs no search, as in `chien`.

use super::chien::{RUN, RootList, only_root};
use super::forney::{Formula, repair_point_zero};
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, MAX_BYTE_ORDER, Rows, Symbol, accumulate, chunks_for};
use crate::rs::decode::repair::{Repair, Repairs};
use crate::rs::decode::task::{Solution, Task};
use crate::simd::{Filling, Scratch, Simd, unroll};

/// Whether it is the faster way for a locator of this degree.
#[inline(always)]
pub(super) fn suits<L: Lanes>(task: &Task, degree: usize) -> bool {
    let planes_of_omega = degree * chunks_for(task.code.n) * L::PLANES;
    degree == 1 || planes_of_omega <= MOST_PLANES
}

const MOST_PLANES: usize = 64;

/// The values at every point so far.
struct Values<L: Lanes> {
    odd_terms: Filling<Chunk<L>, { MAX_BYTE_ORDER / LANES }>,
    numerators: Filling<Chunk<L>, { MAX_BYTE_ORDER / LANES }>,
}

/// It fails unless every root is simple, and the point of a symbol that was sent.
#[inline(always)]
pub(super) fn repairs<'a, L: Lanes>(
    l: L,
    task: &Task,
    solution: Solution<L::Element>,
    word: &[L::Element],
    first_syndrome: u16,
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let code = task.code;
    let degree = solution.evaluator.len();
    let repairs = room.zeroed::<Repair>(degree)?;
    let formula = Formula::new(l, task, word);

    if let (&[constant, slope], &[numerator]) = (solution.locator, solution.evaluator) {
        repairs[0] = formula.repair(
            only_root(l, task, constant.get(), slope.get())?,
            numerator,
            slope,
        );
    } else {
        let mut values = Values::<L> {
            odd_terms: Filling::new(),
            numerators: Filling::new(),
        };
        let mut memory = Scratch::<9>::new();
        let roots = memory.zeroed(degree + RUN)?;
        let found = search(
            l,
            task,
            solution,
            &mut values,
            RootList::new(roots, code.n, degree),
        );
        if found != degree || usize::from(roots[0]) < task.padding {
            return Err(Error::UNCORRECTABLE);
        }
        let numerators = values.numerators.as_flattened();
        let slopes = &values.odd_terms.as_flattened()[..numerators.len()];
        for (to, &root) in repairs.iter_mut().zip(&*roots) {
            let root = usize::from(root);
            *to = formula.repair(root, numerators[root], slopes[root]);
        }
    }
    if solution.locator[0].get() == 0 {
        repair_point_zero(code, word, first_syndrome, repairs);
    }
    Ok(repairs)
}

/// Steps 1 and 2, two blocks at a time. It counts the roots.
#[inline(always)]
fn search<L: Lanes>(
    l: L,
    task: &Task,
    solution: Solution<L::Element>,
    values: &mut Values<L>,
    mut roots: RootList,
) -> usize {
    let powers = task.code.evaluator.powers();
    let blocks = chunks_for(task.code.n);
    for pair in 0..blocks.div_ceil(2) {
        let first = 2 * pair;
        let mut masks = [0; 2];
        if const { L::Simd::IS_ROOMY } && first + 1 < blocks {
            masks = strip::<L, 2>(l, powers, first, solution, values);
        } else {
            [masks[0]] = strip::<L, 1>(l, powers, first, solution, values);
            if const { !L::Simd::IS_ROOMY } && first + 1 < blocks {
                [masks[1]] = strip::<L, 1>(l, powers, first + 1, solution, values);
            }
        }
        roots.add(first, masks);
    }
    roots.found
}

/// Appends `BLOCKS` blocks of values, and returns a bit for each lane that has a root.
#[inline(always)]
fn strip<L: Lanes, const BLOCKS: usize>(
    l: L,
    powers: Rows,
    first: usize,
    Solution { locator, evaluator }: Solution<L::Element>,
    values: &mut Values<L>,
) -> [u32; BLOCKS] {
    let mut even = [l.empty_sum(); BLOCKS];
    let mut odd = even;
    let mut numerators = even;
    // Both σ without its constant and x·ω have the powers from 1 to the degree.
    let degree = evaluator.len();
    let rows = powers.skip(1).strip::<L>(degree, first, BLOCKS);
    let (of_locator, last_of_locator) = locator[1..][..degree].as_chunks::<2>();
    let (of_evaluator, last_of_evaluator) = evaluator.as_chunks::<2>();
    for ((sigma, omega), rows) in of_locator.iter().zip(of_evaluator).zip(rows.groups::<2>()) {
        accumulate(l, &mut odd, sigma[0], rows[0]);
        accumulate(l, &mut numerators, omega[0], rows[0]);
        accumulate(l, &mut even, sigma[1], rows[1]);
        accumulate(l, &mut numerators, omega[1], rows[1]);
    }
    if let (&[sigma], &[omega], Some(row)) =
        (last_of_locator, last_of_evaluator, rows.rest::<2>().next())
    {
        accumulate(l, &mut odd, sigma, row);
        accumulate(l, &mut numerators, omega, row);
    }

    let mut masks = [0; BLOCKS];
    unroll!(for j in 0..BLOCKS {
        let odd = l.reduce(odd[j]);
        let sigma = l.add(l.add(l.reduce(even[j]), l.splat(locator[0].get())), odd);
        masks[j] = !l.support(sigma);
        values.odd_terms.push(l.chunk(odd));
        values.numerators.push(l.chunk(l.reduce(numerators[j])));
    });
    masks
}
