//! The calls that encode one word or check it, and the way from them to a kernel.

use bytemuck::{cast_slice, cast_slice_mut};

use super::Encoder;
use super::long::LongEncoder;
use super::syndromes::BySyndromes;
use super::word::has_phases;
use crate::error::{Result, check_len, ensure};
use crate::field::{
    Chunk, LANES, Lanes, Symbol, Symbols, SymbolsMut, chunks_for, leading_zeros, with_binary8,
    with_element, with_lanes_of,
};
use crate::memory;
use crate::poly::{FivePointSums, Forney, PowerSums};
use crate::rs::code::{Code, Form, ReedSolomon};
use crate::simd::{Scratch, Simd, kernel};

impl ReedSolomon {
    /// Encodes k symbols into n: systematically in the cyclic form and in every standard, and by
    /// evaluating the message as a polynomial in the evaluation form.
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
        Ok(self.has_zero_syndromes(word.into())? && self.admits(word))
    }

    #[inline(always)]
    fn check_encoding<S: Symbol>(&self, message: &[S], word: &[S]) -> Result<()> {
        let len = message.len();
        let k = self.k();
        ensure!(
            len == k,
            Length,
            "message has length {len}, but must have length {k}: encode_stream takes any length"
        );
        check_len("word", word.len(), self.n())?;
        self.check_data("message", message)
    }

    #[inline(always)]
    pub(crate) fn encode_valid<S: Symbol>(&self, message: &[S], word: &mut [S]) -> Result<()> {
        match self.code.form {
            Form::Cyclic | Form::Systematic => self.append_parity(message, word),
            Form::Evaluation => self.code.evaluator.weighted_values(
                self.field(),
                message.into(),
                self.multipliers(),
                word.into(),
            ),
        }
    }

    #[inline(always)]
    pub(crate) fn append_parity<S: Symbol>(&self, message: &[S], word: &mut [S]) -> Result<()> {
        let (data, parity) = word.split_at_mut(message.len());
        self.write_parity(message.into(), parity.into())?;
        data.copy_from_slice(message);
        Ok(())
    }

    /// Writes as much of the parity as `out` takes. A short message has zeros on this handle's
    /// side.
    #[inline(always)]
    pub(crate) fn write_parity(&self, message: Symbols, out: SymbolsMut) -> Result<()> {
        match self.gap(message.len()) {
            0 => self.code.write_parity(message, out),
            gap => self.write_parity_across(gap, message, out),
        }
    }

    #[inline(never)]
    fn write_parity_across(&self, gap: usize, message: Symbols, out: SymbolsMut) -> Result<()> {
        let mut scratch = Scratch::<8>::new();
        self.code.write_parity(
            message.with_gap(message.len(), gap, &mut scratch)?.into(),
            out,
        )
    }
}

impl Code {
    /// Sets `parity`, which has a lane for each symbol. A short message has leading zeros.
    #[inline(always)]
    fn parity_of<L: Lanes>(
        &self,
        l: L,
        message: &[L::Element],
        parity: &mut [Chunk<L>],
    ) -> Result<()> {
        match &self.encoder {
            Encoder::BySyndromes(encoder) if message.len() >= FivePointSums::SHORTEST => {
                if const { !(L::IS_BYTE && L::Simd::HAS_GFNI) } {
                    unreachable!("only bytes have a DFT, and only with GFNI")
                }
                encoder.parity(cast_slice(message), cast_slice_mut(parity))
            }
            Encoder::Matrix(matrix)
            | Encoder::BySyndromes(BySyndromes {
                last_rows: matrix, ..
            }) => matrix.last_rows(message.len()).combine(l, message, parity),
            Encoder::Remainder(remainder) => {
                if const { !has_phases::<L>() } {
                    unreachable!("only shuffled bytes have phases")
                }
                kernel!(l, parity[0] = l.chunk(remainder.of(l, message)))
            }
            Encoder::Shortened(_) if const { L::IS_BYTE } => unreachable!("its symbols are wide"),
            Encoder::Shortened(shortened) => {
                let mut room = [0; _];
                let residue = shortened.register.shorten(cast_slice(message), &mut room);
                shortened
                    .parity
                    .last_rows(residue.len())
                    .combine(l, cast_slice(residue), parity)
            }
            Encoder::Long(long) => {
                self.long_parity(long, message.into(), parity.as_flattened_mut().into())?
            }
        }
        Ok(())
    }

