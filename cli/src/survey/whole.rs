//! Whether a file is whole, under its own name or another.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::Finding;
use crate::context::Context;
use crate::failure::Result;
use crate::format::packet::HEAD_LEN;
use crate::format::{FileEntry, Set};
use crate::hash::{Digest, md5_of_each, md5_while, padded_crc};
use crate::source::{Extent, Source, len_of};

/// Notes which members are intact, by their MD5s.
pub fn check_members(set: &Set, findings: &mut [Finding], context: &Context) -> Result<()> {
    let mut members: Vec<(&FileEntry, &mut Finding)> = Vec::new();
    let mut extents = Vec::new();
    for (file, finding) in set.files.iter().zip(findings) {
        if let Some(source) = finding
            .source
            .as_ref()
            .filter(|source| source.len == file.len)
        {
            extents.push(Extent::whole(source));
            members.push((file, finding));
        }
    }
    let md5s = md5_while(&extents, |index| crc_test(set, members[index].0), context)?;
    for (((file, finding), extent), md5) in members.into_iter().zip(extents).zip(md5s) {
        finding.is_intact = md5 == Some(file.md5) && extent.source.unreadable_len() == 0;
    }
    Ok(())
}

/// Tests the bytes of a `file`, in order, against its slices' CRCs. They cost little, and end the
/// reading early on a damaged file.
fn crc_test(set: &Set, file: &FileEntry) -> impl FnMut(&[u8]) -> bool {
    let mut slices = file
        .checksums()
        .filter(|_| file.has_sound_checksums())
        .peekable();
    let mut crc = crc32fast::Hasher::new();
    let mut offset = 0;
    move |mut bytes| {
        while let Some(&(slice, expected)) = slices.peek().filter(|_| !bytes.is_empty()) {
            let Range { start, end } = set.bytes_of(file, slice);
            let piece;
            (piece, bytes) = bytes.split_at(bytes.len().min(len_of(&(offset..end))));
            crc.update(piece);
            offset += piece.len() as u64;
            if offset == end {
                let padding = set.slice_len - (end - start);
                if padded_crc(std::mem::take(&mut crc).finalize(), padding) != expected.crc {
                    return false;
                }
                slices.next();
            }
        }
        true
    }
}

/// The hash of each of the `sources` that may be a whole copy of a file that is not intact.
///
/// A source is read once at most, however many files have its length.
pub fn hash_likely_copies(
    set: &Set,
    findings: &[Finding],
    sources: &[Arc<Source>],
    context: &Context,
) -> Result<Vec<Option<Digest>>> {
    let mut wanted: HashMap<u64, HashMap<Digest, Vec<&Finding>>> = HashMap::new();
    for (file, finding) in set.files.iter().zip(findings) {
        if !finding.is_intact {
            let by_head = wanted.entry(file.len).or_default();
            by_head.entry(file.head_md5).or_default().push(finding);
        }
    }
    let mut likely: Vec<usize> = (0..sources.len()).collect();
    likely.retain(|&index| wanted.contains_key(&sources[index].len));
    let hash_up_to = |len: u64, indices: &[usize]| {
        let start = |&index: &usize| Extent::new(&sources[index], 0, len);
        md5_of_each(&indices.iter().map(start).collect::<Vec<_>>(), context)
    };
    let mut heads = hash_up_to(HEAD_LEN, &likely)?.into_iter();
    likely.retain(|&index| {
        let Source { len, path, .. } = &*sources[index];
        let mut alike = heads
            .next()
            .and_then(|head| wanted[len].get(&head))
            .into_iter()
            .flatten();
        // A damaged file is known to be no copy of itself.
        alike.any(|finding| finding.path.as_ref() != Some(path))
    });

    let mut hashes = vec![None; sources.len()];
    for (&index, md5) in likely.iter().zip(hash_up_to(u64::MAX, &likely)?) {
        hashes[index] = (sources[index].unreadable_len() == 0).then_some(md5);
    }
    Ok(hashes)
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
