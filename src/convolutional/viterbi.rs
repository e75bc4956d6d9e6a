//! The likeliest path through a block of any length, in bounded memory.
//!
//! Decisions are kept for a *window* of steps. When it is full, the path is traced back from any
//! state, and all but its last [`LAG`] steps are given out: survivors have merged by then. Nothing
//! rests on that hope, for the next traceback must arrive in the state where those steps ended.
//!
//! It may not if the input lies midway between two codewords, as a noiseless carrier can. The block
//! is then decoded from its end instead, by recomputing each window from a checkpoint.

use std::ops::Range;

use super::lanes::{LEAST_LEGS, Lanes};
use super::leg::LEG;
use super::metric::{LONGEST_RUN, Metric};
use super::received::Received;
use super::traceback::{WORD, trace_back};
use super::trellis::Trellis;
use super::word;
use crate::error::Result;
use crate::memory;
use crate::simd::Aligned;

/// On pure noise, the survivors of a code punctured to rate 7/8 merge within a few hundred steps.
const LAG: usize = 1024;

/// A window's decisions fit the second-level cache, if that leaves it several times the lag.
const WINDOW_BYTES: usize = 128 << 10;
const LEAST_WINDOW: usize = 4 * LAG;

/// The checkpoints in a stretch that is longer than a window. Each level costs a pass, and three
/// levels reach 10⁹ steps.
const CHECKPOINTS: usize = 64;

/// Takes words of the path, and the number of the first.
pub(crate) type Writer<'a> = &'a mut dyn FnMut(usize, &[u64]);

/// Where a path starts.
#[derive(Clone, Copy)]
pub(crate) enum Start<M> {
    Free,
    At(usize),
    /// Any other state starts with this cost.
    Favouring(usize, M),
}

pub(crate) struct Viterbi<'a, M> {
    trellis: &'a Trellis,
    received: Received<'a, M>,
    /// The cost of each state's survivor, less `spent`. A second half is spare.
    costs: Aligned<M>,
    spent: f64,
    values: Vec<M>,
    /// The steps in the window.
    window: usize,
    decisions: Aligned<u64>,
    path: Vec<u64>,
    starts: Vec<u16>,
    lanes: Option<Lanes>,
}

impl<'a, M: Metric> Viterbi<'a, M> {
    pub fn new(trellis: &'a Trellis, received: Received<'a, M>) -> Result<Self> {
        let mut viterbi = Self::with_costs(trellis, received)?;
        viterbi.lanes = Lanes::new::<M>(trellis, viterbi.window)?;
        Ok(viterbi)
    }

    /// One that also knows each path's whole [`Self::cost`]. Stretches in lanes do not.
    pub fn with_costs(trellis: &'a Trellis, received: Received<'a, M>) -> Result<Self> {
        let window = LEAST_WINDOW.max(8 * WINDOW_BYTES / trellis.states);
        let window = window.min(received.steps);
        Ok(Self {
            trellis,
            received,
            costs: Aligned::zeroed(2 * trellis.states)?,
            spent: 0.0,
            values: memory::filled(M::default(), LONGEST_RUN.min(window) * trellis.outputs)?,
            window,
            decisions: Aligned::zeroed(window * trellis.states / WORD)?,
            path: memory::filled(0, window.div_ceil(WORD))?,
            starts: memory::filled(0, window.div_ceil(WORD))?,
            lanes: None,
        })
    }

    /// Writes the likeliest path from `start` to the state `end`, or to any. Returns its first
    /// state.
    pub fn decode(&mut self, start: Start<M>, end: Option<usize>, write: Writer) -> Result<usize> {
        let steps = self.received.steps;
        let per_row = self.trellis.states / WORD;
        self.begin(start);
        // The window's first step, and the state that the path has been given there.
        let mut first = 0;
        let mut joint: Option<usize> = None;
        let mut first_state = None;
        let mut done = 0;
        loop {
            let last = steps.min(first + self.window);
            self.advance(done..last, done - first);
            done = last;
            let state = if done == steps { self.cheapest(end) } else { 0 };
            let arrival = self.trace_back(done - first, state);
            if joint.is_some_and(|joint| joint != arrival) {
                return self.decode_from_the_end(start, end, write);
            }
            let first_state = *first_state.get_or_insert(arrival);
            if done == steps {
                write(first / WORD, &self.path[..(done - first).div_ceil(WORD)]);
                return Ok(first_state);
            }
            let settled = self.window - LAG;
            write(first / WORD, &self.path[..settled / WORD]);
            joint = Some(self.starts[settled / WORD].into());
            self.decisions.copy_within(settled * per_row.., 0);
            first += settled;
        }
    }

    /// Runs through the block from `start`, for the sake of [`Self::cost`] alone.
    pub fn weigh(&mut self, start: Start<M>) {
        self.begin(start);
        self.skip(0..self.received.steps);
    }

    /// The cost of the cheapest path through the block that ends in `state`.
    pub fn cost(&self, state: usize) -> f64 {
        self.spent + self.costs[self.cheapest(Some(state))].into()
    }

