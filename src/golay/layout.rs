//! The ways in which the Golay codes are sent.

/// The bits in a message.
pub(super) const K: usize = 12;

/// x^11 + x^10 + x^6 + x^5 + x^4 + x^2 + 1.
const GENERATOR: u32 = 0xc75;

/// The first row of liquid-dsp's circulant: a rotation of the pattern of the squares modulo 11.
const CIRCULANT: u32 = 0b100_0111_0110;

/// A Golay code, and where its bits lie in a number. The top bit of a word is sent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GolayLayout {
    /// (23,12): the message, then its remainder by 0xc75, as in codec2.
    Cyclic,
    /// (24,12): the same, then a bit that makes the weight even.
    Extended,
    /// (24,12) as in liquid-dsp: the parity of a bordered circulant, then the message.
    Liquid,
}

impl GolayLayout {
    pub(super) fn n(self) -> usize {
        if self == Self::Cyclic { 23 } else { 24 }
    }

    /// The lowest bits of the message and of the parity in a word.
    #[inline]
    pub(super) fn shifts(self) -> [u32; 2] {
        match self {
            Self::Cyclic => [11, 0],
            Self::Extended => [12, 0],
            Self::Liquid => [0, 12],
        }
    }

    /// The parity of the message that has only this bit.
    pub(super) fn parity_of(self, bit: usize) -> u32 {
        match self {
            Self::Cyclic => (0..11 + bit).fold(1, |power, _| times_x(power)),
            Self::Extended => {
                let remainder = Self::Cyclic.parity_of(bit);
                let weight = 1 + remainder.count_ones();
                (remainder << 1) | (weight % 2)
            }
            Self::Liquid if bit == 0 => 0xffe,
            Self::Liquid => {
                let twice = CIRCULANT << 11 | CIRCULANT;
                (twice >> bit & 0x7ff) << 1 | 1
            }
        }
    }
}

fn times_x(remainder: u32) -> u32 {
    let shifted = remainder << 1;
    shifted.min(shifted ^ GENERATOR)
}
