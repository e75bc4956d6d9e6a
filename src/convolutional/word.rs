//! The steps of Viterbi's algorithm, with the states of one step across the vectors.

use bytemuck::{cast_slice, cast_slice_mut};

use super::butterfly::{butterflies, pick};
use super::metric::Metric;
use super::trellis::{LEAST_STATES, MOST_LABELS, Trellis, normalise};
use crate::memory;
use crate::simd::{Simd, Vector, kernel, unroll, with_widest};

/// Takes `costs` through the steps that were received as `values`, and writes their `decisions`.
/// `spare` is as long as `costs`. It then subtracts the least cost from all, and returns that.
pub(super) fn advance<M: Metric>(
    trellis: &Trellis,
    values: &[M],
    costs: &mut [M],
    spare: &mut [M],
    decisions: &mut [u64],
) -> M {
    with_widest!(
        trellis.backend,
        |s| match (trellis.states, trellis.outputs) {
            (LEAST_STATES, 2) => in_registers::<_, M, 2, 4>(s, trellis, values, costs, decisions),
            (LEAST_STATES, 3) => in_registers::<_, M, 3, 8>(s, trellis, values, costs, decisions),
            _ => in_memory(s, trellis, values, costs, spare, decisions),
        }
    )
}

/// For 64 states. A step is then so short that a trip through memory would be much of its time.
fn in_registers<S: Simd, M: Metric, const OUTPUTS: usize, const LABELS: usize>(
    s: S,
    trellis: &Trellis,
    values: &[M],
    costs: &mut [M],
    decisions: &mut [u64],
) -> M {
    /// The vectors of the narrowest kind that hold a cost for each state.
    const MOST_VECTORS: usize = 8;
    kernel!(s, {
        let lanes = S::BYTES / size_of::<M>();
        let half = LEAST_STATES / 2 / lanes;
        let stored = &mut cast_slice_mut::<M, S::Raw>(costs)[..2 * half];
        let labels = trellis.branch_labels();
        let mut vector_labels = [0; MOST_VECTORS / 2];
        memory::fill_from(&mut vector_labels[..half], trellis.vector_labels(lanes));
        let mut costs = [s.zero(); MOST_VECTORS];
        unroll!(for v in 0..LEAST_STATES * size_of::<M>() / S::BYTES {
            costs[v] = s.load(&stored[v]);
        });
        let mut by_label = [s.zero(); LABELS];
        for (values, row) in values.as_chunks::<OUTPUTS>().0.iter().zip(decisions) {
            trellis.branch_costs(s, values, &mut by_label);
            let before = costs;
            let row = bytemuck::bytes_of_mut(row);
            unroll!(for v in 0..LEAST_STATES / 2 * size_of::<M>() / S::BYTES {
                let branches = pick(&by_label, vector_labels[v], labels);
                let ([even, odd], bits) =
                    butterflies::<S, M>(s, [before[v], before[half + v]], branches);
                let after = even.zip_lanes(odd, size_of::<M>());
                costs[2 * v] = after[0];
                costs[2 * v + 1] = after[1];
                row[v * lanes / 4..][..lanes / 4].copy_from_slice(&bits.to_le_bytes()[..lanes / 4]);
            });
        }
        unroll!(for v in 0..LEAST_STATES * size_of::<M>() / S::BYTES {
            stored[v] = costs[v].raw();
        });
        normalise(s, stored)
    })
}

fn in_memory<S: Simd, M: Metric>(
    s: S,
    trellis: &Trellis,
    values: &[M],
    costs: &mut [M],
    spare: &mut [M],
    decisions: &mut [u64],
) -> M {
    kernel!(s, {
        let lanes = S::BYTES / size_of::<M>();
        let labels = trellis.branch_labels();
        let mut by_label = [s.zero(); MOST_LABELS];
        let mut before = &mut *costs;
        let mut after = &mut *spare;
        let rows = cast_slice_mut::<u64, u8>(decisions).chunks_exact_mut(trellis.states / 8);
        for (values, row) in values.chunks_exact(trellis.outputs).zip(rows) {
            trellis.branch_costs(s, values, &mut by_label);
            let (low, high) = cast_slice::<M, S::Raw>(before).split_at(trellis.states / 2 / lanes);
            let inputs = low.iter().zip(high).zip(trellis.vector_labels(lanes));
            let pairs = cast_slice_mut::<M, S::Raw>(after).as_chunks_mut::<2>().0;
            let outputs = pairs.iter_mut().zip(row.chunks_exact_mut(lanes / 4));
            for (((low, high), label), (pair, row)) in inputs.zip(outputs) {
                let branches = pick(&by_label, label, labels);
                let ([even, odd], bits) =
                    butterflies::<S, M>(s, [s.load(low), s.load(high)], branches);
                let costs = even.zip_lanes(odd, size_of::<M>());
                *pair = [costs[0].raw(), costs[1].raw()];
                row.copy_from_slice(&bits.to_le_bytes()[..lanes / 4]);
            }
            std::mem::swap(&mut before, &mut after);
        }
        if values.len() / trellis.outputs % 2 == 1 {
            costs.copy_from_slice(spare);
        }
        normalise(s, cast_slice_mut(costs))
    })
}
