//! Forney's formula: from the locator and the evaluator to the errors.

use super::Repair;
use super::at_roots::Wanted;
use super::chien::{Room, Search};
use crate::error::Result;
use crate::field::{Lanes, Symbol};
use crate::rs::code::Code;

/// With σ and ω the reversals of Λ and Ω, the error at a root x_i is -ω(x_i) / (σ'(x_i) w_i x_i^r).
#[inline(always)]
pub(super) fn forney<L: Lanes>(
    l: L,
    search: Search<L::Element>,
    omega: &[L::Element],
    word: &[L::Element],
    first_syndrome: u16,
    repairs: &mut [Repair],
) -> Result<()> {
    let (Search { code, locator: sigma, .. }, mut room) = (search, Room::new());
    let (roots, [slopes, numerators]) =
        search.run(l, [Wanted::Derivative(sigma), Wanted::Value(omega)], &mut room)?;
    mend(code, word, roots, numerators, slopes, repairs);
    if sigma[0].get() == 0 {
        repair_point_zero(code, word, first_syndrome, repairs);
    }
    Ok(())
}

/// A function of its own has the registers for all these tables.
#[inline(never)]
fn mend<E: Symbol>(
    code: &Code,
    word: &[E],
    roots: &[u16],
    numerators: &[E],
    slopes: &[E],
    repairs: &mut [Repair],
) {
    let (field, padding) = (&code.field, code.n - word.len());
    let (logs, constants) = (field.logs(), &code.forney[..]);
    for (((repair, &root), numerator), slope) in repairs.iter_mut().zip(roots).zip(numerators).zip(slopes) {
        let change = logs.fraction(numerator.get(), constants[usize::from(root)], slope.get());
        let i = usize::from(root) - padding;
        // Only a binary field has bytes for elements.
        let value =
            if size_of::<E>() == 1 { word[i].get() ^ change } else { field.add(word[i].get(), change) };
        *repair = [i as u16, value];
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
