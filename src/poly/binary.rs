//! Polynomials over GF(2), packed in *limbs* of 64 terms. Bit 0 of the first limb is the constant.

use crate::error::Result;
use crate::memory;

pub(crate) const LIMB_BITS: usize = u64::BITS as usize;

#[inline]
pub(crate) fn coefficient(limbs: &[u64], degree: usize) -> bool {
    limbs[degree / LIMB_BITS] >> (degree % LIMB_BITS) & 1 == 1
}

/// Multiplies by x^`bits`, for fewer bits than a limb has. Terms past the last limb are lost.
#[inline(always)]
pub(crate) fn shift_up(limbs: &mut [u64], bits: usize) {
    let mut carry = 0;
    for limb in limbs {
        let shifted = u128::from(*limb) << (bits % LIMB_BITS);
        *limb = shifted as u64 | carry;
        carry = (shifted >> LIMB_BITS) as u64;
    }
}

/// A polynomial with constant term 1, so that x has an inverse modulo it. A *residue* has as many
/// limbs as it has.
pub(crate) struct Modulus {
    pub limbs: Vec<u64>,
    pub degree: usize,
}

impl Modulus {
    /// The product of some `factors`, which has this `degree`.
    pub fn product(factors: &[u32], degree: usize) -> Result<Self> {
        let mut limbs = memory::filled(0, degree / LIMB_BITS + 1)?;
        limbs[0] = 1;
        for &factor in factors {
            let mut carry = 0;
            for limb in &mut limbs {
                let terms = (0..=factor.ilog2()).filter(|j| factor >> j & 1 == 1);
                let product = terms.fold(carry, |sum, j| sum ^ u128::from(*limb) << j);
                *limb = product as u64;
                carry = product >> LIMB_BITS;
            }
        }
        Ok(Self { limbs, degree })
    }

    /// The polynomial with the same coefficients in the opposite order.
    pub fn reversed(&self) -> Result<Self> {
        let degree = self.degree;
        let mut limbs = memory::filled(0, self.limbs.len())?;
        for j in (0..=degree).filter(|j| coefficient(&self.limbs, degree - j)) {
            limbs[j / LIMB_BITS] |= 1 << (j % LIMB_BITS);
        }
        Ok(Self { limbs, degree })
    }

    /// The residue of x^`exponent`, in a step for each unit of it.
    pub fn power(&self, exponent: isize) -> Result<Vec<u64>> {
        let mut residue = memory::filled(0, self.limbs.len())?;
        residue[0] = 1;
        for _ in 0..exponent {
            self.times_x(&mut residue);
        }
        for _ in exponent..0 {
            self.over_x(&mut residue);
        }
        Ok(residue)
    }

    pub fn times_x(&self, residue: &mut [u64]) {
        shift_up(residue, 1);
        self.add_if(coefficient(residue, self.degree), residue);
    }

    fn over_x(&self, residue: &mut [u64]) {
        self.add_if(coefficient(residue, 0), residue);
        let mut carry = 0;
        for limb in residue.iter_mut().rev() {
            let lowest = *limb << (LIMB_BITS - 1);
            *limb = *limb >> 1 | carry;
            carry = lowest;
        }
    }

    /// It takes no branch, since the condition is as good as random.
    fn add_if(&self, condition: bool, residue: &mut [u64]) {
        let mask = u64::from(condition).wrapping_neg();
        for (limb, own) in residue.iter_mut().zip(&self.limbs) {
            *limb ^= own & mask;
        }
    }

    /// Its inverse modulo x^64, by long division from the constant term up.
    pub fn inverse_limb(&self) -> u64 {
        let mut rest: u64 = 1;
        let mut inverse = 0;
        for j in 0..LIMB_BITS {
            if rest >> j & 1 == 1 {
                inverse |= 1 << j;
                rest ^= self.limbs[0] << j;
            }
        }
        inverse
    }
}
