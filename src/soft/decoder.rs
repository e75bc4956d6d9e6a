//! The soft decoder: its checks, hard decoding first, and then a search of each view of the input.

use std::fmt;

use super::bursts::Attenuated;
use super::code::Code;
use super::evidence::Evidence;
use super::guard::Guard;
use super::optimality::is_likeliest;
use super::search::{Goal, Scope, Searcher};
use super::shortlist::CONVINCING;
use super::{SoftCandidate, SoftInput, SoftMethod, tones};
use crate::bch::Bch;
use crate::error::{Error, Result, check_len, ensure};
use crate::field::Field;
use crate::limits::MAX_SOFT_CANDIDATES;
use crate::memory;
use crate::rm::{BitFormat, Soft};
use crate::rs::ReedSolomon;

/// Decodes a Reed–Solomon or BCH word from what the demodulator knew of it, deterministically.
///
/// It is *guarded* against a channel with no frame in it. It refuses any answer, hard decoding's
/// included, that a short linear recurrence generates: a dead carrier, a preamble or a randomiser's
/// sequence, and so also the all-zero word. It levels steady tones in a [`SoftInput::Matrix`].
///
/// ```
/// use corrigo::{ReedSolomon, SoftDecoder, SoftInput, SoftMethod};
///
/// let code = ReedSolomon::standard("dvb", None)?;
/// let decoder = SoftDecoder::new(&code, SoftMethod::Auto, 0, 1e-6)?;
/// let mut sent = [0; 204];
/// code.encode(&[0x47u16; 188], &mut sent)?;
/// // A weak wrong bit in each of 14 bytes. Hard decoding repairs 8.
/// let sign = |bit: usize| 1 - 2 * (sent[bit / 8] >> (7 - bit % 8) & 1) as i8;
/// let value = |bit: usize| sign(bit) * if bit % 120 == 0 { -9 } else { 40 };
/// let values: Vec<i8> = (0..204 * 8).map(value).collect();
/// let mut word = [0; 204];
/// let mut risk = 1.0;
/// decoder.decode(SoftInput::Bits(&values), &mut word, Some(&mut risk))?;
/// assert!(word == sent && risk < 1e-6);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct SoftDecoder {
    searcher: Searcher,
    max_risk: f64,
    pub(crate) format: BitFormat,
    guard: Option<Guard>,
}

impl SoftDecoder {
    /// `effort` is 1 to 9, each step about four times the work; 0 is the default, 5. An answer that
    /// hard decoding would not give is refused when its risk is above `max_risk`.
    pub fn new(code: &ReedSolomon, method: SoftMethod, effort: u32, max_risk: f64) -> Result<Self> {
        Self::of(&Code::ReedSolomon(code.clone()), method, effort, max_risk)
    }

    /// A decoder for a binary BCH code, by ordered statistics. Each of a word's n bits is a symbol
    /// of GF(2), in the order sent, whatever the code's flags.
    ///
    /// Hard decoding of a short binary word is often wrong. So its answer gives way to a likelier
    /// one whose risk is within `max_risk`.
    pub fn for_bch(code: &Bch, effort: u32, max_risk: f64) -> Result<Self> {
        Self::of(
            &Code::of_bch(code)?,
            SoftMethod::OrderedStatistics,
            effort,
            max_risk,
        )
    }

    fn of(code: &Code, method: SoftMethod, effort: u32, max_risk: f64) -> Result<Self> {
        let searcher = Searcher::new(code, method, effort)?;
        check_max_risk(max_risk)?;
        Ok(Self {
            searcher,
            max_risk,
            format: BitFormat::default(),
            guard: Some(Guard::new(code.field(), code.k())),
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
            ..self.for_code(&self.searcher.code)?
        })
    }

    /// The same decoder without its guard, for simulations that send the all-zero word.
    ///
    /// ```
    /// use corrigo::{ReedSolomon, SoftDecoder, SoftInput, SoftMethod};
    ///
    /// let code = ReedSolomon::standard("dvb", None)?;
    /// let decoder = SoftDecoder::new(&code, SoftMethod::Auto, 0, 1e-6)?;
    /// let dead_carrier = SoftInput::Bits(&[40i8; 204 * 8]);
    /// assert!(decoder.decode(dead_carrier, &mut [0; 204], None).is_err());
    /// assert!(decoder.unguarded().decode(dead_carrier, &mut [0; 204], None).is_ok());
    /// # Ok::<(), corrigo::Error>(())
    /// ```
    #[must_use]
    pub fn unguarded(self) -> Self {
        Self {
            guard: None,
            ..self
        }
    }

    /// The same decoder with a guard, whether or not this one has one.
    pub fn guarded(&self) -> Result<Self> {
        Ok(Self {
            guard: Some(Guard::new(self.field(), self.searcher.code.k())),
            ..self.for_code(&self.searcher.code)?
        })
    }

