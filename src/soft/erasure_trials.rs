//! Erasure trials: erase some of the doubtful symbols, and see whether the rest decode.
//!
//! 1. Generalised minimum distance erases the weakest 2, 4, 6 and so on.
//! 2. Then each trial erases a random set, in which the weaker symbols are the likelier.
//!
//! The trials run 32 at a time, one in each lane, and only report which of them would decode.
//!
//! G. D. Forney, "Generalized minimum distance decoding", *IEEE Trans. Inform. Theory* 12 (1966),
//! 125–131. S. J. Franke and J. H. Taylor, "Open source soft-decision decoder for the JT65 (63,12)
//! Reed–Solomon code", *QEX*, May/June 2016, 8–17.

use super::evidence::Evidence;
use super::random::Random;
use super::risk::Tilts;
use super::shortlist::Shortlist;
use super::work;
use crate::error::{Result, if_correctable};
use crate::field::LANES;
use crate::rs::{ReedSolomon, RsMethod, Trials, modified_syndromes};
use crate::simd::Raw;
use crate::{memory, order};

/// The number of errors assumed in a word that needs this search, as a share of n - k. Hard
/// decoding stops at half.
const HARDNESS: f64 = 0.72;

/// A kind of random trial.
#[derive(Clone, Copy)]
struct TrialKind {
    /// The errors that the decoder is left to correct, as a share of (n - k - likely errors) / 2.
    errors_left: f64,
    /// The temperature of the logistic function that turns log-odds into a chance of erasure.
    temperature: f64,
}

/// No one kind suits every word, so these take turns.
const TRIAL_KINDS: [TrialKind; 6] = [
    TrialKind {
        errors_left: 0.5,
        temperature: 0.5,
    },
    TrialKind {
        errors_left: 0.0,
        temperature: 0.8,
    },
    TrialKind {
        errors_left: 0.8,
        temperature: 0.5,
    },
    TrialKind {
        errors_left: 0.0,
        temperature: 1.0,
    },
    TrialKind {
        errors_left: 0.25,
        temperature: 0.65,
    },
    TrialKind {
        errors_left: 0.5,
        temperature: 0.9,
    },
];

/// The most work in one turn: a twentieth of the default effort.
const TURN: u64 = 1 << 19;

/// The most roots or erasures in a trial, since lanes count them in signed bytes.
const MOST: usize = 127;

/// The least odds that a symbol is wrong, so that the log-odds are finite.
const LEAST_ODDS: f64 = 1e-9;

/// The highest accepted rate of false passes. Each costs a whole decoding, so trials leave enough
/// errors to keep below it.
const MOST_FALSE_PASSES: f64 = 0.01;

/// With this many errors left, 1/e! alone makes false passes rare enough.
const ERRORS_TO_SCREEN: usize = 4;

/// A position that would be erased more often than this is erased once for all the trials.
const NEARLY_ALWAYS: f64 = 0.97;

/// A position whose chance of erasure is at most this many 256ths is never erased.
const HARDLY_EVER: u8 = 2;

/// The threshold on the log-odds is found by bisection, from ±32 down to 1/64.
const FIRST_STEP: f64 = 16.0;
const BISECTIONS: usize = 11;

/// The chance that one kind of trial erases each position. Positions are in order, least reliable
/// first.
struct ErasureProfile {
    /// The number of positions that every trial erases, and the modified syndromes without them.
    always: usize,
    syndromes: Vec<u16>,
    /// The chance of erasing each later position, in 256ths, and the most of them to erase.
    chances: Vec<u8>,
    room: u8,
    max_errors: usize,
}

pub(super) struct ErasureTrials<'a> {
    code: &'a ReedSolomon,
    decisions: &'a [u16],
    syndromes: &'a [u16],
    /// The positions, least reliable first, with their points and the log-odds that they are wrong.
    positions: Vec<u32>,
    points: Vec<u16>,
    odds: Vec<f64>,
    profiles: Vec<ErasureProfile>,
    random: Random,
    steps: usize,
}

