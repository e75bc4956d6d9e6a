//! How the values of a word lie on the positions of RM(1,m).

use super::input::{Input, Sum};
use super::outputs::Scored;
use crate::hadamard::Peak;
use crate::simd::{Backend, Simd, kernel, with_simd};

/// A code as the decoders see it. A word runs through a *period* of columns again and again. The
/// low m bits of a column are a position of RM(1,m), and above those is a bit for each mask.
#[derive(Clone, Copy)]
pub(crate) struct Map<'a> {
    pub backend: Backend,
    pub m: u32,
    pub masks: u32,
    /// The values in a word.
    pub length: usize,
    /// None if they are just the positions of RM(1,m), in order.
    pub columns: Option<&'a [u32]>,
    /// A bit for each of the first 64 values of a period that is negated.
    pub scrambler: u64,
    /// Where the constant stands in a message. The other bits keep their order.
    pub constant_bit: u32,
}

/// Where one value of a word counts.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub column: usize,
    pub is_negated: bool,
}

impl Map<'_> {
    /// RM(1,m) itself.
    #[inline(always)]
    pub fn plain(backend: Backend, m: u32) -> Self {
        Self {
            backend,
            m,
            masks: 0,
            length: 1 << m,
            columns: None,
            scrambler: 0,
            constant_bit: m,
        }
    }

    /// The positions of RM(1,m).
    #[inline(always)]
    pub(super) fn n(&self) -> usize {
        1 << self.m
    }

    #[inline(always)]
    pub(super) fn period(&self) -> usize {
        self.columns.map_or(self.n(), <[u32]>::len)
    }

    /// Whether value j of a word is position j of RM(1,m), and that is all.
    #[inline(always)]
    pub(super) fn is_plain(&self) -> bool {
        self.columns.is_none() && self.length == self.n() && self.scrambler == 0
    }

    /// Whether the input's narrow sums hold every correlation. At the very limit a value may not be
    /// negated, as one can be under a map: -(-128) · 256 does not fit 16 bits.
    #[inline(always)]
    pub(super) fn fits_narrow<I: Input>(&self) -> bool {
        self.length < 1 << I::NARROW_STAGES || (self.m == I::NARROW_STAGES && self.is_plain())
    }

    /// The places of a word's values, and so on for ever.
    #[inline(always)]
    pub(super) fn places(&self) -> impl Iterator<Item = Place> {
        let period = self.period();
        let mut j = 0;
        std::iter::repeat_with(move || {
            let place = Place {
                column: self.columns.map_or(j, |columns| columns[j] as usize),
                is_negated: self.scrambler.unbounded_shr(j as u32) & 1 == 1,
            };
            j = if j + 1 == period { 0 } else { j + 1 };
            place
        })
    }

    /// Sets each period of `sums` to the sum of one word's repeats, unscrambled.
    #[inline(never)]
    pub(super) fn fold<I: Input, A: Sum>(&self, words: &[I::Unit], sums: &mut [A]) {
        with_simd!(self.backend, |s| kernel!(s, {
            let mut words = words;
            let mut sums = sums;
            while let Some(word) = words.split_off(..I::units(self.length))
                && let Some(sums) = sums.split_off_mut(..self.period())
            {
                self.fold_word::<I, A>(word, sums);
            }
        }))
    }

    #[inline(always)]
    fn fold_word<I: Input, A: Sum>(&self, word: &[I::Unit], sums: &mut [A]) {
        sums.fill(A::from(0));
        let mut start = 0;
        while start < self.length {
            let len = sums.len().min(self.length - start);
            I::add_to(&mut sums[..len], word, start);
            start += len;
        }
        let mut scrambler = self.scrambler;
        while let Some(sum) = sums
            .get_mut(scrambler.trailing_zeros() as usize)
            .filter(|_| scrambler != 0)
        {
            *sum = -*sum;
            scrambler &= scrambler - 1;
        }
    }

    #[inline(always)]
    pub(super) fn scored(&self, peak: Peak) -> Scored {
        Scored {
            message: self.message(peak),
            score: peak.value.abs(),
        }
    }

    /// The message of a peak, whose index has the coset's number above the coefficient's.
    #[inline(always)]
    pub(super) fn message(&self, peak: Peak) -> u32 {
        let linear = peak.index as u32;
        let below_constant = (1 << self.constant_bit) - 1;
        let constant = u32::from(peak.value < 0.0);
        (linear & !below_constant) << 1 | constant << self.constant_bit | linear & below_constant
    }
}
