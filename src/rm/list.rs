//! List decoding of RM(1,m): the spectrum already scores every codeword.

use super::input::{Bits, Input};
use super::soft::check_finite;
use super::spectrum::{Spectrum, SpectrumScratch};
use super::{BitFormat, ReedMuller, Soft};
use crate::error::{Result, check_len, ensure};
use crate::simd::PORTABLE;
use crate::{memory, order};

impl ReedMuller {
    /// The message and distance of every codeword within `radius` of a packed word, nearest first.
    pub fn list(&self, word: &[u8], radius: usize) -> Result<Vec<(u32, u32)>> {
        check_len("word", word.len(), self.word_bytes())?;
        let n = self.n();
        ensure!(
            radius <= n,
            Parameter,
            "radius {radius} is more than the {n} bits of a word: the largest that works is {n}"
        );
        let floor = n as f64 - 2.0 * radius as f64 - 1.0;
        let mut ranking = Vec::new();
        self.format.read(n, 1, word, &mut |word, _| {
            ranking = self.rank::<Bits>(word, 2 * n, floor)?;
            Ok(())
        })?;
        memory::collect(
            ranking.into_iter().map(|(message, score)| (message, ((n as f64 - score) / 2.0) as u32)),
        )
    }

    /// The `count` messages of greatest correlation with n soft values, best first, each with it.
    pub fn best<T: Soft>(&self, values: &[T], count: usize) -> Result<Vec<(u32, f64)>> {
        check_len("values", values.len(), self.n())?;
        check_finite(self.backend, values)?;
        let size = 2 * self.n();
        ensure!(
            (1..=size).contains(&count),
            Parameter,
            "count is {count}, but must be from 1 to the code's {size} words"
        );
        self.format.check_type::<T>()?;
        if T::IS_UNSIGNED || self.format.contains(BitFormat::POSITIVE_ONE) {
            let signed = memory::collect(values.iter().map(|&value| self.format.signed(value)))?;
            return self.with_format(BitFormat::default())?.best(&signed, count);
        }
        let Some(floats) = T::inexact(PORTABLE, values) else {
            return self.rank::<T>(values, count, f64::NEG_INFINITY);
        };
        // One more than is asked for, since the last must stand clear of it.
        let mut ranking = self.rank::<T>(values, count + 1, f64::NEG_INFINITY)?;
        let rounding = self.rounding(floats);
        if !ranking.windows(2).all(|pair| rounding.is_clear(pair[0].1, pair[1].1)) {
            return self.rank_exactly(floats, count);
        }
        ranking.truncate(count);
        Ok(ranking)
    }

    /// The best `count` of the codewords that score above `floor`.
    fn rank<I: Input>(&self, word: &[I::Unit], count: usize, mut floor: f64) -> Result<Vec<(u32, f64)>> {
        let mut scratch = SpectrumScratch::new();
        let mut spectrum = Spectrum::new::<I>(self, &mut scratch)?;
        spectrum.compute::<I>(word);
        let keep_best = |ranking: &mut Vec<(u32, f64)>| {
            let tie = |message: u32| (message % self.n() as u32, message);
            order::sort_by(ranking, |a, b| b.1.total_cmp(&a.1).then(tie(a.0).cmp(&tie(b.0))));
            ranking.truncate(count);
        };
        let mut ranking = Vec::new();
        for index in 0..self.n() {
            let value = spectrum.coefficient(index);
            // Adding to 0.0 turns -0.0, which would sort apart, into 0.0.
            for (negative, score) in [(false, 0.0 + value), (true, 0.0 - value)] {
                if score > floor {
                    memory::push(&mut ranking, (self.message_of(index, negative), score))?;
                }
            }
            if ranking.len() >= 2 * count {
                keep_best(&mut ranking);
                floor = ranking[count - 1].1;
            }
        }
        keep_best(&mut ranking);
        Ok(ranking)
    }
}