    /// The code. For a BCH code it is the supercode, which has the same length and roots.
    pub fn code(&self) -> &ReedSolomon {
        self.searcher.code.supercode()
    }

    /// The field of a word's symbols.
    pub(crate) fn field(&self) -> &Field {
        self.searcher.code.field()
    }

    /// The least length that it can be [shortened](Self::shortened) to.
    pub(crate) fn shortest(&self) -> usize {
        match &self.searcher.code {
            Code::ReedSolomon(code) => code.r() + 1,
            Code::Bch { bch, .. } => bch.n(),
        }
    }

    pub(crate) fn effort(&self) -> u32 {
        self.searcher.effort
    }

    /// The same settings, for the code shortened to `len` positions.
    pub(crate) fn shortened(&self, len: usize) -> Result<Self> {
        let r = self.code().r();
        self.for_code(&Code::ReedSolomon(self.code().resized(len - r, r)?))
    }

    fn for_code(&self, code: &Code) -> Result<Self> {
        Ok(Self {
            searcher: Searcher::new(code, self.searcher.method, self.searcher.effort)?,
            guard: self.guard.map(|_| Guard::new(code.field(), code.k())),
            ..*self
        })
    }

    /// Writes the codeword to `word`. A word that hard decoding repairs comes back as it repairs
    /// it, unless the guard refuses it, or it is [a BCH word](Self::for_bch) with a likelier rival.
    ///
    /// `risk` gets a bound on the chance that noise alone would fit a codeword so well. For a word
    /// that hard decoding repairs, the bound takes far longer than the decoding.
    pub fn decode<T: Soft>(
        &self,
        input: SoftInput<T>,
        word: &mut [u16],
        risk: Option<&mut f64>,
    ) -> Result<()> {
        check_len("word", word.len(), self.code().n())?;
        self.decode_valid(
            input.with(None, &input.floats(self.field(), self.format, word.len())?),
            word,
            risk,
        )
    }

    /// The likeliest codewords that the search meets, best first: `count` of them, or as many as it
    /// met. They are ranked by likelihood alone, and none is refused for its risk, so check each
    /// with a CRC. The search always uses its whole effort.
    ///
    /// Loud bursts and steady tones make the likelihood mislead. So a word that is found only once
    /// they are attenuated, and has less risk than the likeliest, comes first whatever its cost.
    pub fn candidates<T: Soft>(
        &self,
        input: SoftInput<T>,
        count: usize,
    ) -> Result<Vec<SoftCandidate>> {
        ensure!(
            (1..=MAX_SOFT_CANDIDATES).contains(&count),
            Parameter,
            "count is {count}, but must be from 1 to {MAX_SOFT_CANDIDATES}"
        );
        let field = self.field();
        let values = input.floats(field, self.format, self.code().n())?;
        let input = input.with(None, &values);
        let goal = Goal {
            count,
            max_risk: None,
        };
        let mut list = self.without_idle_words(self.search(input, goal)?)?;
        if let Some(rivals) = self.search_levelled(input, goal)? {
            self.admit(input, rivals, &mut list, count)?;
        }
        Ok(list)
    }

    pub(crate) fn decode_valid(
        &self,
        input: SoftInput<f32>,
        word: &mut [u16],
        risk: Option<&mut f64>,
    ) -> Result<()> {
        let field = self.field();
        let mut found = match self.searcher.code.hard(input.decisions(field)?)? {
            Some(codeword) if self.refuses(&codeword)? => None,
            Some(codeword) if let Some(rival) = self.rival(input, &codeword)? => Some(rival),
            Some(codeword) => {
                if let Some(risk) = risk {
                    *risk = self.searcher.risk(&self.evidence(input)?, &codeword);
                }
                word.copy_from_slice(&codeword);
                return Ok(());
            }
            None => self.likeliest(input)?,
        };
        // Levelling comes last, since it would also take the commonest symbol of a sparse frame for
        // a tone.
        if found.is_none() {
            found = self
                .search_levelled(input, self.one_word())?
                .and_then(|mut list| list.pop());
        }
        let found = found.ok_or(Error::UNCORRECTABLE)?;
        word.copy_from_slice(&found.codeword);
        if let Some(risk) = risk {
            *risk = found.risk;
        }
        Ok(())
    }

    /// For a BCH code, an acceptable codeword that is likelier than hard decoding's `answer`.
    fn rival(&self, input: SoftInput<f32>, answer: &[u16]) -> Result<Option<SoftCandidate>> {
        let code = &self.searcher.code;
        let Some(bch) = code.bch() else {
            return Ok(None);
        };
        // No risk is below the chance that noise is itself a codeword.
        let can_accept = self.max_risk >= 0.5f64.powi(code.r() as i32);
        if !can_accept
            || is_likeliest(input, answer, bch.distance())?
            || self.searcher.risk(&self.evidence(input)?, answer) <= CONVINCING
        {
            return Ok(None);
        }
        let decisions = input.decisions(code.field())?;
        let cost = |word: &[u16]| input.cost(code.field(), &decisions, word);
        let found = self.likeliest(input)?;
        Ok(found.filter(|rival| cost(&rival.codeword) < cost(answer)))
    }

