//! Plans a Cauchy product: the cheapest size of coset, and the constants for it.

use std::ops::Range;

use crate::error::Result;
use crate::field::{Field, MAX_DEGREE};
use crate::memory;
use crate::poly::additive::members::Member;
use crate::poly::additive::span::Span;

/// A leaf of the FFT has about this many levels, all of which run however few of its points have
/// shards.
const LEAF_LEVELS: usize = 5;

/// With fewer sources or fewer targets than this, the plain matrix is always cheapest.
const FEWEST_TO_SORT: usize = 3;

/// The cost of reading, writing or adding a row, in butterflies. Butterflies are cheaper since they
/// run four at a time, mostly in the first-level cache.
const ROW_COST: u64 = 2;

/// The point and the weight of a source (x and w) or of a target (y and u).
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub point: u16,
    pub weight: u16,
}

#[derive(Clone)]
pub(super) struct Coset {
    pub start: usize,
    members: Range<usize>,
    /// The weight that all its members share, or else 1. It goes into the couplings, where it costs
    /// no further product.
    weight: u16,
}

/// The sources, or the targets.
#[derive(Clone)]
pub(super) struct Side {
    /// The members, sorted by point unless each is a coset of its own.
    members: Vec<Member>,
    pub cosets: Vec<Coset>,
}

impl Side {
    fn new(field: &Field, mut members: Vec<Member>, level: usize) -> Result<Self> {
        let mut cosets = memory::with_capacity(members.len())?;
        let coset_of = |member: &Member| usize::from(member.point) >> level << level;
        let mut first = 0;
        for group in members.chunk_by_mut(|a, b| coset_of(a) == coset_of(b)) {
            let mut weight = field.one();
            if group.iter().all(|member| member.scale == group[0].scale) {
                weight = group[0].scale;
                group
                    .iter_mut()
                    .for_each(|member| member.scale = field.one());
            }
            cosets.push(Coset {
                start: coset_of(&group[0]),
                members: first..first + group.len(),
                weight,
            });
            first += group.len();
        }
        Ok(Self { members, cosets })
    }

    /// The shard of each member.
    pub fn shards(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.shard.into())
    }

    pub fn members(&self, coset: &Coset) -> &[Member] {
        &self.members[coset.members.clone()]
    }
}

/// The plan for a Cauchy matrix with fixed points and weights.
#[derive(Clone)]
pub(crate) struct Cauchy {
    /// A coset has 2^`level` elements.
    pub(super) level: usize,
    pub(super) sources: Side,
    pub(super) targets: Side,
    /// For each coset of targets, the factor of each coset of sources. It multiplies F, or F' if
    /// the two cosets are the same.
    couplings: Vec<u16>,
    cost: usize,
}

impl Cauchy {
    /// The points must be distinct, and in the `span`.
    pub fn new(
        field: &Field,
        span: &Span,
        sources: impl Iterator<Item = Node>,
        targets: impl Iterator<Item = Node>,
    ) -> Result<Self> {
        let mut sources = members(sources)?;
        let mut targets = members(targets)?;
        let mut level = 0;
        let mut cost = matrix_cost(sources.len() as u64, targets.len() as u64);
        if sources.len().min(targets.len()) >= FEWEST_TO_SORT {
            Member::sort_by_point(&mut sources);
            Member::sort_by_point(&mut targets);
            let counts = CosetCounts::new(&sources, &targets);
            let levels = 1..=span.size().ilog2() as usize;
            (cost, level) = levels
                .map(|level| (counts.cost(level), level))
                .fold((cost, level), Ord::min);
        }
        let sources = Side::new(field, sources, level)?;
        let targets = Side::new(field, targets, level)?;

        let logs = field.logs();
        let mut couplings = memory::with_capacity(sources.cosets.len() * targets.cosets.len())?;
        for target in &targets.cosets {
            couplings.extend(sources.cosets.iter().map(|source| {
                let weight = logs.mul(source.weight, target.weight);
                match source.start ^ target.start {
                    0 => weight,
                    distance => logs.fraction(
                        weight,
                        span.slopes[level],
                        span.subspace_value(field, level, distance),
                    ),
                }
            }));
        }
        Ok(Self {
            level,
            sources,
            targets,
            couplings,
            cost: usize::try_from(cost).unwrap_or(usize::MAX),
        })
    }

    /// The time for each column, in butterflies.
    pub fn cost(&self) -> usize {
        self.cost
    }

    pub(super) fn coupling(&self, source: usize, target: usize) -> u16 {
        self.couplings[target * self.sources.cosets.len() + source]
    }
}

fn members(nodes: impl Iterator<Item = Node>) -> Result<Vec<Member>> {
    memory::collect(nodes.enumerate().map(|(shard, node)| Member {
        point: node.point,
        scale: node.weight,
        shard: shard as u16,
    }))
}

/// The [`Cauchy::cost`] of the plain matrix, in which each product reads its shard.
fn matrix_cost(sources: u64, targets: u64) -> u64 {
    (sources + 1) * targets * ROW_COST
}

/// For each level, the number of cosets that contain at least one of some points.
type Counts = [u64; MAX_DEGREE + 1];

struct CosetCounts {
    sources: Counts,
    targets: Counts,
    /// The cosets that have both a source and a target.
    shared: Counts,
}

impl CosetCounts {
    fn new(sources: &[Member], targets: &[Member]) -> Self {
        let point = |member: &Member| member.point;
        let mut lists = [sources, targets];
        let merged = std::iter::from_fn(|| {
            let least = lists
                .iter_mut()
                .filter(|list| !list.is_empty())
                .min_by_key(|list| list[0].point)?;
            least.split_off_first().map(point)
        });
        let either = cosets(merged);
        let sources = cosets(sources.iter().map(point));
        let targets = cosets(targets.iter().map(point));
        Self {
            sources,
            targets,
            shared: std::array::from_fn(|level| sources[level] + targets[level] - either[level]),
        }
    }

    /// The [`Cauchy::cost`] with cosets of 2^`level` elements.
    fn cost(&self, level: usize) -> u64 {
        let butterflies = |counts: &Counts| -> u64 {
            let groups = |j: usize| {
                let whole = (j + 1).max(LEAF_LEVELS.min(level));
                counts[whole] << (whole - j - 1)
            };
            (0..level).map(|j| groups(j) << j).sum()
        };
        let shards = self.sources[0] + self.targets[0];
        // The last use of a lone polynomial needs no copy. A derivative in place gets no such
        // discount, which would choose a single coset where it measures a fifth slower.
        let in_place = u64::from(self.sources[level] == 1 && self.shared[level] == 0);
        let sums = (self.sources[level] * self.targets[level] - in_place) << level;
        let derivatives = (self.shared[level] << level) * level as u64 / 2;
        (shards + sums) * ROW_COST
            + derivatives
            + butterflies(&self.sources)
            + butterflies(&self.targets)
    }
}

/// Counts the cosets of distinct, ascending `points`.
fn cosets(mut points: impl Iterator<Item = u16>) -> Counts {
    let mut counts = Counts::default();
    let Some(mut previous) = points.next() else {
        return counts;
    };
    // Each point starts a new coset up to the highest bit in which it differs from the last.
    counts[MAX_DEGREE] = 1;
    for point in points {
        counts[(point ^ previous).ilog2() as usize] += 1;
        previous = point;
    }
    for level in (0..MAX_DEGREE).rev() {
        counts[level] += counts[level + 1];
    }
    counts
}
