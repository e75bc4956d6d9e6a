//! Syndrome decoding from end to end: syndromes, key equation, roots and values.

use super::berlekamp_massey::{Problem, Solution};
use super::chien::Search;
use super::divide_and_conquer::key_equation;
use super::forney::forney;
use super::{Repair, Repairs, apply};
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Symbol, chunks_for};
use crate::memory;
use crate::simd::{Scratch, kernel};

/// The n - k from which divide and conquer measures faster: with the additive FFT, and without.
const LONG: [usize; 2] = [1200, 7000];

/// Lists the repairs of a word, shortened or not.
#[inline(always)]
pub(super) fn decode<'a, L: Lanes>(
    l: L,
    problem: &Problem,
    word: &[L::Element],
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    kernel!(l, {
        let (problem, code, mut scratch) = (*problem, problem.code, Scratch::<32>::new());
        let (delta, reversed) =
            scratch.zeroed::<Chunk<L>>(2 * problem.blocks())?.split_at_mut(problem.blocks());
        if code.syndromes_of(l, word, &mut delta[..chunks_for(code.r())])? {
            return Ok(&[][..]);
        }
        let first_syndrome = delta[0][0].get();
        let [solution] = if !L::IS_BYTE && code.r() >= LONG[usize::from(!code.field.is_binary())] {
            [solve_long(
                problem,
                word.len(),
                bytemuck::cast_slice(delta),
                bytemuck::cast_slice_mut(reversed),
            )?]
        } else {
            problem.solve(l, word.len(), [delta], [&mut *reversed])
        };
        list_repairs(l, problem, word, reversed, solution, first_syndrome, room)
    })
}

/// Repairs two words of bytes and of one length, if the problem has at most two blocks. Returns how
/// many symbols of each changed.
#[inline(always)]
pub(super) fn repair_pair<L: Lanes>(
    l: L,
    problem: &Problem,
    words: [&mut [L::Element]; 2],
) -> [Result<usize>; 2] {
    assert!(const { !L::SUMS_APART }, "a pair gains nothing without a shuffle");
    kernel!(l, {
        let (problem, code, empty) = (*problem, problem.code, [[[Symbol::new(0); LANES]; 2]; 2]);
        let (mut deltas, mut are_clean, mut counts) = (empty, [true; 2], [Ok(0), Ok(0)]);
        for ((word, delta), is_clean) in words.iter().zip(&mut deltas).zip(&mut are_clean) {
            *is_clean =
                code.syndromes_of(l, word, &mut delta[..chunks_for(code.r())]).expect("bytes take no memory");
        }
        if are_clean == [true; 2] {
            return counts;
        }
        let (first_syndromes, blocks, mut reversed) =
            ([deltas[0][0][0], deltas[1][0][0]], problem.blocks().min(2), empty);
        let ([a, b], [c, d]) = (&mut deltas, &mut reversed);
        let solutions = problem.solve(
            l,
            words[0].len(),
            [&mut a[..blocks], &mut b[..blocks]],
            [&mut c[..blocks], &mut d[..blocks]],
        );
        for w in (0..2).filter(|&w| !are_clean[w]) {
            let (mut room, first) = (Repairs::new(), first_syndromes[w].get());
            let repairs =
                list_repairs(l, problem, words[w], &reversed[w][..blocks], solutions[w], first, &mut room);
            counts[w] = repairs.and_then(|repairs| apply(repairs, words[w], None));
        }
        counts
    })
}

#[inline(always)]
fn list_repairs<'a, L: Lanes>(
    l: L,
    Problem { code, erasures, max_degree }: Problem,
    word: &[L::Element],
    reversed: &[Chunk<L>],
    solution: Solution,
    first_syndrome: u16,
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let ((degree, start), terms) = (solution.ok_or(Error::UNCORRECTABLE)?, reversed.as_flattened());
    let end = terms.len() - start;
    let (omega, locator) = (&terms[end - degree..end], &terms[end - max_degree - degree - 1..][..=degree]);
    let search = Search { code, len: word.len(), erasures, locator };
    let repairs = room.zeroed(degree)?;
    forney(l, search, omega, word, first_syndrome, repairs)?;
    Ok(repairs)
}

/// [`Problem::solve`] by divide and conquer.
#[inline(never)]
fn solve_long(
    Problem { code, erasures, max_degree }: Problem,
    len: usize,
    syndromes: &[u16],
    reversed: &mut [u16],
) -> Result<Solution> {
    let erased = memory::collect(erasures.iter().map(|&i| code.geometry.points[code.n - len + i as usize]))?;
    Ok(key_equation(&code.field, &syndromes[..code.r()], &erased, max_degree)?.map(|[lambda, omega]| {
        reversed[..omega.len()].copy_from_slice(&omega);
        reversed[max_degree..][..lambda.len()].copy_from_slice(&lambda);
        reversed.reverse();
        (omega.len(), 0)
    }))
}
