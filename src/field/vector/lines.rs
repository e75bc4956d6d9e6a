//! A constant times 64 bytes of a shard, which is all that a transform of shards needs.
//!
//! A *line* is 64 symbols of one byte, or 32 of two. Those of two are held as *planes*: the 32 low
//! bytes, then the 32 high. `binary16` must take its symbols apart like that for each product, and
//! put them together again. A transform has a dozen products for each symbol, so it does that once.
//!
//! With GFNI, a product of planes is four instructions, one from each plane to each. A wide vector
//! holds both planes, and takes two: one *straight*, and one *across* with the planes exchanged.

use super::lanes::{Lanes, by_nibbles, nibbles};
use super::{Binary16, Columns, Logarithmic};
use crate::field::{LANES, Shear};
use crate::simd::{Entry, PORTABLE, Portable, Raw, Simd, Vector, cast, leading, rows_of, unroll};

/// The bytes in a line.
pub(crate) const LINE: usize = 2 * LANES;

pub(crate) type Line = [u8; LINE];

/// A line in registers. A wide one fills the first, and the compiler drops the second.
pub(crate) type Halves<L> = [<<L as Lines>::Simd as Simd>::V; 2];

/// The arithmetic of GF(256) or GF(65536) on lines.
pub(crate) trait Lines: Copy {
    type Simd: Simd;
    /// An element made ready to multiply many lines.
    type LineFactor: Copy;
    /// Whether a symbol is one byte.
    const IS_BYTE: bool;
    /// Whether there can be a [`Tower`](crate::field::Tower).
    const CAN_SHEAR: bool = false;

    fn simd(self) -> Self::Simd;
    fn line_factor(self, c: u16) -> Self::LineFactor;
    fn scale_line(self, factor: &Self::LineFactor, halves: Halves<Self>) -> Halves<Self>;

    /// See [`Simd::run`].
    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.simd().run::<E, R>(kernel)
    }

    #[inline(always)]
    fn load_line(self, line: &Line) -> Halves<Self> {
        let vectors = rows_of(line);
        [
            self.simd().load(&vectors[0]),
            self.simd().load(&vectors[vectors.len() - 1]),
        ]
    }

    /// A line whose halves lie apart.
    #[inline(always)]
    fn load_halves(self, [first, second]: [&Raw; 2]) -> Halves<Self> {
        [
            self.simd().load_parts([first, second]),
            self.simd().load_parts([second; 2]),
        ]
    }

    #[inline(always)]
    fn line(self, [a, b]: Halves<Self>) -> Line {
        leading(&[a.raw(), b.raw()])
    }

    #[inline(always)]
    fn add_lines(self, a: Halves<Self>, b: Halves<Self>) -> Halves<Self> {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    /// From little-endian pairs to planes, in an order of columns that only [`Self::join_planes`]
    /// knows.
    #[inline(always)]
    fn split_pairs(self, [a, b]: Halves<Self>) -> Halves<Self> {
        if const { Self::Simd::IS_WIDE } {
            return [permuted(self.simd(), a, |i| i % LANES * 2 + i / LANES); 2];
        }
        let byte = self.simd().splat(0xffu16);
        [(a & byte).pack16(b & byte), a.shr16(8).pack16(b.shr16(8))]
    }

    #[inline(always)]
    fn join_planes(self, [low, high]: Halves<Self>) -> Halves<Self> {
        if const { Self::Simd::IS_WIDE } {
            return [permuted(self.simd(), low, |i| i % 2 * LANES + i / 2); 2];
        }
        low.interleave(high, 1)
    }

    /// Takes planes into a [`Tower`](crate::field::Tower), or out of it.
    #[inline(always)]
    fn shear(self, shear: &Shear, [low, high]: Halves<Self>) -> Halves<Self> {
        let s = self.simd();
        if const { Self::Simd::IS_WIDE } {
            let to_low_plane =
                s.splat(shear.matrix) & s.load(&leading(&[[u8::MAX; LANES], [0; LANES]]));
            return [low ^ s.affine(low.swap(LANES), to_low_plane); 2];
        }
        if const { Self::Simd::HAS_GFNI } {
            return [low ^ s.affine(high, s.splat(shear.matrix)), high];
        }
        let [of_low, of_high] = &shear.of_nibbles;
        [
            low ^ by_nibbles(s, [s.table(of_low), s.table(of_high)], high),
            high,
        ]
    }
}

