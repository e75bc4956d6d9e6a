//! Decides whether a file whose name is spelt like a missing member's is that member, damaged.
//!
//! It may have no right slice at all, so it is compared with the member once that is mended.

use std::sync::Arc;

use super::neighbours::Neighbours;
use crate::budget::PIECE;
use crate::failure::Result;
use crate::format::FileEntry;
use crate::hash::for_each_piece;
use crate::mend::Mended;
use crate::source::{Extent, Source, len_of, pieces};

pub fn adopt_damaged(mended: &mut Mended, neighbours: &Neighbours) -> Result<()> {
    for (index, file) in mended.set.files.iter().enumerate() {
        for candidate in mended.survey.respelt_candidates(file, index) {
            if is_mostly(mended, file, &candidate)? && !neighbours.protect(&candidate.path) {
                let survey = &mut mended.survey;
                survey
                    .similar_names
                    .adopt(&mut survey.files[index], &candidate);
                break;
            }
        }
    }
    let survey = &mut mended.survey;
    survey.similar_names.join_siblings(&mut survey.files);
    Ok(())
}

/// Whether at least half of the `candidate`'s nonzero bytes equal the `file`'s. Zeros do not count,
/// since wiped sectors and the padding of unrelated files have them too.
fn is_mostly(mended: &Mended, file: &FileEntry, candidate: &Arc<Source>) -> Result<bool> {
    let mut shared = 0;
    let mut right = Vec::new();
    let mut found = Vec::new();
    for slice in file.slices.clone().filter(|&slice| mended.is_right[slice]) {
        let bytes = mended.set.bytes_of(file, slice);
        let extent = mended.survey.slices[slice].extent.as_ref();
        let moved = extent.filter(|extent| extent.is_in(candidate));
        let offset = moved.map_or(bytes.start, |extent| extent.offset);
        let extent = Extent::new(candidate, offset, bytes.end - bytes.start);
        for piece in pieces(0..extent.len, PIECE) {
            right.resize(len_of(&piece), 0);
            found.resize(len_of(&piece), 0);
            mended.read(slice, &mut right, piece.start)?;
            extent.read(&mut found, piece.start);
            shared += right
                .iter()
                .zip(&found)
                .filter(|&(a, b)| a == b && *a != 0)
                .count();
        }
    }
    if shared == 0 {
        return Ok(false);
    }
    let mut all = 0;
    for_each_piece(&Extent::whole(candidate), &mut found, |piece| {
        all += piece.iter().filter(|&&byte| byte != 0).count();
    });
    Ok(2 * shared >= all)
}
