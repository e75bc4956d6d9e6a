//! The calls that decode one word, and their checks.

use super::RsMethod;
use super::repair::{Repair, Repairs, apply};
use crate::error::{Result, check_positions, ensure};
use crate::field::{Symbol, SymbolsMut};
use crate::order::distinct;
use crate::rs::ReedSolomon;
use crate::simd::Scratch;

impl ReedSolomon {
    /// Repairs `word` in place, parity included, and returns how many symbols changed.
    ///
    /// It succeeds exactly when a codeword has 2 · errors + erasures ≤ n - k and errors ≤
    /// [`Self::t`]. Erasures may be unsorted or repeated, and the erased symbols may hold anything.
    /// `positions` gets the indices that changed, ascending; room for n - k is always enough.
    #[inline(always)]
    pub fn decode<S: Symbol>(
        &self,
        method: RsMethod,
        word: &mut [S],
        erasures: &[u32],
        positions: Option<&mut [u32]>,
    ) -> Result<usize> {
        let len = word.len();
        let n = self.n();
        ensure!(
            len == n,
            Length,
            "word has length {len}, but must have length {n}: decode_stream takes any length"
        );
        self.decode_shortened(method, word, erasures, positions)
    }

    /// [`Self::decode`] for a word whose leading message symbols are 0 and were not sent; for
    /// `fx25` and `vdl2`, its trailing ones. Positions count from the first symbol sent.
    #[inline(always)]
    pub fn decode_shortened<S: Symbol>(
        &self,
        method: RsMethod,
        word: &mut [S],
        erasures: &[u32],
        positions: Option<&mut [u32]>,
    ) -> Result<usize> {
        let len = word.len();
        let r = self.code.r();
        let n = self.n();
        ensure!(
            r < len && len <= n,
            Length,
            "word has length {len}, but {self:?} can be shortened only to lengths from {} to {n}",
            r + 1
        );
        self.field().check_width::<S>()?;
        check_positions("erasure", erasures, len)?;
        let mut sorted = Scratch::<16>::new();
        let erasures = distinct(erasures, &mut sorted)?;
        if self.field().contains(word) {
            self.repair(method, word.into(), erasures, positions)
        } else {
            self.repair_around_strays(method, word, erasures, positions)
        }
    }

    /// Decodes a word of field elements, given distinct erasures inside it.
    ///
    /// Like `locate`, this function is not generic, so its kernels are compiled here and not in
    /// each caller's crate.
    pub(crate) fn repair(
        &self,
        method: RsMethod,
        word: SymbolsMut,
        erasures: &[u32],
        positions: Option<&mut [u32]>,
    ) -> Result<usize> {
        match word {
            SymbolsMut::Bytes(word) => self.repair_as(method, word, erasures, positions),
            SymbolsMut::Shorts(word) => self.repair_as(method, word, erasures, positions),
        }
    }

    #[inline(always)]
    fn repair_as<S: Symbol>(
        &self,
        method: RsMethod,
        word: &mut [S],
        erasures: &[u32],
        positions: Option<&mut [u32]>,
    ) -> Result<usize> {
        let mut room = Repairs::new();
        apply(
            self.locate_in_line(method, (&*word).into(), erasures, &mut room)?,
            word,
            positions,
        )
    }

    /// Decodes a word with values outside the field, which only erasures may hold.
    #[cold]
    fn repair_around_strays<S: Symbol>(
        &self,
        method: RsMethod,
        word: &mut [S],
        erasures: &[u32],
        positions: Option<&mut [u32]>,
    ) -> Result<usize> {
        let mut copy = Scratch::<32>::new();
        let mut scratch = Scratch::<16>::new();
        let blanked = copy.zeroed(word.len())?;
        blanked.copy_from_slice(word);
        erasures
            .iter()
            .for_each(|&i| blanked[i as usize] = S::default());
        self.field().check("word", blanked)?;
        self.decode_shortened(method, blanked, erasures, None)?;
        let repairs = scratch.zeroed(self.code.r())?;
        let mut count = 0;
        for (i, symbol) in blanked
            .iter()
            .enumerate()
            .filter(|&(i, symbol)| *symbol != word[i])
        {
            repairs[count] = Repair::new(i, symbol.get());
            count += 1;
        }
        apply(&repairs[..count], word, positions)
    }
}
