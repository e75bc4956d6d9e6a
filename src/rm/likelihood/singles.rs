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
use crate::hadamard::{Number, in_lane};
use crate::simd::{Backend, Scratch, Simd, Vector, kernel, unroll, with_simd};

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
    const SIGNS: [f64; 2] = [1.0, -1.0];
    with_simd!(backend, |s| kernel!(s, {
        let mut later = words.as_chunks::<4>().0.as_chunks::<4>().0;
        for (&message, score) in messages.iter().zip(scores) {
            let sign_at = |x: u32| SIGNS[(message & x).count_ones() as usize % 2];
            let (runs, rest) = later.split_at(1 << (m - 4));
            later = rest;
            // The linear function is its value at the start of a run, plus that within the run.
            let mut sums = [s.zero(); 4];
            for (i, run) in (0..).zip(runs) {
                let sign = s.splat(sign_at(16 * i));
                unroll!(for j in 0..4 {
                    sums[j] = s.widen_f32(&run[j]).mul_add_f64(sign, sums[j]);
                });
            }
            let low = sums[2].mul_add_f64(s.splat(sign_at(8)), sums[0]);
            let high = sums[3].mul_add_f64(s.splat(sign_at(8)), sums[1]);
            let four = high.mul_add_f64(s.splat(sign_at(4)), low);
            let two = four.swap(16).mul_add_f64(s.splat(sign_at(2)), four);
            let one = two.swap(8).mul_add_f64(s.splat(sign_at(1)), two);
            *score = in_lane::<f64>(&one.raw(), 0).abs();
        }
    }))
}
