//! The generator polynomial: the least one over GF(2) with the roots α to α^2t.
//!
//! It equals [`textbook::bch::generator`](crate::textbook::bch::generator). With a root come all
//! its *conjugates*, the square, the fourth power and so on. Their exponents are a *cyclotomic
//! coset*, and the generator is the product of one minimal polynomial for each coset.

use crate::error::Result;
use crate::field::{Field, MAX_DEGREE};
use crate::memory;

/// The minimal polynomials, with x^0 at bit 0. 2t must be below q - 1.
pub(super) fn factors(field: &Field, t: usize) -> Result<Vec<u32>> {
    let units = field.units();
    // The least exponent of a coset is odd, since half of an even one is in the coset too.
    let odd = (1..2 * t as u64).step_by(2);
    let leaders = odd.filter(|&j| coset(j, units).all(|other| other >= j));
    memory::collect(leaders.map(|j| minimal_polynomial(field, j)))
}

/// j, 2j, 4j, … modulo q - 1, until they repeat.
fn coset(j: u64, units: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(j), move |last| {
        Some(2 * last % units).filter(|&next| next != j)
    })
}

/// Π (x - β) over the conjugates β of α^j. Each of its coefficients is 0 or 1.
fn minimal_polynomial(field: &Field, j: u64) -> u32 {
    let mut terms = [0; MAX_DEGREE + 1];
    terms[0] = field.one();
    for exponent in coset(j, field.units()) {
        let root = field.exp(exponent);
        let mut lower = 0;
        for term in &mut terms {
            let old = *term;
            *term = lower ^ field.mul(old, root);
            lower = old;
        }
    }
    let highest_first = terms.iter().rev();
    highest_first.fold(0, |bits, &term| bits << 1 | u32::from(term != 0))
}
