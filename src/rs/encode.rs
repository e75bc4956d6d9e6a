//! Encoding and the check-only call.

use super::decode::Repair;
use super::geometry::lagrange;
use super::{Code, Form, ReedSolomon, berlekamp_massey};
use crate::error::{Result, check_len};
use crate::field::{Chunk, Field, Lanes, Matrix, Symbol, Symbols, SymbolsMut, chunks_for, with_lanes};
use crate::memory;
use crate::poly::TABLE_BYTES;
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

/// Row i is the parity of the message that is 1 at i alone.
pub(super) fn parity_matrix(
    field: &Field,
    points: &[u16],
    scales: &[u16],
    k: usize,
) -> Result<Option<Matrix>> {
    let r = points.len() - k;
    let fill = |i: usize, row: &mut [u16]| {
        for (j, entry) in row.iter_mut().enumerate() {
            *entry = lagrange(field, points, scales, i, k + j);
        }
    };
    (Matrix::bytes(field, k, r) <= TABLE_BYTES).then(|| Matrix::from_rows(field, k, r, fill)).transpose()
}

impl Code {
    /// Writes as much of the parity as `out` takes. A short message has leading zeros.
    #[inline(always)]
    pub(super) fn write_parity(&self, message: Symbols, mut out: SymbolsMut) -> Result<()> {
        let (mut copy, mut scratch) = (Scratch::<32>::new(), Scratch::<8>::new());
        with_lanes!(&self.field, |l| {
            let message = message.view(&mut copy)?;
            if let (Some(matrix), Some(blocks)) = (&self.parity, out.as_blocks()) {
                matrix.last_rows(message.len()).combine(l, message, blocks);
                return Ok(());
            }
            let parity = scratch.zeroed(chunks_for(self.r()))?;
            self.parity_of(l, message, parity)?;
            out.fill_from(parity.as_flattened());
        });
        Ok(())
    }

    /// Sets `parity`, which starts as zeros.
    #[inline(always)]
    pub(super) fn parity_of<L: Lanes>(
        &self,
        l: L,
        message: &[L::Element],
        parity: &mut [Chunk<L>],
    ) -> Result<()> {
        match &self.parity {
            Some(matrix) => matrix.last_rows(message.len()).combine(l, message, parity),
            None => self.parity_as_erasures(l, message, parity.as_flattened_mut())?,
        }
        Ok(())
    }

    /// A code too long for a parity matrix recovers its parity as if it had been erased.
    #[inline(never)]
    fn parity_as_erasures<L: Lanes>(
        &self,
        l: L,
        message: &[L::Element],
        parity: &mut [L::Element],
    ) -> Result<()> {
        let len = message.len();
        let mut word = memory::filled(L::Element::default(), len + self.r())?;
        word[..len].copy_from_slice(message);
        let erasures = memory::collect(len as u32..word.len() as u32)?;
        let mut repairs = memory::filled(Repair::default(), self.r())?;
        let count = berlekamp_massey::decode(l, self, &word, &erasures, 0, &mut repairs)?;
        for &[i, value] in &repairs[..count] {
            parity[usize::from(i) - len] = Symbol::new(value);
        }
        Ok(())
    }

    fn has_zero_syndromes(&self, word: Symbols) -> Result<bool> {
        let (mut copy, mut scratch) = (Scratch::<32>::new(), Scratch::<8>::new());
        with_lanes!(&self.field, |l| {
            let syndromes = scratch.zeroed(chunks_for(self.r()))?;
            self.syndromes.compute(l, word.view(&mut copy)?, syndromes)
        })
    }
}
