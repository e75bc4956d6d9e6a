//! Runs a plan on shards, a tile of columns at a time.
//!
//! Every coset of sources adds to every coset of targets. The polynomials of the side with fewer
//! cosets are held in memory, and those of the other side are streamed one at a time. So few rows
//! are in use, at a high rate and at a low one.

use std::ops::Range;

use super::plan::{Cauchy, Coset};
use crate::error::Result;
use crate::field::{Field, LINE, Line, Outputs, RowArithmetic, ShardFormat};
use crate::poly::additive::rows::{RowFft, Rows, Sink, Sources};
use crate::poly::additive::span::Span;
use crate::simd::Aligned;

/// The rows of a tile should fit the first-level cache.
const CACHED_LINES: usize = (32 << 10) / LINE;

/// The fewest lines in a row. Each twiddle's tables take as long to load as a butterfly or two, so
/// rows must not be too short. From half this to twice, 1024+1024 shards encode within a tenth of
/// the same time.
const LEAST_WIDTH: usize = 8;

/// The most lines in a row. A page of each shard is enough to read it at full speed, and four such
/// rows make a leaf.
const MOST_WIDTH: usize = 64;

/// The most memory that a tile takes. It leaves the longest codes at least two lines a row.
const MOST_LINES: usize = (16 << 20) / LINE;

impl Cauchy {
    /// The working memory for shards of up to `len` bytes.
    pub fn room(&self, field: &Field, len: usize) -> Result<Aligned<Line>> {
        let rows = self.rows();
        if self.fits_registers(field) {
            // Only shards that are shorter than a line need any.
            return Aligned::zeroed(rows);
        }
        let widest = (CACHED_LINES / rows)
            .clamp(LEAST_WIDTH, MOST_WIDTH)
            .min(MOST_LINES / rows);
        // The tiles get equal widths, so that the last is not a sliver.
        let lines = len.div_ceil(LINE).max(1);
        let width = lines.div_ceil(lines.div_ceil(widest));
        Aligned::zeroed(rows * width)
    }

    /// Sets the `targets`, which are never read, from `sources` of their length. `room` is from
    /// [`Self::room`].
    pub fn apply(
        &self,
        field: &Field,
        span: &Span,
        format: ShardFormat,
        room: &mut [Line],
        sources: &[&[u8]],
        targets: &mut [&mut [u8]],
    ) {
        let len = targets.first().map_or(0, |target| target.len());
        if len >= LINE && self.fits_registers(field) {
            return self.in_registers(field, span, sources, targets);
        }
        let fft = RowFft {
            arithmetic: RowArithmetic {
                field,
                format,
                tower: span.tower.as_ref(),
            },
            twiddles: &span.twiddles,
        };
        let rows = self.rows();
        let tile_len = room.len() / rows * LINE;
        for start in (0..len).step_by(tile_len) {
            let bytes = start..len.min(start + tile_len);
            let room = &mut room[..rows * bytes.len().div_ceil(LINE)];
            Pass {
                plan: self,
                span,
                fft,
                bytes,
            }
            .run(room, sources, targets);
        }
    }

    /// With one coset of sources, the last coset of targets may overwrite its polynomial.
    fn ends_in_place(&self) -> bool {
        self.sources.cosets.len() == 1
    }

    fn is_same_coset(&self, source: usize, target: usize) -> bool {
        self.sources.cosets[source].start == self.targets.cosets[target].start
    }

    fn rows(&self) -> usize {
        let targets = self.targets.cosets.len();
        if self.level == 0 || (targets == 1 && self.ends_in_place()) {
            return 1 << self.level;
        }
        (self.sources.cosets.len().min(targets) + 1) << self.level
    }
}

/// The work on one tile.
struct Pass<'a> {
    plan: &'a Cauchy,
    span: &'a Span,
    fft: RowFft<'a>,
    bytes: Range<usize>,
}

