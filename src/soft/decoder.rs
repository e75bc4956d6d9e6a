//! The soft decoder: its checks, hard decoding first, and the sharing of its effort among the methods.

use std::fmt;

use once_cell::race::OnceBox;

use super::binary_image::Checks;
use super::erasure_trials::ErasureTrials;
use super::evidence::{Charge, Evidence};
use super::ordered_statistics::{OrderedStatistics, elimination_work};
use super::risk::{Risk, Tilts};
use super::shortlist::Shortlist;
use super::{SoftCandidate, SoftInput, koetter_vardy};
use crate::error::{Error, Result, check_len, ensure};
use crate::limits::{MAX_SOFT_CANDIDATES, MAX_SOFT_EFFORT, MAX_SOFT_PARITY_BITS};
use crate::memory;
use crate::poly::Evaluator;
use crate::rm::{BitFormat, Soft};
use crate::rs::{ReedSolomon, RsMethod};

const DEFAULT_EFFORT: u32 = 5;

/// The work allowed at the default effort, for a code of up to 255 · 32 symbols times checks.
/// Tones get three times as much, since they have no fast method like ordered statistics.
const DEFAULT_WORK: u64 = 10_000_000;

/// How to search past the reach of hard decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoftMethod {
    /// Those that suit the code and the input, in turn.
    Auto,
    /// Ordered statistics on the binary image, with box-and-match. Best on Gaussian noise.
    OrderedStatistics,
    /// Generalised minimum distance, then random trials. Best on bursts and for FSK.
    ErasureTrials,
    /// Koetter and Vardy's interpolation: the textbook reference.
    KoetterVardy,
}

/// Decodes a Reed–Solomon word from what the demodulator knew of it. Results are deterministic.
///
/// ```
/// use corrigo::{ReedSolomon, SoftDecoder, SoftInput, SoftMethod};
///
/// let decoder = SoftDecoder::new(&ReedSolomon::standard("dvb", None)?, SoftMethod::Auto, 0, 1e-6)?;
/// // The zero word, with a weak wrong bit in each of 14 bytes. Hard decoding repairs 8.
/// let values: Vec<i8> = (0..204 * 8).map(|bit| if bit % 120 == 0 { -9 } else { 40 }).collect();
/// let (mut word, mut risk) = ([1; 204], 1.0);
/// decoder.decode(SoftInput::Bits(&values), &mut word, Some(&mut risk))?;
/// assert!(word == [0; 204] && risk < 1e-6);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct SoftDecoder {
    code: ReedSolomon,
    method: SoftMethod,
    effort: u32,
    max_risk: f64,
    pub(crate) format: BitFormat,
    tilts: Tilts,
    /// These are made when a word first needs them.
    checks: OnceBox<Checks>,
    evaluator: OnceBox<Evaluator>,
}

impl SoftDecoder {
    /// `effort` is 1 to 9, each step about four times the work; 0 is the default, 5. An answer that
    /// hard decoding would not give is refused when its risk is above `max_risk`.
    pub fn new(code: &ReedSolomon, method: SoftMethod, effort: u32, max_risk: f64) -> Result<Self> {
        let (field, parity_bits) = (code.field(), code.r() * code.field().degree() as usize);
        ensure!(
            effort <= MAX_SOFT_EFFORT,
            Parameter,
            "effort is {effort}, but must be from 1 to {MAX_SOFT_EFFORT}, or 0 for the default"
        );
        ensure!(
            (0.0..=1.0).contains(&max_risk),
            Parameter,
            "max_risk is {max_risk}, but must be from 0 to 1"
        );
        if method == SoftMethod::OrderedStatistics {
            ensure!(field.is_binary(), Parameter, "ordered statistics needs a field GF(2^m), not {field}");
            ensure!(
                parity_bits <= MAX_SOFT_PARITY_BITS,
                Limit,
                "{code:?} has {parity_bits} parity bits, but ordered statistics stops at {MAX_SOFT_PARITY_BITS}"
            );
        }
        let effort = if effort == 0 { DEFAULT_EFFORT } else { effort };
        Ok(Self {
            code: code.clone(),
            method,
            effort,
            max_risk,
            format: BitFormat::default(),
            tilts: Tilts::new(field.order())?,
            checks: OnceBox::new(),
            evaluator: OnceBox::new(),
        })
    }

