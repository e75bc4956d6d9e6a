//! Positions that have changed places with each other, alike in every word: swapped shards.
//!
//! Let h_i be the column of the check matrix at position i, and y_i that row of the words. If rows
//! a and b are exchanged, the syndromes gain (h_a + h_b)(y_a + y_b). Two errors then show as one,
//! which joint decoding cannot locate, and may take for a third position. But that term shows
//! itself in three ways, here and round any longer cycle:
//!
//! 1. h_a and h_b are equal modulo the syndromes' columns: they have one *trace*.
//! 2. y_a and y_b are equal modulo their rows: they have one *residue*.
//! 3. To exchange them mends a pair, or cuts a cycle in two, and so takes one from the rank.
//!
//! Positions that share the first two are a *class*. Good ones join a class by chance, above all
//! where rows are nearly alike or the points lie in a small subspace. So the third test decides.
//!
//! All this needs the terms to be independent. They are if no more than k positions have moved,
//! since any k rows of a code are. Past that they usually are for fewer than k swaps, where a cycle
//! of c positions is c - 1 swaps.

use super::echelon::{Echelon, Residues};
use super::punctured::Punctured;
use crate::error::Result;
use crate::field::Field;
use crate::rs::ReedSolomon;
use crate::simd::Scratch;
use crate::{memory, order};

/// Two good positions look swapped if their traces and their residues agree by chance. With this
/// many symbols in those, that and the third test happen to some two of 256 once in 100,000 times.
/// A true swap leaves at least as many, if there are as many words as errors.
const FEWEST_SYMBOLS_TO_COMPARE: usize = 3;

/// In a class, up to this many pairs are tested, among as many positions, so that the work stays
/// linear. A class can be large: where one parity is an XOR, it may hold all the data. Its rows are
/// then mostly copies, and pairs of those are not counted.
const MOST_TO_PAIR: usize = 256;

/// Room for 32 positions, each with a key.
const LINES_ON_THE_STACK: usize = 2;

/// The words, and what elimination has made of their syndromes.
pub(super) struct Scene<'a> {
    pub punctured: &'a Punctured<'a>,
    pub echelon: &'a Echelon<'a>,
    /// 0 for a position that is erased, or is wrong by itself.
    pub traces: &'a [u64],
}

