//! Berlekamp–Massey for a binary word, in t steps of two vector products.
//!
//! It finds the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey).
//!
//! 1. Because S_2j = S_j², every second discrepancy is 0. Those steps are left out, and each of the
//!    others multiplies B by w = z².
//! 2. Write Λ = E(w) + z·O(w). The discrepancies are then the terms of Δ = E·U + O·V, where
//!    U = S_1 + S_3·w + … and V = 1 + S_2·w + …. Θ is the same sum for B. A step changes Δ and Θ
//!    just as it does Λ and B, so they are kept instead, and no sum of products is needed.
//! 3. Δ loses a term at each step, so that the discrepancy is always in lane 0, and Θ stands still.
//! 4. U and V each get one more term, a 1, too high to disturb the rest. Those leave a copy of E
//!    and of O in Δ.
//!
//! ```text
//! Δ starts as U:   S_1  S_3  …  S_(2t-1)   0 … 0   1   0 … 0
//! Θ starts as V:    1   S_2  …  S_(2t-2)   0 … 0   0   0 … 0   1
//! Δ ends as:       the rest of E·U + O·V,          E,          O
//! ```
//!
//! Source of the first step: E. R. Berlekamp, *Algebraic Coding Theory*, McGraw-Hill, 1968.

use crate::field::{Chunk, Field, LANES, Lanes, Symbol, chunks_for, shifted};
use crate::simd::kernel;

/// The lanes of the two further terms. E and O have degree t / 2 at most.
#[inline(always)]
const fn copies(t: usize) -> [usize; 2] {
    let of_even = t + t / 2;
    [of_even, of_even + t / 2 + 1]
}

/// The chunks in each of Δ and Θ.
#[inline(always)]
pub(super) const fn chunks(t: usize) -> usize {
    chunks_for(copies(t)[1])
}

/// Puts in the further terms. `delta` has S_1, S_3, … and `theta` has S_2, S_4, …, and then zeros.
/// Θ's first term is always 1, so it is dropped beforehand, as Δ's is in each step.
#[inline(always)]
pub(super) fn start<E: Symbol>(
    field: &Field,
    t: usize,
    delta: &mut [[E; LANES]],
    theta: &mut [[E; LANES]],
) {
    let [of_even, of_odd] = copies(t);
    delta.as_flattened_mut()[of_even] = E::new(field.one());
    theta.as_flattened_mut()[of_odd - 1] = E::new(field.one());
}

/// Takes the t steps for a few words, and sets their `lengths` L, which start as zeros. `states`
/// has the Δ and then the Θ of each word.
pub(super) fn steps<L: Lanes>(l: L, t: usize, states: &mut [Chunk<L>], lengths: &mut [usize]) {
    kernel!(l, {
        let chunks = chunks(t);
        for step in 0..t {
            for (word, length) in lengths.iter_mut().enumerate() {
                let (delta, theta) = states[word * 2 * chunks..][..2 * chunks].split_at_mut(chunks);
                let discrepancy = delta[0][0].get();
                if discrepancy == 0 {
                    for j in 0..chunks {
                        delta[j] = l.chunk(shifted(l, delta, j));
                    }
                    continue;
                }
                let grows = *length <= step;
                let inverse = l.reciprocal(discrepancy);
                for j in 0..chunks {
                    let old = shifted(l, delta, j);
                    let correction = l.scale(l.factor(discrepancy), l.load(&theta[j]));
                    delta[j] = l.chunk(l.add(old, correction));
                    if grows {
                        theta[j] = l.chunk(l.scale(l.factor(inverse), old));
                    }
                }
                if grows {
                    *length = 2 * step + 1 - *length;
                }
            }
        }
    })
}

/// Sets the L + 1 terms of `lambda` from the last Δ, for an L of t at most.
#[inline(always)]
pub(super) fn read_locator<E: Symbol>(t: usize, delta: &[[E; LANES]], lambda: &mut [u16]) {
    for (i, term) in lambda.iter_mut().enumerate() {
        *term = delta.as_flattened()[copies(t)[i % 2] - t + i / 2].get();
    }
}
