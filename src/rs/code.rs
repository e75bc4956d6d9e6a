//! A Reed–Solomon code and its tables.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use once_cell::race::OnceBox;

use super::decode::lanes::tables::LaneTables;
use super::encode::Encoder;
use super::geometry::Geometry;
use crate::error::{Result, check_dimension, check_error_limit, check_len, ensure, misuse};
use crate::field::{Field, Matrix, ShardFormat};
use crate::memory;
use crate::poly::{Cauchy, Evaluator, FoldedSums, PointPowers, PowerSums, Span};

/// A Reed–Solomon code of length n and dimension k. Clones share their tables.
///
/// ```
/// use corrigo::{Field, ReedSolomon, RsMethod};
///
/// let code = ReedSolomon::cyclic(&Field::binary(8, 0x11d)?, 9, 5, 0, 1)?;
/// let mut word = [0u8; 9];
/// code.encode(b"hello", &mut word)?;
/// word[0] = b'j';
/// assert_eq!(code.decode(RsMethod::Auto, &mut word, &[], None)?, 1);
/// assert_eq!(&word[..5], b"hello");
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone)]
pub struct ReedSolomon {
    pub(crate) code: Arc<Code>,
    pub(super) limit: usize,
    padding: Padding,
    /// The bits that no data symbol has: see [`Self::with_data_bits`].
    pub(super) unused_bits: u16,
    /// If its field has shards.
    pub(crate) shard_format: Option<ShardFormat>,
}

/// Where the unsent zeros of a shortened word stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Padding {
    /// Before the data, as in nearly every standard.
    Before,
    /// Between the data and the parity, as in FX.25 and VDL Mode 2.
    After,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Cyclic,
    Evaluation,
    /// Any points, with the message first in the word.
    Systematic,
}

/// Lagrange interpolation through the first k positions: f = Σ (c_i / g_i) G / (x - x_i).
pub(super) enum Interpolator {
    /// Row i is G / (g_i (x - x_i)).
    Tabled(Matrix),
    /// G = Π (x - x_i) and the power sums of c_i / g_i, when the rows would take too much memory.
    Untabled {
        vanishing: Vec<u16>,
        sums: PowerSums,
    },
}

pub(crate) struct Code {
    pub(super) field: Field,
    pub(super) form: Form,
    pub(super) n: usize,
    pub(super) k: usize,
    pub(crate) geometry: Geometry,
    /// The barycentric scales of the first k positions: see [`Geometry::scale`].
    pub(crate) scales: Vec<u16>,
    /// 1 / (w_i x_i^(n-k)), the constant part of Forney's formula. At the point 0 it means nothing.
    pub(super) forney: Vec<u16>,
    /// For each element that is a point, its position.
    pub(super) position_of: Vec<u16>,
    pub(super) syndromes: PowerSums,
    pub(super) folded_syndromes: Option<FoldedSums>,
    pub(crate) evaluator: Evaluator,
    pub(super) point_powers: PointPowers,
    pub(super) encoder: Encoder,
    /// Codeword to polynomial, built on first use because few callers need it.
    pub(super) interpolator: OnceBox<Interpolator>,
    /// Likewise, for a word in each lane: the parity matrix as plain bytes, and the decoder's
    /// tables.
    pub(super) parity_weights: OnceBox<Vec<u8>>,
    lane_tables: OnceBox<LaneTables>,
    /// And for shards: the transform's tables, and its plan for the parity if that is the faster.
    span: OnceBox<Span>,
    pub(crate) parity_transform: OnceBox<Option<Cauchy>>,
}

impl ReedSolomon {
    /// The cyclic form, as in libfec: the generator's roots are α^(root_step · (first_root + i)).
    ///
    /// A word is the message then the parity, highest degree first, and is shortened when
    /// n < q - 1. The step is an exponent (11 for CCSDS), not an element (173).
    pub fn cyclic(
        field: &Field,
        n: usize,
        k: usize,
        first_root: u32,
        root_step: u32,
    ) -> Result<Self> {
        let q = field.order();
        ensure!(
            n < q,
            Parameter,
            "n is {n}, but a cyclic code over {field} has at most {} symbols; the evaluation \
             form takes n = {q}",
            q - 1
        );
        check_dimension(n, k)?;
        let beta = field.exp(root_step.into());
        let mut points = memory::filled(0, n)?;
        field.progression(field.one(), beta, &mut points);
        if let Some(period) = (1..n).find(|&i| points[i] == field.one()) {
            return Err(misuse!(
                Parameter,
                "root step {root_step} shares a factor with q - 1 = {}, so positions repeat \
                 after {period} of {n} symbols",
                q - 1
            ));
        }
        points.reverse();
        let checks = memory::collect(points.iter().map(|&x| field.pow(x, first_root.into())))?;
        Self::new(
            field,
            Form::Cyclic,
            k,
            Geometry::from_checks(field, points, checks)?,
        )
    }

