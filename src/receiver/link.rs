//! How frames are sent, and how hard a receiver should try for them.

use crate::convolutional::Convolutional;
use crate::error::{Result, ensure};
use crate::limits::{MAX_MARKER_LEN, MAX_RECEIVER_DEPTH, MAX_RECEIVER_PERIOD};
use crate::memory;
use crate::rm::BitFormat;
use crate::rs::ReedSolomon;
use crate::soft::check_max_risk;

const CCSDS_MARKER: [u8; 4] = [0x1a, 0xcf, 0xfc, 0x1d];

/// The bytes after which the CCSDS randomiser repeats.
const CCSDS_RANDOMISER_LEN: usize = 255;

/// The settings of a [`Receiver`](super::Receiver).
///
/// A frame is the marker, then `depth` interleaved words XORed with the randomiser. Bytes are sent
/// from the top bit. NRZ-M, and then the inner code, run over all of that and never restart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// A systematic code over GF(256). A shortened one gives shortened frames.
    pub outer: ReedSolomon,
    /// The words in a frame.
    pub depth: usize,
    /// The inner code, whose ending and format do not matter here.
    pub inner: Option<Convolutional>,
    /// The sync marker. With none, frames lie end to end from the first value, and nothing resolves
    /// polarity or a slip.
    pub marker: Vec<u8>,
    /// The randomiser's sequence, which starts anew in each frame and repeats within it. It may be
    /// empty.
    pub randomiser: Vec<u8>,
    /// Whether a 1 is sent as a change of level.
    pub nrz_m: bool,
    /// How soft values are written. With a marker, their polarity does not matter.
    pub format: BitFormat,
    /// As for a [`SoftDecoder`](crate::SoftDecoder): 1 to 9, or 0 for the default.
    pub effort: u32,
    /// The most risk in a frame that hard decoding would not give.
    pub max_risk: f64,
}

impl Link {
    /// CCSDS 131.0-B's link: its inner code of rate 1/2, its marker and its randomiser of 255 bits.
    pub fn ccsds(outer: &ReedSolomon, depth: usize) -> Result<Self> {
        Ok(Self {
            outer: outer.clone(),
            depth,
            inner: Some(Convolutional::standard("ccsds", None)?),
            marker: CCSDS_MARKER.to_vec(),
            randomiser: ccsds_randomiser()?,
            nrz_m: false,
            format: BitFormat::default(),
            effort: 0,
            max_risk: 1e-6,
        })
    }

    pub(super) fn check(&self) -> Result<()> {
        let Self { outer, depth, .. } = self;
        ensure!(
            outer.field().order() == 256 && outer.is_systematic() && outer.r() > 0,
            Parameter,
            "a receiver needs a systematic code over GF(256) with some parity, not {outer:?}"
        );
        ensure!(
            *depth > 0,
            Parameter,
            "depth is 0, but a frame has at least one word"
        );
        ensure!(
            *depth <= MAX_RECEIVER_DEPTH,
            Limit,
            "depth is {depth}, but the limit is {MAX_RECEIVER_DEPTH}"
        );
        ensure!(
            self.marker.len() <= MAX_MARKER_LEN,
            Limit,
            "the marker has {} bytes, but the limit is {MAX_MARKER_LEN}",
            self.marker.len()
        );
        ensure!(
            self.period() <= MAX_RECEIVER_PERIOD,
            Limit,
            "the puncturing repeats after {} data bits, but a receiver's limit is \
             {MAX_RECEIVER_PERIOD}",
            self.period()
        );
        check_max_risk(self.max_risk)?;
        ensure!(
            !self.format.contains(BitFormat::UNPACKED)
                && !self.format.contains(BitFormat::LSB_FIRST),
            Selector,
            "UNPACKED and LSB_FIRST are not for a receiver, which takes soft values as they are sent"
        );
        self.format.checked().map(drop)
    }

    /// The bytes in a frame's *body*, which is all but its marker.
    pub(super) fn body_len(&self) -> usize {
        self.outer.n() * self.depth
    }

    /// The bits from one marker to the next.
    pub(super) fn frame_bits(&self) -> i64 {
        8 * (self.marker.len() + self.body_len()) as i64
    }

    /// The data bits after which the puncturing repeats.
    pub(super) fn period(&self) -> usize {
        (self.inner.as_ref()).map_or(1, |inner| inner.puncture.period(inner.trellis.outputs))
    }

    /// The symbols that are sent for `bits`, from the start of the puncturing pattern.
    pub(super) fn symbols(&self, bits: usize) -> usize {
        (self.inner.as_ref()).map_or(bits, |inner| {
            inner.puncture.sent_before(bits * inner.trellis.outputs)
        })
    }

    /// Adds the randomiser to a body, or removes it.
    pub(super) fn randomise(&self, body: &mut [u8]) {
        for part in body.chunks_mut(self.randomiser.len().max(1)) {
            part.iter_mut()
                .zip(&self.randomiser)
                .for_each(|(byte, random)| *byte ^= random);
        }
    }
}

/// Eight ones, and then r(i) = r(i-1) + r(i-3) + r(i-5) + r(i-8).
fn ccsds_randomiser() -> Result<Vec<u8>> {
    const TAPS: u8 = 0b1001_0101;
    let shifted = |register: u8, _| register << 1 | ((register & TAPS).count_ones() % 2) as u8;
    let bytes = std::iter::successors(Some(u8::MAX), |&byte| Some((0..8).fold(byte, shifted)));
    memory::collect(bytes.take(CCSDS_RANDOMISER_LEN))
}
