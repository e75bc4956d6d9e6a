//! The encoder: the shift register, a step at a time.

use super::bits::{bits_from, write_words};
use super::traceback::WORD;
use super::{Convolutional, Ending};

impl Convolutional {
    /// For buffers that have been checked.
    pub(super) fn encode_valid(&self, data: &[u8], data_bits: usize, coded: &mut [u8]) {
        let trellis = &*self.trellis;
        let data_from = |first: usize| bits_from(self.format, data, first).take(data_bits - first);
        let mut register = match self.ending {
            Ending::TailBiting => {
                data_from(data_bits - trellis.memory).fold(0, |sum, bit| 2 * sum + bit)
            }
            Ending::Terminated | Ending::Truncated => 0,
        };
        let mut marks = self.puncture.marks(0);
        let sends_all = self.puncture.sends_all();
        // The newest `waiting` bits of `sent` are still to be written, as the word numbered `word`.
        let mut sent = 0u128;
        let mut waiting = 0;
        let mut word = 0;
        let with_tail = data_from(0).chain(std::iter::repeat(0));
        for bit in with_tail.take(self.steps(data_bits)) {
            register = register << 1 | bit;
            let label = trellis.label(register);
            for j in 0..trellis.outputs {
                if sends_all || marks.next() == Some(true) {
                    sent = sent << 1 | u128::from(label >> j & 1);
                    waiting += 1;
                }
            }
            if waiting >= WORD {
                waiting -= WORD;
                write_words(self.format, coded, word, &[(sent >> waiting) as u64]);
                word += 1;
            }
        }
        write_words(
            self.format,
            coded,
            word,
            &[(sent << (WORD - waiting)) as u64],
        );
    }
}
