//! RM(1,m) and its encoder.

use super::BitFormat;
use super::bit_format::check_words;
use crate::error::{Result, ensure, misuse};
use crate::limits::MAX_RM_M;
use crate::memory;
use crate::simd::Backend;

/// RM(1,m): n = 2^m bits carry m + 1, and any t = 2^(m-2) - 1 errors are corrected.
///
/// Message bit j < m is the coefficient of bit j of the position; bit m is the constant. Words are
/// packed least significant bit first, each in whole bytes. A positive soft value means bit 0. Of
/// equally near words, the lowest linear part wins, then constant 0. [`Self::with_format`] names
/// other ways to write bits.
///
/// ```
/// use corrigo::{ReedMuller, RmMethod};
///
/// let code = ReedMuller::new(5)?;
/// let mut word = [0; 4];
/// let mut message = [0];
/// code.encode(&[42], &mut word)?;
/// word[1] ^= 0b0111_1111;
/// code.decode(RmMethod::Hadamard, &word, &mut message, None)?;
/// assert_eq!(message, [42]);
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ReedMuller {
    pub(super) m: u32,
    pub(super) backend: Backend,
    pub(crate) format: BitFormat,
}

impl ReedMuller {
    /// RM(1,m), for m from 1 to [`MAX_RM_M`].
    pub fn new(m: u32) -> Result<Self> {
        ensure!(
            (1..=MAX_RM_M).contains(&m),
            Parameter,
            "m is {m}, but RM(1,m) needs m from 1 to {MAX_RM_M}"
        );
        Ok(Self {
            m,
            backend: Backend::selected()?,
            format: BitFormat::default(),
        })
    }

    /// The same code on another back end.
    pub fn with_backend(&self, backend: Backend) -> Self {
        Self { backend, ..*self }
    }

    /// The same code, for words and soft values written another way.
    pub fn with_format(&self, format: BitFormat) -> Result<Self> {
        Ok(Self {
            format: format.checked()?,
            ..*self
        })
    }

    /// The number of variables.
    pub fn m(&self) -> u32 {
        self.m
    }

    /// The bits in a word.
    pub fn n(&self) -> usize {
        1 << self.m
    }

    /// The bits in a message.
    pub fn k(&self) -> usize {
        self.m as usize + 1
    }

    /// The most errors that are always corrected.
    pub fn t(&self) -> usize {
        (self.n() / 2 - 1) / 2
    }

    /// The bytes in a hard word. Below m = 3 the spare bits are written as 0 and never read.
    pub fn word_bytes(&self) -> usize {
        self.format.word_bytes(self.n())
    }

    #[inline]
    pub(super) fn packed_bytes(&self) -> usize {
        self.n().div_ceil(8)
    }

    /// Encodes each message into a packed word.
    pub fn encode(&self, messages: &[u32], words: &mut [u8]) -> Result<()> {
        check_words(words, messages.len(), self.word_bytes())?;
        check_fit("message", messages, self.k())?;
        self.format
            .write(self.n(), messages, words, &|messages, words| {
                self.encode_packed(messages, words)
            })
    }

    fn encode_packed(&self, messages: &[u32], words: &mut [u8]) {
        for (&message, word) in messages
            .iter()
            .zip(words.chunks_exact_mut(self.packed_bytes()))
        {
            let first = self.first_bits(message);
            let (limbs, short) = word.as_chunks_mut::<8>();
            memory::fill_from(short, first.to_le_bytes());
            for (i, limb) in limbs.iter_mut().enumerate() {
                *limb = limb_of(message, first, i).to_le_bytes();
            }
        }
    }

    /// Reads the message of each clean word from m + 1 of its bits. Nothing is checked or
    /// corrected.
    pub fn read(&self, words: &[u8], messages: &mut [u32]) -> Result<()> {
        self.format
            .read(self.n(), messages.len(), words, &mut |words, group| {
                for (word, message) in words
                    .chunks_exact(self.packed_bytes())
                    .zip(&mut messages[group])
                {
                    let constant = bit(word, 0);
                    *message = (0..self.m).fold(constant << self.m, |sum, j| {
                        sum | (bit(word, 1 << j) ^ constant) << j
                    });
                }
                Ok(())
            })
    }

    /// The first 64 bits of a codeword, or all of a shorter one.
    #[inline]
    pub(super) fn first_bits(&self, message: u32) -> u64 {
        const VARIABLES: [u64; 6] = {
            let mut variables = [0; 6];
            let mut j = 0;
            while j < 6 {
                variables[j] = !(u64::MAX / ((1 << (1 << j)) + 1));
                j += 1;
            }
            variables
        };
        let spread = |j: u32| u64::from(message >> j & 1).wrapping_neg();
        // For m < 6 the constant's bit also selects a variable, but one that is 0 within the word.
        let bits = (0..6).fold(spread(self.m), |sum, j| {
            sum ^ (VARIABLES[j as usize] & spread(j))
        });
        bits & u64::MAX >> 64usize.saturating_sub(self.n())
    }

    /// The message of Hadamard coefficient `index`, whose sign is the constant.
    #[inline]
    pub(super) fn message_of(&self, index: usize, negative: bool) -> u32 {
        index as u32 | u32::from(negative) << self.m
    }
}

/// Bits 64i to 64i + 63 of the codeword that starts with `first`.
#[inline]
pub(super) fn limb_of(message: u32, first: u64, i: usize) -> u64 {
    first ^ u64::from((message >> 6 & i as u32).count_ones() & 1).wrapping_neg()
}

#[inline]
pub(super) fn bit(word: &[u8], position: usize) -> u32 {
    u32::from(word[position / 8] >> (position % 8) & 1)
}

/// Checks that each of the `numbers` has at most so many `bits`. The error calls it `name`.
pub(crate) fn check_fit(name: &str, numbers: &[u32], bits: usize) -> Result<()> {
    let is_too_wide = |number: &u32| u64::from(*number) >> bits != 0;
    // With no branch, this first loop is vectorised.
    if !is_too_wide(&numbers.iter().fold(0, |all, number| all | number)) {
        return Ok(());
    }
    let i = numbers.iter().position(is_too_wide).unwrap_or(0);
    Err(misuse!(
        Symbol,
        "{name} {} at index {i} does not fit in {bits} bits",
        numbers[i]
    ))
}