    /// The cheapest of the trellis's states whose newest K - 1 bits are `state`, or of all. A tie
    /// goes to the one with a 0 at the newest bit where they differ.
    pub fn cheapest(&self, state: Option<usize>) -> usize {
        let stride = state.map_or(1, |_| 1 << self.trellis.memory);
        let rank = |state: usize| (self.costs[state], state.reverse_bits());
        let lesser = |a: usize, b: usize| if rank(b) < rank(a) { b } else { a };
        let first = state.unwrap_or(0);
        (first..self.trellis.states)
            .step_by(stride)
            .fold(first, lesser)
    }

    fn begin(&mut self, start: Start<M>) {
        let (state, elsewhere) = match start {
            Start::Free => (0, M::default()),
            Start::At(state) => (state, self.trellis.forbidden(self.received.peak)),
            Start::Favouring(state, elsewhere) => (state, elsewhere),
        };
        self.costs[..self.trellis.states].fill(elsewhere);
        self.costs[state] = M::default();
        self.spent = 0.0;
    }

    /// Runs through `steps`, whose decisions go to the window from `place` on. Lanes take the
    /// whole legs. `word` takes those that they may have wrong, and the steps after the last.
    fn advance(&mut self, steps: Range<usize>, place: usize) {
        let legs = steps.len() / LEG;
        let Some(mut lanes) = self.lanes.take_if(|_| legs >= LEAST_LEGS) else {
            return self.advance_by_word(steps, place);
        };
        let rows = &mut self.decisions[place..][..legs * LEG];
        lanes.advance(self.trellis, &self.received, steps.start, &self.costs, rows);
        let mut leg = 0;
        loop {
            leg = lanes.skip_what_is_right(leg, &mut self.costs[..self.trellis.states]);
            let done = leg * LEG;
            let end = steps.len().min(done + LEG);
            self.advance_by_word(steps.start + done..steps.start + end, place + done);
            if leg == legs {
                break;
            }
            leg += 1;
        }
        self.lanes = Some(lanes);
    }

    fn advance_by_word(&mut self, steps: Range<usize>, place: usize) {
        let trellis = self.trellis;
        let per_row = trellis.states / WORD;
        let run = trellis.run::<M>(self.received.peak);
        let (costs, spare) = self.costs.split_at_mut(trellis.states);
        let rows = &mut self.decisions[place * per_row..][..steps.len() * per_row];
        for (first, rows) in steps.step_by(run).zip(rows.chunks_mut(run * per_row)) {
            let values = &mut self.values[..rows.len() / per_row * trellis.outputs];
            self.received.fill(first * trellis.outputs, values);
            self.spent += word::advance(trellis, values, costs, spare, rows).into();
        }
    }

    /// Runs through `steps`, and keeps no decisions.
    fn skip(&mut self, steps: Range<usize>) {
        for first in steps.clone().step_by(self.window) {
            self.advance(first..steps.end.min(first + self.window), 0);
        }
    }

    fn trace_back(&mut self, steps: usize, end: usize) -> usize {
        let decisions = &self.decisions[..steps * self.trellis.states / WORD];
        trace_back(
            self.trellis,
            decisions,
            end,
            &mut self.path,
            &mut self.starts,
        )
    }

    /// [`Self::decode`], for survivors that do not merge.
    fn decode_from_the_end(
        &mut self,
        start: Start<M>,
        end: Option<usize>,
        write: Writer,
    ) -> Result<usize> {
        self.weigh(start);
        let end = self.cheapest(end);
        let last_costs = memory::copied(&self.costs)?;
        let spent = self.spent;
        self.begin(start);
        let first_state = self.recompute(0..self.received.steps, end, write)?;
        self.costs.copy_from_slice(&last_costs);
        self.spent = spent;
        Ok(first_state)
    }

    /// Writes the path through `steps` to the state `end`, from the costs at their start. Returns
    /// its first state.
    fn recompute(&mut self, steps: Range<usize>, end: usize, write: Writer) -> Result<usize> {
        if steps.len() <= self.window {
            self.advance(steps.clone(), 0);
            let start = self.trace_back(steps.len(), end);
            write(steps.start / WORD, &self.path[..steps.len().div_ceil(WORD)]);
            return Ok(start);
        }
        let states = self.trellis.states;
        let each = steps
            .len()
            .div_ceil(CHECKPOINTS)
            .next_multiple_of(self.window);
        let parts = (steps.clone().step_by(each)).map(|first| first..steps.end.min(first + each));
        let mut checkpoints = memory::filled(M::default(), parts.len() * states)?;
        for (part, saved) in parts.clone().zip(checkpoints.chunks_exact_mut(states)) {
            saved.copy_from_slice(&self.costs[..states]);
            self.skip(part);
        }
        let mut state = end;
        for (part, saved) in parts.zip(checkpoints.chunks_exact(states)).rev() {
            self.costs[..states].copy_from_slice(saved);
            state = self.recompute(part, state, write)?;
        }
        Ok(state)
    }
}
