//! The trellis, with consecutive states in the lanes of a vector.
//!
//! *Butterfly* i joins the states i and i + S/2, of S, to the states 2i and 2i + 1. A branch's
//! *label* is its n coded bits. Labels are linear in the register, so each is a sum of four parts:
//! those of the butterfly's lane, of its vector, of the new bit, and of the oldest bit. Only the
//! first differs within a vector. So each step makes one vector of costs for each of the 2ⁿ values
//! of the other three, and every butterfly picks its four from those.

use super::metric::Metric;
use crate::error::Result;
use crate::limits::MAX_CONV_OUTPUTS;
use crate::memory;
use crate::simd::{Backend, Simd, Vector, WIDEST, leading};

/// A shorter register is given older bits that nothing taps, so that the states fill two of the
/// widest vectors, and their decisions a `u64`. That changes no path's cost.
pub(super) const LEAST_STATES: usize = 64;

/// The butterflies in the narrowest vector.
const LEAST_LANES: usize = 8;

/// The values of the register that those butterflies have, with an oldest bit of 0.
const LOW_REGISTERS: usize = 2 * LEAST_LANES;

pub(super) const MOST_LABELS: usize = 1 << MAX_CONV_OUTPUTS;

pub(crate) struct Trellis {
    pub backend: Backend,
    /// K - 1.
    pub memory: usize,
    /// n.
    pub outputs: usize,
    /// S: 2^(K - 1), or [`LEAST_STATES`].
    pub states: usize,
    taps: [u32; MAX_CONV_OUTPUTS],
    /// A register's label is the sum of those of its low bits and of its others. The low ones
    /// include the inversions.
    low_labels: [u8; LOW_REGISTERS],
    high_labels: Vec<u8>,
    /// For each output, all ones in the lanes where it is 1: lanes of 2 bytes, and then of 4.
    ones: [[[u8; WIDEST]; MAX_CONV_OUTPUTS]; 2],
}

impl Trellis {
    /// For parameters that have been checked.
    pub fn new(backend: Backend, constraint_length: u32, polys: &[i32]) -> Result<Self> {
        let memory = constraint_length as usize - 1;
        let states = LEAST_STATES.max(1 << memory);
        let mut taps = [0; MAX_CONV_OUTPUTS];
        memory::fill_from(&mut taps, polys.iter().map(|poly| poly.unsigned_abs()));
        let inversions = (polys.iter().rev()).fold(0, |sum, &poly| 2 * sum + u8::from(poly < 0));
        let label = |register: usize| {
            let parity = |taps: &u32| ((register as u32 & taps).count_ones() % 2) as u8;
            (taps[..polys.len()].iter().rev()).fold(0, |sum, taps| 2 * sum + parity(taps))
        };
        let mut trellis = Self {
            backend,
            memory,
            outputs: polys.len(),
            states,
            taps,
            low_labels: std::array::from_fn(|register| label(register) ^ inversions),
            high_labels: memory::collect((0..2 * states).step_by(LOW_REGISTERS).map(label))?,
            ones: [[[0; WIDEST]; MAX_CONV_OUTPUTS]; 2],
        };
        for (kind, bytes) in [2, 4].into_iter().enumerate() {
            for lane in 0..WIDEST / bytes {
                let label = trellis.label(2 * lane);
                for (j, ones) in trellis.ones[kind][..polys.len()].iter_mut().enumerate() {
                    ones[lane * bytes..][..bytes].fill((label >> j & 1) * u8::MAX);
                }
            }
        }
        Ok(trellis)
    }

    /// Each polynomial, without its sign.
    pub fn taps(&self) -> &[u32] {
        &self.taps[..self.outputs]
    }

    /// The coded bits of the newest bits of `register`, with output j at bit j.
    #[inline(always)]
    pub fn label(&self, register: usize) -> u8 {
        let high = (register & (2 * self.states - 1)) / LOW_REGISTERS;
        self.low_labels[register % LOW_REGISTERS] ^ self.high_labels[high]
    }

    /// What each of the first butterflies' four branches adds to its lane's label, by the oldest
    /// bit and then the new one.
    #[inline(always)]
    pub(super) fn branch_labels(&self) -> [[u8; 2]; 2] {
        let new = self.label(1) ^ self.label(0);
        let oldest = self.label(self.states) ^ self.label(0);
        [[0, new], [oldest, oldest ^ new]]
    }

    /// What each vector of butterflies adds to their labels.
    #[inline(always)]
    pub(super) fn vector_labels(&self, lanes: usize) -> impl Iterator<Item = u8> {
        let vectors = self.high_labels.chunks_exact(lanes / LEAST_LANES);
        vectors.map(|labels| labels[0])
    }

    /// Sets `costs[c]` to each lane's cost when c is added to its label, given a step's `values`.
    #[inline(always)]
    pub(super) fn branch_costs<S: Simd, M: Metric>(&self, s: S, values: &[M], costs: &mut [S::V]) {
        let ones = &self.ones[size_of::<M>() / 4];
        [costs[0], costs[1]] = M::bit_costs(s, s.splat(values[0]), s.load(&leading(&ones[0])));
        for j in 1..values.len() {
            let [as_labelled, flipped] =
                M::bit_costs(s, s.splat(values[j]), s.load(&leading(&ones[j])));
            let (low, high) = costs[..2 << j].split_at_mut(1 << j);
            for (low, high) in low.iter_mut().zip(high) {
                *high = M::add(*low, flipped);
                *low = M::add(*low, as_labelled);
            }
        }
    }

    /// [`Metric::forbidden`], if no value is larger than `peak`.
    pub(super) fn forbidden<M: Metric>(&self, peak: usize) -> M {
        M::forbidden(self.states.ilog2() as usize, self.outputs * peak)
    }

    /// [`Metric::run`], likewise.
    pub(super) fn run<M: Metric>(&self, peak: usize) -> usize {
        M::run(self.states.ilog2() as usize, self.outputs * peak)
    }
}

/// The least of the lanes, in every lane.
#[inline(always)]
pub(super) fn least_lane<S: Simd, M: Metric>(mut costs: S::V) -> S::V {
    for bytes in [32, 16, 8, 4, 2] {
        if (size_of::<M>()..S::BYTES).contains(&bytes) {
            costs = M::min(costs, costs.swap(bytes));
        }
    }
    costs
}

/// Subtracts the least of the `costs` from them all, and returns it.
#[inline(always)]
pub(super) fn normalise<S: Simd, M: Metric>(s: S, costs: &mut [S::Raw]) -> M {
    let mut least = s.load(&costs[0]);
    for vector in &costs[1..] {
        least = M::min(least, s.load(vector));
    }
    least = least_lane::<S, M>(least);
    for vector in costs {
        *vector = M::sub(s, s.load(vector), least).raw();
    }
    leading(least.raw().as_ref())
}
