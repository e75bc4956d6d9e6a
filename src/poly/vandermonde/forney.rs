//! Forney's formula at known positions: it solves S_j = Σ w_i x_i^j e_i, j < t, for the t errors.
//!
//! It equals `textbook::syndrome::forney`. With the locator σ = Π (x - x_i), the evaluator Ω is the
//! polynomial part of σ · Σ S_j / x^(j+1), and e_i = Ω(x_i) / (w_i · σ'(x_i)).

use super::Evaluator;
use crate::error::Result;
use crate::field::Field;
use crate::memory;
use crate::poly::arithmetic::{derivative, from_roots, numerator};

/// The part of the formula that does not depend on the syndromes.
pub(crate) struct Forney {
    /// The x_i.
    pub points: Vec<u16>,
    /// σ.
    pub locator: Vec<u16>,
    /// 1 / (w_i · σ'(x_i)).
    pub factors: Vec<u16>,
    at_points: Evaluator,
}

impl Forney {
    /// For one or more distinct `points`, with w_i = `weight(i)`.
    pub fn new(field: &Field, points: &[u16], weight: &dyn Fn(usize) -> u16) -> Result<Self> {
        let locator = from_roots(field, points)?;
        let at_points = Evaluator::new(field, points, points.len())?;
        let mut factors = at_points.values(field, &derivative(field, &locator)?)?;
        for (i, factor) in factors.iter_mut().enumerate() {
            *factor = field.reciprocal(field.mul(*factor, weight(i)));
        }
        Ok(Self {
            points: memory::copied(points)?,
            locator,
            factors,
            at_points,
        })
    }

    pub fn errors(&self, field: &Field, syndromes: &[u16]) -> Result<Vec<u16>> {
        let omega = numerator(field, &self.locator, syndromes)?;
        self.at_points.scaled_values(field, &omega, &self.factors)
    }
}
