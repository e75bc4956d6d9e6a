//! Decides whether the errors of the blamed shards are corruption, or data.
//!
//! Random corruption is linearly independent from shard to shard. Suppose that fewer than r shards
//! are bad, and a blamed shard's errors are independent of the others'. Then its column of the
//! parity-check matrix is in the span of the bad shards' columns, so in an MDS code it is truly bad
//! (Metzner and Kapturowski).
//!
//! So a good shard that is blamed always lies in a circuit of the `relations`. Its "errors" are
//! data: what was wiped elsewhere, or the difference between two versions. Swaps and wipes make
//! circuits too, but the `pattern` of each shard tells them apart.

use std::ops::Range;

use super::interleaved::MOST_CHECKS_TO_ELIMINATE;
use super::pattern::{Columns, Pattern};
use super::relations::Relations;
use crate::error::Result;
use crate::field::LINE;
use crate::linear::SymbolMatrix;
use crate::memory;
use crate::shards::comparison::{Comparison, tiles};
use crate::shards::set::Set;

/// The smallest sample of shards of two-byte symbols. One line has enough columns to find their
/// relations.
const LEAST_SAMPLE: usize = 30;

/// Elimination takes rows³ steps. With this many bytes in the set for each step, it costs a small
/// part of one pass.
const BYTES_A_STEP: f64 = 8.0;

/// Random errors in c columns have a deficient rank ρ with a chance of about q^(ρ - c). A circuit
/// that holds in ρ + this many columns is taken to be real.
pub(in crate::shards) const COLUMNS_PAST_RANK: usize = 2;

/// With fewer wrong columns than this, a shard may look blank or swapped by chance.
pub(super) const COLUMNS_OF_A_PATTERN: usize = 3;

/// Shards that satisfy fewer checks than this may agree by chance.
const SYMBOLS_OF_A_VERSION: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::shards) enum Cause {
    /// The errors are independent, apart from those of swapped or blank shards.
    Corruption,
    /// The errors are dependent, but too few distinct columns are wrong to tell why.
    Unclear,
    /// The blamed shards hold real data, such as a stale copy.
    Data,
}

/// What explains the relation among the shards of one circuit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Circuit {
    /// Each shard is swapped or wiped, and more columns cannot change that.
    Settled,
    /// Each shard is swapped, or is blank wherever it is wrong.
    Blank,
    /// Like `Blank`, but of more than k shards. Any wipe of so many has dependent errors.
    BlankPastK,
    FewColumns,
    Data,
}

/// An explanation to be judged: the shards without which a set agrees.
#[derive(Clone, Copy)]
pub(in crate::shards) struct Blame<'a> {
    pub is_blamed: &'a [bool],
    /// The blamed shards that may lie in circuits, ascending.
    pub shards: &'a [usize],
    /// A column in which several of them are wrong.
    pub column: usize,
    /// Whether it is enough to test a sample of [`most_rows`] shards.
    pub may_sample: bool,
    /// Whether a shard is blank throughout. The set being judged may have only some of its columns.
    pub is_wiped: &'a dyn Fn(usize) -> bool,
}

pub(in crate::shards) fn cause(set: Set, blame: Blame) -> Result<Cause> {
    // More than k wiped shards always have dependent errors.
    let is_wiped = |&shard: &usize| (blame.is_wiped)(shard);
    let count = blame.shards.len();
    if count < 2 || (count > set.rs.k() && blame.shards.iter().all(is_wiped)) {
        return Ok(Cause::Corruption);
    }
    let mut dependence = Dependence::new(set, blame)?;

    let first = first_piece(set, blame.column, dependence.patterns.len());
    if dependence.settles_in(first.clone())? {
        return dependence.cause();
    }
    if dependence.is_whole_set()? {
        return Ok(Cause::Data);
    }
    for bytes in [first.end..set.len, 0..first.start] {
        if !bytes.is_empty() && dependence.settles_in(bytes)? {
            break;
        }
    }
    dependence.cause()
}

/// The most shards whose relations are computed. Of more, an evenly spaced sample is taken.
pub(super) fn most_rows(set: Set) -> usize {
    if set.rs.field().is_binary8() {
        return MOST_CHECKS_TO_ELIMINATE;
    }
    let affordable = (set.rs.n() as f64 * set.len as f64 / BYTES_A_STEP).cbrt();
    (affordable as usize).clamp(LEAST_SAMPLE, MOST_CHECKS_TO_ELIMINATE)
}

