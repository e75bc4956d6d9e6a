//! The list decoder: its checks, its choice of method, and the list.

use super::{Interpolation, ListMethod, Plan};
use crate::error::{Result, check_len, check_positions};
use crate::limits::{MAX_LIST_MEMORY, MAX_LIST_WORK};
use crate::linear::Candidate;
use crate::poly::{Bivariate, Evaluator};
use crate::rs::ReedSolomon;
use crate::{memory, order};

/// Finds exactly the codewords within a radius.
///
/// ```
/// use corrigo::{Field, ListDecoder, ListMethod, ReedSolomon};
///
/// let code = ReedSolomon::evaluation(&Field::prime(11)?, &[0, 1, 2, 3, 4, 5, 6, 7], None, 2)?;
/// let list = ListDecoder::new(&code, ListMethod::Sudan, 4)?.decode(&[3, 3, 10, 6, 5, 9, 10, 2], &[])?;
/// assert_eq!(list[0].codeword, [7, 3, 10, 6, 2, 9, 5, 1]);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct ListDecoder {
    code: ReedSolomon,
    method: ListMethod,
    plan: Plan,
    max_work: u64,
    max_memory: usize,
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
        let plan = Plan::new(code, method, radius, 0)?.within(max_work, max_memory)?;
        let evaluator = Evaluator::new(code.field(), code.points(), code.k())?;
        Ok(Self { code: code.clone(), method, plan, max_work, max_memory, evaluator })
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
        let code = &self.code;
        let kept = self.unerased(word, erasures)?;
        let plan = match code.n() - kept.len() {
            0 => self.plan,
            erased => Plan::new(code, self.method, self.plan.radius, erased)?
                .within(self.max_work, self.max_memory)?,
        };
        // Subtracting a codeword that shares k symbols turns their constraints into a known factor
        // of Q. That saves about 2k/n of the work, and is not worth its own cost at a tiny rate.
        let shared = if 16 * code.k() >= kept.len() { code.k() } else { 0 };
        let (others, mut list) = (memory::collect(kept[shared..].iter().map(|&i| (i, word[i])))?, Vec::new());
        for codeword in
            self.interpolation(&plan, word, &kept[..shared], &others).codewords(&self.evaluator)?
        {
            let distance = kept.iter().filter(|&&i| codeword[i] != word[i]).count();
            if distance <= plan.radius {
                memory::push(&mut list, Candidate { distance, codeword })?;
            }
        }
        order::sort(&mut list);
        Ok(list)
    }

    /// The first step alone: the least Q that passes with the plan's multiplicity through every
    /// (x_i, y_i / v_i). [`Bivariate::y_roots`] is the second.
    pub fn interpolate(&self, word: &[u16]) -> Result<Bivariate> {
        let points = memory::collect(self.unerased(word, &[])?.into_iter().map(|i| (i, word[i])))?;
        Ok(self.interpolation(&self.plan, word, &[], &points).solve()?.0)
    }

    fn unerased(&self, word: &[u16], erasures: &[u32]) -> Result<Vec<usize>> {
        check_len("word", word.len(), self.code.n())?;
        check_positions("erasure", erasures, word.len())?;
        let mut erased = memory::filled(false, word.len())?;
        erasures.iter().for_each(|&i| erased[i as usize] = true);
        let kept = memory::collect((0..word.len()).filter(|&i| !erased[i]))?;
        kept.iter().try_for_each(|&i| self.code.field().check_at("word", i, word[i]))?;
        Ok(kept)
    }

    fn interpolation<'a>(
        &'a self,
        plan: &Plan,
        word: &'a [u16],
        shared: &'a [usize],
        others: &'a [(usize, u16)],
    ) -> Interpolation<'a> {
        let Plan { multiplicity, max_size, degree_bound, .. } = *plan;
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
        write!(f, "{:?} for {:?} with {:?}", self.method, self.code, self.plan)
    }
}
