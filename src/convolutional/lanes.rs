//! Viterbi's algorithm for K = 7, with a *stretch* of the block in each segment of the vectors.
//!
//! One step must wait for the last, through a shuffle across the whole vector. Stretches side by
//! side wait together, and their shuffles stay within the segments. On a Zen 5 that decodes 8,192
//! bits 1.7 times as fast as `word` with AVX-512, and 1.35 times with AVX2.
//!
//! Only the first stretch knows its costs at the start. Each other starts a *leg* of steps early,
//! from equal costs. Once its survivors have merged, its costs differ from the true ones only by a
//! constant, and so all its decisions from there on are exactly right. The costs are kept after
//! each leg, and compared with the true ones. The few legs before they agree are done again, by
//! `word`.

use bytemuck::{cast_slice, cast_slice_mut};

use super::leg::{LEG, MOST_STRETCHES, PER_SEGMENT, Shuffles, VECTORS, Values, run_leg};
use super::metric::Metric;
use super::received::Received;
use super::trellis::{LEAST_STATES, Trellis};
use crate::error::Result;
use crate::memory;
use crate::simd::{Aligned, SEGMENT_BYTES};

/// With fewer legs, the early starts would cost more than the lanes gain.
pub(super) const LEAST_LEGS: usize = 6;

pub(super) struct Lanes {
    stretches: usize,
    /// The first leg of each stretch, and the legs in each.
    firsts: [usize; MOST_STRETCHES],
    legs: usize,
    /// The costs before each leg of the stretches, and after the last: by vector, and then segment.
    /// They are twice those of `word`.
    costs: Aligned<[i16; PER_SEGMENT]>,
    values: Vec<Values>,
    shuffles: Shuffles,
}

impl Lanes {
    /// Room for a `window` of steps, or `None` where lanes gain nothing. Floats round, so theirs
    /// could not be shown to be right.
    pub fn new<M>(trellis: &Trellis, window: usize) -> Result<Option<Self>> {
        let suits = size_of::<M>() == size_of::<i16>()
            && trellis.backend.is_roomy()
            && window >= LEAST_LEGS * LEG;
        let Some(shuffles) = suits.then(|| Shuffles::new(trellis)).flatten() else {
            return Ok(None);
        };
        let stretches = trellis.backend.width() / SEGMENT_BYTES;
        let legs = legs_in_a_stretch(window / LEG, stretches);
        Ok(Some(Self {
            stretches,
            firsts: [0; MOST_STRETCHES],
            legs,
            costs: Aligned::zeroed((legs + 1) * VECTORS * stretches)?,
            values: memory::filled([0; _], MOST_STRETCHES)?,
            shuffles,
        }))
    }

    /// Writes the `decisions` of whole legs from the step `first`, before which the states have
    /// `costs`.
    pub fn advance<M: Metric>(
        &mut self,
        trellis: &Trellis,
        received: &Received<M>,
        first: usize,
        costs: &[M],
        decisions: &mut [u64],
    ) {
        let all_legs = decisions.len() / LEG;
        let column = VECTORS * self.stretches;
        self.legs = legs_in_a_stretch(all_legs, self.stretches);
        self.firsts = std::array::from_fn(|i| (i * (self.legs - 1)).min(all_legs - self.legs));
        self.costs[..column].fill([0; PER_SEGMENT]);
        let first_stretch = self.costs[..column].iter_mut().step_by(self.stretches);
        for (to, from) in first_stretch.zip(cast_slice::<M, [i16; PER_SEGMENT]>(costs)) {
            *to = from.map(|cost| 2 * cost);
        }

        for leg in 0..self.legs {
            let places = self.firsts.map(|first| (first + leg) * LEG);
            for (values, place) in self.values[..self.stretches].iter_mut().zip(places) {
                let values = cast_slice_mut(&mut values[..LEG * trellis.outputs]);
                received.fill((first + place) * trellis.outputs, values);
            }
            let columns = &mut self.costs[leg * column..][..2 * column];
            let values = self.values.first_chunk().expect("each stretch has values");
            run_leg(trellis, &self.shuffles, values, columns, decisions, places);
        }
    }

    /// Given the true `costs` before `leg`, returns the first leg from there whose decisions may be
    /// wrong, and brings `costs` to it.
    pub fn skip_what_is_right<M: Metric>(&self, mut leg: usize, costs: &mut [M]) -> usize {
        let costs: &mut [i16] = cast_slice_mut(costs);
        // Where stretches overlap, the earliest wrote its decisions last.
        for (stretch, &first) in self.firsts[..self.stretches].iter().enumerate() {
            if leg >= first + self.legs {
                continue;
            }
            let own = self.costs_before(stretch, leg - first);
            let agrees = |state: usize| own[state] - own[0] == costs[state] - costs[0];
            if !(0..LEAST_STATES).all(agrees) {
                break;
            }
            costs.copy_from_slice(&self.costs_before(stretch, self.legs));
            leg = first + self.legs;
        }
        leg
    }

    fn costs_before(&self, stretch: usize, leg: usize) -> [i16; LEAST_STATES] {
        let of_vector = |v: usize| self.costs[(leg * VECTORS + v) * self.stretches + stretch];
        let doubled =
            bytemuck::cast::<[_; VECTORS], [i16; LEAST_STATES]>(std::array::from_fn(of_vector));
        doubled.map(|cost| cost / 2)
    }
}

/// Each stretch but the first repeats a leg of the one before.
fn legs_in_a_stretch(all_legs: usize, stretches: usize) -> usize {
    (all_legs - 1).div_ceil(stretches) + 1
}
