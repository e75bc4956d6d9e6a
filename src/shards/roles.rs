//! Which shards predict, and which are predicted.

use super::encode::Predictor;
use super::list::ShardList;
use crate::error::Result;
use crate::rs::ReedSolomon;
use crate::{memory, order};

pub(super) struct Roles<'a> {
    pub rs: &'a ReedSolomon,
    /// Every position: the k sources, the spares, the wanted shards, and then the rest.
    order: Vec<u16>,
    present: usize,
    wanted: usize,
}

impl<'a> Roles<'a> {
    /// The first k `present` shards become the sources, and the others the spares. No shard may be
    /// listed twice.
    #[inline]
    pub fn new(
        rs: &'a ReedSolomon,
        present: impl Iterator<Item = usize>,
        wanted: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        let mut order = memory::with_capacity(rs.n())?;
        let mut is_placed = ShardList::new();
        is_placed.set(rs.n(), |_| false)?;
        let is_placed = &mut *is_placed;
        let mut place = |shard: usize| {
            if !std::mem::replace(&mut is_placed[shard], true) {
                order.push(shard as u16);
            }
        };
        let present = present.inspect(|&shard| place(shard)).count();
        let wanted = wanted.inspect(|&shard| place(shard)).count();
        (0..rs.n()).for_each(place);
        Ok(Self {
            rs,
            order,
            present,
            wanted,
        })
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

    /// A predictor for up to `len` bytes of each shard at a time.
    pub fn predictor(&self, len: usize) -> Result<Predictor<'a>> {
        Predictor::new(self.rs, &self.order, self.targets(), len)
    }

    /// Makes sources of the k present shards with the least `suspicion`.
    pub fn choose_sources(&mut self, suspicion: impl Fn(usize) -> u64) -> Result<()> {
        let ranked = order::by_key(self.shards(0..self.present), suspicion)?;
        memory::fill_from(&mut self.order, ranked.iter().map(|&(_, i)| i as u16));
        Ok(())
    }

    fn shards(&self, places: std::ops::Range<usize>) -> impl ExactSizeIterator<Item = usize> {
        self.order[places].iter().map(|&shard| shard.into())
    }
}
