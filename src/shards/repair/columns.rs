//! Decodes each column of a tile by itself, and changes no shard.
//!
//! If the codeword through the k sources differs from at most t spares, it is the unique codeword
//! within t of the column. So only a *doubtful* column, which has an error among the sources, needs
//! the decoder. Its result is also used to choose better sources.

use crate::error::Result;
use crate::layout::Tally;
use crate::layout::erased::Erasures;
use crate::layout::lanes::{Task, Words};
use crate::layout::rows::copied;
use crate::memory;
use crate::rs::ReedSolomon;
use crate::shards::comparison::{Comparison, TILE};
use crate::shards::set::Set;
use crate::simd::{Backend, Scratch};

/// Choosing new sources costs about as much as decoding this many columns singly.
const REBASE_COLUMNS: usize = 16;

/// Making a punctured code for the decoder in lanes costs about as much as decoding this many
/// columns singly.
const PUNCTURE_COLUMNS: usize = 256;

/// One column decoded singly costs about as much as this many in lanes.
const LANES_GAIN: usize = 16;

/// The errors in one tile.
pub(super) struct TileErrors {
    /// A row for each shard, in its format, which is 0 where the shard is right or the column is
    /// beyond repair.
    values: Vec<u8>,
    width: usize,
    /// Whether each row has any error. The other rows may hold those of an earlier tile.
    is_hit: Vec<bool>,
    /// The number of uncorrectable columns.
    pub failed: usize,
}

impl TileErrors {
    /// A shard's row, if it has errors.
    pub fn row(&self, shard: usize) -> Option<&[u8]> {
        self.is_hit[shard].then(|| &self.values[shard * self.width..][..self.width])
    }

    /// Each shard that has errors, and its row.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (0..self.is_hit.len()).filter_map(|shard| Some((shard, self.row(shard)?)))
    }

    #[inline]
    fn row_mut(&mut self, shard: usize) -> &mut [u8] {
        let row = &mut self.values[shard * self.width..][..self.width];
        if !std::mem::replace(&mut self.is_hit[shard], true) {
            row.fill(0);
        }
        row
    }
}

pub(super) struct ColumnDecoder<'a> {
    comparison: Comparison<'a>,
    errors: TileErrors,
    /// The shards that had errors in any earlier tile.
    was_hit: Vec<bool>,
    /// The code punctured at the missing shards. It is made once enough columns have been doubtful
    /// to repay it.
    punctured: Option<ReedSolomon>,
    doubts_so_far: usize,
}

impl<'a> ColumnDecoder<'a> {
    /// The decoder is boxed to save stack.
    #[inline(never)]
    pub fn new(rs: &'a ReedSolomon, comparison: Comparison<'a>) -> Result<Box<Self>> {
        Ok(Box::new(Self {
            comparison,
            errors: TileErrors {
                values: Vec::new(),
                width: 0,
                is_hit: memory::filled(false, rs.n())?,
                failed: 0,
            },
            was_hit: memory::filled(false, rs.n())?,
            punctured: None,
            doubts_so_far: 0,
        }))
    }

    /// The errors in a `tile` of the set, or `None` if it is clean.
    pub fn locate(&mut self, tile: Set) -> Result<Option<&TileErrors>> {
        let mismatches = self
            .comparison
            .compare(tile.len, &|shard| tile.shards[shard])?;
        if mismatches == 0 {
            return Ok(None);
        }
        memory::grow(&mut self.errors.values, tile.rs.n() * tile.len)?;
        self.errors.width = tile.len;
        self.errors.is_hit.fill(false);
        self.errors.failed = 0;

        let width = tile.rs.shard_format().columns(tile.len);
        let is_doubtful = &mut [false; TILE][..width];
        let mut doubts = self.mark_doubtful(tile, mismatches, is_doubtful);
        if doubts > REBASE_COLUMNS && self.rebase(tile, is_doubtful)? {
            let mismatches = self
                .comparison
                .compare(tile.len, &|shard| tile.shards[shard])?;
            doubts = self.mark_doubtful(tile, mismatches, is_doubtful);
        }
        self.doubts_so_far += doubts;

        if tile.limit() == 0 {
            self.errors.failed = doubts;
        } else {
            let has_code = tile.missing.is_empty() || self.doubts_so_far > PUNCTURE_COLUMNS;
            let suits_lanes =
                tile.rs.field().is_binary8() && doubts > width / LANES_GAIN && has_code;
            // Decoding in lanes fails only for lack of memory, which must not stop a repair that
            // has begun to write.
            if !suits_lanes || self.decode_in_lanes(tile).is_err() {
                self.trust_predictions(tile, is_doubtful);
                if doubts > 0 {
                    self.decode_singly(tile, is_doubtful)?;
                }
            }
        }
        self.was_hit
            .iter_mut()
            .zip(&self.errors.is_hit)
            .for_each(|(was_hit, is_hit)| *was_hit |= is_hit);
        Ok(Some(&self.errors))
    }

