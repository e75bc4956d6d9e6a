//! Add, compare and select, for a vector of butterflies at once.
//!
//! Each step leaves a *decision* for each state: the oldest bit of the branch that survives. State
//! s has bit s of the step's row, and a tie gives 0.

use super::metric::Metric;
use crate::simd::Simd;

/// From the costs of the states i and i + S/2 to those of the states 2i and 2i + 1, and their
/// decisions. `branches` has the costs by the oldest bit, and then the new one.
#[inline(always)]
pub(super) fn butterflies<S: Simd, M: Metric>(
    s: S,
    [low, high]: [S::V; 2],
    branches: [[S::V; 2]; 2],
) -> ([S::V; 2], u64) {
    let from_low = [M::add(low, branches[0][0]), M::add(low, branches[0][1])];
    let from_high = [M::add(high, branches[1][0]), M::add(high, branches[1][1])];
    let even = M::min(from_low[0], from_high[0]);
    let odd = M::min(from_low[1], from_high[1]);
    ([even, odd], M::exceed(s, from_low, from_high))
}

/// The costs of four branches, whose labels are the sums of `vector` and each of `labels`.
#[inline(always)]
pub(super) fn pick<V: Copy, const LABELS: usize>(
    costs: &[V; LABELS],
    vector: u8,
    labels: [[u8; 2]; 2],
) -> [[V; 2]; 2] {
    let of = |old: usize, new: usize| costs[usize::from(vector ^ labels[old][new]) % LABELS];
    [[of(0, 0), of(0, 1)], [of(1, 0), of(1, 1)]]
}
