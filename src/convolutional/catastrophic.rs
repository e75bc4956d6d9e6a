//! Finds the codes in which a few wrong symbols can cause endless errors.
//!
//! A code is *catastrophic* if some path that never returns to state 0 sends only zeros. Without
//! puncturing, that is so when its polynomials share a factor (Massey and Sain, 1968). Puncturing
//! can spoil a sound code, so this looks for the path itself.
//!
//! Call a path that sends only zeros *silent*. Silent paths form a linear space, and a basis can
//! follow them all at once: each step adds a free bit, and each output that is sent removes one
//! dimension. The states that they can reach form a subspace, which shrinks from one period of the
//! puncturing to the next until it stays the same, and so within K - 1 periods. The same holds
//! backwards. So a state with that many silent periods on both sides has them without end.

use super::puncture::Puncture;
use super::trellis::Trellis;

/// A path is its register in the low bits, and from this bit up its state at the middle.
const MIDDLE: usize = 16;

pub(super) fn is_catastrophic(trellis: &Trellis, puncture: &Puncture) -> bool {
    let memory = trellis.memory;
    let half = memory * puncture.period(trellis.outputs);
    let mut marks = puncture.marks(0);
    let mut paths: Vec<u32> = (0..memory).map(|bit| 1 << bit).collect();
    for step in 0..2 * half {
        for path in &mut paths {
            let state = *path % (1 << memory);
            let middle = if step == half { state } else { *path >> MIDDLE };
            *path = middle << MIDDLE | state << 1;
        }
        paths.push(1);
        for (&taps, is_sent) in trellis.taps().iter().zip(&mut marks) {
            if is_sent {
                eliminate(&mut paths, |path| (path & taps).count_ones() % 2 == 1);
            }
        }
        if paths.len() > u32::BITS as usize {
            keep_a_basis(&mut paths);
        }
    }
    paths.iter().any(|path| path >> MIDDLE != 0)
}

/// Leaves the subspace on which the linear `form` is zero. Returns the path that it took out.
fn eliminate(paths: &mut Vec<u32>, form: impl Fn(u32) -> bool) -> Option<u32> {
    let pivot = paths.swap_remove(paths.iter().position(|&path| form(path))?);
    for path in paths.iter_mut().filter(|path| form(**path)) {
        *path ^= pivot;
    }
    Some(pivot)
}

/// Paths that differ only in bits that have left the register become dependent.
fn keep_a_basis(paths: &mut Vec<u32>) {
    *paths = (0..u32::BITS)
        .filter_map(|bit| eliminate(paths, |path| path >> bit & 1 == 1))
        .collect();
}
