//! The syndromes of many words, in the code that is punctured at some erased positions.

use crate::error::Result;
use crate::field::{LANES, convert};
use crate::linear::SymbolMatrix;
use crate::rs::{LaneDecoder, ReedSolomon};
use crate::simd::Raw;
use crate::{memory, poly};

pub(super) struct Punctured<'a> {
    pub rs: &'a ReedSolomon,
    pub words: &'a SymbolMatrix,
    /// Column i of the parity-check matrix is `factors[i]` · (1, x_i, x_i², …). The factor is 0
    /// exactly at the erased positions.
    pub factors: Vec<u16>,
    /// A row for each check.
    pub syndromes: SymbolMatrix,
}

impl<'a> Punctured<'a> {
    pub fn new(rs: &'a ReedSolomon, words: &'a SymbolMatrix, erased: &[usize]) -> Result<Self> {
        let field = rs.field();
        let checks = rs.r() - erased.len();
        let gamma = rs.erasure_locator(erased)?;
        let factors = rs.checks_times(&gamma)?;
        let syndromes = if field.is_binary8() {
            rs.syndromes_of_columns(words, &gamma, checks)?
        } else {
            rs.syndromes_of_columns(words, &factors, checks)?
        };
        Ok(Self {
            rs,
            words,
            factors,
            syndromes,
        })
    }

    pub fn checks(&self) -> usize {
        self.syndromes.height()
    }

    /// The positions that are not erased.
    pub fn kept(&self) -> impl Iterator<Item = usize> {
        (0..self.rs.n()).filter(|&i| self.factors[i] != 0)
    }

    /// u·H: the polynomial u at each point, times that position's factor.
    pub fn times_h(&self, u: &[u16]) -> Result<Vec<u16>> {
        let evaluator = &self.rs.code.evaluator;
        evaluator.scaled_values(self.rs.field(), u, &self.factors)
    }
}

impl ReedSolomon {
    /// The erasure locator Γ = Π (x - x_e) at each point. The punctured code has the checks w_i ·
    /// Γ(x_i), and one syndrome fewer for each erasure.
    pub(super) fn erasure_locator(&self, erased: &[usize]) -> Result<Vec<u16>> {
        let field = self.field();
        let points = self.points();
        if erased.is_empty() {
            return memory::filled(field.one(), self.n());
        }
        let roots = memory::collect(erased.iter().map(|&i| points[i]))?;
        let mut gamma = self.code.span()?.differences(field, points, &roots, &[])?;
        erased.iter().for_each(|&i| gamma[i] = 0);
        Ok(gamma)
    }

    /// The checks w_i · Γ(x_i) of the punctured code.
    pub(super) fn checks_times(&self, gamma: &[u16]) -> Result<Vec<u16>> {
        let pairs = gamma.iter().zip(self.checks());
        memory::collect(pairs.map(|(&value, &check)| self.field().mul(value, check)))
    }

    /// The first `count` syndromes of the words, after each row is multiplied by its factor. Over
    /// GF(256) the tables include the w_i, so the `factors` must not.
    fn syndromes_of_columns(
        &self,
        words: &SymbolMatrix,
        factors: &[u16],
        count: usize,
    ) -> Result<SymbolMatrix> {
        let field = self.field();
        let mut syndromes = SymbolMatrix::zeroed(count, words.width())?;
        let mut blocks = memory::filled([0; LANES], self.n())?;
        for group in 0..words.width().div_ceil(LANES) {
            blocks.fill([0; LANES]);
            for (i, (block, &factor)) in blocks.iter_mut().zip(factors).enumerate() {
                field.add_multiple(factor, &words.blocks(i)[group], block);
            }
            let sums = if field.is_binary8() {
                self.syndromes_of_bytes(&blocks)?
            } else {
                poly::block_power_sums(field, self.points(), &blocks, count)?
            };
            for (j, sum) in sums.iter().enumerate().take(count) {
                syndromes.blocks_mut(j)[group] = *sum;
            }
        }
        Ok(syndromes)
    }

    /// The syndromes of 32 words of bytes, by the decoder in lanes.
    fn syndromes_of_bytes(&self, blocks: &[[u16; LANES]]) -> Result<Vec<[u16; LANES]>> {
        let mut room = memory::filled(Raw::default(), self.n() + self.r())?;
        let (rows, sums) = room.split_at_mut(self.n());
        convert(blocks.as_flattened(), rows.as_flattened_mut());
        let decoder = LaneDecoder::new(self, self.field().backend().narrowed(), self.n())?;
        decoder.syndromes(rows.as_flattened(), sums.as_flattened_mut());
        memory::collect(sums.iter().map(|sum| sum.map(u16::from)))
    }
}
