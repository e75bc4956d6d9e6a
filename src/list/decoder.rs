//! The list decoder: its checks, its choice of method, and the list.
//!
//! It equals [`textbook::guruswami_sudan::decode`](crate::textbook::guruswami_sudan::decode), or
//! [`textbook::sudan::decode`](crate::textbook::sudan::decode) for multiplicity 1.
//!
//! 1. Decode within half the distance first. A codeword that near often leaves no room for another.
//! 2. Otherwise `interpolation` finds Q and its roots, or `rational` fits a curve, as the plan
//!    says.

use std::collections::BinaryHeap;

use super::plan::Limits;
use super::{Interpolation, ListMethod, Plan, rational};
use crate::error::{Result, check_len, check_positions, ensure};
use crate::limits::{MAX_LIST_MEMORY, MAX_LIST_WORK};
use crate::linear::Candidate;
use crate::poly::{Bivariate, Evaluator};
use crate::rs::{ReedSolomon, RsMethod};
use crate::simd::Scratch;
use crate::{memory, order};

/// Finds exactly the codewords within a radius.
///
/// ```
/// use corrigo::{Field, ListDecoder, ListMethod, ReedSolomon};
///
/// let code = ReedSolomon::evaluation(&Field::prime(11)?, &[0, 1, 2, 3, 4, 5, 6, 7], None, 2)?;
/// let decoder = ListDecoder::new(&code, ListMethod::Sudan, 4)?;
/// let list = decoder.decode(&[3, 3, 10, 6, 5, 9, 10, 2], &[])?;
/// assert_eq!(list[0].codeword, [7, 3, 10, 6, 2, 9, 5, 1]);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct ListDecoder {
    code: ReedSolomon,
    method: ListMethod,
    plan: Plan,
    /// The same code, correcting all that it can, whatever the data symbols.
    unlimited: ReedSolomon,
    limits: Limits,
    evaluator: Evaluator,
}

impl ListDecoder {
    /// A decoder within [`MAX_LIST_WORK`] and [`MAX_LIST_MEMORY`].
    pub fn new(code: &ReedSolomon, method: ListMethod, radius: usize) -> Result<Self> {
        Self::with_limits(code, method, radius, MAX_LIST_WORK, MAX_LIST_MEMORY)
    }

    /// A decoder that may take `max_work` field operations and `max_memory` bytes a word.
    pub fn with_limits(
        code: &ReedSolomon,
        method: ListMethod,
        radius: usize,
        max_work: u64,
        max_memory: usize,
    ) -> Result<Self> {
        let limits = Limits {
            max_work,
            max_memory,
        };
        let plan = Plan::within(code, method, radius, 0, limits)?;
        let evaluator = Evaluator::new(code.field(), code.points(), code.k().max(code.r() + 1))?;
        Ok(Self {
            code: code.clone(),
            unlimited: code.with_limit(code.r() / 2)?.widened(),
            method,
            plan,
            limits,
            evaluator,
        })
    }

    /// The code.
    pub fn code(&self) -> &ReedSolomon {
        &self.code
    }

    /// The parameters and costs for a word with no erasures.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The codewords within the radius, nearest first, equals in lexicographic order.
    ///
    /// [`ReedSolomon::message`] gives a codeword's message.
    ///
    /// Distance is counted on the unerased positions. Erasures leave a shorter code, which is
    /// planned for afresh: the call is refused if the radius is then out of reach or too costly.
    pub fn decode(&self, word: &[u16], erasures: &[u32]) -> Result<Vec<Candidate>> {
        let code = &self.unlimited;
        let radius = self.plan.radius;
        let kept = self.unerased(word, erasures)?;
        let mut scratch = Scratch::<16>::new();
        let erasures = order::distinct(erasures, &mut scratch)?;
        let plan = match erasures.len() {
            0 => self.plan,
            erased => Plan::within(code, self.method, radius, erased, self.limits)?,
        };
        let candidate = |codeword: Vec<u16>| Candidate {
            distance: kept.iter().filter(|&&i| codeword[i] != word[i]).count(),
            codeword,
        };

        // A codeword this near leaves no room for another within the radius. Interpolation has no
        // use for one further off, so the hard decoder may give up there.
        let alone = kept.len() - code.k() - radius;
        let hard_limit = if plan.is_curve_fit() {
            code.t()
        } else {
            alone.min(code.t())
        };
        let mut nearest = memory::copied(word)?;
        let mut list = Vec::new();
        match code
            .with_limit(hard_limit)?
            .decode(RsMethod::Auto, &mut nearest, erasures, None)
        {
            Ok(_) => list.push(candidate(nearest)),
            Err(error) if error.is_uncorrectable() => {}
            Err(error) => return Err(error),
        }

        let may_have_others = list.first().is_none_or(|nearest| nearest.distance > alone);
        if may_have_others && plan.is_curve_fit() {
            let mut blanked = memory::copied(word)?;
            erasures.iter().for_each(|&i| blanked[i as usize] = 0);
            rational::extend(
                code,
                &self.evaluator,
                &blanked,
                &kept,
                erasures,
                radius,
                &mut list,
            )?;
        } else if may_have_others {
            let (shared, others) = kept.split_at(code.k());
            let others = memory::collect(others.iter().map(|&i| (i, word[i])))?;
            let codewords = self
                .interpolation(&plan, word, shared, &others)
                .codewords(&self.evaluator)?;
            list = memory::collect(codewords.into_iter().map(candidate))?;
        }
        list.retain(|candidate| {
            candidate.distance <= radius && self.code.admits(&candidate.codeword)
        });
        Ok(BinaryHeap::from(list).into_sorted_vec())
    }

    /// The first step alone: the least Q that passes with the plan's multiplicity through every
    /// (x_i, y_i / v_i). [`Bivariate::y_roots`] is the second.
    pub fn interpolate(&self, word: &[u16]) -> Result<Bivariate> {
        ensure!(
            !self.plan.is_curve_fit(),
            Parameter,
            "{self:?} decodes by fitting a rational curve, so it has no Q: make the decoder with \
             the method Sudan or Guruswami-Sudan"
        );
        let points = memory::collect(self.unerased(word, &[])?.into_iter().map(|i| (i, word[i])))?;
        Ok(self
            .interpolation(&self.plan, word, &[], &points)
            .solve()?
            .0)
    }

    fn unerased(&self, word: &[u16], erasures: &[u32]) -> Result<Vec<usize>> {
        check_len("word", word.len(), self.code.n())?;
        check_positions("erasure", erasures, word.len())?;
        if erasures.is_empty() {
            return self
                .code
                .field()
                .check("word", word)
                .and_then(|()| memory::collect(0..word.len()));
        }
        let mut erased = memory::filled(false, word.len())?;
        erasures.iter().for_each(|&i| erased[i as usize] = true);
        let kept = memory::collect((0..word.len()).filter(|&i| !erased[i]))?;
        kept.iter()
            .try_for_each(|&i| self.code.field().check_at("word", i, word[i]))?;
        Ok(kept)
    }

    fn interpolation<'a>(
        &'a self,
        plan: &Plan,
        word: &'a [u16],
        shared: &'a [usize],
        others: &'a [(usize, u16)],
    ) -> Interpolation<'a> {
        let Plan {
            multiplicity,
            max_size,
            degree_bound,
            ..
        } = *plan;
        Interpolation {
            code: &self.code,
            multiplicity,
            max_size,
            degree_bound,
            word,
            shared,
            others,
            lower: &[],
        }
    }
}

impl std::fmt::Debug for ListDecoder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{:?} for {:?} with {:?}",
            self.method, self.code, self.plan
        )
    }
}
