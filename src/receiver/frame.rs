//! What a receiver gives out.

/// How a frame was recovered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    /// By the usual chain: Viterbi's algorithm, then hard decoding.
    Hard,
    /// From the reliability of each bit.
    Soft,
    /// By turns, with some of its words pinned in the trellis.
    Pinned,
}

/// A frame that was recovered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReceivedFrame {
    /// Its k · depth bytes, without the marker, the randomiser or the parity.
    pub data: Vec<u8>,
    /// How many values of the stream came before its marker.
    pub position: u64,
    /// How it was recovered.
    pub recovery: Recovery,
    /// The sum over its words of the chance that noise alone would fit a codeword so well.
    pub risk: f64,
}