    /// The likeliest codeword that a search meets, for checked input. Hard decoding's answer ends
    /// the search only if it is convincing, since with little parity it is often wrong.
    pub(crate) fn likeliest(&self, input: SoftInput<f32>) -> Result<Option<SoftCandidate>> {
        Ok(self
            .without_idle_words(self.search(input, self.one_word())?)?
            .pop())
    }

    fn one_word(&self) -> Goal {
        Goal {
            count: 1,
            max_risk: Some(self.max_risk),
        }
    }

    fn evidence(&self, input: SoftInput<f32>) -> Result<Evidence<'_>> {
        Evidence::new(self.field(), input, self.searcher.code.r())
    }

    /// Searches the input as it is. If it has loud bursts, it is first searched with them
    /// attenuated.
    fn search(&self, input: SoftInput<f32>, goal: Goal) -> Result<Vec<SoftCandidate>> {
        let evidence = self.evidence(input)?;
        let Some(attenuated) = Attenuated::of(input, &evidence)? else {
            return self.searcher.search(
                input,
                &evidence,
                goal,
                Scope {
                    searches: 1,
                    budget_divisor: 1,
                },
            );
        };
        // A word with true bursts comes out early, so a false alarm need not double the time.
        let scope = Scope {
            searches: 2,
            budget_divisor: 2,
        };
        let rivals = self.searcher.search(
            attenuated.input(),
            &self.evidence(attenuated.input())?,
            goal,
            scope,
        )?;
        if goal.max_risk.is_some() && rivals.first().is_some_and(|best| best.risk <= CONVINCING) {
            return Ok(rivals);
        }
        let mut list = self.searcher.search(
            input,
            &evidence,
            goal,
            Scope {
                budget_divisor: 1,
                ..scope
            },
        )?;
        self.admit(input, rivals, &mut list, goal.count)?;
        Ok(list)
    }

    /// Searches the input with its steady tones levelled. It gives `None` if there are no such
    /// tones, or if the decoder is unguarded.
    fn search_levelled(
        &self,
        input: SoftInput<f32>,
        goal: Goal,
    ) -> Result<Option<Vec<SoftCandidate>>> {
        if self.guard.is_none() {
            return Ok(None);
        }
        let SoftInput::Matrix(scores) = input else {
            return Ok(None);
        };
        let Some(levelled) = tones::levelled(scores, self.field().order())? else {
            return Ok(None);
        };
        self.without_idle_words(self.search(SoftInput::Matrix(&levelled), goal)?)
            .map(Some)
    }

    /// Puts the best of another view's `rivals` at the head of `list`, if it is new and its risk is
    /// lower.
    fn admit(
        &self,
        input: SoftInput<f32>,
        rivals: Vec<SoftCandidate>,
        list: &mut Vec<SoftCandidate>,
        count: usize,
    ) -> Result<()> {
        let Some(mut rival) = rivals.into_iter().next() else {
            return Ok(());
        };
        if let Some(known) = list
            .iter_mut()
            .find(|known| known.codeword == rival.codeword)
        {
            known.risk = known.risk.min(rival.risk);
        } else if list.first().is_none_or(|best| rival.risk < best.risk) {
            let field = self.field();
            rival.cost = input.cost(field, &input.decisions(field)?, &rival.codeword);
            memory::push(list, rival)?;
            list.rotate_right(1);
            list.truncate(count);
        }
        Ok(())
    }

    fn refuses(&self, codeword: &[u16]) -> Result<bool> {
        self.guard
            .map_or(Ok(false), |guard| guard.refuses(self.field(), codeword))
    }

    fn without_idle_words(&self, mut list: Vec<SoftCandidate>) -> Result<Vec<SoftCandidate>> {
        for i in (0..list.len()).rev() {
            if self.refuses(&list[i].codeword)? {
                list.remove(i);
            }
        }
        Ok(list)
    }
}

pub(crate) fn check_max_risk(max_risk: f64) -> Result<()> {
    ensure!(
        (0.0..=1.0).contains(&max_risk),
        Parameter,
        "max_risk is {max_risk}, but must be from 0 to 1"
    );
    Ok(())
}

impl fmt::Debug for SoftDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Searcher {
            method,
            code,
            effort,
            ..
        } = &self.searcher;
        let unguarded = self.guard.map_or(", unguarded", |_| "");
        write!(
            f,
            "{method:?} for {code:?} at effort {effort} and risk {}{unguarded}",
            self.max_risk
        )
    }
}
