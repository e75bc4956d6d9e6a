//! Finds shards that were swapped with each other.
//!
//! Let h_i be column i of the parity-check matrix, and y_i row i of the words. Swapping rows a and
//! b adds (h_a + h_b)(y_a + y_b) to the syndromes S. Two errors then have rank 1, so
//! Metzner–Kapturowski cannot locate them, and may even name a third position. But any a and b in
//! one cycle of the permutation pass three tests:
//!
//! 1. h_a ≡ h_b modulo the column space of S.
//! 2. y_a ≡ y_b modulo the row space of S.
//! 3. Swapping them back splits their cycle in two, and so lowers the rank of S by 1.
//!
//! The first two are tested by hashes, and sort the positions into *classes*. Good positions can
//! join a class by chance, above all where rows are nearly alike or the points lie in a small
//! subspace. So the third test decides.
//!
//! All this needs the added terms to be independent. They are if at most k positions have moved,
//! since any k rows of an MDS code are. Past that they usually are for fewer than k transpositions,
//! where a cycle of c positions counts as c - 1.

use super::fold::fnv_step;
use super::punctured::Punctured;
use crate::collaborative::Location;
use crate::error::Result;
use crate::field::{LANES, Matrix};
use crate::linear::Echelon;
use crate::rs::ReedSolomon;
use crate::simd::Scratch;
use crate::{memory, order};

/// Tests 1 and 2 must together compare this many symbols. Some two of 256 good positions then pass
/// all three tests with a chance of 10⁻⁵. A true swap leaves at least this many, if there are as
/// many words as errors.
const FEWEST_SYMBOLS_TO_COMPARE: usize = 3;

/// Test 3 tries at most this many pairs, among a class's first this many positions, which keeps the
/// work linear. Where one parity shard is an XOR, a class may hold all the data. Its rows are then
/// mostly equal, and pairs of equal rows are not counted.
const MOST_TO_PAIR: usize = 256;

/// Room for the keys of 32 positions.
const LINES_ON_THE_STACK: usize = 2;

pub(super) struct SwapSearch<'a> {
    pub punctured: &'a Punctured<'a>,
    pub location: &'a Location<'a>,
}