    /// The same decoder, for [`SoftInput::Bits`] written another way.
    pub fn with_format(&self, format: BitFormat) -> Result<Self> {
        ensure!(
            !format.contains(BitFormat::UNPACKED),
            Selector,
            "UNPACKED is for hard bits, which a soft decoder does not take"
        );
        Ok(Self {
            format: format.checked()?,
            ..Self::new(&self.code, self.method, self.effort, self.max_risk)?
        })
    }

    /// The code.
    pub fn code(&self) -> &ReedSolomon {
        &self.code
    }

    /// The same settings, for the code's last `len` positions.
    pub(crate) fn shortened(&self, len: usize) -> Result<Self> {
        Self::new(
            &self.code.resized(len - self.code.r(), self.code.r())?,
            self.method,
            self.effort,
            self.max_risk,
        )
    }

    /// Writes the codeword to `word`. A word that hard decoding repairs comes back as it repairs it.
    ///
    /// `risk` gets a bound on the chance that noise alone would fit a codeword so well. For such
    /// a word that takes far longer than decoding it.
    pub fn decode<T: Soft>(
        &self,
        input: SoftInput<T>,
        word: &mut [u16],
        risk: Option<&mut f64>,
    ) -> Result<()> {
        check_len("word", word.len(), self.code.n())?;
        self.decode_valid(
            input.with(None, &input.floats(self.code.field(), self.format, word.len())?),
            word,
            risk,
        )
    }

    /// The likeliest codewords that the search meets, best first: `count` of them, or as many as it
    /// met. They are ranked by likelihood alone, and none is refused for its risk, so check each
    /// with a CRC. The search always uses its whole effort.
    pub fn candidates<T: Soft>(&self, input: SoftInput<T>, count: usize) -> Result<Vec<SoftCandidate>> {
        ensure!(
            (1..=MAX_SOFT_CANDIDATES).contains(&count),
            Parameter,
            "count is {count}, but must be from 1 to {MAX_SOFT_CANDIDATES}"
        );
        let values = input.floats(self.code.field(), self.format, self.code.n())?;
        self.search(input.with(None, &values), count, None)
    }

    fn hard(&self, mut word: Vec<u16>) -> Result<Option<Vec<u16>>> {
        match self.code.decode(RsMethod::Auto, &mut word, &[], None) {
            Err(error) if error.is_uncorrectable() => Ok(None),
            outcome => outcome.map(|_| Some(word)),
        }
    }

    pub(crate) fn decode_valid(
        &self,
        input: SoftInput<f32>,
        word: &mut [u16],
        risk: Option<&mut f64>,
    ) -> Result<()> {
        let (field, r) = (self.code.field(), self.code.r());
        let (codeword, bound) = match self.hard(input.decisions(field)?)? {
            Some(codeword) if risk.is_none() => (codeword, 1.0),
            Some(codeword) => {
                let evidence = Evidence::new(field, input, r)?;
                let bound = Risk::new(&self.tilts, &evidence, r).of(&evidence, &codeword);
                (codeword, bound)
            }
            None => {
                let best = self.search(input, 1, Some(self.max_risk))?.pop().ok_or(Error::UNCORRECTABLE)?;
                (best.codeword, best.risk)
            }
        };
        word.copy_from_slice(&codeword);
        risk.into_iter().for_each(|risk| *risk = bound);
        Ok(())
    }

