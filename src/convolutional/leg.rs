//! The kernel of `lanes`: a leg of steps, with a stretch in each segment of eight vectors.
//!
//! It serves the codes whose polynomials all tap both ends of the register, as every good code of
//! K = 7 does. A butterfly then has one label on two of its branches, and its complement on the
//! other two. If a 1 costs the value and a 0 its negative, the branches cost m and -m. With up to
//! three outputs, a step's m for every label fits a segment, and one byte shuffle deals them to a
//! vector of butterflies.

use bytemuck::{cast, cast_ref, cast_slice, cast_slice_mut};

use super::trellis::{LEAST_STATES, Trellis};
use crate::simd::{SEGMENT_BYTES, Simd, Vector, WIDEST, kernel, unroll, with_widest};

/// The steps in a leg. At signal levels that give frames, survivors nearly always merge in so many.
pub(super) const LEG: usize = 128;

/// The steps between normalisations. Three values sum to at most 765 and the costs' spread is
/// twelve times that, so 30 steps would still stay in range.
const RUN: usize = 16;

/// The costs in a segment, and the vectors that hold those of all the states.
pub(super) const PER_SEGMENT: usize = SEGMENT_BYTES / size_of::<i16>();
pub(super) const VECTORS: usize = LEAST_STATES / PER_SEGMENT;
const HALF: usize = VECTORS / 2;

pub(super) const MOST_STRETCHES: usize = WIDEST / SEGMENT_BYTES;
const MOST_OUTPUTS: usize = PER_SEGMENT.ilog2() as usize;

/// A leg's values, and room to load a whole segment from the last step.
pub(super) type Values = [i16; MOST_OUTPUTS * LEG + PER_SEGMENT];

type Segment = [u8; SEGMENT_BYTES];

/// The constants of one code.
pub(super) struct Shuffles {
    /// For each place in a segment, the shuffle that copies its value to them all.
    copies: [Segment; PER_SEGMENT],
    /// For each output, its sign in each label.
    signs: [Segment; MOST_OUTPUTS],
    /// For each vector of butterflies, the shuffle that picks their labels.
    labels: [Segment; HALF],
}

impl Shuffles {
    /// `None` for a code that this kernel does not serve.
    pub fn new(trellis: &Trellis) -> Option<Self> {
        let both_ends = 1 | LEAST_STATES as u32;
        let is_served = trellis.states == LEAST_STATES
            && trellis.outputs <= MOST_OUTPUTS
            && trellis
                .taps()
                .iter()
                .all(|taps| taps & both_ends == both_ends);
        let segment =
            |lane: &dyn Fn(usize) -> i16| cast::<[i16; PER_SEGMENT], _>(std::array::from_fn(lane));
        // Place i has the bytes 2i and 2i + 1.
        let bytes_of = |place: usize| 0x0202 * place as i16 + 0x0100;
        let label = |butterfly: usize| usize::from(trellis.label(2 * butterfly));
        is_served.then(|| Self {
            copies: std::array::from_fn(|place| segment(&|_| bytes_of(place))),
            signs: std::array::from_fn(|j| segment(&|label| 2 * (label >> j & 1) as i16 - 1)),
            labels: std::array::from_fn(|v| {
                segment(&|lane| bytes_of(label(v * PER_SEGMENT + lane)))
            }),
        })
    }
}

/// Takes the first of two `columns` of costs through a leg, to the second. Each stretch's decisions
/// go to its own one of the `places`.
pub(super) fn run_leg(
    trellis: &Trellis,
    shuffles: &Shuffles,
    values: &[Values; MOST_STRETCHES],
    columns: &mut [[i16; PER_SEGMENT]],
    decisions: &mut [u64],
    places: [usize; MOST_STRETCHES],
) {
    with_widest!(trellis.backend, |s| match trellis.outputs {
        2 => run::<_, 2>(s, shuffles, values, columns, decisions, places),
        _ => run::<_, 3>(s, shuffles, values, columns, decisions, places),
    })
}

