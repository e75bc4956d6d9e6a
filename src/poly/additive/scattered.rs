//! Evaluates polynomials whose coefficients are shards, at points that lie anywhere in GF(65536).
//!
//! It equals `textbook::polynomial::evaluate` in each column. The change of basis of `cantor` is
//! made once. The butterflies of `rows` then run on each coset that has a point in it, where a
//! coset has as many elements as the polynomials have terms. So the work hardly depends on how many
//! points there are.

use super::cantor::{Cantor, Conversion};
use super::members::Member;
use super::rows::{RowFft, Rows, Sink, tile_width};
use crate::error::Result;
use crate::field::{Field, LINE, MAX_DEGREE, Outputs, RowArithmetic};
use crate::memory;
use crate::simd::Aligned;

const ELEMENTS: usize = 1 << MAX_DEGREE;

/// The plan for polynomials with as many terms as there are points.
pub(crate) struct Scattered<'a> {
    field: &'a Field,
    levels: usize,
    twiddles: Vec<u16>,
    conversion: Conversion,
    /// The points, sorted by their coordinates in the Cantor basis.
    members: Vec<Member>,
}

impl<'a> Scattered<'a> {
    /// The cost for this many points, in products of a shard with a constant. Each element of the
    /// field takes half a product at each level, and one copy.
    pub fn cost(points: usize) -> usize {
        ELEMENTS * (levels_for(points) + 2) / 2
    }

    /// Plans for distinct `points`. The value at each is multiplied by its entry in `scales`.
    pub fn new(field: &'a Field, cantor: &Cantor, points: &[u16], scales: &[u16]) -> Result<Self> {
        let levels = levels_for(points.len());
        let mut members = memory::collect((0..points.len()).map(|i| Member {
            point: cantor.number_of(field, points[i]),
            scale: scales[i],
            shard: i as u16,
        }))?;
        Member::sort_by_point(&mut members);
        Ok(Self {
            field,
            levels,
            twiddles: memory::collect((0..ELEMENTS).map(|meeting| cantor.twiddle(meeting)))?,
            conversion: Conversion::new(levels)?,
            members,
        })
    }

    /// Replaces the coefficient of x^i by the value at point i. The `shards` are little-endian
    /// pairs, of one length.
    pub fn evaluate(&self, shards: &mut [&mut [u8]]) -> Result<()> {
        let arithmetic = RowArithmetic::of_pairs(self.field);
        let fft = RowFft {
            arithmetic,
            twiddles: &self.twiddles,
        };
        let coset_of = |member: &Member| usize::from(member.point) >> self.levels;
        let len = shards[0].len();
        let width = tile_width(self.levels).min(len.div_ceil(LINE));
        let mut room = Aligned::zeroed((2 * width) << self.levels)?;
        for start in (0..len).step_by(width * LINE) {
            let bytes = start..len.min(start + width * LINE);
            let width = bytes.len().div_ceil(LINE);
            let lines = width << self.levels;
            let (coefficients, copy) = room[..2 * lines].split_at_mut(lines);
            let (rows, padding) = coefficients.split_at_mut(shards.len() * width);
            bytemuck::fill_zeroes(padding);
            for (row, shard) in rows.chunks_exact_mut(width).zip(&*shards) {
                arithmetic.read(&shard[bytes.clone()], self.field.one(), Outputs::Set, row);
            }
            self.conversion.apply(self.field, coefficients, width);

            let sink = &mut Sink::Shards(shards, bytes);
            for members in self.members.chunk_by(|a, b| coset_of(a) == coset_of(b)) {
                copy.copy_from_slice(coefficients);
                let rows = Rows {
                    lines: copy,
                    width,
                    start: coset_of(&members[0]) << self.levels,
                    levels: self.levels,
                };
                fft.evaluate(rows, members, sink);
            }
        }
        Ok(())
    }
}

fn levels_for(terms: usize) -> usize {
    terms.next_power_of_two().ilog2() as usize
}