impl<'a> ErasureTrials<'a> {
    /// `code` must have no limit below (n - k) / 2.
    pub fn new(
        code: &'a ReedSolomon,
        tilts: &Tilts,
        evidence: &'a Evidence,
        syndromes: &'a [u16],
    ) -> Result<Self> {
        let (_, right) = tilts.confidences(evidence, HARDNESS * code.r() as f64)?;
        // Probabilities are not negative, so their bits sort as they do.
        let ranked = order::by_key(0..code.n(), |i| right[i].to_bits())?;
        let positions = memory::collect(ranked.iter().map(|&(_, i)| i as u32))?;
        let points = memory::collect(positions.iter().map(|&i| code.points()[i as usize]))?;
        let odds = memory::collect(
            positions
                .iter()
                .take(code.r() + 2 * MOST)
                .map(|&i| (1.0 / right[i as usize] - 1.0).max(LEAST_ODDS).ln()),
        )?;
        let decisions = &evidence.decisions;
        Ok(Self {
            code,
            decisions,
            syndromes,
            positions,
            points,
            odds,
            profiles: Vec::new(),
            random: Random::default(),
            steps: 0,
        })
    }

    fn erasing_first(&self, count: usize) -> Result<Vec<u16>> {
        modified_syndromes(self.code.field(), self.syndromes, &self.points[..count])
    }

    /// Forney's GMD decoding: it tries 32 numbers of erasures at a time, from the largest down.
    fn generalised_minimum_distance(&self, shortlist: &mut Shortlist, end: u64) -> Result<()> {
        for fewest_errors in (0..=(self.code.r() / 2).min(MOST + 1 - LANES)).step_by(LANES) {
            let most_erased = self.code.r() - 2 * fewest_errors;
            // Each lane erases two fewer than the one before it.
            let room = most_erased.min(2 * (LANES - 1));
            let always = most_erased - room;
            let mask_of =
                |j| std::array::from_fn(|lane| if j + 2 * lane < room { 0xff } else { 0 });
            let masks = memory::collect((0..room).map(mask_of))?;
            let max_errors = fewest_errors + room.div_ceil(2);
            self.run(
                always,
                &self.erasing_first(always)?,
                &masks,
                max_errors,
                shortlist,
            )?;
            if shortlist.is_settled() || shortlist.work > end {
                break;
            }
        }
        Ok(())
    }

    /// The fewest errors that a trial must leave, so that a false locator seldom has all its roots.
    fn fewest_errors(&self) -> usize {
        // A trial leaves k positions unerased, and two more for each of about three errors.
        let unerased = self.code.k() + 2 * (ERRORS_TO_SCREEN - 1);
        let density = unerased as f64 / self.code.field().order() as f64;
        // A false locator of degree e has all its roots with a chance of about density^e / e!.
        let false_passes = |e: usize| (1..=e).map(|i| density / i as f64).product::<f64>();
        (1..ERRORS_TO_SCREEN)
            .find(|&e| false_passes(e) < MOST_FALSE_PASSES)
            .unwrap_or(ERRORS_TO_SCREEN)
    }

