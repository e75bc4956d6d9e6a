//! A matrix over GF(65536) times shards of little-endian pairs.
//!
//! It equals `textbook::vector::times_matrix` in each column. The outputs are summed a *panel* at a
//! time, and a *tile* of columns at a time, so that the sums stay in the first-level cache. Only a
//! *band* of the matrix is ever held, so its size is no limit.

use std::ops::Range;

use super::{LINE, Outputs, RowArithmetic};
use crate::error::Result;
use crate::field::{Field, Line};
use crate::memory;
use crate::simd::{Aligned, prefetch};

/// A panel's tile and one input's take 26 KiB, of the smallest first-level cache's 32.
const PANEL: usize = 12;
const TILE_LINES: usize = 32;

/// The panels of a band take each tile in turn, so only the first waits for the main memory.
const BAND: usize = 4 * PANEL;

/// `weights(j, row)` gives the weight of each input in output j. All the shards have one length.
pub(crate) fn times_pairs(
    field: &Field,
    inputs: &[&[u8]],
    weights: &mut dyn FnMut(usize, &mut [u16]),
    mode: Outputs,
    outputs: &mut [&mut [u8]],
) -> Result<()> {
    let arithmetic = RowArithmetic::of_pairs(field);
    let len = outputs.first().map_or(0, |output| output.len());
    let mut matrix = memory::filled(0, outputs.len().min(BAND) * inputs.len())?;
    let rows = outputs.len().min(PANEL) + 1;
    let mut room = Aligned::zeroed(rows * len.div_ceil(LINE).min(TILE_LINES))?;
    for (number, band) in outputs.chunks_mut(BAND).enumerate() {
        for j in 0..band.len() {
            let row = &mut matrix[j * inputs.len()..][..inputs.len()];
            weights(number * BAND + j, row);
        }
        for start in (0..len).step_by(TILE_LINES * LINE) {
            let tile = Tile {
                arithmetic,
                inputs,
                bytes: start..len.min(start + TILE_LINES * LINE),
                mode,
            };
            for (place, panel) in band.chunks_mut(PANEL).enumerate() {
                tile.sum(&matrix[place * PANEL * inputs.len()..], panel, &mut room);
            }
        }
    }
    Ok(())
}

/// The same `bytes` of all the inputs.
struct Tile<'a> {
    arithmetic: RowArithmetic<'a>,
    inputs: &'a [&'a [u8]],
    bytes: Range<usize>,
    mode: Outputs,
}

impl Tile<'_> {
    /// Sums a `panel` of outputs, whose weights are the first rows of the `matrix`.
    fn sum(&self, matrix: &[u16], panel: &mut [&mut [u8]], room: &mut [Line]) {
        let Self {
            arithmetic,
            inputs,
            bytes,
            mode,
        } = self;
        let one = arithmetic.field.one();
        let width = bytes.len().div_ceil(LINE);
        let (terms, sums) = room[..(panel.len() + 1) * width].split_at_mut(width);
        for (sum, output) in sums.chunks_exact_mut(width).zip(&*panel) {
            match mode {
                Outputs::Set => bytemuck::fill_zeroes(sum),
                Outputs::AddedTo => arithmetic.read(&output[bytes.clone()], one, Outputs::Set, sum),
            }
        }
        for (i, input) in inputs.iter().enumerate() {
            arithmetic.read(&input[bytes.clone()], one, Outputs::Set, terms);
            // Inputs lie too far apart for the CPU to foresee. So the next is fetched during these
            // products, a few lines at a time.
            let next = inputs
                .get(i + 1)
                .map_or(&[][..], |next| &next[bytes.clone()]);
            let mut ahead = next.chunks(width.div_ceil(panel.len()) * LINE);
            for j in 0..panel.len() {
                prefetch(ahead.next().unwrap_or_default(), 0);
                let sum = &mut sums[j * width..][..width];
                arithmetic.add_multiple(terms, matrix[j * inputs.len() + i], Outputs::AddedTo, sum);
            }
        }
        for (sum, output) in sums.chunks_exact(width).zip(panel) {
            arithmetic.write(sum, one, &mut output[bytes.clone()]);
        }
    }
}
