//! The power sums of 32 words at once, over a field wider than a byte.
//!
//! In each lane they equal the power sums of `long`. A block holds one symbol of each word, so no
//! butterfly lies inside a block, and the transposed FFT runs down to single elements.

use super::basis::{Direction, Subspaces};
use super::butterflies::Cosets;
use crate::error::Result;
use crate::field::{Field, LANES};
use crate::memory;

/// Σ y_i x_i^j for j below `terms`, given each point x_i with its block y_i.
pub(crate) fn block_power_sums(
    field: &Field,
    points: &[u16],
    y: &[[u16; LANES]],
    terms: usize,
) -> Result<Vec<[u16; LANES]>> {
    let size = terms.next_power_of_two();
    let subspaces = Subspaces::new(field, size.ilog2() as usize);
    let mut order =
        memory::collect((0..points.len()).map(|i| u32::from(points[i]) << 16 | i as u32))?;
    order.sort_unstable();
    let point = |key: &u32| (key >> 16) as usize;

    let mut sums = memory::filled([0; LANES], size)?;
    let mut blocks = memory::filled([0; LANES], size)?;
    for coset in order.chunk_by(|a, b| point(a) / size == point(b) / size) {
        blocks.fill([0; LANES]);
        for key in coset {
            blocks[point(key) % size] = y[usize::from(*key as u16)];
        }
        let start = point(&coset[0]) / size * size;
        Cosets {
            blocks: &mut blocks,
            level: 0,
            start,
        }
        .transform(&subspaces, Direction::Transposed);
        for (sum, term) in sums
            .as_flattened_mut()
            .iter_mut()
            .zip(blocks.as_flattened())
        {
            *sum ^= term;
        }
    }
    subspaces.convert(Direction::Transposed, sums.as_flattened_mut(), LANES, 0);
    sums.truncate(terms);
    Ok(sums)
}
