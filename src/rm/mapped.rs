//! RM(1,m) as standards send it: its positions mapped, the word repeated or cut to a length, and
//! further message bits that each add a mask.
//!
//! Maximum likelihood is then: sum the repeats; and for each coset, undo its mask, add each value
//! at its position in RM(1,m), and take the peak of the transform.

use bytemuck::cast_slice_mut;
use num_traits::AsPrimitive;

use super::abreast::Map;
use super::bit_format::{GroupScratch, groups};
use super::code::{bit, check_messages};
use super::input::{FromF64, Input};
use super::outputs::{Outputs, scores_to_distances};
use super::tuned::Tuned;
use super::{BitFormat, Soft};
use crate::error::{Result, check_batch, check_optional, ensure};
use crate::hadamard::{Butterflies, Peak, Search, best_column};
use crate::limits::{MAX_MAPPED_K, MAX_MAPPED_LENGTH};
use crate::memory;
use crate::simd::{Backend, Raw, Scratch, Simd, Vector, kernel, update_columns, with_simd};

/// A union of cosets of RM(1,m), sent through a position map.
///
/// Words are packed least significant bit first, so bit 0 of byte 0 is sent first. Of equally near
/// words, the lowest message without its constant bit wins, then constant 0.
///
/// ```
/// let code = corrigo::MappedReedMuller::lte(11, 48)?;
/// let (mut word, mut message) = ([0; 6], [0]);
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
        ensure!(!columns.is_empty(), Length, "columns is empty");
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
            is_in_order: columns.iter().copied().eq(0..1 << m),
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
        Ok(Self { format: format.checked()?, columns: memory::copied(&self.columns)?, ..*self })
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
        check_batch("words", words.len(), messages.len(), self.word_bytes())?;
        check_messages(messages, self.k())?;
        self.format
            .write(self.length, messages, words, &|messages, words| self.encode_packed(messages, words))
    }

    fn encode_packed(&self, messages: &[u32], words: &mut [u8]) {
        words.fill(0);
        for (&message, word) in messages.iter().zip(words.chunks_exact_mut(self.packed_bytes())) {
            let (linear, constant) = (without_bit(message, self.constant_bit), message >> self.constant_bit);
            for (position, (j, column)) in (0..self.length).zip(self.columns.iter().enumerate().cycle()) {
                let value = (column & linear).count_ones() ^ constant ^ u32::from(self.is_scrambled(j));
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
        check_batch("words", words.len(), messages.len(), self.word_bytes())?;
        check_optional("distances", distances.as_deref(), messages.len())?;
        let mut outputs = Outputs { messages, scores: distances.as_deref_mut(), runners_up: None };
        self.format.read(self.length, outputs.messages.len(), words, &mut |words, group| {
            self.decode_packed(words, outputs.part(group))
        })?;
        scores_to_distances(self.length, distances);
        Ok(())
    }

    /// Decodes bits as the soft values 1 and -1.
    fn decode_packed(&self, words: &[u8], mut outputs: Outputs<u32>) -> Result<()> {
        let mut scratch = GroupScratch::new();
        for group in groups(outputs.messages.len(), self.length) {
            let words = words[group.start * self.packed_bytes()..].chunks_exact(self.packed_bytes());
            let signs = scratch.zeroed::<i8>(group.len() * self.length)?;
            for (word, signs) in words.zip(signs.chunks_exact_mut(self.length)) {
                let (whole, rest) = signs.as_chunks_mut::<8>();
                whole.iter_mut().zip(word).for_each(|(signs, &byte)| {
                    *signs = std::array::from_fn(|j| if byte & 1 << j == 0 { 1 } else { -1 })
                });
                rest.iter_mut()
                    .enumerate()
                    .for_each(|(j, sign)| *sign = 1 - 2 * bit(word, 8 * whole.len() + j) as i8);
            }
            self.decode_values::<i8>(signs, &mut outputs.part(group))?;
        }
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
        let outputs = &mut Outputs { messages, scores, runners_up: None };
        outputs.check(self.backend, values, self.length)?;
        self.format.decode_soft(
            self.constant_bit,
            values,
            outputs,
            |values, outputs| self.decode_values::<T>(values, outputs),
            |values, outputs| self.decode_values::<i8>(values, outputs),
        )
    }

    fn decode_values<T: Tuned>(&self, values: &[T::Unit], outputs: &mut Outputs<T::Score>) -> Result<()> {
        if self.masks == 0 && T::decode_mapped(self.map(), self.constant_bit, values, outputs)? {
            return Ok(());
        }
        with_simd!(self.backend, |s| match self.length.ilog2() {
            bits if const { T::STAGES_16 > 0 } && bits < T::STAGES_16 =>
                self.decode_as::<_, T, i16>(s, values, outputs),
            bits if const { T::STAGES_32 > 0 } && bits < T::STAGES_32 =>
                self.decode_as::<_, T, i32>(s, values, outputs),
            _ if const { T::STAGES_32 <= MAX_MAPPED_LENGTH.ilog2() } =>
                self.decode_as::<_, T, f64>(s, values, outputs),
            _ => unreachable!("32 bits hold the sums of the longest word"),
        })
    }

    /// Decodes with sums of type `A`.
    fn decode_as<S: Simd, I: Input, A>(
        &self,
        s: S,
        values: &[I::Unit],
        outputs: &mut Outputs<I::Score>,
    ) -> Result<()>
    where
        A: Search + std::ops::AddAssign,
        I::Unit: AsPrimitive<A>,
    {
        let (n, period) = (1usize << self.m, self.columns.len());
        let (mut sums, mut scratch) = (Scratch::<32>::new(), Scratch::<32>::new());
        let sums = sums.zeroed::<A>(period)?;
        let rows = scratch.zeroed::<Raw>(if self.masks == 0 { n.div_ceil(A::COUNT) } else { n })?;
        kernel!(s, {
            let signs = Butterflies::<S, A>::new(s).characters(s);
            for (i, word) in values.chunks_exact(self.length).enumerate() {
                sums.fill(A::from(0));
                for repeat in word.chunks(period) {
                    sums.iter_mut().zip(repeat).for_each(|(sum, value)| *sum += value.as_());
                }
                for (_, sum) in sums
                    .iter_mut()
                    .enumerate()
                    .take(64 - self.scrambler.leading_zeros() as usize)
                    .filter(|(j, _)| self.is_scrambled(*j))
                {
                    *sum = -*sum;
                }
                let inexact = I::inexact(s, word);
                let mut runner_up = inexact.map(|_| 0.0);
                let mut peak = match self.masks {
                    0 => self.peak(sums, rows, runner_up.as_mut()),
                    _ => self.peak_of_cosets(s, &signs, sums, rows, runner_up.as_mut()),
                };
                if let Some((floats, runner_up)) = inexact.zip(runner_up)
                    && !self.map().rounding(floats).is_clear(peak.value.abs(), runner_up)
                {
                    peak = self.map().exact_peak(floats, 1 << self.masks)?;
                }
                let message = peak.message(self.constant_bit);
                outputs.set(i, message, FromF64::from_f64(peak.value.abs()));
            }
            Ok(())
        })
    }

    fn map(&self) -> Map<'_> {
        let Self { backend, m, length, scrambler, .. } = *self;
        Map { backend, m, length, columns: (!self.is_in_order).then_some(&self.columns), scrambler }
    }

    /// `runner_up` gets the height of the next best coefficient.
    #[inline(always)]
    fn peak<A: Search + std::ops::AddAssign>(
        &self,
        sums: &[A],
        rows: &mut [Raw],
        runner_up: Option<&mut f64>,
    ) -> Peak {
        rows.fill(Raw::default());
        let values = cast_slice_mut::<Raw, A>(rows);
        if self.is_in_order {
            values[..sums.len()].copy_from_slice(sums);
        } else {
            self.columns.iter().zip(sums).for_each(|(&position, &sum)| values[position as usize] += sum);
        }
        A::transform(self.backend, rows, 0..self.m);
        let peak = A::peak(self.backend, rows);
        if let Some(runner_up) = runner_up {
            cast_slice_mut::<Raw, A>(rows)[peak.index] = A::from(0);
            *runner_up = A::peak(self.backend, rows).value.abs();
        }
        peak
    }

    /// The same with a coset in each lane. The coset's number is the index's high bits.
    #[inline(always)]
    fn peak_of_cosets<S: Simd, A: Search>(
        &self,
        s: S,
        signs: &[Raw; 32],
        sums: &[A],
        rows: &mut [Raw],
        mut runner_up: Option<&mut f64>,
    ) -> Peak {
        let (inner, butterflies) = (Butterflies::<S, A>::INNER, Butterflies::<S, A>::new(s));
        let mut best = Peak { index: 0, value: 0.0 };
        for first in (0..1 << self.masks).step_by(A::COUNT) {
            rows.fill(Raw::default());
            for (&column, &sum) in self.columns.iter().zip(sums) {
                let (mask, row) =
                    (column as usize >> self.m, &mut rows[column as usize & ((1 << self.m) - 1)]);
                let sign = &signs[mask % A::COUNT + 16 * ((mask & first).count_ones() as usize % 2)];
                *row = A::signed_add(s.splat(sum), s.load(sign), s.load(row)).raw();
            }
            if const { size_of::<A>() == 2 } && self.m == 5 {
                // LTE's size, where the calls would cost as much as the butterflies.
                update_columns::<S, 8>(
                    s,
                    &mut rows[..32],
                    1,
                    #[inline(always)]
                    |v| butterflies.across(v),
                );
                update_columns::<S, 4>(
                    s,
                    &mut rows[..32],
                    8,
                    #[inline(always)]
                    |v| butterflies.across(v),
                );
            } else {
                A::transform(self.backend, rows, inner..inner + self.m);
            }
            let (lane, peak) = best_column::<S, A>(s, rows);
            if let Some(runner_up) = runner_up.as_deref_mut() {
                let beaten = peak.value.abs().min(best.value.abs());
                *runner_up = runner_up.max(beaten);
                if peak.value.abs() > best.value.abs() {
                    // With fewer cosets than lanes, the further lanes repeat the first.
                    let row = &mut cast_slice_mut::<Raw, A>(rows)[peak.index * A::COUNT..][..A::COUNT];
                    row[lane..].iter_mut().step_by(1 << self.masks).for_each(|copy| *copy = A::from(0));
                    *runner_up = runner_up.max(A::peak(self.backend, rows).value.abs());
                }
            }
            let peak = Peak { index: (first + lane) << self.m | peak.index, ..peak };
            best = std::hint::select_unpredictable(peak.value.abs() > best.value.abs(), peak, best);
        }
        best
    }

    #[inline]
    fn is_scrambled(&self, j: usize) -> bool {
        j < 64 && self.scrambler >> j & 1 == 1
    }
}

/// `value` with one bit taken out, and those above it moved down.
pub(super) fn without_bit(value: u32, bit: u32) -> u32 {
    value >> (bit + 1) << bit | value & ((1 << bit) - 1)
}
