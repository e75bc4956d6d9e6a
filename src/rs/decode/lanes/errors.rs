//! The errors of 32 words, as Forney's formula leaves them: a numerator and a denominator at each
//! root.
//!
//! If the back end can divide vectors, it does so at every position, and the errors are rows to add
//! to the words. Otherwise, or if the words' layout does not allow that, the roots are listed and
//! taken one by one.

use crate::field::{Field, LANES, Lanes, with_binary8};
use crate::simd::{Raw, Vector, kernel, record, unroll};

/// Faults are listed in runs of this many, padded with dummies, since a loop over only the real
/// ones would be mispredicted.
pub(super) const RUN: usize = 4;

record! {
    /// An error in one of the words.
    pub(crate) struct Fault: u16 {
        /// 32 · position + lane.
        place,
        error,
    }
}

impl Fault {
    #[inline(always)]
    pub fn lane(self) -> usize {
        usize::from(self.place) % LANES
    }

    #[inline(always)]
    pub fn position(self) -> usize {
        usize::from(self.place) / LANES
    }
}

/// The errors in the words that are solved.
pub(crate) enum Errors<'a> {
    /// A row for each position, and then zeros to a multiple of 32 rows.
    Rows(&'a [Raw]),
    Fractions(Fractions<'a>),
}

/// Forney's formula before its division. Each slice has an item for each position.
pub(crate) struct Fractions<'a> {
    /// Λ's even and odd terms, which are equal at a root. The odd ones are the denominators.
    pub(super) even: &'a [Raw],
    pub(super) odd: &'a [Raw],
    pub(super) numerators: &'a [Raw],
    pub(super) inverse_checks: &'a [u8],
    /// A bit for each lane whose word is solved.
    pub(super) solved: u32,
}

impl Errors<'_> {
    /// Lists all the errors in `room`. `field` is the code's own field, not its image in AES's.
    pub fn list<'b>(&self, field: &Field, room: &'b mut [Fault]) -> &'b [Fault] {
        with_binary8!(field, |l| kernel!(l, {
            match self {
                Self::Rows(rows) => list_rows(l, rows, room),
                Self::Fractions(fractions) => fractions.list(l, room),
            }
        }))
    }
}

#[inline(always)]
fn list_rows<'b, L: Lanes<Element = u8>>(l: L, rows: &[Raw], room: &'b mut [Fault]) -> &'b [Fault] {
    let mut list = Places {
        faults: room,
        count: 0,
    };
    for (pair, [first, second]) in rows.as_chunks().0.iter().enumerate() {
        list.add(pair, [l.support(l.load(first)), l.support(l.load(second))]);
    }
    let faults = &mut list.faults[..list.count];
    for fault in &mut *faults {
        fault.error = rows.as_flattened()[usize::from(fault.place)].into();
    }
    faults
}

impl Fractions<'_> {
    #[inline(always)]
    fn list<'b, L: Lanes<Element = u8>>(&self, l: L, room: &'b mut [Fault]) -> &'b [Fault] {
        let mut list = Places {
            faults: room,
            count: 0,
        };
        let (even_pairs, last_even) = self.even.as_chunks::<2>();
        let (odd_pairs, last_odd) = self.odd.as_chunks::<2>();
        for (pair, (even, odd)) in even_pairs.iter().zip(odd_pairs).enumerate() {
            list.add(
                pair,
                [
                    self.roots(l, &even[0], &odd[0]),
                    self.roots(l, &even[1], &odd[1]),
                ],
            );
        }
        if let ([even], [odd]) = (last_even, last_odd) {
            list.add(even_pairs.len(), [self.roots(l, even, odd), 0]);
        }

        let faults = &mut list.faults[..list.count];
        let numerators = &self.numerators[..self.inverse_checks.len()];
        let slopes = &self.odd[..self.inverse_checks.len()];
        for fault in &mut *faults {
            let i = fault.position();
            let lane = fault.lane();
            let weight = self.inverse_checks[i];
            fault.error = l.fraction(
                numerators[i][lane].into(),
                weight.into(),
                slopes[i][lane].into(),
            );
        }
        faults
    }

    #[inline(always)]
    fn roots<L: Lanes<Element = u8>>(&self, l: L, even: &Raw, odd: &Raw) -> u32 {
        l.load(even)[0].eq8(l.load(odd)[0]).bitmask() & self.solved
    }
}

/// A list of faults whose places are known, but not yet their values.
struct Places<'b> {
    faults: &'b mut [Fault],
    count: usize,
}

impl Places<'_> {
    /// Adds a fault for each set bit in the masks of rows 2 · `pair` and 2 · `pair` + 1.
    #[inline(always)]
    fn add(&mut self, pair: usize, [first, second]: [u32; 2]) {
        let mut bits = u64::from(second) << LANES | u64::from(first);
        loop {
            let run = self.faults[self.count..]
                .first_chunk_mut::<RUN>()
                .expect("room for a run");
            self.count += RUN.min(bits.count_ones() as usize);
            unroll!(for j in 0..RUN {
                run[j].place = (2 * LANES * pair + bits.trailing_zeros() as usize) as u16;
                bits &= bits.wrapping_sub(1);
            });
            if bits == 0 {
                break;
            }
        }
    }
}
