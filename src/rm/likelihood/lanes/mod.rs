//! Short words side by side, one in each lane, so that no butterfly needs a shuffle.
//!
//! In each lane it equals
//! [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform). A *group*
//! is as many words as a vector has sums, and row x holds position x of them all.
//!
//! 1. `segments` transposes the group into rows, 16 positions at a time.
//! 2. `load` fills the rows. A plain code runs the first stages on each segment while it is in the
//!    registers. Under a map, a segment's repeats are summed and each row is added at its position.
//!    That is one vector operation a value for the whole group, whatever the map.
//! 3. Run the other stages down the rows, all but the one that pairs neighbours.
//! 4. `peaks` finds each lane's peak without that stage.
//!
//! One further path only changes what goes into those steps: repeated bytes are summed along each
//! word before they are transposed. On AVX2, five copies of RM(1,7) gain 1.7 times.

pub(super) mod cosets;
mod load;
mod peaks;
mod segments;

use load::Target;
pub(super) use peaks::LaneSum;
use peaks::Peaks;
pub(crate) use segments::{SEGMENT, Segments};

use super::exact::{self, Rounding};
use super::input::{Bits, Folded, Input};
use super::map::Map;
use super::outputs::Outputs;
use crate::error::Result;
use crate::simd::{Scratch, Simd, WIDEST, kernel, rows_of_mut, with_simd, with_wide};

/// Up to here a group's rows take 16 KiB at most, and the half sums of bytes fit 16 bits.
const MAX_M: u32 = 8;

/// Longer words are mostly repeats, which one word sums as fast.
const MAX_LENGTH: usize = 1024;

/// Bytes that are repeated up to this many times can be summed in 16 bits.
const MAX_REPEATS: usize = 255;

/// The words whose repeats are summed at a time: 8 KiB of sums for RM(1,7).
const FOLDED_WORDS: usize = 32;

/// Room for the rows and a spare one, or for a group of plain words.
type LaneScratch = Scratch<{ (1 << MAX_M) * WIDEST / 64 + 1 }>;

/// Whether words of this code can go side by side.
#[inline(always)]
pub(super) fn suits(map: &Map) -> bool {
    let is_short =
        (1..=MAX_M).contains(&map.m) && map.length <= MAX_LENGTH.min(MAX_REPEATS * map.period());
    is_short && map.masks == 0
}

/// Whether so many plain words are faster here than by `word::pairs`, which has no set-up and no
/// partial groups. In whole groups of bytes, lanes gain 2.7 at m = 4, 1.6 at m = 5 and 1.15 at
/// m = 7, so the longer the words, the more of them it takes.
#[inline(always)]
pub(super) fn beats_pairs(m: u32, count: usize) -> bool {
    m <= MAX_M && count >> m > 0
}

/// The same for floats, which gain 1.4 up to m = 6, and nothing past it, unless their vectors are
/// wide. SSE2 has no maximum of 32 bits, and there they lose.
#[inline(always)]
pub(super) fn beats_pairs_in_singles(map: &Map, count: usize) -> bool {
    let last_gain = if map.backend.width() == WIDEST { 7 } else { 6 };
    map.m <= last_gain && beats_pairs(map.m, count) && map.backend.is_roomy()
}

/// An input, and its choice of sums in this regime.
pub(super) trait Batched: Input {
    fn decode_in_lanes(
        map: &Map,
        words: &[Self::Unit],
        outputs: &mut Outputs<Self::Score>,
    ) -> Result<()>;
}

impl Batched for Bits {
    fn decode_in_lanes(map: &Map, words: &[u8], outputs: &mut Outputs<u32>) -> Result<()> {
        decode::<Self, i16>(map, words, outputs)
    }
}

impl Batched for i8 {
    fn decode_in_lanes(map: &Map, words: &[i8], outputs: &mut Outputs<u32>) -> Result<()> {
        if map.length < 2 * map.period() && halves_fit_16_bits(map) {
            decode::<Self, i16>(map, words, outputs)
        } else {
            fold_and_decode(map, words, outputs)
        }
    }
}

/// For bytes. The even and the odd positions are summed apart, and in order each has half the
/// values.
fn halves_fit_16_bits(map: &Map) -> bool {
    let most_terms = if map.columns.is_none() {
        map.length.div_ceil(2)
    } else {
        map.length
    };
    most_terms < 1 << i8::NARROW_STAGES
}

