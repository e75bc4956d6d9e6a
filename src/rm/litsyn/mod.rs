//! The Litsyn–Shekhovtsov decoder: the Hadamard transform, keeping only the heavier half.
//!
//! It equals [`textbook::litsyn::decode`](crate::textbook::litsyn::decode). Each step *folds* the
//! table into its sums or its differences, whichever has the larger Σ|x|, and so settles one
//! coefficient. Whole groups of short words go to `lanes`, and any others to `word`.

mod lanes;
mod word;

use super::code::ReedMuller;
use super::likelihood::Outputs;
use crate::error::Result;

pub(super) fn decode(code: &ReedMuller, words: &[u8], mut outputs: Outputs<u32>) -> Result<()> {
    let count = outputs.messages.len();
    let grouped = if lanes::SIZES.contains(&code.m) {
        count / lanes::GROUP * lanes::GROUP
    } else {
        0
    };
    let (groups, others) = words.split_at(grouped * code.packed_bytes());
    if grouped > 0 {
        lanes::decode(code, groups, outputs.part(0..grouped))?;
    }
    if grouped < count {
        word::decode(code, others, outputs.part(grouped..count))?;
    }
    Ok(())
}
