//! The values, at points that lie all over GF(65536), of polynomials whose coefficients are shards.
//!
//! It equals `textbook::polynomial::evaluate` in each column. The change of basis of `cantor` is
//! made once. The butterflies of `rows` then run on each coset that has a point in it, where a
//! coset has as many elements as the polynomials have terms. So the work hardly depends on how many
//! points there are.

use std::ops::Range;

use super::cantor::{Cantor, Conversion};
use super::rows::{Member, RowFft, Rows, tile_width};
use crate::error::Result;
use crate::field::{Field, LINE, Line, Lines, MAX_DEGREE, Port, with_binary16};
use crate::simd::{Aligned, kernel};
use crate::{memory, order};

const ELEMENTS: usize = 1 << MAX_DEGREE;

/// For as many terms as there are points.
pub(crate) struct Scattered<'a> {
    field: &'a Field,
    levels: usize,
    twiddles: Vec<u16>,
    conversion: Conversion,
    /// In the order of the points' numbers.
    members: Vec<Member>,
}

impl<'a> Scattered<'a> {
    /// The work for so many points, counted in products of a shard with a constant. Each element
    /// has half of one at each level, and is copied.
    pub fn cost(points: usize) -> usize {
        ELEMENTS * (levels_for(points) + 2) / 2
    }

    /// The value at each of the distinct `points` is multiplied by its entry in `scales`.
    pub fn new(field: &'a Field, cantor: &Cantor, points: &[u16], scales: &[u16]) -> Result<Self> {
        let levels = levels_for(points.len());
        let mut members = memory::collect((0..points.len()).map(|i| Member {
            point: cantor.number_of(field, points[i]),
            scale: scales[i],
            shard: i as u16,
        }))?;
        order::sort_by(&mut members, |a, b| a.point.cmp(&b.point));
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
        let len = shards[0].len();
        let width = tile_width(self.levels).min(len.div_ceil(LINE));
        let mut room = Aligned::zeroed((2 * width) << self.levels)?;
        for start in (0..len).step_by(width * LINE) {
            let bytes = start..len.min(start + width * LINE);
            let width = bytes.len().div_ceil(LINE);
            let lines = width << self.levels;
            let (coefficients, copy) = room[..2 * lines].split_at_mut(lines);
            with_binary16!(self.field, |l| {
                load(l, shards, bytes.clone(), coefficients);
                self.conversion.apply(self.field, coefficients, width);
                self.on_each_coset(l, coefficients, copy, bytes, shards);
            });
        }
        Ok(())
    }

    fn on_each_coset<L: Lines>(
        &self,
        l: L,
        coefficients: &[Line],
        copy: &mut [Line],
        bytes: Range<usize>,
        shards: &mut [&mut [u8]],
    ) {
        let fft = RowFft {
            l,
            twiddles: &self.twiddles,
            subfield: None,
        };
        // The butterflies are compiled once for every `dyn` store.
        let mut store: &mut dyn FnMut(&mut Rows, &[Member]) = &mut |values, members| {
            let bytes = bytes.clone();
            let shards = &mut *shards;
            kernel!(l, {
                for member in members {
                    let part = &mut shards[usize::from(member.shard)][bytes.clone()];
                    Port::of_pairs(l).write(values.of(member), member.scale, part);
                }
            })
        };
        let coset_of = |member: &Member| usize::from(member.point) >> self.levels;
        for members in self.members.chunk_by(|a, b| coset_of(a) == coset_of(b)) {
            copy.copy_from_slice(coefficients);
            let rows = Rows {
                width: copy.len() >> self.levels,
                lines: copy,
                start: coset_of(&members[0]) << self.levels,
                levels: self.levels,
            };
            fft.evaluate(rows, members, &mut store);
        }
    }
}

fn levels_for(terms: usize) -> usize {
    terms.next_power_of_two().ilog2() as usize
}

/// Sets the first rows to some `bytes` of the `shards`, and the rest to zeros.
fn load<L: Lines>(l: L, shards: &[&mut [u8]], bytes: Range<usize>, lines: &mut [Line]) {
    let width = bytes.len().div_ceil(LINE);
    let (rows, rest) = lines.split_at_mut(shards.len() * width);
    bytemuck::fill_zeroes(rest);
    let port = Port::of_pairs(l);
    kernel!(l, {
        for (row, shard) in rows.chunks_exact_mut(width).zip(shards) {
            port.read::<false>(&shard[bytes.clone()], port.one, row);
        }
    })
}
