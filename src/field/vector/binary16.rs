//! GF(2^m) for 9 ≤ m ≤ 16: a product is two shuffles, one for each byte, for each nibble.
//!
//! The method is that of `binary8`, with up to four nibbles in an element.
//!
//! 1. Tables for all 65,536 factors would take 8 MiB. But they are linear in the factor, so those
//!    of c are the XOR of those of its two bytes.
//! 2. A packed block is four planes, one for each nibble. In a sum of products all four take the
//!    tables of the lowest, and the powers of x⁴ are applied once at the end.
//! 3. Two blocks are multiplied by shifts and adds, one bit at a time. In any basis but the
//!    usual one, they are multiplied by logs.
//!
//! With GFNI, a product with c is a 16 × 16 matrix over GF(2): four of 8 × 8, from each byte of an
//! element to each byte of its product. The instruction takes a matrix for each eight bytes. So
//! *sort* each half of a vector into eight low bytes and then eight high. One instruction takes
//! each byte *straight* to its own place, and another *across* to its fellow's, which a swap then
//! brings it to. A block takes four, and a packed block is its two vectors, sorted.

use super::lanes::{Block, Lanes, lower_half, nibbles};
use crate::field::tables::Nibbles16;
use crate::field::{Field, LANES};
use crate::simd::{Raw, Simd, Simd256, Vector, unroll};

#[derive(Clone, Copy)]
pub(crate) struct Binary16<'a, S> {
    pub simd: S,
    pub field: &'a Field,
    pub tables: &'a Nibbles16,
}

impl<S: Simd> Binary16<'_, S> {
    /// The tables of c times nibble j, for the low and the high byte of the product.
    #[inline(always)]
    pub(super) fn nibble_tables(self, c: u16, j: usize) -> [S::V; 2] {
        let [low, high] = &self.tables.multiples[0][j];
        self.sum_of_tables(&low[usize::from(c & 255)], &high[usize::from(c >> 8)])
    }

    /// Each half of the sum, in both halves of a vector.
    #[inline(always)]
    fn sum_of_tables(self, a: &Raw, b: &Raw) -> [S::V; 2] {
        let a = a.as_chunks().0;
        let b = b.as_chunks().0;
        let s = self.simd;
        [
            s.table(&a[0]).opaque() ^ s.table(&b[0]),
            s.table(&a[1]).opaque() ^ s.table(&b[1]),
        ]
    }
}

impl<S: Simd256> Binary16<'_, S> {
    /// Whether elements have nibble j. Up to m = 12 they have three, which saves a quarter.
    #[inline(always)]
    fn has_nibble(self, j: usize) -> bool {
        j < 3 || self.tables.m > 12
    }

    /// The four nibbles of each element, lowest first.
    #[inline(always)]
    fn split(self, [a, b]: Block<Self>) -> [S::V; 4] {
        let byte = self.simd.splat(0xffu16);
        let [n0, n1] = nibbles(self.simd, (a & byte).pack16(b & byte));
        let [n2, n3] = nibbles(self.simd, a.shr16(8).pack16(b.shr16(8)));
        [n0, n1, n2, n3]
    }

    /// The elements of one nibble's part of a sum.
    #[inline(always)]
    fn joined(self, [a, b]: [S::V; 2]) -> Block<Self> {
        let lower = lower_half(self.simd);
        lower.select(a, b).interleave(lower.select(b, a), 1)
    }

    /// For GFNI: the matrices of c, straight and across.
    #[inline(always)]
    fn matrices(self, c: u16) -> [S::V; 2] {
        let [of_low, of_high] = self.tables.matrices_of(c);
        self.sum_of_tables(of_low, of_high)
    }

    #[inline(always)]
    fn sorted(self, elements: S::V) -> S::V {
        elements.lookup(
            self.simd
                .table(&[0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15]),
        )
    }

    /// The elements, from the two parts of their sorted bytes.
    #[inline(always)]
    fn unsorted(self, [straight, across]: [S::V; 2]) -> S::V {
        let order = self
            .simd
            .table(&[0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);
        (straight ^ across.swap(8)).lookup(order)
    }

    #[inline(always)]
    fn parts(self, [straight, across]: [S::V; 2], sorted: S::V) -> [S::V; 2] {
        [
            self.simd.affine(sorted, straight),
            self.simd.affine(sorted, across),
        ]
    }

    /// Horner's rule on the bits of `b`.
    #[inline(always)]
    fn mul_half(self, a: S::V, b: S::V) -> S::V {
        // With the leading coefficient in the sign bit, a shift gives its mask.
        let spare = 16 - self.tables.m;
        let a = a.shl16(spare);
        let overflow = self.simd.splat(self.tables.overflow << spare);
        let mut product = self.simd.zero();
        let mut bits = b.shl16(spare);
        for _ in 0..self.tables.m {
            product = product.shl16(1) ^ (product.sar16(15) & overflow) ^ (bits.sar16(15) & a);
            bits = bits.shl16(1);
        }
        product.shr16(spare)
    }
}

