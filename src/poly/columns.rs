//! The Vandermonde matrix of a few points, chosen at run time from those of a code.

use crate::error::Result;
use crate::field::{Field, Kind, LANES, Lanes, with_lanes};
use crate::simd::{Aligned, Raw, Simd, Vector, kernel, unroll};

/// The first powers of each point, packed: one plane in each half. Only a field of bytes has them.
pub(crate) struct Columns(Aligned<Raw>);

/// A square of powers, as the planes of [`Rows`](crate::field::Rows).
#[derive(Default)]
#[repr(align(32))]
pub(crate) struct Square(pub [[Raw; 2]; Columns::SIDE]);

impl Columns {
    /// The most points, and the most powers.
    pub(crate) const SIDE: usize = 16;

    pub(crate) fn new(field: &Field, points: &[u16]) -> Result<Self> {
        let len = if matches!(field.kind(), Kind::Binary8(_)) { points.len() } else { 0 };
        let mut columns = Aligned::<Raw>::zeroed(len)?;
        for (column, &x) in columns.iter_mut().zip(points) {
            let (mut powers, mut planes) = ([0; LANES], [Raw::default(); 4]);
            field.progression(field.one(), x, &mut powers[..Self::SIDE]);
            let packed = &mut planes;
            with_lanes!(field, |l| kernel!(l, l.pack(l.load_padded(&powers), packed)));
            *column = std::array::from_fn(|i| planes[i / Self::SIDE][i % Self::SIDE]);
        }
        Ok(Self(columns))
    }

    /// Row j has x^j for each of the `chosen` points, in its first 16 lanes.
    #[inline(always)]
    pub(crate) fn gather<S: Simd>(&self, s: S, chosen: &[u16; Self::SIDE]) -> Square {
        let (mut v, mut square) = ([s.zero(); 16], Square::default());
        unroll!(i < 16 => v[i] = s.load(&self.0[usize::from(chosen[i])]));
        // Four perfect shuffles transpose 16 × 16 bytes.
        unroll!(_round < 4 => {
            let before = v;
            unroll!(i < 8 => [v[2 * i], v[2 * i + 1]] = before[i].interleave(before[i + 8], 1));
        });
        unroll!(j < 16 => square.0[j] = [v[j].raw(), v[j].swap(16).raw()]);
        square
    }
}
