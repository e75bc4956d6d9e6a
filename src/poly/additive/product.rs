//! The product of two long polynomials by the additive FFT, over a field wider than a byte.
//!
//! It equals `textbook::polynomial::multiply`.
//!
//! 1. Read each as a polynomial in y = x³², whose coefficients are blocks: polynomials of 32 terms.
//!    Then no butterfly lies inside a block.
//! 2. Evaluate both at enough values of y.
//! 3. At each, multiply the two blocks as polynomials, into a low block and a high one.
//! 4. Interpolate the lows and the highs. The product is low + y · high.

use super::basis::{Direction, Subspaces};
use super::butterflies::Cosets;
use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, with_binary16};
use crate::memory;
use crate::simd::{Simd, kernel};

/// Whether the field has enough points for a product of this length.
pub(crate) fn can_multiply(field: &Field, len: usize) -> bool {
    field.is_binary() && !field.is_binary8() && len.div_ceil(LANES) < field.order()
}

pub(crate) fn multiply(field: &Field, a: &[u16], b: &[u16]) -> Result<Vec<u16>> {
    let blocks = (a.len().div_ceil(LANES) + b.len().div_ceil(LANES) - 1).next_power_of_two();
    let len = blocks * LANES;
    let subspaces = Subspaces::new(field, blocks.ilog2() as usize);
    let butterflies = |direction: Direction, data: &mut [u16]| {
        Cosets {
            blocks: data.as_chunks_mut().0,
            level: 0,
            start: 0,
        }
        .transform(&subspaces, direction);
    };
    // One more block holds the top of y · high.
    let mut low = memory::filled(0, len + LANES)?;
    let mut high = memory::filled(0, len)?;

    for (poly, data) in [(a, &mut low[..len]), (b, &mut high[..])] {
        data[..poly.len()].copy_from_slice(poly);
        let used = poly.len().next_power_of_two().max(LANES);
        subspaces.convert(Direction::Forward, &mut data[..used], LANES, 0);
        butterflies(Direction::Forward, data);
    }
    with_binary16!(field, |l| multiply_blocks(
        l,
        low.as_chunks_mut().0,
        high.as_chunks_mut().0
    ));
    for data in [&mut low[..len], &mut high[..]] {
        butterflies(Direction::Inverse, data);
        subspaces.convert(Direction::Inverse, data, LANES, 0);
    }

    for (sum, term) in low[LANES..].iter_mut().zip(&high) {
        *sum ^= term;
    }
    low.truncate(a.len() + b.len() - 1);
    Ok(low)
}

/// Replaces each pair of blocks by the low and the high half of their product.
fn multiply_blocks<L: Lanes<Element = u16>>(l: L, a: &mut [Chunk<L>], b: &mut [Chunk<L>]) {
    kernel!(l, {
        let masks: [u8; 2 * LANES] = std::array::from_fn(|i| if i < LANES { 0xff } else { 0 });
        for (a, b) in a.iter_mut().zip(b) {
            let twice = [*b; 2];
            let mut cyclic = l.splat(0);
            let mut high = l.splat(0);
            for (i, &a_i) in a.iter().enumerate() {
                // b times x^i, modulo x³² - 1. The first i lanes are those that wrapped round.
                let rotated = l.load_symbols(&twice.as_flattened()[LANES - i..]);
                let has_wrapped = l
                    .simd()
                    .load(masks[LANES - i..].first_chunk().expect("a mask"));
                let term = l.scale(l.factor(a_i), rotated);
                cyclic = l.add(cyclic, term);
                high = l.add(high, l.select(has_wrapped, term, l.splat(0)));
            }
            *a = l.chunk(l.sub(cyclic, high));
            *b = l.chunk(high);
        }
    })
}
