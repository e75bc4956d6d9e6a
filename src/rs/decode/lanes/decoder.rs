//! Syndrome decoding of as many words of bytes as a vector has lanes. A row holds one position, or
//! one term, of them all.
//!
//! In each lane it equals [`textbook::syndrome::decode`](crate::textbook::syndrome::decode).
//!
//! 1. The syndromes are a Vandermonde matrix applied to the rows, by the FFT if it is large.
//! 2. `berlekamp_massey` gives each Λ. They differ in length, so they cannot be reversed together.
//!    The roots sought are therefore the 1/x_i, and an error at the point 0 is left to the word
//!    regime.
//! 3. Chien search evaluates Λ at every point, as in step 1, and `positions` lists the roots. If no
//!    lane has an error beside its erasures, those are the roots.
//! 4. A word is solved when it has as many roots as its Λ is long.
//! 5. `forney` gives the errors at the roots.
//!
//! Rows lie end to end in plain bytes. Each step chooses its own kernel, so this file is compiled
//! once for every width.

use super::berlekamp_massey::{KeyEquation, operands_needed};
use super::forney::Forney;
use super::positions::{self, Counts, OCTET};
use super::tables::LaneTables;
use crate::error::Result;
use crate::field::{MOST_PLANES, with_columns, with_products};
use crate::rs::ReedSolomon;
use crate::simd::{Backend, Simd, Vector, WIDEST, kernel, rows_of, rows_of_mut, with_widest};

/// The result for one word.
pub(crate) enum Verdict {
    /// This many of the word's symbols change.
    Solved(usize),
    /// The word may have an error at the point 0, and must be decoded alone.
    Unsettled,
    /// No codeword is within the radius.
    Failed,
}

/// The results for all the words.
pub(crate) struct Solution<'a> {
    /// A row for each error of the word that has most. Lanes with fewer have errors of 0.
    pub positions: &'a [u8],
    pub errors: &'a [u8],
    pub verdicts: Verdicts,
    /// What is left of the working rows: one for each position, or more.
    pub spare: &'a mut [u8],
}

pub(crate) struct Verdicts {
    /// The number of roots that each Λ lacks, or 255 if it is too long.
    missing_roots: Counts,
    changes: Counts,
    has_point_zero: bool,
}

impl Verdicts {
    #[inline]
    pub fn are_all_solved(&self) -> bool {
        self.missing_roots == [0; WIDEST]
    }

    #[inline]
    pub fn of(&self, lane: usize) -> Verdict {
        match self.missing_roots[lane] {
            0 => Verdict::Solved(self.changes[lane].into()),
            1 if self.has_point_zero => Verdict::Unsettled,
            _ => Verdict::Failed,
        }
    }
}

/// A code over bytes, with its words shortened to `len`.
#[derive(Clone, Copy)]
pub(crate) struct LaneDecoder<'a> {
    rs: &'a ReedSolomon,
    tables: &'a LaneTables,
    /// The code's own, which may have been narrowed.
    pub backend: Backend,
    len: usize,
}

impl<'a> LaneDecoder<'a> {
    pub(crate) fn new(rs: &'a ReedSolomon, backend: Backend, len: usize) -> Result<Self> {
        Ok(Self {
            rs,
            tables: rs.code.lane_tables()?,
            backend,
            len,
        })
    }

    /// The rows of flags, with a bit for each position.
    pub(crate) fn flag_rows(self) -> usize {
        self.len.div_ceil(OCTET)
    }

    /// The most roots that a word may have, if it has up to `erased` erasures.
    fn most_roots(self, erased: usize) -> usize {
        erased + self.rs.t().min((self.rs.r() - erased) / 2)
    }

    /// The number of rows that [`Self::solve`] works in.
    pub(crate) fn rows_needed(self, has_erasures: bool) -> usize {
        let r = self.rs.r();
        let terms = self.most_roots(if has_erasures { r } else { 0 }) + 1;
        let planes = if self.backend.has_gfni() {
            1
        } else {
            MOST_PLANES
        };
        let for_chien = terms + self.len;
        3 * terms + 2 * self.flag_rows() + for_chien.max(planes * operands_needed(r, terms))
    }

    /// Sets `syndromes` from `len` rows.
    pub(crate) fn syndromes(self, rows: &[u8], syndromes: &mut [u8]) {
        let table = &self.tables.syndromes;
        with_columns!(self.backend, self.rs.field(), |c| table.power_sums(
            c,
            &rows_of(rows)[..self.len],
            rows_of_mut(syndromes)
        ))
    }

