//! GF(65536) in a Cantor basis, seen as pairs of elements of GF(256).
//!
//! In that basis the symbols below 256 are the subfield GF(256). With β the symbol 256, any element
//! is a + b·β for some a and b in the subfield, and b is its high byte. So a *shear*, which adds a
//! linear function of the high byte to the low, takes a symbol to its (a, b), and also back.
//!
//! An element of the subfield multiplies a and b each on its own, as bytes: half the work of any
//! other product. All the twiddles but those of the lowest levels are such elements.

use super::Field;
use super::affine;
use super::tables::{Nibbles16, POLYNOMIAL_BASIS};
use crate::error::Result;
use crate::memory;

const BETA: u16 = 0x100;

pub(crate) struct Tower {
    /// Its symbols are those of the whole field.
    pub subfield: Field,
    /// The products of each symbol with the sheared symbols.
    pub products: Nibbles16,
    pub shear: Shear,
}

/// What the high byte adds to the low.
pub(crate) struct Shear {
    pub(super) of_nibbles: [[u8; 16]; 2],
    pub(super) matrix: [u8; 8],
}

impl Tower {
    /// Nothing if the field's basis is not of that kind, or its back end has no use for one.
    pub fn new(field: &Field) -> Result<Option<Self>> {
        if field.order() != 1 << 16 || !field.backend().has_shuffle() {
            return Ok(None);
        }
        // The subfield's units are the 255th roots of unity.
        let powers = memory::collect((0..255).map(|i| field.exp(257 * i)))?;
        if powers
            .iter()
            .any(|&b| b >= BETA || field.mul(b, BETA) >> 8 != b)
        {
            return Ok(None);
        }
        let of_high = |high: u8| field.mul(high.into(), BETA) as u8;
        let sheared = |symbol: u16| symbol ^ u16::from(of_high((symbol >> 8) as u8));
        let product =
            |c: usize, symbol: usize| sheared(field.mul(c as u16, sheared(symbol as u16)));
        Ok(Some(Self {
            subfield: Field::build(2, &powers, &powers[..8])?.with_backend(field.backend()),
            products: Nibbles16::new(product, 16, &POLYNOMIAL_BASIS)?,
            shear: Shear {
                of_nibbles: [0, 4]
                    .map(|shift| std::array::from_fn(|i| of_high((i as u8) << shift))),
                matrix: affine::matrix(&of_high).to_le_bytes(),
            },
        }))
    }
}
