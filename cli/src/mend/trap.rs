//! Finds a lone wrong symbol in a slice from its CRC, by error trapping.
//!
//! A column with one error too many leaves one wrong symbol in each of its slices. The syndrome,
//! the actual CRC XOR the stored one, is E(x) · x^m modulo the generator, where m counts the bits
//! after the error E. So divide it by x^16, a symbol at a time, until it fits in 16 bits. A false
//! match has a chance of 2⁻¹⁶ at each symbol, so the slice's MD5 confirms the result.

use std::ops::Range;

use rayon::prelude::*;

use super::Mended;
use super::patches::Patch;
use crate::failure::Result;
use crate::hash::{self, Checksum};
use crate::progress::Step;

/// CRC-32's generator, with x^0 as the top bit and without x^32.
const GENERATOR: u32 = 0xEDB8_8320;

/// At most this many candidates are tried, since each costs a hash of the slice. Those with the
/// fewest wrong bits go first.
const MOST_TRIES: usize = 2;

/// Patches those of the `wrong` slices that have one wrong symbol, among the `unsolved` bytes, and
/// gives their numbers.
pub fn run(mended: &Mended, wrong: &[usize], unsolved: &[Range<u64>]) -> Result<Vec<usize>> {
    let Mended { set, context, .. } = mended;
    let is_present = |&slice: &usize| {
        let extent = mended.survey.slices[slice].extent.as_ref();
        extent.is_some_and(|extent| extent.len == set.len_of(slice))
    };
    let slices: Vec<usize> = wrong.iter().copied().filter(is_present).collect();
    context
        .progress
        .start(Step::Trapping, slices.len() as u64 * set.slice_len);
    let read = |slice: usize, buffer: &mut [u8], start: u64| mended.read(slice, buffer, start);
    let checksums = hash::checksums(&slices, set.slice_len, &read, context)?;

    let over_x8 = std::array::from_fn(|top| (0..8).fold((top as u32) << 24, |crc, _| over_x(crc)));
    let correct = |(&slice, checksum): (&usize, Checksum)| -> Result<Option<usize>> {
        let Some(expected) = set.checksum(slice) else {
            return Ok(None);
        };
        let mut errors = trap(checksum.crc ^ expected.crc, set.slice_len, &over_x8);
        errors.retain(|(offset, _)| unsolved.iter().any(|bytes| bytes.contains(offset)));
        errors.sort_by_key(|(_, error)| error.count_ones());
        for &(offset, error) in errors.iter().take(MOST_TRIES) {
            if passes_checksum(mended, slice, offset, error)? {
                let mut patch = Patch::default();
                patch.push(offset as u32, &error.to_le_bytes());
                mended.patches.add(slice, &patch)?;
                return Ok(Some(slice));
            }
        }
        Ok(None)
    };
    let corrected = slices.par_iter().zip(checksums).map(correct);
    corrected.filter_map(Result::transpose).collect()
}

fn over_x(crc: u32) -> u32 {
    match crc >> 31 {
        0 => crc << 1,
        _ => (crc ^ GENERATOR) << 1 | 1,
    }
}

/// Each offset and error that gives this `syndrome` in a slice of `len` bytes.
fn trap(mut syndrome: u32, len: u64, over_x8: &[u32; 256]) -> Vec<(u64, u16)> {
    let back_a_byte = |crc: u32| crc << 8 ^ over_x8[(crc >> 24) as usize];
    let mut errors = Vec::new();
    for symbol in (0..len / 2).rev() {
        syndrome = back_a_byte(back_a_byte(syndrome));
        if let Ok(error @ 1..) = u16::try_from(syndrome) {
            errors.push((2 * symbol, error));
        }
    }
    errors
}

fn passes_checksum(mended: &Mended, slice: usize, offset: u64, error: u16) -> Result<bool> {
    let checksum = Checksum::of(mended.set.slice_len, |buffer, start| {
        mended.read(slice, buffer, start)?;
        // Pieces have even lengths, so a symbol lies in one.
        let position = offset
            .checked_sub(start)
            .and_then(|position| buffer.get_mut(position as usize..));
        for (byte, error) in position.into_iter().flatten().zip(error.to_le_bytes()) {
            *byte ^= error;
        }
        Ok(())
    })?;
    Ok(mended.set.checksum(slice) == Some(&checksum))
}
