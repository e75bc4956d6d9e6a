//! GF(p) for odd p: Montgomery multiplication in 16-bit lanes, with R = 2^16.
//!
//! A vector cannot divide by p. But a·b less the right multiple of p ends in 16 zero bits, and
//! dropping those gives a·b / R modulo p. So one operand is multiplied by R beforehand: the factor,
//! the multiplier, or the packed block. See P. L. Montgomery, "Modular multiplication without trial
//! division", *Mathematics of Computation* 44(170), 519–521, 1985.

use super::lanes::{Block, Lanes};
use crate::field::Field;
use crate::field::tables::Montgomery;
use crate::simd::{Raw, Simd256, Vector, Vector256};

#[derive(Clone, Copy)]
pub(crate) struct Prime<'a, S> {
    pub simd: S,
    pub field: &'a Field,
    pub constants: Montgomery,
}

impl<S: Simd256> Prime<'_, S> {
    /// a - b mod p, for a below p and b up to p.
    #[inline(always)]
    fn minus(self, a: S::V, b: S::V) -> S::V {
        let no_borrow = a.max16(b).eq16(a);
        a.sub16(b)
            .add16(self.simd.splat(self.constants.p).and_not(no_borrow))
    }

    /// `b` with b / p mod R beside it.
    #[inline(always)]
    fn prepare(self, b: S::V) -> [S::V; 2] {
        [b, b.mul16(self.simd.splat(self.constants.p_inverse))]
    }

    /// a·b / R mod p. The multiple of p has the low half of a·b, so the high halves suffice.
    #[inline(always)]
    fn montgomery(self, a: S::V, [b, b_over_p]: [S::V; 2]) -> S::V {
        self.minus(
            a.mul_high16(b),
            a.mul16(b_over_p)
                .mul_high16(self.simd.splat(self.constants.p)),
        )
    }

    #[inline(always)]
    fn times_r(self, block: Block<Self>) -> Block<Self> {
        self.scale(
            self.prepare(self.simd.splat(self.constants.r_squared)),
            block,
        )
    }
}

impl<S: Simd256> Lanes for Prime<'_, S> {
    type Simd = S;
    type Element = u16;
    type Multiplier = Block<Self>;
    type Factor = [S::V; 2];
    /// The sum's negative, because a modular subtraction is shorter than an addition.
    type Sum = [S::V; 2];
    const PLANES: usize = 2;
    const BINARY: bool = false;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn add(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        let p = self.simd.splat(self.constants.p);
        self.sub(a, [p.sub16(b[0]), p.sub16(b[1])])
    }

    #[inline(always)]
    fn sub(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        [self.minus(a[0], b[0]), self.minus(a[1], b[1])]
    }

    #[inline(always)]
    fn factor(self, c: u16) -> Self::Factor {
        self.prepare(self.simd.splat(self.field.mul(c, self.constants.r)))
    }

    #[inline(always)]
    fn scale(self, factor: Self::Factor, block: Block<Self>) -> Block<Self> {
        [
            self.montgomery(block[0], factor),
            self.montgomery(block[1], factor),
        ]
    }

    #[inline(always)]
    fn multiplier(self, a: Block<Self>) -> Block<Self> {
        self.times_r(a)
    }

    #[inline(always)]
    fn times(self, a: &Block<Self>, b: Block<Self>) -> Block<Self> {
        [
            self.montgomery(b[0], self.prepare(a[0])),
            self.montgomery(b[1], self.prepare(a[1])),
        ]
    }

    #[inline(always)]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        let [a, b] = self.times_r(block);
        planes[0] = a.raw();
        planes[1] = b.raw();
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        self.splat(0)
    }

    #[inline(always)]
    fn accumulate(self, sum: Self::Sum, c: u16, planes: &[Raw]) -> Self::Sum {
        let block = [self.simd.load(&planes[0]), self.simd.load(&planes[1])];
        self.sub(sum, self.scale(self.prepare(self.simd.splat(c)), block))
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> Block<Self> {
        self.sub(self.splat(0), sum)
    }
}