fn run<S: Simd, const OUTPUTS: usize>(
    s: S,
    shuffles: &Shuffles,
    values: &[Values; MOST_STRETCHES],
    columns: &mut [[i16; PER_SEGMENT]],
    decisions: &mut [u64],
    places: [usize; MOST_STRETCHES],
) {
    if const { !S::IS_ROOMY } {
        unreachable!("with so few registers, lanes are not used");
    }
    kernel!(s, {
        let stretches = S::BYTES / SEGMENT_BYTES;
        let columns = &mut cast_slice_mut::<_, S::Raw>(columns)[..2 * VECTORS];
        let mut costs = [s.zero(); VECTORS];
        unroll!(for v in 0..VECTORS {
            costs[v] = s.load(&columns[v]);
        });
        for first in (0..LEG).step_by(RUN) {
            let mut by_label = [s.zero(); RUN];
            label_costs::<S, OUTPUTS>(s, shuffles, values, first, &mut by_label);

            // A quarter of a row of decisions, by step, vector and stretch.
            let mut quarters = [0u16; RUN * HALF * MOST_STRETCHES];
            for (by_label, quarters) in by_label
                .iter()
                .zip(quarters.chunks_exact_mut(HALF * stretches))
            {
                let before = costs;
                unroll!(for v in 0..HALF {
                    let m = by_label.lookup(s.table(&shuffles.labels[v]));
                    let from_low = [before[v].add16(m), before[v].sub16(m)];
                    let from_high = [before[HALF + v].sub16(m), before[HALF + v].add16(m)];
                    let even = from_low[0].min_i16(from_high[0]);
                    let odd = from_low[1].min_i16(from_high[1]);
                    [costs[2 * v], costs[2 * v + 1]] = even.interleave(odd, size_of::<i16>());
                    let bits: u64 = Vector::gt16_zipped(from_low, from_high).into();
                    let to = cast_slice_mut(&mut quarters[v * stretches..][..stretches]);
                    to.copy_from_slice(&bits.to_le_bytes()[..2 * stretches]);
                });
            }

            let of_state_0 = costs[0].lookup(s.table(&shuffles.copies[0]));
            unroll!(for v in 0..VECTORS {
                costs[v] = costs[v].sub16(of_state_0);
            });
            store_rows(s, &quarters, &mut decisions[first..], places);
        }
        unroll!(for v in 0..VECTORS {
            columns[VECTORS + v] = costs[v].raw();
        });
    })
}

/// For each step of the run from `first`, the cost of label c at place c of each stretch's segment.
#[inline(always)]
fn label_costs<S: Simd, const OUTPUTS: usize>(
    s: S,
    shuffles: &Shuffles,
    values: &[Values; MOST_STRETCHES],
    first: usize,
    costs: &mut [S::V; RUN],
) {
    /// The steps whose values are loaded together.
    const AT_ONCE: usize = PER_SEGMENT / MOST_OUTPUTS;
    for (i, costs) in costs.as_chunks_mut::<AT_ONCE>().0.iter_mut().enumerate() {
        let of = |stretch: usize| {
            let values = values[stretch][(first + i * AT_ONCE) * OUTPUTS..].first_chunk();
            cast_ref::<[i16; PER_SEGMENT], Segment>(values.expect("there is room"))
        };
        let loaded = s.load_segments([of(0), of(1), of(2), of(3)]);
        unroll!(for step in 0..AT_ONCE {
            costs[step] = s.zero();
            unroll!(for j in 0..OUTPUTS {
                let value = loaded.lookup(s.table(&shuffles.copies[step * OUTPUTS + j]));
                costs[step] = costs[step].add16(value.sign16(s.table(&shuffles.signs[j])));
            });
        });
    }
}

/// Deals the `quarters` of a run's rows to their stretches. Each segment takes eight quarters for
/// each stretch, as a matrix in as many vectors, and three perfect shuffles transpose that.
#[inline(always)]
fn store_rows<S: Simd>(
    s: S,
    quarters: &[u16],
    decisions: &mut [u64],
    places: [usize; MOST_STRETCHES],
) {
    let stretches = S::BYTES / SEGMENT_BYTES;
    let rows = S::BYTES / size_of::<u64>();
    let segments: &[Segment] = cast_slice(quarters);
    for part in 0..RUN / rows {
        let segments = &segments[part * stretches * stretches..][..stretches * stretches];
        let mut matrix = [s.zero(); MOST_STRETCHES];
        unroll!(for i in 0..S::BYTES / SEGMENT_BYTES {
            let of = |segment: usize| &segments[segment % stretches * stretches + i];
            matrix[i] = s.load_segments([of(0), of(1), of(2), of(3)]);
        });
        for _ in 0..PER_SEGMENT.ilog2() {
            let before = matrix;
            unroll!(for i in 0..S::BYTES / SEGMENT_BYTES / 2 {
                [matrix[2 * i], matrix[2 * i + 1]] =
                    before[i].interleave(before[stretches / 2 + i], size_of::<u16>());
            });
        }
        unroll!(for stretch in 0..S::BYTES / SEGMENT_BYTES {
            let to = &mut decisions[places[stretch] + part * rows..][..rows];
            cast_slice_mut(to).copy_from_slice(matrix[stretch].raw().as_ref());
        });
    }
}
