//! MD5 and CRC-32, of files and of slices.

mod digest;
mod files;
pub mod lanes;

use rayon::prelude::*;

use crate::budget::PIECE;
use crate::context::Context;
use crate::failure::Result;
use crate::source::{Extent, len_of, pieces};
pub use digest::{Digest, Md5, md5};
pub use files::{md5_of_each, md5_while};
use lanes::MOST_LANES;

/// The MD5 and CRC-32 of a slice, padded with zeros to its full length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Checksum {
    pub md5: Digest,
    pub crc: u32,
}

/// Fills a buffer with the bytes of a numbered slice, from an offset in it.
pub type ReadSlice<'a> = dyn Fn(usize, &mut [u8], u64) -> Result<()> + Sync + 'a;

impl Checksum {
    /// The checksum of `len` bytes, which are read a piece at a time.
    pub fn of(len: u64, mut read: impl FnMut(&mut [u8], u64) -> Result<()>) -> Result<Self> {
        let mut md5 = Md5::new();
        let mut crc = crc32fast::Hasher::new();
        let mut buffer = vec![0; len.min(PIECE as u64) as usize];
        for piece in pieces(0..len, PIECE) {
            let bytes = &mut buffer[..len_of(&piece)];
            read(bytes, piece.start)?;
            md5.update(bytes);
            crc.update(bytes);
        }
        Ok(Self {
            md5: md5.finalize(),
            crc: crc.finalize(),
        })
    }

    /// The checksum of an `extent` that is padded with zeros to `len`.
    pub fn of_extent(extent: &Extent, len: u64) -> Result<Self> {
        Self::of(len, |buffer, start| {
            extent.read(buffer, start);
            Ok(())
        })
    }
}

/// The checksums of the slices with these `numbers`.
pub(crate) fn checksums(
    numbers: &[usize],
    slice_len: u64,
    read: &ReadSlice,
    context: &Context,
) -> Result<Vec<Checksum>> {
    // The threads' heaps may keep these buffers, so they must leave room for the next step's.
    let per_thread = context.budget.buffers / 4 / context.budget.threads;
    let lanes = MOST_LANES.min((per_thread as u64 / slice_len) as usize);
    let read = |number: usize, buffer: &mut [u8], start: u64| {
        context.progress.advance(buffer.len());
        read(number, buffer, start)
    };
    if lanes == 0 {
        let alone = |&number| Checksum::of(slice_len, |buffer, start| read(number, buffer, start));
        return numbers.par_iter().map(alone).collect();
    }

    let slice_len = slice_len as usize;
    let mut sums = vec![Checksum::default(); numbers.len()];
    let batches = numbers.par_chunks(lanes).zip(sums.par_chunks_mut(lanes));
    batches.try_for_each_init(Vec::new, |buffer, (numbers, sums)| -> Result<()> {
        buffer.resize(numbers.len() * slice_len, 0);
        for ((slice, &number), sum) in buffer.chunks_mut(slice_len).zip(numbers).zip(&mut *sums) {
            read(number, slice, 0)?;
            sum.crc = crc32fast::hash(slice);
        }
        let digests = lanes::digests(buffer.chunks(slice_len));
        for (sum, digest) in sums.iter_mut().zip(digests) {
            sum.md5 = digest;
        }
        Ok(())
    })?;
    Ok(sums)
}

/// Passes the bytes of an `extent` to `take`, a piece at a time.
pub fn for_each_piece(extent: &Extent, buffer: &mut Vec<u8>, mut take: impl FnMut(&[u8])) {
    for piece in pieces(0..extent.len, PIECE) {
        buffer.resize(len_of(&piece), 0);
        extent.read(buffer, piece.start);
        take(buffer);
    }
}

pub fn md5_of(extent: &Extent) -> Digest {
    let mut md5 = Md5::new();
    for_each_piece(extent, &mut Vec::new(), |piece| md5.update(piece));
    md5.finalize()
}

/// The CRC of an `extent` that is padded with zeros to `len`. The padding takes no time.
pub fn crc_of(extent: &Extent, len: u64) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    for_each_piece(extent, &mut Vec::new(), |piece| crc.update(piece));
    padded_crc(crc.finalize(), len - extent.len)
}

/// The part of a CRC that is due to a prefix with this `crc`, once `len` more bytes follow it. That
/// is crc · x^(8·len), modulo the generator.
pub fn shifted_crc(crc: u32, len: u64) -> u32 {
    let mut message = crc32fast::Hasher::new_with_initial(crc);
    message.combine(&crc32fast::Hasher::new_with_initial_len(0, len));
    message.finalize()
}

/// The CRC of a message with `zeros` after it. The register holds a CRC's complement.
pub fn padded_crc(crc: u32, zeros: u64) -> u32 {
    !shifted_crc(!crc, zeros)
}
