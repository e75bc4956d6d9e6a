//! BCH words as bits and as buffers, and what decoding must do to them.

use corrigo::textbook::bch as textbook;
use corrigo::{Bch, BchFlags};

use crate::support::{Rng, differences};

pub const USUAL: BchFlags = BchFlags::NONE;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    pub data: Vec<u8>,
    pub parity: Vec<u8>,
}

impl Word {
    /// The buffers that hold these `bits`, with each of their spare bits set to `spare`.
    pub fn of(code: &Bch, bits: &[bool], flags: BchFlags, spare: bool) -> Self {
        let filler = if spare { 0xff } else { 0 };
        let blank = Self {
            data: vec![filler; code.data_len()],
            parity: vec![filler; code.parity_len()],
        };
        blank.flipped(code, &differences(bits, &vec![spare; bits.len()]), flags)
    }

    pub fn flipped(&self, code: &Bch, positions: &[u32], flags: BchFlags) -> Self {
        let mut word = self.clone();
        for &position in positions {
            let (bytes, i) = match (position as usize).checked_sub(code.k()) {
                None => (&mut word.data, position as usize),
                Some(i) => (&mut word.parity, i),
            };
            bytes[i / 8] ^= if flags.contains(BchFlags::SWAP_BITS) {
                1 << (i % 8)
            } else {
                0x80 >> (i % 8)
            };
        }
        word
    }

    pub fn append(&mut self, other: &Self) {
        self.data.extend(&other.data);
        self.parity.extend(&other.parity);
    }

    /// The positions that were flipped, unless the word is uncorrectable.
    pub fn decode(&mut self, code: &Bch) -> Option<Vec<u32>> {
        let mut result = [7];
        let mut positions = vec![7; code.t()];
        let outcome = code.decode(
            &mut self.data,
            &mut self.parity,
            Some(&mut result),
            Some(&mut positions),
        );
        positions.retain(|&position| position != u32::MAX);
        if let Err(error) = outcome {
            assert!(error.is_uncorrectable() && result == [-1] && positions.is_empty());
            return None;
        }
        assert_eq!(result[0] % Bch::ERASED, positions.len() as i32);
        Some(positions)
    }
}

/// The textbook's codeword for data of some `kind`: random, text, sparse or padded.
pub fn sample(rng: &mut Rng, code: &Bch, kind: usize) -> Vec<bool> {
    let text = b"Pack my box with five dozen liquor jugs. ";
    let bit = |i: usize| match kind % 4 {
        0 => rng.bool(),
        1 => text[i / 8 % text.len()] << (i % 8) >= 0x80,
        2 => rng.usize(..200) == 0,
        _ => i > code.k() / 3 || rng.bool(),
    };
    let message: Vec<bool> = (0..code.k()).map(bit).collect();
    textbook::encode(code.field(), code.t(), &message).unwrap()
}

/// Asserts that `bits` become the `expected` codeword, or with none are left alone.
pub fn decodes_to(
    code: &Bch,
    bits: &[bool],
    expected: Option<&[bool]>,
    flags: BchFlags,
    spare: bool,
) {
    let mut word = Word::of(code, bits, flags, spare);
    let positions = expected.map(|codeword| differences(bits, codeword));
    assert_eq!(
        word.decode(code),
        positions,
        "{code:?} on {:?}",
        code.field()
    );
    assert!(
        word == Word::of(code, expected.unwrap_or(bits), flags, spare),
        "{code:?}"
    );
}

/// For a code designed for t errors, whose handle may have a lower limit.
pub fn agrees_with_the_textbook(code: &Bch, t: usize, bits: &[bool], flags: BchFlags, spare: bool) {
    let codeword = textbook::decode(code.field(), t, bits).ok();
    let expected = codeword.filter(|codeword| differences(bits, codeword).len() <= code.t());
    decodes_to(code, bits, expected.as_deref(), flags, spare);
}
