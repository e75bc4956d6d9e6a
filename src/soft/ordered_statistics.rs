//! Ordered-statistics decoding, with box-and-match.
//!
//! 1. Order the bits, weakest first.
//! 2. Solve the checks for the weakest independent ones, the *pivots*, so that errors there cost
//!    nothing to find.
//! 3. Seek up to four more among the next, *free* bits, as two patterns of up to two whose
//!    syndromes agree on a band of rows where errors are least likely.
//! 4. Weigh each match, and offer it if it rivals the best.
//!
//! Each later round perturbs the order at random, and starts again.
//!
//! M. P. C. Fossorier and S. Lin, "Soft-decision decoding of linear block codes based on ordered
//! statistics", *IEEE Trans. Inform. Theory* 41 (1995), 1379–1396. A. Valembois and M. Fossorier,
//! "Box and match techniques applied to soft-decision decoding", the same journal, 50 (2004),
//! 796–810.

use std::ops::Range;

use super::binary_image::{Checks, Limbs, add, support};
use super::evidence::{Charge, Evidence, Metric};
use super::random::Random;
use super::shortlist::Shortlist;
use super::work;
use crate::error::Result;
use crate::memory;
use crate::simd::{Simd, kernel, with_simd};

/// The number of free bits in which errors are sought: in the first round, and in later ones.
const FEW_FREE_BITS: usize = 512;
const FREE_BITS: usize = 4096;

/// The number of test patterns: in the first round, which decodes most words, and in later ones.
const FEW_PATTERNS: usize = 3 << 10;
const PATTERNS: usize = 32 << 10;

/// The most of the 64 most reliable pivots that a match may flip. A true match flips few, and a
/// false one about 32.
const SCREEN: usize = 12;

/// The most rows in a band. Its 2¹⁶ boxes take 128 KiB, and are twice as many as the patterns.
const BAND_BITS: usize = 16;

/// The work is counted, and the search may stop, once in this many patterns.
const PATTERNS_PER_CHECK: usize = 256;

/// A round adds uniform noise to each level, with an amplitude in this range. A typical level is
/// 64.
const PERTURBATIONS: Range<u32> = 4..32;

/// Under impulse noise, a level is averaged with two neighbours. It has this weight, and each of
/// them a random weight below [`NEIGHBOUR_WEIGHTS`].
const OWN_WEIGHT: u32 = 8;
const NEIGHBOUR_WEIGHTS: u32 = 4;

/// Those neighbours are 1, 2, 4 or 8 bits away.
const REACHES: u32 = 4;

/// A bound on the perturbed levels.
const KEYS: usize = 256 + PERTURBATIONS.end as usize;

/// A test pattern: the indices of two free bits. An index equal to the number of free bits means no
/// bit.
type Pattern = [u16; 2];

/// The cost of flipping some bits: by their levels, and by the clipped metric.
#[derive(Clone, Copy, Default)]
struct Weight {
    full: u32,
    clipped: u32,
}

pub(super) struct OrderedStatistics<'a> {
    checks: &'a Checks,
    evidence: &'a Evidence<'a>,
    syndrome: Vec<Limbs>,
    random: Random,
    rounds: u64,
    /// The test patterns, kept from round to round. The first flips nothing, so it holds the number
    /// of free bits.
    patterns: Vec<Pattern>,
    boxes: Vec<u16>,
    /// The cost of flipping a bit of each level.
    weights: [Weight; 256],
    /// The lowest costs offered so far, and the lowest clipped cost. A match is offered only if it
    /// rivals one of them.
    records: Vec<u32>,
    clipped_record: u32,
}

/// The parity-check matrix in systematic form, for one order of the bits.
struct Basis {
    /// The pivot bit of each row.
    pivots: Vec<Option<u32>>,
    /// The free bits, and their columns. The syndrome is the last column.
    free: Vec<u32>,
    columns: Vec<Limbs>,
}

