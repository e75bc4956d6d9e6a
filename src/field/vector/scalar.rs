//! GF(2^m) for m ≤ 8, on a CPU with no byte shuffle: 32-bit ARM, or x86 before SSSE3.
//!
//! A product is one look-up in the whole multiplication table. A block is its 32 bytes, packed or
//! not, and sums are XORs of them. The loops stay out of line, since inlining gains them nothing.

use super::lanes::{Block, HALF, Lanes};
use super::{Columns, Value};
use crate::field::Field;
use crate::field::tables::ProductTable;
use crate::simd::{PORTABLE, Portable, Raw, Simd, Vector, unroll};

#[derive(Clone, Copy)]
pub(crate) struct Scalar<'a> {
    pub field: &'a Field,
    pub products: &'a ProductTable,
}

impl<'a> Lanes for Scalar<'a> {
    type Simd = Portable;
    type Element = u8;
    /// Its row of the table.
    type Factor = &'a [u8; 256];
    type Multiplier = Block<Self>;
    type Sum = Block<Self>;
    const PLANES: usize = 1;
    const BINARY: bool = true;
    const IS_SCALAR: bool = true;

    #[inline]
    fn simd(self) -> Portable {
        PORTABLE
    }

    #[inline]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline]
    fn product(self, a: u16, b: u16) -> u16 {
        self.factor(a)[usize::from(b as u8)].into()
    }

    #[inline]
    fn add(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        [a[0] ^ b[0]; 2]
    }

    #[inline]
    fn sub(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        self.add(a, b)
    }

    #[inline]
    fn factor(self, c: u16) -> Self::Factor {
        &self.products[usize::from(c as u8)]
    }

    #[inline]
    fn scale(self, factor: Self::Factor, block: Block<Self>) -> Block<Self> {
        self.load(&looked_up(factor, &self.chunk(block)))
    }

    #[inline]
    fn multiplier(self, a: Block<Self>) -> Block<Self> {
        a
    }

    #[inline]
    fn times(self, a: &Block<Self>, b: Block<Self>) -> Block<Self> {
        self.load(&products(self.products, &self.chunk(*a), &self.chunk(b)))
    }

    #[inline]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        planes[0] = self.chunk(block);
    }

    fn empty_sum(self) -> Self::Sum {
        self.splat(0)
    }

    fn accumulate(self, sum: Self::Sum, c: u8, planes: &[Raw]) -> Self::Sum {
        self.add(
            sum,
            self.scale(self.factor(c.into()), self.load(&planes[0])),
        )
    }

    fn reduce(self, sum: Self::Sum) -> Block<Self> {
        sum
    }

    /// Half a block at a time, which is what the CPU's own registers hold.
    #[inline(never)]
    fn scalar_sum<'p>(self, terms: impl Iterator<Item = (u8, &'p [Raw])> + Clone) -> Raw {
        let mut halves = [[0u32; HALF / 4]; 2];
        for (h, half) in halves.iter_mut().enumerate() {
            let mut sums = [0; HALF / 4];
            for (c, planes) in terms.clone() {
                let row = self.factor(c.into());
                let bytes = &planes[0][HALF * h..][..HALF];
                unroll!(for i in 0..HALF {
                    sums[i / 4] ^= u32::from(row[usize::from(bytes[i])]) << (8 * (i % 4));
                });
            }
            *half = sums;
        }
        bytemuck::cast(halves)
    }
}

impl<'a> Columns for Scalar<'a> {
    type Simd = Portable;
    type Constant = &'a [u8; 256];
    const IS_SCALAR: bool = true;

    #[inline]
    fn simd(self) -> Portable {
        Lanes::simd(self)
    }

    #[inline]
    fn constant(self, c: u8) -> Self::Constant {
        self.factor(c.into())
    }

    #[inline]
    fn product(self, c: Self::Constant, bytes: Value<Portable>) -> Value<Portable> {
        Lanes::simd(self).load(&looked_up(c, &bytes.raw()))
    }

    #[inline]
    fn scalar_sum<'r>(self, terms: impl Iterator<Item = (u8, &'r [Raw])> + Clone) -> Raw {
        Lanes::scalar_sum(self, terms)
    }
}

/// `row[byte]` for each byte. It is written four bytes at a time, which is how it will be read.
#[inline(never)]
fn looked_up(row: &[u8; 256], bytes: &Raw) -> Raw {
    let mut words = [0; 8];
    unroll!(for i in 0..8 {
        words[i] = u32::from_ne_bytes(std::array::from_fn(|j| row[usize::from(bytes[4 * i + j])]));
    });
    bytemuck::cast(words)
}

#[inline(never)]
fn products(table: &ProductTable, a: &Raw, b: &Raw) -> Raw {
    std::array::from_fn(|i| table[usize::from(a[i])][usize::from(b[i])])
}
