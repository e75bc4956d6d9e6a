//! Rebuilds and repairs shards, a tile of columns at a time.
//!
//! Any k shards predict all the others. Where a prediction disagrees with at most t of them, it is
//! the one codeword within t of the column, whichever shards are bad there. Only a column with an
//! error among the k needs the decoder, and what that finds is used to choose a better k.

use super::lanes::{self, Words};
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::order;
use crate::rs::{Predictor, ReedSolomon, RsMethod};
use crate::simd::{Filling, Raw, Scratch};

/// The longest code over GF(256).
pub(crate) const MAX_SHARDS: usize = 256;

/// The columns taken at once.
const TILE: usize = 1024;

/// Choosing new sources costs about as much as decoding this many columns singly.
const REBASE_COLUMNS: usize = 16;

/// And making a punctured code for the decoder in lanes, about as much as this many.
const PUNCTURE_COLUMNS: usize = 256;

pub(super) struct Repair<'a, 'b> {
    rs: &'a ReedSolomon,
    /// The most wrong shards in a column.
    limit: usize,
    shards: &'a mut [&'b mut [u8]],
    missing: &'a [u32],
    /// The k sources, the spares that are present, the missing that are wanted, and the rest.
    order: [u8; MAX_SHARDS],
    present: usize,
    wanted: usize,
    changed: [bool; MAX_SHARDS],
    failed: bool,
    /// The code of the present shards, once enough columns have been decoded singly to repay it.
    punctured: Option<ReedSolomon>,
    decoded_singly: usize,
}

/// Columns of the present shards, as words.
struct Columns<'a, 'b> {
    shards: &'a mut [&'b mut [u8]],
    present: &'a [u8],
    start: usize,
    changed: &'a mut [bool; MAX_SHARDS],
}

impl Words for Columns<'_, '_> {
    fn load(&self, first: usize, count: usize, rows: &mut [Raw]) {
        lanes::copied(
            self.present.iter().map(|&i| &self.shards[usize::from(i)][self.start + first..]),
            count,
            rows,
        );
    }

    #[inline(always)]
    fn symbol(&self, word: usize, position: usize) -> u8 {
        self.shards[usize::from(self.present[position])][self.start + word]
    }

    #[inline(always)]
    fn flip(&mut self, word: usize, position: usize, error: u8) {
        let shard = usize::from(self.present[position]);
        self.shards[shard][self.start + word] ^= error;
        self.changed[shard] = true;
    }
}

