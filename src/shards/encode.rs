//! Encoding: computes any shards from any k others.
//!
//! By Lagrange's formula, c_j = g_j Σ c_i / (g_i (x_j - x_i)) over the k *sources* i, with the
//! scales g of [`Geometry::scale`](crate::rs::Geometry::scale). A small matrix of bytes
//! is applied as it is. Any other goes to the additive FFT, as a [`Cauchy`] matrix.

use std::borrow::Cow;

use crate::error::Result;
use crate::field::{Line, MAX_BYTE_ORDER, Weights};
use crate::memory;
use crate::poly::{Cauchy, Node, Span};
use crate::rs::ReedSolomon;
use crate::simd::Aligned;

/// A butterfly takes about as long as this many products in a plain matrix of bytes, whose sums
/// stay in the registers.
const PRODUCTS_A_BUTTERFLY: usize = 2;

/// With fewer sources or fewer targets than this, the matrix is always faster than the FFT.
const FEWEST_TO_TRANSFORM: usize = 8;

/// The matrix is also faster if the code's points fill less than 1 / this of the subspace that they
/// span.
const SPARSEST_TO_TRANSFORM: usize = 2;

/// A scale with up to this many factors is computed directly. One with more is derived from the
/// code's own scales.
const MOST_FACTORS_AFRESH: usize = 10;

enum Method<'a> {
    /// The plain matrix, with a row for each source.
    Matrix(Cow<'a, [u8]>),
    Transform {
        plan: Cow<'a, Cauchy>,
        span: &'a Span,
        room: Aligned<Line>,
    },
}

/// Computes some positions, the *targets*, from k others.
pub(crate) struct Predictor<'a> {
    rs: &'a ReedSolomon,
    method: Method<'a>,
}

impl<'a> Predictor<'a> {
    /// `order` has every position: the k sources, then the `count` to predict, then the rest. The
    /// shards will have up to `len` bytes.
    pub fn new(rs: &'a ReedSolomon, order: &[u16], count: usize, len: usize) -> Result<Self> {
        if count == rs.r() && order.is_sorted() {
            return Self::of_parity(rs, len);
        }
        let method = match rs.transform(order, count)? {
            Some(plan) => Method::transform(rs, Cow::Owned(plan), len)?,
            None => Method::Matrix(Cow::Owned(rs.matrix(order, count)?)),
        };
        Ok(Self { rs, method })
    }

    /// The predictor from the data to the parity. The code caches its plan.
    fn of_parity(rs: &'a ReedSolomon, len: usize) -> Result<Self> {
        let plan = memory::once(&rs.code.parity_transform, || {
            rs.transform(&memory::collect((0..rs.n()).map(|i| i as u16))?, rs.r())
        })?;
        let method = match plan {
            Some(plan) => Method::transform(rs, Cow::Borrowed(plan), len)?,
            None => Method::Matrix(Cow::Borrowed(rs.parity_weights(rs.k())?.entries)),
        };
        Ok(Self { rs, method })
    }

    /// Fills the `count` `targets` from `sources` of their length.
    pub fn predict(&mut self, sources: &[&[u8]], targets: &mut [&mut [u8]]) {
        let field = self.rs.field();
        match &mut self.method {
            Method::Matrix(entries) => {
                let stride = targets.len();
                Weights { entries, stride }.times_buffers(field, sources, targets);
            }
            Method::Transform { plan, span, room } => {
                let format = self.rs.shard_format();
                plan.apply(field, span, format, room, sources, targets);
            }
        }
    }
}

impl<'a> Method<'a> {
    fn transform(rs: &'a ReedSolomon, plan: Cow<'a, Cauchy>, len: usize) -> Result<Self> {
        Ok(Self::Transform {
            room: plan.room(rs.field(), len)?,
            span: rs.code.span()?,
            plan,
        })
    }
}

impl ReedSolomon {
    /// Computes the `parity` shards from `data` shards of the same length.
    #[inline(always)]
    pub(crate) fn parity_buffers(&self, data: &[&[u8]], parity: &mut [&mut [u8]]) -> Result<()> {
        if self.is_small_matrix(parity.len()) {
            self.parity_weights(data.len())?
                .times_buffers(self.field(), data, parity);
            return Ok(());
        }
        self.many_parity_buffers(data, parity)
    }

