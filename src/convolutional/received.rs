//! A block's soft values, as the decoders read them: a few steps at a time, with a 0 for each bit
//! that was not sent.

use super::metric::Metric;
use super::puncture::Puncture;

/// Fills its second argument with the values that were sent, from the one that its first numbers.
pub(crate) type Reader<'a, M> = &'a dyn Fn(usize, &mut [M]);

#[derive(Clone, Copy)]
pub(crate) struct Received<'a, M> {
    pub read: Reader<'a, M>,
    pub steps: usize,
    pub puncture: &'a Puncture,
    /// The place in the puncturing pattern of the block's first coded bit.
    pub phase: usize,
    /// For integers, a bound on the size of a value.
    pub peak: usize,
}

impl<M: Metric> Received<'_, M> {
    /// Fills `values` for the coded bits from the one numbered `first`.
    pub fn fill(&self, first: usize, values: &mut [M]) {
        if self.puncture.sends_all() {
            return (self.read)(first, values);
        }
        let skipped = self.puncture.sent_before(self.phase);
        let first = self.phase + first;
        let start = self.puncture.sent_before(first);
        let count = self.puncture.sent_before(first + values.len()) - start;
        let unsent = values.len() - count;
        (self.read)(start - skipped, &mut values[unsent..]);
        self.puncture.spread(first, count, values);
    }
}
