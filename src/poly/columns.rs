//! The Vandermonde matrix of a few points, chosen at run time from those of a code.

use crate::error::Result;
use crate::field::{Field, LANES, Lanes, with_binary8};
use crate::simd::{Aligned, Raw, Simd, Vector, kernel, transpose, unroll};

/// The powers in a vector, which has a plane of them in each half.
const HALF: usize = LANES / 2;

/// The first powers of each point, packed. Only a field of bytes has them.
pub(crate) struct Columns {
    /// Powers 0 to 15 of every point, then 16 to 31, which most words leave out of the cache.
    powers: Aligned<Raw>,
    n: usize,
}

/// 32 powers of up to 32 points, as the planes of [`Rows`](crate::field::Rows).
#[repr(align(32))]
pub(crate) struct Square(pub [[Raw; 2]; LANES]);

impl Columns {
    /// For polynomials of up to `terms` terms.
    pub(crate) fn new(field: &Field, points: &[u16], terms: usize) -> Result<Self> {
        let (n, halves) = (if field.is_binary8() { points.len() } else { 0 }, terms.div_ceil(HALF).min(2));
        let mut packed = Aligned::<Raw>::zeroed(halves * n)?;
        for (i, &x) in points[..n].iter().enumerate() {
            let mut powers = [0; LANES];
            field.progression(field.one(), x, &mut powers[..halves * HALF]);
            let (powers, mut both) = (&powers, [Raw::default(); 2]);
            let out = &mut both;
            with_binary8!(field, |l| kernel!(l, *out = l.pack_halves(l.load_symbols(powers))));
            (0..halves).for_each(|half| packed[half * n + i] = both[half]);
        }
        Ok(Self { powers: packed, n })
    }

    /// Row j has x^j for each of the `chosen` points, as [`Lanes::sum_of_halves`] takes it.
    #[inline(always)]
    pub(crate) fn gather<S: Simd>(&self, s: S, chosen: &[u16; HALF]) -> [S::V; HALF] {
        let mut rows = [s.zero(); HALF];
        unroll!(i < HALF => rows[i] = s.load(&self.powers[usize::from(chosen[i])]));
        transpose(&mut rows);
        rows
    }

    /// The same for twice the points and twice the powers, in whole `planes`.
    pub(crate) fn gather_wide<S: Simd>(
        &self,
        s: S,
        chosen: &[u16; LANES],
        planes: usize,
        square: &mut Square,
    ) {
        kernel!(
            s,
            for quarter in 0..2 * planes {
                let (mut v, half, plane) = ([s.zero(); HALF], quarter % 2, quarter / 2);
                let part =
                    |i: usize| &self.powers[half * self.n + usize::from(chosen[i])].as_chunks().0[plane];
                unroll!(i < HALF => v[i] = s.load_halves(part(i), part(i + HALF)));
                transpose(&mut v);
                unroll!(j < HALF => square.0[HALF * half + j][plane] = v[j].raw());
            }
        )
    }
}
