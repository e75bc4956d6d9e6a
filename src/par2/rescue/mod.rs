//! Finds the errors in each column, when the slices' checksums cannot narrow them down enough.
//!
//! Damage is of three kinds, and there is a decoder for each:
//!
//! | Damage | Decoder | It reaches, with r rows | Its driver |
//! |---|---|---|---|
//! | Wiped sectors, which show where they are | `joint`, for erasures alone | r - 2 | `wipes` |
//! | Runs, as of sectors: neighbouring columns share their wrong slices | `joint` | r - 1 | `runs` |
//! | Scattered, as of bits: each column has its own | `single` | r / 2 | `scattered` |
//!
//! All take what `hints` knows as erasures, read the syndromes from `scene`, and write in `ledger`.

mod hints;
mod joint;
mod ledger;
mod runs;
mod scattered;
mod scene;
mod single;
mod wipes;

pub use hints::{Certainty, Damage};
pub use ledger::{Fix, Rescue};

use super::code::Code;
use super::erasures::Syndromes;
use crate::error::Result;
use ledger::Ledger;
use scene::Scene;

pub(super) fn rescue(code: &Code, syndromes: Syndromes, damage: &[Damage]) -> Result<Rescue> {
    let Some(scene) = Scene::new(code, syndromes, damage)? else {
        return Ok(Rescue::default());
    };
    let mut ledger = Ledger::new(syndromes)?;
    wipes::solve(&scene, &mut ledger)?;
    runs::solve(&scene, &mut ledger)?;
    scattered::solve(&scene, &mut ledger)?;
    ledger.close()
}