impl<S: Simd256> Lanes for Binary16<'_, S> {
    type Simd = S;
    type Element = u16;
    type Multiplier = Block<Self>;
    /// The tables of each nibble; or with GFNI the matrices, and then zeros.
    type Factor = [[S::V; 2]; 4];
    /// For each nibble of the blocks, the low and high bytes of its sum. Until the end their upper
    /// halves are exchanged, so that both tables come from one vector. With GFNI, the two parts of
    /// each vector's sum, and then zeros.
    type Sum = [[S::V; 2]; 4];
    const PLANES: usize = if const { S::HAS_GFNI } { 2 } else { 4 };
    const SUM_VECTORS: usize = 2 * Self::PLANES;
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
    fn add(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    #[inline(always)]
    fn sub(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        self.add(a, b)
    }

    #[inline(always)]
    fn factor(self, c: u16) -> Self::Factor {
        let mut factor = [[self.simd.zero(); 2]; 4];
        if const { S::HAS_GFNI } {
            factor[0] = self.matrices(c);
            return factor;
        }
        unroll!(for j in 0..4 {
            if self.has_nibble(j) {
                factor[j] = self.nibble_tables(c, j)
            }
        });
        factor
    }

    #[inline(always)]
    fn scale(self, factor: Self::Factor, block: Block<Self>) -> Block<Self> {
        if const { S::HAS_GFNI } {
            return [
                self.unsorted(self.parts(factor[0], self.sorted(block[0]))),
                self.unsorted(self.parts(factor[0], self.sorted(block[1]))),
            ];
        }
        let mut low = self.simd.zero();
        let mut high = self.simd.zero();
        let nibbles = self.split(block);
        unroll!(for j in 0..4 {
            if self.has_nibble(j) {
                low = low ^ factor[j][0].lookup(nibbles[j]);
                high = high ^ factor[j][1].lookup(nibbles[j]);
            }
        });
        low.interleave(high, 1)
    }

    #[inline(always)]
    fn multiplier(self, a: Block<Self>) -> Block<Self> {
        a
    }

    #[inline(always)]
    fn times(self, a: &Block<Self>, b: Block<Self>) -> Block<Self> {
        if self.tables.polynomials.is_some() {
            return self.load(&by_logs(self.field, self.chunk(*a), self.chunk(b)));
        }
        [self.mul_half(a[0], b[0]), self.mul_half(a[1], b[1])]
    }

    #[inline(always)]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        if const { S::HAS_GFNI } {
            planes[0] = self.sorted(block[0]).raw();
            planes[1] = self.sorted(block[1]).raw();
            return;
        }
        // The nibbles are powers of x⁴ apart only in the polynomial basis.
        let block = match &self.tables.polynomials {
            Some(polynomials) => self.load(&looked_up(polynomials, self.chunk(block))),
            None => block,
        };
        for (plane, nibble) in planes[..4].iter_mut().zip(&self.split(block)) {
            *plane = nibble.raw();
        }
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [[self.simd.zero(); 2]; 4]
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Self::Sum, c: u16, planes: &[Raw]) -> Self::Sum {
        if const { S::HAS_GFNI } {
            let matrices = self.matrices(c);
            unroll!(for j in 0..2 {
                let [straight, across] = self.parts(matrices, self.simd.load(&planes[j]));
                sum[j] = [
                    (sum[j][0] ^ straight).opaque(),
                    (sum[j][1] ^ across).opaque(),
                ];
            });
            return sum;
        }
        let [of_low, of_high] = &self.tables.cubics[0];
        let low = self.simd.load(&of_low[usize::from(c & 255)])
            ^ self.simd.load(&of_high[usize::from(c >> 8)]);
        let high = low.swap(16);
        let planes = &planes[..4];
        unroll!(for j in 0..4 {
            if self.has_nibble(j) {
                let nibble = self.simd.load(&planes[j]);
                sum[j] = [
                    sum[j][0] ^ low.lookup(nibble),
                    sum[j][1] ^ high.lookup(nibble),
                ];
            }
        });
        sum
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> Block<Self> {
        if const { S::HAS_GFNI } {
            return [self.unsorted(sum[0]), self.unsorted(sum[1])];
        }
        let mut block = self.joined(sum[3]);
        let x_to_the_4 = self.factor(self.tables.x_to_the_4);
        unroll!(for i in 0..3 {
            let part = self.joined(sum[2 - i]);
            block = if self.has_nibble(3 - i) {
                self.add(self.scale(x_to_the_4, block), part)
            } else {
                part
            };
        });
        block
    }
}

#[cold]
#[inline(never)]
fn by_logs(field: &Field, a: [u16; LANES], b: [u16; LANES]) -> [u16; LANES] {
    let logs = field.logs();
    std::array::from_fn(|i| logs.mul(a[i], b[i]))
}

#[cold]
#[inline(never)]
fn looked_up(table: &[u16], symbols: [u16; LANES]) -> [u16; LANES] {
    symbols.map(|symbol| table[usize::from(symbol)])
}
