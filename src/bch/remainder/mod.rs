//! The parity of some data: x^r times its polynomial, modulo the generator.
//!
//! It equals [`textbook::bch::encode`](crate::textbook::bch::encode). `carryless` takes a line of
//! 64 bytes a step. `register` serves shorter data, and CPUs with no such instruction.

mod carryless;
mod register;

use carryless::{DotProduct, LINE};
use register::Register;

use super::shape::Shape;
use crate::error::Result;
use crate::poly::Modulus;
use crate::simd::{Backend, Multiplier};

pub(super) enum Divider {
    Carryless(DotProduct),
    Register(Register),
}

impl Divider {
    pub fn new(backend: Backend, shape: &Shape, generator: &Modulus) -> Result<Self> {
        match Multiplier::of(backend).filter(|_| shape.data_len() >= LINE) {
            Some(multiplier) => DotProduct::new(multiplier, shape, generator).map(Self::Carryless),
            None => Register::new(shape, generator).map(Self::Register),
        }
    }

    /// Sets the limbs of the `parity`, with zeros in their spare bits.
    #[inline]
    pub fn parity(&self, shape: &Shape, data: &[u8], parity: &mut [u64]) {
        match self {
            Self::Carryless(product) => product.parity(shape, data, parity),
            Self::Register(register) => register.parity(shape, data, parity),
        }
    }
}
