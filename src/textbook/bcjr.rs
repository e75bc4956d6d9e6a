//! The BCJR algorithm in its max-log form: how sure a [trellis](super::convolutional) is of each
//! bit.
//!
//! α_t(s) is the cost of the cheapest path from the start to state s at step t, as in
//! [Viterbi's algorithm](super::viterbi). β_t(s) is that of the cheapest from there to the end. So
//! the cheapest path through a branch of cost γ costs α + γ + β. A bit's *reliability* is how much
//! more the cheapest path with a 1 there costs than the cheapest with a 0.
//!
//! A bit that is known is *pinned*: the branches that contradict it are removed.
//!
//! Sources: L. R. Bahl, J. Cocke, F. Jelinek and J. Raviv, "Optimal decoding of linear codes for
//! minimizing symbol error rate", *IEEE Transactions on Information Theory* 20(2), 284–287, 1974;
//! P. Robertson, E. Villebrun and P. Hoeher, "A comparison of optimal and sub-optimal MAP decoding
//! algorithms operating in the log domain", *Proceedings of ICC '95*, 1009–1013.
//!
//! # Example
//!
//! Any other path differs from a clean one in five bits or more. The last two bits are the tail.
//!
//! ```
//! use corrigo::textbook::{bcjr, convolutional::Trellis};
//!
//! let trellis = Trellis::new(3, &[0b111, 0b101])?;
//! let values = [-1, -1, -1, 1, 1, 1, -1, 1, -1, -1].map(f64::from);
//! let reliabilities = bcjr::reliabilities(&trellis, &values, &[], Some(0), Some(0))?;
//! assert_eq!(reliabilities, [-5.0, 5.0, -5.0, f64::INFINITY, f64::INFINITY]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::convolutional::{Branch, Trellis};
use crate::error::Result;

/// The reliability of each step's bit, positive for 0, over the paths from `start` to `end`. `None`
/// leaves that end free. `pins` gives the bits that are known, and may stop short.
pub fn reliabilities(
    trellis: &Trellis,
    values: &[f64],
    pins: &[Option<bool>],
    start: Option<usize>,
    end: Option<usize>,
) -> Result<Vec<f64>> {
    let steps = trellis.steps(values)?;
    let branches = |t: usize| {
        let pin = pins.get(t).copied().flatten();
        let is_allowed = move |branch: &Branch| pin.is_none_or(|pin| u8::from(pin) == branch.bit);
        trellis.branches(steps[t]).filter(is_allowed)
    };
    let unreached = vec![vec![f64::INFINITY; trellis.states()]; steps.len() + 1];

    let mut alpha = unreached.clone();
    alpha[0] = trellis.boundary(start);
    for t in 0..steps.len() {
        for Branch { from, to, cost, .. } in branches(t) {
            alpha[t + 1][to] = alpha[t + 1][to].min(alpha[t][from] + cost);
        }
    }

    let mut beta = unreached;
    beta[steps.len()] = trellis.boundary(end);
    for t in (0..steps.len()).rev() {
        for Branch { from, to, cost, .. } in branches(t) {
            beta[t][from] = beta[t][from].min(cost + beta[t + 1][to]);
        }
    }

    let cheapest = |t: usize, bit: u8| {
        branches(t)
            .filter(|branch| branch.bit == bit)
            .map(|branch| alpha[t][branch.from] + branch.cost + beta[t + 1][branch.to])
            .fold(f64::INFINITY, f64::min)
    };
    Ok((0..steps.len())
        .map(|t| cheapest(t, 1) - cheapest(t, 0))
        .collect())
}
