//! RM(1,m) as standards send it: its positions mapped, the word repeated or cut to a length, and
//! further message bits that each add a mask.

use super::bit_format::check_words;
use super::code::check_fit;
use super::likelihood::{Bits, Likelihood, Map, Outputs, scores_to_distances};
use super::{BitFormat, Soft};
use crate::error::{Result, check_optional, ensure};
use crate::limits::{MAX_MAPPED_K, MAX_MAPPED_LENGTH};
use crate::memory;
use crate::simd::Backend;

/// A union of cosets of RM(1,m), sent through a position map.
///
/// Words are packed least significant bit first, so bit 0 of byte 0 is sent first. Of equally near
/// words, the lowest message without its constant bit wins, then constant 0.
///
/// ```
/// let code = corrigo::MappedReedMuller::lte(11, 48)?;
/// let mut word = [0; 6];
/// let mut message = [0];
/// code.encode(&[1234], &mut word)?;
/// word[0] ^= 0b1111;
/// code.decode(&word, &mut message, None)?;
/// assert_eq!(message, [1234]);
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MappedReedMuller {
    m: u32,
    masks: u32,
    /// For each bit of one period: its position in RM(1,m), and above that a bit for each mask.
    columns: Vec<u32>,
    /// Whether those are just the positions of RM(1,m), in order.
    is_in_order: bool,
    length: usize,
    /// Where the constant stands in a message. The other bits keep their order.
    pub(super) constant_bit: u32,
    /// Added to the first 64 bits of each period.
    pub(super) scrambler: u64,
    backend: Backend,
    pub(crate) format: BitFormat,
}

impl MappedReedMuller {
    /// A code of `length` bits, which run through `columns` cyclically.
    ///
    /// The low m bits of a column are the position of RM(1,m) that is sent, and bit m + i is that
    /// of mask i. A message is one of RM(1,m), with bit m + 1 + i above it to add mask i.
    pub fn new(m: u32, masks: u32, columns: &[u32], length: usize) -> Result<Self> {
        let k = u64::from(m) + 1 + u64::from(masks);
        ensure!(
            k <= MAX_MAPPED_K.into(),
            Limit,
            "m = {m} with {masks} masks makes {k} message bits, but the limit is {MAX_MAPPED_K}"
        );
        ensure!(
            (1..=MAX_MAPPED_LENGTH).contains(&length),
            Parameter,
            "length is {length}, but must be from 1 to {MAX_MAPPED_LENGTH}"
        );
        ensure!(
            !columns.is_empty(),
            Length,
            "columns is empty, but a code has at least one column"
        );
        let columns = &columns[..length.min(columns.len())];
        for (j, &column) in columns.iter().enumerate() {
            ensure!(
                column >> (m + masks) == 0,
                Position,
                "column {j} is {column}, which does not fit in {} bits",
                m + masks
            );
        }
        Ok(Self {
            m,
            masks,
            columns: memory::copied(columns)?,
            is_in_order: masks == 0 && columns.iter().copied().eq(0..1 << m),
            length,
            constant_bit: m,
            scrambler: 0,
            backend: Backend::selected()?,
            format: BitFormat::default(),
        })
    }

    /// The same code on another back end.
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The same code, for words and soft values written another way.
    pub fn with_format(&self, format: BitFormat) -> Result<Self> {
        Ok(Self {
            format: format.checked()?,
            columns: memory::copied(&self.columns)?,
            ..*self
        })
    }

    /// The bits sent.
    pub fn n(&self) -> usize {
        self.length
    }

    /// The bits in a message.
    pub fn k(&self) -> usize {
        (self.m + 1 + self.masks) as usize
    }

    /// The bytes in a hard word. Spare bits are written as 0 and never read.
    pub fn word_bytes(&self) -> usize {
        self.format.word_bytes(self.length)
    }

    fn packed_bytes(&self) -> usize {
        self.length.div_ceil(8)
    }

    /// Encodes each message into a packed word.
    pub fn encode(&self, messages: &[u32], words: &mut [u8]) -> Result<()> {
        check_words(words, messages.len(), self.word_bytes())?;
        check_fit("message", messages, self.k())?;
        self.format
            .write(self.length, messages, words, &|messages, words| {
                self.encode_packed(messages, words)
            })
    }

    fn encode_packed(&self, messages: &[u32], words: &mut [u8]) {
        words.fill(0);
        for (&message, word) in messages
            .iter()
            .zip(words.chunks_exact_mut(self.packed_bytes()))
        {
            let linear = without_bit(message, self.constant_bit);
            let constant = message >> self.constant_bit;
            for (position, (j, column)) in
                (0..self.length).zip(self.columns.iter().enumerate().cycle())
            {
                let value =
                    (column & linear).count_ones() ^ constant ^ u32::from(self.is_scrambled(j));
                word[position / 8] |= (value as u8 & 1) << (position % 8);
            }
        }
    }

    /// Decodes packed words to the nearest codewords. `distances` gets how near they are.
    pub fn decode(
        &self,
        words: &[u8],
        messages: &mut [u32],
        mut distances: Option<&mut [u32]>,
    ) -> Result<()> {
        check_words(words, messages.len(), self.word_bytes())?;
        check_optional("distances", distances.as_deref(), messages.len())?;
        let mut outputs = Outputs {
            messages,
            scores: distances.as_deref_mut(),
            runners_up: None,
        };
        self.format.read(
            self.length,
            outputs.messages.len(),
            words,
            &mut |words, group| Bits::decode(&self.map(), words, &mut outputs.part(group)),
        )?;
        scores_to_distances(self.length, distances);
        Ok(())
    }

    /// Decodes words of [`Self::n`] soft values by maximum likelihood. `scores` gets each winning
    /// correlation. No input overflows; NaN and infinity are refused.
    pub fn decode_soft<T: Soft>(
        &self,
        values: &[T],
        messages: &mut [u32],
        scores: Option<&mut [T::Correlation]>,
    ) -> Result<()> {
        self.decode_ranked(values, messages, scores, None)
    }

    /// [`Self::decode_soft`], with the next best message's correlation in `runners_up`. It equals
    /// the score at a tie, and is close to it for a doubtful word.
    ///
    /// A code of one message bit is refused: its other message scores below 0.
    pub fn decode_ranked<T: Soft>(
        &self,
        values: &[T],
        messages: &mut [u32],
        scores: Option<&mut [T::Correlation]>,
        runners_up: Option<&mut [T::Correlation]>,
    ) -> Result<()> {
        ensure!(
            self.k() > 1 || runners_up.is_none(),
            Parameter,
            "runners_up needs a code of two message bits or more: with one, the other message \
             scores minus the winner's score"
        );
        let outputs = &mut Outputs {
            messages,
            scores,
            runners_up,
        };
        self.format.decode_soft(&self.map(), values, outputs)
    }

    #[inline]
    fn map(&self) -> Map<'_> {
        let Self {
            backend,
            m,
            masks,
            length,
            scrambler,
            constant_bit,
            ..
        } = *self;
        let columns = (!self.is_in_order).then_some(&self.columns[..]);
        Map {
            backend,
            m,
            masks,
            length,
            columns,
            scrambler,
            constant_bit,
        }
    }

    #[inline]
    fn is_scrambled(&self, j: usize) -> bool {
        j < 64 && self.scrambler >> j & 1 == 1
    }
}

/// `value` with one bit taken out, and those above it moved down.
pub(crate) fn without_bit(value: u32, bit: u32) -> u32 {
    value >> (bit + 1) << bit | value & ((1 << bit) - 1)
}
