//! The roots that a search has met, and their removal from the locator.
//!
//! A search may stop four roots short, since those then come from `formulas`. The errors are spread
//! evenly, so with eight of them it ends less than halfway through the word.

use super::formulas::MOST_ROOTS;
use crate::field::Logs;
use crate::simd::{record, unroll};

/// The most masks that a search notes between two looks at [`Hits::are_enough`].
pub(super) const MOST_IN_A_STEP: usize = 24;

record! {
    /// The root α^(first + i), for each bit i of the mask.
    pub(super) struct Hit: u64 {
        first,
        mask,
    }
}

pub(super) struct Hits<'a> {
    list: &'a mut [Hit],
    count: usize,
    wanted: usize,
}

impl<'a> Hits<'a> {
    /// `list` has room for the `wanted` roots, and a step more.
    #[inline(always)]
    pub fn new(list: &'a mut [Hit], wanted: usize) -> Self {
        Self {
            list,
            count: 0,
            wanted,
        }
    }

    /// Keeps a mask unless it is 0. A branch here would be mispredicted at every root.
    #[inline(always)]
    pub fn note(&mut self, first: usize, mask: u64) {
        self.list[self.count] = Hit {
            first: first as u64,
            mask,
        };
        self.count += usize::from(mask != 0);
    }

    #[inline(always)]
    pub fn are_enough(&self) -> bool {
        self.count >= self.wanted
    }

    /// Sets `roots` to the logs of the first that were met, if there are so many below n.
    #[inline(always)]
    pub fn first_roots(&self, n: usize, roots: &mut [u32]) -> Option<()> {
        let mut hits = self.list[..self.count].iter();
        let mut hit = Hit { first: 0, mask: 0 };
        for root in roots {
            if hit.mask == 0 {
                hit = *hits.next()?;
            }
            *root = Some(hit.first as u32 + hit.mask.trailing_zeros()).filter(|&e| e < n as u32)?;
            hit.mask &= hit.mask - 1;
        }
        Some(())
    }
}

/// The logs of the terms of Λ(z) / Π (1 - x·z), over all but at most four of Λ's `roots`. As a
/// power series that takes only Λ's first terms.
#[inline(always)]
pub(super) fn deflated(logs: Logs, lambda: &[u16], roots: &[u32]) -> [u32; MOST_ROOTS + 1] {
    let mut terms: [u16; MOST_ROOTS + 1] = *lambda.first_chunk().expect("five terms");
    let mut quotient = [0; MOST_ROOTS + 1];
    unroll!(for i in 0..MOST_ROOTS {
        quotient[i + 1] = logs.of(terms[i + 1]);
    });
    for root in roots {
        unroll!(for i in 0..MOST_ROOTS {
            terms[i + 1] ^= logs.exp(quotient[i] + root);
            quotient[i + 1] = logs.of(terms[i + 1]);
        });
    }
    quotient
}
