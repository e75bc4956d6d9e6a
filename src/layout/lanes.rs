//! Takes many words of bytes into the lanes regime, and says when that pays.
//!
//! Each word comes out as [`ReedSolomon::decode`] would leave it.
//!
//! 1. Load 32 words as rows, each one position of them all. A batch is transposed for that; frames
//!    and shards lie so already.
//! 2. Take their syndromes. Clean words are done.
//! 3. The rest of decoding costs the same however few lanes are damaged. So unless nearly all are,
//!    their syndromes wait until there are 32.
//! 4. Add the errors to the words where they lie: to a batch by transposing them back, if the
//!    decoder gives them as rows, and otherwise one by one.

use super::tally::Tally;
use crate::error::{Error, Result};
use crate::field::{Field, HALF, LANES, MAX_BYTE_ORDER};
use crate::rs::{Errors, Fault, LaneDecoder, ReedSolomon, RsMethod, Verdict};
use crate::simd::{
    Backend, Raw, Scratch, Simd, Vector, kernel, transpose, transpose_rows, unroll, with_simd,
    xor_at,
};

/// Room for the rows of the longest word.
pub(super) type RowScratch = Scratch<{ MAX_BYTE_ORDER / 2 }>;

/// Words of one length, however they lie.
pub(crate) trait Words {
    /// Sets row j to symbol j of the `count` words from `first` on. `rows` is a multiple of 16
    /// long.
    fn load(&self, first: usize, count: usize, rows: &mut [Raw]);
    /// A symbol as it came. None is asked for once it has been flipped.
    fn symbol(&self, word: usize, position: usize) -> u8;
    fn flip(&mut self, word: usize, position: usize, error: u8);

    /// The words, if they lie end to end in one buffer.
    fn end_to_end(&mut self) -> Option<&mut [u8]> {
        None
    }
}

// A group costs the same however few words it has. So it pays from some number of words on, which
// grows with the products len · (n - k) in a word. For decoding batches at capacity, that measures:
//
//                 GFNI   AVX2   SSSE3   by these constants
//   RS(15,9)         6      7       7           6,  6,  6
//   RS(32,28)        6     11      13           7,  7,  7
//   RS(120,110)     12     17      22          12, 16, 18
//   RS(204,188)     13     16      21          12, 16, 20
//   RS(255,223)     10     18      23          12, 16, 20
//
// That is on a Xeon. Clean words need fewer, and so does Zen 3 with AVX2, so the constants lean
// low.
const FEWEST_WORDS: usize = 6;
const PRODUCTS_A_WORD_MORE: usize = 100;

fn always_enough_words(field: &Field) -> usize {
    if field.has_aes_image() {
        12
    } else if field.backend().is_roomy() {
        16
    } else {
        20
    }
}

/// With no byte shuffle every lane is a look-up of its own, so a group must be nearly full. So must
/// one whose damaged words are not to wait for others, since moving their syndromes goes byte by
/// byte.
const NEARLY_FULL: usize = LANES * 7 / 8;

/// What is to be done with some words.
#[derive(Clone, Copy)]
pub(super) enum Job {
    DecodeBatch,
    DecodeFrame,
    /// Decode the last damaged words, whose syndromes are in lanes already.
    Finish,
    EncodeBatch,
    EncodeFrame,
}

impl Job {
    /// The words that it needs, as a percentage of those that decoding a batch needs. Word by word,
    /// a frame must first be taken apart; and one word's encoding already fills most of a vector.
    /// The measured range is for RS(204,188), over the three back ends above.
    fn percentage(self) -> usize {
        match self {
            Self::DecodeBatch => 100,
            // Measured 70 to 75. Finishing is spared the syndromes, which are about a quarter of
            // the work.
            Self::DecodeFrame | Self::Finish => 66,
            // Measured 135 to 150, but on SSSE3 even a full group barely pays, so this leans high.
            Self::EncodeBatch => 160,
            // Measured 90 to 100, and 125 to 140 for RS(255,223).
            Self::EncodeFrame => 100,
        }
    }
}

