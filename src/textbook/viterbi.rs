//! Viterbi's algorithm: the cheapest path through a [trellis](super::convolutional).
//!
//! Of all the paths into a state, only the cheapest can be the start of the cheapest whole path. So
//! keep that *survivor* alone. For each state at each step: *add* each branch's cost to that of the
//! survivor that it extends, *compare*, and *select* the lesser. Then *trace back* from the end.
//!
//! With soft values in proportion to log-likelihood ratios, the cheapest path is the likeliest.
//!
//! Source: A. J. Viterbi, "Error bounds for convolutional codes and an asymptotically optimum
//! decoding algorithm", *IEEE Transactions on Information Theory* 13(2), 260–269, 1967.
//!
//! # Example
//!
//! Two of ten bits are wrong.
//!
//! ```
//! use corrigo::textbook::{convolutional::Trellis, viterbi};
//!
//! let trellis = Trellis::new(3, &[0b111, 0b101])?;
//! let values = [-1, 1, -1, 1, 1, -1, -1, 1, -1, -1].map(f64::from);
//! let path = viterbi::decode(&trellis, &values, Some(0), Some(0))?;
//! assert_eq!((path.bits, path.cost), (vec![1, 0, 1, 0, 0], 2.0));
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::convolutional::Trellis;
use crate::error::{Error, Result};

/// A path through the trellis.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    /// The data bit of each step.
    pub bits: Vec<u8>,
    /// The sum of its branches' costs.
    pub cost: f64,
}

/// The cheapest path from the state `start` to the state `end`. `None` leaves that end free. Of two
/// paths that cost the same, the winner has a 0 at the last place where they differ.
pub fn decode(
    trellis: &Trellis,
    values: &[f64],
    start: Option<usize>,
    end: Option<usize>,
) -> Result<Path> {
    let mut costs = trellis.boundary(start);
    let mut decisions = Vec::new();
    for step in trellis.steps(values)? {
        let mut next = vec![f64::INFINITY; trellis.states()];
        let mut previous = vec![0; trellis.states()];
        for branch in trellis.branches(step) {
            let cost = costs[branch.from] + branch.cost;
            if cost < next[branch.to] {
                next[branch.to] = cost;
                previous[branch.to] = branch.from;
            }
        }
        costs = next;
        decisions.push(previous);
    }

    let at_end = trellis.boundary(end);
    let rank = |state: usize| (costs[state] + at_end[state], state.reverse_bits());
    let lesser = |a: usize, b: usize| if rank(b) < rank(a) { b } else { a };
    let mut state = (0..trellis.states()).fold(0, lesser);
    let cost = costs[state] + at_end[state];
    if cost.is_infinite() {
        return Err(Error::UNCORRECTABLE);
    }

    let mut bits = Vec::new();
    for previous in decisions.iter().rev() {
        bits.push((state % 2) as u8);
        state = previous[state];
    }
    bits.reverse();
    Ok(Path { bits, cost })
}
