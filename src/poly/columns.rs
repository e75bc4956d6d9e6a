//! The Vandermonde matrix of a few points, chosen at run time from those of a code.

use crate::error::Result;
use crate::field::{Field, LANES, Lanes, with_binary8};
use crate::simd::{Aligned, Raw, Simd, Vector, kernel, transpose, unroll};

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
        let len = if field.is_binary8() { points.len() } else { 0 };
        let mut columns = Aligned::<Raw>::zeroed(len)?;
        for (column, &x) in columns.iter_mut().zip(points) {
            let (mut powers, mut planes) = ([0; LANES], [Raw::default(); 4]);
            field.progression(field.one(), x, &mut powers[..Self::SIDE]);
            let packed = &mut planes;
            with_binary8!(field, |l| kernel!(l, l.pack(l.load_padded(&powers), packed)));
            *column = std::array::from_fn(|i| planes[i / Self::SIDE][i % Self::SIDE]);
        }
        Ok(Self(columns))
    }

    /// Row j has x^j for each of the `chosen` points, in its first 16 lanes.
    #[inline(always)]
    pub(crate) fn gather<S: Simd>(&self, s: S, chosen: &[u16; Self::SIDE]) -> Square {
        let (mut v, mut square) = ([s.zero(); 16], Square::default());
        unroll!(i < 16 => v[i] = s.load(&self.0[usize::from(chosen[i])]));
        transpose(&mut v);
        unroll!(j < 16 => square.0[j] = [v[j].raw(), v[j].swap(16).raw()]);
        square
    }
}