/// Chooses the regime: whether `count` words of `len` symbols are faster in lanes than one by one.
pub(super) fn is_worthwhile(job: Job, rs: &ReedSolomon, len: usize, count: usize) -> bool {
    let field = rs.field();
    let for_a_batch =
        (FEWEST_WORDS + len * rs.r() / PRODUCTS_A_WORD_MORE).min(always_enough_words(field));
    let fewest = if field.backend().has_shuffle() {
        (for_a_batch * job.percentage()).div_ceil(100)
    } else {
        NEARLY_FULL
    };
    field.is_binary8() && count >= fewest
}

/// Sets rows from `count` words of `len` bytes at the start of `words`.
pub(super) fn transposed(
    backend: Backend,
    words: &[u8],
    len: usize,
    count: usize,
    rows: &mut [Raw],
) {
    let needed = (LANES - 1) * len + len.next_multiple_of(HALF);
    let mut padded = Scratch::<{ LANES * MAX_BYTE_ORDER / 64 }>::new();
    let words = if words.len() >= needed {
        words
    } else {
        let copy = padded.zeroed(needed).expect("a group fits the stack");
        copy[..count * len].copy_from_slice(&words[..count * len]);
        copy
    };
    with_simd!(backend, |s| kernel!(s, {
        for (block, rows) in rows.as_chunks_mut::<16>().0.iter_mut().enumerate() {
            let columns = transpose_rows::<_, 16>(s, &words[16 * block..], len);
            unroll!(for j in 0..16 {
                rows[j] = columns[j].raw();
            });
        }
    }))
}

/// Adds each lane of `rows` to the word that it names, of `len` bytes. Lanes that stand for no word
/// are 0, and so are the rows that fill the last block, which may therefore reach into the next
/// words.
fn add_transposed(
    backend: Backend,
    rows: &[Raw],
    names: &[usize; LANES],
    len: usize,
    words: &mut [u8],
) {
    with_simd!(backend, |s| kernel!(s, {
        for (half, names) in names.as_chunks::<HALF>().0.iter().enumerate() {
            for (block, rows) in rows.as_chunks::<LANES>().0.iter().enumerate() {
                let mut columns = [s.zero(); HALF];
                unroll!(for j in 0..HALF {
                    columns[j] = s.load_halves(
                        &rows[j].as_chunks().0[half],
                        &rows[HALF + j].as_chunks().0[half],
                    );
                });
                transpose(&mut columns);
                // Neighbours do not follow one another, or a short word would wait for the store
                // that overlaps it.
                unroll!(for turn in 0..HALF {
                    let lane = turn % 4 * 4 + turn / 4;
                    xor_at(s, words, names[lane] * len + LANES * block, columns[lane]);
                });
            }
        }
    }))
}

/// Sets each row from the first `count` bytes of a source.
#[inline]
pub(crate) fn copied<'a>(sources: impl Iterator<Item = &'a [u8]>, count: usize, rows: &mut [Raw]) {
    for (row, source) in rows.iter_mut().zip(sources) {
        match source.first_chunk() {
            Some(whole) => *row = *whole,
            None => row[..count].copy_from_slice(&source[..count]),
        }
    }
}

struct Group<'a, 'b, W> {
    rs: &'a ReedSolomon,
    decoder: LaneDecoder<'a>,
    len: usize,
    words: &'a mut W,
    tally: &'a mut Tally<'b>,
    rows: &'a mut [Raw],
    faults: &'a mut [Fault],
}

/// Repairs `count` words of `len` symbols. It takes 35 KiB of stack, so that usual codes allocate
/// nothing.
#[inline(never)]
pub(super) fn decode(
    rs: &ReedSolomon,
    len: usize,
    count: usize,
    words: &mut impl Words,
    tally: &mut Tally,
) -> Result<()> {
    // Enough for 256 symbols, of which 64 are parity.
    const LINES: usize = 550;
    decode_in(&mut Scratch::<LINES>::new(), rs, len, count, words, tally)
}

