//! The public calls on blocks, and their checks.

use bytemuck::cast_slice;

use super::bcjr::{Bcjr, Pin};
use super::bits::{bits_from, write_words};
use super::metric::Metric;
use super::received::{Reader, Received};
use super::soft_values::{BYTE_PEAK, checked_scale, from_bytes};
use super::traceback::WORD;
use super::viterbi::{Start, Viterbi};
use super::{Convolutional, Ending, tail_biting};
use crate::error::{Result, check_len, ensure};
use crate::memory;
use crate::rm::{BitFormat, Soft, check_bits};

impl Convolutional {
    /// Writes the [`Self::coded_bits`] for the first `data_bits` of `data`. Each buffer has just
    /// the bytes that its bits need, and zeros pad the last of `coded`.
    pub fn encode(&self, data: &[u8], data_bits: usize, coded: &mut [u8]) -> Result<()> {
        let coded_bits = self.check_block(data, data_bits)?;
        check_sent("coded", coded.len(), self.bytes_for(coded_bits), data_bits)?;
        self.check_hard("data", data)?;
        self.encode_valid(data, data_bits, coded);
        Ok(())
    }

    /// [`Self::decode_soft`] for hard bits, as [`Self::encode`] writes them.
    pub fn decode(&self, coded: &[u8], data: &mut [u8], data_bits: usize) -> Result<()> {
        let coded_bits = self.check_block(data, data_bits)?;
        check_sent("coded", coded.len(), self.bytes_for(coded_bits), data_bits)?;
        self.check_hard("coded", coded)?;
        let read = |first: usize, values: &mut [i16]| {
            let bits = bits_from(self.format, coded, first);
            memory::fill_from(values, bits.map(|bit| 1 - 2 * bit as i16));
        };
        self.decode_valid(self.received(&read, data_bits), data, data_bits)
    }

    /// Writes the likeliest `data_bits`, given a value for each bit that was sent. There is always
    /// an answer, so check it with an outer code.
    ///
    /// Of equally likely blocks, terminated or truncated, the winner has a 0 at the last place
    /// where they differ. Integers are summed exactly, and floats in single precision. A
    /// tail-biting block with K above 7 may miss the likeliest data if it is mostly noise.
    pub fn decode_soft<T: Soft>(
        &self,
        values: &[T],
        data: &mut [u8],
        data_bits: usize,
    ) -> Result<()> {
        let coded_bits = self.check_block(data, data_bits)?;
        check_sent("values", values.len(), coded_bits, data_bits)?;
        let scale = checked_scale(self.trellis.backend, self.format, values)?;
        if size_of::<T>() == 1 {
            let read = |first: usize, to: &mut [i16]| {
                from_bytes(self.format, cast_slice(&values[first..]), to)
            };
            return self.decode_valid(self.received(&read, data_bits), data, data_bits);
        }
        let read = self.float_reader(values, scale);
        self.decode_valid(self.received(&read, data_bits), data, data_bits)
    }

    /// Writes each data bit's reliability, by the [max-log BCJR](crate::textbook::bcjr): positive
    /// for 0, in the units of `values`. `pins` gives the bits that are known, and may stop short.
    /// The block may not be tail-biting.
    pub fn reliabilities<T: Soft>(
        &self,
        values: &[T],
        pins: &[Option<bool>],
        reliabilities: &mut [f32],
    ) -> Result<()> {
        let data_bits = reliabilities.len();
        ensure!(
            self.ending != Ending::TailBiting,
            Parameter,
            "reliabilities are for terminated and truncated blocks, and this code is tail-biting"
        );
        let coded_bits = self.coded_bits(data_bits)?;
        check_sent("values", values.len(), coded_bits, data_bits)?;
        ensure!(
            pins.len() <= data_bits,
            Length,
            "pins has length {}, but the block has {data_bits} bits",
            pins.len()
        );
        let scale = checked_scale(self.trellis.backend, self.format, values)?;
        let read = self.float_reader(values, scale);
        let received = self.received(&read, data_bits);
        // The tail is pinned to zeros.
        let mut all_pins: Vec<Pin> = memory::filled(Some(false), received.steps)?;
        all_pins[..data_bits].fill(None);
        all_pins[..pins.len()].copy_from_slice(pins);
        let mut bcjr = Bcjr::new(&self.trellis, received, Some(0), false)?;
        let scaled = bcjr.reliabilities(&all_pins);
        memory::fill_from(reliabilities, scaled.iter().map(|value| value / scale));
        Ok(())
    }

