//! The [max-log BCJR](crate::textbook::bcjr), for a vector of butterflies at once.
//!
//! The costs α of a whole block would not fit the caches. So the forward pass keeps one column in
//! each [`STRETCH`] of steps, and the backward pass computes each stretch's other columns again.

use bytemuck::{cast_slice, cast_slice_mut};

use super::butterfly::pick;
use super::received::Received;
use super::trellis::{MOST_LABELS, Trellis, least_lane, normalise};
use crate::error::Result;
use crate::memory;
use crate::simd::{Aligned, Raw, SEGMENT_BYTES, Simd256, Vector, Vector256, kernel, with_simd};

/// With K = 7, the columns of a stretch fill half of the first-level cache.
const STRETCH: usize = 64;

const LANES: usize = size_of::<Raw>() / size_of::<f32>();

/// A step's data bit, if it is known.
pub(crate) type Pin = Option<bool>;

pub(crate) struct Bcjr<'a> {
    step: Step<'a>,
    /// Those of every coded bit.
    values: Vec<f32>,
    /// α at the start of each stretch.
    checkpoints: Aligned<f32>,
    /// α before each step of one stretch, and after its last.
    alpha: Aligned<f32>,
    /// β after a step, and before it.
    beta: [Aligned<f32>; 2],
    reliabilities: Vec<f32>,
}

/// What every step shares.
#[derive(Clone, Copy)]
struct Step<'a> {
    trellis: &'a Trellis,
    /// Whether the data bit is the change from the previous bit of the register, as in NRZ-M.
    is_differential: bool,
}

impl<'a> Bcjr<'a> {
    /// For paths from the state `start`, or from any, to any.
    pub fn new(
        trellis: &'a Trellis,
        received: Received<f32>,
        start: Option<usize>,
        is_differential: bool,
    ) -> Result<Self> {
        let states = trellis.states;
        let mut values = memory::filled(0.0, received.steps * trellis.outputs)?;
        received.fill(0, &mut values);
        let mut checkpoints = Aligned::zeroed((received.steps.div_ceil(STRETCH) + 1) * states)?;
        if let Some(start) = start {
            checkpoints[..states].fill(f32::INFINITY);
            checkpoints[start] = 0.0;
        }
        Ok(Self {
            step: Step {
                trellis,
                is_differential,
            },
            values,
            checkpoints,
            alpha: Aligned::zeroed((STRETCH + 1) * states)?,
            beta: [Aligned::zeroed(states)?, Aligned::zeroed(states)?],
            reliabilities: memory::filled(0.0, received.steps)?,
        })
    }

    /// Each step's reliability, given each step's pin. That of a pinned bit is infinite.
    pub fn reliabilities(&mut self, pins: &[Pin]) -> &[f32] {
        let step = self.step;
        let states = step.trellis.states;
        let stretches = self
            .values
            .chunks(STRETCH * step.trellis.outputs)
            .zip(pins.chunks(STRETCH));
        with_simd!(step.trellis.backend, |s| {
            for (i, (values, pins)) in stretches.clone().enumerate() {
                self.alpha[..states].copy_from_slice(&self.checkpoints[i * states..][..states]);
                step.forward(s, values, pins, &mut self.alpha);
                let last = &self.alpha[pins.len() * states..][..states];
                self.checkpoints[(i + 1) * states..][..states].copy_from_slice(last);
            }
            self.beta[0].fill(0.0);
            let outputs = self.reliabilities.chunks_mut(STRETCH);
            for (i, ((values, pins), outputs)) in stretches.zip(outputs).enumerate().rev() {
                self.alpha[..states].copy_from_slice(&self.checkpoints[i * states..][..states]);
                step.forward(s, values, pins, &mut self.alpha);
                step.backward(s, values, pins, &self.alpha, &mut self.beta, outputs);
            }
        });
        &self.reliabilities
    }
}

