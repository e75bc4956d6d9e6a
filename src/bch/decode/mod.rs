//! From a word's remainder to the positions of its errors.
//!
//! It equals [`textbook::bch::decode`](crate::textbook::bch::decode). `word` takes the steps:
//!
//! 1. The generator's roots give the same `syndromes` for the remainder as for the word.
//! 2. `berlekamp_massey` gives the locator, in half the usual steps.
//! 3. Its roots come from `formulas`, up to degree 4. Above that a search finds the others first,
//!    and `hits` takes them out. The search is a `sieve`, or with AVX-512 `linearised`.
//!
//! Those tables grow as t². So a long code goes to the decoder of its Reed–Solomon supercode, which
//! has a transform for each step.

mod berlekamp_massey;
mod formulas;
mod hits;
mod linearised;
mod outcomes;
mod sieve;
mod syndromes;
mod word;

pub(super) use outcomes::{MOST_IN_WORD, Outcomes, TOGETHER};
use word::WordLocator;

use super::shape::Shape;
use crate::error::{Result, if_correctable};
use crate::field::Field;
use crate::memory;
use crate::poly::{LIMB_BITS, coefficient};
use crate::rs::{ReedSolomon, Repairs, RsMethod};

pub(super) enum Locator {
    Word(Box<WordLocator>),
    Long(ReedSolomon),
}

/// The Reed–Solomon code with the same length and roots. Its binary words are the BCH code.
pub(super) fn supercode(field: &Field, n: usize, t: usize) -> Result<ReedSolomon> {
    ReedSolomon::cyclic(field, n, n - 2 * t, 1, 1)
}

impl Locator {
    pub fn new(field: &Field, shape: &Shape, t: usize) -> Result<Self> {
        Ok(match t {
            ..=MOST_IN_WORD => Self::Word(Box::new(WordLocator::new(field, shape, t)?)),
            _ => Self::Long(supercode(field, shape.n(), t)?),
        })
    }

    /// Lists the wrong positions, ascending, for each of a few `remainders` that are not 0.
    #[inline(never)]
    pub fn locate(
        &self,
        field: &Field,
        shape: &Shape,
        remainders: &[u64],
        out: &mut Outcomes,
    ) -> Result<()> {
        match self {
            Self::Word(locator) => locator.locate(field, shape, remainders, out),
            Self::Long(supercode) => locate_long(supercode, shape, remainders, out),
        }
    }
}

/// A remainder differs from its word by a codeword, so it has the same errors.
#[inline(never)]
fn locate_long(
    supercode: &ReedSolomon,
    shape: &Shape,
    remainders: &[u64],
    out: &mut Outcomes,
) -> Result<()> {
    let supercode = supercode.with_limit(out.limit)?;
    for (word, remainder) in remainders.chunks(shape.limbs()).take(out.count).enumerate() {
        let mut symbols = memory::filled(0, shape.n())?;
        for index in (0..LIMB_BITS * remainder.len()).filter(|&index| coefficient(remainder, index))
        {
            let degree = shape.degree_at(index).expect("spare bits are 0");
            symbols[shape.n() - 1 - degree] = supercode.field().one();
        }
        let mut room = Repairs::new();
        let outcome = supercode.locate(RsMethod::Auto, symbols[..].into(), &[], &mut room);
        let repairs = if_correctable(outcome)?;
        let positions = repairs
            .unwrap_or_default()
            .iter()
            .map(|repair| repair.position.into());
        memory::fill_from(&mut out.lists[word * out.limit..], positions);
        out.errors[word] = repairs.map(<[_]>::len);
    }
    Ok(())
}
