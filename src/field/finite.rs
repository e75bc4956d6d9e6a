//! A finite field, and its arithmetic on single elements.

use std::fmt;
use std::sync::Arc;

use super::affine::Embedding;
use super::tables::Nibbles8;
use super::{Kind, Symbol};
use crate::error::{Result, ensure};
use crate::simd::Backend;

/// A finite field. Clones share their tables.
///
/// An element of GF(2^m) is the bits of a polynomial, x^0 lowest; one of GF(p) is a residue; and
/// one of GF(p^m) is a polynomial's coefficients, as the digits of a number in base p.
/// The arithmetic methods may panic on a value outside the field: [`Field::check`] tests for one.
///
/// ```
/// let aes = corrigo::Field::binary(8, 0x11b)?;
/// assert_eq!(aes.mul(0x53, 0xca), 1);
/// assert_eq!(aes.alpha(), 3);
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone)]
pub struct Field {
    pub(super) tables: Arc<Tables>,
    pub(super) backend: Backend,
}

pub(super) struct Tables {
    pub(super) order: usize,
    pub(super) characteristic: u32,
    /// The log of 0 is 2(q - 1), where `exp` turns to zeros: a product needs no branch.
    pub(super) log: Vec<u32>,
    pub(super) exp: Vec<u16>,
    /// With 0 for 0.
    pub(super) inverse: Vec<u16>,
    pub(super) kind: Kind,
}

impl Field {
    /// The same field on another back end. Codes built on it run there too.
    pub fn with_backend(&self, backend: Backend) -> Self {
        if let Kind::Binary8(tables) = self.kind()
            && !backend.has_shuffle()
        {
            // Made now, so that no later call allocates it.
            tables.products();
        }
        Self {
            tables: Arc::clone(&self.tables),
            backend,
        }
    }

    /// The back end of the bulk arithmetic.
    #[inline]
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// q, the number of elements.
    #[inline]
    pub fn order(&self) -> usize {
        self.tables.order
    }

    /// p for GF(p^m).
    #[inline]
    pub fn characteristic(&self) -> u32 {
        self.tables.characteristic
    }

    /// The degree over the prime field: m for GF(p^m).
    pub fn degree(&self) -> u32 {
        if self.is_binary() {
            self.order().ilog2()
        } else {
            (self.order() as u32).ilog(self.characteristic())
        }
    }

    /// The generator α: the smallest primitive element.
    pub fn alpha(&self) -> u16 {
        self.exp(1)
    }

    /// The unit. It is written 1 in every field but that of the CCSDS dual basis.
    #[inline]
    pub fn one(&self) -> u16 {
        self.tables.exp[0]
    }

    /// a + b.
    #[inline]
    pub fn add(&self, a: u16, b: u16) -> u16 {
        if self.is_binary() {
            return a ^ b;
        }
        if let Kind::Extension(digits) = self.kind() {
            return digits.add(a, b);
        }
        let sum = u32::from(a) + u32::from(b);
        sum.min(sum.wrapping_sub(self.characteristic())) as u16
    }

    /// a - b.
    #[inline]
    pub fn sub(&self, a: u16, b: u16) -> u16 {
        if self.is_binary() {
            a ^ b
        } else {
            self.add(a, self.neg(b))
        }
    }

    /// -a.
    #[inline]
    pub fn neg(&self, a: u16) -> u16 {
        match self.kind() {
            Kind::Prime(_) if a != 0 => self.characteristic() as u16 - a,
            Kind::Extension(digits) => digits.neg(a),
            _ => a,
        }
    }

    /// a · b.
    #[inline]
    pub fn mul(&self, a: u16, b: u16) -> u16 {
        self.tables.exp[self.raw_log(a) + self.raw_log(b)]
    }

    /// a / b, unless b is 0.
    pub fn div(&self, a: u16, b: u16) -> Option<u16> {
        (b != 0).then(|| self.quotient(a, b))
    }

    /// 1 / a, unless a is 0.
    pub fn inv(&self, a: u16) -> Option<u16> {
        (a != 0).then(|| self.reciprocal(a))
    }

    /// a^exponent, with 0^0 = 1.
    pub fn pow(&self, a: u16, exponent: u64) -> u16 {
        match self.log(a) {
            Some(log) => self.exp(u64::from(log) * self.reduced(exponent)),
            None if exponent == 0 => self.one(),
            None => 0,
        }
    }

    /// α^exponent.
    #[inline]
    pub fn exp(&self, exponent: u64) -> u16 {
        self.tables.exp[self.reduced(exponent) as usize]
    }

    /// An exponent modulo q - 1. Most are small, and a division is slow.
    #[inline]
    fn reduced(&self, exponent: u64) -> u64 {
        if exponent < self.units() {
            exponent
        } else {
            exponent % self.units()
        }
    }

