//! The parity of a long word, by transforms.
//!
//! Follow the message with zeros, and the result is a codeword whose parity is erased. So this is
//! [`textbook::syndrome::decode`](crate::textbook::syndrome::decode), with a known locator: take
//! the syndromes of the message, and apply [`Forney`]'s formula at the parity's points.
//!
//! One further path serves cyclic codes. Their points are x_i = x_0 ρ^i, so the parity matrix's
//! entry g_j / (g_i (x_j - x_i)) is g_j · 1 / (ρ^(j-i) - 1) · 1 / (g_i x_i). The middle factor
//! depends on j - i alone, which makes a Toeplitz matrix, and so the parity is one product of
//! polynomials. (4096,2048) over GF(65536) encodes 5 times as fast on AVX2.

use once_cell::race::OnceBox;

use crate::error::Result;
use crate::field::Field;
use crate::memory;
use crate::poly::{self, Forney};

/// The additive FFT costs a pass over the whole field, however short the code. So the product is
/// faster while the message and the parity are each under this share of the field.
const TOEPLITZ_SHARE: usize = 8;

/// Its tables are made on first use, since a receiver never needs them.
pub(crate) enum LongEncoder {
    Erasures(OnceBox<Forney>),
    Toeplitz(Toeplitz),
}

impl LongEncoder {
    pub fn new(field: &Field, is_cyclic: bool, k: usize, r: usize) -> Self {
        let has_faster_fft = field.is_binary() && k.max(r) > field.order() / TOEPLITZ_SHARE;
        if is_cyclic && !has_faster_fft {
            Self::Toeplitz(Toeplitz::default())
        } else {
            Self::Erasures(OnceBox::new())
        }
    }
}

/// 1 / (ρ^d - 1), for d from 1 to n - 1.
#[derive(Default)]
pub(crate) struct Toeplitz(OnceBox<Vec<u16>>);

impl Toeplitz {
    /// A short message has leading zeros.
    pub fn parity(
        &self,
        field: &Field,
        points: &[u16],
        scales: &[u16],
        k: usize,
        message: &[u16],
    ) -> Result<Vec<u16>> {
        let diagonals = memory::once(&self.0, || {
            let diagonal = |&x: &u16| field.quotient(points[0], field.sub(x, points[0]));
            memory::collect(points[1..].iter().map(diagonal))
        })?;
        let padding = k - message.len();
        let logs = field.logs();
        let symbols = message
            .iter()
            .zip(&points[padding..])
            .zip(&scales[padding..]);
        let scaled =
            memory::collect(symbols.map(|((&c, &x), &g)| logs.quotient(c, logs.mul(g, x))))?;
        let mut parity =
            poly::middle_product(field, &scaled, &diagonals[..diagonals.len() - padding])?;
        for (symbol, &scale) in parity.iter_mut().zip(&scales[k..]) {
            *symbol = logs.mul(*symbol, scale);
        }
        Ok(parity)
    }
}
