//! A binary BCH code and its tables.

use std::fmt;
use std::sync::Arc;

use super::decode::{Locator, supercode};
use super::generator;
use super::remainder::Divider;
use super::shape::Shape;
use crate::error::{Result, check_error_limit, ensure};
use crate::field::Field;
use crate::flags::flags;
use crate::poly::Modulus;
use crate::rs::ReedSolomon;

/// GF(4) would hold only the repetition code of three bits.
const LEAST_M: u32 = 3;

flags! {
    /// How a [`Bch`] code's words are stored. With no flag they have the bytes of Linux's
    /// `lib/bch`.
    BchFlags {
        /// No flag.
        NONE = 0;
        /// The first bit of each byte is its least significant, as with `lib/bch`'s `swap_bits`.
        SWAP_BITS = 1;
        /// A word of all ones, but for up to t bits, is an erased page of flash. Decoding sets all
        /// of its bytes to 0xff, and adds [`Bch::ERASED`] to its result.
        ERASED_PAGES = 2;
    }
}

/// A binary BCH code, with the roots α to α^2t. Clones share their tables.
///
/// A word's data and its parity lie in separate buffers, and each starts at the top bit of a byte.
/// The spare bits at their ends are no part of the word.
///
/// ```
/// use corrigo::{Bch, BchFlags, Field};
///
/// let code = Bch::new(&Field::binary(7, 0x89)?, 40, 8, BchFlags::NONE)?;
/// let mut parity = [0; 7];
/// code.encode(b"hello", &mut parity)?;
/// let mut data = *b"jelly";
/// let mut flipped = [0];
/// code.decode(&mut data, &mut parity, Some(&mut flipped), None)?;
/// assert_eq!((&data, flipped), (b"hello", [4]));
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone)]
pub struct Bch {
    pub(super) code: Arc<Code>,
    limit: usize,
}

pub(super) struct Code {
    pub field: Field,
    pub t: usize,
    pub shape: Shape,
    /// The bits that count in the parity's last limb.
    pub last_limb_mask: u64,
    pub has_erased_pages: bool,
    pub generator: Modulus,
    pub divider: Divider,
    pub locator: Locator,
}

impl Bch {
    /// Added to the result of an erased page, beside the number of its bits that were 0. It is
    /// above any t.
    pub const ERASED: i32 = 0x10000;

    /// The code over GF(2^m), for m = 3 to 16, that corrects t errors in `data_bits` and their
    /// parity. Those are together at most 2^m - 1 bits, and with fewer the code is shortened.
    pub fn new(field: &Field, data_bits: usize, t: u32, flags: BchFlags) -> Result<Self> {
        let m = field.degree();
        ensure!(
            field.is_binary() && m >= LEAST_M,
            Parameter,
            "a binary BCH code needs a field GF(2^m) with m from {LEAST_M} to 16, not {field}"
        );
        let longest = field.order() - 1;
        let t = t as usize;
        ensure!(
            (1..=longest / 2).contains(&t),
            Parameter,
            "t is {t}, but over {field} it must be from 1 to {}",
            longest / 2
        );
        let factors = generator::factors(field, t)?;
        let parity_bits: usize = factors.iter().map(|factor| factor.ilog2() as usize).sum();
        ensure!(
            (1..=longest - parity_bits).contains(&data_bits),
            Parameter,
            "data_bits is {data_bits}, but must be from 1 to {}: a word over {field} has at most \
             {longest} bits, and t = {t} takes {parity_bits} of them",
            longest - parity_bits
        );

        let shape = Shape {
            data_bits,
            parity_bits,
            parity_len: (m as usize * t).div_ceil(8),
            is_swapped: flags.contains(BchFlags::SWAP_BITS),
        };
        let generator = Modulus::product(&factors, parity_bits)?;
        let code = Code {
            field: field.clone(),
            t,
            shape,
            last_limb_mask: shape.last_limb_mask(parity_bits),
            has_erased_pages: flags.contains(BchFlags::ERASED_PAGES),
            divider: Divider::new(field.backend(), &shape, &generator)?,
            locator: Locator::new(field, &shape, t)?,
            generator,
        };
        Ok(Self {
            code: Arc::new(code),
            limit: t,
        })
    }

    /// The same code, correcting at most `max_errors` bits.
    ///
    /// It then never miscorrects a word with up to 2t - `max_errors` errors.
    pub fn with_limit(&self, max_errors: usize) -> Result<Self> {
        check_error_limit(self, max_errors, self.code.t)?;
        Ok(Self {
            limit: max_errors,
            ..self.clone()
        })
    }

    /// The field of the generator's roots.
    #[inline]
    pub fn field(&self) -> &Field {
        &self.code.field
    }

    /// The bits in a word, data and parity together.
    #[inline]
    pub fn n(&self) -> usize {
        self.code.shape.n()
    }

    /// The bits of data in a word.
    #[inline]
    pub fn k(&self) -> usize {
        self.code.shape.data_bits
    }

    /// The most errors corrected: t, or a lower limit.
    #[inline]
    pub fn t(&self) -> usize {
        self.limit
    }

    /// The bytes of a word's data, ⌈k / 8⌉.
    #[inline]
    pub fn data_len(&self) -> usize {
        self.code.shape.data_len()
    }

    /// The bytes of a word's parity, ⌈m · t / 8⌉. Only its first n - k bits count.
    #[inline]
    pub fn parity_len(&self) -> usize {
        self.code.shape.parity_len
    }

    /// The designed distance, 2t + 1.
    pub(crate) fn distance(&self) -> usize {
        2 * self.code.t + 1
    }

    pub(crate) fn supercode(&self) -> Result<ReedSolomon> {
        supercode(self.field(), self.n(), self.code.t)
    }

    pub(crate) fn generator(&self) -> &Modulus {
        &self.code.generator
    }
}

impl fmt::Debug for Bch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BCH({},{}) over {}", self.n(), self.k(), self.field())
    }
}
