//! The constants of a code over bytes, as matrices for the decoder that takes a word in each lane.

use crate::error::Result;
use crate::field::{AesImage, Field};
use crate::memory;
use crate::poly::LaneVandermonde;
use crate::rs::geometry::Geometry;

/// The tables of the decoder in lanes. In all of them, 1/0 is taken as 0.
pub(crate) struct LaneTables {
    pub syndromes: LaneVandermonde,
    /// The field's image in AES's field, if GFNI can use one. Every step after the syndromes is
    /// then done there, and the tables below are over that field.
    pub image: Option<AesImage>,
    /// Evaluate the even and the odd terms of Λ(1/x), each as a polynomial in 1/x².
    pub even_terms: LaneVandermonde,
    pub odd_terms: LaneVandermonde,
    /// Evaluates Ω(1/x).
    pub evaluator: LaneVandermonde,
    /// 1/w_i for each position.
    pub inverse_checks: Vec<u8>,
}

impl LaneTables {
    pub fn new(field: &Field, geometry: &Geometry, r: usize) -> Result<Self> {
        let Geometry { points, checks, .. } = geometry;
        let syndromes = LaneVandermonde::for_sums(field, points, checks, r)?;
        let image = AesImage::of(field)?;
        let moved = |elements: &[u16]| match &image {
            Some(image) => image.elements(elements),
            None => memory::copied(elements),
        };
        let points = &moved(points)?;
        let checks = &moved(checks)?;
        let field = image.as_ref().map_or(field, |image| &image.field);

        let t = (r / 2).max(1);
        let inverse_powers = |all: &[u16], exponent: u64| {
            memory::collect(
                all.iter()
                    .map(|&x| field.pow(field.reciprocal(x), exponent)),
            )
        };
        let ones = inverse_powers(points, 0)?;
        let inverses = inverse_powers(points, 1)?;
        let squares = inverse_powers(points, 2)?;
        Ok(Self {
            syndromes,
            even_terms: LaneVandermonde::for_values(field, &squares, &ones, t / 2 + 1)?,
            odd_terms: LaneVandermonde::for_values(field, &squares, &inverses, t / 2 + 1)?,
            evaluator: LaneVandermonde::for_values(field, &inverses, &ones, t)?,
            inverse_checks: memory::collect(checks.iter().map(|&w| field.reciprocal(w) as u8))?,
            image,
        })
    }
}
