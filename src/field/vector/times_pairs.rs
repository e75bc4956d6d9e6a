//! A matrix over GF(65536) times shards of little-endian pairs.
//!
//! It equals `textbook::vector::times_matrix` in each column. The outputs are summed a *panel* at a
//! time, and a *tile* of columns at a time, so that the sums stay in the first-level cache. Only a
//! panel of the matrix is ever held, so its size is no limit.

use super::{Lines, Port, with_binary16};
use crate::error::Result;
use crate::field::{Field, LINE, Line};
use crate::memory;
use crate::simd::{Aligned, kernel};

/// A panel's tile and one input's take 26 KiB, of the smallest first-level cache's 32.
const PANEL: usize = 12;
const TILE_LINES: usize = 32;

/// What becomes of the product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outputs {
    /// They are never read.
    Set,
    AddedTo,
}

/// `weights(j, row)` gives the weight of each input in output j. All the shards have one length.
pub(crate) fn times_pairs(
    field: &Field,
    inputs: &[&[u8]],
    weights: &mut dyn FnMut(usize, &mut [u16]),
    mode: Outputs,
    outputs: &mut [&mut [u8]],
) -> Result<()> {
    let len = outputs.first().map_or(0, |output| output.len());
    let height = outputs.len().min(PANEL);
    let mut matrix = memory::filled(0, height * inputs.len())?;
    let mut room = Aligned::zeroed((height + 1) * len.div_ceil(LINE).min(TILE_LINES))?;
    for (number, panel) in outputs.chunks_mut(PANEL).enumerate() {
        for j in 0..panel.len() {
            let row = &mut matrix[j * inputs.len()..][..inputs.len()];
            weights(number * PANEL + j, row);
        }
        for start in (0..len).step_by(TILE_LINES * LINE) {
            let tile = Tile {
                inputs,
                matrix: &matrix,
                mode,
                start,
                end: len.min(start + TILE_LINES * LINE),
            };
            with_binary16!(field, |l| tile.multiply(l, &mut room, panel));
        }
    }
    Ok(())
}

/// The bytes from `start` to `end` of the inputs, and a panel's rows of the matrix.
#[derive(Clone, Copy)]
struct Tile<'a> {
    inputs: &'a [&'a [u8]],
    matrix: &'a [u16],
    mode: Outputs,
    start: usize,
    end: usize,
}

impl Tile<'_> {
    fn multiply<L: Lines>(self, l: L, room: &mut [Line], panel: &mut [&mut [u8]]) {
        let Self { start, end, .. } = self;
        let width = (end - start).div_ceil(LINE);
        let (terms, sums) = room[..(panel.len() + 1) * width].split_at_mut(width);
        let port = Port::of_pairs(l);
        kernel!(l, {
            for (sum, output) in sums.chunks_exact_mut(width).zip(&*panel) {
                match self.mode {
                    Outputs::Set => bytemuck::fill_zeroes(sum),
                    Outputs::AddedTo => port.read::<false>(&output[start..end], port.one, sum),
                }
            }
            for (i, input) in self.inputs.iter().enumerate() {
                port.read::<false>(&input[start..end], port.one, terms);
                for (j, sum) in sums.chunks_exact_mut(width).enumerate() {
                    port.put::<true>(terms, self.matrix[j * self.inputs.len() + i], sum);
                }
            }
            for (sum, output) in sums.chunks_exact(width).zip(panel) {
                port.write(sum, port.one, &mut output[start..end]);
            }
        })
    }
}
