//! Many words that are wrong at the same positions, located together past half the distance.
//!
//! In [`syndrome`](super::syndrome), the locator σ(X) = Π (X - x_i) of e errors obeys
//!
//! ```text
//! Σ σ_i · S_(j+i) = 0,      j = 0, …, r - e - 1.
//! ```
//!
//! Those are r - e equations in e unknowns, and so one word stops at e = r / 2. But if the words
//! share their positions they share σ, and each brings r - e equations of its own. With e words
//! whose errors are independent, even e = r - 1 leaves enough.
//!
//! Any r positions would explain any words, so a locator that long says nothing.
//!
//! Sources, both in *IEEE Transactions on Information Theory*:
//! - J. J. Metzner and E. J. Kapturowski, "A general decoding technique applicable to replicated
//!   file disagreement location and concatenated code decoding", 36(4), 911–917, 1990.
//! - G. Schmidt, V. R. Sidorenko and M. Bossert, "Collaborative decoding of interleaved
//!   Reed–Solomon codes and concatenated code designs", 55(7), 2991–3012, 2009.
//!
//! # Example
//!
//! The words below are codewords over GF(11) but for positions 1 and 4. With r = 3, one word can
//! locate only one error.
//!
//! ```
//! use corrigo::Field;
//! use corrigo::textbook::{interleaved, reed_solomon::Code};
//!
//! let code = Code::new(&Field::prime(11)?, &[0, 1, 2, 3, 4], None, 2)?;
//! let words = [vec![7, 9, 10, 6, 0], vec![1, 5, 3, 4, 8]];
//! assert_eq!(interleaved::locate(&code, &words)?, [1, 4]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::gauss;
use super::polynomial::evaluate;
use super::reed_solomon::Code;
use super::syndrome::syndromes;
use crate::error::{Error, Result};

/// The roots of the least locator that all the `words` share, if it has them all among the points.
pub fn locate(code: &Code, words: &[Vec<u16>]) -> Result<Vec<usize>> {
    let field = &code.field;
    let sequences = words
        .iter()
        .map(|y| syndromes(code, y))
        .collect::<Result<Vec<_>>>()?;

    for e in 0..code.n - code.k {
        let equations = sequences.iter().flat_map(|s| s.windows(e + 1));
        let Some(sigma) = gauss::solve(field, equations.map(<[u16]>::to_vec).collect(), e + 1)
        else {
            continue;
        };
        let is_root = |&i: &usize| evaluate(field, &sigma, code.x[i]) == 0;
        let positions: Vec<usize> = (0..code.n).filter(is_root).collect();
        if positions.len() == e {
            return Ok(positions);
        }
        break;
    }
    Err(Error::UNCORRECTABLE)
}
