//! Allocation that fails with an error instead of aborting the host program. Most of it stays out
//! of line, since it has hundreds of callers.

use once_cell::race::OnceBox;

use crate::error::{Error, Result, misuse};

/// No address space holds more, so a longer buffer is a negative or wrapped length.
pub(crate) const MAX_BUFFER_BYTES: usize = usize::MAX >> if usize::BITS == 64 { 9 } else { 1 };

/// A polynomial often grows a few terms at a time, so room is made for this many.
const LEAST_GROWTH: usize = 32;

#[cold]
fn exhausted(count: usize, size: usize) -> Error {
    misuse!(
        Memory,
        "out of memory: could not allocate {} bytes",
        count as u128 * size as u128
    )
}

#[inline(never)]
pub(crate) fn with_capacity<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items
        .try_reserve_exact(count)
        .map_err(|_| exhausted(count, size_of::<T>()))?;
    Ok(items)
}

#[inline(never)]
pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(count)?;
    items.resize(count, value);
    Ok(items)
}

#[inline]
pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    joined(items, &[])
}

#[inline(never)]
pub(crate) fn joined<T: Copy>(first: &[T], second: &[T]) -> Result<Vec<T>> {
    let mut items = with_capacity(first.len() + second.len())?;
    items.extend_from_slice(first);
    items.extend_from_slice(second);
    Ok(items)
}

/// Makes `items` a copy of `source`, in the room that it has if that is enough.
#[inline(never)]
pub(crate) fn assign<T: Copy>(items: &mut Vec<T>, source: &[T]) -> Result<()> {
    items.clear();
    items
        .try_reserve(source.len())
        .map_err(|_| exhausted(source.len(), size_of::<T>()))?;
    items.extend_from_slice(source);
    Ok(())
}

/// Collects an iterator that has an upper bound.
#[inline]
pub(crate) fn collect<T>(source: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut items = with_capacity(source.size_hint().1.unwrap_or(usize::MAX))?;
    // `extend` would compile a dozen more functions for each of some 200 callers.
    for item in source {
        assert!(items.len() < items.capacity());
        items.push(item);
    }
    Ok(items)
}

pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items
        .try_reserve(1)
        .map_err(|_| exhausted(2 * items.len(), size_of::<T>()))?;
    items.push(item);
    Ok(())
}

#[inline]
pub(crate) fn extend<T>(items: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>) -> Result<()> {
    items
        .try_reserve(more.len())
        .map_err(|_| exhausted(items.len() + more.len(), size_of::<T>()))?;
    items.extend(more);
    Ok(())
}

/// Appends zeros until there are at least `len` items.
#[inline]
pub(crate) fn grow<T: Clone + Default>(items: &mut Vec<T>, len: usize) -> Result<()> {
    if len > items.len() {
        lengthen(items, len)?;
    }
    Ok(())
}

#[inline(never)]
fn lengthen<T: Clone + Default>(items: &mut Vec<T>, len: usize) -> Result<()> {
    if len > items.capacity() {
        items
            .try_reserve_exact((len - items.len()).max(LEAST_GROWTH))
            .map_err(|_| exhausted(len, size_of::<T>()))?;
    }
    items.resize(len, T::default());
    Ok(())
}

/// What `cell` holds, made now if it is empty. Threads that race may each make it. None waits for
/// another, so the child of a fork cannot hang on a thread that it lacks.
#[inline]
pub(crate) fn once<T>(cell: &OnceBox<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    cell.get_or_try_init(|| make().map(Box::new))
}

/// Writes the `items` to the start of `out`, as many as fit.
#[inline(always)]
pub(crate) fn fill_from<T>(out: &mut [T], items: impl IntoIterator<Item = T>) {
    for (to, item) in out.iter_mut().zip(items) {
        *to = item;
    }
}
