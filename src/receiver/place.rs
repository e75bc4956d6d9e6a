//! Where a frame may begin, and how to read the stream from there.

use super::link::Link;

/// What a demodulator may have done to the symbols. A QPSK one can lock at any of four angles, and
/// mirrored, which exchanges the two symbols of each pair or negates either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Orientation {
    /// If pairs are exchanged, the parity of the first position in each.
    pub exchanged_from: Option<usize>,
    /// After that, the sign at even positions and at odd ones.
    pub signs: [i8; 2],
}

impl Orientation {
    pub const UPRIGHT: Self = Self {
        exchanged_from: None,
        signs: [1, 1],
    };

    /// Where the symbol that belongs at `position` was received.
    #[inline(always)]
    pub fn source(self, position: i64) -> i64 {
        match self.exchanged_from {
            None => position,
            Some(first) if first == parity(position) => position + 1,
            Some(_) => position - 1,
        }
    }
}

#[inline(always)]
pub(super) fn parity(position: i64) -> usize {
    (position & 1) as usize
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    /// In the stream, of a bit's first symbol.
    pub position: i64,
    /// That bit's step within the period of the puncturing.
    pub phase: usize,
    pub orientation: Orientation,
}

impl Place {
    /// The place so many `bits` later, or earlier.
    pub fn moved(self, link: &Link, bits: i64) -> Self {
        let period = link.period();
        let steps = self.phase as i64 + bits;
        let periods = steps.div_euclid(period as i64);
        let phase = steps.rem_euclid(period as i64) as usize;
        let within = link.symbols(phase) as i64 - link.symbols(self.phase) as i64;
        Self {
            position: self.position + periods * link.symbols(period) as i64 + within,
            phase,
            ..self
        }
    }
}