impl Step<'_> {
    /// From the first column of `alpha`, writes one after each step. The last is normalised.
    fn forward<S: Simd256>(self, s: S, values: &[f32], pins: &[Pin], alpha: &mut [f32]) {
        kernel!(s, {
            let trellis = self.trellis;
            let vectors = trellis.states / LANES;
            let labels = trellis.branch_labels();
            let mut by_label = [s.zero(); MOST_LABELS];
            let mut columns = cast_slice_mut::<f32, Raw>(alpha).chunks_exact_mut(vectors);
            let mut before = columns.next().expect("there is a first column");
            for ((values, &pin), after) in
                values.chunks_exact(trellis.outputs).zip(pins).zip(columns)
            {
                trellis.branch_costs(s, values, &mut by_label);
                let barred = self.barred(s, pin);
                let (low, high) = before.split_at(vectors / 2);
                let inputs = low.iter().zip(high).zip(trellis.vector_labels(LANES));
                for (((low, high), label), pair) in inputs.zip(after.as_chunks_mut::<2>().0) {
                    let branches = pick(&by_label, label, labels);
                    let mut cheapest = barred;
                    for new in 0..2 {
                        let from_low = s.load(low).add_f32(branches[0][new]);
                        let from_high = s.load(high).add_f32(branches[1][new]);
                        cheapest[new] = from_low.min_f32(from_high).add_f32(barred[new]);
                    }
                    let zipped = cheapest[0].zip_lanes(cheapest[1], size_of::<f32>());
                    *pair = [zipped[0].raw(), zipped[1].raw()];
                }
                before = after;
            }
            normalise::<S, f32>(s, before);
        })
    }

    /// Takes `beta[0]` back through the steps, and writes their `reliabilities`.
    fn backward<S: Simd256>(
        self,
        s: S,
        values: &[f32],
        pins: &[Pin],
        alpha: &[f32],
        beta: &mut [Aligned<f32>; 2],
        reliabilities: &mut [f32],
    ) {
        kernel!(s, {
            let trellis = self.trellis;
            let vectors = trellis.states / LANES;
            let labels = trellis.branch_labels();
            let mut by_label = [s.zero(); MOST_LABELS];
            for t in (0..pins.len()).rev() {
                trellis.branch_costs(
                    s,
                    &values[t * trellis.outputs..][..trellis.outputs],
                    &mut by_label,
                );
                let barred = self.barred(s, pins[t]);
                let alpha: &[Raw] = &cast_slice(alpha)[t * vectors..][..vectors];
                let [after, before] = beta;
                let pairs = cast_slice::<f32, Raw>(after).as_chunks::<2>().0;
                let before: &mut [Raw] = cast_slice_mut(before);
                // The cheapest whole path, by the new bit.
                let mut cheapest = [s.splat(f32::INFINITY); 2];
                for (v, (pair, label)) in pairs.iter().zip(trellis.vector_labels(LANES)).enumerate()
                {
                    let [even, odd] = unzip(s.load(&pair[0]), s.load(&pair[1]));
                    let onward = [even.add_f32(barred[0]), odd.add_f32(barred[1])];
                    for (oldest, branches) in pick(&by_label, label, labels).into_iter().enumerate()
                    {
                        let from = v + oldest * vectors / 2;
                        let by_zero = branches[0].add_f32(onward[0]);
                        let by_one = branches[1].add_f32(onward[1]);
                        before[from] = by_zero.min_f32(by_one).raw();
                        cheapest[0] = cheapest[0].min_f32(s.load(&alpha[from]).add_f32(by_zero));
                        cheapest[1] = cheapest[1].min_f32(s.load(&alpha[from]).add_f32(by_one));
                    }
                }
                let [with_zero, with_one] = self.exchange(s, cheapest);
                let with_zero = f32::from_bits(least_lane::<S, f32>(with_zero).first());
                let with_one = f32::from_bits(least_lane::<S, f32>(with_one).first());
                reliabilities[t] = with_one - with_zero;
                beta.swap(0, 1);
            }
            normalise::<S, f32>(s, cast_slice_mut(&mut beta[0]));
        })
    }

    /// What a pin adds to the branches with a new bit of 0, and of 1.
    #[inline(always)]
    fn barred<S: Simd256>(self, s: S, pin: Pin) -> [S::V; 2] {
        let cost_of = |bit: bool| {
            if pin == Some(!bit) {
                f32::INFINITY
            } else {
                0.0
            }
        };
        self.exchange(s, [s.splat(cost_of(false)), s.splat(cost_of(true))])
    }

    /// Turns a pair that goes by the data bit into one that goes by the new bit, or back. In a
    /// differential code they differ where the previous bit is 1, which is in the odd lanes.
    #[inline(always)]
    fn exchange<S: Simd256>(self, s: S, [zero, one]: [S::V; 2]) -> [S::V; 2] {
        let odd_lanes = s.splat(u64::from(self.is_differential) * (u64::MAX << u32::BITS));
        let change = (zero ^ one) & odd_lanes;
        [zero ^ change, one ^ change]
    }
}

/// The even and the odd lanes of two vectors of floats. It undoes [`Vector::zip_lanes`], whose
/// shuffle within segments gives the identity if it is done three times.
#[inline(always)]
fn unzip<V: Vector>(first: V, second: V) -> [V; 2] {
    let [a, b] = first.interleave(second, SEGMENT_BYTES);
    let [a, b] = a.interleave(b, size_of::<f32>());
    a.interleave(b, size_of::<f32>())
}
