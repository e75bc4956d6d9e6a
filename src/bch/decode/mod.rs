//! From a word's remainder to the positions of its errors.
//!
//! It equals [`textbook::bch::decode`](crate::textbook::bch::decode), step for step:
//!
//! 1. The generator's roots give the same `syndromes` for the remainder as for the word.
//! 2. `berlekamp_massey` gives the locator, in half the usual steps.
//! 3. Its roots come from `formulas` up to degree 4, and from a `sieve` above that.
//!
//! That is the `word` regime. Its tables grow as t², so a `long` code goes to the decoder of its
//! Reed–Solomon supercode, which has transforms for each step.

mod berlekamp_massey;
mod formulas;
mod sieve;
mod syndromes;

use formulas::Formulas;
use sieve::Sieve;
use syndromes::Syndromes;

use super::shape::Shape;
use crate::error::{Result, if_correctable};
use crate::field::Field;
use crate::memory;
use crate::poly::{LIMB_BITS, coefficient};
use crate::rs::{ReedSolomon, Repairs, RsMethod};
use crate::simd::Scratch;

/// The greatest t of the word regime.
const MOST_IN_WORD: usize = 128;

/// Working memory. A clean word never touches it.
pub(super) struct Room {
    polynomials: Scratch<32>,
    windows: Scratch<32>,
}

impl Room {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            polynomials: Scratch::new(),
            windows: Scratch::new(),
        }
    }
}

pub(super) enum Locator {
    Word(Word),
    Long(ReedSolomon),
}

pub(super) struct Word {
    t: usize,
    syndromes: Syndromes,
    formulas: Formulas,
    /// Only a code with more errors than the formulas take has one.
    sieve: Option<Sieve>,
}

/// The Reed–Solomon code with the same length and roots. Its binary words are the BCH code.
pub(super) fn supercode(field: &Field, n: usize, t: usize) -> Result<ReedSolomon> {
    ReedSolomon::cyclic(field, n, n - 2 * t, 1, 1)
}

impl Locator {
    pub fn new(field: &Field, shape: &Shape, t: usize) -> Result<Self> {
        if t > MOST_IN_WORD {
            return supercode(field, shape.n(), t).map(Self::Long);
        }
        let sieve = (t > formulas::MOST_ROOTS).then(|| Sieve::new(field, shape.n(), t));
        Ok(Self::Word(Word {
            t,
            syndromes: Syndromes::new(field, shape, t)?,
            formulas: Formulas::new(field, t)?,
            sieve: sieve.transpose()?,
        }))
    }

    /// Lists the wrong positions, ascending, for a `remainder` that is not 0. It returns their
    /// number, or nothing if no codeword is within as many errors as `positions` has room for.
    #[inline(never)]
    pub fn locate(
        &self,
        field: &Field,
        shape: &Shape,
        remainder: &[u64],
        positions: &mut [u32],
        room: &mut Room,
    ) -> Result<Option<usize>> {
        match self {
            Self::Word(word) => word.locate(field, shape.n(), remainder, positions, room),
            Self::Long(supercode) => locate_long(supercode, shape, remainder, positions),
        }
    }
}

impl Word {
    #[inline(always)]
    fn locate(
        &self,
        field: &Field,
        n: usize,
        remainder: &[u64],
        positions: &mut [u32],
        room: &mut Room,
    ) -> Result<Option<usize>> {
        let logs = field.logs();
        let t = self.t;
        let limit = positions.len();
        let terms = room
            .polynomials
            .zeroed::<u32>(2 * t + berlekamp_massey::room_for(limit))?;
        let (syndromes, terms) = terms.split_at_mut(2 * t);
        self.syndromes.set_logs(logs, remainder, syndromes);
        let Some(lambda) = berlekamp_massey::solve(logs, syndromes, limit, terms) else {
            return Ok(None);
        };

        // A root is α^e, for an error in the term of degree e.
        let degrees = &mut positions[..lambda.len() - 1];
        let has_all_roots = match &self.sieve {
            Some(sieve) if degrees.len() > formulas::MOST_ROOTS => {
                sieve.roots(field, lambda, degrees, &mut room.windows)?
            }
            _ => self.formulas.roots(logs, lambda, degrees),
        };
        // A root past the word would be among the zeros that were not sent.
        if !has_all_roots || degrees[0] as usize >= n {
            return Ok(None);
        }
        for degree in &mut *degrees {
            *degree = n as u32 - 1 - *degree;
        }
        Ok(Some(degrees.len()))
    }
}

/// The remainder differs from the word by a codeword, so it has the same errors. Their values are
/// all 1, since the syndromes of a binary word have S_2j = S_j².
fn locate_long(
    supercode: &ReedSolomon,
    shape: &Shape,
    remainder: &[u64],
    positions: &mut [u32],
) -> Result<Option<usize>> {
    let mut word = memory::filled(0, shape.n())?;
    for index in (0..LIMB_BITS * remainder.len()).filter(|&index| coefficient(remainder, index)) {
        let degree = shape.degree_at(index).expect("spare bits are 0");
        word[shape.n() - 1 - degree] = supercode.field().one();
    }
    let limited = supercode.with_limit(positions.len())?;
    let mut room = Repairs::new();
    let outcome = limited.locate(RsMethod::Auto, word[..].into(), &[], &mut room);
    Ok(if_correctable(outcome)?.map(|repairs| {
        memory::fill_from(
            positions,
            repairs.iter().map(|repair| repair.position.into()),
        );
        repairs.len()
    }))
}
