//! Two vectors of GF(2^m), m ≤ 8, multiplied lane by lane: most of the work of a decoder in lanes.
//!
//! Each back end has its own cheapest way, and most want the elements in a basis of their own. So a
//! decoder *enters* that basis once, and leaves it at the end.
//!
//! | Way | For | Instructions |
//! |---|---|--:|
//! | [`InAes`] | GFNI, and a subfield of AES's field | 1 |
//! | [`ByLogs`] | AVX-512, and any other field | 7 |
//! | [`InNibblePairs`] | A byte shuffle, and GF(256) | 14 |
//! | [`Plain`] | The rest: by NEON's carry-less product, by the logs of nibbles, or bit by bit | 5 to 24 |

use bytemuck::Pod;

use super::columns::{Row, Value};
use super::lanes::{Lanes, by_nibbles, nibbles};
use crate::field::affine::Embedding;
use crate::field::nibble_pairs::{NibblePairs, UNITS};
use crate::field::tables::Nibbles8;
use crate::simd::{Entry, Raw, Simd, Vector, unroll};

pub(crate) trait Products: Copy {
    type Simd: Simd;
    /// A vector made ready for many products, as rows in memory.
    type Operand: Pod + AsRef<[Row<Self::Simd>]> + AsMut<[Row<Self::Simd>]>;
    /// The same in registers, for the other side of a product.
    type Multiplier: Copy;
    /// Whether a product is a long chain of few instructions, so that two should be under way at once.
    const IS_CHAIN: bool = true;

    fn simd(self) -> Self::Simd;
    fn operand(self, a: Value<Self::Simd>) -> Self::Operand;
    fn multiplier(self, a: Value<Self::Simd>) -> Self::Multiplier;
    fn times(self, a: &Self::Multiplier, b: &Self::Operand) -> Value<Self::Simd>;
    /// The middle term of the product of two polynomials of one length.
    fn convolve(self, a: &[Self::Operand], b: &[Self::Operand]) -> Value<Self::Simd>;
    /// With 0 for 0.
    fn reciprocal(self, a: Value<Self::Simd>) -> Value<Self::Simd>;

    #[inline(always)]
    fn enter(self, elements: Value<Self::Simd>) -> Value<Self::Simd> {
        elements
    }

    #[inline(always)]
    fn leave(self, elements: Value<Self::Simd>) -> Value<Self::Simd> {
        elements
    }

    #[inline(always)]
    fn mul(self, a: Value<Self::Simd>, b: Value<Self::Simd>) -> Value<Self::Simd> {
        self.times(&self.multiplier(a), &self.operand(b))
    }

    /// See [`Simd::run`].
    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.simd().run::<E, R>(kernel)
    }
}

/// The most rows in an operand.
pub(crate) const MOST_PLANES: usize = 3;

/// The methods that are alike wherever a multiplier is an operand of N rows, loaded. `$prepared`
/// makes one.
macro_rules! symmetric {
    ($n:literal, |$self:ident, $a:ident| $prepared:expr) => {
        type Simd = S;
        type Operand = [S::Raw; $n];
        type Multiplier = [S::V; $n];

        #[inline(always)]
        fn simd(self) -> S {
            self.simd
        }

        #[inline(always)]
        fn multiplier($self, $a: S::V) -> Self::Multiplier {
            $prepared
        }

        #[inline(always)]
        fn operand(self, a: S::V) -> Self::Operand {
            let planes = self.multiplier(a);
            let mut rows = [a.raw(); $n];
            unroll!(for i in 0..$n {
                rows[i] = planes[i].raw();
            });
            rows
        }

        #[inline(always)]
        fn convolve(self, a: &[Self::Operand], b: &[Self::Operand]) -> S::V {
            let mut sum = self.simd.zero();
            for (a, b) in a.iter().zip(b.iter().rev()) {
                let mut planes = [sum; $n];
                unroll!(for i in 0..$n {
                    planes[i] = self.simd.load(&a[i]);
                });
                sum = sum ^ self.times(&planes, b);
            }
            sum
        }
    };
}

/// In AES's field, where GFNI multiplies or inverts in one instruction.
#[derive(Clone, Copy)]
pub(crate) struct InAes<S> {
    pub simd: S,
    pub embedding: Embedding,
}

impl<S: Simd> Products for InAes<S> {
    symmetric!(1, |self, a| [a]);

    #[inline(always)]
    fn times(self, [a]: &[S::V; 1], [b]: &Self::Operand) -> S::V {
        self.simd.aes_mul(*a, self.simd.load(b))
    }

    #[inline(always)]
    fn reciprocal(self, a: S::V) -> S::V {
        self.simd.aes_inverse(a)
    }

    #[inline(always)]
    fn enter(self, elements: S::V) -> S::V {
        self.simd
            .affine(elements, self.simd.splat(self.embedding.into))
    }

    #[inline(always)]
    fn leave(self, elements: S::V) -> S::V {
        self.simd
            .affine(elements, self.simd.splat(self.embedding.back))
    }
}

/// By logs, for up to 128 elements. The sum of two is then below 255, which stands for 0.
#[derive(Clone, Copy)]
pub(crate) struct ByLogs<'a, S> {
    pub simd: S,
    pub tables: &'a Nibbles8,
}

