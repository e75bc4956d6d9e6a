//! The Vandermonde matrix of a few points, chosen at run time from those of a code.

use bytemuck::cast;

use crate::error::Result;
use crate::field::{Field, LANES, Lanes, with_binary8};
use crate::simd::{Aligned, Raw, Simd, Vector, kernel, transpose, unroll};

/// The first 32 powers of each point, packed: sixteen to a vector, with a plane in each half. Only
/// a field of bytes has them.
pub(crate) struct Columns(Aligned<[Raw; 2]>);

/// N powers of up to N points, as the planes of [`Rows`](crate::field::Rows).
#[repr(align(32))]
pub(crate) struct Square<const N: usize>(pub [[Raw; 2]; N]);

impl Columns {
    pub(crate) fn new(field: &Field, points: &[u16]) -> Result<Self> {
        let len = if field.is_binary8() { points.len() } else { 0 };
        let mut columns = Aligned::<[Raw; 2]>::zeroed(len)?;
        for (column, &x) in columns.iter_mut().zip(points) {
            let (mut powers, mut planes) = ([0; LANES], [Raw::default(); 2]);
            field.progression(field.one(), x, &mut powers);
            let packed = &mut planes;
            with_binary8!(field, |l| kernel!(l, l.pack(l.load_padded(&powers), packed)));
            let [a, b, c, d]: [[u8; 16]; 4] = cast(planes);
            *column = cast([a, c, b, d]);
        }
        Ok(Self(columns))
    }

    /// Row j has x^j for each of the `chosen` points, in its first 16 lanes.
    #[inline(always)]
    pub(crate) fn gather<S: Simd>(&self, s: S, chosen: &[u16; 16]) -> Square<16> {
        let (mut v, mut square) = ([s.zero(); 16], Square([[Raw::default(); 2]; 16]));
        unroll!(i < 16 => v[i] = s.load(&self.0[usize::from(chosen[i])][0]));
        transpose(&mut v);
        unroll!(j < 16 => square.0[j] = [v[j].raw(), v[j].swap(16).raw()]);
        square
    }

    /// The same for twice the points and twice the powers.
    pub(crate) fn gather_wide<S: Simd>(&self, s: S, chosen: &[u16; LANES], square: &mut Square<LANES>) {
        kernel!(
            s,
            for quarter in 0..if S::HAS_GFNI { 2 } else { 4 } {
                let (mut v, half, plane) = ([s.zero(); 16], quarter % 2, quarter / 2 % 2);
                let part = |i: usize| &self.0[usize::from(chosen[i])][half].as_chunks().0[plane];
                unroll!(i < 16 => v[i] = s.load_halves(part(i), part(i + 16)));
                transpose(&mut v);
                unroll!(j < 16 => square.0[16 * half + j][plane] = v[j].raw());
            }
        )
    }
}
