//! Encoding and decoding.
//!
//! Hard decoding equals [`textbook::golay`](crate::textbook::golay). There are only 4,096
//! syndromes, so one table gives a message's parity, and another the errors of a syndrome.
//!
//! Soft decoding is that of a [`MappedReedMuller`] code. The word of all ones is a codeword. With
//! any m rows of the generator matrix it spans RM(1,m), sent through a map of its positions, and
//! each sum of the other 11 - m rows makes a coset. One small Hadamard transform for each coset
//! gives all 4,096 correlations.

use std::fmt;

use super::layout::{GolayLayout, K};
use crate::error::{Error, Result, check_len, check_optional, ensure};
use crate::memory;
use crate::rm::{BitFormat, MappedReedMuller, Soft, check_fit, without_bit};
use crate::simd::Backend;

const MESSAGES: usize = 1 << K;
const ALL_ONES: u32 = MESSAGES as u32 - 1;

/// The most errors that are corrected.
const T: usize = 3;

/// The order of each coset's transform. The 16 cosets then fill one vector of 16-bit lanes, and
/// decoding is 2.3 times as fast as with m = 4.
const M: u32 = 7;

/// A Golay code. Messages and words are numbers, whose top bit is sent first.
///
/// ```
/// use corrigo::{Golay, GolayLayout};
///
/// let code = Golay::new(GolayLayout::Cyclic)?;
/// let mut word = [0];
/// code.encode(&[0xabc], &mut word)?;
/// assert_eq!(word, [0x55e11e]);
/// let mut message = [0];
/// code.decode(&[0x55e11e ^ 0x410001], &mut message, None)?;
/// assert_eq!(message, [0xabc]);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct Golay {
    layout: GolayLayout,
    parities: Vec<u16>,
    /// For each syndrome, the errors in the message, and above them the number of all the errors.
    /// That number is -1 where there are four, and then no bit is marked.
    errors: Vec<i16>,
    cosets: MappedReedMuller,
}

impl Golay {
    /// The code, with its tables of 16 KiB.
    pub fn new(layout: GolayLayout) -> Result<Self> {
        let n = layout.n();
        let rows: [u32; K] = std::array::from_fn(|bit| layout.parity_of(bit));
        let mut parities = memory::filled(0, MESSAGES)?;
        for message in 1..MESSAGES {
            let lowest = message.trailing_zeros() as usize;
            parities[message] = parities[message & (message - 1)] ^ rows[lowest] as u16;
        }

        // A syndrome is the parity of the errors in the message, plus the errors in the parity.
        let light = |bits: usize, most: usize| {
            (0..1usize << bits).filter(move |error| error.count_ones() as usize <= most)
        };
        let in_parity = memory::collect(light(n - K, T))?;
        let mut errors = memory::filled(-1 << K, MESSAGES)?;
        for in_message in light(K, T) {
            for &in_parity in &in_parity {
                let weight = (in_message.count_ones() + in_parity.count_ones()) as usize;
                if weight <= T {
                    let syndrome = usize::from(parities[in_message]) ^ in_parity;
                    errors[syndrome] = (weight << K | in_message) as i16;
                }
            }
        }

        // The word of all ones takes the place of the last row.
        let [message_shift, parity_shift] = layout.shifts();
        let word = |bit: usize| 1 << bit << message_shift | rows[bit] << parity_shift;
        let column = |j: usize| (0..K - 1).fold(0, |column, i| column | (word(i) >> j & 1) << i);
        let columns = memory::collect((0..n).rev().map(column))?;
        Ok(Self {
            layout,
            parities,
            errors,
            cosets: MappedReedMuller::new(M, K as u32 - 1 - M, &columns, n)?,
        })
    }

    /// The same code on another back end.
    pub fn with_backend(self, backend: Backend) -> Self {
        Self {
            cosets: self.cosets.with_backend(backend),
            ..self
        }
    }

    /// The same code, for soft values written another way: [`BitFormat::POSITIVE_ONE`] or
    /// [`BitFormat::UNSIGNED`]. Words are numbers, so the other flags do not apply.
    pub fn with_format(self, format: BitFormat) -> Result<Self> {
        ensure!(
            (BitFormat::POSITIVE_ONE | BitFormat::UNSIGNED).contains(format),
            Selector,
            "a Golay word is a number whose top bit is first, so it takes no order of bits"
        );
        Ok(Self {
            cosets: self.cosets.with_format(format)?,
            ..self
        })
    }

    pub(crate) fn format(&self) -> BitFormat {
        self.cosets.format
    }

    /// The bits in a word: 23 or 24.
    pub fn n(&self) -> usize {
        self.layout.n()
    }

    /// Encodes each message of 12 bits.
    pub fn encode(&self, messages: &[u32], words: &mut [u32]) -> Result<()> {
        check_len("words", words.len(), messages.len())?;
        check_fit("message", messages, K)?;
        let [message_shift, parity_shift] = self.layout.shifts();
        for (word, &message) in words.iter_mut().zip(messages) {
            let parity = u32::from(self.parities[message as usize]);
            *word = message << message_shift | parity << parity_shift;
        }
        Ok(())
    }

    /// Corrects up to three bits of each word, and writes its message. `corrected` counts them.
    ///
    /// In (24,12), four errors are always reported: `corrected` gets -1, the message is given as it
    /// came, and the call is uncorrectable at the end. Every word of (23,12) is within three bits
    /// of a codeword, so that code never fails, and four errors give a wrong message.
    pub fn decode(
        &self,
        words: &[u32],
        messages: &mut [u32],
        corrected: Option<&mut [i8]>,
    ) -> Result<()> {
        check_len("messages", messages.len(), words.len())?;
        check_optional("corrected", corrected.as_deref(), words.len())?;
        check_fit("word", words, self.n())?;
        let parities = &self.parities[..MESSAGES];
        let errors = &self.errors[..MESSAGES];
        let [message_shift, parity_shift] = self.layout.shifts();
        let parity_mask = ALL_ONES >> (2 * K - self.n());

        let corrected = corrected.unwrap_or_default();
        let mut signs = 0;
        for (i, (&word, message)) in words.iter().zip(messages).enumerate() {
            let received = word >> message_shift & ALL_ONES;
            let syndrome =
                u32::from(parities[received as usize]) ^ word >> parity_shift & parity_mask;
            let entry = errors[(syndrome & ALL_ONES) as usize];
            *message = received ^ entry as u32 & ALL_ONES;
            if let Some(count) = corrected.get_mut(i) {
                *count = (entry >> K) as i8;
            }
            signs |= entry;
        }
        if signs < 0 {
            return Err(Error::UNCORRECTABLE);
        }
        Ok(())
    }

    /// Decodes words of [`Self::n`] soft values by maximum likelihood. A word's top bit comes
    /// first, and positive means 0. `scores` gets each winning correlation. NaN and infinity are
    /// refused.
    pub fn decode_soft<T: Soft>(
        &self,
        values: &[T],
        messages: &mut [u32],
        scores: Option<&mut [T::Correlation]>,
    ) -> Result<()> {
        self.cosets.decode_soft(values, messages, scores)?;
        for message in messages {
            let constant = *message >> M & 1;
            *message = without_bit(*message, M) ^ (constant * ALL_ONES);
        }
        Ok(())
    }
}

impl fmt::Debug for Golay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Golay({},{K}), {:?}", self.n(), self.layout)
    }
}
