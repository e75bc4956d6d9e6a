//! The integer types that hold field elements.

use std::fmt::Debug;

use bytemuck::Pod;

use crate::error::Result;
use crate::simd::Scratch;

/// The elements in a block.
pub(crate) const LANES: usize = 32;

/// The most elements in a field of bytes, and so the most symbols, terms or shards of a code over
/// one.
pub(crate) const MAX_BYTE_ORDER: usize = 256;

/// The degree of the largest binary field.
pub(crate) const MAX_DEGREE: usize = 16;

mod sealed {
    pub trait Sealed {}
    impl Sealed for u8 {}
    impl Sealed for u16 {}
}

/// What a word is made of: `u8` for fields of up to 256 elements, `u16` for any field.
pub trait Symbol: sealed::Sealed + Pod + Default + Debug + Ord + Send + Sync {
    /// How many values the type has.
    const RANGE: usize = 1 << (8 * size_of::<Self>());

    /// The symbol for an element that fits.
    fn new(element: u16) -> Self;

    /// The element.
    fn get(self) -> u16;
}

impl Symbol for u8 {
    #[inline(always)]
    fn new(element: u16) -> Self {
        element as u8
    }

    #[inline(always)]
    fn get(self) -> u16 {
        self.into()
    }
}

impl Symbol for u16 {
    #[inline(always)]
    fn new(element: u16) -> Self {
        element
    }

    #[inline(always)]
    fn get(self) -> u16 {
        self
    }
}

/// Copies as many symbols as the shorter slice has.
#[inline(always)]
pub(crate) fn convert<A: Symbol, B: Symbol>(source: &[A], target: &mut [B]) {
    if size_of::<A>() == size_of::<B>() {
        let len = source.len().min(target.len());
        return target[..len].copy_from_slice(bytemuck::cast_slice(&source[..len]));
    }
    for (to, from) in target.iter_mut().zip(source) {
        *to = B::new(from.get());
    }
}

/// A caller's symbols of either width, so that a kernel is compiled once for both.
#[derive(Clone, Copy)]
pub(crate) enum Symbols<'a> {
    Bytes(&'a [u8]),
    Shorts(&'a [u16]),
}

impl<'a, S: Symbol> From<&'a [S]> for Symbols<'a> {
    #[inline(always)]
    fn from(symbols: &'a [S]) -> Self {
        match size_of::<S>() {
            1 => Self::Bytes(bytemuck::cast_slice(symbols)),
            _ => Self::Shorts(bytemuck::cast_slice(symbols)),
        }
    }
}

impl<'a> Symbols<'a> {
    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Bytes(symbols) => symbols.len(),
            Self::Shorts(symbols) => symbols.len(),
        }
    }

    /// A copy with `gap` zeros put in before symbol `at`.
    pub(crate) fn with_gap<const N: usize>(
        self,
        at: usize,
        gap: usize,
        scratch: &mut Scratch<N>,
    ) -> Result<&[u16]> {
        let copy = scratch.zeroed::<u16>(self.len() + gap)?;
        match self {
            Self::Bytes(symbols) => convert(symbols, copy),
            Self::Shorts(symbols) => convert(symbols, copy),
        }
        copy.copy_within(at..self.len(), at + gap);
        copy[at..][..gap].fill(0);
        Ok(copy)
    }

    /// The symbols as `E`: borrowed if they have that width, else copied into `scratch`.
    #[inline(always)]
    pub(crate) fn view<E: Symbol, const N: usize>(
        self,
        scratch: &'a mut Scratch<N>,
    ) -> Result<&'a [E]> {
        #[inline(never)]
        fn copy<'a, S: Symbol, E: Symbol, const N: usize>(
            symbols: &[S],
            scratch: &'a mut Scratch<N>,
        ) -> Result<&'a [E]> {
            let copy = scratch.zeroed(symbols.len())?;
            SymbolsMut::from(&mut *copy).fill_from(symbols);
            Ok(copy)
        }
        match (self, size_of::<E>()) {
            (Self::Bytes(symbols), 1) => Ok(bytemuck::cast_slice(symbols)),
            (Self::Shorts(symbols), 2) => Ok(bytemuck::cast_slice(symbols)),
            (Self::Bytes(symbols), _) => copy(symbols, scratch),
            (Self::Shorts(symbols), _) => copy(symbols, scratch),
        }
    }
}

/// An output of either width.
pub(crate) enum SymbolsMut<'a> {
    Bytes(&'a mut [u8]),
    Shorts(&'a mut [u16]),
}

impl<'a, S: Symbol> From<&'a mut [S]> for SymbolsMut<'a> {
    #[inline(always)]
    fn from(symbols: &'a mut [S]) -> Self {
        match size_of::<S>() {
            1 => Self::Bytes(bytemuck::cast_slice_mut(symbols)),
            _ => Self::Shorts(bytemuck::cast_slice_mut(symbols)),
        }
    }
}

impl SymbolsMut<'_> {
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Bytes(target) => target.len(),
            Self::Shorts(target) => target.len(),
        }
    }

    /// Fills the output from the start of `source`.
    #[inline(always)]
    pub(crate) fn fill_from<E: Symbol>(self, source: &[E]) {
        #[inline(never)]
        fn resize<A: Symbol, B: Symbol>(source: &[A], target: &mut [B]) {
            convert(source, target)
        }
        match (self, size_of::<E>()) {
            (Self::Bytes(target), 1) => convert(source, target),
            (Self::Shorts(target), 2) => convert(source, target),
            (Self::Bytes(target), _) => resize(source, target),
            (Self::Shorts(target), _) => resize(source, target),
        }
    }
}
