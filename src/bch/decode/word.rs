//! The steps from a remainder to its errors, for a code of modest t.
//!
//! Most steps are chains of look-ups, each of which waits for the last. So a few words take each
//! step together, and the CPU runs their chains side by side.

use bytemuck::cast_slice_mut;

use super::berlekamp_massey;
use super::formulas::{Formulas, MOST_ROOTS};
use super::hits::{Hit, Hits, MOST_IN_A_STEP, deflated};
use super::linearised::Linearised;
use super::outcomes::{MOST_IN_WORD, Outcomes, TOGETHER};
use super::sieve::Sieve;
use super::syndromes::{GROUP, Syndromes};
use crate::bch::shape::Shape;
use crate::error::Result;
use crate::field::{Field, LANES, with_element, with_lanes_of};
use crate::simd::{Scratch, lines_for};

pub(in crate::bch) struct WordLocator {
    t: usize,
    syndromes: Syndromes,
    formulas: Formulas,
    /// Only a code with more errors than the formulas take has one.
    search: Option<Search>,
}

enum Search {
    Sieve(Sieve),
    Linearised(Linearised),
}

/// How many of a locator's roots the search must find, before the formulas can take the rest.
#[inline(always)]
fn searched_roots(errors: usize) -> usize {
    errors.saturating_sub(MOST_ROOTS)
}

impl WordLocator {
    pub fn new(field: &Field, shape: &Shape, t: usize) -> Result<Self> {
        let search = if t <= MOST_ROOTS {
            None
        } else if Linearised::suits(field) {
            Some(Search::Linearised(Linearised::new(field, shape.n(), t)?))
        } else {
            Some(Search::Sieve(Sieve::new(field, shape.n(), t)?))
        };
        Ok(Self {
            t,
            syndromes: Syndromes::new(field, shape, t)?,
            formulas: Formulas::new(field, t)?,
            search,
        })
    }

    /// See [`Locator::locate`](super::Locator::locate).
    pub fn locate(
        &self,
        field: &Field,
        shape: &Shape,
        remainders: &[u64],
        out: &mut Outcomes,
    ) -> Result<()> {
        let n = shape.n();
        let logs = field.logs();
        let count = out.count;
        // The formulas read five terms, whatever the degree.
        let terms = out.limit.max(MOST_ROOTS) + 1;
        let mut scratch = Scratch::<{ lines_for::<u16>(TOGETHER * (MOST_IN_WORD + 1)) }>::new();
        let lambdas = scratch.zeroed::<u16>(count * terms)?;
        self.find_locators(field, shape, remainders, lambdas, terms, out)?;
        let lambda = |word: usize| &lambdas[word * terms..][..terms];

        // A root is α^e, for an error in the term of degree e. These are listed first.
        for word in 0..count {
            out.retain(word, |degrees| {
                let errors = degrees.len();
                let searched = &mut degrees[..searched_roots(errors)];
                self.search(field, n, &lambda(word)[..=errors], searched)
            })?;
        }
        let mut quotients = [[0; MOST_ROOTS + 1]; TOGETHER];
        for (word, quotient) in quotients[..count].iter_mut().enumerate() {
            let degrees = out.positions(word).unwrap_or_default();
            let searched = &degrees[..searched_roots(degrees.len())];
            *quotient = deflated(logs, lambda(word), searched);
        }
        for (word, &quotient) in quotients[..count].iter().enumerate() {
            out.retain(word, |degrees| {
                let (searched, rest) = degrees.split_at_mut(searched_roots(degrees.len()));
                // A root that the search has passed would be a repeated one. A root from n on would
                // be among the zeros that were not sent.
                let is_solved = self.formulas.roots(logs, quotient, rest)
                    && searched.last() < rest.first()
                    && (rest[rest.len() - 1] as usize) < n;
                degrees.reverse();
                for degree in degrees {
                    *degree = (n as u32 - 1).wrapping_sub(*degree);
                }
                Ok(is_solved)
            })?;
        }
        Ok(())
    }

    /// Sets each word's number of errors, and its Λ among `lambdas`, which lie `terms` apart.
    #[inline(always)]
    fn find_locators(
        &self,
        field: &Field,
        shape: &Shape,
        remainders: &[u64],
        lambdas: &mut [u16],
        terms: usize,
        out: &mut Outcomes,
    ) -> Result<()> {
        let t = self.t;
        let chunks = berlekamp_massey::chunks(t);
        const MOST_CHUNKS: usize = TOGETHER * 2 * berlekamp_massey::chunks(MOST_IN_WORD);
        let mut scratch = Scratch::<{ lines_for::<[u16; LANES]>(MOST_CHUNKS) }>::new();
        let mut lengths = [0; TOGETHER];
        let lengths = &mut lengths[..out.count];
        with_element!(field, |E| {
            let states = scratch.zeroed::<[E; LANES]>(out.count * 2 * chunks)?;
            for word in 0..out.count {
                let (delta, theta) = states[word * 2 * chunks..].split_at_mut(chunks);
                let odd = &mut delta.as_flattened_mut()[..t.next_multiple_of(GROUP)];
                let even = &mut theta.as_flattened_mut()[..t - 1];
                let remainder = &remainders[word * shape.limbs()..][..shape.limbs()];
                self.syndromes.set(field.logs(), remainder, odd, even);
                berlekamp_massey::start(field, t, delta, theta);
            }
            with_lanes_of!(E, field, |l| berlekamp_massey::steps(
                l,
                t,
                cast_slice_mut(states),
                lengths
            ));
            for (word, &length) in lengths.iter().enumerate() {
                out.errors[word] = Some(length).filter(|&length| length <= out.limit);
                if length <= out.limit {
                    let lambda = &mut lambdas[word * terms..][..=length];
                    berlekamp_massey::read_locator(t, &states[word * 2 * chunks..], lambda);
                }
            }
        });
        Ok(())
    }

    /// Sets `roots` to the logs of the least roots of Λ's reversal, if it has so many below n.
    #[inline(always)]
    fn search(&self, field: &Field, n: usize, lambda: &[u16], roots: &mut [u32]) -> Result<bool> {
        let Some(search) = self.search.as_ref().filter(|_| !roots.is_empty()) else {
            return Ok(true);
        };
        let mut list = Scratch::<{ lines_for::<Hit>(MOST_IN_WORD + MOST_IN_A_STEP) }>::new();
        let hits = Hits::new(list.zeroed(roots.len() + MOST_IN_A_STEP)?, roots.len());
        let hits = match search {
            Search::Sieve(sieve) => sieve.search(field, lambda, hits)?,
            Search::Linearised(parts) => parts.search(field, lambda, hits)?,
        };
        Ok(hits.first_roots(n, roots).is_some())
    }
}