impl<'a> OrderedStatistics<'a> {
    pub fn new(checks: &'a Checks, evidence: &'a Evidence) -> Result<Self> {
        let syndrome = checks.syndrome(&evidence.decisions)?;
        let clipped = Metric {
            charge: Charge::Bits,
            ..*evidence.clipped()
        };
        let weights = std::array::from_fn(|level| Weight {
            full: level as u32,
            clipped: clipped.of(level as u8).into(),
        });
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

    /// Sets `keys` to the perturbed levels. Under impulse noise each is also averaged with its
    /// neighbours, since a fade or a burst spoils a run of bits.
    fn perturb(&mut self, keys: &mut [u16]) {
        let levels = &self.evidence.bits;
        let amplitude =
            PERTURBATIONS.start + self.random.below(PERTURBATIONS.end - PERTURBATIONS.start);
        let neighbour_weight = if self.evidence.is_impulsive {
            self.random.below(NEIGHBOUR_WEIGHTS)
        } else {
            0
        };
        let reach = 1usize << self.random.below(REACHES);
        for (i, key) in keys.iter_mut().enumerate() {
            let before = u32::from(levels[i.saturating_sub(reach)]);
            let after = u32::from(levels[(i + reach).min(levels.len() - 1)]);
            let weighted = OWN_WEIGHT * u32::from(levels[i]) + neighbour_weight * (before + after);
            let mean = weighted / (OWN_WEIGHT + 2 * neighbour_weight);
            *key = (mean + self.random.below(amplitude)) as u16;
        }
    }

    /// The least reliable bits, in order, by a counting sort. The first two rounds do not perturb
    /// the levels.
    fn order(&mut self) -> Result<Vec<u32>> {
        let mut keys = memory::collect(self.evidence.bits.iter().map(|&level| u16::from(level)))?;
        if self.rounds > 1 {
            self.perturb(&mut keys);
        }
        let mut starts = [0u32; KEYS + 1];
        for &key in &keys {
            starts[usize::from(key) + 1] += 1;
        }
        for key in 1..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut order = memory::filled(0, keys.len())?;
        for (bit, &key) in keys.iter().enumerate() {
            order[starts[usize::from(key)] as usize] = bit as u32;
            starts[usize::from(key)] += 1;
        }
        let free_bits = if self.rounds == 0 {
            FEW_FREE_BITS
        } else {
            FREE_BITS
        };
        order.truncate(self.checks.rows + free_bits);
        Ok(order)
    }

    fn basis(&mut self) -> Result<Basis> {
        let checks = self.checks;
        let width = self.checks.width;
        let mut free = self.order()?;
        let mut columns = memory::filled([0; 4], (free.len() + 1) * width)?;
        let mut pivots = memory::filled(None, checks.rows)?;
        columns
            .chunks_exact_mut(width)
            .zip(&free)
            .for_each(|(column, &bit)| checks.column(bit as usize, column));
        columns[free.len() * width..].copy_from_slice(&self.syndrome);
        let matrix = &mut columns;
        let names = &mut free;
        let rows = &mut pivots;
        let rank = with_simd!(self.evidence.field.backend(), |s| kernel!(s, {
            match width {
                1 => checks.eliminate(1, matrix, names, rows),
                _ => checks.eliminate(width, matrix, names, rows),
            }
        }))?;
        free.drain(..rank);
        columns.drain(..rank * width);
        Ok(Basis {
            pivots,
            free,
            columns,
        })
    }

    /// Offers the codeword that flips these free bits, if it rivals the best. An index of
    /// `free.len()` means no bit.
    #[inline(never)]
    fn weigh(
        &mut self,
        basis: &Basis,
        mut flips: [u16; 4],
        sum: &mut [Limbs],
        shortlist: &mut Shortlist,
    ) -> Result<()> {
        let width = self.checks.width;
        let levels = &self.evidence.bits;
        let none = basis.free.len();
        // A bit that both patterns flip is not flipped.
        for (a, b) in [(0, 2), (0, 3), (1, 2), (1, 3)] {
            if flips[a] == flips[b] {
                flips[a] = none as u16;
                flips[b] = none as u16;
            }
        }
        let flips = flips.into_iter().map(usize::from).filter(|&j| j != none);
        sum.copy_from_slice(&basis.columns[none * width..]);
        flips
            .clone()
            .for_each(|j| add(sum, &basis.columns[j * width..]));
        let bits = flips
            .map(|j| Some(basis.free[j]))
            .chain(support(sum).map(|row| basis.pivots[row]));
        let record = self
            .records
            .get(shortlist.count - 1)
            .copied()
            .unwrap_or(u32::MAX);
        let mut weight = Weight::default();
        shortlist.work += work::PER_MATCH;
        for bit in bits.clone() {
            // A row with no pivot is a check that no flip can satisfy.
            let Some(bit) = bit else { return Ok(()) };
            let own = self.weights[usize::from(levels[bit as usize])];
            weight.full += own.full;
            weight.clipped += own.clipped;
            shortlist.work += work::PER_FLIP;
            if weight.full > record && weight.clipped >= self.clipped_record {
                return Ok(());
            }
        }
        self.clipped_record = self.clipped_record.min(weight.clipped);
        if let Err(place) = self.records.binary_search(&weight.full) {
            self.records.insert(place, weight.full);
            self.records.truncate(shortlist.count);
        }
        let mut word = memory::copied(&self.evidence.decisions)?;
        let m = self.evidence.field.degree();
        for bit in bits.flatten() {
            word[(bit / m) as usize] ^= 1 << (bit % m);
        }
        shortlist.offer(&word)
    }

    /// Matches each pattern with the first one that cancels the rest of the syndrome, on a band of
    /// the most reliable rows.
    #[inline(always)]
    fn box_and_match(
        &mut self,
        basis: &Basis,
        patterns: &[Pattern],
        shortlist: &mut Shortlist,
        end: u64,
    ) -> Result<()> {
        let width = self.checks.width;
        let none = basis.free.len();
        let screen = SCREEN.max(self.checks.likely_flips()) as u32;
        let band = (self.checks.rows / 4).min(BAND_BITS);
        let mut surest =
            memory::collect(basis.columns.iter().step_by(width).map(|limbs| limbs[0]))?;
        let syndrome = std::mem::take(&mut surest[none]);
        let mut sum = self.syndrome.clone();
        // A pattern's fingerprint is its syndrome on the 64 most reliable rows.
        let fingerprint = |[i, j]: Pattern| surest[usize::from(i)] ^ surest[usize::from(j)];
        let mut boxes = std::mem::take(&mut self.boxes);
        memory::grow(&mut boxes, 1 << band)?;
        for shift in [0, band] {
            // An empty box holds pattern 0, which flips nothing.
            boxes.fill(0);
            let key = |fingerprint: u64| (fingerprint >> shift) as usize & ((1 << band) - 1);
            for (index, &pattern) in patterns.iter().enumerate() {
                let own = fingerprint(pattern);
                let rest = fingerprint(pattern) ^ syndrome;
                for other in [patterns[0], patterns[usize::from(boxes[key(rest)])]] {
                    if (rest ^ fingerprint(other)).count_ones() <= screen {
                        self.weigh(
                            basis,
                            [pattern[0], pattern[1], other[0], other[1]],
                            &mut sum,
                            shortlist,
                        )?;
                    }
                }
                let held = &mut boxes[key(own)];
                *held = std::hint::select_unpredictable(*held == 0, index as u16, *held);
                if index % PATTERNS_PER_CHECK == 0 {
                    shortlist.work += PATTERNS_PER_CHECK as u64 * work::PER_PATTERN;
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

/// The test patterns: the empty one, each single free bit, and then the pairs in order of the sum
/// of their ranks.
fn list_patterns(free: usize, most: usize) -> Result<Vec<Pattern>> {
    let mut patterns = memory::with_capacity(most + free)?;
    patterns.extend(
        std::iter::once(free)
            .chain(0..free)
            .map(|j| [j as u16, free as u16]),
    );
    for sum in 1..2 * free {
        if patterns.len() >= most {
            break;
        }
        patterns.extend(
            ((sum + 1).saturating_sub(free)..sum.div_ceil(2)).map(|i| [i as u16, (sum - i) as u16]),
        );
    }
    Ok(patterns)
}

impl OrderedStatistics<'_> {
    /// Runs one more round, cut short after `allowed` work.
    pub fn step(&mut self, shortlist: &mut Shortlist, allowed: u64) -> Result<()> {
        let end = shortlist.work + allowed;
        let basis = self.basis()?;
        let mut patterns = std::mem::take(&mut self.patterns);
        if self.rounds < 2 || usize::from(patterns[0][0]) != basis.free.len() {
            patterns = list_patterns(
                basis.free.len(),
                if self.rounds == 0 {
                    FEW_PATTERNS
                } else {
                    PATTERNS
                },
            )?;
        }
        shortlist.work += work::elimination(
            self.checks.rows,
            self.checks.rows + basis.free.len(),
            self.evidence.bits.len(),
        );
        self.rounds += 1;
        let search = &mut *self;
        let listed = &patterns;
        with_simd!(search.evidence.field.backend(), |s| kernel!(
            s,
            search.box_and_match(&basis, listed, shortlist, end)
        ))?;
        self.patterns = patterns;
        Ok(())
    }
}