/// Byte i of the result is byte `source(i)` of a wide vector.
#[inline(always)]
fn permuted<S: Simd>(s: S, bytes: S::V, source: impl Fn(usize) -> usize) -> S::V {
    let sources: Line = std::array::from_fn(|i| source(i) as u8);
    s.look_up_64(&leading(bytes.raw().as_ref()), s.load(&leading(&sources)))
}

impl<C: Columns> Lines for C {
    type Simd = C::Simd;
    type LineFactor = C::Constant;
    const IS_BYTE: bool = true;

    #[inline(always)]
    fn simd(self) -> C::Simd {
        Columns::simd(self)
    }

    #[inline(always)]
    fn line_factor(self, c: u16) -> C::Constant {
        self.constant(c as u8)
    }

    #[inline(always)]
    fn scale_line(self, &factor: &C::Constant, [a, b]: Halves<C>) -> Halves<C> {
        let first = self.product(factor, a);
        [
            first,
            if const { C::Simd::IS_WIDE } {
                first
            } else {
                self.product(factor, b)
            },
        ]
    }
}

impl<S: Simd> Lines for Binary16<'_, S> {
    type Simd = S;
    const IS_BYTE: bool = false;
    const CAN_SHEAR: bool = true;
    /// The tables of each nibble, for each plane of the product. With GFNI, the matrices of each
    /// plane, or for a wide vector those straight and across; and then zeros.
    type LineFactor = [[S::V; 2]; 4];

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn line_factor(self, c: u16) -> Self::LineFactor {
        let s = self.simd;
        let mut factor = [[s.zero(); 2]; 4];
        if const { !S::HAS_GFNI } {
            unroll!(for j in 0..4 {
                factor[j] = self.nibble_tables(c, j);
            });
            return factor;
        }
        if const { S::IS_WIDE } {
            let [a, b] = self.tables.matrices_of(c);
            let matrices = s.load_parts([a; 2]) ^ s.load_parts([b; 2]);
            factor[0] = [
                permuted(s, matrices, |i| i / LANES * 8 + i % 8),
                permuted(s, matrices, |i| (3 - i / LANES) * 8 + i % 8),
            ];
            return factor;
        }
        let [a, b]: [[u64; 4]; 2] = self.tables.matrices_of(c).map(|&raw| cast(raw));
        let mut matrices = [s.zero(); 4];
        unroll!(for i in 0..4 {
            matrices[i] = s.splat(a[i]).opaque() ^ s.splat(b[i]);
        });
        let [low_to_low, high_to_high, low_to_high, high_to_low] = matrices;
        factor[0] = [low_to_low, low_to_high];
        factor[1] = [high_to_low, high_to_high];
        factor
    }

    #[inline(always)]
    fn scale_line(self, factor: &Self::LineFactor, [low, high]: [S::V; 2]) -> [S::V; 2] {
        let s = self.simd;
        if const { S::IS_WIDE } {
            let [straight, across] = factor[0];
            return [s.affine(low, straight) ^ s.affine(low.swap(LANES), across); 2];
        }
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
    type Simd = Portable;
    /// Its log.
    type LineFactor = usize;
    const IS_BYTE: bool = false;

    #[inline(always)]
    fn simd(self) -> Portable {
        PORTABLE
    }

    #[inline(always)]
    fn line_factor(self, c: u16) -> usize {
        self.factor(c)
    }

    #[inline(always)]
    fn scale_line(self, &log: &usize, planes: Halves<Self>) -> Halves<Self> {
        self.split_pairs(self.scale(log, self.join_planes(planes)))
    }
}
