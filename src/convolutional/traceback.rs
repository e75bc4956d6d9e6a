//! Follows the decisions back from a state, and writes the path's bits in words of 64.
//!
//! A word has its first step at the top, so its low bits are the state after its last. Each step of
//! a traceback waits for the one before, so a long stretch is cut into parts that are traced
//! abreast, each from a guess. Survivors soon merge. So when the true path is then followed, it
//! nearly always enters a word in the state that the guess did, and that word is already right.

use super::trellis::{LEAST_STATES, Trellis};
use crate::simd::{Simd, kernel, unroll, with_simd};

/// The steps in a word of a path.
pub(super) const WORD: usize = u64::BITS as usize;

/// Enough parts to hide the three cycles that a step waits.
const ABREAST: usize = 4;

/// The first word of each part is traced twice, so shorter parts would gain nothing.
const LEAST_WORDS_A_PART: usize = 2;

/// A state holds at least so many of the newest bits, so they are copied that many at a time.
const AT_ONCE: usize = 4;

/// Writes the `path` that ends in the state `end`, and each word's first state to `starts`. Returns
/// the state in which the path starts.
pub(super) fn trace_back(
    trellis: &Trellis,
    decisions: &[u64],
    end: usize,
    path: &mut [u64],
    starts: &mut [u16],
) -> usize {
    let states = trellis.states;
    with_simd!(trellis.backend, |s| kernel!(
        s,
        match states {
            // As a constant, this shows that a row is one word, which can be loaded before it is
            // needed.
            LEAST_STATES => follow(LEAST_STATES, decisions, end, path, starts),
            _ => follow(states, decisions, end, path, starts),
        }
    ))
}

#[inline(always)]
fn follow(
    states: usize,
    decisions: &[u64],
    end: usize,
    path: &mut [u64],
    starts: &mut [u16],
) -> usize {
    let per_row = states / WORD;
    let steps = decisions.len() / per_row;
    let words = steps / WORD;
    let rows_of = |word: usize| &decisions[word * WORD * per_row..][..WORD * per_row];

    let per_part = Some(words / ABREAST).filter(|&each| each >= LEAST_WORDS_A_PART);
    let per_part = per_part.unwrap_or(0);
    let mut guesses = [0; ABREAST];
    for within in (0..per_part).rev() {
        let place = |part: usize| part * per_part + within;
        let mut rows = [decisions; ABREAST];
        unroll!(for part in 0..ABREAST {
            rows[part] = rows_of(place(part));
        });
        let bits = trace_words(states, rows, &mut guesses);
        unroll!(for part in 0..ABREAST {
            path[place(part)] = bits[part];
            starts[place(part)] = guesses[part] as u16;
        });
    }

    let mut state = end;
    if words * WORD < steps {
        path[words] = 0;
        for step in (words * WORD..steps).rev() {
            path[words] = path[words] >> 1 | (state as u64) << (WORD - 1);
            state = previous(states, &decisions[step * per_row..][..per_row], state);
        }
    }
    for word in (0..words).rev() {
        let is_right = word < ABREAST * per_part && path[word] as usize & (states - 1) == state;
        if !is_right {
            let mut chain = [state];
            [path[word]] = trace_words(states, [rows_of(word)], &mut chain);
            starts[word] = chain[0] as u16;
        }
        state = starts[word].into();
    }
    state
}

/// Takes each of the `chains` back through the rows of a word, and returns the words.
#[inline(always)]
fn trace_words<const N: usize>(
    states: usize,
    rows: [&[u64]; N],
    chains: &mut [usize; N],
) -> [u64; N] {
    let per_row = states / WORD;
    let mut words = [0; N];
    for group in (0..WORD / AT_ONCE).rev() {
        unroll!(for i in 0..N {
            words[i] = words[i] >> AT_ONCE | (chains[i] as u64) << (WORD - AT_ONCE);
            let rows = &rows[i][group * AT_ONCE * per_row..][..AT_ONCE * per_row];
            unroll!(for back in 0..AT_ONCE {
                let row = &rows[(AT_ONCE - 1 - back) * per_row..][..per_row];
                chains[i] = previous(states, row, chains[i]);
            });
        });
    }
    words
}

/// The state before `state`, given its step's row of decisions.
#[inline(always)]
fn previous(states: usize, row: &[u64], state: usize) -> usize {
    let decisions = row[(state / WORD) & (states / WORD - 1)];
    let oldest = (decisions >> (state % WORD)) as usize & 1;
    (state / 2) | (oldest * (states / 2))
}
