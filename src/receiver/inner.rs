//! From a block's symbols to its bits: through the inner code and NRZ-M, if there are any.

use super::block::{Block, PEAK};
use super::link::Link;
use crate::convolutional::{Bcjr, Convolutional, Pin, Reader, Received, Start, Viterbi};
use crate::error::Result;
use crate::memory;

/// How much surer a signal makes the inner decoder than noise does. On noise the ratio is 1, give
/// or take 0.2. With the CCSDS codes it is 3 where frames start to come.
const SURER_THAN_NOISE: f64 = 1.5;

/// The reliabilities of a block's bits.
pub(super) enum Reliabilities<'a> {
    Coded(Box<Bcjr<'a>>),
    Uncoded(Vec<f32>),
}

/// The likeliest bytes of the body as it was sent, and one more on each side.
pub(super) fn decide(link: &Link, block: &Block) -> Result<Vec<u8>> {
    let symbols = block.symbols();
    let mut bytes = memory::filled(0u8, block.len.next_multiple_of(size_of::<u64>()))?;
    if let Some(inner) = &link.inner {
        let read = |first: usize, to: &mut [i16]| to.copy_from_slice(&symbols[first..][..to.len()]);
        let mut write = |first: usize, words: &[u64]| {
            let to = &mut bytes.as_chunks_mut().0[first..];
            memory::fill_from(to, words.iter().map(|word| word.to_be_bytes()));
        };
        let mut viterbi = Viterbi::new(&inner.trellis, received(inner, block, &read))?;
        viterbi.decode(Start::Free, None, &mut write)?;
    } else {
        let with_bit = |byte: u8, &symbol: &i16| byte << 1 | u8::from(symbol < 0);
        let byte = |symbols: &[i16; 8]| symbols.iter().fold(0, with_bit);
        memory::fill_from(&mut bytes, symbols.as_chunks().0.iter().map(byte));
    }
    let wanted = block.body.start - 1..block.body.end + 1;
    if !link.nrz_m {
        return memory::copied(&bytes[wanted]);
    }
    let bits_before = |i: usize| bytes[i - 1] << 7 | bytes[i] >> 1;
    memory::collect(wanted.map(|i| bytes[i] ^ bits_before(i)))
}

/// Whether the inner decoder is surer of the body than it is once the symbols are given random
/// signs. Without an inner code there is no telling, and it is true.
pub(super) fn has_signal(link: &Link, block: &Block) -> Result<bool> {
    if link.inner.is_none() {
        return Ok(true);
    }
    let pins = memory::filled(None, 8 * block.len)?;
    let sureness = |symbols: &[i16]| -> Result<f64> {
        let mut reliabilities = Reliabilities::new(link, block, symbols)?;
        let of_body = &reliabilities.given(&pins)[8 * block.body.start..8 * block.body.end];
        Ok(of_body.iter().map(|value| f64::from(value.abs())).sum())
    };
    let with_signs = block.symbols().iter().zip(&block.dither);
    let noise = memory::collect(with_signs.map(|(symbol, sign)| symbol * sign))?;
    Ok(sureness(block.symbols())? > SURER_THAN_NOISE * sureness(&noise)?)
}

impl<'a> Reliabilities<'a> {
    /// For a `block` that was received as `symbols`.
    pub fn new(link: &'a Link, block: &Block, symbols: &[i16]) -> Result<Self> {
        let read = |first: usize, to: &mut [f32]| {
            memory::fill_from(to, symbols[first..].iter().map(|&symbol| symbol.into()))
        };
        if let Some(inner) = &link.inner {
            let received = received(inner, block, &read);
            let bcjr = Bcjr::new(&inner.trellis, received, None, link.nrz_m)?;
            return Ok(Self::Coded(Box::new(bcjr)));
        }
        let mut values = memory::filled(0.0, 8 * block.len)?;
        read(0, &mut values);
        if link.nrz_m {
            // A change of level is as sure as the weaker of its two sides.
            for i in (1..values.len()).rev() {
                let weaker = values[i].abs().min(values[i - 1].abs());
                values[i] = weaker.copysign(values[i] * values[i - 1]);
            }
        }
        Ok(Self::Uncoded(values))
    }

    /// That of each bit of the block, positive for 0.
    pub fn given(&mut self, pins: &[Pin]) -> &[f32] {
        match self {
            Self::Coded(bcjr) => bcjr.reliabilities(pins),
            Self::Uncoded(values) => values,
        }
    }
}

fn received<'a, M>(
    inner: &'a Convolutional,
    block: &Block,
    read: Reader<'a, M>,
) -> Received<'a, M> {
    Received {
        read,
        steps: 8 * block.len,
        puncture: &inner.puncture,
        phase: block.phase * inner.trellis.outputs,
        peak: PEAK,
    }
}
