//! The part of the stream that may still be needed. Outside the stream every value is 0.

use crate::error::Result;
use crate::memory;
use crate::rm::{BitFormat, Soft};

#[derive(Default)]
pub(super) struct Stream {
    /// Positive for 0, before any orientation is applied.
    values: Vec<f32>,
    /// The position of the first.
    first: i64,
    /// Whether no more values will come.
    pub has_ended: bool,
}

impl Stream {
    /// The position of the next value to come.
    pub fn end(&self) -> i64 {
        self.first + self.values.len() as i64
    }

    /// Whether every value before `position` is known.
    pub fn reaches(&self, position: i64) -> bool {
        self.has_ended || position <= self.end()
    }

    pub fn push<T: Soft>(&mut self, format: BitFormat, values: &[T]) -> Result<()> {
        memory::extend(
            &mut self.values,
            values.iter().map(|&value| format.signed(value)),
        )
    }

    /// Drops the values before `position`, once they are most of those held.
    pub fn forget(&mut self, position: i64) {
        let stale = (position - self.first).clamp(0, self.values.len() as i64) as usize;
        if 2 * stale > self.values.len() {
            self.values.drain(..stale);
            self.first += stale as i64;
        }
    }

    /// Of the `len` values from `position`, how many come before the stream, and those within it.
    pub fn part(&self, position: i64, len: usize) -> (usize, &[f32]) {
        debug_assert!(self.first == 0 || position >= self.first);
        let index =
            |position: i64| (position - self.first).clamp(0, self.values.len() as i64) as usize;
        let before = (self.first - position).clamp(0, len as i64) as usize;
        (
            before,
            &self.values[index(position)..index(position + len as i64)],
        )
    }
}