    /// The evaluation form: `word[i] = multipliers[i] · f(points[i])`, with all multipliers 1 if
    /// there are none. The message is f, constant term first. 0 is a valid point.
    pub fn evaluation(
        field: &Field,
        points: &[u16],
        multipliers: Option<&[u16]>,
        k: usize,
    ) -> Result<Self> {
        let n = points.len();
        ensure!(
            n <= field.order(),
            Parameter,
            "n is {n}, but {field} has only {} points",
            field.order()
        );
        check_dimension(n, k)?;
        field.check("points", points)?;
        let mut seen = memory::filled(false, field.order())?;
        for (i, &x) in points.iter().enumerate() {
            ensure!(
                !std::mem::replace(&mut seen[usize::from(x)], true),
                Parameter,
                "point {x} is repeated at position {i}"
            );
        }
        let multipliers =
            multipliers.map_or_else(|| memory::filled(field.one(), n), memory::copied)?;
        check_len("multipliers", multipliers.len(), n)?;
        field.check("multipliers", &multipliers)?;
        if let Some(i) = multipliers.iter().position(|&v| v == 0) {
            return Err(misuse!(
                Parameter,
                "the multiplier at position {i} is 0, but multipliers must be non-zero"
            ));
        }
        Self::new(
            field,
            Form::Evaluation,
            k,
            Geometry::from_multipliers(field, memory::copied(points)?, multipliers)?,
        )
    }

    pub(crate) fn new(field: &Field, form: Form, k: usize, geometry: Geometry) -> Result<Self> {
        let Geometry { points, checks, .. } = &geometry;
        let n = points.len();
        let r = points.len() - k;
        let scales = geometry.leading_scales(field, k)?;
        let forney = points
            .iter()
            .zip(checks)
            .map(|(&x, &w)| field.inv(field.mul(w, field.pow(x, r as u64))).unwrap_or(1));
        let terms = if form == Form::Evaluation {
            k.max(r + 1)
        } else {
            r + 1
        };
        let mut position_of = memory::filled(0, field.order())?;
        points
            .iter()
            .enumerate()
            .for_each(|(i, &x)| position_of[usize::from(x)] = i as u16);
        let code = Code {
            position_of,
            field: field.clone(),
            form,
            n,
            k,
            forney: memory::collect(forney)?,
            syndromes: PowerSums::new(field, points, checks, r)?,
            evaluator: Evaluator::new(field, points, terms)?,
            folded_syndromes: FoldedSums::new(field, points, checks, r)?,
            point_powers: PointPowers::new(field, points, r)?,
            encoder: Encoder::new(field, form == Form::Cyclic, &geometry, &scales, k)?,
            interpolator: OnceBox::new(),
            parity_weights: OnceBox::new(),
            lane_tables: OnceBox::new(),
            span: OnceBox::new(),
            parity_transform: OnceBox::new(),
            scales,
            geometry,
        };
        Ok(Self {
            code: Arc::new(code),
            limit: r / 2,
            padding: Padding::Before,
            unused_bits: 0,
            shard_format: ShardFormat::usual(field.order()),
        })
    }

    /// The same code, correcting at most `max_errors` errors beside any erasures.
    ///
    /// It then never miscorrects a word with up to n - k - `max_errors` errors.
    pub fn with_limit(&self, max_errors: usize) -> Result<Self> {
        check_error_limit(self, max_errors, self.code.r() / 2)?;
        Ok(Self {
            limit: max_errors,
            ..self.clone()
        })
    }

