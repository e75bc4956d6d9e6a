//! Errors-and-erasures decoding of one word: the checks, the choice of method, and the repair.

use super::berlekamp_massey::Problem;
use super::{Repair, Repairs, apply, berlekamp_welch, syndrome_decoder};
use crate::error::{Error, Result, check_positions, ensure};
use crate::field::{Symbol, Symbols, SymbolsMut, with_binary8, with_lanes};
use crate::order::distinct;
use crate::rs::ReedSolomon;
use crate::simd::Scratch;

/// How to decode a Reed–Solomon word. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RsMethod {
    /// The fastest.
    Auto,
    /// Re-encoding and rational interpolation.
    BerlekampWelch,
    /// Syndromes, Berlekamp–Massey, Chien search and Forney's formula.
    BerlekampMassey,
}

impl ReedSolomon {
    /// Repairs `word` in place, parity included, and returns how many symbols changed.
    ///
    /// It succeeds exactly when a codeword has 2 · errors + erasures ≤ n - k and errors ≤
    /// [`Self::t`]. Erasures may be unsorted or repeated, and the erased symbols may hold anything.
    /// `positions` gets the indices that changed, ascending; room for n - k is always enough.
    #[inline]
    pub fn decode<S: Symbol>(
        &self,
        method: RsMethod,
        word: &mut [S],
        erasures: &[u32],
        positions: Option<&mut [u32]>,
    ) -> Result<usize> {
        let (len, n) = (word.len(), self.n());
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
        let (len, r, n) = (word.len(), self.code.r(), self.n());
        ensure!(
            r < len && len <= n,
            Length,
            "word has length {len}, but {self:?} can be shortened only to {} to {n}",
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
    /// Like `locate` it is not generic, so that the kernels are compiled here, not in each caller's crate.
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
        apply(self.locate_in_line(method, (&*word).into(), erasures, &mut room)?, word, positions)
    }

    /// Whether [`Self::repair_pair`] takes words of this code.
    pub(crate) fn suits_pairs(&self) -> bool {
        let field = self.field();
        field.is_binary8() && field.backend().has_shuffle() && self.errors_only().blocks() <= 2
    }

    /// [`Self::repair`] for two words of one length, in less time than one after the other.
    pub(crate) fn repair_pair(&self, words: [&mut [u8]; 2]) -> [Result<usize>; 2] {
        with_binary8!(self.field(), |l| syndrome_decoder::repair_pair(l, &self.errors_only(), words))
    }

    fn errors_only(&self) -> Problem<'_> {
        Problem { code: &self.code, erasures: &[], max_degree: self.limit }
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
        let (mut copy, mut scratch) = (Scratch::<32>::new(), Scratch::<16>::new());
        let blanked = copy.zeroed(word.len())?;
        blanked.copy_from_slice(word);
        erasures.iter().for_each(|&i| blanked[i as usize] = S::default());
        self.field().check("word", blanked)?;
        self.decode_shortened(method, blanked, erasures, None)?;
        let repairs = scratch.zeroed(self.code.r())?;
        let changed = blanked.iter().zip(&*word).enumerate().filter(|(_, (new, old))| new != old);
        let count =
            repairs.iter_mut().zip(changed).map(|(to, (i, (new, _)))| *to = [i as u16, new.get()]).count();
        apply(&repairs[..count], word, positions)
    }

    /// Lists, ascending, the symbols that are wrong or erased.
    pub(crate) fn locate<'a>(
        &self,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        self.locate_in_line(method, word, erasures, room)
    }

    #[inline(always)]
    fn locate_in_line<'a>(
        &self,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        let code = &*self.code;
        let gap = self.gap(word.len() - code.r());
        if gap > 0 {
            return self.locate_across(gap, method, word, erasures, room);
        }
        let spare = code.r().checked_sub(erasures.len()).ok_or(Error::UNCORRECTABLE)?;
        let problem = Problem { code, erasures, max_degree: erasures.len() + self.limit.min(spare / 2) };
        let mut copy = Scratch::<32>::new();
        with_lanes!(&code.field, |l| {
            let word = word.view(&mut copy)?;
            match method {
                RsMethod::Auto | RsMethod::BerlekampMassey => {
                    syndrome_decoder::decode(l, &problem, word, room)
                }
                RsMethod::BerlekampWelch => {
                    berlekamp_welch::decode(l, code, word, erasures, problem.max_degree, room)
                }
            }
        })
    }

    /// [`Self::locate`] for a word with `gap` unsent zeros between its data and its parity. It decodes
    /// the whole word, and fails if that would change one of the zeros.
    #[inline(never)]
    fn locate_across<'a>(
        &self,
        gap: usize,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        let data_len = word.len() - self.r();
        let mut symbols = Scratch::<8>::new();
        let whole = word.with_gap(data_len, gap, &mut symbols)?;

        let mut indices = Scratch::<16>::new();
        let erased = indices.zeroed::<u32>(erasures.len())?;
        for (to, &i) in erased.iter_mut().zip(erasures) {
            *to = if (i as usize) < data_len { i } else { i + gap as u32 };
        }

        let mut whole_room = Repairs::new();
        let found = self.locate(method, whole.into(), erased, &mut whole_room)?;
        let repairs = room.zeroed::<Repair>(found.len())?;
        for (repair, &[i, value]) in repairs.iter_mut().zip(found) {
            *repair = match usize::from(i) {
                position if position < data_len => [i, value],
                position if position < data_len + gap => return Err(Error::UNCORRECTABLE),
                _ => [i - gap as u16, value],
            };
        }
        Ok(repairs)
    }
}