/// The same in the caller's scratch, for one that has less stack to spare.
pub(crate) fn decode_in<W: Words, const LINES: usize>(
    scratch: &mut Scratch<LINES>,
    rs: &ReedSolomon,
    len: usize,
    count: usize,
    words: &mut W,
    tally: &mut Tally,
) -> Result<()> {
    let decoder = LaneDecoder::new(rs, len)?;
    let loaded_rows = len.next_multiple_of(HALF);
    let row_count = decoder.rows_needed().max(loaded_rows);
    let fault_rows = (decoder.faults_needed() * size_of::<Fault>()).div_ceil(size_of::<Raw>());
    let room = scratch.zeroed::<Raw>(row_count + 2 * rs.r() + fault_rows)?;
    let (rows, room) = room.split_at_mut(row_count);
    let (syndromes, room) = room.split_at_mut(rs.r());
    let (waiting_syndromes, faults) = room.split_at_mut(rs.r());
    let faults = bytemuck::cast_slice_mut(faults);
    let mut group = Group {
        rs,
        decoder,
        len,
        words,
        tally,
        rows,
        faults,
    };

    let mut waiting_words = [0; LANES];
    let mut waiting = 0;
    for first in (0..count).step_by(LANES) {
        let width = LANES.min(count - first);
        group
            .words
            .load(first, width, &mut group.rows[..loaded_rows]);
        let used_lanes = u32::MAX >> (LANES - width);
        let mut damaged = decoder.syndromes(group.rows, syndromes) & used_lanes;
        group.tally.record_clean(first, width);
        if damaged.count_ones() as usize >= NEARLY_FULL {
            group.repair(syndromes, &std::array::from_fn(|lane| first + lane), width)?;
            continue;
        }
        while damaged != 0 {
            let lane = damaged.trailing_zeros() as usize % LANES;
            damaged &= damaged - 1;
            for (to, from) in waiting_syndromes.iter_mut().zip(&*syndromes) {
                to[waiting % LANES] = from[lane];
            }
            waiting_words[waiting] = first + lane;
            waiting += 1;
            if waiting == LANES {
                group.repair(waiting_syndromes, &waiting_words, LANES)?;
                waiting = 0;
            }
        }
    }
    if is_worthwhile(Job::Finish, rs, len, waiting) {
        return group.repair(waiting_syndromes, &waiting_words, waiting);
    }
    waiting_words[..waiting]
        .iter()
        .try_for_each(|&word| group.repair_alone(word))
}

impl<W: Words> Group<'_, '_, W> {
    /// Repairs the words that the first `width` lanes stand for.
    fn repair(
        &mut self,
        syndromes: &mut [Raw],
        names: &[usize; LANES],
        width: usize,
    ) -> Result<()> {
        if width < LANES {
            syndromes.iter_mut().for_each(|row| row[width..].fill(0));
        }
        let (verdicts, errors) = self.decoder.locate(syndromes, self.rows)?;
        let field = self.rs.field();
        match (&errors, self.words.end_to_end()) {
            (Errors::Rows(rows), Some(words)) => {
                add_transposed(field.backend(), rows, names, self.len, words)
            }
            _ => flip_all(self.words, names, errors.list(field, self.faults)),
        }
        if self.tally.is_silent() && verdicts.are_all_solved() {
            return Ok(());
        }
        for (lane, &word) in names.iter().enumerate().take(width) {
            match verdicts.of(lane) {
                Verdict::Solved(errors) => self.tally.record(word, Ok(errors))?,
                Verdict::Unsettled => self.repair_alone(word)?,
                Verdict::Failed => self.tally.record(word, Err(Error::UNCORRECTABLE))?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn repair_alone(&mut self, word: usize) -> Result<()> {
        let symbols = &mut [0; MAX_BYTE_ORDER][..self.len];
        let mut positions = [0; MAX_BYTE_ORDER / 2];
        symbols
            .iter_mut()
            .enumerate()
            .for_each(|(j, symbol)| *symbol = self.words.symbol(word, j));
        let changed = self
            .rs
            .repair(RsMethod::Auto, symbols.into(), &[], Some(&mut positions));
        for &j in &positions[..*changed.as_ref().unwrap_or(&0)] {
            self.words.flip(
                word,
                j as usize,
                self.words.symbol(word, j as usize) ^ symbols[j as usize],
            );
        }
        self.tally.record(word, changed)
    }
}

/// A function of its own, so that the compiler knows a flip to leave the layout of `words` alone.
#[inline(never)]
fn flip_all(words: &mut impl Words, names: &[usize; LANES], faults: &[Fault]) {
    for fault in faults {
        words.flip(names[fault.lane()], fault.position(), fault.error as u8);
    }
}
