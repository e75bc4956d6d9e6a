//! Memory aligned to cache lines, so that no vector straddles two.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};

use super::unroll;
use super::vector::{Raw, Vector};
use crate::error::Result;
use crate::memory;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Line([u8; 64]);

// SAFETY: a line is 64 bytes of any value, with no padding.
unsafe impl Zeroable for Line {}
// SAFETY: as above.
unsafe impl Pod for Line {}

/// A value that starts a cache line, as an array of bytes on the stack otherwise would not.
#[repr(align(64))]
pub(crate) struct LineAligned<T>(pub T);

/// The cache lines that hold `len` items.
pub(crate) const fn lines_for<T>(len: usize) -> usize {
    len.saturating_mul(size_of::<T>())
        .div_ceil(size_of::<Line>())
}

#[inline(never)]
fn zeroed_lines(count: usize) -> Result<Vec<Line>> {
    let mut lines = memory::with_capacity::<Line>(count)?;
    // SAFETY: there is room for `count` lines, and zeros are a line. Unlike `resize`, this becomes
    // the C library's widest stores.
    unsafe {
        lines.as_mut_ptr().write_bytes(0, count);
        lines.set_len(count);
    }
    Ok(lines)
}

/// A slice on the heap, zero at first.
pub(crate) struct Aligned<T> {
    lines: Vec<Line>,
    len: usize,
    items: PhantomData<T>,
}

impl<T: Pod> Aligned<T> {
    pub(crate) fn zeroed(len: usize) -> Result<Self> {
        const { assert!(align_of::<T>() <= align_of::<Line>()) };
        Ok(Self {
            lines: zeroed_lines(lines_for::<T>(len))?,
            len,
            items: PhantomData,
        })
    }
}

impl<T: Pod> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `zeroed` made the lines long and aligned enough, and any bytes are a `T`.
        unsafe { std::slice::from_raw_parts(self.lines.as_ptr().cast(), self.len) }
    }
}

impl<T: Pod> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and a `T` has no padding to write into the lines.
        unsafe { std::slice::from_raw_parts_mut(self.lines.as_mut_ptr().cast(), self.len) }
    }
}

/// Declares a struct whose fields have one type of number, so that a [`Scratch`] can hold it.
macro_rules! record {
    (
        $(#[$doc:meta])*
        $visibility:vis struct $name:ident: $type:ty { $($(#[$each:meta])* $field:ident,)+ }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[repr(C)]
        $visibility struct $name {
            $($(#[$each])* pub $field: $type,)+
        }

        // SAFETY: each field may be zeros.
        #[allow(unsafe_code, reason = "the macro is in `simd`")]
        unsafe impl bytemuck::Zeroable for $name where $type: bytemuck::Zeroable {}
        // SAFETY: each field may be any bytes, and fields of one type have no padding between them.
        #[allow(unsafe_code, reason = "the macro is in `simd`")]
        unsafe impl bytemuck::Pod for $name where $type: bytemuck::Pod {}
    };
}

pub(crate) use record;

/// A constant number of lines is cleared by a few stores, in less time than a call to `memset`.
const FEW: usize = 2;

/// Working memory: up to `LINES` cache lines on the stack, and the heap beyond that.
pub(crate) struct Scratch<const LINES: usize> {
    stack: [MaybeUninit<Line>; LINES],
    heap: Option<Vec<Line>>,
}

impl<const LINES: usize> Scratch<LINES> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            stack: [const { MaybeUninit::uninit() }; LINES],
            heap: None,
        }
    }

    /// `len` zeros. Only these are cleared, so a roomy stack costs a short word nothing.
    #[inline(always)]
    pub(crate) fn zeroed<T: Pod>(&mut self, len: usize) -> Result<&mut [T]> {
        const { assert!(align_of::<T>() <= align_of::<Line>()) };
        let few = const { FEW * size_of::<Line>() / size_of::<T>() };
        let start: *mut T = if len <= 2 * few && 2 * FEW <= LINES {
            self.stack[..FEW].fill(MaybeUninit::new(Line::zeroed()));
            if len > few {
                self.stack[FEW..2 * FEW].fill(MaybeUninit::new(Line::zeroed()));
            }
            self.stack.as_mut_ptr().cast()
        } else {
            many(&mut self.stack, &mut self.heap, lines_for::<T>(len))?.cast()
        };
        // SAFETY: aligned lines at `start` were just zeroed, they hold `len` items, any
        // bytes are a `T`, and the result borrows `self`.
        Ok(unsafe { std::slice::from_raw_parts_mut(start, len) })
    }
}

/// Zeroes `needed` lines: on the `stack` if they fit, and otherwise on the `heap`.
#[inline(never)]
fn many(
    stack: &mut [MaybeUninit<Line>],
    heap: &mut Option<Vec<Line>>,
    needed: usize,
) -> Result<*mut Line> {
    if let Some(lines) = stack.get_mut(..needed) {
        // SAFETY: it writes exactly `lines`. Unlike `fill`, this becomes the C library's widest
        // stores.
        unsafe { lines.as_mut_ptr().write_bytes(0, needed) };
        return Ok(lines.as_mut_ptr().cast());
    }
    let lines = zeroed_lines(needed)?;
    Ok(heap.insert(lines).as_mut_ptr())
}

/// Up to N items on the stack, of which only those pushed are written. None is ever dropped.
#[repr(C, align(32))]
pub(crate) struct Filling<T, const N: usize> {
    items: [MaybeUninit<T>; N],
    len: usize,
}

impl<T, const N: usize> Filling<T, N> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            items: [const { MaybeUninit::uninit() }; N],
            len: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        self.items[self.len].write(item);
        self.len += 1;
    }

    /// Replaces the items by the first `count` of a sequence.
    #[inline(always)]
    pub(crate) fn set(&mut self, count: usize, mut item: impl FnMut(usize) -> T) {
        for (i, place) in self.items[..count].iter_mut().enumerate() {
            place.write(item(i));
        }
        self.len = count;
    }
}

impl<const N: usize> Filling<Raw, N> {
    /// Straight from the registers, with one check for them all.
    #[inline(always)]
    pub(crate) fn extend(&mut self, vectors: [impl Vector<Raw = Raw>; 16]) {
        let items = &mut self.items[self.len..][..16];
        unroll!(for i in 0..16 {
            items[i].write(vectors[i].raw());
        });
        self.len += 16;
    }
}

impl<T, const N: usize> Deref for Filling<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: whatever set `len` has written the first `len` items.
        unsafe { std::slice::from_raw_parts(self.items.as_ptr().cast(), self.len) }
    }
}

impl<T, const N: usize> DerefMut for Filling<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.items.as_mut_ptr().cast(), self.len) }
    }
}