    /// Marks the columns in which more spares than the limit disagree, and counts them.
    #[inline(never)]
    fn mark_doubtful(&self, tile: Set, mismatches: usize, is_doubtful: &mut [bool]) -> usize {
        if mismatches <= tile.limit() {
            is_doubtful.fill(false);
            return 0;
        }
        let mut room = [0; TILE];
        let mismatches = self
            .comparison
            .count_mismatches(&|shard| tile.shards[shard], &mut room);
        let limit = tile.limit() as u16;
        let mut doubts = 0u16;
        for (is_doubtful, &count) in is_doubtful.iter_mut().zip(&*mismatches) {
            *is_doubtful = count > limit;
            doubts += u16::from(*is_doubtful);
        }
        doubts.into()
    }

    /// Chooses sources that are right in the first doubtful column, if that decodes.
    fn rebase(&mut self, tile: Set, is_doubtful: &[bool]) -> Result<bool> {
        let column = is_doubtful
            .iter()
            .take_while(|&&is_doubtful| !is_doubtful)
            .count();
        let Some(errors) = tile.errors_in(&tile.column(column)?)? else {
            return Ok(false);
        };
        let is_wrong = |shard: usize| errors.binary_search_by_key(&shard, |&(i, _)| i).is_ok();
        self.comparison.choose_sources(|shard| {
            2 * u64::from(is_wrong(shard)) + u64::from(self.was_hit[shard])
        })?;
        Ok(true)
    }

    /// Records the errors outside the doubtful columns, where each spare that disagrees is wrong.
    #[inline(never)]
    fn trust_predictions(&mut self, tile: Set, is_doubtful: &[bool]) {
        let masks = &mut [0; TILE][..tile.len];
        tile.rs
            .shard_format()
            .mask(|column| !is_doubtful[column], masks);
        for (shard, prediction) in self.comparison.mismatches() {
            let differences = tile.shards[shard]
                .iter()
                .zip(prediction)
                .map(|(byte, predicted)| byte ^ predicted);
            let row = self.errors.row_mut(shard);
            let mut any = 0;
            for ((error, difference), mask) in row.iter_mut().zip(differences).zip(&*masks) {
                *error = difference & mask;
                any |= *error;
            }
            self.errors.is_hit[shard] = any != 0;
        }
    }

    fn decode_singly(&mut self, tile: Set, is_doubtful: &[bool]) -> Result<()> {
        let format = tile.rs.shard_format();
        for column in (0..is_doubtful.len()).filter(|&column| is_doubtful[column]) {
            let Some(errors) = tile.errors_in(&tile.column(column)?)? else {
                self.errors.failed += 1;
                continue;
            };
            for (shard, error) in errors {
                format.set_symbol(self.errors.row_mut(shard), column, error);
            }
        }
        Ok(())
    }

    /// Decodes every column of a tile of bytes.
    fn decode_in_lanes(&mut self, tile: Set) -> Result<()> {
        if self.punctured.is_none() && !tile.missing.is_empty() {
            self.punctured = Some(tile.rs.punctured(tile.missing)?);
        }
        let code = self.punctured.as_ref().unwrap_or(tile.rs);
        let width = tile.len;
        let mut results = memory::filled(0, width)?;
        let mut heap = Scratch::<0>::new();
        let mut columns = TileWords {
            tile,
            errors: &mut self.errors,
        };
        let task = Task {
            rs: code,
            len: code.n(),
            count: width,
            erasures: Erasures::NONE,
        };
        task.decode_in(
            &mut heap,
            &mut columns,
            &mut Tally::new(Some(&mut results), width)?,
        )?;
        self.errors.failed = results.iter().filter(|&&result| result < 0).count();
        Ok(())
    }
}

/// The columns of the present shards, as words. Their corrections go to `errors`.
struct TileWords<'a> {
    tile: Set<'a>,
    errors: &'a mut TileErrors,
}

impl Words for TileWords<'_> {
    fn load(&self, backend: Backend, first: usize, count: usize, rows: &mut [u8]) {
        let shards = self
            .tile
            .present
            .iter()
            .map(|&shard| &self.tile.shards[shard][first..]);
        copied(backend, shards, count, rows);
    }

    #[inline(always)]
    fn symbol(&self, word: usize, position: usize) -> u8 {
        self.tile.shards[self.tile.present[position]][word]
    }

    #[inline(always)]
    fn flip(&mut self, word: usize, position: usize, error: u8) {
        if error != 0 {
            self.errors.row_mut(self.tile.present[position])[word] = error;
        }
    }

    const LIE_IN_ROWS: bool = true;

    #[inline(always)]
    fn flip_row(&mut self, first: usize, position: usize, errors: &[u8]) {
        self.errors.row_mut(self.tile.present[position])[first..][..errors.len()]
            .copy_from_slice(errors);
    }
}
