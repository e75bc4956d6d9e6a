//! A Hankel matrix times shards: sum e is Σ h_(n+e) · shard n, up to a factor on each shard and
//! each sum.
//!
//! It equals `textbook::vector::times_matrix` in each column. The n are the shards' *places*, and
//! the e those of the sums. Neither need be consecutive.
//!
//! 1. Cut the places into *blocks*, and let x be the polynomial whose coefficients are a block's
//!    shards. For any z, Σ z_e · sum e is the inner product of h with x·z.
//! 2. If F evaluates at more points than x·z has terms, that is ⟨F⁻ᵀh, Fx ∘ Fz⟩. So the sums are
//!    Fᵀ(F⁻ᵀh ∘ Fx).
//! 3. F⁻ᵀh, the block's *spectrum*, is the same in every column. Fᵀ is linear, so it is taken once,
//!    of the total over all the blocks.
//!
//! F is the change of basis of `cantor`, and then the butterflies of `rows`. Their transposes need
//! no kernel of their own: a transposed butterfly is an inverse one with its two rows exchanged.
//! So the total is kept upside down, and interpolated with a mirror image of the twiddles.

use super::cantor::{Cantor, Conversion};
use super::members::Member;
use super::rows::{MOST_TILE_WIDTH, RowFft, Rows, Sink, tile_width};
use crate::error::Result;
use crate::field::{Field, LANES, LINE, Line, Outputs, RowArithmetic};
use crate::memory;
use crate::simd::Aligned;

/// The largest FFT. Its mirror image doubles the points, which are numbered in 16 bits.
const MOST_LEVELS: usize = 15;

/// The sums of one product may span this many places, which leaves half the points for the shards.
pub(crate) const MOST_HANKEL_SUMS: u16 = 1 << (MOST_LEVELS - 1);

/// The matrix whose entry for sum e and shard n is `factor(e) · h(n + e) · factor(n)`.
#[derive(Clone, Copy)]
pub(crate) struct Entries<'a> {
    pub h: &'a dyn Fn(usize) -> u16,
    pub factor: &'a dyn Fn(usize) -> u16,
}

pub(crate) struct Hankel<'a> {
    arithmetic: RowArithmetic<'a>,
    levels: usize,
    /// The twiddles of the FFT, and then their mirror image.
    twiddles: Vec<u16>,
    conversion: Conversion,
    /// The change of basis for only the rows that hold the sums.
    short_conversion: Conversion,
    blocks: Vec<Block>,
    /// Every row of the mirror image.
    mirrored: Vec<Member>,
    /// For each sum: the row that holds it, and its factor.
    sums: Vec<Member>,
}

struct Block {
    /// n + e for the block's first shard and the first sum.
    first_entry: usize,
    /// For each of its shards: the row that it takes, and its factor.
    shards: Vec<Member>,
    /// For each point: the spectrum there.
    spectrum: Vec<Member>,
}

impl<'a> Hankel<'a> {
    /// The cost for these ascending places, in products of a shard with a constant.
    pub fn cost(shards: &[u16], sums: &[u16]) -> usize {
        let span = span(sums);
        cost(shards, span, best_levels(shards, span))
    }

    /// Plans the product for `shards` and `sums` at these ascending places.
    pub fn new(
        field: &'a Field,
        cantor: &Cantor,
        entries: Entries,
        shards: &[u16],
        sums: &[u16],
    ) -> Result<Self> {
        let span = span(sums);
        let levels = best_levels(shards, span);
        let size = 1 << levels;
        let members = |places: &[u16], first_number: usize| {
            let numbered = places.iter().zip(first_number..);
            memory::collect(numbered.map(|(&place, number)| Member {
                point: place - places[0],
                scale: (entries.factor)(place.into()),
                shard: number as u16,
            }))
        };
        let points_from = |first: usize| {
            memory::collect((first..first + size).map(|point| Member {
                point: point as u16,
                scale: 0,
                shard: 0,
            }))
        };

        let mut planned = Vec::new();
        let mut first_number = 0;
        for places in blocks(shards, span, levels) {
            let block = Block {
                first_entry: usize::from(places[0]) + usize::from(sums[0]),
                shards: members(places, first_number)?,
                spectrum: points_from(0)?,
            };
            memory::push(&mut planned, block)?;
            first_number += places.len();
        }
        let twiddle = |meeting: usize| cantor.twiddle(meeting.min(2 * size - meeting) % size);

        let mut hankel = Self {
            arithmetic: RowArithmetic::of_pairs(field),
            levels,
            twiddles: memory::collect((0..2 * size).map(twiddle))?,
            conversion: Conversion::new(levels)?,
            short_conversion: Conversion::new(span.next_power_of_two().ilog2() as usize)?,
            blocks: Vec::new(),
            mirrored: points_from(size)?,
            sums: members(sums, 0)?,
        };
        let mut room = Aligned::zeroed(size)?;
        for blocks in planned.chunks_mut(LANES) {
            hankel.find_spectra(entries, blocks, &mut room);
        }
        hankel.blocks = planned;
        Ok(hankel)
    }