/// The bytes of at least `rows` + 2 columns, from the line that holds `column`. That is enough to
/// judge overwritten or swapped shards.
pub(super) fn first_piece(set: Set, column: usize, rows: usize) -> Range<usize> {
    let len = set.rs.shard_format().len(rows + COLUMNS_PAST_RANK);
    let start = set.bytes_from(column).start;
    start..set.len.min(start + len.next_multiple_of(LINE))
}

struct Dependence<'a> {
    set: Set<'a>,
    blame: Blame<'a>,
    /// Every `step`-th blamed shard has a row in the relations, and a pattern.
    step: usize,
    relations: Relations,
    patterns: Vec<Pattern>,
}

impl<'a> Dependence<'a> {
    fn new(set: Set<'a>, blame: Blame<'a>) -> Result<Self> {
        let blamed = blame.shards;
        let most = if blame.may_sample {
            most_rows(set)
        } else {
            MOST_CHECKS_TO_ELIMINATE
        };
        let step = blamed.len().div_ceil(most);
        let rows = blamed.len().div_ceil(step);
        Ok(Self {
            set,
            blame,
            step,
            relations: Relations::new(set.rs.field(), rows)?,
            patterns: memory::filled(Pattern::default(), rows)?,
        })
    }

    /// Adds the errors in some `bytes`, and stops early once every circuit is settled. Returns
    /// whether it did.
    fn settles_in(&mut self, bytes: Range<usize>) -> Result<bool> {
        let set = self.set;
        let mut comparison =
            set.comparison_of_blamed(self.blame.is_blamed, self.blame.shards, bytes.len())?;
        for tile in tiles(set.rs, bytes) {
            let tile_of = |shard: usize| &set.shards[shard][tile.clone()];
            if comparison.compare(tile.len(), &tile_of)? == 0 {
                continue;
            }
            self.add(&mut comparison, tile)?;
            if self.circuits().all(|circuit| circuit == Circuit::Settled) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add(&mut self, comparison: &mut Comparison, tile: Range<usize>) -> Result<()> {
        let set = self.set;
        let format = set.rs.shard_format();
        let tile_of = |shard: usize| &set.shards[shard][tile.clone()];
        let count = format.columns(tile.len());
        let mut errors = SymbolMatrix::zeroed(self.blame.shards.len(), count)?;
        comparison.read_errors(&tile_of, &mut errors, 0);
        self.relations.add(set.rs.field(), &errors, self.step)?;
        let enough = self.enough_columns();
        let is_open = |row: usize, pattern: &Pattern| {
            !pattern.is_final(enough) && self.relations.is_in_circuit(row)
        };
        let mut rows = self.patterns.iter().enumerate();
        if !rows.any(|(row, pattern)| is_open(row, pattern)) {
            return Ok(());
        }

        let mut received = SymbolMatrix::zeroed(self.blame.shards.len(), count)?;
        for (row, &shard) in self.blame.shards.iter().enumerate() {
            format.read(tile_of(shard), received.row_mut(row));
        }
        let columns = &Columns {
            received: &received,
            errors: &errors,
        };
        let patterns = self.patterns.iter_mut().enumerate();
        for (row, pattern) in patterns.filter(|(row, pattern)| is_open(*row, pattern)) {
            let place = row * self.step;
            pattern.add(columns, place);
            let is_wiped = || (self.blame.is_wiped)(self.blame.shards[place]);
            pattern.is_wiped.get_or_insert_with(is_wiped);
        }
        Ok(())
    }

    /// The wrong columns that are needed to confirm the largest possible circuit.
    fn enough_columns(&self) -> usize {
        self.patterns.len() + COLUMNS_PAST_RANK
    }

    /// Whether more than k blamed shards agree with each other, and one is neither swapped nor
    /// blank. Their errors are then codewords, so that shard stays in a circuit in every column.
    /// This test is 1.8 times as fast as finding the relations, for 3+9 shards of 64 KiB.
    fn is_whole_set(&self) -> Result<bool> {
        let blamed = self.blame.shards;
        let is_final = |pattern: &Pattern| pattern.is_final(self.enough_columns());
        let is_blamed = |shard: usize| blamed.binary_search(&shard).is_ok();
        Ok(blamed.len() > self.set.rs.k()
            && self.patterns.iter().any(is_final)
            && self.set.agree(is_blamed)?)
    }

    fn circuits(&self) -> impl Iterator<Item = Circuit> {
        self.relations
            .circuits()
            .map(|circuit| self.explain(circuit))
    }

    /// Classifies a circuit, given each of its rows with its coefficient.
    fn explain(&self, circuit: impl Iterator<Item = (usize, u16)>) -> Circuit {
        let rs = self.set.rs;
        let mut size = 0;
        let mut most_columns = 0;
        let mut most_different_columns = 0;
        let mut are_wiped = true;
        let mut are_settled = true;
        let mut are_blank = true;
        let mut are_blank_data = true;
        let mut are_copies = true;
        let mut has_swapped = false;
        for (row, weight) in circuit {
            let pattern = &self.patterns[row];
            let is_wiped = pattern.is_wiped == Some(true);
            size += 1;
            most_columns = most_columns.max(pattern.wrong_columns);
            if pattern.has_different_errors() {
                most_different_columns = most_different_columns.max(pattern.wrong_columns);
            }
            are_wiped &= is_wiped;
            are_settled &= pattern.is_swapped() || is_wiped;
            are_blank &= pattern.is_swapped() || pattern.is_blank();
            are_blank_data &= pattern.is_blank() && self.blame.shards[row * self.step] < rs.k();
            has_swapped |= pattern.is_swapped();
            are_copies &= weight == rs.field().one();
        }
        let rank = size - 1;
        let is_pattern = most_columns >= COLUMNS_OF_A_PATTERN;
        let is_long = most_different_columns >= rank + COLUMNS_PAST_RANK;
        // Zeroing part of one data shard also zeroes that part of the parity, if the other data is
        // 0 there. So two partly blank shards that include parity may be a newer version.
        let may_be_a_hole = rank == 1 && !has_swapped && !are_blank_data;
        if are_blank_data && rank == 1 && !are_copies && is_long {
            // Data shards may be copies, but are never other multiples of each other. So these
            // blank shards are padding, and are right.
            Circuit::Data
        } else if (are_wiped && most_columns > 0) || (are_settled && is_pattern) {
            Circuit::Settled
        } else if are_blank && is_pattern && !may_be_a_hole {
            if rank < rs.k() {
                Circuit::Blank
            } else {
                Circuit::BlankPastK
            }
        } else if is_long {
            Circuit::Data
        } else {
            Circuit::FewColumns
        }
    }

    /// The cause, from all the columns that were added.
    fn cause(&self) -> Result<Cause> {
        let circuits = memory::collect(self.circuits())?;
        let has = |kind: Circuit| circuits.contains(&kind);
        let is_unclear = has(Circuit::FewColumns);
        let is_sample = self.step > 1;
        let may_be_version = is_unclear || is_sample || has(Circuit::Blank);
        if has(Circuit::Data) || (may_be_version && self.is_version()?) {
            return Ok(Cause::Data);
        }
        Ok(if is_unclear {
            Cause::Unclear
        } else {
            Cause::Corruption
        })
    }

    /// Whether the blamed shards in circuits agree with each other, or with the data that is not
    /// blamed. If so, they may be a stale copy.
    fn is_version(&self) -> Result<bool> {
        let set = self.set;
        let k = set.rs.k();
        let is_sample = self.step > 1;
        let mut is_chosen = memory::filled(false, set.rs.n())?;
        for (place, &shard) in self.blame.shards.iter().enumerate() {
            is_chosen[shard] = is_sample || self.relations.is_in_circuit(place);
        }
        let wrong_columns = self.patterns.iter().map(|pattern| pattern.wrong_columns);
        let columns = match wrong_columns.max() {
            Some(columns) if !is_sample => columns,
            _ => SYMBOLS_OF_A_VERSION,
        };
        let agree = |is_chosen: &[bool]| -> Result<bool> {
            let chosen = set.present.iter().filter(|&&shard| is_chosen[shard]);
            let checks = chosen.count().saturating_sub(k);
            Ok(checks * columns >= SYMBOLS_OF_A_VERSION
                && !self.differ_at_once(is_chosen)?
                && set.agree(|shard| is_chosen[shard])?)
        };
        if agree(&is_chosen)? {
            return Ok(true);
        }
        for (shard, is_chosen) in is_chosen[..k].iter_mut().enumerate() {
            *is_chosen |= !self.blame.is_blamed[shard];
        }
        agree(&is_chosen)
    }

    /// Whether a chosen parity shard disagrees with the data in the first damaged line. This
    /// comparison uses the code's cached encoder, so it is nearly free.
    fn differ_at_once(&self, is_chosen: &[bool]) -> Result<bool> {
        let set = self.set;
        if !set.present[..set.rs.k()]
            .iter()
            .all(|&shard| is_chosen[shard])
        {
            return Ok(false);
        }
        let line = first_piece(set, self.blame.column, 0);
        let mut comparison = set.comparison(|_| true, line.len())?;
        comparison.compare(line.len(), &|shard| &set.shards[shard][line.clone()])?;
        Ok(comparison.mismatches().any(|(shard, _)| is_chosen[shard]))
    }
}
