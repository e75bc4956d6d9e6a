//! Many buffers of one length, read or written across with no bounds check for each.

use std::marker::PhantomData;
use std::ops::Range;

use super::unroll_twice;

/// Buffers that are each at least `len` long.
#[derive(Clone, Copy)]
pub(crate) struct Buffers<'a> {
    buffers: &'a [&'a [u8]],
    len: usize,
}

impl<'a> Buffers<'a> {
    #[inline(always)]
    pub(crate) fn new(buffers: &'a [&'a [u8]], len: usize) -> Self {
        assert!(buffers.iter().all(|buffer| buffer.len() >= len));
        Self { buffers, len }
    }

    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        self.buffers.len()
    }

    /// `width` bytes of each, from `start` on.
    #[inline(always)]
    pub(crate) fn parts(
        self,
        start: usize,
        width: usize,
    ) -> impl ExactSizeIterator<Item = &'a [u8]> + Clone {
        assert!(width <= self.len && start <= self.len - width);
        // SAFETY: by that assertion and the one in `new`, the part is inside every buffer.
        self.buffers
            .iter()
            .map(move |buffer| unsafe { buffer.get_unchecked(start..start + width) })
    }
}

/// The same part of up to N buffers, chosen from a list.
pub(crate) struct Chosen<'a, const N: usize> {
    /// Null where none was chosen.
    starts: [*mut u8; N],
    len: usize,
    buffers: PhantomData<&'a mut [u8]>,
}

impl<'a, const N: usize> Chosen<'a, N> {
    /// The `indices` must differ. One that is out of range chooses none.
    #[inline(always)]
    pub(crate) fn new(
        buffers: &'a mut [&mut [u8]],
        indices: &[usize; N],
        part: Range<usize>,
    ) -> Self {
        let mut starts = [std::ptr::null_mut(); N];
        for (start, &index) in starts.iter_mut().zip(indices) {
            if let Some(buffer) = buffers.get_mut(index) {
                *start = buffer[part.clone()].as_mut_ptr();
            }
        }
        Self {
            starts,
            len: part.len(),
            buffers: PhantomData,
        }
    }

    /// Writes `bytes[i]` at an `offset` into each part i that there is.
    #[inline(always)]
    pub(crate) fn write<const BYTES: usize>(&mut self, offset: usize, bytes: [[u8; BYTES]; N]) {
        assert!(BYTES <= self.len && offset <= self.len - BYTES);
        unroll_twice!(for i in 0..N {
            let start = self.starts[i];
            if !start.is_null() {
                // SAFETY: the part is borrowed, and by the assertion the bytes lie inside it.
                unsafe { *start.add(offset).cast() = bytes[i] };
            }
        });
    }
}

/// Asks the CPU to fetch as many bytes as `items` has, from `distance` bytes further on.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], distance: usize) {
    for offset in (0..size_of_val(items)).step_by(64) {
        let _address = items.as_ptr().wrapping_byte_add(distance + offset);
        // SAFETY: every x86-64 has the instruction, and it is only a hint, valid at any address.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(_address.cast())
        };
    }
}