    fn long_parity(&self, long: &LongEncoder, message: Symbols, out: SymbolsMut) -> Result<()> {
        let mut scratch = Scratch::<0>::new();
        let points = &self.geometry.points;
        let parity = match long {
            LongEncoder::Toeplitz(toeplitz) => toeplitz.parity(
                &self.field,
                points,
                &self.scales,
                self.k,
                message.view(&mut scratch)?,
            )?,
            LongEncoder::Erasures(forney) => {
                // The parity is minus the errors, so the checks are negated.
                let weight = |j: usize| self.field.neg(self.geometry.checks[self.k + j]);
                let forney = memory::once(forney, || {
                    Forney::new(&self.field, &points[self.k..], &weight)
                })?;
                let word = message.with_gap(message.len(), self.r(), &mut scratch)?;
                let syndromes = self.syndromes.of(&self.field, word, self.r())?;
                forney.errors(&self.field, &syndromes)?
            }
        };
        out.fill_from(&parity);
        Ok(())
    }

    /// Sets `syndromes`, which start as zeros, and says whether they still are. It is part of a
    /// kernel.
    #[inline(always)]
    pub(crate) fn syndromes_of<L: Lanes>(
        &self,
        l: L,
        word: &[L::Element],
        syndromes: &mut [Chunk<L>],
    ) -> Result<bool> {
        if const { L::SHUFFLES_BYTES } {
            if let Some(folded) = &self.folded_syndromes
                && folded.suits(word.len())
            {
                let sums = folded.of(l, cast_slice(word));
                syndromes[0] = l.chunk(sums);
                return Ok(l.support(sums) == 0);
            }
            if const { L::Simd::HAS_GFNI }
                && let Encoder::BySyndromes(encoder) = &self.encoder
                && FivePointSums::is_faster(word.len(), self.r())
            {
                encoder
                    .syndromes
                    .compute(cast_slice(word), cast_slice_mut(syndromes));
                return Ok(leading_zeros(l, syndromes, self.r()));
            }
            // A word has the syndromes of its remainder, and a codeword has no remainder.
            if const { has_phases::<L>() }
                && let Encoder::Remainder(remainder) = &self.encoder
            {
                let (message, parity) = word.split_at(word.len() - self.r());
                let rest = l.sub(l.load_padded(parity), remainder.of(l, message));
                if l.support(rest) == 0 {
                    return Ok(true);
                }
                return self
                    .syndromes
                    .compute(l, &l.chunk(rest)[..parity.len()], syndromes)
                    .map(|()| false);
            }
        }
        if const { !L::IS_BYTE }
            && !matches!(self.syndromes, PowerSums::Horner(_))
            && let Encoder::Shortened(shortened) = &self.encoder
        {
            let mut room = [0; _];
            let residue = shortened.register.shorten(cast_slice(word), &mut room);
            shortened
                .syndromes
                .compute(l, cast_slice(residue), syndromes)?;
        } else {
            self.syndromes.compute(l, word, syndromes)?;
        }
        Ok(leading_zeros(l, syndromes, self.r()))
    }

    /// Bytes are written in place, or if they are not whole blocks, by way of a few.
    pub(in crate::rs) fn write_parity(&self, message: Symbols, out: SymbolsMut) -> Result<()> {
        /// These are cleared by two stores, and hold nearly every code's parity.
        const FEW_BLOCKS: usize = 2;
        let blocks = chunks_for(self.r());
        match (message, out) {
            (Symbols::Bytes(message), SymbolsMut::Bytes(out))
                if self.field.is_binary8()
                    && (blocks <= FEW_BLOCKS || out.len() == blocks * LANES) =>
            {
                let mut few = [[0; LANES]; FEW_BLOCKS];
                let is_short = out.len() < blocks * LANES;
                let parity = if is_short {
                    &mut few[..blocks]
                } else {
                    out.as_chunks_mut().0
                };
                with_binary8!(&self.field, |l| self.parity_of(l, message, parity))?;
                if is_short {
                    out.copy_from_slice(&few.as_flattened()[..out.len()]);
                }
                Ok(())
            }
            (_, out) => self.write_parity_by_copy(message, out),
        }
    }

    #[inline(never)]
    fn write_parity_by_copy(&self, message: Symbols, out: SymbolsMut) -> Result<()> {
        let mut copy = Scratch::<32>::new();
        let mut scratch = Scratch::<8>::new();
        with_element!(self.field, |E| {
            let message = message.view::<E, _>(&mut copy)?;
            let parity = scratch.zeroed::<[E; LANES]>(chunks_for(self.r()))?;
            with_lanes_of!(E, &self.field, |l| self.parity_of(
                l,
                cast_slice(message),
                cast_slice_mut(parity)
            ))?;
            out.fill_from(parity.as_flattened());
        });
        Ok(())
    }
}
