//! Ordered-statistics decoding (Fossorier and Lin), with box-and-match (Valembois and Fossorier).
//!
//! The checks are solved for the weakest bits, so errors there cost nothing to find. Up to four more
//! are sought among the next bits, as two patterns of up to two whose syndromes agree on a band of
//! rows where errors are least likely. Each later round shakes the order and starts again.

use super::binary_image::{Checks, Limbs, add};
use super::evidence::{Charge, Evidence, Metric};
use super::random::Random;
use super::shortlist::Shortlist;
use crate::error::Result;
use crate::memory;
use crate::simd::{Simd, kernel, with_simd};

/// The bits past the pivots in which errors are sought: in the first round, and in the others.
const FEW_FREE_BITS: usize = 512;
const FREE_BITS: usize = 4096;

/// The patterns in the first round, which settles most words, and in the others.
const FEW_PATTERNS: usize = 3 << 10;
const PATTERNS: usize = 32 << 10;

/// Of the 64 surest pivots a true match flips few, and a false one half.
const SCREEN: u32 = 12;

const BAND_BITS: usize = 16;

/// The work of one elimination.
pub(super) fn elimination_work(rows: usize, columns: usize, bits: usize) -> u64 {
    let columns = columns as u64;
    rows.div_ceil(8) as u64 * (columns + 512) * (4 + 3 * rows.div_ceil(256) as u64) + 30 * bits as u64
}

pub(super) struct OrderedStatistics<'a> {
    checks: &'a Checks,
    evidence: &'a Evidence<'a>,
    syndrome: Vec<Limbs>,
    random: Random,
    rounds: u64,
    /// Kept from round to round. The first pattern, which flips nothing, tells how many bits are free.
    patterns: Vec<[u16; 2]>,
    boxes: Vec<u16>,
    /// The cost of each level: as it is in the low half, and clipped in the high.
    weights: [u64; 256],
    /// The least costs offered so far, and the least clipped cost. A match must rival one of them.
    records: Vec<u32>,
    clipped_record: u32,
}

/// The checks, solved for one order of the bits.
struct Basis {
    /// Each row's bit.
    pivots: Vec<Option<u32>>,
    /// The other bits, and their columns, then the syndrome.
    free: Vec<u32>,
    columns: Vec<Limbs>,
}

impl<'a> OrderedStatistics<'a> {
    pub fn new(checks: &'a Checks, evidence: &'a Evidence, syndromes: &[u16]) -> Result<Self> {
        let mut syndrome = memory::filled([0; 4], checks.width)?;
        checks.pack(syndromes.iter().copied(), &mut syndrome);
        let clipped = Metric { charge: Charge::Bits, ..evidence.metrics[1] };
        let weights = std::array::from_fn(|level| level as u64 | u64::from(clipped.of(level as u8)) << 32);
        Ok(Self {
            checks,
            evidence,
            syndrome,
            random: Random::default(),
            rounds: 0,
            patterns: Vec::new(),
            boxes: Vec::new(),
            weights,
            records: Vec::new(),
            clipped_record: u32::MAX,
        })
    }

