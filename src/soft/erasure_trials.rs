//! Erasure trials: erase some of the doubtful symbols, and see whether the rest decode.
//!
//! Forney's generalised minimum distance erases the weakest 2, 4, 6 and so on. Then, as Franke and
//! Taylor do, each trial erases a random set, in which the weaker symbols are the likelier.

use super::evidence::Evidence;
use super::random::Random;
use super::risk::Tilts;
use super::shortlist::Shortlist;
use crate::error::Result;
use crate::field::LANES;
use crate::rs::{ReedSolomon, RsMethod, Trials, erase};
use crate::simd::Raw;
use crate::{memory, order};

/// The share of n - k that a word worth this search has in errors. Hard decoding stops at half.
const HARDNESS: f64 = 0.72;

/// The kinds of random trial: the errors left to correct, as a share of those expected among the
/// likelier half, and how far chance may override the odds.
const MIXES: [(f64, f64); 6] = [(0.5, 0.5), (0.0, 0.8), (0.8, 0.5), (0.0, 1.0), (0.25, 0.65), (0.5, 0.9)];

/// Lanes count their roots and erasures in bytes.
const MOST: usize = 127;

/// How one kind of trial erases. Positions are in order of doubt.
struct Mix {
    /// The first positions, which every trial erases, and the syndromes that are left.
    always: usize,
    syndromes: Vec<u16>,
    /// The chance of each of the next, in 256ths, and the most of them to erase.
    chances: Vec<u8>,
    room: u8,
    max_errors: usize,
}

pub(super) struct ErasureTrials<'a> {
    code: &'a ReedSolomon,
    decisions: &'a [u16],
    syndromes: &'a [u16],
    /// The most doubtful first, with their points and the log-odds that they are wrong.
    positions: Vec<u32>,
    points: Vec<u16>,
    odds: Vec<f64>,
    mixes: Vec<Mix>,
    random: Random,
    steps: usize,
}

impl<'a> ErasureTrials<'a> {
    /// `code` must correct all that it can.
    pub fn new(
        code: &'a ReedSolomon,
        tilts: &Tilts,
        evidence: &'a Evidence,
        syndromes: &'a [u16],
    ) -> Result<Self> {
        let (_, right) = tilts.confidences(evidence, HARDNESS * code.r() as f64)?;
        let mut positions = memory::collect(0..code.n() as u32)?;
        order::sort_by(&mut positions, |&a, &b| {
            right[a as usize].total_cmp(&right[b as usize]).then(a.cmp(&b))
        });
        let points = memory::collect(positions.iter().map(|&i| code.points()[i as usize]))?;
        let odds = memory::collect(
            positions
                .iter()
                .take(code.r() + 2 * MOST)
                .map(|&i| (1.0 / right[i as usize] - 1.0).max(1e-9).ln()),
        )?;
        let decisions = &evidence.decisions;
        Ok(Self {
            code,
            decisions,
            syndromes,
            positions,
            points,
            odds,
            mixes: Vec::new(),
            random: Random::default(),
            steps: 0,
        })
    }

    fn erasing_first(&self, count: usize) -> Result<Vec<u16>> {
        let mut syndromes = memory::copied(self.syndromes)?;
        self.points[..count].iter().for_each(|&x| erase(self.code.field(), &mut syndromes, x));
        Ok(syndromes)
    }

    /// Takes the numbers of erasures 32 at a time, from the most.
    fn generalised_minimum_distance(&self, shortlist: &mut Shortlist, end: u64) -> Result<()> {
        for fewest_errors in (0..=(self.code.r() / 2).min(MOST + 1 - LANES)).step_by(LANES) {
            let most_erased = self.code.r() - 2 * fewest_errors;
            let (always, room) =
                (most_erased.saturating_sub(2 * (LANES - 1)), most_erased.min(2 * (LANES - 1)));
            let masks = memory::collect(
                (0..room).map(|j| std::array::from_fn(|lane| if j + 2 * lane < room { 0xff } else { 0 })),
            )?;
            self.run(
                always,
                &self.erasing_first(always)?,
                &masks,
                fewest_errors + room.div_ceil(2),
                shortlist,
            )?;
            if shortlist.is_settled() || shortlist.work > end {
                break;
            }
        }
        Ok(())
    }