    fn profile(&self, kind: TrialKind) -> Result<ErasureProfile> {
        let r = self.code.r();
        let likely_wrong = self.odds.iter().filter(|&&odds| odds > 0.0).count();
        let wanted = kind.errors_left * r.saturating_sub(likely_wrong) as f64 / 2.0;
        // At least half of the checks go to erasures.
        let errors = (wanted as usize)
            .clamp(self.fewest_errors(), MOST - 1)
            .min(r / 4);
        let erased = r - 2 * errors;

        let chances = |threshold: f64| {
            self.odds
                .iter()
                .map(move |odds| 1.0 / (1.0 + ((threshold - odds) / kind.temperature).exp()))
        };
        let mut threshold = 0.0;
        let mut step = FIRST_STEP;
        for _ in 0..BISECTIONS {
            // The threshold aims at one erasure too many, so that most trials reach their limit.
            let draws_enough = chances(threshold).sum::<f64>() > erased as f64 + 1.0;
            threshold += if draws_enough { step } else { -step };
            step /= 2.0;
        }

        let nearly_always = chances(threshold)
            .take_while(|&chance| chance > NEARLY_ALWAYS)
            .count();
        let always = nearly_always.clamp(erased.saturating_sub(MOST), erased);
        let in_256ths = chances(threshold)
            .skip(always)
            .map(|chance| (256.0 * chance) as u8);
        Ok(ErasureProfile {
            always,
            syndromes: self.erasing_first(always)?,
            chances: memory::collect(in_256ths.take_while(|&chance| chance > HARDLY_EVER))?,
            room: (erased - always) as u8,
            max_errors: errors + 1,
        })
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
        let code = self.code;
        let points = &self.points[always..];
        let mut passed = Trials {
            syndromes,
            points,
            masks,
            max_errors,
        }
        .run(code.field())?;
        shortlist.work += work::trials(
            code.field(),
            points.len(),
            syndromes.len(),
            masks.len(),
            max_errors,
        );
        while passed != 0 && !shortlist.is_settled() {
            let lane = passed.trailing_zeros() as usize;
            let chosen = masks
                .iter()
                .zip(&self.positions[always..])
                .filter(|(mask, _)| mask[lane] != 0)
                .map(|(_, i)| i);
            let erasures = memory::collect(self.positions[..always].iter().chain(chosen).copied())?;
            let mut word = memory::copied(self.decisions)?;
            shortlist.work += work::hard_decoding(code.field(), code.n(), code.r());
            if if_correctable(code.decode(RsMethod::Auto, &mut word, &erasures, None))?.is_some() {
                shortlist.offer(&word)?;
            }
            passed &= passed - 1;
        }
        Ok(())
    }

    /// Runs the next kind of trial for a while, and for no more than `allowed` work.
    pub fn step(&mut self, shortlist: &mut Shortlist, allowed: u64) -> Result<()> {
        self.steps += 1;
        shortlist.work += work::PER_DOUBTFUL_POSITION * self.odds.len() as u64;
        if self.steps == 1 {
            return self.generalised_minimum_distance(shortlist, shortlist.work + allowed);
        }
        let turn = (self.steps - 2) % TRIAL_KINDS.len();
        let end = shortlist.work + allowed.min(TURN);
        if turn == self.profiles.len() {
            self.profiles.push(self.profile(TRIAL_KINDS[turn])?);
        }
        let profile = &self.profiles[turn];
        let mut masks = memory::filled(Raw::default(), profile.chances.len())?;
        while shortlist.work < end && !shortlist.is_settled() {
            let mut room = [profile.room; LANES];
            for (mask, &chance) in masks.iter_mut().zip(&profile.chances) {
                let draws: Raw = bytemuck::cast([(); 4].map(|()| self.random.next()));
                erase_by_chance(&draws, chance, &mut room, mask);
            }
            self.run(
                profile.always,
                &profile.syndromes,
                &masks,
                profile.max_errors,
                shortlist,
            )?;
        }
        Ok(())
    }
}

/// Erases one position in each lane whose draw is below `chance`, if that lane has `room`. Out of
/// line, the compiler can see that the arguments do not alias, and vectorises it.
#[inline(never)]
fn erase_by_chance(draws: &Raw, chance: u8, room: &mut Raw, mask: &mut Raw) {
    for lane in 0..LANES {
        mask[lane] = u8::from((draws[lane] < chance) & (room[lane] > 0)).wrapping_neg();
        room[lane] = room[lane].wrapping_add(mask[lane]);
    }
}