    /// The logarithm to base α, unless a is 0.
    #[inline]
    pub fn log(&self, a: u16) -> Option<u32> {
        (a != 0).then(|| self.raw_log(a) as u32)
    }

    /// q - 1, the order of α.
    #[inline]
    pub(crate) fn units(&self) -> u64 {
        self.order() as u64 - 1
    }

    #[inline]
    pub(crate) fn is_binary(&self) -> bool {
        self.characteristic() == 2
    }

    /// Whether this is GF(2^m) with m ≤ 8.
    #[inline]
    pub(crate) fn is_binary8(&self) -> bool {
        matches!(self.kind(), Kind::Binary8(_))
    }

    /// Whether it is such a field, on a back end that multiplies its bytes in vectors.
    #[inline]
    pub(crate) fn shuffles_bytes(&self) -> bool {
        self.is_binary8() && self.backend.has_shuffle()
    }

    /// For a field known to be GF(2^m) with m ≤ 8.
    #[inline(always)]
    pub(crate) fn byte_tables(&self) -> &Nibbles8 {
        let Kind::Binary8(tables) = self.kind() else {
            unreachable!("a field of bytes")
        };
        tables
    }

    /// Its way into AES's field, if it lies inside that one and the back end has GFNI.
    pub(crate) fn embedding(&self) -> Option<Embedding> {
        match self.kind() {
            Kind::Binary8(tables) if self.backend.has_gfni() => tables.embedding,
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Kind {
        &self.tables.kind
    }

    #[inline]
    pub(super) fn raw_log(&self, a: u16) -> usize {
        self.tables.log[usize::from(a)] as usize
    }

    /// 1 / a, with 0 for 0.
    #[inline]
    pub(crate) fn reciprocal(&self, a: u16) -> u16 {
        self.tables.inverse[usize::from(a)]
    }

    /// a / b, with 0 when b is 0.
    #[inline]
    pub(crate) fn quotient(&self, a: u16, b: u16) -> u16 {
        self.mul(a, self.reciprocal(b))
    }

    /// The product of non-zero factors, as a sum of logs.
    #[inline]
    pub(crate) fn product(&self, factors: impl Iterator<Item = u16>) -> u16 {
        self.exp(factors.map(|factor| self.raw_log(factor) as u64).sum())
    }

    /// a + a + … + a, `count` times.
    #[inline]
    pub(crate) fn times(&self, count: usize, a: u16) -> u16 {
        if self.is_binary() {
            return if count % 2 == 1 { a } else { 0 };
        }
        self.mul((count as u32 % self.characteristic()) as u16, a)
    }

    /// Checks that `S` is wide enough for this field.
    #[inline]
    pub(crate) fn check_width<S: Symbol>(&self) -> Result<()> {
        ensure!(
            self.order() <= S::RANGE,
            Parameter,
            "{self} does not fit in 8 bits: use the _u16 call"
        );
        Ok(())
    }

    /// Whether every symbol is an element.
    #[inline]
    pub(crate) fn contains<S: Symbol>(&self, symbols: &[S]) -> bool {
        self.order() >= S::RANGE || self.scan(symbols)
    }

    /// [`Self::contains`], for a field that is smaller than the type of its symbols.
    #[inline(never)]
    fn scan<S: Symbol>(&self, symbols: &[S]) -> bool {
        let bytes: &[u8] = bytemuck::cast_slice(symbols);
        let Some(last) = bytes.last_chunk().filter(|_| self.is_binary()) else {
            let largest = symbols.iter().fold(S::default(), |a, &b| a.max(b));
            return usize::from(largest.get()) < self.order();
        };
        // Eight bytes at a time, of which the last may overlap, since a short word feels each step.
        let limbs = bytes.as_chunks().0.iter();
        let bits = limbs.fold(u64::from_ne_bytes(*last), |bits, limb| {
            bits | u64::from_ne_bytes(*limb)
        });
        let in_each_symbol = u64::MAX / (S::RANGE as u64 - 1);
        bits & !(self.units() * in_each_symbol) == 0
    }

    /// Checks that every symbol is an element. The error calls the buffer `name`.
    #[inline]
    pub fn check<S: Symbol>(&self, name: &str, symbols: &[S]) -> Result<()> {
        self.check_width::<S>()?;
        if self.contains(symbols) {
            return Ok(());
        }
        self.check_each(name, symbols)
    }

    #[cold]
    #[inline(never)]
    fn check_each<S: Symbol>(&self, name: &str, symbols: &[S]) -> Result<()> {
        symbols
            .iter()
            .enumerate()
            .try_for_each(|(position, symbol)| self.check_at(name, position, symbol.get()))
    }

    pub(crate) fn check_at(&self, name: &str, position: usize, value: u16) -> Result<()> {
        ensure!(
            usize::from(value) < self.order(),
            Symbol,
            "{name} holds {value} at position {position}, which is outside {self}"
        );
        Ok(())
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.order())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} on {}", self.backend.name())
    }
}
