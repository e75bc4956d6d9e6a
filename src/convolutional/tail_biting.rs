//! The likeliest path that ends in the state where it began.
//!
//! One pass from a free start gives the cheapest path into each state. If the cheapest of those
//! bites its tail, it is the answer. Otherwise each is a lower bound on the tail-biting path
//! through its state. States are then tried in the order of their bounds, until the next cannot
//! win.
//!
//! The bound is from P. Shankar, P. N. A. Kumar, K. Sasidharan and B. S. Rajan, "ML decoding of
//! block codes on their tailbiting trellises", *Proceedings of ISIT 2001*, 291.

use super::metric::Metric;
use super::viterbi::{Start, Viterbi, Writer};
use crate::error::Result;
use crate::order::by_key;

/// The most states that are tried. That is all of them up to K = 7. Beyond, only a block that is
/// mostly noise has so many with a chance.
const MOST_TRIALS: usize = 64;

pub(super) fn decode<M: Metric>(
    viterbi: &mut Viterbi<M>,
    memory: usize,
    write: Writer,
) -> Result<()> {
    let states = 1 << memory;
    let first = viterbi.decode(Start::Free, None, write)?;
    let last = viterbi.cheapest(None);
    if first % states == last % states {
        return Ok(());
    }
    // Above the least, costs are not negative, and so are in the order of their bits.
    let least = viterbi.cost(last % states);
    let excess = |viterbi: &Viterbi<M>, state: usize| (viterbi.cost(state) - least).abs().to_bits();
    let bounds = by_key(0..states, |state| excess(viterbi, state))?;
    let mut best = (u64::MAX, 0);
    for &(bound, state) in bounds.iter().take(MOST_TRIALS) {
        if bound >= best.0 {
            break;
        }
        viterbi.weigh(Start::At(state));
        best = best.min((excess(viterbi, state), state));
    }
    let (_, state) = best;
    viterbi
        .decode(Start::At(state), Some(state), write)
        .map(drop)
}
