//! Evaluation and power sums by Bluestein's chirp transform, for fields that have no additive FFT.
//!
//! It equals `textbook::polynomial::evaluate` at each point.
//!
//! 1. Every non-zero point is a power of some ρ, so the values are among the sums Σ a_i ρ^(ij).
//! 2. With T(i) = i(i - 1)/2, the exponent ij is T(i + j) - T(i) - T(j). So after scaling by the
//!    *chirp* ρ^T(i), those sums are the terms of one product of polynomials.
//!
//! Source: L. I. Bluestein, "A linear filtering approach to the computation of discrete Fourier
//! transform", *IEEE Transactions on Audio and Electroacoustics* 18(4), 451–455, 1970.

use super::middle_product;
use crate::error::Result;
use crate::field::Field;
use crate::memory;

/// Each point is 0, or `first` · `ratio`^index.
pub(super) struct Chirp {
    first: u16,
    ratio: u16,
    indices: Vec<Option<u32>>,
    /// One more than the greatest index.
    span: usize,
}

impl Chirp {
    /// About the cycles that a polynomial of `terms` terms takes, over a `span` of powers.
    pub fn cost(span: usize, terms: usize) -> usize {
        // A fit to AVX2. Karatsuba's cost a term grows about as a square root, until the NTT takes
        // over.
        const EACH_TERM: usize = 60;
        const GROWTH: usize = 4;
        const LARGEST_ROOT: usize = 100;
        (span + 2 * terms) * (EACH_TERM + GROWTH * terms.isqrt().min(LARGEST_ROOT))
    }

    /// `ratio` is that of the points, if they are in geometric progression.
    pub fn new(field: &Field, points: &[u16], ratio: Option<u16>) -> Result<Self> {
        let index = |(i, &x): (usize, &u16)| {
            if ratio.is_some() {
                Some(i as u32)
            } else {
                field.log(x)
            }
        };
        let indices = memory::collect(points.iter().enumerate().map(index))?;
        let span = indices
            .iter()
            .flatten()
            .max()
            .map_or(1, |&last| last as usize + 1);
        let first = if ratio.is_some() {
            points[0]
        } else {
            field.one()
        };
        let ratio = ratio.unwrap_or(field.alpha());
        Ok(Self {
            first,
            ratio,
            indices,
            span,
        })
    }

    /// Σ a_i ρ^(ij), for each j below `count`.
    fn transform(&self, field: &Field, a: &[u16], count: usize) -> Result<Vec<u16>> {
        let mut chirp = memory::filled(field.one(), a.len() + count - 1)?;
        let mut step = field.one();
        for i in 1..chirp.len() {
            chirp[i] = field.mul(chirp[i - 1], step);
            step = field.mul(step, self.ratio);
        }
        let reversed = memory::collect(
            a.iter()
                .zip(&chirp)
                .rev()
                .map(|(&a, &c)| field.quotient(a, c)),
        )?;
        let mut sums = middle_product(field, &reversed, &chirp)?;
        sums.iter_mut()
            .zip(&chirp)
            .for_each(|(sum, &c)| *sum = field.quotient(*sum, c));
        Ok(sums)
    }

    /// Multiplies term j by `first`^j.
    fn scaled(&self, field: &Field, terms: &[u16]) -> Result<Vec<u16>> {
        let mut scaled = memory::filled(0, terms.len())?;
        field.progression(field.one(), self.first, &mut scaled);
        scaled
            .iter_mut()
            .zip(terms)
            .for_each(|(power, &c)| *power = field.mul(*power, c));
        Ok(scaled)
    }

    pub fn evaluate(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        let values = self.transform(field, &self.scaled(field, poly)?, self.span)?;
        memory::collect(
            self.indices
                .iter()
                .map(|index| index.map_or(poly[0], |index| values[index as usize])),
        )
    }

    pub fn power_sums(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        let mut spread = memory::filled(0, self.span)?;
        let mut at_zero = 0;
        for (index, &y) in self.indices.iter().zip(y) {
            *index.map_or(&mut at_zero, |index| &mut spread[index as usize]) = y;
        }
        let mut sums = self.scaled(field, &self.transform(field, &spread, terms)?)?;
        sums[0] = field.add(sums[0], at_zero);
        Ok(sums)
    }
}