    /// Decodes as libfec does, whatever the code's ending and format. A symbol runs from 0 for a
    /// sure 0 to 255 for a sure 1, and its cost is its distance from the bit that a path sends.
    /// K - 1 steps follow the data, and lead to `end_state`. A path that does not begin in
    /// `start_state` costs `start_cost` more. The data is packed from the top of each byte.
    pub fn decode_between(
        &self,
        symbols: &[u8],
        start_state: u32,
        start_cost: u32,
        end_state: u32,
        data: &mut [u8],
        data_bits: usize,
    ) -> Result<()> {
        let code = Self {
            ending: Ending::Terminated,
            format: BitFormat::default(),
            ..self.clone()
        };
        let coded_bits = code.check_block(data, data_bits)?;
        check_sent("symbols", symbols.len(), coded_bits, data_bits)?;
        let memory = self.trellis.memory;
        for (name, state) in [("start_state", start_state), ("end_state", end_state)] {
            ensure!(
                state >> memory == 0,
                Parameter,
                "{name} is {state}, but a state has {memory} bits"
            );
        }
        let read = |first: usize, values: &mut [i16]| {
            let symbols = symbols[first..].iter();
            memory::fill_from(values, symbols.map(|&symbol| 255 - 2 * i16::from(symbol)));
        };
        let received = Received {
            peak: u8::MAX.into(),
            ..code.received(&read, data_bits)
        };
        // A greater cost would change no answer, and might overflow.
        let forbidden = self.trellis.forbidden::<i16>(received.peak);
        let start_cost = start_cost.min(forbidden as u32) as i16;
        let start = Start::Favouring(start_state as usize, start_cost);
        let mut write = code.writer(data, data_bits);
        let mut viterbi = Viterbi::new(&self.trellis, received)?;
        viterbi.decode(start, Some(end_state as usize), &mut write)?;
        Ok(())
    }

    /// Checks that `data` holds a block of `data_bits`, and returns its coded bits.
    fn check_block(&self, data: &[u8], data_bits: usize) -> Result<usize> {
        let memory = self.trellis.memory;
        ensure!(
            self.ending != Ending::TailBiting || data_bits >= memory,
            Length,
            "data_bits is {data_bits}, but a tail-biting block has at least K - 1 = {memory}"
        );
        check_len("data", data.len(), self.bytes_for(data_bits))?;
        self.coded_bits(data_bits)
    }

    fn check_hard(&self, name: &str, bits: &[u8]) -> Result<()> {
        match self.format.contains(BitFormat::UNPACKED) {
            true => check_bits(name, bits),
            false => Ok(()),
        }
    }

    fn float_reader<T: Soft>(&self, values: &[T], scale: f32) -> impl Fn(usize, &mut [f32]) {
        let format = self.format;
        let scaled = move |&value: &T| scale * format.signed(value);
        move |first, to| memory::fill_from(to, values[first..].iter().map(scaled))
    }

    fn received<'a, M>(&'a self, read: Reader<'a, M>, data_bits: usize) -> Received<'a, M> {
        Received {
            read,
            steps: self.steps(data_bits),
            puncture: &self.puncture,
            phase: 0,
            peak: BYTE_PEAK,
        }
    }

    /// Writes a path to `data`, with zeros in place of any tail.
    fn writer(&self, data: &mut [u8], data_bits: usize) -> impl FnMut(usize, &[u64]) {
        let format = self.format;
        let last = data_bits / WORD;
        move |first, words| {
            write_words(format, data, first, words);
            if let Some(word) = last.checked_sub(first).and_then(|i| words.get(i)) {
                let past_the_data = u64::MAX >> (data_bits % WORD);
                write_words(format, data, last, &[word & !past_the_data]);
            }
        }
    }

    fn decode_valid<M: Metric>(
        &self,
        received: Received<M>,
        data: &mut [u8],
        data_bits: usize,
    ) -> Result<()> {
        let mut viterbi = match self.ending {
            Ending::TailBiting => Viterbi::with_costs(&self.trellis, received)?,
            Ending::Terminated | Ending::Truncated => Viterbi::new(&self.trellis, received)?,
        };
        let write = &mut self.writer(data, data_bits);
        match self.ending {
            Ending::Terminated => viterbi.decode(Start::At(0), Some(0), write).map(drop),
            Ending::Truncated => viterbi.decode(Start::At(0), None, write).map(drop),
            Ending::TailBiting => tail_biting::decode(&mut viterbi, self.trellis.memory, write),
        }
    }
}

/// Checks that the buffer called `name` has the `needed` length for a block of `data_bits`.
fn check_sent(name: &str, len: usize, needed: usize, data_bits: usize) -> Result<()> {
    ensure!(
        len == needed,
        Length,
        "{name} has length {len}, but must have length {needed} for a block of {data_bits} data bits"
    );
    Ok(())
}