    /// The same code, whose words are shortened on the given side. It is borrowed if they already
    /// are, since threads that share a handle would contend for its count of clones.
    pub(crate) fn with_padding(&self, padding: Padding) -> Cow<'_, Self> {
        if padding == self.padding {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(Self {
                padding,
                ..self.clone()
            })
        }
    }

    /// How many unsent zeros stand between the data and the parity, with `data_len` symbols of
    /// data.
    #[inline(always)]
    pub(crate) fn gap(&self, data_len: usize) -> usize {
        match self.padding {
            Padding::Before => 0,
            Padding::After => self.k() - data_len,
        }
    }

    /// The systematic code with the same first `r` checks, for `k` message symbols. The others are
    /// zeros that are not sent, on this handle's side of the message.
    pub(crate) fn resized(&self, k: usize, r: usize) -> Result<Self> {
        let n = self.n();
        let field = self.field();
        let first = match self.padding {
            Padding::Before => n - r - k,
            Padding::After => 0,
        };
        let kept = |all: &[u16]| memory::joined(&all[first..first + k], &all[n - r..]);
        let is_cyclic = self.code.form == Form::Cyclic && first + k == n - r;
        let geometry = Geometry::from_checks(field, kept(self.points())?, kept(self.checks())?)?;
        let form = if is_cyclic {
            Form::Cyclic
        } else {
            Form::Systematic
        };
        let code = Self {
            padding: self.padding,
            unused_bits: self.unused_bits,
            ..Self::new(field, form, k, geometry)?
        };
        if self.limit < self.r() / 2 {
            code.with_limit(self.limit.min(r / 2))
        } else {
            Ok(code)
        }
    }

    /// The code of the positions that are not `missing`, of which there must be k or more.
    pub(crate) fn punctured(&self, missing: &[u32]) -> Result<Self> {
        let kept = |all: &[u16]| {
            memory::collect(
                (0..)
                    .zip(all)
                    .filter(|(i, _)| !missing.contains(i))
                    .map(|(_, &x)| x),
            )
        };
        let code = Self::evaluation(
            self.field(),
            &kept(self.points())?,
            Some(&kept(self.multipliers())?),
            self.k(),
        )?;
        code.with_limit(self.limit.min(code.limit))
    }

    /// The same code, whose shards have this format.
    pub(crate) fn with_shard_format(self, format: ShardFormat) -> Self {
        Self {
            shard_format: Some(format),
            ..self
        }
    }

    /// For a code whose field is known to have shards.
    #[inline]
    pub(crate) fn shard_format(&self) -> ShardFormat {
        self.shard_format.expect("the call has checked the field")
    }

    /// The weight of each position in the syndromes.
    pub(crate) fn checks(&self) -> &[u16] {
        &self.code.geometry.checks
    }

    pub(crate) fn syndromes(&self, word: &[u16]) -> Result<Vec<u16>> {
        self.code.syndromes.of(self.field(), word, self.r())
    }

    /// The field of the symbols.
    #[inline]
    pub fn field(&self) -> &Field {
        &self.code.field
    }

    /// The symbols in a word.
    #[inline]
    pub fn n(&self) -> usize {
        self.code.n
    }

    /// The symbols in a message.
    #[inline]
    pub fn k(&self) -> usize {
        self.code.k
    }

    /// Whether [`Self::encode`] puts the message first.
    pub(crate) fn is_systematic(&self) -> bool {
        self.code.form != Form::Evaluation
    }

    /// The redundancy, n - k.
    #[inline]
    pub(crate) fn r(&self) -> usize {
        self.code.r()
    }

    /// The most errors corrected: (n - k) / 2 rounded down, or a lower limit.
    #[inline]
    pub fn t(&self) -> usize {
        self.limit
    }

    /// The evaluation point of each position. The cyclic form has them too.
    pub fn points(&self) -> &[u16] {
        &self.code.geometry.points
    }

    /// The multiplier of each position. The cyclic form has them too.
    pub fn multipliers(&self) -> &[u16] {
        &self.code.geometry.multipliers
    }
}

impl Code {
    pub(super) fn has_point_zero(&self) -> bool {
        self.geometry.points[usize::from(self.position_of[0])] == 0
    }

    /// Only a field of bytes has these.
    #[inline]
    pub(super) fn lane_tables(&self) -> Result<&LaneTables> {
        memory::once(&self.lane_tables, || {
            LaneTables::new(&self.field, &self.geometry, self.r())
        })
    }

    /// Only a field with shards has this.
    pub(crate) fn span(&self) -> Result<&Span> {
        memory::once(&self.span, || Span::new(&self.field, &self.geometry.points))
    }

    /// The redundancy, n - k.
    #[inline]
    pub(super) fn r(&self) -> usize {
        self.n - self.k
    }
}

impl fmt::Debug for ReedSolomon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RS({},{}) over {}", self.n(), self.k(), self.field())
    }
}
