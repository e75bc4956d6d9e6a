//! Shards: n byte buffers of one length, in which each column is a systematic codeword.
//!
//! Any k shards predict all the others. Where a prediction disagrees with at most t of them, it is
//! the one codeword within t of the column, whichever shards are bad there. Only a column with an
//! error among the k needs the decoder, and what that finds is used to choose a better k.

use crate::error::{Error, Result, check_optional, ensure, misuse};
use crate::field::{Binary8, Kind, Lanes};
use crate::order::distinct;
use crate::rs::{Predictor, ReedSolomon, RsMethod, TILE};
use crate::simd::{Scratch, Simd, kernel, with_simd};

/// Choosing new sources costs about as much as decoding this many columns singly.
const REBASE_COLUMNS: usize = 16;

/// Evaluates `$body` with `$l` bound to the arithmetic of GF(256).
macro_rules! with_bytes {
    ($field:expr, |$l:ident| $body:expr) => {{
        let field = $field;
        let Kind::Binary8(tables) = field.kind() else { unreachable!("check_shards admits GF(256) only") };
        with_simd!(field.backend(), |simd| {
            let $l = Binary8 { simd, field, tables };
            kernel!($l, $body)
        })
    }};
}

impl ReedSolomon {
    /// Computes the last n - k shards from the first k. The field must be GF(256).
    pub fn encode_shards(&self, shards: &mut [&mut [u8]]) -> Result<()> {
        let len = self.check_shards(shards)?;
        let mut predictor = Predictor::new(self, |_| ())?;
        with_bytes!(self.field(), |l| for start in (0..len).step_by(TILE) {
            let width = TILE.min(len - start);
            predictor.predict(l, shards, start, width);
            for (&target, prediction) in predictor.targets.iter().zip(&*predictor.predictions) {
                shards[target][start..start + width].copy_from_slice(&prediction[..width]);
            }
        });
        Ok(())
    }

    /// Fills in the `missing` shards and changes no other. A column in which the others disagree
    /// is left as it came, and the call is then uncorrectable: [`Self::repair_shards`] may mend it.
    pub fn rebuild_shards(&self, shards: &mut [&mut [u8]], missing: &[u32]) -> Result<()> {
        self.with_limit(0)?.repair_shards(shards, missing, None)
    }

    /// Fills in the `missing` shards, and finds and repairs corrupt ones. `corrupt` gets a flag for
    /// each shard: whether it was present and changed.
    ///
    /// Each column needs 2 · wrong + missing ≤ n - k, and different columns may have different bad
    /// shards. A column past that is left as it came, and the call is uncorrectable at the end.
    pub fn repair_shards(
        &self,
        shards: &mut [&mut [u8]],
        missing: &[u32],
        corrupt: Option<&mut [bool]>,
    ) -> Result<()> {
        let (len, n) = (self.check_shards(shards)?, self.n());
        check_optional("corrupt", corrupt.as_deref(), n)?;
        if let Some(shard) = missing.iter().find(|&&shard| shard as usize >= n) {
            return Err(misuse!(Position, "missing shard {shard} is outside a set of {n} shards"));
        }
        let mut sorted = Scratch::<16>::new();
        let missing = distinct(missing, &mut sorted)?;
        let left = n - missing.len();
        ensure!(
            left >= self.k(),
            Parameter,
            "too few shards: {left} of {n} are left, and {} are needed",
            self.k()
        );

        let mut repair =
            Repair { rs: self, missing, is_missing: [false; 256], changed: [false; 256], failed: false };
        missing.iter().for_each(|&shard| repair.is_missing[shard as usize] = true);
        let (mut predictor, state) = (Predictor::new(self, |shard| repair.is_missing[shard])?, &mut repair);
        with_bytes!(self.field(), |l| {
            for start in (0..len).step_by(TILE) {
                state.tile(l, &mut predictor, shards, start, TILE.min(len - start))?;
            }
            Ok(())
        })?;
        for (shard, flag) in corrupt.unwrap_or_default().iter_mut().enumerate() {
            *flag = repair.changed[shard] && !repair.is_missing[shard];
        }
        if repair.failed { Err(Error::UNCORRECTABLE) } else { Ok(()) }
    }

