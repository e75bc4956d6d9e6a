//! Which shards predict, and which are predicted.

use crate::error::Result;
use crate::field::MAX_BYTE_ORDER;
use crate::order;
use crate::rs::{Predictor, ReedSolomon};

/// The longest code over GF(256).
pub(crate) const MAX_SHARDS: usize = MAX_BYTE_ORDER;

/// A flag for each shard.
pub(super) type ShardFlags = [bool; MAX_SHARDS];

pub(super) struct Roles<'a> {
    rs: &'a ReedSolomon,
    /// The k sources, the spares, the wanted, and the rest.
    order: [u8; MAX_SHARDS],
    present: usize,
    wanted: usize,
}

impl<'a> Roles<'a> {
    /// The first k of the `present` are the sources, and the others the spares. No shard is named
    /// twice.
    #[inline]
    pub fn new(
        rs: &'a ReedSolomon,
        present: impl Iterator<Item = usize>,
        wanted: impl Iterator<Item = usize>,
    ) -> Self {
        let mut order = [0; MAX_SHARDS];
        let mut is_placed = [false; MAX_SHARDS];
        let mut placed = 0;
        let mut place = |shard: usize| {
            if !std::mem::replace(&mut is_placed[shard], true) {
                order[placed] = shard as u8;
                placed += 1;
            }
        };
        let present = present.inspect(|&shard| place(shard)).count();
        let wanted = wanted.inspect(|&shard| place(shard)).count();
        (0..rs.n()).for_each(place);
        Self {
            rs,
            order,
            present,
            wanted,
        }
    }

    pub fn sources(&self) -> impl ExactSizeIterator<Item = usize> {
        self.shards(0..self.rs.k())
    }

    pub fn spares(&self) -> impl ExactSizeIterator<Item = usize> {
        self.shards(self.rs.k()..self.present)
    }

    /// How many shards are predicted: the spares, then the wanted.
    pub fn targets(&self) -> usize {
        self.present + self.wanted - self.rs.k()
    }

    pub fn predictor(&self) -> Result<Predictor<'a>> {
        Predictor::new(self.rs, &self.order[..self.rs.n()], self.targets())
    }

    /// Makes sources of the k present shards with the least `suspicion`.
    pub fn choose_sources<T: Ord>(&mut self, suspicion: impl Fn(usize) -> T) {
        let rank = |shard: u8| (suspicion(shard.into()), shard);
        order::sort_by(&mut self.order[..self.present], |&a, &b| {
            rank(a).cmp(&rank(b))
        });
    }

    fn shards(&self, places: std::ops::Range<usize>) -> impl ExactSizeIterator<Item = usize> {
        self.order[places].iter().map(|&shard| shard.into())
    }
}
