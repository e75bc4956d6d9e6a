//! Horner's rule at 16 points at once, over a wide binary field.
//!
//! It equals `textbook::polynomial::evaluate` in each lane. Every step multiplies by the same
//! points. So their products with each single bit are made once, and a step only adds those that
//! its bits select. The even and the odd terms are summed apart, so that neither waits for itself.
//!
//! For KP4 with 15 errors that is three times as fast as a point at a time, and the whole word
//! gains 1.25.

use crate::field::{HALF, Lanes, MAX_DEGREE, Symbol};
use crate::simd::{Filling, Raw, Simd, Vector, cast, kernel};

/// The values of the polynomial with every `step`th of these `terms`, from the constant on.
pub(super) fn values<L: Lanes>(
    l: L,
    terms: &[L::Element],
    step: usize,
    points: [u16; HALF],
) -> [u16; HALF] {
    kernel!(l, {
        let s = l.simd();
        let x = s.load(&cast(points));
        let mut of_x = Multiples::new();
        let mut of_square = Multiples::new();
        set_multiples(l, x, &mut of_x);
        set_multiples(l, times(s, &of_x, x), &mut of_square);

        let mut pairs = terms.chunks(2 * step).rev();
        let mut next = || {
            let pair = pairs.next()?;
            Some([pair[0].get(), pair.get(step).map_or(0, |term| term.get())])
        };
        let [last_even, last_odd] = next().unwrap_or_default();
        let mut even = s.splat(last_even);
        let mut odd = s.splat(last_odd);
        while let Some([even_term, odd_term]) = next() {
            even = times(s, &of_square, even) ^ s.splat(even_term);
            odd = times(s, &of_square, odd) ^ s.splat(odd_term);
        }
        cast((even ^ times(s, &of_x, odd)).raw())
    })
}

/// A vector times the element that each single bit writes, from the top bit down.
type Multiples = Filling<Raw, MAX_DEGREE>;

#[inline(always)]
fn set_multiples<L: Lanes>(l: L, vector: <L::Simd as Simd>::V, multiples: &mut Multiples) {
    for bit in (0..l.field().order().ilog2()).rev() {
        multiples.push(l.scale(l.factor(1 << bit), [vector; 2])[0].raw());
    }
}

#[inline(always)]
fn times<S: Simd<Raw = Raw>>(s: S, multiples: &[Raw], other: S::V) -> S::V {
    // With a bit in the sign's place, a shift gives its mask.
    let mut bits = other.shl16(u16::BITS - multiples.len() as u32);
    let mut product = s.zero();
    for multiple in multiples {
        product = product ^ (s.load(multiple) & bits.sar16(15));
        bits = bits.add16(bits);
    }
    product
}