    fn search(
        &self,
        input: SoftInput<f32>,
        count: usize,
        max_risk: Option<f64>,
    ) -> Result<Vec<SoftCandidate>> {
        let (field, n, r) = (self.code.field(), self.code.n(), self.code.r());
        let (code, evidence) = (&self.code.with_limit(r / 2)?, &Evidence::new(field, input, r)?);
        let risk = Risk::new(&self.tilts, evidence, r);
        let mut shortlist = Shortlist { input, evidence, risk, max_risk, count, best: Vec::new(), work: 0 };
        if let Some(codeword) = self.hard(memory::copied(&evidence.decisions)?)? {
            shortlist.offer(&codeword)?;
        }
        let has_tones = evidence.metrics[0].charge == Charge::Entry;
        let size = (n as u64 * r as u64 / (255 * 32)).max(1) * if has_tones { 3 } else { 1 };
        let budget = (DEFAULT_WORK << (2 * self.effort) >> (2 * DEFAULT_EFFORT)) * size;
        let (rows, syndromes) = (r * field.degree() as usize, code.syndromes(&evidence.decisions)?);
        let interpolate = |shortlist: &mut Shortlist, allowed: u64| {
            let evaluator = memory::once(&self.evaluator, || Evaluator::new(field, code.points(), code.k()))?;
            koetter_vardy::decode(code, evaluator, &self.tilts, shortlist, allowed)
        };
        if self.method == SoftMethod::KoetterVardy {
            return interpolate(&mut shortlist, budget).map(|()| shortlist.best);
        }
        // Of the methods that suit tones, only this one can choose a second-best symbol.
        let mut will_interpolate = has_tones && self.method == SoftMethod::Auto;
        let is_bitwise = evidence.metrics[0].charge == Charge::Bits;
        let is_affordable =
            rows <= MAX_SOFT_PARITY_BITS && elimination_work(rows, rows, evidence.bits.len()) <= 4 * budget;
        // The shares of the effort: for ordered statistics and for erasure trials, then for both on wary evidence.
        let shares = match self.method {
            SoftMethod::OrderedStatistics => [2, 0, u64::from(is_bitwise), 0],
            SoftMethod::Auto if is_bitwise && is_affordable => [6, 1, 2, 1],
            _ => [0, 2, 0, u64::from(is_bitwise)],
        };
        let (wary, mut statistics, mut trials, mut spent) =
            (OnceBox::new(), [None, None], [None, None], [0; 4]);
        while shortlist.work < budget && !shortlist.is_settled() {
            // The head start lets the largest share, which settles most words, go first for a while.
            let behind =
                (0..4).filter(|&i| shares[i] > 0).min_by_key(|&i| (spent[i] + budget / 16) / shares[i]);
            let (turn, before) = (behind.expect("some method has a share"), shortlist.work);
            let view = if turn < 2 { evidence } else { memory::once(&wary, || evidence.wary())? };
            if turn % 2 == 0 {
                let checks = memory::once(&self.checks, || Checks::new(code))?;
                begun(&mut statistics[turn / 2], || OrderedStatistics::new(checks, view, &syndromes))?
                    .step(&mut shortlist, budget - before)?;
            } else {
                begun(&mut trials[turn / 2], || ErasureTrials::new(code, &self.tilts, view, &syndromes))?
                    .step(&mut shortlist, budget - before)?;
            }
            spent[turn] += shortlist.work - before;
            if shortlist.work > budget / 8 && !shortlist.is_settled() && std::mem::take(&mut will_interpolate)
            {
                interpolate(&mut shortlist, budget / 8)?;
            }
        }
        Ok(shortlist.best)
    }
}

fn begun<T>(search: &mut Option<T>, begin: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    match search {
        Some(search) => Ok(search),
        none => Ok(none.insert(begin()?)),
    }
}

impl fmt::Debug for SoftDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} for {:?} at effort {} and risk {}",
            self.method, self.code, self.effort, self.max_risk
        )
    }
}
