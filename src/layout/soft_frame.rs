//! Soft decoding of interleaved frames.

use super::Layout;
use crate::error::{Error, Result, check_optional};
use crate::memory;
use crate::rm::Soft;
use crate::soft::{SoftDecoder, SoftInput};

impl SoftDecoder {
    /// [`Self::decode`] for each word of a frame, whose length says how far they are shortened.
    /// Those of a BCH code must be whole. `input` follows the frame's symbols in the order sent.
    ///
    /// `risks` gets each word's risk, or -1 for one that is refused. That word's part of `frame`
    /// is left as it was, and the call is uncorrectable at the end.
    pub fn decode_frame<T: Soft>(
        &self,
        layout: Layout,
        input: SoftInput<T>,
        frame: &mut [u16],
        risks: Option<&mut [f64]>,
    ) -> Result<()> {
        let len = layout.per_word("frame", frame.len(), self.shortest(), self.code().n())?;
        check_optional("risks", risks.as_deref(), layout.depth)?;
        let floats = input.floats(self.field(), self.format, frame.len())?;
        self.decode_valid_frame(layout, len, input.with(None, &floats), frame, risks)
    }

    /// For words of `len` symbols, and input that has been checked.
    fn decode_valid_frame(
        &self,
        layout: Layout,
        len: usize,
        input: SoftInput<f32>,
        frame: &mut [u16],
        mut risks: Option<&mut [f64]>,
    ) -> Result<()> {
        let width = input.width(self.field());
        let shortened = (len < self.code().n())
            .then(|| self.shortened(len))
            .transpose()?;
        let mut values = memory::filled(0.0, len * width)?;
        let mut symbols = memory::filled(0, len)?;
        let mut word = memory::filled(0, len)?;
        let mut outcome = Ok(());
        for i in 0..layout.depth {
            for (j, row) in values.chunks_exact_mut(width).enumerate() {
                let index = layout.index(i, j, len);
                row.copy_from_slice(&input.values()[index * width..][..width]);
                if let SoftInput::Symbols(all, _) = input {
                    symbols[j] = all[index];
                }
            }
            let mut risk = risks.as_deref_mut().map(|risks| &mut risks[i]);
            match shortened.as_ref().unwrap_or(self).decode_valid(
                input.with(Some(&symbols), &values),
                &mut word,
                risk.as_deref_mut(),
            ) {
                Ok(()) => word
                    .iter()
                    .enumerate()
                    .for_each(|(j, &symbol)| frame[layout.index(i, j, len)] = symbol),
                Err(error) if error.is_uncorrectable() => {
                    risk.into_iter().for_each(|risk| *risk = -1.0);
                    outcome = Err(Error::UNCORRECTABLE);
                }
                Err(error) => return Err(error),
            }
        }
        outcome
    }
}
