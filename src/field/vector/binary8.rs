//! GF(2^m) for m ≤ 8: a product is one shuffle for each nibble, or with GFNI one instruction.
//!
//! Multiplying by c is linear over GF(2), so c·b = c·(low nibble of b) + c·(high nibble of b). Each
//! part has 16 values, and a byte shuffle looks up 32 bytes at once in a table of 16. See J. S.
//! Plank, K. M. Greenan and E. L. Miller, "Screaming fast Galois field arithmetic using Intel SIMD
//! instructions", FAST 2013. From there:
//!
//! 1. A block that is used often is *packed*: split into its nibbles once, as two *planes*.
//! 2. In a sum of products, write each packed block as a + x⁴b. Then Σ c·a and Σ c·b take the same
//!    table, so each c costs one load, and x⁴ is applied once at the end.
//! 3. Two blocks have no table. Their product is a sum, over the bits of one, of multiples of the
//!    other. But a field of nibbles has its logs in one table, and multiplies by those.
//!
//! GFNI applies any linear map of bytes in one instruction, so it needs no nibbles, and a packed
//! block is one plane of bytes. It also multiplies two blocks, but only in AES's field. A field
//! that lies inside that one is mapped there and back.
//!
//! NEON multiplies two blocks as polynomials, into 16 bits. The high bytes are then reduced by a
//! product with x⁸, and in a sum of products only once.

use super::Columns;
use super::lanes::{Block, Chunk, HALF, Lanes, by_nibbles, lower_half, nibbles};
use crate::field::Field;
use crate::field::affine::Embedding;
use crate::field::tables::Nibbles8;
use crate::simd::{Raw, Simd, Simd256, Vector, Vector256, cast, unroll};

#[derive(Clone, Copy)]
pub(crate) struct Binary8<'a, S> {
    pub simd: S,
    pub field: &'a Field,
    pub tables: &'a Nibbles8,
}

impl<S: Simd256> Binary8<'_, S> {
    /// The way to GFNI's own product, if there is one.
    #[inline(always)]
    fn embedding(self) -> Option<Embedding> {
        self.tables.embedding.filter(|_| S::HAS_GFNI)
    }

    /// Takes each byte one way along that.
    #[inline(always)]
    fn mapped(self, matrix: u64, bytes: S::V) -> S::V {
        self.simd.affine(bytes, self.simd.splat(matrix))
    }

    /// What reduces a carry-less product, if the back end has one and it suits the field.
    #[inline(always)]
    fn x_to_the_8(self) -> Option<u8> {
        self.tables.x_to_the_8.filter(|_| S::HAS_CARRYLESS)
    }

    #[inline(always)]
    fn reduce_carryless(self, products: [S::V; 2], x_to_the_8: u8) -> Block<Self> {
        let [low, high] = self.simd.unzip(products);
        [low ^ Columns::times(self, x_to_the_8, high); 2]
    }

    /// For a field of nibbles. That of 0 is so large that any sum with it looks up 0.
    #[inline(always)]
    fn logs_of(self, nibbles: S::V) -> S::V {
        self.simd
            .table(&self.tables.logs.of_nibbles)
            .lookup(nibbles)
    }

    /// The product of the nibbles with these logs.
    #[inline(always)]
    fn by_logs(self, a: S::V, b: S::V) -> S::V {
        let logs = &self.tables.logs;
        let sum = a.add8(b);
        let reduced = sum.min8(sum.sub8(self.simd.splat(logs.units)));
        self.simd.table(logs.first_powers()).lookup(reduced)
    }

    /// Sums the terms of `a` by the bits of `b`, so that only the sums need a product.
    #[inline(always)]
    fn convolve_by_bits(self, a: &[Raw], b: &[Raw]) -> Block<Self> {
        let mut sums = [self.simd.zero(); 8];
        for (a, b) in a.iter().zip(b.iter().rev()) {
            let a = self.simd.load(a);
            let b = self.simd.load(b);
            unroll!(for bit in 0..8 {
                sums[bit] = sums[bit] ^ a.where_bit8(b, bit as u32);
            });
        }
        let mut total = self.splat(0);
        unroll!(for bit in 0..8 {
            total = self.add(total, self.scale(self.factor(1 << bit), [sums[bit]; 2]));
        });
        total
    }

    /// `sum` + c times a row from [`Lanes::pack_halves`]. One shuffle takes both planes.
    #[inline(always)]
    fn accumulate_half(self, sum: S::V, c: u8, row: &Raw) -> S::V {
        self.accumulate([sum; 2], c, &[*row; 2])[0]
    }
}

