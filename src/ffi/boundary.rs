//! The one set of pointer checks that every export uses.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::fmt::Display;
use std::slice;

use super::guard::guard;
use super::status::{CORRIGO_OK, corrigo_status, status_of};
use crate::error::{Error, Result, ensure, misuse, rarely};
use crate::memory::MAX_BUFFER_BYTES;
use crate::simd::unroll;

/// The most buffers that one export takes.
const MAX_BUFFERS: usize = 7;

#[derive(Clone, Copy)]
pub(super) struct Region {
    pub start: usize,
    pub end: usize,
}

impl Region {
    const EMPTY: Self = Self { start: 0, end: 0 };

    /// Checks that `len` elements at `pointer` could be a buffer.
    #[inline(always)]
    pub fn new<T>(name: &str, pointer: *const T, len: usize) -> Result<Self> {
        if len == 0 {
            return Ok(Self::EMPTY);
        }
        let start = pointer.addr();
        let fits = len <= MAX_BUFFER_BYTES / size_of::<T>();
        match start.checked_add(len.wrapping_mul(size_of::<T>())) {
            Some(end) if fits && start != 0 && pointer.is_aligned() => Ok(Self { start, end }),
            _ => Err(rarely(move || {
                not_a_buffer(name, start, len, align_of::<T>())
            })),
        }
    }

    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

#[cold]
#[inline(never)]
fn not_a_buffer(name: &str, start: usize, len: usize, alignment: usize) -> Error {
    match start {
        0 => misuse!(Pointer, "{name} is NULL"),
        _ if !start.is_multiple_of(alignment) => {
            misuse!(
                Pointer,
                "{name} is misaligned: its address {start:#x} is not a multiple of {alignment}"
            )
        }
        _ => misuse!(Length, "{name} has length {len}, more than memory can hold"),
    }
}

/// A buffer that C gave to be written, once it has passed the checks. This is the one place that
/// makes a `&mut` of the caller's memory.
///
/// An output may be fresh from malloc, and `from_raw_parts_mut` is documented to want initialised
/// elements. The alternatives are to clear each output first, which costs a pass and breaks the
/// promise that a failed call changes nothing, or to write the whole safe API on `MaybeUninit`. So
/// this relies on two facts instead:
///
/// 1. The compiler assumes of a reference only that it is aligned, unaliased and in bounds. What is
///    undefined is to read an uninitialised value through it.
/// 2. Nothing reads an output before writing it. `T: Copy` means that not even an assignment does,
///    to drop the old value. tests/c/fresh.c checks this under valgrind, on every kind of output.
#[inline(always)]
pub(super) unsafe fn writable<'a, T: Copy>(pointer: *mut T, len: usize) -> &'a mut [T] {
    if len == 0 {
        &mut []
    } else {
        slice::from_raw_parts_mut(pointer, len)
    }
}

#[derive(Clone, Copy)]
struct Taken {
    name: &'static str,
    region: Region,
    is_written: bool,
}

impl Taken {
    const NOTHING: Self = Self {
        name: "",
        region: Region::EMPTY,
        is_written: false,
    };
}

/// The buffers that a call has taken so far. Each new one is checked against them, so no two
/// slices alias when either is written.
#[derive(Clone)]
pub(super) struct Args {
    taken: [Taken; MAX_BUFFERS],
    count: usize,
}

impl Args {
    /// Refuses `region` if it overlaps an earlier buffer and either is written.
    #[inline(always)]
    pub fn check_apart(&self, name: &str, region: Region, written: bool) -> Result<()> {
        let mut clash = None;
        unroll!(for i in 0..MAX_BUFFERS {
            let other = &self.taken[i];
            if clash.is_none() && (written || other.is_written) && region.overlaps(other.region) {
                clash = Some(other.name);
            }
        });
        if let Some(other) = clash {
            return Err(rarely(move || misuse!(Overlap, "{name} overlaps {other}")));
        }
        Ok(())
    }

    /// Whether `region` overlaps no earlier buffer.
    #[inline(always)]
    pub fn is_clear_of(&self, region: Region) -> bool {
        let mut is_clear = true;
        unroll!(for i in 0..MAX_BUFFERS {
            is_clear &= !region.overlaps(self.taken[i].region);
        });
        is_clear
    }

    #[inline(always)]
    fn take<T>(
        &mut self,
        name: &'static str,
        pointer: *const T,
        len: usize,
        written: bool,
    ) -> Result<()> {
        let region = Region::new(name, pointer, len)?;
        self.check_apart(name, region, written)?;
        // Constant indices, so that the compiler can keep all this in registers.
        unroll!(for i in 0..MAX_BUFFERS {
            if i == self.count {
                self.taken[i] = Taken {
                    name,
                    region,
                    is_written: written,
                }
            }
        });
        debug_assert!(self.count < MAX_BUFFERS);
        self.count += 1;
        Ok(())
    }

