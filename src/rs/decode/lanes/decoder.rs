//! Syndrome decoding of 32 words of bytes at once. A row holds one position, or one term, of them
//! all.
//!
//! In each lane it equals [`textbook::syndrome::decode`](crate::textbook::syndrome::decode) with no
//! erasures.
//!
//! 1. The syndromes are a Vandermonde matrix applied to the rows.
//! 2. `berlekamp_massey` gives each Λ. They differ in length, so they cannot be reversed together.
//!    The roots sought are therefore the 1/x_i, and an error at the point 0 is left to the word
//!    regime.
//! 3. Chien search evaluates Λ's even terms and its odd terms apart. A root is where the two are
//!    equal.
//! 4. A word is solved when it has as many roots as its Λ is long.
//! 5. In characteristic 2 the odd terms are zΛ'(z), so Forney's formula is Ω(1/x) / (w · odd
//!    terms), for Ω = Λ·S mod z^L. That is evaluated at every point too, and then divided.
//!
//! With GFNI the syndromes move into AES's field, where each later product or quotient is one
//! instruction, and only the errors move back.

use super::berlekamp_massey::{Counts, recurrences};
use super::errors::{Errors, Fractions, RUN};

use super::tables::LaneTables;
use crate::error::Result;
use crate::field::{AesImage, LANES, Lanes, with_binary8};
use crate::rs::ReedSolomon;
use crate::simd::{Raw, Simd, Vector, kernel, with_shuffles};

/// The result for one word.
pub(crate) enum Verdict {
    /// The word has this many errors.
    Solved(usize),
    /// The word may have an error at the point 0, and must be decoded alone.
    Unsettled,
    /// No codeword is within the radius.
    Failed,
}

/// The results for all 32 words.
pub(crate) struct Verdicts {
    lengths: Counts,
    /// Masks with a bit for each lane.
    solved: u32,
    unsettled: u32,
}

impl Verdicts {
    #[inline]
    pub fn are_all_solved(&self) -> bool {
        self.solved == u32::MAX
    }

    #[inline]
    pub fn of(&self, lane: usize) -> Verdict {
        if self.solved >> lane & 1 == 1 {
            Verdict::Solved(self.lengths[lane] as usize)
        } else if self.unsettled >> lane & 1 == 1 {
            Verdict::Unsettled
        } else {
            Verdict::Failed
        }
    }
}

/// The working rows of [`LaneDecoder::locate`].
struct Workspace<'a> {
    /// Λ, and the polynomial that is being evaluated: t + 1 rows each.
    lambda: &'a mut [Raw],
    terms: &'a mut [Raw],
    /// The values of Λ's even and odd terms: a row for each position.
    even: &'a mut [Raw],
    odd: &'a mut [Raw],
    /// The values of Ω: a row for each position, padded with zeros to a multiple of 32 rows.
    numerators: &'a mut [Raw],
}

/// A code over bytes, with its words shortened to `len`.
#[derive(Clone, Copy)]
pub(crate) struct LaneDecoder<'a> {
    rs: &'a ReedSolomon,
    tables: &'a LaneTables,
    len: usize,
}

impl<'a> LaneDecoder<'a> {
    pub(crate) fn new(rs: &'a ReedSolomon, len: usize) -> Result<Self> {
        Ok(Self {
            rs,
            tables: rs.code.lane_tables()?,
            len,
        })
    }

    /// The number of terms of Λ, which is evaluated as if its degree were at least 1.
    fn terms(self) -> usize {
        self.rs.t().max(1) + 1
    }

    /// The number of rows that [`Self::locate`] works in.
    pub(crate) fn rows_needed(self) -> usize {
        2 * self.terms() + 2 * self.len + self.len.next_multiple_of(LANES)
    }

    /// The number of faults that [`Errors::list`] needs room for.
    pub(crate) fn faults_needed(self) -> usize {
        LANES * self.rs.t() + RUN
    }

    /// Sets `syndromes` from `len` rows, and returns a bit for each lane that is not a codeword.
    pub(crate) fn syndromes(self, rows: &[Raw], syndromes: &mut [Raw]) -> u32 {
        with_binary8!(self.rs.field(), |l| {
            self.tables
                .syndromes
                .power_sums(l, &rows[..self.len], syndromes);
            kernel!(l, {
                let mut any = l.simd().zero();
                for row in &*syndromes {
                    any = any | l.simd().load(row);
                }
                l.support([any; 2])
            })
        })
    }

    /// Gives the verdicts, and the errors of the words that are solved. It overwrites `syndromes`.
    pub(crate) fn locate(
        self,
        syndromes: &mut [Raw],
        rows: &'a mut [Raw],
    ) -> Result<(Verdicts, Errors<'a>)> {
        let (lambda, rest) = rows[..self.rows_needed()].split_at_mut(self.terms());
        let (terms, rest) = rest.split_at_mut(lambda.len());
        let (even, rest) = rest.split_at_mut(self.len);
        let (odd, numerators) = rest.split_at_mut(self.len);
        lambda.fill(Raw::default());
        numerators[self.len..].fill(Raw::default());
        let rows = Workspace {
            lambda,
            terms,
            even,
            odd,
            numerators,
        };
        let field = self.rs.field();
        match &self.tables.image {
            Some(image) => {
                with_shuffles!(field.backend(), |s| self.solve_in_aes(s, image, syndromes, rows), else {
                    unreachable!("it has GFNI")
                })
            }
            None => with_binary8!(field, |l| self.solve(l, syndromes, rows)),
        }
    }

