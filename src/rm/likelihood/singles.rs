//! Plain words of floats, in single precision, which has twice the lanes of double.
//!
//! It equals [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform).
//!
//! 1. Find each peak in single precision, in either regime.
//! 2. Decode again in doubles each word whose peak does not lead by more than rounding explains.
//! 3. If scores are wanted, sum in doubles the one correlation that won.
//!
//! A value that is not finite must be refused before any result is written, and a pass to look for
//! one takes a quarter of the time. But such a value leaves its word in doubt, so step 2 finds it.
//! Results therefore wait on the stack, and only words past the first stackful need that pass.

use std::slice::from_mut;

use super::exact::IN_DOUBT;
use super::finite::check_floats;
use super::lanes;
use super::map::Map;
use super::outputs::Outputs;
use super::word::{self, Paired, Plain};
use crate::error::Result;
use crate::hadamard::{Number, count, in_lane};
use crate::simd::{Backend, Scratch, Simd, Vector, WIDEST, kernel, unroll, with_widest};

/// The messages that wait: 16 KiB.
const WAITING: usize = 4096;

/// Words too short for pairs need a group of lanes, and find their scores faster in doubles.
#[inline(always)]
pub(super) fn suits(m: u32, count: usize, wants_scores: bool) -> bool {
    let is_tiny = (1..*f32::SIZES.start()).contains(&m);
    f32::SIZES.contains(&m) || (is_tiny && count >= f32::COUNT && !wants_scores)
}

/// `scores` is empty if they are not wanted.
#[inline(never)]
pub(super) fn decode(
    backend: Backend,
    m: u32,
    words: &[f32],
    messages: &mut [u32],
    mut scores: &mut [f64],
) -> Result<()> {
    let map = &Map::plain(backend, m);
    // The error counts from the first word.
    let check =
        |part: &[f32]| check_floats(backend, part).or_else(|_| check_floats(backend, words));
    if messages.len() > WAITING {
        check(&words[WAITING << m..])?;
    }

    let mut scratch = Scratch::<{ WAITING * size_of::<u32>() / 64 }>::new();
    let room = scratch.zeroed::<u32>(messages.len().min(WAITING))?;
    for (stackful, messages) in messages.chunks_mut(WAITING).enumerate() {
        let words = &words[(stackful * WAITING) << m..][..messages.len() << m];
        let found = &mut room[..messages.len()];
        find_peaks(map, words, found)?;
        if found.contains(&IN_DOUBT) {
            for (word, message) in words.chunks_exact(map.n()).zip(&mut *found) {
                if *message == IN_DOUBT {
                    check(word)?;
                    word::by_spectrum::<f32, f64>(
                        map,
                        word,
                        &mut Outputs::only(from_mut(message)),
                    )?;
                }
            }
        }
        messages.copy_from_slice(found);
        if let Some(scores) = scores.split_off_mut(..found.len()) {
            set_scores(backend, m, words, found, scores);
        }
    }
    Ok(())
}

/// Step 1.
#[inline(always)]
fn find_peaks(map: &Map, words: &[f32], messages: &mut [u32]) -> Result<()> {
    if !f32::SIZES.contains(&map.m) || lanes::beats_pairs_in_singles(map, messages.len()) {
        return lanes::in_singles(map, words, &mut Outputs::only(messages));
    }
    let scores = &mut [];
    Plain::<f32> {
        words,
        messages,
        scores,
    }
    .decode(map.backend, map.m);
    Ok(())
}

/// Step 3. By Parseval's identity each score is right to n · √n · 2^-53 of itself: 2^-35 at most.
fn set_scores(backend: Backend, m: u32, words: &[f32], messages: &[u32], scores: &mut [f64]) {
    let is_short = 1 << m < RUN * WIDEST / size_of::<f64>();
    let backend = if is_short {
        backend.narrowed()
    } else {
        backend
    };
    with_widest!(backend, |s| correlate(s, m, words, messages, scores))
}

/// The vectors of doubles that are summed at once.
const RUN: usize = 4;

fn correlate<S: Simd>(s: S, m: u32, words: &[f32], messages: &[u32], scores: &mut [f64]) {
    const SIGNS: [f64; 2] = [1.0, -1.0];
    kernel!(s, {
        let lanes = count::<S, f64>();
        let mut later = words;
        for (&message, score) in messages.iter().zip(scores) {
            let sign_at = |x: usize| SIGNS[(message & x as u32).count_ones() as usize % 2];
            let word;
            (word, later) = later.split_at(1 << m);
            // The linear function is its value at the start of a run, plus that within the run.
            let mut sums = [s.zero(); RUN];
            for (i, run) in word.chunks_exact(RUN * lanes).enumerate() {
                let sign = s.splat(sign_at(i * RUN * lanes));
                unroll!(for j in 0..RUN {
                    sums[j] = s.widen_f32(&run[j * lanes..]).mul_add_f64(sign, sums[j]);
                });
            }
            let low = sums[2].mul_add_f64(s.splat(sign_at(2 * lanes)), sums[0]);
            let high = sums[3].mul_add_f64(s.splat(sign_at(2 * lanes)), sums[1]);
            let mut sum = high.mul_add_f64(s.splat(sign_at(lanes)), low);
            unroll!(for step in 0..count::<S, f64>().ilog2() {
                let distance = lanes >> (step + 1);
                let fellows = sum.swap(distance * size_of::<f64>());
                sum = fellows.mul_add_f64(s.splat(sign_at(distance)), sum);
            });
            *score = in_lane::<f64>(sum.raw().as_ref(), 0).abs();
        }
    })
}