impl<S: Simd> Columns for Binary8<'_, S> {
    type Simd = S;
    /// The tables of the low and the high nibble, which with GFNI are both its matrix.
    type Constant = [S::V; 2];

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn constant(self, c: u8) -> Self::Constant {
        if const { S::HAS_GFNI } {
            return [self.simd.splat(self.tables.matrices[usize::from(c)]); 2];
        }
        let [of_low, of_high] = &self.tables.multiples[usize::from(c)];
        [self.simd.table(of_low), self.simd.table(of_high)]
    }

    #[inline(always)]
    fn product(self, c: Self::Constant, bytes: S::V) -> S::V {
        if const { S::HAS_GFNI } {
            return self.simd.affine(bytes, c[0]);
        }
        by_nibbles(self.simd, c, bytes)
    }

    #[inline(always)]
    fn is_narrow(self) -> bool {
        !S::HAS_GFNI && !self.tables.has_high_nibble
    }

    #[inline(always)]
    fn narrow_product(self, [of_low, _]: Self::Constant, nibbles: S::V) -> S::V {
        of_low.lookup(nibbles)
    }
}

impl<S: Simd256> Lanes for Binary8<'_, S> {
    type Simd = S;
    type Element = u8;
    type Factor = [S::V; 2];
    /// The block times the element written by each single bit; or the block in AES's field; or the
    /// logs of nibbles; or for a carry-less product, the block itself.
    type Multiplier = [S::V; 8];
    /// Σ c·a and Σ c·b, for blocks a + x⁴b. With GFNI, the whole sum and then 0.
    type Sum = [S::V; 2];
    const PLANES: usize = if const { S::HAS_GFNI } { 1 } else { 2 };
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
        // The logs take fewer instructions, but two loads in a row: too long a wait in a
        // recurrence.
        let [of_low, of_high] = &self.tables.multiples[usize::from(a as u8)];
        let b = usize::from(b as u8);
        (of_low[b & 15] ^ of_high[b >> 4]).into()
    }

    #[inline(always)]
    fn reciprocal(self, a: u16) -> u16 {
        self.tables.inverse[usize::from(a as u8)].into()
    }

    #[inline(always)]
    fn fraction(self, a: u16, b: u16, c: u16) -> u16 {
        self.tables.logs.fraction(a as u8, b as u8, c as u8).into()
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
        self.constant(c as u8)
    }

    #[inline(always)]
    fn scale(self, factor: Self::Factor, block: Block<Self>) -> Block<Self> {
        [Columns::product(self, factor, block[0]); 2]
    }

    #[inline(always)]
    fn multiplier(self, a: Block<Self>) -> [S::V; 8] {
        if let Some(embedding) = self.embedding() {
            return [self.mapped(embedding.into, a[0]); 8];
        }
        let mut multiples = [a[0]; 8];
        if self.is_narrow() {
            multiples[0] = self.logs_of(a[0]);
        } else if self.x_to_the_8().is_none() {
            unroll!(for bit in 0..8 {
                multiples[bit] = self.scale(self.factor(1 << bit), a)[0];
            });
        }
        multiples
    }

    #[inline(always)]
    fn times(self, multiples: &[S::V; 8], b: Block<Self>) -> Block<Self> {
        if let Some(embedding) = self.embedding() {
            let product = self
                .simd
                .aes_mul(multiples[0], self.mapped(embedding.into, b[0]));
            return [self.mapped(embedding.back, product); 2];
        }
        if let Some(x_to_the_8) = self.x_to_the_8() {
            return self.reduce_carryless(self.simd.carryless(multiples[0], b[0]), x_to_the_8);
        }
        if self.is_narrow() {
            return [self.by_logs(multiples[0], self.logs_of(b[0])); 2];
        }
        let mut product = self.simd.zero();
        unroll!(for bit in 0..8 {
            product = product ^ multiples[bit].where_bit8(b[0], bit as u32);
        });
        [product; 2]
    }

    #[inline(always)]
    fn convolve(self, a: &[Chunk<Self>], b: &[Chunk<Self>]) -> Block<Self> {
        if let Some(embedding) = self.embedding() {
            let mut total = self.simd.zero();
            for (a, b) in a.iter().zip(b.iter().rev()) {
                let a = self.mapped(embedding.into, self.simd.load(a));
                let b = self.mapped(embedding.into, self.simd.load(b));
                total = total ^ self.simd.aes_mul(a, b);
            }
            return [self.mapped(embedding.back, total); 2];
        }
        if let Some(x_to_the_8) = self.x_to_the_8() {
            let mut sums = [self.simd.zero(); 2];
            for (a, b) in a.iter().zip(b.iter().rev()) {
                let products = self.simd.carryless(self.simd.load(a), self.simd.load(b));
                sums = [sums[0] ^ products[0], sums[1] ^ products[1]];
            }
            return self.reduce_carryless(sums, x_to_the_8);
        }
        if !self.is_narrow() {
            return self.convolve_by_bits(a, b);
        }
        let mut total = self.splat(0);
        for (a, b) in a.iter().zip(b.iter().rev()) {
            total = self.add(total, self.mul(self.load(a), self.load(b)));
        }
        total
    }

    #[inline(always)]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        if const { S::HAS_GFNI } {
            planes[0] = block[0].raw();
            return;
        }
        // a + x⁴b is the two nibbles only in the polynomial basis.
        let [of_low, of_high] = &self.tables.to_polynomial;
        let polynomials = by_nibbles(
            self.simd,
            [self.simd.table(of_low), self.simd.table(of_high)],
            block[0],
        );
        let [a, b] = nibbles(self.simd, polynomials);
        planes[0] = a.raw();
        planes[1] = b.raw();
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.simd.zero(); 2]
    }

    #[inline(always)]
    fn accumulate(self, [a, b]: Self::Sum, c: u8, planes: &[Raw]) -> Self::Sum {
        let s = self.simd;
        if const { S::HAS_GFNI } {
            return [
                (a ^ self.scale(self.factor(c.into()), self.load(&planes[0]))[0]).opaque(),
                b,
            ];
        }
        let table = s.table(&self.tables.cubics[usize::from(c)]);
        [
            (a ^ table.lookup(s.load(&planes[0]))).opaque(),
            (b ^ table.lookup(s.load(&planes[1]))).opaque(),
        ]
    }

    #[inline(always)]
    fn reduce(self, [a, b]: Self::Sum) -> Block<Self> {
        if const { S::HAS_GFNI } {
            return [a; 2];
        }
        [a ^ self.scale(self.factor(self.tables.x_to_the_4.into()), [b; 2])[0]; 2]
    }

    #[inline(always)]
    fn pack_halves(self, block: Block<Self>) -> [Raw; 2] {
        let mut planes = [Raw::default(); 2];
        self.pack(block, &mut planes);
        let [[a_first, a_second], [b_first, b_second]]: [[[u8; HALF]; 2]; 2] = cast(planes);
        cast([[a_first, b_first], [a_second, b_second]])
    }

    #[inline(always)]
    fn sum_of_halves(self, coefficients: &[u8], rows: &[Raw], step: usize) -> Raw {
        const UNROLLED: usize = 8;
        let (groups, last_group) = coefficients.as_chunks::<UNROLLED>();
        let (grouped_rows, last_rows) = rows[..coefficients.len()].as_chunks::<UNROLLED>();
        // Four sums take turns, so that none waits for itself.
        let mut sums = [self.simd.zero(); 4];
        for (group, rows) in groups.iter().zip(grouped_rows) {
            unroll!(for i in 0..UNROLLED {
                if i.is_multiple_of(step) {
                    sums[i % 4] = self.accumulate_half(sums[i % 4], group[i], &rows[i]);
                }
            });
        }
        unroll!(for i in 0..UNROLLED - 1 {
            if i.is_multiple_of(step) && i < last_group.len() {
                sums[i % 4] = self.accumulate_half(sums[i % 4], last_group[i], &last_rows[i]);
            }
        });
        let sum = (sums[0] ^ sums[1]) ^ (sums[2] ^ sums[3]);
        if const { S::HAS_GFNI } {
            // There is no second plane, so that half is 0 already.
            return sum.raw();
        }
        (self.reduce([sum, sum.swap(HALF)])[0] & lower_half(self.simd)).raw()
    }
}