    /// The weakest bits, by a counting sort. After the first rounds their levels are shaken. Wary ones
    /// are also drawn towards those of their neighbours, since a fade or a burst spoils a run of bits.
    fn order(&mut self) -> Result<Vec<u32>> {
        let (levels, random) = (&self.evidence.bits, &mut self.random);
        let mut keys = memory::collect(levels.iter().map(|&level| u16::from(level)))?;
        if self.rounds > 1 {
            let (shake, pull, reach) = (
                4 + random.below(28),
                if self.evidence.is_wary { random.below(4) } else { 0 },
                1usize << random.below(4),
            );
            for (i, key) in keys.iter_mut().enumerate() {
                let near = [i.saturating_sub(reach), (i + reach).min(levels.len() - 1)]
                    .map(|j| u32::from(levels[j]));
                *key = ((u32::from(*key) * 8 + pull * (near[0] + near[1])) / (8 + 2 * pull)
                    + random.below(shake)) as u16;
            }
        }
        let (mut starts, mut order) = ([0u32; 513], memory::filled(0, levels.len())?);
        keys.iter().for_each(|&key| starts[usize::from(key) + 1] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        for (bit, &key) in keys.iter().enumerate() {
            order[starts[usize::from(key)] as usize] = bit as u32;
            starts[usize::from(key)] += 1;
        }
        order.truncate(self.checks.rows + if self.rounds == 0 { FEW_FREE_BITS } else { FREE_BITS });
        Ok(order)
    }

    fn basis(&mut self) -> Result<Basis> {
        let (checks, width, mut free) = (self.checks, self.checks.width, self.order()?);
        let (mut columns, mut pivots) =
            (memory::filled([0; 4], (free.len() + 1) * width)?, memory::filled(None, checks.rows)?);
        columns
            .chunks_exact_mut(width)
            .zip(&free)
            .for_each(|(column, &bit)| checks.column(bit as usize, column));
        columns[free.len() * width..].copy_from_slice(&self.syndrome);
        let (matrix, names, rows) = (&mut columns, &mut free, &mut pivots);
        let rank = with_simd!(self.evidence.field.backend(), |s| kernel!(
            s,
            match width {
                1 => checks.eliminate(1, matrix, names, rows),
                _ => checks.eliminate(width, matrix, names, rows),
            }
        ))?;
        free.drain(..rank);
        columns.drain(..rank * width);
        Ok(Basis { pivots, free, columns })
    }

    /// Offers the codeword that flips these free bits, if it rivals the best. `free.len()` stands for none.
    #[inline(never)]
    fn weigh(
        &mut self,
        basis: &Basis,
        mut flips: [u16; 4],
        sum: &mut [Limbs],
        shortlist: &mut Shortlist,
    ) -> Result<()> {
        let (width, levels, none) = (self.checks.width, &self.evidence.bits, basis.free.len());
        for (a, b) in [(0, 2), (0, 3), (1, 2), (1, 3)] {
            if flips[a] == flips[b] {
                (flips[a], flips[b]) = (none as u16, none as u16);
            }
        }
        let flips = flips.into_iter().map(usize::from).filter(|&j| j != none);
        sum.copy_from_slice(&basis.columns[none * width..]);
        flips.clone().for_each(|j| add(sum, &basis.columns[j * width..]));
        let rows = sum.as_flattened().iter().enumerate().flat_map(|(i, &limb)| {
            std::iter::successors(Some(limb), |limb| Some(limb & limb.wrapping_sub(1)))
                .take_while(|&limb| limb != 0)
                .map(move |limb| 64 * i + limb.trailing_zeros() as usize)
        });
        let bits = flips.map(|j| Some(basis.free[j])).chain(rows.map(|row| basis.pivots[row]));
        let (record, mut weight) = (self.records.get(shortlist.count - 1).copied().unwrap_or(u32::MAX), 0);
        shortlist.work += 60;
        for bit in bits.clone() {
            let Some(bit) = bit else { return Ok(()) };
            (weight, shortlist.work) =
                (weight + self.weights[usize::from(levels[bit as usize])], shortlist.work + 8);
            if weight as u32 > record && (weight >> 32) as u32 >= self.clipped_record {
                return Ok(());
            }
        }
        self.clipped_record = self.clipped_record.min((weight >> 32) as u32);
        if let Err(place) = self.records.binary_search(&(weight as u32)) {
            self.records.insert(place, weight as u32);
            self.records.truncate(shortlist.count);
        }
        let (mut word, m) = (memory::copied(&self.evidence.decisions)?, self.evidence.field.degree());
        bits.flatten().for_each(|bit| word[(bit / m) as usize] ^= 1 << (bit % m));
        shortlist.offer(&word)
    }

    /// Tries each pattern with the first one that completes it on a band of the surest rows.
    #[inline(always)]
    fn box_and_match(
        &mut self,
        basis: &Basis,
        patterns: &[[u16; 2]],
        shortlist: &mut Shortlist,
        end: u64,
    ) -> Result<()> {
        let (width, none, band) =
            (self.checks.width, basis.free.len(), (self.checks.rows / 4).min(BAND_BITS));
        let mut surest = memory::collect(basis.columns.iter().step_by(width).map(|limbs| limbs[0]))?;
        let (syndrome, mut sum) = (std::mem::take(&mut surest[none]), self.syndrome.clone());
        let print = |[i, j]: [u16; 2]| surest[usize::from(i)] ^ surest[usize::from(j)];
        let mut boxes = std::mem::take(&mut self.boxes);
        memory::grow(&mut boxes, 1 << band)?;
        for shift in [0, band] {
            // An empty box holds pattern 0, which flips nothing.
            boxes.fill(0);
            let key = |print: u64| (print >> shift) as usize & ((1 << band) - 1);
            for (index, &pattern) in patterns.iter().enumerate() {
                let (own, rest) = (print(pattern), print(pattern) ^ syndrome);
                for other in [patterns[0], patterns[usize::from(boxes[key(rest)])]] {
                    if (rest ^ print(other)).count_ones() <= SCREEN {
                        self.weigh(basis, [pattern[0], pattern[1], other[0], other[1]], &mut sum, shortlist)?;
                    }
                }
                let held = &mut boxes[key(own)];
                *held = std::hint::select_unpredictable(*held == 0, index as u16, *held);
                if index % 256 == 0 {
                    shortlist.work += 256 * 16;
                    if shortlist.is_settled() || (shortlist.work > end && index > none) {
                        return Ok(());
                    }
                }
            }
        }
        self.boxes = boxes;
        Ok(())
    }
}

/// No free bit, each one, and then the pairs by the sum of their ranks. `free` stands for none.
fn list_patterns(free: usize, most: usize) -> Result<Vec<[u16; 2]>> {
    let mut patterns = memory::with_capacity(most + free)?;
    patterns.extend(std::iter::once(free).chain(0..free).map(|j| [j as u16, free as u16]));
    for sum in 1..2 * free {
        if patterns.len() >= most {
            break;
        }
        patterns
            .extend(((sum + 1).saturating_sub(free)..sum.div_ceil(2)).map(|i| [i as u16, (sum - i) as u16]));
    }
    Ok(patterns)
}

impl OrderedStatistics<'_> {
    /// Runs one more round, cut short after `allowed` work.
    pub fn step(&mut self, shortlist: &mut Shortlist, allowed: u64) -> Result<()> {
        let (end, basis) = (shortlist.work + allowed, self.basis()?);
        let mut patterns = std::mem::take(&mut self.patterns);
        if self.rounds < 2 || usize::from(patterns[0][0]) != basis.free.len() {
            patterns =
                list_patterns(basis.free.len(), if self.rounds == 0 { FEW_PATTERNS } else { PATTERNS })?;
        }
        shortlist.work +=
            elimination_work(self.checks.rows, self.checks.rows + basis.free.len(), self.evidence.bits.len());
        self.rounds += 1;
        let (search, listed) = (&mut *self, &patterns);
        with_simd!(search.evidence.field.backend(), |s| kernel!(
            s,
            search.box_and_match(&basis, listed, shortlist, end)
        ))?;
        self.patterns = patterns;
        Ok(())
    }
}