    /// Finds the errors, given the `syndromes`, and the flags of the `erasures` or else no rows.
    pub(crate) fn solve<'r>(
        self,
        syndromes: &[u8],
        erasures: &[u8],
        room: &'r mut [u8],
    ) -> Solution<'r> {
        let Self { rs, backend, .. } = self;
        let field = rs.field();
        let width = backend.width();
        let r = rs.r() as u8;
        let (before, room) = room.split_at_mut(self.flag_rows() * width);
        let (flags, room) = room.split_at_mut(before.len());

        // A word with too many erasures has failed already, and must not lengthen the others' work.
        let all_erased = positions::count(backend, erasures, before);
        let mut erased = all_erased;
        erased
            .iter_mut()
            .for_each(|count| *count &= mask(*count <= r));
        let most_erased = largest(&erased);
        let most_roots = self.most_roots(most_erased);
        let (positions, room) = room.split_at_mut(most_roots * width);
        let (roots, room) = room.split_at_mut(most_roots * width);
        let (lambda, room) = room.split_at_mut((most_roots + 1) * width);
        self.list(erasures, before, most_erased, positions, roots);

        let equation = KeyEquation {
            one: field.one() as u8,
            syndromes,
            erased: &erased,
            fewest_erased: erased[..width]
                .iter()
                .fold(r, |least, &f| least.min(f))
                .into(),
            erased_points: &roots[..most_erased * width],
        };
        let errors = with_products!(backend, field, |p| equation.solve(p, lambda, room));
        // All ones in the lanes that have failed. With no branch, these loops are vectorised.
        let limit = rs.t() as u8;
        let mut failed = [0; WIDEST];
        let mut lengths = [0; WIDEST];
        for lane in 0..WIDEST {
            let reach = limit.min(r.wrapping_sub(erased[lane]) / 2);
            failed[lane] = mask((all_erased[lane] > r) | (errors[lane] > reach));
            lengths[lane] = erased[lane].wrapping_add(errors[lane]) & !failed[lane];
        }
        let degree = largest(&lengths);

        let has_point_zero = rs.code.has_point_zero();
        let mut found = erased;
        if degree > 0 && (largest(&errors) > 0 || has_point_zero) {
            self.chien(&lambda[..(degree + 1) * width], flags, room);
            found = positions::count(backend, flags, before);
            self.list(flags, before, degree, positions, roots);
        }
        let mut missing_roots = [0; WIDEST];
        let mut counts = [0; WIDEST];
        for lane in 0..WIDEST {
            missing_roots[lane] = lengths[lane].wrapping_sub(found[lane]) | failed[lane];
            counts[lane] = lengths[lane] & mask(missing_roots[lane] == 0);
        }

        let positions = &positions[..degree * width];
        let roots = &mut roots[..degree * width];
        let forney = Forney {
            syndromes,
            lambda,
            positions,
            counts: &counts,
            inverse_checks: self
                .tables
                .inverse_checks
                .as_ref()
                .map(|all| all.table(self.len)),
        };
        if degree > 0 {
            with_products!(backend, field, |p| forney.errors(p, roots, room));
        }
        // An erased symbol may have been right.
        let changes = if most_erased > 0 {
            self.count_changes(roots)
        } else {
            lengths
        };
        Solution {
            positions,
            errors: roots,
            spare: room,
            verdicts: Verdicts {
                missing_roots,
                changes,
                has_point_zero,
            },
        }
    }

    /// Flags the positions i where Λ(1/x_i) = 0.
    fn chien(self, lambda: &[u8], flags: &mut [u8], room: &mut [u8]) {
        let (terms, room) = room.split_at_mut(lambda.len());
        let values = &mut room[..self.len * self.backend.width()];
        terms.copy_from_slice(lambda);
        let table = &self.tables.locator;
        with_columns!(self.backend, self.rs.field(), |c| table.values(
            c,
            rows_of_mut(terms),
            rows_of_mut(values)
        ));
        positions::flag_zeros(self.backend, values, flags);
    }

    /// Lists the first `count` flagged positions of each lane, and their points.
    fn list(self, flags: &[u8], before: &[u8], count: usize, list: &mut [u8], points: &mut [u8]) {
        if count == 0 {
            return;
        }
        let list = &mut list[..count * self.backend.width()];
        let table = self.tables.points.table(self.len);
        positions::list(self.backend, flags, before, list);
        with_widest!(self.backend, |s| kernel!(s, {
            for (point, position) in rows_of_mut(points).iter_mut().zip(rows_of(list)) {
                *point = s.look_up(table, s.load(position)).raw();
            }
        }))
    }

    fn count_changes(self, errors: &[u8]) -> Counts {
        let mut counts = [0; WIDEST];
        for row in errors.chunks_exact(self.backend.width()) {
            for (count, &error) in counts.iter_mut().zip(row) {
                *count += u8::from(error != 0);
            }
        }
        counts
    }
}

/// Inlined into a loop that makes the counts, it would go byte by byte.
#[inline(never)]
fn largest(counts: &Counts) -> usize {
    counts.iter().fold(0, |most, &count| most.max(count)).into()
}

#[inline(always)]
fn mask(is_set: bool) -> u8 {
    u8::from(is_set).wrapping_neg()
}