impl Pass<'_> {
    fn run(&self, room: &mut [Line], sources: &[&[u8]], targets: &mut [&mut [u8]]) {
        let source_cosets = self.plan.sources.cosets.len();
        let target_cosets = self.plan.targets.cosets.len();
        if self.plan.level == 0 {
            for target in 0..target_cosets {
                self.sum_of_shards(target, sources, room);
                self.evaluate(target, room, targets);
            }
            return;
        }

        let size = self.width() << self.plan.level;
        let (held, passing) = room.split_at_mut(size * source_cosets.min(target_cosets));

        if source_cosets > target_cosets {
            for source in 0..source_cosets {
                self.interpolate(source, sources, passing);
                for (target, sum) in held.chunks_exact_mut(size).enumerate() {
                    self.add_term(source, target, passing, sum);
                }
            }
            for (target, sum) in held.chunks_exact_mut(size).enumerate() {
                self.evaluate(target, sum, targets);
            }
            return;
        }

        for (source, polynomial) in held.chunks_exact_mut(size).enumerate() {
            self.interpolate(source, sources, polynomial);
        }
        for target in 0..target_cosets {
            if target + 1 == target_cosets && self.plan.ends_in_place() {
                self.term_in_place(target, held);
                return self.evaluate(target, held, targets);
            }
            for (source, polynomial) in held.chunks_exact(size).enumerate() {
                self.add_term(source, target, polynomial, passing);
            }
            self.evaluate(target, passing, targets);
        }
    }

    fn width(&self) -> usize {
        self.bytes.len().div_ceil(LINE)
    }

    fn rows<'r>(&self, coset: &Coset, lines: &'r mut [Line]) -> Rows<'r> {
        Rows {
            lines,
            width: self.width(),
            start: coset.start,
            levels: self.plan.level,
        }
    }

    fn interpolate(&self, source: usize, shards: &[&[u8]], polynomial: &mut [Line]) {
        let side = &self.plan.sources;
        let coset = &side.cosets[source];
        let sources = &Sources {
            shards,
            bytes: self.bytes.clone(),
        };
        self.fft.interpolate(
            self.rows(coset, polynomial),
            side.members(coset),
            Some(sources),
        );
    }

    fn evaluate(&self, target: usize, polynomial: &mut [Line], shards: &mut [&mut [u8]]) {
        let side = &self.plan.targets;
        let coset = &side.cosets[target];
        let sink = &mut Sink::Shards(shards, self.bytes.clone());
        self.fft
            .evaluate(self.rows(coset, polynomial), side.members(coset), sink);
    }

    /// One row of the plain matrix, straight from the shards.
    fn sum_of_shards(&self, target: usize, shards: &[&[u8]], sum: &mut [Line]) {
        bytemuck::fill_zeroes(sum);
        for (source, shard) in self.plan.sources.shards().enumerate() {
            let part = &shards[shard][self.bytes.clone()];
            let coupling = self.plan.coupling(source, target);
            self.fft
                .arithmetic
                .read(part, coupling, Outputs::AddedTo, sum);
        }
    }

    /// Adds the term of one coset of sources to the `sum` for one coset of targets. The first term
    /// sets the sum.
    fn add_term(&self, source: usize, target: usize, polynomial: &[Line], sum: &mut [Line]) {
        let coupling = self.plan.coupling(source, target);
        if self.plan.is_same_coset(source, target) {
            if source == 0 {
                bytemuck::fill_zeroes(sum);
            }
            return self.add_derivative(coupling, Some(polynomial), sum);
        }
        let mode = if source == 0 {
            Outputs::Set
        } else {
            Outputs::AddedTo
        };
        self.fft
            .arithmetic
            .add_multiple(polynomial, coupling, mode, sum);
    }

    /// Turns F, the `polynomial` of the only coset of sources, into its term for one coset of
    /// targets. F is 0 at the targets in its own coset, so there F + c·F' serves for c·F'.
    fn term_in_place(&self, target: usize, polynomial: &mut [Line]) {
        let coupling = self.plan.coupling(0, target);
        if self.plan.is_same_coset(0, target) {
            self.add_derivative(coupling, None, polynomial);
        } else {
            self.fft.arithmetic.scale(coupling, polynomial);
        }
    }

    /// Adds to `sum` c times the formal derivative of `polynomial`, or with `None` of `sum` itself.
    ///
    /// X_i' = Σ s_j' · X_(i - 2^j) over the bits j of i. So wherever two runs of 2^j rows meet, the
    /// upper adds to the lower. In ascending order most rows are still cached, and no row is read
    /// after it has changed.
    fn add_derivative(&self, c: u16, polynomial: Option<&[Line]>, sum: &mut [Line]) {
        let arithmetic = &self.fft.arithmetic;
        let factors = self.span.slopes.map(|slope| arithmetic.field.mul(c, slope));
        let width = self.width();
        for meeting in 1..1usize << self.plan.level {
            let j = meeting.trailing_zeros() as usize;
            let run = width << j;
            let middle = meeting * width;
            let (below, above) = sum.split_at_mut(middle);
            let upper = polynomial.map_or(&*above, |polynomial| &polynomial[middle..]);
            let lower = &mut below[middle - run..];
            arithmetic.add_multiple(&upper[..run], factors[j], Outputs::AddedTo, lower);
        }
    }
}
