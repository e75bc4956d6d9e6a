//! Encoding and the check-only call.

use super::{Code, Form, ReedSolomon};
use crate::error::{Result, check_len};
use crate::field::{Symbol, Symbols, SymbolsMut, chunks_for, with_lanes};
use crate::simd::Scratch;

impl ReedSolomon {
    /// Encodes k symbols into n: systematically in the cyclic form, and by evaluating the message
    /// as a polynomial in the evaluation form.
    pub fn encode<S: Symbol>(&self, message: &[S], word: &mut [S]) -> Result<()> {
        self.check_encoding(message, word)?;
        self.encode_valid(message, word)
    }

    /// Encodes so that the word starts with the message, in either form.
    pub fn encode_systematic<S: Symbol>(&self, message: &[S], word: &mut [S]) -> Result<()> {
        self.check_encoding(message, word)?;
        self.append_parity(message, word)
    }

    /// Whether `word` is a codeword. Nothing is corrected.
    pub fn is_codeword<S: Symbol>(&self, word: &[S]) -> Result<bool> {
        check_len("word", word.len(), self.n())?;
        self.field().check("word", word)?;
        self.code.has_zero_syndromes(word.into())
    }

    #[inline(always)]
    fn check_encoding<S: Symbol>(&self, message: &[S], word: &[S]) -> Result<()> {
        check_len("message", message.len(), self.k())?;
        check_len("word", word.len(), self.n())?;
        self.field().check("message", message)
    }

    #[inline(always)]
    pub(super) fn encode_valid<S: Symbol>(&self, message: &[S], word: &mut [S]) -> Result<()> {
        match self.code.form {
            Form::Cyclic => self.append_parity(message, word),
            Form::Evaluation => self.code.evaluator.weighted_values(
                self.field(),
                message.into(),
                self.multipliers(),
                word.into(),
            ),
        }
    }

    #[inline(always)]
    fn append_parity<S: Symbol>(&self, message: &[S], word: &mut [S]) -> Result<()> {
        let (data, parity) = word.split_at_mut(message.len());
        self.code.write_parity(message.into(), parity.into())?;
        data.copy_from_slice(message);
        Ok(())
    }
}

impl Code {
    /// Writes as much of the parity as `out` takes. A short message has leading zeros.
    pub(super) fn write_parity(&self, message: Symbols, mut out: SymbolsMut) -> Result<()> {
        let (mut copy, mut scratch) = (Scratch::<32>::new(), Scratch::<8>::new());
        with_lanes!(&self.field, |l| {
            let message = message.view(&mut copy)?;
            if let Some(blocks) = out.as_blocks().filter(|blocks| blocks.len() == chunks_for(self.r())) {
                return self.parity_of(l, message, blocks);
            }
            let parity = scratch.zeroed(chunks_for(self.r()))?;
            self.parity_of(l, message, parity)?;
            out.fill_from(parity.as_flattened());
        });
        Ok(())
    }

    fn has_zero_syndromes(&self, word: Symbols) -> Result<bool> {
        let (mut copy, mut scratch) = (Scratch::<32>::new(), Scratch::<8>::new());
        with_lanes!(&self.field, |l| {
            let syndromes = scratch.zeroed(chunks_for(self.r()))?;
            self.syndromes_of(l, word.view(&mut copy)?, syndromes)
        })
    }
}
