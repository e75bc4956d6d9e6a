//! Finds the errors in each column, when the slices' checksums cannot narrow them down enough.
//!
//! Damage is of four kinds, and there is a decoder for each:
//!
//! | Damage | Decoder | It reaches, with r rows | Its driver |
//! |---|---|---|---|
//! | Wiped sectors, which show where they are | `window`, for erasures alone | r - 2 | `wipes` |
//! | Runs, as of sectors: neighbouring columns share their wrong slices | `window` | r - 1 | `runs` |
//! | Scattered, as of bits: each column has its own | `single` | r / 2 | `scattered` |
//! | Both, in the recovery slices too | `projection` | 31 errors beside the runs | `mixed` |
//!
//! `problem` holds the syndromes, and `hints` the damage that the caller knows, which every decoder
//! erases. The results go to `solutions`.

mod hints;
mod mixed;
mod problem;
mod projection;
mod runs;
mod scattered;
mod single;
mod solutions;
mod window;
mod wipes;

pub use hints::{Certainty, Damage};
pub use solutions::{Fix, Rescue};

use super::code::Code;
use super::erasures::Syndromes;
use crate::error::Result;
use problem::Problem;
use solutions::Solutions;

pub(super) fn rescue(code: &Code, syndromes: Syndromes, damage: &[Damage]) -> Result<Rescue> {
    let Some(problem) = Problem::new(code, syndromes, damage)? else {
        return Ok(Rescue::default());
    };
    let mut solutions = Solutions::new(syndromes)?;
    wipes::solve(&problem, &mut solutions)?;
    runs::solve(&problem, &mut solutions)?;
    mixed::fill_holes(&problem, &mut solutions)?;
    scattered::solve(&problem, &mut solutions)?;
    solutions.close()
}
