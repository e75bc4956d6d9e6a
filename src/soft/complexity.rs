//! The linear complexity of a short sequence: the length of the shortest recurrence that it obeys.
//!
//! This is the length that
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey) finds. As
//! in the decoder of one word, Λ·S and B·S are kept in vectors, and lose a term at each step, so
//! that the discrepancy is always in lane 0. Λ itself is not needed.

use bytemuck::cast_slice_mut;

use crate::error::Result;
use crate::field::{
    Chunk, Field, LANES, Lanes, chunks_for, convert, shifted, with_element, with_lanes_of,
};
use crate::simd::{Scratch, kernel};

/// Room on the stack for Λ·S and B·S, of a few hundred terms each.
const LINES_ON_THE_STACK: usize = 18;

pub(super) fn linear_complexity(field: &Field, terms: &[u16]) -> Result<usize> {
    let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
    with_element!(field, |E| {
        let room = scratch.zeroed::<[E; LANES]>(2 * chunks_for(terms.len()))?;
        let (delta, theta) = room.split_at_mut(chunks_for(terms.len()));
        convert(terms, delta.as_flattened_mut());
        theta.copy_from_slice(delta);
        Ok(with_lanes_of!(E, field, |l| {
            recurrence_length(l, terms.len(), cast_slice_mut(delta), cast_slice_mut(theta))
        }))
    })
}

/// `delta` is Λ·S and `theta` is B·S. Both start as the sequence, which has `count` terms.
fn recurrence_length<L: Lanes>(
    l: L,
    count: usize,
    delta: &mut [Chunk<L>],
    theta: &mut [Chunk<L>],
) -> usize {
    kernel!(l, {
        let mut length = 0;
        for step in 0..count {
            let live = chunks_for(count - step);
            let delta = &mut delta[..live];
            let theta = &mut theta[..live];
            let discrepancy = l.lane(l.load(&delta[0]), 0);
            let grows = discrepancy != 0 && 2 * length <= step;
            let factor = l.factor(discrepancy);
            let inverse = l.factor(if grows { l.reciprocal(discrepancy) } else { 0 });
            for j in 0..live {
                let old = shifted(l, delta, j);
                delta[j] = l.chunk(l.sub(old, l.scale(factor, l.load(&theta[j]))));
                if grows {
                    theta[j] = l.chunk(l.scale(inverse, old));
                }
            }
            if grows {
                length = step + 1 - length;
            }
        }
        length
    })
}
