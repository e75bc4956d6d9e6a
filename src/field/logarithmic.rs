//! Products by logs: for GF(p^m) with odd p, and for wide binary fields on a CPU with no vectors.

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::lanes::{Block, Lanes};
use super::{Field, Kind, LANES};
use crate::simd::{PORTABLE, Portable, Raw};

/// Its work is table look-ups, which no back end makes faster, so one copy serves them all.
#[derive(Clone, Copy)]
pub(crate) struct Logarithmic<'a, const BINARY: bool>(pub &'a Field);

impl<const BINARY: bool> Logarithmic<'_, BINARY> {
    #[inline(always)]
    fn combine(self, a: Block<Self>, b: Block<Self>, subtracts: bool) -> Block<Self> {
        match self.0.kind() {
            Kind::Extension(digits) if !BINARY => {
                self.load(&digits.combine(&self.chunk(a), &self.chunk(b), subtracts))
            }
            _ => [a[0] ^ b[0], a[1] ^ b[1]],
        }
    }

    #[inline(never)]
    fn add_powers(self, sums: &mut [u32; LANES], log: usize, planes: &[Raw]) {
        let logs: [u32; LANES] = pod_read_unaligned(cast_slice(&planes[..4]));
        match self.0.kind() {
            Kind::Extension(digits) if !BINARY => digits.add_powers(sums, log, &logs),
            _ => {
                let powers = &self.0.tables.exp[log..];
                sums.iter_mut().zip(&logs).for_each(|(sum, &log)| *sum ^= u32::from(powers[log as usize]));
            }
        }
    }
}

impl<const BINARY: bool> Lanes for Logarithmic<'_, BINARY> {
    type Simd = Portable;
    type Element = u16;
    /// Its log.
    type Factor = usize;
    type Multiplier = Block<Self>;
    /// For odd p, with the digits spread out.
    type Sum = [u32; LANES];
    /// A packed block is its logs.
    const PLANES: usize = 4;
    const BINARY: bool = BINARY;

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
        let (powers, logs, mut chunk) =
            (&self.0.tables.exp[log..], &self.0.tables.log[..], self.chunk(block));
        chunk.iter_mut().for_each(|x| *x = powers[logs[usize::from(*x)] as usize]);
        self.load(&chunk)
    }

    fn multiplier(self, a: Block<Self>) -> Block<Self> {
        a
    }

    #[inline(never)]
    fn times(self, a: &Block<Self>, b: Block<Self>) -> Block<Self> {
        let (a, b) = (self.chunk(*a), self.chunk(b));
        self.load(&std::array::from_fn(|i| self.0.mul(a[i], b[i])))
    }

    #[inline(never)]
    fn pack(self, block: Block<Self>, planes: &mut [Raw]) {
        planes[..4]
            .copy_from_slice(&cast::<_, [Raw; 4]>(self.chunk(block).map(|x| self.0.raw_log(x) as u32)));
    }

    fn empty_sum(self) -> Self::Sum {
        [0; LANES]
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Self::Sum, c: u16, planes: &[Raw]) -> Self::Sum {
        self.add_powers(&mut sum, self.0.raw_log(c), planes);
        sum
    }

    #[inline(never)]
    fn reduce(self, sum: Self::Sum) -> Block<Self> {
        match self.0.kind() {
            Kind::Extension(digits) if !BINARY => self.load(&digits.elements(&sum)),
            _ => self.load(&sum.map(|x| x as u16)),
        }
    }
}