    #[inline(always)]
    pub unsafe fn input<'a, T>(
        &mut self,
        name: &'static str,
        pointer: *const T,
        len: usize,
    ) -> Result<&'a [T]> {
        self.take(name, pointer, len, false)?;
        Ok(if len == 0 {
            &[]
        } else {
            slice::from_raw_parts(pointer, len)
        })
    }

    #[inline(always)]
    pub unsafe fn output<'a, T: Copy>(
        &mut self,
        name: &'static str,
        pointer: *mut T,
        len: usize,
    ) -> Result<&'a mut [T]> {
        self.take(name, pointer, len, true)?;
        Ok(writable(pointer, len))
    }

    pub unsafe fn text<'a>(
        &mut self,
        name: &'static str,
        pointer: *const c_char,
    ) -> Result<Cow<'a, str>> {
        ensure!(!pointer.is_null(), Pointer, "{name} is NULL");
        self.input(
            name,
            pointer.cast::<u8>(),
            CStr::from_ptr(pointer).count_bytes(),
        )
        .map(String::from_utf8_lossy)
    }

    /// An input that the caller may leave out by passing NULL.
    #[inline(always)]
    pub unsafe fn optional_input<'a, T>(
        &mut self,
        name: &'static str,
        pointer: *const T,
        len: usize,
    ) -> Result<Option<&'a [T]>> {
        let len = if pointer.is_null() { 0 } else { len };
        let input = self.input(name, pointer, len)?;
        Ok((!pointer.is_null()).then_some(input))
    }

    /// An output that the caller may decline by passing NULL.
    #[inline(always)]
    pub unsafe fn optional<'a, T: Copy>(
        &mut self,
        name: &'static str,
        pointer: *mut T,
        len: usize,
    ) -> Result<Option<&'a mut [T]>> {
        if pointer.is_null() {
            // It still takes its place in the list, so that every place is a constant.
            self.take(name, pointer, 0, true)?;
            return Ok(None);
        }
        self.output(name, pointer, len).map(Some)
    }

    /// One required result.
    #[inline(always)]
    pub unsafe fn result<'a, T: Copy>(
        &mut self,
        name: &'static str,
        pointer: *mut T,
    ) -> Result<&'a mut T> {
        Ok(&mut self.output(name, pointer, 1)?[0])
    }

    /// Runs `decode` and reports its count in `corrected`, which may be NULL: 0 if uncorrectable.
    #[inline(always)]
    pub unsafe fn count_into(
        &mut self,
        corrected: *mut usize,
        decode: impl FnOnce() -> Result<usize>,
    ) -> Result<()> {
        let corrected = self.optional("corrected", corrected, 1)?;
        let count = decode();
        match (corrected, &count) {
            (Some([out]), Ok(count)) => *out = *count,
            (Some([out]), Err(error)) if error.is_uncorrectable() => *out = 0,
            _ => {}
        }
        count.map(drop)
    }

    /// Computes one result into `out`, which is left alone on failure.
    #[inline(always)]
    pub unsafe fn answer<T: Copy>(
        &mut self,
        out: *mut T,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<()> {
        let out = self.result("out", out)?;
        *out = compute()?;
        Ok(())
    }

    /// Gives the caller a new handle.
    #[inline(always)]
    pub unsafe fn create<H>(
        &mut self,
        out: *mut *mut H,
        make: impl FnOnce() -> Result<H>,
    ) -> Result<()> {
        self.answer(out, || Ok(Box::into_raw(Box::new(make()?))))
    }
}

/// Runs the body of an export, and turns its error or panic into a status.
///
/// The guard is inlined only if `body` belongs to one export. Where exports share a generic
/// function, and one short word a call matters, give each its own parameters.
#[inline(always)]
pub(super) fn call(body: impl FnOnce(&mut Args) -> Result<()>) -> corrigo_status {
    guard(
        #[inline(always)]
        || match body(&mut Args {
            taken: [Taken::NOTHING; MAX_BUFFERS],
            count: 0,
        }) {
            Ok(()) => CORRIGO_OK,
            Err(error) => status_of(error),
        },
    )
}

#[inline(always)]
pub(super) unsafe fn handle<'a, H>(name: &str, pointer: *const H) -> Result<&'a H> {
    if pointer.is_null() || !pointer.is_aligned() {
        return Err(rarely(move || {
            not_a_buffer(name, pointer.addr(), 1, align_of::<H>())
        }));
    }
    Ok(&*pointer)
}

/// [`handle`], for the one kind that has state.
#[inline(always)]
pub(super) unsafe fn handle_mut<'a, H>(name: &str, pointer: *mut H) -> Result<&'a mut H> {
    handle(name, pointer)?;
    Ok(&mut *pointer)
}

/// A property of a handle, or 0 for NULL.
pub(super) unsafe fn property<H, T: Default>(
    name: &str,
    pointer: *const H,
    get: impl FnOnce(&H) -> T,
) -> T {
    let mut value = T::default();
    call(|_| handle(name, pointer).map(|handle| value = get(handle)));
    value
}

pub(super) unsafe fn free<H>(pointer: *mut H) {
    if !pointer.is_null() {
        drop(Box::from_raw(pointer));
    }
}

/// The choice that C numbers `value`, counting from 0.
#[inline(always)]
pub(super) fn select<T: Copy, N: Copy + Display + TryInto<usize>>(
    name: &str,
    value: N,
    choices: &[T],
) -> Result<T> {
    let choice = value
        .try_into()
        .ok()
        .and_then(|index| choices.get(index))
        .copied();
    let last = choices.len() - 1;
    let unknown = move || {
        misuse!(
            Selector,
            "{name} {value} is unknown: this call takes 0 to {last}, as corrigo.h describes"
        )
    };
    choice.ok_or_else(|| rarely(unknown))
}
