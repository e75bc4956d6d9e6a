//! Takes many words of bytes into the lanes regime, and says when that pays.
//!
//! Each word comes out as [`ReedSolomon::decode`] would leave it.
//!
//! 1. Load a *group* of words, as many as a vector has bytes, as rows: each is one position of them
//!    all. A batch is transposed for that; frames and shards lie so already.
//! 2. Take their syndromes. Clean words are done.
//! 3. The rest of decoding costs the same however few lanes are damaged. So unless nearly all are,
//!    their syndromes and erasures wait until there is a group of them.
//! 4. Add the errors to the words where they lie.

use super::erased::Erasures;
use super::rows::transposed;
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::field::{Field, HALF, LANES, MAX_BYTE_ORDER};
use crate::rs::{LaneDecoder, ReedSolomon, RsMethod, Solution, Verdict};
use crate::simd::{Backend, Scratch, Simd, Vector, WIDEST, kernel, rows_of, with_widest};

/// Words of one length, however they lie.
pub(crate) trait Words {
    /// Sets row j to symbol j of the `count` words from `first` on. A row is as wide as the
    /// `backend`'s vectors, and there is room for 16 at least.
    fn load(&self, backend: Backend, first: usize, count: usize, rows: &mut [u8]);
    /// A symbol as it came. None is asked for once it has changed.
    fn symbol(&self, word: usize, position: usize) -> u8;
    /// The `error` may be 0.
    fn flip(&mut self, word: usize, position: usize, error: u8);

    /// Whether each position of neighbouring words lies in a row. Only then is there
    /// [`Self::flip_row`].
    const LIE_IN_ROWS: bool = false;

    /// Flips one position of the words from `first` on, by `errors` that are not all 0.
    fn flip_row(&mut self, _first: usize, _position: usize, _errors: &[u8]) {
        unreachable!("these words do not lie in rows")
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
    if field.embedding().is_some() {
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
const fn nearly_full(lanes: usize) -> usize {
    lanes * 7 / 8
}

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
        nearly_full(LANES)
    };
    field.is_binary8() && count >= fewest
}

/// Some words to repair.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub rs: &'a ReedSolomon,
    /// The symbols in each word, and the number of words.
    pub len: usize,
    pub count: usize,
    pub erasures: Erasures<'a>,
}

impl Task<'_> {
    /// Whether the words are to be decoded in lanes.
    #[inline]
    pub(super) fn suits_lanes(&self, job: Job, method: RsMethod) -> bool {
        // Lanes count erasures in bytes, and must be able to tell when there are too many.
        let can_count = self.erasures.is_empty() || self.rs.r() < u8::MAX.into();
        method != RsMethod::BerlekampWelch
            && can_count
            && !self.rs.is_narrowed()
            && is_worthwhile(job, self.rs, self.len, self.count)
    }

    /// It takes 37 KiB of stack, so that usual codes allocate nothing.
    #[inline(never)]
    pub(super) fn decode(self, words: &mut impl Words, tally: &mut Tally) -> Result<()> {
        // Enough for 256 symbols, of which 64 are parity, or 32 if there are erasures.
        const LINES: usize = 580;
        self.decode_in(&mut Scratch::<LINES>::new(), words, tally)
    }

    /// The same in the caller's scratch, for one that has less stack to spare.
    pub(crate) fn decode_in<const LINES: usize>(
        self,
        scratch: &mut Scratch<LINES>,
        words: &mut impl Words,
        tally: &mut Tally,
    ) -> Result<()> {
        let Self {
            rs,
            len,
            count,
            erasures,
        } = self;
        let mut backend = rs.field().backend();
        if count <= LANES {
            backend = backend.narrowed();
        }
        let lanes = backend.width();
        let decoder = LaneDecoder::new(rs, backend, len)?;
        // The evidence on a word is its syndromes, and then the flags of its erasures.
        let flag_rows = if erasures.is_empty() {
            0
        } else {
            decoder.flag_rows()
        };
        let evidence_len = (rs.r() + flag_rows) * lanes;
        let rows = decoder.rows_needed(!erasures.is_empty()).max(HALF);
        let room = scratch.zeroed::<u8>(2 * evidence_len + rows * lanes)?;
        let (evidence, room) = room.split_at_mut(evidence_len);
        let (waiting_evidence, room) = room.split_at_mut(evidence_len);
        let mut group = Group {
            task: self,
            decoder,
            words,
            tally,
            room,
        };

        let mut waiting_words = [0; WIDEST];
        let mut waiting = 0;
        for first in (0..count).step_by(lanes) {
            let width = lanes.min(count - first);
            let mut damaged = group.examine(first, width, evidence);
            if damaged.count_ones() as usize >= nearly_full(lanes) {
                let names: [usize; WIDEST] = std::array::from_fn(|lane| first + lane);
                group.repair(evidence, &names[..width])?;
                continue;
            }
            while damaged != 0 {
                let lane = damaged.trailing_zeros() as usize;
                damaged &= damaged - 1;
                copy_lane(backend, evidence, lane, waiting_evidence, waiting);
                waiting_words[waiting] = first + lane;
                waiting += 1;
                if waiting == lanes {
                    group.repair(waiting_evidence, &waiting_words[..lanes])?;
                    waiting = 0;
                }
            }
        }
        let last_words = &waiting_words[..waiting];
        if is_worthwhile(Job::Finish, rs, len, waiting) {
            return group.repair(waiting_evidence, last_words);
        }
        last_words
            .iter()
            .try_for_each(|&word| group.repair_alone(word))
    }
}

