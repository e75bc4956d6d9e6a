//! From a group of words to its rows, after every stage of the transform but the first.
//!
//! These are steps 2 and 3 of [`lanes`](super). Row x ends as coefficient x of each word, but for
//! the stage that would pair it with its neighbour.

use super::peaks::LaneSum;
use super::segments::{SEGMENT, Segments};
use crate::hadamard::{Butterflies, across_rows, count};
use crate::rm::likelihood::map::Map;
use crate::simd::{Simd, Vector, kernel, prefetch, record, unroll, update_columns};

/// For a plain code of a segment or more. Words are `units` apart.
#[inline(always)]
pub(super) fn plain<S: Simd, I: Segments<A>, A: LaneSum>(
    s: S,
    group: &[I::Unit],
    units: usize,
    rows: &mut [S::Raw],
) {
    const HALF: usize = SEGMENT / 2;
    let butterflies = Butterflies::<S, A>::new(s);
    for (i, rows) in rows.as_chunks_mut::<SEGMENT>().0.iter_mut().enumerate() {
        if const { S::IS_WIDE } && I::units(SEGMENT) == SEGMENT {
            // The words are read across, which the CPU cannot follow. So fetch the next group's
            // share, unless they are only bits.
            let share = count::<S, A>() * I::units(SEGMENT);
            prefetch(
                &group[i * share..][..share],
                count::<S, A>() * units * size_of::<I::Unit>(),
            );
        }
        let segment = I::segment(s, group, units, i * SEGMENT);
        // With the first stage left out, the even and the odd positions never meet.
        unroll!(for parity in 0..2 {
            let mut half = [s.zero(); HALF];
            unroll!(for j in 0..HALF {
                half[j] = segment[2 * j + parity];
            });
            butterflies.across(&mut half);
            // The transform of a constant is its sum, in the first coefficient alone.
            half[0] = without_bias::<S, I, A>(s, half[0], HALF as i8);
            unroll!(for j in 0..HALF {
                rows[2 * j + parity] = half[j].raw();
            });
        });
    }
    match rows.len() / SEGMENT {
        1 => {}
        2 => between_segments::<S, A, 2>(s, &butterflies, rows),
        4 => between_segments::<S, A, 4>(s, &butterflies, rows),
        _ => across_rows::<S, A>(s, rows, SEGMENT.ilog2()..rows.len().ilog2()),
    }
}

/// One pass of [`across_rows`], in line. The call would cost RM(1,5) a twentieth of its time.
#[inline(always)]
fn between_segments<S: Simd, A: LaneSum, const N: usize>(
    s: S,
    butterflies: &Butterflies<S, A>,
    rows: &mut [S::Raw],
) {
    update_columns::<S, N>(
        s,
        &mut rows[..N * SEGMENT],
        SEGMENT,
        #[inline(always)]
        |column| butterflies.across(column),
    );
}

/// Takes [`Segments::BIAS`] out of a sum of so many `terms`.
#[inline(always)]
fn without_bias<S: Simd, I: Segments<A>, A: LaneSum>(s: S, sum: S::V, terms: i8) -> S::V {
    if I::BIAS == 0 {
        sum
    } else {
        A::add(sum, s.splat(A::from(-I::BIAS * terms)))
    }
}

record! {
    /// The row that a value is added to, and 1 if it is negated first.
    pub(super) struct Target: u16 {
        row,
        is_negated,
    }
}

/// Sets the target of each value of a word. Any further ones get the spare row after the n.
pub(super) fn set_targets(map: &Map, targets: &mut [Target]) {
    let (own, further) = targets.split_at_mut(map.length);
    for (target, place) in own.iter_mut().zip(map.places()) {
        *target = Target {
            row: place.column as u16,
            is_negated: place.is_negated.into(),
        };
    }
    further.fill(Target {
        row: map.n() as u16,
        is_negated: 0,
    });
}

/// For any map. `rows` has the spare one, and `targets` are in whole segments.
pub(super) fn mapped<S: Simd, I: Segments<A>, A: LaneSum>(
    s: S,
    map: &Map,
    targets: &[Target],
    group: &[I::Unit],
    rows: &mut [S::Raw],
) {
    kernel!(s, {
        let units = I::units(map.length);
        let signs = [s.splat(A::from(1)).raw(), s.splat(A::from(-1)).raw()];
        // Whole segments that are a period apart have the same targets. A last, partial one goes
        // alone.
        let whole = map.length / SEGMENT * SEGMENT;
        let repeat = if map.period().is_multiple_of(SEGMENT) {
            map.period().min(whole)
        } else {
            whole
        };

        rows.fill(s.zero().raw());
        for (i, targets) in targets.as_chunks::<SEGMENT>().0.iter().enumerate() {
            let first = i * SEGMENT;
            if (repeat..whole).contains(&first) {
                continue;
            }
            let mut sums = [s.zero().raw(); SEGMENT];
            let segment = I::segment(s, group, units, first);
            unroll!(for j in 0..SEGMENT {
                sums[j] = without_bias::<S, I, A>(s, segment[j], 1).raw();
            });
            let mut start = first + repeat;
            while start < whole {
                let segment = I::segment(s, group, units, start);
                unroll!(for j in 0..SEGMENT {
                    sums[j] =
                        A::add(s.load(&sums[j]), without_bias::<S, I, A>(s, segment[j], 1)).raw();
                });
                start += repeat;
            }
            unroll!(for j in 0..SEGMENT {
                let sign = s.load(&signs[usize::from(targets[j].is_negated) % 2]);
                let row = &mut rows[usize::from(targets[j].row)];
                *row = A::signed_add(s.load(&sums[j]), sign, s.load(row)).raw();
            });
        }
        across_rows::<S, A>(s, &mut rows[..map.n()], 1..map.m);
    })
}