    fn mix(&self, (share, temperature): (f64, f64)) -> Result<Mix> {
        let (r, likely_wrong) = (self.code.r(), self.odds.iter().filter(|&&odds| odds > 0.0).count());
        // A false locator of degree e has all its roots with a chance of about (points / q)^e / e!.
        let density = (self.code.k() + 6) as f64 / self.code.field().order() as f64;
        let fewest =
            (1..4).find(|&e| (1..=e).map(|i| density / i as f64).product::<f64>() < 0.01).unwrap_or(4);
        let errors = ((share * r.saturating_sub(likely_wrong) as f64 / 2.0) as usize)
            .clamp(fewest, MOST - 1)
            .min(r / 4);
        let erased = r - 2 * errors;
        let chances = |threshold: f64| {
            self.odds.iter().map(move |odds| 1.0 / (1.0 + ((threshold - odds) / temperature).exp()))
        };
        let (mut threshold, mut step) = (0.0, 16.0);
        for _ in 0..11 {
            // A few too many are drawn, so that most trials use all their room.
            threshold += if chances(threshold).sum::<f64>() > erased as f64 + 1.0 { step } else { -step };
            step /= 2.0;
        }
        let always = chances(threshold)
            .take_while(|&chance| chance > 0.97)
            .count()
            .clamp(erased.saturating_sub(MOST), erased);
        let chances = chances(threshold)
            .skip(always)
            .map(|chance| (256.0 * chance) as u8)
            .take_while(|&chance| chance > 2);
        let (chances, room) = (memory::collect(chances)?, (erased - always) as u8);
        Ok(Mix { always, syndromes: self.erasing_first(always)?, chances, room, max_errors: errors + 1 })
    }

    /// Runs a trial in each lane, and decodes those that pass.
    fn run(
        &self,
        always: usize,
        syndromes: &[u16],
        masks: &[Raw],
        max_errors: usize,
        shortlist: &mut Shortlist,
    ) -> Result<()> {
        let (code, points) = (self.code, &self.points[always..]);
        let mut passed = Trials { syndromes, points, masks, max_errors }.run(code.field())?;
        let per_product = if code.field().order() > 256 { 4 } else { 1 };
        let [n, r, errors] = [points.len(), syndromes.len(), max_errors].map(|x| x as u64);
        shortlist.work += per_product
            * (4 * masks.len() as u64 * (r + 8) + 5 * n * (errors + 2) + 60 * errors * (errors + 3));
        while passed != 0 && !shortlist.is_settled() {
            let lane = passed.trailing_zeros() as usize;
            let chosen = masks
                .iter()
                .zip(&self.positions[always..])
                .filter(|(mask, _)| mask[lane] != 0)
                .map(|(_, i)| i);
            let (erasures, mut word) = (
                memory::collect(self.positions[..always].iter().chain(chosen).copied())?,
                memory::copied(self.decisions)?,
            );
            shortlist.work += per_product * (1000 + code.r() * (40 + code.n() / 8)) as u64;
            match code.decode(RsMethod::Auto, &mut word, &erasures, None) {
                Ok(_) => shortlist.offer(&word)?,
                Err(error) if error.is_uncorrectable() => {}
                Err(error) => return Err(error),
            }
            passed &= passed - 1;
        }
        Ok(())
    }

    /// Runs the next kind of trial for a while, and for no more than `allowed` work.
    pub fn step(&mut self, shortlist: &mut Shortlist, allowed: u64) -> Result<()> {
        self.steps += 1;
        shortlist.work += 300 * self.odds.len() as u64;
        if self.steps == 1 {
            return self.generalised_minimum_distance(shortlist, shortlist.work + allowed);
        }
        let (kind, end) = ((self.steps - 2) % MIXES.len(), shortlist.work + allowed.min(1 << 19));
        if kind == self.mixes.len() {
            self.mixes.push(self.mix(MIXES[kind])?);
        }
        let mix = &self.mixes[kind];
        let mut masks = memory::filled(Raw::default(), mix.chances.len())?;
        while shortlist.work < end && !shortlist.is_settled() {
            let mut room = [mix.room; LANES];
            for (mask, &chance) in masks.iter_mut().zip(&mix.chances) {
                let draws: Raw = bytemuck::cast([(); 4].map(|()| self.random.next()));
                erase_by_chance(&draws, chance, &mut room, mask);
            }
            self.run(mix.always, &mix.syndromes, &masks, mix.max_errors, shortlist)?;
        }
        Ok(())
    }
}

/// Out of line, where the compiler can see that the three are apart and vectorises it.
#[inline(never)]
fn erase_by_chance(draws: &Raw, chance: u8, room: &mut Raw, mask: &mut Raw) {
    for lane in 0..LANES {
        mask[lane] = u8::from((draws[lane] < chance) & (room[lane] > 0)).wrapping_neg();
        room[lane] = room[lane].wrapping_add(mask[lane]);
    }
}
