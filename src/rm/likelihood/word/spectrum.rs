//! One word's correlation with every linear function:
//! [`textbook::hadamard::fast`](crate::textbook::hadamard::fast).
//!
//! 1. Under a map, sum the repeats and add each sum at its position. A plain word is only widened.
//! 2. Transform it.
//! 3. If a plain word needs wide sums, it still takes its first stages in narrow ones, which have
//!    twice the lanes. That goes a block at a time, so that the block stays in the cache.

use std::marker::PhantomData;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::error::Result;
use crate::hadamard::{Butterflies, Number, Peak, Transform, count};
use crate::rm::likelihood::input::{Input, Sum};
use crate::rm::likelihood::map::Map;
use crate::simd::{Backend, Raw, Scratch, Simd, Vector, kernel, unroll, with_simd};

/// Working memory that holds a spectrum of 1,024 doubles on the stack.
pub(super) type SpectrumScratch = Scratch<192>;

/// A plain word is loaded in whole vectors from this many values on.
const LEAST_LOADED: usize = 16;

/// A block has at least this many stages' worth of values: 8 KiB, a quarter of the first-level
/// cache.
const BLOCK_STAGES: u32 = 12;

/// Room for the spectrum of one word after another, in sums of type `A`.
pub(super) struct Spectrum<'a, I, A> {
    map: &'a Map<'a>,
    coefficients: &'a mut [Raw],
    /// For the sums of step 1, or the block of step 3.
    spare: &'a mut [Raw],
    types: PhantomData<(I, A)>,
}

impl<'a, I: Input, A: Sum> Spectrum<'a, I, A> {
    const IS_NARROW: bool = size_of::<A>() == size_of::<I::Narrow>();

    #[inline(always)]
    pub fn new(map: &'a Map, scratch: &'a mut SpectrumScratch) -> Result<Self> {
        let spare = if !Self::is_loaded(map) {
            map.columns
                .map_or(0, |columns| columns.len().div_ceil(A::COUNT))
        } else if Self::IS_NARROW {
            0
        } else {
            map.n().min(1 << I::NARROW_STAGES.max(BLOCK_STAGES)) / I::Narrow::COUNT
        };
        let (spare, coefficients) = scratch
            .zeroed(spare + map.n().div_ceil(A::COUNT))?
            .split_at_mut(spare);
        Ok(Self {
            map,
            coefficients,
            spare,
            types: PhantomData,
        })
    }

    #[inline(always)]
    fn is_loaded(map: &Map) -> bool {
        map.is_plain() && map.n() >= LEAST_LOADED
    }

    pub fn compute(&mut self, word: &[I::Unit]) {
        let Map { backend, m, .. } = *self.map;
        let stages_done = if !Self::is_loaded(self.map) {
            self.gather(word);
            0
        } else if const { Self::IS_NARROW } {
            self.load(word);
            I::LOADED_STAGES
        } else {
            self.load_by_blocks(word);
            I::NARROW_STAGES
        };
        A::transform(backend, self.coefficients, stages_done..m);
    }

    fn gather(&mut self, word: &[I::Unit]) {
        let map = self.map;
        let coefficients = cast_slice_mut::<Raw, A>(self.coefficients);
        let sums = cast_slice_mut::<Raw, A>(self.spare);
        let Some(columns) = map.columns else {
            // Any lanes past the end hold the transform of zeros.
            return map.fold::<I, A>(word, &mut coefficients[..map.n()]);
        };
        map.fold::<I, A>(word, &mut sums[..columns.len()]);
        coefficients.fill(A::from(0));
        for (&position, &sum) in columns.iter().zip(&*sums) {
            coefficients[position as usize] += sum;
        }
    }

    #[inline(always)]
    fn load(&mut self, word: &[I::Unit]) {
        let coefficients = &mut *self.coefficients;
        with_simd!(self.map.backend, |s| kernel!(
            s,
            I::load(s, word, coefficients)
        ))
    }

    fn load_by_blocks(&mut self, word: &[I::Unit]) {
        let backend = self.map.backend;
        let block = &mut *self.spare;
        let coefficients = cast_slice_mut::<Raw, A>(self.coefficients);
        let len = block.len() * I::Narrow::COUNT;
        with_simd!(backend, |s| kernel!(s, {
            for (values, out) in word
                .chunks_exact(I::units(len))
                .zip(coefficients.chunks_exact_mut(len))
            {
                narrow_stages::<_, I>(s, backend, values, block);
                for (to, &sum) in out.iter_mut().zip(cast_slice::<Raw, I::Narrow>(block)) {
                    *to = A::of(sum);
                }
            }
        }))
    }

    pub fn coefficients(&self) -> &[A] {
        &cast_slice(self.coefficients)[..self.map.n()]
    }

    pub fn peak(&self) -> Peak {
        A::peak(self.map.backend, self.coefficients)
    }

    /// The peak once coefficient `index` is erased.
    pub fn peak_without(&mut self, index: usize) -> Peak {
        cast_slice_mut(self.coefficients)[index] = A::from(0);
        self.peak()
    }
}

/// Sets `out` to the values after all the stages that narrow sums can take.
#[inline(always)]
pub(super) fn narrow_stages<S: Simd, I: Input>(
    s: S,
    backend: Backend,
    values: &[I::Unit],
    out: &mut [S::Raw],
) {
    if const { 1 << I::NARROW_STAGES == 16 * count::<S, I::Narrow>() } {
        in_registers::<S, I, 16>(s, values, out)
    } else if const { 1 << I::NARROW_STAGES == 8 * count::<S, I::Narrow>() } {
        in_registers::<S, I, 8>(s, values, out)
    } else {
        I::load(s, values, out);
        I::Narrow::transform(
            backend,
            cast_slice_mut(out),
            I::LOADED_STAGES..I::NARROW_STAGES,
        );
    }
}

/// The same, where a run of those stages is N vectors.
#[inline(always)]
fn in_registers<S: Simd, I: Input, const N: usize>(s: S, values: &[I::Unit], out: &mut [S::Raw]) {
    let butterflies = Butterflies::<S, I::Narrow>::new(s);
    let runs = values.chunks_exact(I::units(1 << I::NARROW_STAGES));
    for (run, out) in runs.zip(out.as_chunks_mut::<N>().0) {
        let mut loaded = [s.zero().raw(); N];
        I::load(s, run, &mut loaded);
        let mut vectors = [s.zero(); N];
        unroll!(for j in 0..N {
            vectors[j] = butterflies.within(s.load(&loaded[j]));
        });
        butterflies.across(&mut vectors);
        unroll!(for j in 0..N {
            out[j] = vectors[j].raw();
        });
    }
}