    /// Computes the spectrum F⁻ᵀh of up to 32 `blocks`, one in each column of a line.
    fn find_spectra(&self, entries: Entries, blocks: &mut [Block], lines: &mut [Line]) {
        for (row, line) in lines.iter_mut().enumerate() {
            for (column, block) in blocks.iter().enumerate() {
                let entry = (entries.h)(block.first_entry + row);
                [line[column], line[LANES + column]] = entry.to_le_bytes();
            }
        }
        self.conversion
            .undo_transpose(self.arithmetic.field, lines, 1);
        lines.reverse();
        let upside_down = self.rows(lines, self.size());
        self.fft().evaluate(
            upside_down,
            &self.mirrored,
            &mut Sink::Function(&mut |_, _| {}),
        );
        for (point, line) in lines.iter().rev().enumerate() {
            for (column, block) in blocks.iter_mut().enumerate() {
                block.spectrum[point].scale =
                    u16::from_le_bytes([line[column], line[LANES + column]]);
            }
        }
    }

    /// Adds the product to the `sums`. They and the `shards` are little-endian pairs, all of one
    /// length.
    pub fn add(&self, shards: &[&[u8]], sums: &mut [&mut [u8]]) -> Result<()> {
        let len = sums[0].len();
        let width = tile_width(self.levels);
        let mut room = Aligned::zeroed(2 * self.size() * width.min(len.div_ceil(LINE)))?;
        for start in (0..len).step_by(width * LINE) {
            let bytes = start..len.min(start + width * LINE);
            let lines = self.size() * bytes.len().div_ceil(LINE);
            let (rows, total) = room[..2 * lines].split_at_mut(lines);
            bytemuck::fill_zeroes(total);
            for block in &self.blocks {
                bytemuck::fill_zeroes(rows);
                self.rows(rows, 0)
                    .load(&self.arithmetic, &block.shards, shards, &bytes);
                self.add_to_total(block, rows, total);
            }
            self.transpose(total, rows);
            self.store(rows, bytes, sums);
        }
        Ok(())
    }

    /// Adds the spectrum times Fx to the total, upside down.
    fn add_to_total(&self, block: &Block, x: &mut [Line], total: &mut [Line]) {
        let width = x.len() / self.size();
        let last = self.size() - 1;
        self.conversion.apply(self.arithmetic.field, x, width);
        let mut add_products = |values: &mut Rows, points: &[Member]| {
            for member in points {
                let sum = &mut total[(last - usize::from(member.point)) * width..][..width];
                self.arithmetic.add_multiple(
                    values.of(member),
                    member.scale,
                    Outputs::AddedTo,
                    sum,
                );
            }
        };
        self.fft().evaluate(
            self.rows(x, 0),
            &block.spectrum,
            &mut Sink::Function(&mut add_products),
        );
    }

    /// Sets the first `rows` to Fᵀ applied to the total.
    fn transpose(&self, total: &mut [Line], rows: &mut [Line]) {
        let width = total.len() / self.size();
        let upside_down = self.rows(total, self.size());
        self.fft().interpolate(upside_down, &self.mirrored, None);
        let needed = (usize::from(self.sums[self.sums.len() - 1].point) + 1).next_power_of_two();
        let upright = total.rchunks_exact(width).take(needed);
        for (row, from) in rows.chunks_exact_mut(width).zip(upright) {
            row.copy_from_slice(from);
        }
        self.short_conversion
            .apply_transpose(self.arithmetic.field, rows, width);
    }

    /// Adds the first rows, each times its factor, to some `bytes` of the `sums`.
    fn store(&self, lines: &mut [Line], bytes: std::ops::Range<usize>, sums: &mut [&mut [u8]]) {
        let mut rows = self.rows(lines, 0);
        let old = &mut [[0; LINE]; MOST_TILE_WIDTH][..rows.width];
        let one = self.arithmetic.field.one();
        for (member, sum) in self.sums.iter().zip(sums) {
            let part = &mut sum[bytes.clone()];
            self.arithmetic.read(part, one, Outputs::Set, old);
            self.arithmetic
                .add_multiple(rows.of(member), member.scale, Outputs::AddedTo, old);
            self.arithmetic.write(old, one, part);
        }
    }

    fn size(&self) -> usize {
        1 << self.levels
    }

    fn rows<'r>(&self, lines: &'r mut [Line], start: usize) -> Rows<'r> {
        Rows {
            width: lines.len() / self.size(),
            lines,
            start,
            levels: self.levels,
        }
    }

    fn fft(&self) -> RowFft<'_> {
        RowFft {
            arithmetic: self.arithmetic,
            twiddles: &self.twiddles,
        }
    }
}

/// The number of places from the first to the last, gaps included.
fn span(places: &[u16]) -> usize {
    usize::from(places[places.len() - 1] - places[0]) + 1
}

/// Cuts the `places` into the longest blocks that an FFT of 2^`levels` points can take with `span`
/// sums.
fn blocks(mut places: &[u16], span: usize, levels: usize) -> impl Iterator<Item = &[u16]> {
    let terms = (1 << levels) + 1 - span;
    std::iter::from_fn(move || {
        let end = usize::from(*places.first()?) + terms;
        places.split_off(..places.partition_point(|&place| usize::from(place) < end))
    })
}

/// For each row and level, the butterflies cost half a product, and the change of basis as much
/// again.
fn cost(shards: &[u16], span: usize, levels: usize) -> usize {
    let transforms = blocks(shards, span, levels).count() + 1;
    (transforms * (levels + 1)) << levels
}

fn best_levels(shards: &[u16], span: usize) -> usize {
    let fewest_levels = span.ilog2() as usize + 1;
    let best = (fewest_levels..=MOST_LEVELS).min_by_key(|&levels| cost(shards, span, levels));
    best.expect("the sums span no more than half the points")
}
