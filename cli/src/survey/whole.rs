//! Whether a file is whole, under its own name or another.

use std::collections::HashMap;
use std::sync::Arc;

use md5_simd::Md5;
use rayon::prelude::*;

use super::Finding;
use crate::context::Context;
use crate::format::packet::HEAD_LEN;
use crate::format::{FileEntry, Set};
use crate::hash::{Digest, for_each_piece, md5_of, md5_of_file, padded_crc};
use crate::source::{Extent, Source};

/// Whether `source` is the `file`, by its MD5. The slices' CRCs cost little, and end the reading
/// early on a damaged file.
pub fn is_whole(set: &Set, file: &FileEntry, source: &Arc<Source>, context: &Context) -> bool {
    if source.len != file.len {
        return false;
    }
    if !file.has_sound_checksums() {
        return hash_of(source, context) == Some(file.md5);
    }
    let mut md5 = Md5::new();
    let mut buffer = Vec::new();
    for (slice, expected) in file.checksums() {
        let extent = Extent::new(source, set.bytes_of(file, slice).start, set.slice_len);
        let mut crc = crc32fast::Hasher::new();
        for_each_piece(&extent, &mut buffer, |piece| {
            md5.update(piece);
            crc.update(piece);
            context.progress.advance(piece.len());
        });
        if padded_crc(crc.finalize(), set.slice_len - extent.len) != expected.crc {
            return false;
        }
    }
    md5.finalize() == file.md5 && source.unreadable_len() == 0
}

/// The MD5 of a `source`, or `None` if some sector is unreadable.
fn hash_of(source: &Arc<Source>, context: &Context) -> Option<Digest> {
    let md5 = md5_of_file(source, context);
    (source.unreadable_len() == 0).then_some(md5)
}

/// The hash of each of the `sources` that may be a whole copy of a file that is not intact.
///
/// A source is read once at most, however many files have its length.
pub fn hash_likely_copies(
    set: &Set,
    findings: &[Finding],
    sources: &[Arc<Source>],
    context: &Context,
) -> Vec<Option<Digest>> {
    let mut wanted: HashMap<u64, HashMap<Digest, Vec<&Finding>>> = HashMap::new();
    for (file, finding) in set.files.iter().zip(findings) {
        if !finding.is_intact {
            let by_head = wanted.entry(file.len).or_default();
            by_head.entry(file.head_md5).or_default().push(finding);
        }
    }
    let hash = |source: &Arc<Source>| {
        let by_head = wanted.get(&source.len)?;
        let mut alike = by_head
            .get(&md5_of(&Extent::new(source, 0, HEAD_LEN)))?
            .iter();
        // A damaged file is known to be no copy of itself.
        alike.find(|finding| finding.path.as_ref() != Some(&source.path))?;
        hash_of(source, context)
    };
    sources.par_iter().map(hash).collect()
}

/// Gives each file that is not intact a whole copy, and one of its own if there are enough.
pub fn assign_copies<'a>(
    set: &Set,
    findings: &mut [Finding],
    hashed: impl DoubleEndedIterator<Item = (&'a Arc<Source>, Digest)>,
) {
    // Copies are handed out from the end of each list. The last one left serves all the remaining
    // files.
    let mut copies: HashMap<(u64, Digest), Vec<&Arc<Source>>> = HashMap::new();
    for (source, md5) in hashed.rev() {
        copies.entry((source.len, md5)).or_default().push(source);
    }
    for (file, finding) in set.files.iter().zip(findings) {
        // Any empty file would do, and none is needed.
        if finding.is_intact || file.len == 0 {
            continue;
        }
        if let Some(list) = copies.get_mut(&(file.len, file.md5)) {
            finding.copy = list.last().copied().cloned();
            list.truncate((list.len() - 1).max(1));
        }
    }
}