impl SwapSearch<'_> {
    /// The swapped positions, and the number of transpositions that they make.
    ///
    /// In a self-dual code, a long cycle leaves so few dimensions that pairs of good positions pass
    /// all three tests. So once the longer cycles account for the whole rank, the shorter ones are
    /// dropped.
    pub fn run(&self) -> Result<(Vec<usize>, usize)> {
        let cycles = self.cycles()?;
        let by_length = order::by_key(0..cycles.len(), |c| cycles[c].len() as u64)?;
        let mut swapped = memory::with_capacity(cycles.iter().map(Vec::len).sum())?;
        let mut transpositions = 0;
        for equally_long in by_length.chunk_by(|a, b| a.0 == b.0).rev() {
            for &(_, c) in equally_long {
                swapped.extend(&cycles[c]);
                transpositions += cycles[c].len() - 1;
            }
            if transpositions == self.location.echelon.rank() {
                break;
            }
        }
        Ok((swapped, transpositions))
    }

    fn cycles(&self) -> Result<Vec<Vec<usize>>> {
        let words = self.punctured.words;
        let Location {
            echelon,
            column_hashes,
        } = self.location;
        let symbols_compared = echelon.nullity() + words.width() - echelon.rank();
        let mut keyed = self.sharing_a_column_hash()?;
        if keyed.is_empty() || symbols_compared < FEWEST_SYMBOLS_TO_COMPARE {
            return Ok(Vec::new());
        }

        let mut row_hasher = RowHasher::new(echelon)?;
        for (key, i) in &mut keyed {
            *key = row_hasher
                .hash(words.row(*i))?
                .into_iter()
                .fold(column_hashes[*i], fnv_step);
        }
        order::sort_keyed(&mut keyed);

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

    /// Test 1. A hash of 0 is that of an erased position, or of one that is wrong by itself.
    fn sharing_a_column_hash(&self) -> Result<Vec<(u64, usize)>> {
        let hashes = &self.location.column_hashes;
        let positions = (0..hashes.len()).filter(|&i| hashes[i] != 0);
        let keyed = order::by_key(positions, |i| hashes[i])?;
        let mut shared = memory::with_capacity(keyed.len())?;
        let groups = keyed.chunk_by(|a, b| a.0 == b.0);
        shared.extend(groups.filter(|group| group.len() > 1).flatten());
        Ok(shared)
    }

    /// Test 3: the positions of a class that form a cycle, if any do.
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

    /// The cycle through a and b, if swapping them lowers the rank.
    ///
    /// Let y_a + y_b = u·S. By Wedderburn's rank-one reduction formula, S + (h_a + h_b)·u·S has a
    /// lower rank than S if and only if u·h_a + u·h_b = 1. The swap then splits their cycle in two,
    /// with u·h_i = u·h_a in one part and u·h_i = u·h_b in the other.
    fn cycle_through(&self, a: usize, b: usize, class: &[usize]) -> Result<Option<Vec<usize>>> {
        let Punctured {
            rs, words, factors, ..
        } = self.punctured;
        let field = rs.field();
        let symbols = words.row(a).iter().zip(words.row(b));
        let difference = memory::collect(symbols.map(|(y_a, y_b)| y_a ^ y_b))?;
        let Some(u) = &self.location.echelon.solve(&difference)? else {
            return Ok(None);
        };
        let mut h = memory::filled(0, u.len())?;
        let mut part_of = |i: usize| {
            field.progression(factors[i], rs.points()[i], &mut h);
            let products = u.iter().zip(&h).map(|(&u_j, &h_j)| field.mul(u_j, h_j));
            products.fold(0, |sum, product| sum ^ product)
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
    /// Whether swapping two other symbols would also repair a `word` that has one `error`, at
    /// position c. The `erased` positions must leave two checks.
    ///
    /// Let w_i be the checks. The combination Σ w_i (x_i + x_c) y_i does not see the error at c, so
    /// the two positions must have the same factor w_i (x_i + x_c). Swapping them must also add w_c
    /// · `error` to Σ w_i y_i.
    pub(super) fn could_be_a_swap(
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
        // Each key is a position's factor in the high half, and the position in the low.
        let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
        let keys: &mut [u32] = scratch.zeroed(self.n())?;
        for (i, key) in keys.iter_mut().enumerate() {
            *key = u32::from(logs.mul(w[i], points[i] ^ points[c])) << u16::BITS | i as u32;
        }
        keys.sort_unstable();
        let factor = |key: &u32| key >> u16::BITS;

        let change = logs.mul(w[c], error);
        let mends = |a: usize, b: usize| logs.mul(w[a] ^ w[b], word(a) ^ word(b)) == change;
        let has_pair = |class: &[u32]| {
            let position = |place: usize| usize::from(class[place] as u16);
            class.len() > MOST_TO_PAIR
                || (1..class.len()).any(|b| (0..b).any(|a| mends(position(a), position(b))))
        };
        let classes = keys.chunk_by(|a, b| factor(a) == factor(b));
        Ok(classes.filter(|class| factor(&class[0]) != 0).any(has_pair))
    }
}

/// A linear hash of a row modulo the row space of S: the sum of the blocks of its remainder. Being
/// linear, it costs one block product for each pivot, far less than the remainder itself.
struct RowHasher<'a> {
    echelon: &'a Echelon<'a>,
    /// Row p is what a 1 in the column of pivot p adds to the hash.
    of_pivots: Matrix,
    weights: Vec<u16>,
}

impl<'a> RowHasher<'a> {
    /// Fills `of_pivots` by back-substitution: each pivot's row is reduced by the later ones.
    fn new(echelon: &'a Echelon<'a>) -> Result<Self> {
        let mut hasher = Self {
            echelon,
            of_pivots: Matrix::zeroed(echelon.field, echelon.rank(), LANES)?,
            weights: memory::filled(0, echelon.rank())?,
        };
        for (p, &pivot) in echelon.pivots().iter().enumerate().rev() {
            let hash = hasher.modulo_pivots_from(p + 1, echelon.row(pivot))?;
            hasher.of_pivots.set_row(echelon.field, p, &hash);
        }
        Ok(hasher)
    }

    fn hash(&mut self, row: &[u16]) -> Result<[u16; LANES]> {
        self.modulo_pivots_from(0, row)
    }

    fn modulo_pivots_from(&mut self, first: usize, row: &[u16]) -> Result<[u16; LANES]> {
        let weights = &mut self.weights[first..];
        for (weight, pivot) in weights.iter_mut().zip(&self.echelon.pivots()[first..]) {
            *weight = row[pivot.column];
        }
        let mut hash = [0; LANES];
        self.of_pivots.multiply(
            self.echelon.field,
            (&*weights).into(),
            (&mut hash[..]).into(),
        )?;
        for block in row.chunks(LANES) {
            for (sum, symbol) in hash.iter_mut().zip(block) {
                *sum ^= symbol;
            }
        }
        Ok(hash)
    }
}
