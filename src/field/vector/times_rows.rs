//! Many words of bytes times a matrix of constants, with a word in each lane.
//!
//! It equals `textbook::vector::times_matrix` in each lane. A *row* holds one symbol of each,
//! and output row j is Σ weight(i, j) · input row i, so no lane idles however few the outputs are.
//!
//! Several outputs are summed at once in registers. Each input is then read, and split into
//! nibbles, once for them all.

use bytemuck::Zeroable;

use super::{Columns, Row, Value};
use crate::simd::{Simd, Strided, Vector, kernel, unroll};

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

    /// For a word in each lane.
    pub(crate) fn times_rows<C: Columns>(
        self,
        c: C,
        inputs: &[Row<C::Simd>],
        outputs: &mut [Row<C::Simd>],
    ) {
        self.plus_times_rows(c, &Zeroable::zeroed(), inputs, outputs)
    }

    /// The same, with `base` added to every output.
    pub(crate) fn plus_times_rows<C: Columns>(
        self,
        c: C,
        base: &Row<C::Simd>,
        inputs: &[Row<C::Simd>],
        outputs: &mut [Row<C::Simd>],
    ) {
        kernel!(c, {
            let mut done = 0;
            while done < outputs.len() {
                let weights = self.skip_outputs(done);
                let outputs = &mut outputs[done..];
                done += match outputs.len() {
                    ROWS_AT_ONCE.. => {
                        weights.some_rows::<C, ROWS_AT_ONCE>(c, base, inputs, outputs)
                    }
                    4.. => weights.some_rows::<C, 4>(c, base, inputs, outputs),
                    2.. => weights.some_rows::<C, 2>(c, base, inputs, outputs),
                    _ => weights.some_rows::<C, 1>(c, base, inputs, outputs),
                };
            }
        })
    }

    /// Sets the first N outputs, and returns N.
    #[inline(always)]
    fn some_rows<C: Columns, const N: usize>(
        self,
        c: C,
        base: &Row<C::Simd>,
        inputs: &[Row<C::Simd>],
        outputs: &mut [Row<C::Simd>],
    ) -> usize {
        let terms = inputs
            .iter()
            .map(std::array::from_ref)
            .zip(self.of_inputs(inputs.len()));
        let sums = weighted_sums::<C, N, 1>(c, c.simd().load(base), terms);
        unroll!(for j in 0..N {
            outputs[j] = sums[j][0].raw();
        });
        N
    }
}

/// Some vectors of an input, and its weight in each of N outputs.
type Term<'a, C, const N: usize, const VECTORS: usize> =
    (&'a [Row<<C as Columns>::Simd>; VECTORS], &'a [u8; N]);

/// The kernel: N outputs of `VECTORS` each.
#[inline(always)]
pub(super) fn weighted_sums<'a, C: Columns, const N: usize, const VECTORS: usize>(
    c: C,
    base: Value<C::Simd>,
    mut terms: impl ExactSizeIterator<Item = Term<'a, C, N, VECTORS>> + Clone,
) -> [[Value<C::Simd>; VECTORS]; N] {
    let s = c.simd();
    let mut sums = [[base; VECTORS]; N];
    if const { C::IS_SCALAR } {
        for (j, sum) in sums.iter_mut().enumerate() {
            for (v, vector) in sum.iter_mut().enumerate() {
                let terms = terms
                    .clone()
                    .map(|(input, weights)| (weights[j], &input[v..]));
                *vector = base ^ s.load(&c.scalar_sum(terms));
            }
        }
    } else if const { C::Simd::IS_WIDE } {
        // Two inputs at a time, since one instruction can XOR three vectors.
        if terms.len() % 2 == 1
            && let Some(odd_one) = terms.next()
        {
            add_term(c, odd_one, &mut sums);
        }
        while let Some(first) = terms.next()
            && let Some(second) = terms.next()
        {
            add_two_terms(c, [first, second], &mut sums);
        }
    } else if const { VECTORS == 1 } && c.is_narrow() {
        for (input, weights) in terms {
            let nibbles = s.load(&input[0]);
            unroll!(for j in 0..N {
                sums[j][0] = sums[j][0] ^ c.narrow_product(c.constant(weights[j]), nibbles);
            });
        }
    } else {
        for term in terms {
            add_term(c, term, &mut sums);
        }
    }
    sums
}

#[inline(always)]
fn add_term<C: Columns, const N: usize, const VECTORS: usize>(
    c: C,
    (input, weights): Term<C, N, VECTORS>,
    sums: &mut [[Value<C::Simd>; VECTORS]; N],
) {
    unroll!(for j in 0..N {
        let weight = c.constant(weights[j]);
        unroll!(for v in 0..VECTORS {
            sums[j][v] = sums[j][v] ^ c.product(weight, c.simd().load(&input[v]));
        });
    });
}

#[inline(always)]
fn add_two_terms<C: Columns, const N: usize, const VECTORS: usize>(
    c: C,
    [(a, of_a), (b, of_b)]: [Term<C, N, VECTORS>; 2],
    sums: &mut [[Value<C::Simd>; VECTORS]; N],
) {
    let s = c.simd();
    unroll!(for j in 0..N {
        let weights = [c.constant(of_a[j]), c.constant(of_b[j])];
        unroll!(for v in 0..VECTORS {
            let first = c.product(weights[0], s.load(&a[v]));
            sums[j][v] = sums[j][v].xor_both(first, c.product(weights[1], s.load(&b[v])));
        });
    });
}
