//! Forney's formula: from the locator and the evaluator to the errors.

use super::Repair;
use super::berlekamp_massey::Problem;
use super::chien::{Room, Roots};
use crate::error::Result;
use crate::field::{Chunk, Lanes, Symbol, chunks_for};
use crate::rs::code::Code;
use crate::simd::Scratch;

/// With σ and ω the reversals of Λ and Ω, the error at a root x_i is -ω(x_i) / (σ'(x_i) w_i x_i^r).
#[inline(always)]
pub(super) fn forney<L: Lanes>(
    l: L,
    Problem { code, erasures, .. }: Problem,
    word: &[L::Element],
    lambda: &[L::Element],
    omega: &[L::Element],
    first_syndrome: u16,
    repairs: &mut [Repair],
) -> Result<()> {
    let (degree, padding) = (omega.len(), code.n - word.len());
    let (mut scratch, mut room) = (Scratch::<32>::new(), Room::new());
    let blocks = chunks_for(degree + 1);
    let (poly, rest) = scratch.zeroed::<Chunk<L>>(3 * blocks)?.split_at_mut(blocks);
    let (poly, (slopes, numerators)) = (&mut poly.as_flattened_mut()[..=degree], rest.split_at_mut(blocks));

    reverse(lambda, poly);
    let mut roots = Roots::find(l, code, padding, poly, erasures, repairs, &mut room)?;
    roots.evaluate_derivative(poly, slopes)?;
    reverse(omega, poly);
    roots.evaluate(&poly[..degree], numerators)?;

    let constants = &code.forney[padding..];
    for (([position, value], numerator), slope) in
        repairs.iter_mut().zip(numerators.as_flattened()).zip(slopes.as_flattened())
    {
        let i = usize::from(*position);
        *value = l.sum(word[i].get(), l.fraction(numerator.get(), constants[i], slope.get()));
    }
    if lambda[degree].get() == 0 {
        repair_point_zero(code, word, first_syndrome, repairs);
    }
    Ok(())
}

#[inline(always)]
fn reverse<E: Copy>(source: &[E], target: &mut [E]) {
    for (to, from) in target.iter_mut().zip(source.iter().rev()) {
        *to = *from;
    }
}

/// An error at the point 0 shows in S_0 = Σ e_i w_i alone: it is what the others leave of that sum.
#[cold]
fn repair_point_zero<E: Symbol>(code: &Code, word: &[E], first_syndrome: u16, repairs: &mut [Repair]) {
    let (field, padding) = (&code.field, code.n - word.len());
    let (points, checks) = (&code.geometry.points[padding..], &code.geometry.checks[padding..]);
    let left = repairs.iter().fold(first_syndrome, |sum, &[i, value]| {
        let i = usize::from(i);
        field.sub(sum, field.mul(field.sub(word[i].get(), value), checks[i]))
    });
    for [i, value] in repairs.iter_mut().filter(|[i, _]| points[usize::from(*i)] == 0) {
        *value = field.sub(*value, field.quotient(left, checks[usize::from(*i)]));
    }
}