impl<S: Simd> ByLogs<'_, S> {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], indices: S::V) -> S::V {
        self.simd.look_up(&table.as_chunks().0[..2], indices)
    }
}

impl<S: Simd> Products for ByLogs<'_, S> {
    symmetric!(1, |self, a| [self.look_up(&self.tables.logs.of_bytes, a)]);

    #[inline(always)]
    fn times(self, [a]: &[S::V; 1], [b]: &Self::Operand) -> S::V {
        let s = self.simd;
        let logs = &self.tables.logs;
        let sum = a.saturating_add8(s.load(b));
        let reduced = sum.min8(sum.sub8(s.splat(logs.units)));
        self.look_up(logs.first_powers(), reduced)
            .and_not(sum.eq8(s.splat(u8::MAX)))
    }

    #[inline(always)]
    fn reciprocal(self, a: S::V) -> S::V {
        self.look_up(&self.tables.inverse, a)
    }
}

/// By [`NibblePairs`]. An operand is the logs of a₀, a₁ and a₀ + a₁.
#[derive(Clone, Copy)]
pub(crate) struct InNibblePairs<'a, S> {
    pub simd: S,
    pub pairs: &'a NibblePairs,
}

impl<S: Simd> InNibblePairs<'_, S> {
    /// The entry of `powers` for the sum of two logs.
    #[inline(always)]
    fn by_logs(self, powers: &[u8; 16], a: S::V, b: S::V) -> S::V {
        let sum = a.add8(b);
        let reduced = sum.min8(sum.sub8(self.simd.splat(UNITS as u8)));
        self.simd.table(powers).lookup(reduced)
    }

    #[inline(always)]
    fn mapped(self, [of_low, of_high]: &[[u8; 16]; 2], bytes: S::V) -> S::V {
        by_nibbles(
            self.simd,
            [self.simd.table(of_low), self.simd.table(of_high)],
            bytes,
        )
    }
}

impl<S: Simd> Products for InNibblePairs<'_, S> {
    symmetric!(3, |self, a| {
        let logs = self.simd.table(&self.pairs.logs);
        let [low, high] = nibbles(self.simd, a);
        [logs.lookup(low), logs.lookup(high), logs.lookup(low ^ high)]
    });

    #[inline(always)]
    fn times(self, a: &[S::V; 3], b: &Self::Operand) -> S::V {
        let mut product = self.simd.zero();
        unroll!(for i in 0..3 {
            product = product ^ self.by_logs(&self.pairs.multiples[i], a[i], self.simd.load(&b[i]));
        });
        product
    }

    #[inline(always)]
    fn reciprocal(self, a: S::V) -> S::V {
        let s = self.simd;
        let pairs = self.pairs;
        let [_, _, times_beta] = &pairs.multiples;
        let [low, high, sum] = self.multiplier(a);
        let norm =
            self.by_logs(&pairs.powers, low, sum) ^ s.table(&pairs.norms).lookup(a.high_nibbles());
        let inverse_norm = s.table(&pairs.inverse_logs).lookup(norm);
        self.by_logs(&pairs.powers, sum, inverse_norm)
            ^ self.by_logs(times_beta, high, inverse_norm)
    }

    #[inline(always)]
    fn enter(self, elements: S::V) -> S::V {
        self.mapped(&self.pairs.into, elements)
    }

    #[inline(always)]
    fn leave(self, elements: S::V) -> S::V {
        self.mapped(&self.pairs.back, elements)
    }
}

/// By [`Lanes`], in the field's own basis.
#[derive(Clone, Copy)]
pub(crate) struct Plain<'a, L> {
    pub lanes: L,
    pub tables: &'a Nibbles8,
}

impl<L: Lanes<Element = u8>> Products for Plain<'_, L> {
    type Simd = L::Simd;
    type Operand = [Raw; 1];
    type Multiplier = L::Multiplier;
    const IS_CHAIN: bool = false;

    #[inline(always)]
    fn simd(self) -> L::Simd {
        self.lanes.simd()
    }

    #[inline(always)]
    fn operand(self, a: Value<L::Simd>) -> [Raw; 1] {
        [a.raw()]
    }

    #[inline(always)]
    fn multiplier(self, a: Value<L::Simd>) -> L::Multiplier {
        self.lanes.multiplier([a; 2])
    }

    #[inline(always)]
    fn times(self, a: &L::Multiplier, [b]: &[Raw; 1]) -> Value<L::Simd> {
        self.lanes.times(a, self.lanes.load(b))[0]
    }

    #[inline(always)]
    fn convolve(self, a: &[[Raw; 1]], b: &[[Raw; 1]]) -> Value<L::Simd> {
        self.lanes.convolve(a.as_flattened(), b.as_flattened())[0]
    }

    #[inline(always)]
    fn reciprocal(self, a: Value<L::Simd>) -> Value<L::Simd> {
        let quarters = self.lanes.field().order().div_ceil(64);
        self.simd()
            .look_up(&self.tables.inverse.as_chunks().0[..quarters], a)
    }
}
