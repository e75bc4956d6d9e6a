//! Syndrome decoding of a long word, in quasi-linear time.
//!
//! It equals [`textbook::syndrome::decode`](crate::textbook::syndrome::decode), step for step.
//! `poly` already takes the syndromes and Chien search by FFT. That leaves the key equation, which
//! uses fast products and a divide-and-conquer `berlekamp_massey`.

mod berlekamp_massey;

pub(crate) use berlekamp_massey::Recurrences;

use super::repair::{Repair, Repairs};
use super::task::{Solution, Task};
use super::word::forney;
use crate::error::{Error, Result};
use crate::field::{Field, Lanes, with_shorts};

use crate::{memory, poly};

/// The least n - k at which this beats the word regime in GF(2^m): by 1.1 times here, and 1.2 at
/// twice this.
const FEWEST_CHECKS_IN_BINARY: usize = 1200;

/// The same threshold in fields with no additive FFT. Over GF(65521) the ratio here is 0.9 on AVX2,
/// and 1.1 on SSSE3.
const FEWEST_CHECKS: usize = 14_000;

#[inline(always)]
pub(super) fn is_faster<L: Lanes>(_: L, task: &Task) -> bool {
    let fewest = if task.code.field.is_binary() {
        FEWEST_CHECKS_IN_BINARY
    } else {
        FEWEST_CHECKS
    };
    !L::IS_BYTE && task.code.r() >= fewest
}

/// Lists the repairs of a word, shortened or not.
#[inline(never)]
pub(super) fn decode<'a>(task: &Task, word: &[u16], room: &'a mut Repairs) -> Result<&'a [Repair]> {
    let field = &task.code.field;
    let r = task.code.r();
    let syndromes = task.code.syndromes.of(field, word, r)?;
    if syndromes.iter().all(|&syndrome| syndrome == 0) {
        return Ok(&[]);
    }

    let erased = memory::collect(task.erasures.iter().map(|&position| task.point(position)))?;
    let gamma = erasure_recurrence(field, &erased)?;
    let of_errors = Recurrences::of(field, &without(field, &gamma, &syndromes)?)?;
    let degree = erased.len() + of_errors.length;
    if degree > task.max_degree {
        return Err(Error::UNCORRECTABLE);
    }
    let mut lambda = poly::multiply(field, &of_errors.lambda, &gamma)?;
    // The terms of Λ·S from z^r up depend only on the last syndromes.
    let mut product = poly::multiply(field, &lambda, &syndromes[r - degree..])?;

    lambda.reverse();
    product.reverse();
    let solution = Solution {
        locator: &lambda,
        evaluator: &product[..degree],
    };
    let first_syndrome = syndromes[0];
    with_shorts!(field, |l| forney::repairs(
        l,
        task,
        solution,
        word,
        first_syndrome,
        room
    ))
}

/// Forney's modified syndromes, in which the `erased` points do not show.
pub(crate) fn modified_syndromes(
    field: &Field,
    syndromes: &[u16],
    erased: &[u16],
) -> Result<Vec<u16>> {
    without(field, &erasure_recurrence(field, erased)?, syndromes)
}

/// Γ = Π (1 - x z) over the `erased` points.
fn erasure_recurrence(field: &Field, erased: &[u16]) -> Result<Vec<u16>> {
    let mut gamma = poly::from_roots(field, erased)?;
    gamma.reverse();
    Ok(gamma)
}

/// The terms of Γ·S from z^(deg Γ) to z^(r-1): the modified syndromes.
fn without(field: &Field, gamma: &[u16], syndromes: &[u16]) -> Result<Vec<u16>> {
    let erased = gamma.len() - 1;
    if erased >= syndromes.len() {
        return Ok(Vec::new());
    }
    memory::copied(&poly::multiply(field, gamma, syndromes)?[erased..syndromes.len()])
}