    fn solve_in_aes<S: Simd>(
        self,
        s: S,
        image: &AesImage,
        syndromes: &mut [Raw],
        rows: Workspace<'a>,
    ) -> Result<(Verdicts, Errors<'a>)> {
        if const { !S::HAS_GFNI } {
            unreachable!("it has GFNI")
        }
        let moved = &mut *syndromes;
        kernel!(s, {
            for row in moved {
                *row = image.enter(s, s.load(row)).raw();
            }
        });
        self.solve(image.lanes(s), syndromes, rows)
    }

    /// Steps 2 to 5.
    fn solve<L: Lanes<Element = u8>>(
        self,
        l: L,
        syndromes: &[Raw],
        mut rows: Workspace<'a>,
    ) -> Result<(Verdicts, Errors<'a>)> {
        let counts = &[syndromes.len() as u8; LANES];
        let mut lengths = Counts::default();
        recurrences(l, syndromes, counts, rows.lambda, &mut lengths)?;
        kernel!(l, {
            let s = l.simd();
            let lengths = s.load(&lengths);
            let is_within_reach = lengths.min8(s.splat(self.rs.t() as u8)).eq8(lengths);
            let degree = usize::from(
                (lengths & is_within_reach)
                    .raw()
                    .into_iter()
                    .fold(0, u8::max),
            );

            let minus_counts = self.chien_and_forney(l, syndromes, degree.max(1), &mut rows);
            let missing_roots = lengths.add8(minus_counts);
            let has_all = is_within_reach & missing_roots.eq8(s.zero());
            let lacks_one = is_within_reach & missing_roots.eq8(s.splat(1u8));
            let verdicts = Verdicts {
                lengths: lengths.raw(),
                solved: has_all.bitmask(),
                unsettled: if self.rs.code.has_point_zero() {
                    lacks_one.bitmask()
                } else {
                    0
                },
            };
            let errors = if l.can_divide() {
                clear_lanes(s, !verdicts.solved, rows.numerators);
                Errors::Rows(rows.numerators)
            } else {
                Errors::Fractions(Fractions {
                    even: rows.even,
                    odd: rows.odd,
                    numerators: rows.numerators,
                    inverse_checks: self.inverse_checks(),
                    solved: verdicts.solved,
                })
            };
            Ok((verdicts, errors))
        })
    }

    /// 1/w_i for each symbol that was sent.
    #[inline(always)]
    fn inverse_checks(self) -> &'a [u8] {
        &self.tables.inverse_checks[self.rs.n() - self.len..]
    }

    /// Steps 3 and 5. Returns minus the number of roots in each lane. If the lanes can divide, the
    /// numerators become the errors.
    #[inline(always)]
    fn chien_and_forney<L: Lanes<Element = u8>>(
        self,
        l: L,
        syndromes: &[Raw],
        degree: usize,
        rows: &mut Workspace,
    ) -> <L::Simd as Simd>::V {
        let omega = &mut rows.terms[..degree];
        for (j, term) in omega.iter_mut().enumerate() {
            *term = l.chunk(l.convolve(&rows.lambda[..=j], &syndromes[..=j]));
        }

        self.tables
            .evaluator
            .values(l, omega, &mut rows.numerators[..self.len]);
        self.evaluate_lambda(l, degree, rows);
        if l.can_divide() {
            return self.divide_at_roots(l, rows);
        }
        let mut minus_counts = l.simd().zero();
        for (even, odd) in rows.even.iter().zip(&*rows.odd) {
            minus_counts = minus_counts.add8(l.load(even)[0].eq8(l.load(odd)[0]));
        }
        minus_counts
    }

    /// Forney's formula at every position. Each numerator becomes the error if Λ has a root there, and
    /// otherwise 0. Returns minus the number of roots in each lane.
    #[inline(always)]
    fn divide_at_roots<L: Lanes<Element = u8>>(
        self,
        l: L,
        rows: &mut Workspace,
    ) -> <L::Simd as Simd>::V {
        let s = l.simd();
        let from_aes = s.splat(AesImage::matrix_back(self.tables.image.as_ref()));
        let inverse_checks = self.inverse_checks();
        let len = inverse_checks.len();
        let [evens, odds] = [&rows.even[..len], &rows.odd[..len]];
        let mut minus_counts = s.zero();
        for (i, row) in rows.numerators[..len].iter_mut().enumerate() {
            let odd = l.load(&odds[i]);
            let is_root = s.load(&evens[i]).eq8(odd[0]);
            let numerator = l.scale(l.factor(inverse_checks[i].into()), l.load(row));
            let mut errors = l.divide(numerator, odd)[0];
            if const { L::Simd::HAS_GFNI } {
                errors = s.affine(errors, from_aes);
            }
            *row = (errors & is_root).raw();
            minus_counts = minus_counts.add8(is_root);
        }
        minus_counts
    }

    #[inline(always)]
    fn evaluate_lambda<L: Lanes<Element = u8>>(self, l: L, degree: usize, rows: &mut Workspace) {
        let parts = [
            (&self.tables.even_terms, &mut *rows.even),
            (&self.tables.odd_terms, &mut *rows.odd),
        ];
        for (first, (table, values)) in parts.into_iter().enumerate() {
            let terms = &mut rows.terms[..(degree + 1 - first).div_ceil(2)];
            for (j, term) in terms.iter_mut().enumerate() {
                *term = rows.lambda[first + 2 * j];
            }
            table.values(l, terms, values);
        }
    }
}

/// Clears the lanes that have a bit in `lanes`.
#[inline(always)]
fn clear_lanes<S: Simd>(s: S, lanes: u32, rows: &mut [Raw]) {
    if lanes == 0 {
        return;
    }
    let mask = s.load(&std::array::from_fn(|lane| {
        (lanes >> lane & 1).wrapping_neg() as u8
    }));
    for row in rows {
        *row = s.load(row).and_not(mask).raw();
    }
}
