//! One word's parity, which lies across the lanes: the message times the parity matrix.
//!
//! One further path, [`Remainder`], serves cyclic codes over bytes with up to 32 parity symbols. It
//! equals [`textbook::cyclic::encode`](crate::textbook::cyclic::encode). Such a product waits for
//! its loads, a row for each symbol. But each row is x times the next, modulo the generator g, so:
//!
//! 1. Keep every fourth row, and let it serve four symbols, each in a sum of its own, its *phase*.
//! 2. Join the four sums by Horner's rule. A product with x is a shift by one lane.
//! 3. Three symbols are shifted out at the top. Reduce them by the matrix's last three rows.
//!
//! A codeword is known by its remainder too, so on AVX2 clean words decode 1.4 times as fast.

use crate::error::Result;
use crate::field::{Block, Field, LANES, Lanes, Matrix, Symbol};
use crate::rs::geometry::lagrange_row;
use crate::simd::{Simd, unroll};

/// As many sums as fit the registers.
const PHASES: usize = 4;

/// The symbols in one turn of the loop.
const TURN: usize = 16;

/// From this many message symbols on, sharing rows repays the steps that join the phases. Here it
/// measures 1.15 on AVX2 and 0.95 on SSSE3.
const FEWEST_PHASED_SYMBOLS: usize = 96;

/// What the rows of the parity matrix are made from.
pub(super) struct ParityRows<'a> {
    pub field: &'a Field,
    pub points: &'a [u16],
    pub scales: &'a [u16],
    pub k: usize,
}

impl ParityRows<'_> {
    /// `count` rows, `step` apart, that end with the last.
    pub fn last(&self, count: usize, step: usize) -> Result<Matrix> {
        let Self {
            field,
            points,
            scales,
            k,
        } = *self;
        let first = k - 1 - step * (count - 1);
        Matrix::from_rows(field, count, points.len() - k, &mut |i, row| {
            lagrange_row(field, points, scales, first + step * i, row)
        })
    }
}

/// Whether a [`Remainder`] may be taken with this arithmetic. GFNI has a faster way.
pub(super) const fn has_phases<L: Lanes>() -> bool {
    L::SHUFFLES_BYTES && !L::Simd::HAS_GFNI
}

pub(crate) struct Remainder {
    every_fourth_row: Matrix,
    last_rows: Matrix,
}

impl Remainder {
    /// Whether it beats the whole matrix. Rows that are packed in halves have as few loads already.
    pub(super) fn is_faster(field: &Field, k: usize, r: usize) -> bool {
        let is_one_block = (1..=LANES).contains(&r) && !Matrix::is_halved(field, r);
        field.shuffles_bytes()
            && !field.backend().has_gfni()
            && is_one_block
            && k >= FEWEST_PHASED_SYMBOLS
    }

    pub(super) fn new(rows: &ParityRows) -> Result<Self> {
        Ok(Self {
            every_fourth_row: rows.last(rows.k.div_ceil(PHASES), PHASES)?,
            last_rows: rows.last(PHASES - 1, 1)?,
        })
    }

    /// The parity. A short message has leading zeros.
    #[inline(always)]
    pub fn of<L: Lanes>(&self, l: L, message: &[L::Element]) -> Block<L> {
        let phases = self.phases(l, message);
        let last_rows = &self.last_rows.rows(0).planes[..(PHASES - 1) * L::PLANES];
        let mut joined = phases[0];
        let mut overflow = l.empty_sum();
        unroll!(for p in 0..PHASES - 1 {
            let shifted_out = Symbol::new(l.lane(joined, 0));
            overflow = l.accumulate(overflow, shifted_out, &last_rows[p * L::PLANES..]);
            joined = l.add(l.shift_down(joined, l.splat(0)), phases[p + 1]);
        });
        l.add(joined, l.reduce(overflow))
    }

    /// Phase p is Σ `message[4i + p]` · kept row i, with zeros before the message to fill its first
    /// four.
    #[inline(always)]
    fn phases<L: Lanes>(&self, l: L, message: &[L::Element]) -> [Block<L>; PHASES] {
        let planes = self
            .every_fourth_row
            .last_rows(message.len().div_ceil(PHASES))
            .planes;
        let (head, turns) = message.as_rchunks::<TURN>();
        let (head_rows, mut later_rows) = planes.split_at(head.len().div_ceil(PHASES) * L::PLANES);
        let mut sums = [l.empty_sum(); PHASES];
        // The head is taken backwards, so that each symbol's phase is a constant.
        unroll!(for from_end in 0..TURN - 1 {
            if from_end < head.len() {
                let p = PHASES - 1 - from_end % PHASES;
                let row = head_rows.len() - (from_end / PHASES + 1) * L::PLANES;
                sums[p] = l.accumulate(sums[p], head[head.len() - 1 - from_end], &head_rows[row..]);
            }
        });
        for symbols in turns {
            let rows;
            (rows, later_rows) = later_rows.split_at(TURN / PHASES * L::PLANES);
            unroll!(for i in 0..TURN {
                let p = i % PHASES;
                sums[p] = l.accumulate(sums[p], symbols[i], &rows[i / PHASES * L::PLANES..]);
            });
        }
        let mut phases = [l.splat(0); PHASES];
        unroll!(for p in 0..PHASES {
            phases[p] = l.reduce(sums[p]);
        });
        phases
    }
}
