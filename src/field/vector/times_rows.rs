//! Many words of bytes times a matrix of constants, with a word in each lane.
//!
//! It equals `textbook::vector::times_matrix` in each lane. A *row* holds one symbol of 32 words,
//! and output row j is Σ weight(i, j) · input row i, so no lane idles however few the outputs are.
//!
//! Several outputs are summed at once in registers. Each input is then read, and split into
//! nibbles, once for them all.

use super::{Block, Lanes};
use crate::simd::{Raw, Strided, kernel, unroll};

/// The outputs that are summed at once: eight vectors, which leaves as many registers for the rest.
pub(super) const ROWS_AT_ONCE: usize = 8;

/// A matrix of bytes. Weight (i, j), of input i in output j, is at i · `stride` + j.
#[derive(Clone, Copy)]
pub(crate) struct Weights<'a> {
    pub entries: &'a [u8],
    pub stride: usize,
}

impl<'a> Weights<'a> {
    /// Those of the outputs from j on.
    #[inline(always)]
    pub(crate) fn skip_outputs(self, j: usize) -> Self {
        Self {
            entries: self.entries.get(j..).unwrap_or_default(),
            ..self
        }
    }

    /// Those of the inputs from i on.
    #[inline(always)]
    pub(crate) fn skip_inputs(self, i: usize) -> Self {
        self.skip_outputs(i * self.stride)
    }

    /// Those of each of the first `count` inputs, in the first N outputs.
    #[inline(always)]
    pub(crate) fn of_inputs<const N: usize>(
        self,
        count: usize,
    ) -> impl ExactSizeIterator<Item = &'a [u8; N]> + Clone {
        let runs = Strided::new(self.entries, N, self.stride, count).runs();
        runs.map(|run| run.first_chunk().expect("a run is N long"))
    }

    /// For 32 words.
    pub(crate) fn times_rows<L: Lanes<Element = u8>>(
        self,
        l: L,
        inputs: &[Raw],
        outputs: &mut [Raw],
    ) {
        self.plus_times_rows(l, &Raw::default(), inputs, outputs)
    }

    /// The same, with `base` added to every output.
    pub(crate) fn plus_times_rows<L: Lanes<Element = u8>>(
        self,
        l: L,
        base: &Raw,
        inputs: &[Raw],
        outputs: &mut [Raw],
    ) {
        kernel!(l, {
            let mut done = 0;
            while done < outputs.len() {
                let weights = self.skip_outputs(done);
                let outputs = &mut outputs[done..];
                done += match outputs.len() {
                    ROWS_AT_ONCE.. => {
                        weights.some_rows::<L, ROWS_AT_ONCE>(l, base, inputs, outputs)
                    }
                    4.. => weights.some_rows::<L, 4>(l, base, inputs, outputs),
                    2.. => weights.some_rows::<L, 2>(l, base, inputs, outputs),
                    _ => weights.some_rows::<L, 1>(l, base, inputs, outputs),
                };
            }
        })
    }

    /// Sets the first N outputs, and returns N.
    #[inline(always)]
    fn some_rows<L: Lanes<Element = u8>, const N: usize>(
        self,
        l: L,
        base: &Raw,
        inputs: &[Raw],
        outputs: &mut [Raw],
    ) -> usize {
        let terms = inputs
            .iter()
            .map(std::array::from_ref)
            .zip(self.of_inputs(inputs.len()));
        let sums = weighted_sums::<L, N, 1>(l, l.load(base), terms);
        unroll!(for j in 0..N {
            outputs[j] = l.chunk(sums[j][0]);
        });
        N
    }
}

/// The kernel: N outputs of `BLOCKS` blocks each, given each input's blocks and its weight in each.
#[inline(always)]
pub(super) fn weighted_sums<'a, L: Lanes<Element = u8>, const N: usize, const BLOCKS: usize>(
    l: L,
    base: Block<L>,
    terms: impl Iterator<Item = (&'a [Raw; BLOCKS], &'a [u8; N])> + Clone,
) -> [[Block<L>; BLOCKS]; N] {
    let mut sums = [[base; BLOCKS]; N];
    if const { L::IS_SCALAR } {
        for (j, sum) in sums.iter_mut().enumerate() {
            for (b, block) in sum.iter_mut().enumerate() {
                let terms = terms
                    .clone()
                    .map(|(input, weights)| (weights[j], &input[b..]));
                *block = l.add(base, l.load(&l.scalar_sum(terms)));
            }
        }
    } else if const { BLOCKS == 1 } && l.is_narrow() {
        for (input, weights) in terms {
            let block = l.load(&input[0]);
            unroll!(for j in 0..N {
                sums[j][0] = l.add(
                    sums[j][0],
                    l.scale_narrow(l.factor(weights[j].into()), block),
                );
            });
        }
    } else {
        for (input, weights) in terms {
            unroll!(for j in 0..N {
                let factor = l.factor(weights[j].into());
                unroll!(for b in 0..BLOCKS {
                    sums[j][b] = l.add(sums[j][b], l.scale(factor, l.load(&input[b])));
                });
            });
        }
    }
    sums
}
