//! Butterflies on vectors held in registers.

use std::marker::PhantomData;

use super::{MAX_COUNT, Number, count};
use crate::simd::{Raw, Simd, Simd256, Vector, WIDEST, leading, unroll};

/// The rows of the Hadamard matrix that is one vector wide, and their negatives.
pub(crate) struct Characters([[Raw; MAX_COUNT]; 2]);

impl Characters {
    /// ±(-1)^⟨u,j⟩ in lane j.
    #[inline(always)]
    pub(crate) fn get(&self, u: usize, is_negated: bool) -> &Raw {
        &self.0[usize::from(is_negated)][u]
    }
}

/// The constants that butterflies on numbers of type `T` need.
#[derive(Clone, Copy)]
pub(crate) struct Butterflies<S: Simd, T> {
    minus_one: S::V,
    /// For stage j, -1 in the lanes whose index has bit j, and 1 in the others.
    signs: [S::V; 5],
    number: PhantomData<T>,
}

impl<S: Simd, T: Number> Butterflies<S, T> {
    /// The stages whose pairs lie inside one vector.
    pub(crate) const INNER: u32 = count::<S, T>().ilog2();

    #[inline(always)]
    pub(crate) fn new(s: S) -> Self {
        let one = s.splat(T::from(1));
        let minus_one = s.splat(T::from(-1));
        let mut signs = [one; 5];
        unroll!(for stage in 0..Self::INNER {
            let upper = &const { upper_bytes() }[stage + size_of::<T>().ilog2() as usize];
            signs[stage] = s.load(&leading(upper)).select(minus_one, one);
        });
        // Hidden from the compiler, which would turn a multiply-add by -1 back into a subtraction.
        Self {
            minus_one: minus_one.opaque(),
            signs,
            number: PhantomData,
        }
    }

    /// One of the first [`Self::INNER`] stages.
    #[inline(always)]
    pub(crate) fn inner_stage(&self, v: S::V, stage: u32) -> S::V {
        T::signed_add(
            v,
            self.signs[stage as usize],
            v.swap(size_of::<T>() << stage),
        )
    }

    /// Transforms the numbers of one vector.
    #[inline(always)]
    pub(crate) fn within(&self, mut v: S::V) -> S::V {
        for stage in 0..Self::INNER {
            v = self.inner_stage(v, stage);
        }
        v
    }

    /// Transforms across up to 16 vectors, lane by lane.
    #[inline(always)]
    pub(crate) fn across<const N: usize>(&self, v: &mut [S::V; N]) {
        const { assert!(N <= 16) };
        unroll!(for stage in 0..(N | 1).ilog2() {
            self.outer_stage(v, 1 << stage);
        });
    }

    #[inline(always)]
    fn outer_stage<const N: usize>(&self, v: &mut [S::V; N], distance: usize) {
        for pair in 0..N / 2 {
            let i = pair / distance * 2 * distance + pair % distance;
            let a = v[i];
            let b = v[i + distance];
            v[i] = T::add(a, b);
            v[i + distance] = T::sub(a, b, self.minus_one);
        }
    }
}

impl<S: Simd256, T: Number> Butterflies<S, T> {
    #[inline(always)]
    pub(crate) fn characters(&self, s: S) -> Characters {
        let mut plain = [s.splat(T::from(1)).raw(); MAX_COUNT];
        let mut negated = plain;
        for u in 1..T::COUNT {
            let without_lowest_bit = s.load(&plain[u & (u - 1)]);
            plain[u] = T::signed_add(
                without_lowest_bit,
                self.signs[u.trailing_zeros() as usize],
                s.zero(),
            )
            .raw();
        }
        for u in 0..T::COUNT {
            negated[u] = T::sub(s.zero(), s.load(&plain[u]), self.minus_one).raw();
        }
        Characters([plain, negated])
    }
}

/// Entry j is all ones in the bytes whose index has bit j.
const fn upper_bytes() -> [[u8; WIDEST]; WIDEST.ilog2() as usize] {
    let mut masks = [[0; _]; _];
    let mut i = 0;
    while i < masks.len() * WIDEST {
        let (j, byte) = (i / WIDEST, i % WIDEST);
        masks[j][byte] = 0xff * (byte >> j & 1) as u8;
        i += 1;
    }
    masks
}
