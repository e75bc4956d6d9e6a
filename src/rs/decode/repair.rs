//! What every decoder gives: a list of repairs. They are applied last, so a failure changes
//! nothing.

use crate::error::{Result, check_room};
use crate::field::Symbol;
use crate::simd::{Scratch, record};

record! {
    /// A position in a word, and the symbol that belongs there.
    pub(crate) struct Repair: u16 {
        position,
        symbol,
    }
}

impl Repair {
    #[inline(always)]
    pub fn new(position: usize, symbol: u16) -> Self {
        Self {
            position: position as u16,
            symbol,
        }
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.position.into()
    }
}

/// Room for a list of repairs. A clean word never touches it.
pub(crate) type Repairs = Scratch<16>;

/// Applies the repairs, and returns how many symbols changed. `positions` gets their indices.
///
/// An erased symbol is listed even if it was right, so not every repair is a change.
#[inline(always)]
pub(super) fn apply<S: Symbol>(
    repairs: &[Repair],
    word: &mut [S],
    positions: Option<&mut [u32]>,
) -> Result<usize> {
    if let Some(positions) = positions {
        let changes = repairs
            .iter()
            .filter(|repair| word[repair.index()].get() != repair.symbol);
        if positions.len() < repairs.len() {
            check_room("positions", positions.len(), changes.clone().count())?;
        }
        for (to, repair) in positions.iter_mut().zip(changes) {
            *to = repair.position.into();
        }
    }
    let mut changed = 0;
    for repair in repairs {
        let old = std::mem::replace(&mut word[repair.index()], S::new(repair.symbol));
        changed += usize::from(old.get() != repair.symbol);
    }
    Ok(changed)
}