struct Group<'a, 'b, W> {
    task: Task<'a>,
    decoder: LaneDecoder<'a>,
    words: &'a mut W,
    tally: &'a mut Tally<'b>,
    room: &'a mut [u8],
}

impl<W: Words> Group<'_, '_, W> {
    /// Sets the `evidence` on `count` words, and returns a bit for each that has an error or an
    /// erasure.
    fn examine(&mut self, first: usize, count: usize, evidence: &mut [u8]) -> u64 {
        let backend = self.decoder.backend;
        let (syndromes, flags) = evidence.split_at_mut(self.task.rs.r() * backend.width());
        self.words.load(backend, first, count, self.room);
        self.decoder.syndromes(self.room, syndromes);
        if !flags.is_empty() {
            let (words, len) = self.task.erasures.flags_from(first);
            transposed(backend, words, len, count, self.room);
            flags.copy_from_slice(&self.room[..flags.len()]);
        }
        self.tally.record_clean(first, count);
        support(backend, evidence) & u64::MAX >> (WIDEST - count)
    }

    /// Repairs the words that the first lanes stand for, by their `names`.
    fn repair(&mut self, evidence: &mut [u8], names: &[usize]) -> Result<()> {
        let lanes = self.decoder.backend.width();
        let len = self.task.len;
        if names.len() < lanes {
            for row in evidence.chunks_exact_mut(lanes) {
                row[names.len()..].fill(0);
            }
        }
        let (syndromes, flags) = evidence.split_at(self.task.rs.r() * lanes);
        let mut solution = self.decoder.solve(syndromes, flags, self.room);
        match lanes {
            LANES => flip_all::<W, LANES>(self.words, names, len, &mut solution),
            _ => flip_all::<W, WIDEST>(self.words, names, len, &mut solution),
        }
        let verdicts = solution.verdicts;
        if self.tally.is_silent() && verdicts.are_all_solved() {
            return Ok(());
        }
        for (lane, &word) in names.iter().enumerate() {
            match verdicts.of(lane) {
                Verdict::Solved(changes) => self.tally.record(word, Ok(changes))?,
                Verdict::Unsettled => self.repair_alone(word)?,
                Verdict::Failed => self.tally.record(word, Err(Error::UNCORRECTABLE))?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn repair_alone(&mut self, word: usize) -> Result<()> {
        let Task {
            rs, len, erasures, ..
        } = self.task;
        let symbols = &mut [0; MAX_BYTE_ORDER][..len];
        for (j, symbol) in symbols.iter_mut().enumerate() {
            *symbol = self.words.symbol(word, j);
        }
        let mut erased = [0; MAX_BYTE_ORDER];
        let erased = erasures.list(word, &mut erased);
        let mut positions = [0; MAX_BYTE_ORDER];
        let changed = rs.repair(RsMethod::Auto, symbols.into(), erased, Some(&mut positions));
        for &j in &positions[..*changed.as_ref().unwrap_or(&0)] {
            let j = j as usize;
            self.words
                .flip(word, j, self.words.symbol(word, j) ^ symbols[j]);
        }
        self.tally.record(word, changed)
    }
}

/// A bit for each lane in which any of the `rows` is not 0.
fn support(backend: Backend, rows: &[u8]) -> u64 {
    #[inline(always)]
    fn zeros<S: Simd>(s: S, rows: &[S::Raw]) -> u64 {
        let mut any = s.zero();
        for row in rows {
            any = any | s.load(row);
        }
        any.eq8(s.zero()).bitmask().into()
    }
    !with_widest!(backend, |s| kernel!(s, zeros(s, rows_of(rows))))
}

fn copy_lane(backend: Backend, source: &[u8], from: usize, target: &mut [u8], to: usize) {
    fn copy<const N: usize>(source: &[u8], from: usize, target: &mut [u8], to: usize) {
        let rows = target.as_chunks_mut::<N>().0.iter_mut();
        for (target, source) in rows.zip(source.as_chunks::<N>().0) {
            target[to % N] = source[from % N];
        }
    }
    match backend.width() {
        LANES => copy::<LANES>(source, from, target, to),
        _ => copy::<WIDEST>(source, from, target, to),
    }
}

/// A function of its own, so that the compiler knows a flip to leave the layout of `words` alone.
#[inline(never)]
fn flip_all<W: Words, const N: usize>(
    words: &mut W,
    names: &[usize],
    len: usize,
    solution: &mut Solution,
) {
    let positions = solution.positions.as_chunks::<N>().0;
    let errors = solution.errors.as_chunks::<N>().0;
    let are_neighbours = names
        .last()
        .is_some_and(|last| last - names[0] < names.len());
    // Rows that are whole pages apart evict one another from the cache. So where most have several
    // errors, those are gathered first, and each row is touched once.
    if const { W::LIE_IN_ROWS } && are_neighbours && errors.len() * N >= len {
        let rows = &mut solution.spare.as_chunks_mut::<N>().0[..len];
        rows.as_flattened_mut().fill(0);
        for (positions, errors) in positions.iter().zip(errors) {
            for lane in 0..N {
                rows[usize::from(positions[lane])][lane] ^= errors[lane];
            }
        }
        for (position, row) in rows.iter().enumerate() {
            if row.iter().fold(0, |any, error| any | error) != 0 {
                words.flip_row(names[0], position, &row[..names.len()]);
            }
        }
        return;
    }
    for (lane, &word) in names.iter().enumerate().take(N) {
        for (positions, errors) in positions.iter().zip(errors) {
            words.flip(word, positions[lane].into(), errors[lane]);
        }
    }
}
