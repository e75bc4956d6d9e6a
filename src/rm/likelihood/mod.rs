//! Maximum-likelihood decoding, for every Reed–Muller code and every form of input.
//!
//! It equals [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform):
//! take the Hadamard transform of the word, and then its peak. A [`Map`] says how a word lies on
//! the positions of RM(1,m), and an `Input` what its values are.
//!
//! | Regime | A vector holds | For |
//! |---|---|---|
//! | `word` | Neighbouring positions of one word | Long words, or few |
//! | `lanes` | One position of many words | Batches of short words |
//! | `lanes::cosets` | One position of many cosets | Codes with masks |
//!
//! The transform is its own fast algorithm, so long words need no third regime. Sums are kept in
//! the narrowest type that cannot overflow, since that has the most lanes. Floats are summed in
//! doubles, or first tried in `singles`, and `exact` has the one rule for when those suffice.

mod exact;
mod finite;
mod input;
mod lanes;
mod map;
mod outputs;
mod singles;
mod word;

use bytemuck::cast_slice_mut;
pub(super) use finite::check_floats;
pub(super) use input::Bits;
use input::{Input, Sum};
use lanes::{Batched, LaneSum};
pub(super) use lanes::{SEGMENT, Segments};
pub(super) use map::Map;
pub(super) use outputs::{Outputs, Scored, scores_to_distances};
use word::{Paired, Plain};

use crate::error::Result;
use crate::simd::Backend;

/// The decoders of one form of input. Only the choice between them is inlined, so that they are
/// compiled here and not in each caller's crate.
pub(crate) trait Likelihood {
    /// What a buffer of words is made of, and what holds the largest correlation.
    type Unit;
    type Score;
    const IS_UNSIGNED: bool = false;

    /// It refuses floats that are not finite, and then writes nothing.
    fn decode(map: &Map, words: &[Self::Unit], outputs: &mut Outputs<Self::Score>) -> Result<()>;

    /// The best `count` of the codewords that score above `floor`, for a code with no masks.
    fn rank(map: &Map, word: &[Self::Unit], count: usize, floor: f64) -> Result<Vec<Scored>>;
}

/// [`decode`]'s two ways, compiled once.
trait Compiled: Paired {
    fn by_pairs(plain: &mut Plain<Self>, backend: Backend, m: u32);
    fn by_any_map(
        map: &Map,
        words: &[Self::Unit],
        outputs: &mut Outputs<Self::Score>,
    ) -> Result<()>;
}

/// Fewer words than this are faster one by one than padded to a group. On AVX2 a group costs as
/// much as 3.4 words of RM(1,5) in 16 bits, 4.4 of RM(1,7), and 6.5 of RM(1,8) in bytes.
const FEWEST_WORDS: usize = 4;

/// Chooses the regime. This is in line, so that what the caller knows of the map folds away, and
/// one short word goes from the caller's checks straight to its kernel.
#[inline(always)]
fn decode<I: Compiled>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    let Map { backend, m, .. } = *map;
    let count = outputs.messages.len();
    let wants_plain_peak = map.is_plain() && map.constant_bit == m && outputs.runners_up.is_none();
    if wants_plain_peak {
        let messages = &mut *outputs.messages;
        let scores = outputs.scores.as_deref_mut().unwrap_or_default();
        if let Some(floats) = I::floats(words) {
            if singles::suits(m, count, !scores.is_empty()) {
                return singles::decode(backend, m, floats, messages, cast_slice_mut(scores));
            }
        } else if I::serves(backend, m) && !lanes::beats_pairs(m, count) {
            I::by_pairs(
                &mut Plain {
                    words,
                    messages,
                    scores,
                },
                backend,
                m,
            );
            return Ok(());
        }
    }
    // Copies, so that only this branch needs them in memory.
    I::by_any_map(&{ *map }, words, &mut outputs.part(0..count))
}

/// Chooses the regime for any code, and the type of the sums.
#[inline(always)]
fn by_any_map<I: Batched<Narrow: LaneSum, Wide: LaneSum>>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    if let Some(floats) = I::floats(words) {
        check_floats(map.backend, floats)?;
    }
    if outputs.messages.len() >= FEWEST_WORDS && lanes::suits(map) {
        I::decode_in_lanes(map, words, outputs)
    } else if map.fits_narrow::<I>() {
        one_by_one::<I, I::Narrow>(map, words, outputs)
    } else {
        one_by_one::<I, I::Wide>(map, words, outputs)
    }
}

#[inline(always)]
fn one_by_one<I: Input, A: Sum + LaneSum>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    if map.masks > 0 {
        lanes::cosets::decode::<I, A>(map, words, outputs)
    } else {
        word::decode::<I, A>(map, words, outputs)
    }
}

macro_rules! likelihood {
    ($($input:ty),+) => {$(
        impl Compiled for $input {
            fn by_pairs(plain: &mut Plain<Self>, backend: Backend, m: u32) {
                plain.decode(backend, m)
            }

            #[inline(never)]
            fn by_any_map(
                map: &Map,
                words: &[<Self as Input>::Unit],
                outputs: &mut Outputs<<Self as Input>::Score>,
            ) -> Result<()> {
                by_any_map::<Self>(map, words, outputs)
            }
        }

        impl Likelihood for $input {
            type Unit = <Self as Input>::Unit;
            type Score = <Self as Input>::Score;

            #[inline(always)]
            fn decode(
                map: &Map,
                words: &[<Self as Input>::Unit],
                outputs: &mut Outputs<<Self as Input>::Score>,
            ) -> Result<()> {
                decode::<Self>(map, words, outputs)
            }

            fn rank(
                map: &Map,
                word: &[<Self as Input>::Unit],
                count: usize,
                floor: f64,
            ) -> Result<Vec<Scored>> {
                word::ranking::rank::<Self>(map, word, count, floor)
            }
        }
    )+};
}

likelihood!(Bits, i8, i16, f32);