    #[inline(never)]
    fn many_parity_buffers(&self, data: &[&[u8]], parity: &mut [&mut [u8]]) -> Result<()> {
        Predictor::of_parity(self, data[0].len())?.predict(data, parity);
        Ok(())
    }

    /// Whether the matrix for `count` targets is of bytes, and too small to gain by a transform.
    #[inline(always)]
    fn is_small_matrix(&self, count: usize) -> bool {
        count.min(self.k()) < FEWEST_TO_TRANSFORM && self.field().is_binary8()
    }

    /// The FFT plan for [`Predictor::new`], or `None` if a plain matrix is faster.
    #[inline]
    fn transform(&self, order: &[u16], count: usize) -> Result<Option<Cauchy>> {
        if self.is_small_matrix(count) {
            return Ok(None);
        }
        let has_matrix = self.field().is_binary8();
        if has_matrix && self.code.span()?.size() > SPARSEST_TO_TRANSFORM * self.n() {
            return Ok(None);
        }
        let plan = self.cauchy(order, count)?;
        let is_faster = plan.cost().saturating_mul(PRODUCTS_A_BUTTERFLY) < self.k() * count;
        Ok((is_faster || !has_matrix).then_some(plan))
    }

    fn cauchy(&self, order: &[u16], count: usize) -> Result<Cauchy> {
        let field = self.field();
        let k = self.k();
        let scales = self.scales(order, count)?;
        let node = |place: usize, weight: u16| Node {
            point: self.points()[usize::from(order[place])],
            weight,
        };
        Cauchy::new(
            field,
            self.code.span()?,
            (0..k).map(|place| node(place, field.reciprocal(scales[place]))),
            (k..k + count).map(|place| node(place, scales[place])),
        )
    }

    /// The scales g of the sources and of `count` targets, in their `order`.
    ///
    /// The code stores the scales for its first k positions as sources. Each parity source
    /// multiplies every scale by x - x_i, and each data shard that is not a source divides it.
    fn scales(&self, order: &[u16], count: usize) -> Result<Vec<u16>> {
        let field = self.field();
        let k = self.k();
        let point = |&i: &u16| self.points()[usize::from(i)];
        let (sources, others) = order.split_at(k);
        let is_data = |i: &&u16| usize::from(**i) < k;
        let added = memory::collect(sources.iter().filter(|i| !is_data(i)).map(point))?;
        let removed = memory::collect(others.iter().filter(is_data).map(point))?;

        let points = memory::collect(order[..k + count].iter().map(point))?;
        let mut scales = self
            .code
            .span()?
            .differences(field, &points, &added, &removed)?;
        let logs = field.logs();
        for (scale, &i) in scales.iter_mut().zip(order) {
            *scale = logs.mul(*scale, self.code.scales[usize::from(i)]);
        }
        Ok(scales)
    }

    /// The plain matrix, over a field of bytes.
    fn matrix(&self, order: &[u16], count: usize) -> Result<Vec<u8>> {
        let logs = self.field().logs();
        let geometry = &self.code.geometry;
        let (sources, others) = order.split_at(self.k());
        let targets = &others[..count];

        let mut scales = [0; MAX_BYTE_ORDER];
        if sources.len().min(others.len()) <= MOST_FACTORS_AFRESH {
            for &i in &order[..self.k() + count] {
                scales[usize::from(i)] = geometry.scale(logs, sources, others, i.into());
            }
        } else {
            for (&i, scale) in order.iter().zip(self.scales(order, count)?) {
                scales[usize::from(i)] = scale;
            }
        }
        let mut entries = memory::filled(0, sources.len() * count)?;
        let points = &geometry.points[..];
        for (row, &i) in sources.iter().enumerate() {
            let inverse = logs.reciprocal(scales[usize::from(i)]);
            let x_i = points[usize::from(i)];
            for (entry, &j) in entries[row * count..].iter_mut().zip(targets) {
                let j = usize::from(j);
                *entry = logs.fraction(inverse, scales[j], points[j] ^ x_i) as u8;
            }
        }
        Ok(entries)
    }
}
