//! A constant times 64 bytes of a shard, which is all that a transform of shards needs.
//!
//! A *line* is 64 symbols of one byte, or 32 of two. Those of two are held as *planes*: the 32 low
//! bytes, then the 32 high. `binary16` must take its symbols apart like that for each product, and
//! put them together again. A transform has a dozen products for each symbol, so it does that once.
//!
//! With GFNI, a product of planes is four instructions, one from each plane to each.

use super::lanes::{Lanes, nibbles};
use super::{Binary8, Binary16, Logarithmic, Scalar};
use crate::field::{LANES, Shear};
use crate::simd::{Simd, Vector, cast, unroll};

/// The bytes in a line.
pub(crate) const LINE: usize = 2 * LANES;

pub(crate) type Line = [u8; LINE];

/// A line in registers.
pub(crate) type Halves<L> = [<<L as Lanes>::Simd as Simd>::V; 2];

/// The arithmetic of GF(256) or GF(65536) on lines.
pub(crate) trait Lines: Lanes {
    /// An element made ready to multiply many lines.
    type LineFactor: Copy;

    fn line_factor(self, c: u16) -> Self::LineFactor;
    fn scale_line(self, factor: &Self::LineFactor, halves: Halves<Self>) -> Halves<Self>;

    #[inline(always)]
    fn load_line(self, line: &Line) -> Halves<Self> {
        let halves = line.as_chunks().0;
        [self.simd().load(&halves[0]), self.simd().load(&halves[1])]
    }

    #[inline(always)]
    fn line(self, [a, b]: Halves<Self>) -> Line {
        cast([a.raw(), b.raw()])
    }

    #[inline(always)]
    fn add_lines(self, a: Halves<Self>, b: Halves<Self>) -> Halves<Self> {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    /// From little-endian pairs to planes, in an order of columns that only [`Self::join_planes`]
    /// knows.
    #[inline(always)]
    fn split_pairs(self, [a, b]: Halves<Self>) -> Halves<Self> {
        let byte = self.simd().splat(0xffu16);
        [(a & byte).pack16(b & byte), a.shr16(8).pack16(b.shr16(8))]
    }

    #[inline(always)]
    fn join_planes(self, [low, high]: Halves<Self>) -> Halves<Self> {
        low.interleave(high, 1)
    }

    /// Takes planes into a [`Tower`](crate::field::Tower), or out of it.
    #[inline(always)]
    fn shear(self, shear: &Shear, [low, high]: Halves<Self>) -> Halves<Self> {
        let s = self.simd();
        if const { Self::Simd::HAS_GFNI } {
            return [low ^ s.affine(high, s.splat(shear.matrix)), high];
        }
        let [n0, n1] = nibbles(s, high);
        let [of_n0, of_n1] = &shear.of_nibbles;
        [
            low ^ s.table(of_n0).lookup(n0) ^ s.table(of_n1).lookup(n1),
            high,
        ]
    }
}

/// The [`Lanes`] whose block is one vector, and so half a line.
pub(crate) trait ByteLanes: Lanes {}
impl<S: Simd> ByteLanes for Binary8<'_, S> {}
impl ByteLanes for Scalar<'_> {}

impl<L: ByteLanes> Lines for L {
    type LineFactor = L::Factor;

    #[inline(always)]
    fn line_factor(self, c: u16) -> L::Factor {
        self.factor(c)
    }

    #[inline(always)]
    fn scale_line(self, &factor: &L::Factor, [a, b]: Halves<L>) -> Halves<L> {
        [self.scale(factor, [a; 2])[0], self.scale(factor, [b; 2])[0]]
    }
}

impl<S: Simd> Lines for Binary16<'_, S> {
    /// The tables of each nibble, for each plane of the product. With GFNI, the matrices of each
    /// plane, and then zeros.
    type LineFactor = [[S::V; 2]; 4];

    #[inline(always)]
    fn line_factor(self, c: u16) -> Self::LineFactor {
        if const { !S::HAS_GFNI } {
            return self.factor(c);
        }
        let s = self.simd;
        let [a, b]: [[u64; 4]; 2] = self.tables.matrices_of(c).map(|&raw| cast(raw));
        let mut matrices = [s.zero(); 4];
        unroll!(for i in 0..4 {
            matrices[i] = s.splat(a[i]).opaque() ^ s.splat(b[i]);
        });
        let [low_to_low, high_to_high, low_to_high, high_to_low] = matrices;
        let unused = [s.zero(); 2];
        [
            [low_to_low, low_to_high],
            [high_to_low, high_to_high],
            unused,
            unused,
        ]
    }

    #[inline(always)]
    fn scale_line(self, factor: &Self::LineFactor, [low, high]: [S::V; 2]) -> [S::V; 2] {
        let s = self.simd;
        let mut product = [s.zero(); 2];
        if const { S::HAS_GFNI } {
            unroll!(for to in 0..2 {
                product[to] = s.affine(low, factor[0][to]) ^ s.affine(high, factor[1][to]);
            });
            return product;
        }
        let [n0, n1] = nibbles(s, low);
        let [n2, n3] = nibbles(s, high);
        unroll!(for j in 0..4 {
            unroll!(for to in 0..2 {
                product[to] = product[to] ^ factor[j][to].lookup([n0, n1, n2, n3][j]);
            });
        });
        product
    }
}

impl Lines for Logarithmic<'_> {
    /// Its log.
    type LineFactor = usize;

    #[inline(always)]
    fn line_factor(self, c: u16) -> usize {
        self.factor(c)
    }

    #[inline(always)]
    fn scale_line(self, &log: &usize, planes: Halves<Self>) -> Halves<Self> {
        self.split_pairs(self.scale(log, self.join_planes(planes)))
    }
}
