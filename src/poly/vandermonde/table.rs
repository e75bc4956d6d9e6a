//! How much of a Vandermonde matrix is kept.

use crate::field::{Field, LANES, Matrix};
use crate::poly::common_ratio;

/// The most bytes that one table may take. A code has four at most, so it stays under 16 MiB.
///
/// GFNI keeps wide symbols in half the bytes. It gets no more entries, since they take as long to
/// make, and by then a transform is as fast.
pub(crate) fn table_limit(field: &Field) -> usize {
    const BYTES: usize = 3 << 20;
    let is_dense = field.is_binary() && !field.is_binary8() && field.backend().has_gfni();
    if is_dense { BYTES / 2 } else { BYTES }
}

/// The size to aim at where there is a choice: well inside the second-level cache.
const TILE_BYTES: usize = 96 << 10;

pub(super) enum Table {
    Whole(Matrix),
    /// The entries of the first `len` points. If the points are in geometric progression, each
    /// later tile is a multiple of this one. RS(65535,65471) decodes 1.5 times as fast by tiles.
    Tile {
        matrix: Matrix,
        len: usize,
    },
    /// It would be too large, so each entry is computed as it is needed.
    Absent,
}

impl Table {
    /// From the entries of the first `len` of `n` points.
    pub fn new(matrix: Matrix, len: usize, n: usize) -> Self {
        if len == n {
            Self::Whole(matrix)
        } else {
            Self::Tile { matrix, len }
        }
    }
}

/// Whether a table on these points may be cut into tiles. One of bytes is at most 128 KiB, and is
/// always whole, so that their kernels need no other case.
pub(super) fn can_tile(field: &Field, points: &[u16]) -> bool {
    !field.is_binary8() && common_ratio(field, points).is_some()
}

/// How many of `n` points to table, if any, given what `bytes(points)` says that they take.
pub(super) fn tabled_points(
    field: &Field,
    n: usize,
    can_tile: bool,
    bytes: impl Fn(usize) -> usize,
) -> Option<usize> {
    let mut len = n;
    if can_tile && bytes(n) > TILE_BYTES {
        let blocks = (TILE_BYTES / bytes(LANES)).max(1);
        len = n.min(blocks * LANES);
    }
    (bytes(len) <= table_limit(field)).then_some(len)
}
