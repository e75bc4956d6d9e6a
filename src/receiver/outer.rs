//! The outer code's decoders, and the words of a frame as far as they are decoded.

use super::link::Link;
use crate::error::{Result, if_correctable};
use crate::layout::Layout;
use crate::memory;
use crate::rs::RsMethod;
use crate::soft::{SoftDecoder, SoftInput, SoftMethod};

pub(super) struct Outer {
    /// For each number of errors, the share of all words that lie so near a codeword.
    hard_risks: Vec<f64>,
    /// By rising effort. The inner decoder's errors come in bursts, which suit erasure trials, so
    /// those go first. They refuse no answer: the receiver weighs risks and idle channels itself.
    pub soft: [SoftDecoder; 3],
}

/// A body without its randomiser.
pub(super) struct Words {
    pub bytes: Vec<u8>,
    /// The risk of each word that is decoded.
    risks: Vec<Option<f64>>,
}

/// A codeword for one of the words.
pub(super) struct Answer {
    index: usize,
    codeword: Vec<u16>,
    pub risk: f64,
}

impl Outer {
    pub fn new(link: &Link) -> Result<Self> {
        let code = &link.outer;
        let mut hard_risks = memory::with_capacity(code.t() + 1)?;
        let mut log_sphere = -(code.r() as f64) * 256f64.ln();
        let mut ball = f64::MIN_POSITIVE;
        for errors in 0..=code.t() {
            ball += log_sphere.exp();
            hard_risks.push(ball);
            log_sphere += (255.0 * (code.n() - errors) as f64 / (errors + 1) as f64).ln();
        }
        let soft = |method, effort| {
            SoftDecoder::new(code, method, effort, 1.0).map(SoftDecoder::unguarded)
        };
        let last = soft(SoftMethod::Auto, link.effort)?;
        let lesser = |steps: u32| {
            soft(
                SoftMethod::ErasureTrials,
                last.effort().saturating_sub(steps).max(1),
            )
        };
        Ok(Self {
            hard_risks,
            soft: [lesser(3)?, lesser(1)?, last],
        })
    }

    /// Decodes each word of a body as it was `received`.
    pub fn decode_hard(&self, link: &Link, received: &[u8]) -> Result<Words> {
        let mut bytes = memory::copied(received)?;
        link.randomise(&mut bytes);
        let mut errors = memory::filled(0, link.depth)?;
        let layout = Layout::interleaved(link.depth);
        if_correctable(link.outer.decode_frame(
            RsMethod::Auto,
            layout,
            &mut bytes,
            &[],
            Some(&mut errors),
        ))?;
        let risk = |&errors: &i32| {
            usize::try_from(errors)
                .ok()
                .map(|errors| self.hard_risks[errors])
        };
        let risks = memory::collect(errors.iter().map(risk))?;
        Ok(Words { bytes, risks })
    }
}

impl Answer {
    /// The likeliest codeword that `decoder` finds for the word at `index`, from its bits'
    /// `values`. Its risk is multiplied by the number of `tries` that the word has had.
    pub fn find(
        decoder: &SoftDecoder,
        index: usize,
        values: &[f32],
        tries: f64,
    ) -> Result<Option<Self>> {
        Ok(decoder
            .likeliest(SoftInput::Bits(values))?
            .map(|found| Self {
                index,
                codeword: found.codeword,
                risk: tries * found.risk,
            }))
    }
}

impl Words {
    pub fn is_decoded(&self, index: usize) -> bool {
        self.risks[index].is_some()
    }

    pub fn are_all_decoded(&self) -> bool {
        self.risks.iter().all(Option::is_some)
    }

    pub fn accept(&mut self, answer: &Answer) {
        let bytes = self.bytes[answer.index..]
            .iter_mut()
            .step_by(self.risks.len());
        bytes
            .zip(&answer.codeword)
            .for_each(|(byte, &symbol)| *byte = symbol as u8);
        self.risks[answer.index] = Some(answer.risk);
    }

    /// Takes the words with more than `most_risk` to be undecoded.
    pub fn forget_above(&mut self, most_risk: f64) {
        for risk in &mut self.risks {
            risk.take_if(|risk| *risk > most_risk);
        }
    }

    /// A bound on the chance that noise would give any one of the decoded words.
    pub fn total_risk(&self) -> f64 {
        self.risks.iter().flatten().sum::<f64>().min(1.0)
    }

    /// And that it would give them all.
    pub fn joint_risk(&self) -> f64 {
        self.risks.iter().flatten().product()
    }
}
