//! Chien search and Forney's formula for 32 words in one pass, in AES's field.
//!
//! In each lane it equals `textbook::syndrome::chien` and then `forney`. For locators of low degree
//! the plain Vandermonde matrix is as good as a transform, and with GFNI its products wait for
//! their loads. So Λ and Ω share each power of a point, and their values at a few points are summed
//! and divided without leaving the registers. That gains 1.1 to 1.2 times, which is what the loads
//! and stores between separate passes cost.

use super::errors::error_row;
use crate::field::{AesImage, Block, Lanes, Weights};
use crate::simd::{Raw, Simd, unroll};

/// The points that are taken at once. With three sums each, they take twelve registers.
const ABREAST: usize = 4;

/// Past this many terms times points, the transform is the faster.
const MOST_PRODUCTS: usize = 1600;

pub(super) fn is_faster(len: usize, degree: usize) -> bool {
    len * (degree + 1) <= MOST_PRODUCTS
}

/// Sets the `errors` at each point, and returns minus each lane's count of roots. Row j of `powers`
/// has 1/x^j at each point, and there is a row to spare. Ω is padded to the length of Λ.
#[inline(always)]
pub(super) fn errors<L: Lanes<Element = u8>>(
    l: L,
    image: &AesImage,
    inverse_checks: &[u8],
    powers: Weights,
    [lambda, omega]: [&[Raw]; 2],
    errors: &mut [Raw],
) -> <L::Simd as Simd>::V {
    let mut minus_counts = l.simd().zero();
    let groups = errors.as_chunks_mut::<ABREAST>().0;
    for (group, (inverse_checks, errors)) in inverse_checks.chunks(ABREAST).zip(groups).enumerate()
    {
        let mut even = [l.load(&lambda[0]); ABREAST];
        let mut odd = [l.splat(0); ABREAST];
        let mut numerators = [l.load(&omega[0]); ABREAST];
        let powers = powers
            .skip_inputs(1)
            .skip_outputs(group * ABREAST)
            .of_inputs(lambda.len() - 1);
        let mut terms = lambda[1..].iter().zip(&omega[1..]).zip(powers);
        while let Some(term) = terms.next() {
            add_term(l, term, &mut odd, &mut numerators);
            let Some(term) = terms.next() else { break };
            add_term(l, term, &mut even, &mut numerators);
        }
        unroll!(for i in 0..ABREAST {
            if let Some(&inverse_check) = inverse_checks.get(i) {
                let values = [even[i], odd[i], numerators[i]];
                errors[i] = error_row(l, Some(image), inverse_check, values, &mut minus_counts);
            }
        });
    }
    minus_counts
}

#[inline(always)]
fn add_term<L: Lanes<Element = u8>>(
    l: L,
    ((of_lambda, of_omega), powers): ((&Raw, &Raw), &[u8; ABREAST]),
    lambda_sums: &mut [Block<L>; ABREAST],
    omega_sums: &mut [Block<L>; ABREAST],
) {
    unroll!(for i in 0..ABREAST {
        let power = l.factor(powers[i].into());
        lambda_sums[i] = l.add(lambda_sums[i], l.scale(power, l.load(of_lambda)));
        omega_sums[i] = l.add(omega_sums[i], l.scale(power, l.load(of_omega)));
    });
}
