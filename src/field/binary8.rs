//! GF(2^m) for m ≤ 8: a product is one shuffle for each nibble.

use super::Field;
use super::lanes::{Block, Lanes, nibbles, span};
use crate::simd::{Raw, Simd, Vector};

/// The log of 0, where `exp` turns to zeros.
const LOG_OF_ZERO: usize = 3 * 256;
const EXP_LEN: usize = 2048;

#[repr(align(64))]
pub(crate) struct Tables {
    /// For each c, c times every low nibble, and c times every high nibble.
    low: [[u8; 16]; 256],
    high: [[u8; 16]; 256],
    /// For each c, c times every polynomial of degree below 4. In the usual basis this is `low`.
    cubics: [[u8; 16]; 256],
    /// The change to the polynomial basis, for the low and the high nibble.
    to_polynomial: [[u8; 16]; 2],
    x_to_the_4: u8,
    /// Copies of the field's that need no bounds check. Any three logs can be summed.
    inverse: [u8; 256],
    log: [u16; 256],
    log_of_inverse: [u8; 256],
    exp: [u8; EXP_LEN],
}

impl Tables {
    /// `monomials[j]` is how x^j is written.
    pub(super) fn new(mul: impl Fn(usize, usize) -> u16, powers: &[u16], monomials: [u8; 8]) -> Box<Self> {
        let multiples = |c: usize, basis: &[u8]| {
            let mut products = [[0]; 16];
            span(&mut products, |bit| [mul(c, basis[bit.ilog2() as usize].into()) as u8]);
            products.map(|[product]| product)
        };
        let mut written = [[0]; 256];
        span(&mut written, |bit| [monomials[bit.ilog2() as usize]]);
        let polynomial =
            |symbol: usize| written.iter().position(|&[w]| usize::from(w) == symbol).unwrap_or(0) as u8;
        let to_polynomial = [0, 4].map(|shift| std::array::from_fn(|nibble| polynomial(nibble << shift)));

        let empty = [[0; 16]; 256];
        let mut tables = Box::new(Self {
            low: empty,
            high: empty,
            cubics: empty,
            to_polynomial,
            x_to_the_4: monomials[4],
            inverse: [0; 256],
            log: [LOG_OF_ZERO as u16; 256],
            log_of_inverse: [0; 256],
            exp: std::array::from_fn(|i| if i < LOG_OF_ZERO { powers[i % powers.len()] as u8 } else { 0 }),
        });
        for (log, &power) in powers.iter().enumerate() {
            let (a, opposite) = (usize::from(power), powers.len() - log);
            (tables.log[a], tables.log_of_inverse[a], tables.inverse[a]) =
                (log as u16, opposite as u8, tables.exp[opposite]);
        }
        span(&mut tables.low, |c| multiples(c, &[1, 2, 4, 8]));
        span(&mut tables.high, |c| multiples(c, &[16, 32, 64, 128]));
        span(&mut tables.cubics, |c| multiples(c, &monomials));
        tables
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Narrow<'a, S> {
    pub simd: S,
    pub field: &'a Field,
    pub tables: &'a Tables,
}

impl<S: Simd> Narrow<'_, S> {
    #[inline(always)]
    fn log(self, a: u16) -> usize {
        self.tables.log[usize::from(a as u8)].into()
    }

    #[inline(always)]
    fn apply(self, [low, high]: [S::V; 2], bytes: S::V) -> S::V {
        let [a, b] = nibbles(self.simd, bytes);
        low.lookup(a) ^ high.lookup(b)
    }
}

impl<S: Simd> Lanes for Narrow<'_, S> {
    type Simd = S;
    type Element = u8;
    type Factor = [S::V; 2];
    /// With a block written a + x⁴b, the sums of c·a and of c·b. One table serves both, and x⁴
    /// is applied once at the end.
    type Sum = [S::V; 2];
    const PLANES: usize = 2;
    const BINARY: bool = true;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn product(self, a: u16, b: u16) -> u16 {
        // The logs take fewer instructions, but two loads in a row: too long a wait in a recurrence.
        let (a, b) = (usize::from(a as u8), usize::from(b as u8));
        (self.tables.low[a][b & 15] ^ self.tables.high[a][b >> 4]).into()
    }

    #[inline(always)]
    fn fraction(self, a: u16, b: u16, c: u16) -> u16 {
        let ratio = self.log(b) + usize::from(self.tables.log_of_inverse[usize::from(c as u8)]);
        self.tables.exp[(self.log(a) + ratio) % EXP_LEN].into()
    }

    #[inline(always)]
    fn reciprocal(self, a: u16) -> u16 {
        self.tables.inverse[usize::from(a as u8)].into()
    }

    #[inline(always)]
    fn add(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        [a[0] ^ b[0]; 2]
    }

    #[inline(always)]
    fn sub(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        self.add(a, b)
    }

    #[inline(always)]
    fn factor(self, c: u16) -> Self::Factor {
        let c = usize::from(c as u8);
        [self.simd.table(&self.tables.low[c]), self.simd.table(&self.tables.high[c])]
    }

    #[inline(always)]
    fn scale(self, factor: Self::Factor, block: Block<Self>) -> Block<Self> {
        [self.apply(factor, block[0]); 2]
    }

    #[inline(always)]
    fn mul(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        let zero = self.simd.zero();
        let (mut product, mut bits) = (zero, b[0]);
        for bit in (0..8).rev() {
            product = product ^ (self.apply(self.factor(1 << bit), a[0]) & zero.gt8(bits));
            bits = bits.add8(bits);
        }
        [product; 2]
    }

    #[inline(always)]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        let [low, high] = &self.tables.to_polynomial;
        let [a, b] = nibbles(self.simd, self.apply([self.simd.table(low), self.simd.table(high)], block[0]));
        (planes[0], planes[1]) = (a.raw(), b.raw());
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.simd.zero(); 2]
    }

    #[inline(always)]
    fn accumulate(self, [a, b]: Self::Sum, c: u8, planes: &[Raw]) -> Self::Sum {
        let table = self.simd.table(&self.tables.cubics[usize::from(c)]);
        [
            (a ^ table.lookup(self.simd.load(&planes[0]))).opaque(),
            (b ^ table.lookup(self.simd.load(&planes[1]))).opaque(),
        ]
    }

    #[inline(always)]
    fn reduce(self, [a, b]: Self::Sum) -> Block<Self> {
        [a ^ self.apply(self.factor(self.tables.x_to_the_4.into()), b); 2]
    }
}
