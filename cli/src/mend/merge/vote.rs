//! Takes the likeliest copy of each sector.

use rayon::prelude::*;

use super::differences::{SECTOR, by_sector};
use crate::budget::PIECE;
use crate::failure::Result;
use crate::mend::Mended;
use crate::mend::patches::Patch;
use crate::progress::Step;
use crate::source::{Extent, len_of};

pub fn run(mended: &Mended, slices: &[usize]) -> Result<()> {
    let bytes = slices.len() as u64 * mended.set.slice_len;
    mended.context.progress.start(Step::Merging, bytes);
    slices.par_iter().try_for_each(|&slice| vote(mended, slice))
}

fn vote(mended: &Mended, slice: usize) -> Result<()> {
    let copies: Vec<&Extent> = mended.survey.slices[slice].all_copies().collect();
    let mut versions = vec![Vec::new(); copies.len()];
    for piece in by_sector(copies[0], 0..mended.set.len_of(slice), PIECE as u64) {
        for (copy, version) in copies.iter().zip(&mut versions) {
            version.resize(len_of(&piece), 0);
            copy.read(version, piece.start);
        }
        let mut patch = Patch::default();
        for sector in by_sector(copies[0], piece.clone(), SECTOR) {
            let of = |copy: usize| {
                &versions[copy][(sector.start - piece.start) as usize..][..len_of(&sector)]
            };
            if (1..copies.len()).all(|copy| of(copy) == of(0)) {
                continue;
            }
            // A copy that is lost loses to any other, and so does one that looks wiped. Then the
            // majority wins, and then the first.
            let merit = |&copy: &usize| {
                let is_present = copies[copy].lost(sector.clone()).is_empty();
                let varies = of(copy)[1..] != of(copy)[..len_of(&sector) - 1];
                let votes = (0..copies.len())
                    .filter(|&other| of(other) == of(copy))
                    .count();
                (is_present, varies, votes)
            };
            if let Some(winner @ 1..) = (0..copies.len()).rev().max_by_key(merit) {
                let error: Vec<u8> = of(0).iter().zip(of(winner)).map(|(a, b)| a ^ b).collect();
                patch.push(sector.start as u32, &error);
            }
        }
        mended.patches.add(slice, &patch)?;
        mended.context.progress.advance(len_of(&piece));
    }
    Ok(())
}
