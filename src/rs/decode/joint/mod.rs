//! Joint decoding: many words that are wrong at the same positions, as the columns of shards are.
//!
//! It equals [`textbook::interleaved::locate`](crate::textbook::interleaved::locate). The words
//! share one locator. With e errors and r checks, each word gives r - e equations for its e
//! unknown coefficients. So ℓ independent words reach ℓ / (ℓ + 1) of r, and r - 1 of them reach
//! r - 1, where one word stops at half.
//!
//! 1. Take every word's syndromes, with the erased positions punctured.
//! 2. `synthesis` finds the shortest recurrence that they all obey.
//! 3. Its roots are the wrong positions, if they are all points of the code.
//!
//! Positions that have changed places have errors that are not independent. `misplaced` finds
//! those first.

mod misplaced;
mod synthesis;
mod words;

pub(crate) use words::Words;

use crate::error::Result;
use crate::field::{LANES, convert, with_binary8};
use crate::rs::ReedSolomon;
use crate::simd::Raw;
use crate::{memory, poly};

/// Positions without which the words are codewords.
pub(crate) struct Explanation {
    /// They ascend.
    pub positions: Vec<usize>,
    /// How many of the words had independent errors.
    pub rank: usize,
}

impl ReedSolomon {
    /// The fewest wrong positions that explain all the `words`, if those are fewer than the checks
    /// that the `erased` leave. The field is GF(256) or GF(65536).
    pub(crate) fn locate_jointly(
        &self,
        words: &Words,
        erased: &[u32],
    ) -> Result<Option<Explanation>> {
        let field = self.field();
        let syndromes = self.joint_syndromes(words, &|i| i, erased)?;
        let recurrence = synthesis::shortest_recurrence(field, &syndromes)?;
        let length = recurrence.lambda.len() - 1;
        if length >= syndromes.len() {
            return Ok(None);
        }
        let locator = memory::collect(recurrence.lambda.iter().rev().copied())?;
        let mut values = self.code.evaluator.values(field, &locator)?;
        erased
            .iter()
            .for_each(|&i| values[i as usize] = field.one());
        let positions = memory::collect((0..self.n()).filter(|&i| values[i] == 0))?;
        let rank = recurrence.rank;
        Ok((positions.len() == length).then_some(Explanation { positions, rank }))
    }

    /// The syndromes in the code that lacks the `erased` positions. Its checks are this code's
    /// times Π (x - x_e), and it has as many fewer. Each position takes the row that `row_of`
    /// gives.
    fn joint_syndromes(
        &self,
        words: &Words,
        row_of: &dyn Fn(usize) -> usize,
        erased: &[u32],
    ) -> Result<Words> {
        let field = self.field();
        let points = self.points();
        let roots = memory::collect(erased.iter().map(|&i| points[i as usize]))?;
        let mut factors = self.code.span()?.differences(field, points, &roots, &[])?;
        erased.iter().for_each(|&i| factors[i as usize] = 0);
        if !field.is_binary8() {
            for (factor, &check) in factors.iter_mut().zip(self.checks()) {
                *factor = field.mul(*factor, check);
            }
        }

        let mut syndromes = Words::zeroed(self.r() - erased.len(), words.count())?;
        let mut blocks = memory::filled([0; LANES], self.n())?;
        for group in 0..words.count().div_ceil(LANES) {
            blocks.fill([0; LANES]);
            for (i, (block, &factor)) in blocks.iter_mut().zip(&factors).enumerate() {
                field.add_multiple(factor, &words.blocks(row_of(i))[group], block);
            }
            let sums = if field.is_binary8() {
                self.syndromes_of_bytes(&blocks)?
            } else {
                poly::block_power_sums(field, points, &blocks, syndromes.len())?
            };
            for (j, sum) in sums.iter().enumerate().take(syndromes.len()) {
                syndromes.blocks_mut(j)[group] = *sum;
            }
        }
        Ok(syndromes)
    }

    /// By the tables of the decoder in lanes, which hold the checks.
    fn syndromes_of_bytes(&self, blocks: &[[u16; LANES]]) -> Result<Vec<[u16; LANES]>> {
        let mut room = memory::filled(Raw::default(), self.n() + self.r())?;
        let (rows, sums) = room.split_at_mut(self.n());
        convert(blocks.as_flattened(), rows.as_flattened_mut());
        let tables = self.code.lane_tables()?;
        with_binary8!(self.field(), |l| tables.syndromes.power_sums(l, rows, sums));
        memory::collect(sums.iter().map(|sum| sum.map(u16::from)))
    }

    /// The positions whose symbols have changed places among themselves, alike in all the `words`.
    pub(crate) fn misplaced(&self, words: &Words, erased: &[u32]) -> Result<Vec<usize>> {
        let syndromes =
            |row_of: &dyn Fn(usize) -> usize| self.joint_syndromes(words, row_of, erased);
        misplaced::find(self.field(), words, erased, &syndromes)
    }
}