    pub(crate) fn check_shard_count(&self, count: usize) -> Result<()> {
        ensure!(
            self.field().order() == 256,
            Parameter,
            "shards are bytes, so they need GF(256), not {}",
            self.field()
        );
        ensure!(
            count == self.n(),
            Length,
            "there are {count} shards, but {self:?} has {}, missing ones included",
            self.n()
        );
        Ok(())
    }

    /// The shards' common length.
    fn check_shards(&self, shards: &[&mut [u8]]) -> Result<usize> {
        self.check_shard_count(shards.len())?;
        let len = shards[0].len();
        match shards.iter().position(|shard| shard.len() != len) {
            Some(i) => {
                Err(misuse!(Length, "shard {i} has length {}, but shard 0 has length {len}", shards[i].len()))
            }
            None => Ok(len),
        }
    }
}

struct Repair<'a> {
    rs: &'a ReedSolomon,
    missing: &'a [u32],
    is_missing: [bool; 256],
    changed: [bool; 256],
    failed: bool,
}

impl Repair<'_> {
    #[inline(always)]
    fn tile<S: Simd>(
        &mut self,
        l: Binary8<S>,
        predictor: &mut Predictor,
        shards: &mut [&mut [u8]],
        start: usize,
        len: usize,
    ) -> Result<()> {
        let limit = self.rs.t().min((self.rs.r() - self.missing.len()) / 2) as u8;
        let mut may_rebase = true;
        loop {
            predictor.predict(l, shards, start, len);
            let (mut disagreements, mut disagrees) = ([0u8; TILE], [true; 256]);
            for (&target, prediction) in predictor.targets.iter().zip(&*predictor.predictions) {
                if !self.is_missing[target] {
                    let mut any = 0;
                    for ((count, a), b) in
                        disagreements.iter_mut().zip(prediction).zip(&shards[target][start..start + len])
                    {
                        *count += u8::from(a != b);
                        any |= a ^ b;
                    }
                    disagrees[target] = any != 0;
                }
            }
            let doubtful =
                || (0..len).filter(|&column| disagreements[column] > limit).map(|column| start + column);
            let count = disagreements.iter().fold(0, |count, &d| count + u16::from(d > limit));
            if usize::from(count) > REBASE_COLUMNS && std::mem::take(&mut may_rebase) {
                let wrong = self.column(shards, doubtful().next().expect("one was counted"))?;
                *predictor = Predictor::new(self.rs, |shard| {
                    (self.is_missing[shard], wrong[shard], self.changed[shard])
                })?;
                continue;
            }
            for (&target, prediction) in predictor
                .targets
                .iter()
                .zip(&*predictor.predictions)
                .filter(|(target, _)| disagrees[**target])
            {
                if self.is_missing[target] {
                    // It may be fresh from malloc, so it is only written.
                    let shard = &mut shards[target][start..start + len];
                    match count {
                        0 => shard.copy_from_slice(&prediction[..len]),
                        _ => (0..len)
                            .filter(|&j| disagreements[j] <= limit)
                            .for_each(|j| shard[j] = prediction[j]),
                    }
                    continue;
                }
                let mut any = 0;
                for ((old, &new), &d) in
                    shards[target][start..start + len].iter_mut().zip(prediction).zip(&disagreements)
                {
                    let change = if d <= limit { *old ^ new } else { 0 };
                    *old ^= change;
                    any |= change;
                }
                self.changed[target] |= any != 0;
            }
            for column in doubtful().take(count.into()) {
                self.column(shards, column)?;
            }
            return Ok(());
        }
    }

    /// Decodes one column on its own, and says which shards it changed.
    #[inline(never)]
    fn column(&mut self, shards: &mut [&mut [u8]], column: usize) -> Result<[bool; 256]> {
        let (mut word, mut wrong) = ([0; 256], [false; 256]);
        (0..shards.len()).filter(|&i| !self.is_missing[i]).for_each(|i| word[i] = shards[i][column]);
        match self.rs.decode(RsMethod::Auto, &mut word[..shards.len()], self.missing, None) {
            Err(error) if !error.is_uncorrectable() => return Err(error),
            Err(_) => self.failed = true,
            Ok(_) => {
                for (i, shard) in shards.iter_mut().enumerate() {
                    wrong[i] = !self.is_missing[i] && shard[column] != word[i];
                    (shard[column], self.changed[i]) = (word[i], self.changed[i] | wrong[i]);
                }
            }
        }
        Ok(wrong)
    }
}
