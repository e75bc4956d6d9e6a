//! A list with an item for each shard.

use std::ops::{Deref, DerefMut};

use crate::error::Result;
use crate::field::MAX_BYTE_ORDER;
use crate::memory;
use crate::simd::Filling;

/// A list that is on the stack for up to 256 shards, since a call on packets takes no longer than a
/// few allocations. Its items must not need dropping.
pub(crate) struct ShardList<T> {
    few: Filling<T, MAX_BYTE_ORDER>,
    many: Option<Vec<T>>,
}

impl<T> ShardList<T> {
    /// Makes an empty list. Fill it in place: returning a full one would copy it.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            few: Filling::new(),
            many: None,
        }
    }

    /// Replaces the items by the first `count` of a sequence.
    #[inline(always)]
    pub fn set(&mut self, count: usize, item: impl FnMut(usize) -> T) -> Result<()> {
        if count <= MAX_BYTE_ORDER {
            self.few.set(count, item);
            self.many = None;
        } else {
            self.many = Some(memory::collect((0..count).map(item))?);
        }
        Ok(())
    }

    /// Replaces the items by these, of which there must be `count`.
    #[inline(always)]
    pub fn collect(&mut self, count: usize, mut items: impl Iterator<Item = T>) -> Result<()> {
        self.set(count, |_| {
            items.next().expect("as many items as were counted")
        })
    }
}

impl<T> Deref for ShardList<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.many.as_deref().unwrap_or(&self.few)
    }
}

impl<T> DerefMut for ShardList<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.many.as_deref_mut().unwrap_or(&mut self.few)
    }
}
