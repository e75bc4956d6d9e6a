//! Chien search and Forney's formula for 32 words in one pass, in AES's field.
//!
//! In each lane it equals `textbook::syndrome::chien` and then `forney`. With GFNI a step of Horner's
//! rule is two instructions and no load. So for locators of low degree, the three polynomials are
//! evaluated at a few points, and divided, without leaving the registers. Batches of RS(120,110)
//! gain GAIN times.

use super::errors::error_row;
use super::tables::Point;
use crate::field::{AesImage, Block, Lanes};
use crate::simd::{Raw, Simd, unroll};

/// The points that are taken at once, so that no product waits for the last.
const ABREAST: usize = 4;

/// Past this many terms times points, the transform is the faster.
const MOST_PRODUCTS: usize = 1600;

pub(super) fn is_faster(len: usize, degree: usize) -> bool {
    len * (degree + 1) <= MOST_PRODUCTS
}

/// Sets the `errors` at the `points`, and returns minus each lane's count of roots. `lambda` has at
/// least two terms, and `omega` one less.
#[inline(always)]
pub(super) fn errors<L: Lanes<Element = u8>>(
    l: L,
    image: &AesImage,
    points: &[Point],
    lambda: &[Raw],
    omega: &[Raw],
    errors: &mut [Raw],
) -> <L::Simd as Simd>::V {
    let mut minus_counts = l.simd().zero();
    let groups = errors.as_chunks_mut::<ABREAST>().0;
    for (points, errors) in points.chunks(ABREAST).zip(groups) {
        let mut x = [l.factor(0); ABREAST];
        let mut x_squared = x;
        unroll!(for i in 0..ABREAST {
            if let Some(point) = points.get(i) {
                x[i] = l.factor(point.inverse.into());
                x_squared[i] = l.factor(point.inverse_squared.into());
            }
        });
        let even = values(l, lambda, 2, &x_squared);
        let odd_over_x = values(l, &lambda[1..], 2, &x_squared);
        let numerators = values(l, omega, 1, &x);
        unroll!(for i in 0..ABREAST {
            if let Some(&point) = points.get(i) {
                let values = [even[i], l.scale(x[i], odd_over_x[i]), numerators[i]];
                errors[i] = error_row(l, Some(image), point, values, &mut minus_counts);
            }
        });
    }
    minus_counts
}

/// Those of the polynomial that has every `step`th of the `terms`.
#[inline(always)]
fn values<L: Lanes<Element = u8>>(
    l: L,
    terms: &[Raw],
    step: usize,
    x: &[L::Factor; ABREAST],
) -> [Block<L>; ABREAST] {
    let mut j = (terms.len() - 1) / step * step;
    let mut values = [l.load(&terms[j]); ABREAST];
    while j > 0 {
        j -= step;
        let term = l.load(&terms[j]);
        unroll!(for i in 0..ABREAST {
            values[i] = l.add(l.scale(x[i], values[i]), term);
        });
    }
    values
}
