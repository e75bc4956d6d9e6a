//! Forney's formula: the errors of t known slices, from t syndromes in a run from the exponent a.
//!
//! Let G = Π (x - g_i). Then G / (x - g_i) is 0 at every other constant, so its coefficients weigh
//! the syndromes to g_i^a · G'(g_i) · E_i. That sum is also Ω(g_i), for the polynomial whose
//! coefficients are Ω_j = Σ G_(j+l+1) · S_(a+l). There is a way to work it out in each regime:
//!
//! | Regime | For | Work |
//! |---|---|---|
//! | `word` | One column | Ω is a product of polynomials. |
//! | `lanes` | Slices | The quotients are a matrix, of t² products. |
//! | `long` | More than 768 slices | Ω is a Hankel product, and a transform evaluates it. |

use super::code::Code;
use crate::error::Result;
use crate::field::{Outputs, times_pairs};
use crate::poly::{Entries, Evaluator, Hankel, MOST_HANKEL_SUMS, Scattered};
use crate::{memory, poly};

pub(super) struct Forney<'a> {
    code: &'a Code,
    /// The g_i.
    constants: Vec<u16>,
    /// G.
    pub vanishing: Vec<u16>,
    /// 1 / (g_i^a · G'(g_i)).
    scales: Vec<u16>,
    at_constants: Evaluator,
}

impl<'a> Forney<'a> {
    /// For one or more `wrong` slices.
    pub fn new(code: &'a Code, wrong: &[u16], first_exponent: u16) -> Result<Self> {
        let field = &code.field;
        let constants = code.constants(wrong)?;
        let vanishing = poly::from_roots(field, &constants)?;
        let at_constants = Evaluator::new(field, &constants, vanishing.len())?;
        let slopes = at_constants.values(field, &poly::derivative(field, &vanishing)?)?;
        let scales = wrong.iter().zip(slopes).map(|(&slice, slope)| {
            field.reciprocal(field.mul(slope, code.power(slice, first_exponent)))
        });
        Ok(Self {
            code,
            constants,
            vanishing,
            scales: memory::collect(scales)?,
            at_constants,
        })
    }

    /// The errors in one column.
    pub fn word(&self, syndromes: &[u16]) -> Result<Vec<u16>> {
        let field = &self.code.field;
        let omega = poly::numerator(field, &self.vanishing, syndromes)?;
        let mut errors = memory::filled(0, self.scales.len())?;
        let out = (&mut errors[..]).into();
        self.at_constants
            .weighted_values(field, omega[..].into(), &self.scales, out)?;
        Ok(errors)
    }

    /// Sets the `errors` in every column.
    pub fn slices(&self, syndromes: &[&[u8]], errors: &mut [&mut [u8]]) -> Result<()> {
        let t = self.constants.len();
        // The Hankel product is the lesser part of the transforms' work.
        if Scattered::cost(t) * 3 / 2 < t * t {
            self.long(syndromes, errors)
        } else {
            self.lanes(syndromes, errors)
        }
    }

    fn lanes(&self, syndromes: &[&[u8]], errors: &mut [&mut [u8]]) -> Result<()> {
        let field = &self.code.field;
        let logs = field.logs();
        let mut weights = |i: usize, row: &mut [u16]| {
            poly::divide_by_root(field, &self.vanishing, self.constants[i], row);
            for weight in row {
                *weight = logs.mul(*weight, self.scales[i]);
            }
        };
        times_pairs(field, syndromes, &mut weights, Outputs::Set, errors)
    }

    /// The `errors` hold Ω on the way.
    fn long(&self, syndromes: &[&[u8]], errors: &mut [&mut [u8]]) -> Result<()> {
        let Code { field, cantor, .. } = self.code;
        let entries = Entries {
            h: &|m| self.vanishing.get(m + 1).copied().unwrap_or(0),
            factor: &|_| field.one(),
        };
        let places = memory::collect(0..syndromes.len() as u16)?;
        let at_once = usize::from(MOST_HANKEL_SUMS);
        for (degrees, omega) in places.chunks(at_once).zip(errors.chunks_mut(at_once)) {
            let hankel = Hankel::new(field, cantor, entries, &places, degrees)?;
            omega.iter_mut().for_each(|row| row.fill(0));
            hankel.add(syndromes, omega)?;
        }
        Scattered::new(field, cantor, &self.constants, &self.scales)?.evaluate(errors)
    }
}
