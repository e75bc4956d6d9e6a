//! One word of a code with masks, with a coset in each lane.
//!
//! It equals [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform) on
//! each coset. Such a code is a union of cosets of RM(1,m), one for each sum of masks. The word
//! with a coset's mask undone is a word of RM(1,m), so the cosets are a batch, and the best of
//! their peaks wins.
//!
//! 1. Sum the word's repeats.
//! 2. Add each sum at its position in every lane, negated in those whose mask has that bit. Across
//!    the lanes, those signs are a row of the Hadamard matrix.
//! 3. Transform, and find the peaks, as for any group. With more cosets than lanes, go round again.

use std::hint::select_unpredictable;

use super::peaks::{LaneSum, Peaks};
use crate::error::Result;
use crate::hadamard::{Butterflies, Characters, Peak, across_rows};
use crate::rm::likelihood::exact::{self, Rounding};
use crate::rm::likelihood::input::{Input, Sum};
use crate::rm::likelihood::map::Map;
use crate::rm::likelihood::outputs::Outputs;
use crate::simd::{Raw, Scratch, Simd256, Vector, kernel, with_simd};

/// The best codeword so far, and the score of the next best if that is wanted.
struct Leader {
    peak: Peak,
    runner_up: f64,
}

#[inline(never)]
pub(crate) fn decode<I: Input, A: Sum + LaneSum>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    let mut for_sums = Scratch::<32>::new();
    let sums = for_sums.zeroed::<A>(map.period())?;
    let mut for_rows = Scratch::<32>::new();
    // The peaks are found from pairs of rows, even for m = 0.
    let rows = for_rows.zeroed::<Raw>(map.n().max(2))?;
    let characters = with_simd!(map.backend, |s| characters::<_, A>(s));
    for (i, word) in words.chunks_exact(I::units(map.length)).enumerate() {
        map.fold::<I, A>(word, sums);
        let rounding = Rounding::of::<I>(map, word);
        let wants_runner_up = rounding.is_some() || outputs.runners_up.is_some();
        let Leader { peak, runner_up } = with_simd!(map.backend, |s| best_of_cosets(
            s,
            map,
            &characters,
            sums,
            rows,
            wants_runner_up
        ));
        outputs.set_best(i, map.scored(peak));
        outputs.set_runner_up(i, runner_up);
        exact::settle::<I>(map, word, rounding, peak.value.abs(), runner_up, outputs, i)?;
    }
    Ok(())
}

#[inline(always)]
fn characters<S: Simd256, A: Sum>(s: S) -> Characters {
    kernel!(s, Butterflies::<S, A>::new(s).characters(s))
}

#[inline(always)]
fn best_of_cosets<S: Simd256, A: Sum + LaneSum>(
    s: S,
    map: &Map,
    characters: &Characters,
    sums: &[A],
    rows: &mut [Raw],
    wants_runner_up: bool,
) -> Leader {
    kernel!(s, {
        let cosets = 1usize << map.masks;
        let columns = map
            .columns
            .expect("a code with masks has its columns listed");
        let mut leader = Leader {
            peak: Peak {
                index: 0,
                value: 0.0,
            },
            runner_up: 0.0,
        };
        for first in (0..cosets).step_by(A::COUNT) {
            rows.fill(Raw::default());
            for (&column, &sum) in columns.iter().zip(sums) {
                // The low bits of a coset's number are its lane, and the high bits are those of
                // `first`.
                let in_masks = column as usize >> map.m;
                let signs = characters.get(
                    in_masks % A::COUNT,
                    (in_masks & first).count_ones() % 2 == 1,
                );
                let row = &mut rows[column as usize & (map.n() - 1)];
                *row = A::signed_add(s.splat(sum), s.load(signs), s.load(row)).raw();
            }
            across_rows::<S, A>(s, rows, 1..map.m);

            let peaks = Peaks::<S, A>::of(s, rows, wants_runner_up);
            let lane = peaks.best_lane();
            let own = peaks.of_lane(rows, lane);
            if wants_runner_up {
                let mut beaten = own.value.abs().min(leader.peak.value.abs());
                // With fewer cosets than lanes, the further lanes only repeat the first.
                for other in 0..A::COUNT.min(cosets) {
                    let heights = if other != lane {
                        peaks.heights()
                    } else if map.m > 0 {
                        peaks.runners_up()
                    } else {
                        // The coset has one coefficient. Its second row is only padding.
                        continue;
                    };
                    beaten = beaten.max(heights.get(other).into());
                }
                leader.runner_up = leader.runner_up.max(beaten);
            }
            let peak = Peak {
                index: (first + lane) << map.m | own.index,
                ..own
            };
            leader.peak = select_unpredictable(
                peak.value.abs() > leader.peak.value.abs(),
                peak,
                leader.peak,
            );
        }
        leader
    })
}
