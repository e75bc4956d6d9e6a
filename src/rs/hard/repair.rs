//! What every decoder gives: a list of repairs. They are applied last, so a failure changes nothing.

use crate::error::{Result, check_room};
use crate::field::Symbol;
use crate::simd::Scratch;

/// A position, then the symbol that belongs there.
pub(crate) type Repair = [u16; 2];

/// Room for a list of them, which a clean word never touches.
pub(crate) type Repairs = Scratch<16>;

/// Makes the repairs, and returns how many symbols changed. `positions` gets which.
#[inline(always)]
pub(crate) fn apply<S: Symbol>(
    repairs: &[Repair],
    word: &mut [S],
    positions: Option<&mut [u32]>,
) -> Result<usize> {
    if let Some(positions) = positions {
        let changes = repairs.iter().filter(|&&[i, value]| word[usize::from(i)].get() != value);
        if positions.len() < repairs.len() {
            check_room("positions", positions.len(), changes.clone().count())?;
        }
        positions.iter_mut().zip(changes).for_each(|(to, &[i, _])| *to = i.into());
    }
    let mut changed = 0;
    for &[i, value] in repairs {
        changed += usize::from(std::mem::replace(&mut word[usize::from(i)], S::new(value)).get() != value);
    }
    Ok(changed)
}