impl Scene<'_> {
    /// The positions that have changed places, and how many swaps that is.
    ///
    /// In a code that is its own dual, a long cycle leaves so few dimensions that pairs of good
    /// positions pass all three tests. So once the longer cycles account for the whole rank, the
    /// shorter ones are dropped.
    pub fn misplaced(&self) -> Result<(Vec<usize>, usize)> {
        let mut cycles = self.cycles()?;
        order::sort_by(&mut cycles, |a, b| b.len().cmp(&a.len()));
        let mut misplaced = memory::with_capacity(cycles.iter().map(Vec::len).sum())?;
        let mut swaps = 0;
        for equally_long in cycles.chunk_by(|a, b| a.len() == b.len()) {
            for cycle in equally_long {
                misplaced.extend(cycle);
                swaps += cycle.len() - 1;
            }
            if swaps == self.echelon.rank() {
                break;
            }
        }
        Ok((misplaced, swaps))
    }

    fn cycles(&self) -> Result<Vec<Vec<usize>>> {
        let words = self.punctured.words;
        let free_words = words.count() - self.echelon.rank();
        let relations = self.echelon.relations().count();
        let candidates = self.sharing_a_trace()?;
        if candidates.is_empty() || relations + free_words < FEWEST_SYMBOLS_TO_COMPARE {
            return Ok(Vec::new());
        }

        let mut residues = Residues::new(self.echelon)?;
        let mut keyed = memory::with_capacity(candidates.len())?;
        for i in candidates {
            keyed.push(((self.traces[i], residues.of(words.row(i))?), i));
        }
        order::sort(&mut keyed);

        let mut cycles = Vec::new();
        let classes = keyed.chunk_by(|(a, _), (b, _)| a == b);
        for class in classes.filter(|class| class.len() > 1) {
            let class = memory::collect(class.iter().map(|&(_, i)| i))?;
            if let Some(cycle) = self.cycle_in(&class)? {
                memory::push(&mut cycles, cycle)?;
            }
        }
        Ok(cycles)
    }

    fn sharing_a_trace(&self) -> Result<Vec<usize>> {
        let traces = self.traces;
        let mut positions = memory::collect((0..traces.len()).filter(|&i| traces[i] != 0))?;
        order::sort_by(&mut positions, |&a, &b| traces[a].cmp(&traces[b]));
        let mut shared = memory::with_capacity(positions.len())?;
        let groups = positions.chunk_by(|&a, &b| traces[a] == traces[b]);
        shared.extend(groups.filter(|group| group.len() > 1).flatten());
        Ok(shared)
    }

    /// The positions of a class that have truly changed places, if any have.
    fn cycle_in(&self, class: &[usize]) -> Result<Option<Vec<usize>>> {
        let words = self.punctured.words;
        let paired = class.iter().copied().take(MOST_TO_PAIR).enumerate();
        let pairs = paired.flat_map(|(place, b)| class[..place].iter().map(move |&a| (a, b)));
        let unlike = pairs.filter(|&(a, b)| words.row(a) != words.row(b));
        for (a, b) in unlike.take(MOST_TO_PAIR) {
            if let Some(cycle) = self.cycle_through(a, b, class)? {
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }

    /// Let y_a + y_b = u S. By Wedderburn's condition, to exchange them gives S + (h_a + h_b) u S a
    /// lower rank just when u h_a + u h_b = 1. It then cuts their cycle in two, and u h_i is u h_a
    /// all round one part and u h_b all round the other.
    fn cycle_through(&self, a: usize, b: usize, class: &[usize]) -> Result<Option<Vec<usize>>> {
        let Punctured {
            rs, words, factors, ..
        } = self.punctured;
        let field = rs.field();
        let symbols = words.row(a).iter().zip(words.row(b));
        let difference = memory::collect(symbols.map(|(y_a, y_b)| y_a ^ y_b))?;
        let Some(u) = &self.echelon.solve(&difference)? else {
            return Ok(None);
        };
        let mut h = memory::filled(0, u.len())?;
        let mut part_of = |i: usize| {
            field.progression(factors[i], rs.points()[i], &mut h);
            dot(field, u, &h)
        };
        let parts = [part_of(a), part_of(b)];
        if parts[0] ^ parts[1] != field.one() {
            return Ok(None);
        }
        let is_in_cycle = |&i: &usize| parts.contains(&part_of(i));
        memory::collect(class.iter().copied().filter(is_in_cycle)).map(Some)
    }
}

impl ReedSolomon {
    /// Whether to exchange two other symbols would mend a `word` that has this one `error`, where
    /// the `erased` positions leave two checks.
    ///
    /// Let w_i be the checks. One sum of them, Σ w_i (x_i + x_c) y_i, does not see the error at c,
    /// so the two positions must have one factor in it. Their exchange must then add w_c times the
    /// `error` to Σ w_i y_i.
    pub(crate) fn could_be_a_swap(
        &self,
        word: impl Fn(usize) -> u16,
        erased: &[usize],
        c: usize,
        error: u16,
    ) -> Result<bool> {
        let logs = self.field().logs();
        let points = self.points();
        let punctured;
        let w = if erased.is_empty() {
            self.checks()
        } else {
            punctured = self.checks_times(&self.erasure_locator(erased)?)?;
            &punctured
        };
        // Each position, after its factor.
        let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
        let keyed: &mut [[u16; 2]] = scratch.zeroed(self.n())?;
        for (i, key) in keyed.iter_mut().enumerate() {
            *key = [logs.mul(w[i], points[i] ^ points[c]), i as u16];
        }
        order::sort_by(keyed, |a, b| a[0].cmp(&b[0]));

        let change = logs.mul(w[c], error);
        let mends = |a: usize, b: usize| logs.mul(w[a] ^ w[b], word(a) ^ word(b)) == change;
        let has_pair = |class: &[[u16; 2]]| {
            let position = |place: usize| usize::from(class[place][1]);
            class.len() > MOST_TO_PAIR
                || (1..class.len()).any(|b| (0..b).any(|a| mends(position(a), position(b))))
        };
        let classes = keyed.chunk_by(|a, b| a[0] == b[0]);
        Ok(classes.filter(|class| class[0][0] != 0).any(has_pair))
    }
}

fn dot(field: &Field, u: &[u16], h: &[u16]) -> u16 {
    let logs = field.logs();
    let products = u.iter().zip(h).map(|(&u_j, &h_j)| logs.mul(u_j, h_j));
    products.fold(0, |sum, product| sum ^ product)
}
