//! Runs a small plan with no tile: a column stays in registers through both transforms.
//!
//! That takes wide vectors, symbols of one byte, and 16 or 32 points in each of two cosets, as when
//! 32 shards are encoded into 32 more. It makes those 1.5 times as fast.

use super::plan::Cauchy;
use crate::field::{Binary8, Field, LINE, Lines, RowArithmetic, ShardFormat};
use crate::poly::additive::members::{Ends, MOST_WIDTH};
use crate::poly::additive::radix::{butterflies, factors};
use crate::poly::additive::span::Span;
use crate::simd::{WIDEST, kernel, with_wide};

impl Cauchy {
    pub(super) fn fits_registers(&self, field: &Field) -> bool {
        let has_two_cosets = matches!(
            (&self.sources.cosets[..], &self.targets.cosets[..]),
            ([source], [target]) if source.start != target.start
        );
        has_two_cosets
            && matches!(self.level, 4 | 5)
            && field.is_binary8()
            && field.backend().width() == WIDEST
    }

    /// [`Self::apply`], for shards of a line or more.
    pub(super) fn in_registers(
        &self,
        field: &Field,
        span: &Span,
        sources: &[&[u8]],
        targets: &mut [&mut [u8]],
    ) {
        with_wide!(field.backend(), |simd| {
            let l = Binary8 { simd, field, tables: field.byte_tables() };
            match self.level {
                4 => self.both_transforms::<_, 16>(l, field, span, sources, targets),
                _ => self.both_transforms::<_, 32>(l, field, span, sources, targets),
            }
        }, else unreachable!("it has wide vectors"))
    }

    fn both_transforms<L: Lines, const N: usize>(
        &self,
        l: L,
        field: &Field,
        span: &Span,
        sources: &[&[u8]],
        targets: &mut [&mut [u8]],
    ) {
        kernel!(l, {
            let arithmetic = RowArithmetic {
                field,
                format: ShardFormat::Bytes,
                tower: None,
            };
            let [source, target] = [&self.sources.cosets[0], &self.targets.cosets[0]];
            let inverse = factors::<L, N>(l, &span.twiddles[source.start..], 0);
            let forward = factors::<L, N>(l, &span.twiddles[target.start..], 0);
            let len = targets[0].len();
            for start in (0..len).step_by(MOST_WIDTH * LINE) {
                let bytes = start.min(len - LINE)..len.min(start + MOST_WIDTH * LINE);
                let mut of_sources = Ends {
                    arithmetic,
                    members: self.sources.members(source),
                    bytes: bytes.clone(),
                    sources,
                    targets: &mut [],
                };
                let mut of_targets = Ends {
                    arithmetic,
                    members: self.targets.members(target),
                    bytes: bytes.clone(),
                    sources: &[],
                    targets,
                };
                let inputs = of_sources.next::<N>(source.start);
                let mut outputs = of_targets.next::<N>(target.start);
                outputs.scale_by(self.coupling(0, 0));
                let buffers = inputs.sources();
                for column in 0..bytes.len().div_ceil(LINE) {
                    let values = inputs.load(l, buffers, column);
                    let coefficients = butterflies::<L, false, N>(l, values, &inverse, false);
                    let values = butterflies::<L, true, N>(l, coefficients, &forward, false);
                    outputs.store(l, column, values);
                }
            }
        })
    }
}
