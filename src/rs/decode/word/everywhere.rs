//! Chien search and Forney's formula for one word of bytes, in one pass over the points.
//!
//! It equals `textbook::syndrome::chien` and then `forney`, with the formula of
//! [`forney`](super::forney). If the code is short or the errors are few, it is cheaper to evaluate
//! everything at every point than to find the roots first:
//!
//! 1. Sum σ's even terms, its odd terms, and x·ω at every point. All three read the same powers.
//! 2. A root of σ is where its even and odd terms are equal.
//! 3. In characteristic 2 the odd terms are x·σ'. So at a root, ω / σ' = x·ω / (odd terms).
//!
//! RS(15,7) decodes 1.3 times as fast with GFNI, and 1.2 on AVX2. One error needs no search here
//! either.

use super::chien::{RUN, RootList, only_root};
use super::forney::{Formula, repair_point_zero};
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, MAX_BYTE_ORDER, Symbol, accumulate, chunks_for};
use crate::rs::decode::repair::{Repair, Repairs};
use crate::rs::decode::task::{Solution, Task};
use crate::simd::{Raw, Scratch, Simd, unroll};

/// With up to this many blocks of points, this beats a separate search on every back end: by 1.1 to
/// 1.2 times at the limit.
const FEW_BLOCKS: usize = 4;

/// Whether this is the faster way for a locator of this degree. With GFNI it is 1.05 to 1.15 times
/// as fast even at 255 points. It saves less if every root is an erasure, and so is already known.
#[inline(always)]
pub(super) fn suits<L: Lanes>(task: &Task, degree: usize) -> bool {
    let needs_search = degree > task.erasures.len();
    let most_blocks = match (L::Simd::HAS_GFNI, needs_search) {
        (true, true) => MOST_BLOCKS,
        (true, false) | (false, true) => FEW_BLOCKS,
        (false, false) => 1,
    };
    chunks_for(task.code.n) <= most_blocks || degree == 1
}

/// The values at every point.
struct Values<L: Lanes> {
    odd_terms: [Chunk<L>; MOST_BLOCKS],
    numerators: [Chunk<L>; MOST_BLOCKS],
}

const MOST_BLOCKS: usize = MAX_BYTE_ORDER / LANES;

/// Lists the repairs. It fails unless every root is simple, and is the point of a symbol that was
/// sent.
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
        let zeros = [l.chunk(l.splat(0)); MOST_BLOCKS];
        let mut values = Values::<L> {
            odd_terms: zeros,
            numerators: zeros,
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
        let slopes = values.odd_terms.as_flattened();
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

/// Steps 1 and 2, two blocks at a time. Returns the number of roots.
#[inline(always)]
fn search<L: Lanes>(
    l: L,
    task: &Task,
    solution: Solution<L::Element>,
    values: &mut Values<L>,
    mut roots: RootList,
) -> usize {
    // Both σ without its constant and x·ω have the powers from 1 to the degree.
    let degree = solution.evaluator.len();
    let row = MOST_BLOCKS * L::PLANES;
    let powers = &task.code.evaluator.powers().planes[row..][..degree * row];
    let blocks = chunks_for(task.code.n).min(MOST_BLOCKS);
    let mut masks = [0; MOST_BLOCKS];
    let mut done = 0;
    if const { L::Simd::IS_ROOMY } {
        while done + 2 <= blocks {
            [masks[done], masks[done + 1]] = strip(l, powers, done, solution, values);
            done += 2;
        }
    }
    while done < blocks {
        [masks[done]] = strip(l, powers, done, solution, values);
        done += 1;
    }
    for (pair, &masks) in masks.as_chunks().0[..blocks.div_ceil(2)].iter().enumerate() {
        roots.add(2 * pair, masks);
    }
    roots.found
}

/// Sets `BLOCKS` blocks of values from block `first` on, and returns a bit for each lane that has a
/// root.
#[inline(always)]
fn strip<L: Lanes, const BLOCKS: usize>(
    l: L,
    powers: &[Raw],
    first: usize,
    Solution { locator, evaluator }: Solution<L::Element>,
    values: &mut Values<L>,
) -> [u32; BLOCKS] {
    // This leaves `first` unchanged, but lets the compiler drop the bounds checks.
    let first = first % MOST_BLOCKS / BLOCKS * BLOCKS;
    let row = MOST_BLOCKS * L::PLANES;
    let mut even = [l.empty_sum(); BLOCKS];
    let mut odd = even;
    let mut numerators = even;
    let mut terms = locator[1..]
        .iter()
        .zip(evaluator)
        .zip(powers.chunks_exact(row));
    while let Some(((&sigma, &omega), powers)) = terms.next() {
        accumulate(l, &mut odd, sigma, &powers[first * L::PLANES..]);
        accumulate(l, &mut numerators, omega, &powers[first * L::PLANES..]);
        let Some(((&sigma, &omega), powers)) = terms.next() else {
            break;
        };
        accumulate(l, &mut even, sigma, &powers[first * L::PLANES..]);
        accumulate(l, &mut numerators, omega, &powers[first * L::PLANES..]);
    }

    let mut masks = [0; BLOCKS];
    unroll!(for j in 0..BLOCKS {
        let odd = l.reduce(odd[j]);
        let sigma = l.add(l.add(l.reduce(even[j]), l.splat(locator[0].get())), odd);
        masks[j] = !l.support(sigma);
        values.odd_terms[first + j] = l.chunk(odd);
        values.numerators[first + j] = l.chunk(l.reduce(numerators[j]));
    });
    masks
}
