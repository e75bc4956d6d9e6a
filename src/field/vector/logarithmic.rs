//! Products by logs: for GF(p^m) with odd p, and for wide binary fields on a CPU with no byte
//! shuffle.

use bytemuck::{cast_slice, pod_read_unaligned};

use super::lanes::{Block, Lanes};
use crate::field::{Field, Kind, LANES};
use crate::simd::{PORTABLE, Portable, Raw, cast, unroll};

/// Its work is table look-ups, which no back end makes faster, so one copy serves them all.
#[derive(Clone, Copy)]
pub(crate) struct Logarithmic<'a>(pub &'a Field);

impl Logarithmic<'_> {
    #[inline(always)]
    fn combine(self, a: Block<Self>, b: Block<Self>, subtracts: bool) -> Block<Self> {
        match self.0.kind() {
            Kind::Extension(digits) => {
                self.load(&digits.combine(&self.chunk(a), &self.chunk(b), subtracts))
            }
            _ => [a[0] ^ b[0], a[1] ^ b[1]],
        }
    }
}

impl Lanes for Logarithmic<'_> {
    type Simd = Portable;
    type Element = u16;
    /// Its log.
    type Factor = usize;
    type Multiplier = Block<Self>;
    type Sum = Block<Self>;
    /// A packed block is its logs.
    const PLANES: usize = 4;
    const BINARY: bool = false;
    const IS_SCALAR: bool = true;

    fn simd(self) -> Portable {
        PORTABLE
    }

    fn field(&self) -> &Field {
        self.0
    }

    #[inline]
    fn add(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        self.combine(a, b, false)
    }

    #[inline]
    fn sub(self, a: Block<Self>, b: Block<Self>) -> Block<Self> {
        self.combine(a, b, true)
    }

    fn factor(self, c: u16) -> usize {
        self.0.raw_log(c)
    }

    #[inline(never)]
    fn scale(self, log: usize, block: Block<Self>) -> Block<Self> {
        let powers = &self.0.tables.exp[log..];
        let logs = &self.0.tables.log[..];
        let mut chunk = self.chunk(block);
        chunk
            .iter_mut()
            .for_each(|x| *x = powers[logs[usize::from(*x)] as usize]);
        self.load(&chunk)
    }

    fn multiplier(self, a: Block<Self>) -> Block<Self> {
        a
    }

    #[inline(never)]
    fn times(self, a: &Block<Self>, b: Block<Self>) -> Block<Self> {
        let a = self.chunk(*a);
        let b = self.chunk(b);
        self.load(&std::array::from_fn(|i| self.0.mul(a[i], b[i])))
    }

    #[inline(never)]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        planes[..4].copy_from_slice(&cast::<_, [Raw; 4]>(
            self.chunk(block).map(|x| self.0.raw_log(x) as u32),
        ));
    }

    fn empty_sum(self) -> Self::Sum {
        self.splat(0)
    }

    fn accumulate(self, sum: Self::Sum, c: u16, planes: &[Raw]) -> Self::Sum {
        self.add(
            sum,
            self.load(&self.scalar_sum(std::iter::once((c, planes)))),
        )
    }

    fn reduce(self, sum: Self::Sum) -> Block<Self> {
        sum
    }

    #[inline(never)]
    fn scalar_sum<'a>(self, terms: impl Iterator<Item = (u16, &'a [Raw])> + Clone) -> [u16; LANES] {
        if let Kind::Extension(digits) = self.0.kind() {
            let mut sums = [0; LANES];
            terms.for_each(|(c, planes)| {
                digits.add_powers(
                    &mut sums,
                    self.0.raw_log(c),
                    &pod_read_unaligned(cast_slice(&planes[..4])),
                )
            });
            return digits.elements(&sums);
        }
        // The mask changes no log, but spares each its bounds check.
        let mask = 2 * self.0.order() - 1;
        let mut pairs = [0u32; LANES / 2];
        for (c, planes) in terms {
            let powers = &self.0.tables.exp[self.0.raw_log(c)..][..=mask];
            let logs = planes[..4].as_flattened().as_chunks().0;
            let product = |i: usize| u32::from(powers[u32::from_ne_bytes(logs[i]) as usize & mask]);
            unroll!(for i in 0..16 {
                pairs[i] ^= product(2 * i) | product(2 * i + 1) << 16;
            });
        }
        cast(pairs)
    }
}
