//! [`Forney`]'s formula on whole slices: t errors from t consecutive syndromes, in every column.
//!
//! | Regime | For | Work |
//! |---|---|---|
//! | `lanes` | Up to 768 slices | Ω(g_i) is the syndromes weighted by σ / (x - g_i): t² products |
//! | `long` | More | Ω_j = Σ σ_(j+l+1) · S_l is a Hankel product, and an FFT evaluates Ω |

use super::code::Code;
use crate::error::Result;
use crate::field::{Field, Outputs, times_pairs};
use crate::poly::{Entries, Forney, Hankel, MOST_HANKEL_SUMS, Scattered};
use crate::{memory, poly};

/// Sets the `errors` of the slices that `forney` was made for.
pub(super) fn solve(
    code: &Code,
    forney: &Forney,
    syndromes: &[&[u8]],
    errors: &mut [&mut [u8]],
) -> Result<()> {
    let t = errors.len();
    // The Hankel product adds about half to the cost of the evaluation.
    if Scattered::cost(t) * 3 / 2 < t * t {
        long(code, forney, syndromes, errors)
    } else {
        lanes(&code.field, forney, syndromes, errors)
    }
}

fn lanes(
    field: &Field,
    forney: &Forney,
    syndromes: &[&[u8]],
    errors: &mut [&mut [u8]],
) -> Result<()> {
    let logs = field.logs();
    let mut weights = |i: usize, row: &mut [u16]| {
        poly::divide_by_root(field, &forney.locator, forney.points[i], row);
        for weight in row {
            *weight = logs.mul(*weight, forney.factors[i]);
        }
    };
    times_pairs(field, syndromes, &mut weights, Outputs::Set, errors)
}

/// The `errors` hold the coefficients of Ω between the two steps.
fn long(code: &Code, forney: &Forney, syndromes: &[&[u8]], errors: &mut [&mut [u8]]) -> Result<()> {
    let Code { field, cantor, .. } = code;
    let entries = Entries {
        h: &|m| forney.locator.get(m + 1).copied().unwrap_or(0),
        factor: &|_| field.one(),
    };
    let places = memory::collect(0..syndromes.len() as u16)?;
    let at_once = usize::from(MOST_HANKEL_SUMS);
    for (degrees, omega) in places.chunks(at_once).zip(errors.chunks_mut(at_once)) {
        let hankel = Hankel::new(field, cantor, entries, &places, degrees)?;
        omega.iter_mut().for_each(|row| row.fill(0));
        hankel.add(syndromes, omega)?;
    }
    Scattered::new(field, cantor, &forney.points, &forney.factors)?.evaluate(errors)
}
