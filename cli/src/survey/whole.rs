//! Whether a file is whole.

use std::sync::Arc;

use md5_simd::Md5;

use crate::Context;
use crate::format::{FileEntry, Set};
use crate::hash::{for_each_piece, padded_crc};
use crate::source::{Extent, Source};

/// The file's hash decides. The slices' CRCs cost little, and stop it early on a damaged file.
pub fn is_whole(set: &Set, file: &FileEntry, source: &Arc<Source>, context: &Context) -> bool {
    if source.len != file.len {
        return false;
    }
    let mut expected = file.checksums().filter(|_| file.has_sound_checksums());
    let mut md5 = Md5::new();
    let mut buffer = Vec::new();
    for slice in file.slices.clone() {
        let extent = Extent::new(source, set.bytes_of(file, slice).start, set.slice_len);
        let mut crc = crc32fast::Hasher::new();
        for_each_piece(&extent, &mut buffer, |piece| {
            md5.update(piece);
            crc.update(piece);
            context.progress.advance(piece.len());
        });
        let crc = padded_crc(crc.finalize(), set.slice_len - extent.len);
        if expected
            .next()
            .is_some_and(|(_, checksum)| checksum.crc != crc)
        {
            return false;
        }
    }
    md5.finalize() == file.md5 && source.unreadable_len() == 0
}
