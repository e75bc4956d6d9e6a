//! Stops column-by-column repair from overwriting data that only looks like damage.
//!
//! Scattered damage may include a torn write, each of whose columns looks repairable. Those columns
//! have one *support*: they are wrong in the same shards. So the columns are grouped by support,
//! and `dependence` judges a sample of each group.
//!
//! Supports are counted by their hashes, in a small table, as in Misra and Gries's algorithm for
//! frequent items: if no slot is free, a column cancels one in another slot. Random supports then
//! seldom gather a sample.

use super::columns::TileErrors;
use crate::error::Result;
use crate::memory;
use crate::shards::locate::dependence::{self, Blame, COLUMNS_PAST_RANK, Cause};
use crate::shards::set::Set;

/// The slots in the table: more than the runs of damage that are likely to be interleaved.
const SLOTS: usize = 16;

/// A sample has this many columns beyond the minimum, since errors may repeat.
const COLUMNS_TO_SPARE: usize = 5;

/// 2^16 over the golden ratio.
const SCATTER: u16 = 0x9e37;

#[derive(Clone, Default)]
struct Slot {
    /// The number of shards in the support.
    weight: usize,
    columns: Vec<usize>,
    /// Whether a sample has been judged to be corruption.
    is_cleared: bool,
}

pub(super) struct Supports {
    hashes: [u16; SLOTS],
    slots: Vec<Slot>,
    /// The slot that is next to lose a column.
    victim: usize,
}

impl Supports {
    pub fn new() -> Result<Self> {
        Ok(Self {
            hashes: [0; SLOTS],
            slots: memory::filled(Slot::default(), SLOTS)?,
            victim: 0,
        })
    }

    /// Adds the `errors` of a tile that has these `columns`. Returns whether some errors are data.
    #[inline(never)]
    pub fn add(
        &mut self,
        set: Set,
        errors: &TileErrors,
        columns: std::ops::Range<usize>,
    ) -> Result<bool> {
        if errors.rows().nth(1).is_none() {
            return Ok(false);
        }
        let format = set.rs.shard_format();
        let mut sums = memory::filled(0, 2 * columns.len())?;
        let (hashes, weights) = sums.split_at_mut(columns.len());
        for (shard, row) in errors.rows() {
            let product = (shard as u16).wrapping_add(1).wrapping_mul(SCATTER);
            let key = (product ^ product >> 7).wrapping_mul(SCATTER);
            format.add_where_not_zero(row, key, hashes);
            format.add_where_not_zero(row, 1, weights);
        }

        // The columns of a run of damage have one support, of which a sample is enough.
        let mut cleared = None;
        for (column, (&hash, &weight)) in columns.zip(hashes.iter().zip(&*weights)) {
            if weight < 2 || cleared == Some(hash) {
                continue;
            }
            let Some(slot) = self.slot_for(hash, weight.into()) else {
                continue;
            };
            if slot.is_cleared {
                cleared = Some(hash);
                continue;
            }
            memory::push(&mut slot.columns, column)?;
            let is_full = slot.columns.len() == slot.fewest_columns() + COLUMNS_TO_SPARE;
            if is_full && slot.holds_data(set)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The slot of a support, if it has one or can take one.
    #[inline]
    fn slot_for(&mut self, hash: u16, weight: usize) -> Option<&mut Slot> {
        let is_own = |&i: &usize| self.hashes[i] == hash && self.slots[i].weight == weight;
        if self.hashes.contains(&hash)
            && let Some(i) = (0..SLOTS).find(is_own)
        {
            return Some(&mut self.slots[i]);
        }
        self.victim = (self.victim + 1) % SLOTS;
        let slot = &mut self.slots[self.victim];
        if slot.columns.pop().is_some() {
            return None;
        }
        self.hashes[self.victim] = hash;
        slot.weight = weight;
        slot.is_cleared = false;
        Some(slot)
    }

    /// Judges the samples that are not yet full. Returns whether some errors are data.
    pub fn finish(&mut self, set: Set) -> Result<bool> {
        for slot in &mut self.slots {
            if slot.columns.len() >= slot.fewest_columns() && slot.holds_data(set)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Slot {
    /// The fewest columns that can confirm a circuit. Dependent errors have a rank of at most
    /// `weight` - 1.
    fn fewest_columns(&self) -> usize {
        self.weight + COLUMNS_PAST_RANK - 1
    }

    /// Judges the sample, and empties it.
    #[inline(never)]
    fn holds_data(&mut self, set: Set) -> Result<bool> {
        let errors = set.errors_in(&set.column(self.columns[0])?)?;
        let mut is_blamed = memory::filled(false, set.rs.n())?;
        for &(shard, _) in errors.iter().flatten() {
            is_blamed[shard] = true;
        }
        let blame = Blame {
            is_blamed: &is_blamed,
            shards: &set.chosen(&is_blamed)?,
            column: 0,
            may_sample: true,
            is_wiped: &|shard| set.is_wiped(shard),
        };
        let cause = set.with_columns(&self.columns, |sample| dependence::cause(sample, blame))?;
        self.columns.clear();
        self.is_cleared = true;
        Ok(cause == Cause::Data)
    }
}