impl<'a, 'b> Repair<'a, 'b> {
    /// `missing` is ascending.
    pub fn new(
        rs: &'a ReedSolomon,
        limit: usize,
        shards: &'a mut [&'b mut [u8]],
        missing: &'a [u32],
    ) -> Self {
        let (present, mut order) = (shards.len() - missing.len(), [0; MAX_SHARDS]);
        let wanted = missing.iter().filter(|&&i| !shards[i as usize].is_empty()).count();
        let mut next = [0, present, present + wanted];
        for (i, shard) in shards.iter().enumerate() {
            let part = if missing.binary_search(&(i as u32)).is_ok() {
                1 + usize::from(shard.is_empty())
            } else {
                0
            };
            order[next[part]] = i as u8;
            next[part] += 1;
        }
        Self {
            rs,
            limit,
            shards,
            missing,
            order,
            present,
            wanted,
            changed: [false; MAX_SHARDS],
            failed: false,
            punctured: None,
            decoded_singly: 0,
        }
    }

    fn predictor(&self) -> Result<Predictor<'a>> {
        Predictor::new(self.rs, &self.order[..self.rs.n()], self.present + self.wanted - self.rs.k())
    }

    pub fn run(mut self, len: usize, corrupt: Option<&mut [bool]>) -> Result<()> {
        let (k, mut predictor) = (self.rs.k(), self.predictor()?);
        if self.present == k {
            // With nothing to check, the predictions go straight to the missing shards.
            let (mut sources, mut targets) =
                (Filling::<&[u8], MAX_SHARDS>::new(), Filling::<&mut [u8], MAX_SHARDS>::new());
            for (i, shard) in (0..).zip(self.shards.iter_mut()).filter(|(_, shard)| !shard.is_empty()) {
                if self.missing.binary_search(&i).is_ok() { targets.push(shard) } else { sources.push(shard) }
            }
            predictor.predict(&sources, 0, &mut targets);
        } else {
            let (mut scratch, targets) = (Scratch::<128>::new(), self.present + self.wanted - k);
            let predictions = scratch.zeroed(targets * TILE.min(len))?;
            for start in (0..len).step_by(TILE) {
                let width = TILE.min(len - start);
                self.tile(&mut predictor, start, width, &mut predictions[..targets * width])?;
            }
        }
        corrupt.unwrap_or_default().iter_mut().zip(self.changed).for_each(|(flag, changed)| *flag = changed);
        if self.failed { Err(Error::UNCORRECTABLE) } else { Ok(()) }
    }

    /// Predicts the spares and the wanted. Says which spares disagree, and whether more than the limit
    /// do, in which case it counts them in each column.
    fn compare(
        &self,
        predictor: &Predictor,
        start: usize,
        predictions: &mut [u8],
        counts: &mut [u8],
    ) -> ([bool; MAX_SHARDS], bool) {
        let (k, width, mut disagrees) = (self.rs.k(), counts.len(), [false; MAX_SHARDS]);
        let (mut sources, mut targets) =
            (Filling::<&[u8], MAX_SHARDS>::new(), Filling::<&mut [u8], MAX_SHARDS>::new());
        self.order[..k].iter().for_each(|&i| sources.push(self.shards[usize::from(i)]));
        predictions.chunks_exact_mut(width).for_each(|prediction| targets.push(prediction));
        predictor.predict(&sources, start, &mut targets);
        let spares = || {
            self.order[k..self.present]
                .iter()
                .map(|&i| &self.shards[usize::from(i)][start..start + width])
                .zip(&*targets)
        };
        disagrees
            .iter_mut()
            .zip(spares())
            .for_each(|(flag, (spare, prediction))| *flag = spare != &**prediction);
        let is_doubtful = disagrees[..self.present - k].iter().filter(|&&flag| flag).count() > self.limit;
        if is_doubtful {
            counts.fill(0);
            for (spare, prediction) in spares() {
                counts
                    .iter_mut()
                    .zip(spare)
                    .zip(&**prediction)
                    .for_each(|((count, a), b)| *count += u8::from(a != b));
            }
        }
        (disagrees, is_doubtful)
    }

    fn tile(
        &mut self,
        predictor: &mut Predictor<'a>,
        start: usize,
        width: usize,
        predictions: &mut [u8],
    ) -> Result<()> {
        let (k, limit, counts) = (self.rs.k(), self.limit as u8, &mut [0; TILE][..width]);
        let (mut may_rebase, mut may_decode) = (limit > 0, limit > 0);
        let (disagrees, doubts) = loop {
            let (disagrees, is_doubtful) = self.compare(predictor, start, predictions, counts);
            let doubts = if is_doubtful {
                counts.iter().fold(0u16, |sum, &count| sum + u16::from(count > limit)).into()
            } else {
                0
            };
            let mut doubtful = (0..width).filter(|&j| counts[j] > limit).map(|j| start + j);
            if doubts > REBASE_COLUMNS && std::mem::take(&mut may_rebase) {
                let (wrong, changed) =
                    (self.decode_column(doubtful.next().expect("one was counted"))?, &self.changed);
                order::sort_by(&mut self.order[..self.present], |&a, &b| {
                    let [a, b] = [a, b].map(usize::from).map(|i| (wrong[i], changed[i], i));
                    a.cmp(&b)
                });
                *predictor = self.predictor()?;
            } else if doubts > 0 && std::mem::take(&mut may_decode) {
                may_rebase = false;
                self.decoded_singly += doubts;
                match doubts > width / 16
                    && (self.missing.is_empty() || self.decoded_singly > PUNCTURE_COLUMNS)
                {
                    true => self.decode_in_lanes(start, width)?,
                    false => doubtful.try_for_each(|column| self.decode_column(column).map(drop))?,
                }
            } else {
                break (disagrees, doubts);
            }
        };
        self.failed |= doubts > 0;
        for (target, prediction) in predictions.chunks_exact(width).enumerate() {
            let (i, is_missing) = (usize::from(self.order[k + target]), k + target >= self.present);
            let shard = &mut self.shards[i][start..start + width];
            if doubts == 0 && (is_missing || disagrees[target]) {
                shard.copy_from_slice(prediction);
                self.changed[i] |= !is_missing;
            } else if doubts > 0 {
                // A missing shard may be fresh from malloc, so it is only written.
                for j in (0..width).filter(|&j| counts[j] <= limit) {
                    if is_missing || shard[j] != prediction[j] {
                        (shard[j], self.changed[i]) = (prediction[j], !is_missing);
                    }
                }
            }
        }
        Ok(())
    }

    /// Mends the present shards in one column, if it can, and says which it changed.
    fn decode_column(&mut self, column: usize) -> Result<[bool; MAX_SHARDS]> {
        let (word, mut wrong) = (&mut [0; MAX_SHARDS][..self.rs.n()], [false; MAX_SHARDS]);
        let present = self.order[..self.present].iter().map(|&i| usize::from(i));
        present.clone().for_each(|i| word[i] = self.shards[i][column]);
        match self.rs.repair(RsMethod::Auto, word.into(), self.missing, None) {
            Err(error) if !error.is_uncorrectable() => return Err(error),
            _ => {}
        }
        for i in present {
            if self.shards[i][column] != word[i] {
                (self.shards[i][column], wrong[i], self.changed[i]) = (word[i], true, true);
            }
        }
        Ok(wrong)
    }

    /// The same for every column of a tile.
    fn decode_in_lanes(&mut self, start: usize, width: usize) -> Result<()> {
        if self.punctured.is_none() && !self.missing.is_empty() {
            self.punctured = Some(self.rs.punctured(self.missing)?);
        }
        let present = &mut { self.order }[..self.present];
        order::sort(present);
        let mut columns = Columns { shards: self.shards, present, start, changed: &mut self.changed };
        // A column that fails here is still doubtful afterwards.
        lanes::decode(
            self.punctured.as_ref().unwrap_or(self.rs),
            self.present,
            width,
            &mut columns,
            &mut Tally::new(None, width)?,
        )
    }
}