#[inline(never)]
fn fold_and_decode(map: &Map, words: &[i8], outputs: &mut Outputs<u32>) -> Result<()> {
    let folded = &Map {
        length: map.period(),
        scrambler: 0,
        ..*map
    };
    let decode = if halves_fit_16_bits(map) {
        decode::<Folded, i16>
    } else {
        decode::<Folded, i32>
    };
    let mut scratch = LaneScratch::new();
    let room = scratch.zeroed::<i16>(FOLDED_WORDS.min(outputs.messages.len()) * folded.length)?;
    for (i, words) in words.chunks(FOLDED_WORDS * map.length).enumerate() {
        let first = i * FOLDED_WORDS;
        let count = FOLDED_WORDS.min(outputs.messages.len() - first);
        let sums = &mut room[..count * folded.length];
        map.fold::<i8, i16>(words, sums);
        decode(folded, sums, &mut outputs.part(first..first + count))?;
    }
    Ok(())
}

impl Batched for i16 {
    fn decode_in_lanes(map: &Map, words: &[i16], outputs: &mut Outputs<u64>) -> Result<()> {
        decode::<Self, i32>(map, words, outputs)
    }
}

impl Batched for f32 {
    fn decode_in_lanes(map: &Map, words: &[f32], outputs: &mut Outputs<f64>) -> Result<()> {
        decode::<Self, f64>(map, words, outputs)
    }
}

/// A word whose peak is in doubt gets the message [`exact::IN_DOUBT`].
pub(super) fn in_singles(map: &Map, words: &[f32], outputs: &mut Outputs<f64>) -> Result<()> {
    decode::<f32, f32>(map, words, outputs)
}

#[inline(never)]
fn decode<I: Segments<A>, A: LaneSum>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    let in_segments = map.length.next_multiple_of(SEGMENT);
    let mut for_rows = LaneScratch::new();
    let mut backend = map.backend;
    if !I::SUITS_WIDE || outputs.messages.len() * size_of::<A>() < WIDEST {
        backend = backend.narrowed();
    }
    let lanes = backend.width() / size_of::<A>();
    let rows = for_rows.zeroed((map.n() + 1) * backend.width())?;

    let mut for_targets = Scratch::<16>::new();
    let mut targets = &mut [][..];
    if !map.is_plain() || map.length < SEGMENT {
        targets = for_targets.zeroed(in_segments)?;
        load::set_targets(map, targets);
    }

    // A group is read in whole segments, which may reach past its end. The last is then copied.
    let mut for_copy = LaneScratch::new();
    let mut copy = &mut [][..];
    if outputs.messages.len() < lanes || in_segments > map.length {
        copy = for_copy.zeroed((lanes - 1) * I::units(map.length) + I::units(in_segments))?;
    }
    if const { I::SUITS_WIDE } {
        with_wide!(backend, |s| {
            return decode_groups::<_, I, A>(s, map, targets, words, copy, rows_of_mut(rows), outputs);
        }, else {});
    }
    with_simd!(backend, |s| decode_groups::<_, I, A>(
        s,
        map,
        targets,
        words,
        copy,
        rows_of_mut(rows),
        outputs
    ))
}

/// A plain code has no `targets`.
fn decode_groups<S: Simd, I: Segments<A>, A: LaneSum>(
    s: S,
    map: &Map,
    targets: &[Target],
    words: &[I::Unit],
    copy: &mut [I::Unit],
    rows: &mut [S::Raw],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    kernel!(s, {
        let count = outputs.messages.len();
        let units = I::units(map.length);
        let n = map.n();
        let lanes = crate::hadamard::count::<S, A>();
        for first in (0..count).step_by(lanes) {
            // A last, partial group overlaps the one before it.
            let first = first.min(count.saturating_sub(lanes));
            let mut group = &words[first * units..];
            if group.len() < copy.len() {
                copy[..group.len()].copy_from_slice(group);
                group = copy;
            }
            if targets.is_empty() {
                load::plain::<S, I, A>(s, group, units, &mut rows[..n]);
            } else {
                load::mapped::<S, I, A>(s, map, targets, group, rows);
            }

            let peaks =
                Peaks::<S, A>::of(s, &rows[..n], A::IS_FLOAT || outputs.runners_up.is_some());
            peaks.write(s, map.constant_bit, outputs, first);
            if const { A::IS_FLOAT && !A::IS_SINGLE } {
                let heights = peaks.heights();
                let runners_up = peaks.runners_up();
                for (lane, i) in (first..count).take(lanes).enumerate() {
                    let word = &words[i * units..][..units];
                    let score = heights.get(lane).into();
                    let runner_up = runners_up.get(lane).into();
                    let rounding = Rounding::of::<I>(map, word);
                    exact::settle::<I>(map, word, rounding, score, runner_up, outputs, i)?;
                }
            }
        }
        Ok(())
    })
}
