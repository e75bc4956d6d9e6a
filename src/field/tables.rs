//! What each kind of field's vector arithmetic looks up. All of it is derived from the logs.

use bytemuck::cast_slice_mut;
use once_cell::race::OnceBox;

use super::affine::{self, Embedding, combination};
use super::byte_logs::ByteLogs;
use super::digits::Digits;
use super::nibble_pairs::NibblePairs;
use super::symbol::MAX_DEGREE;
use crate::error::Result;
use crate::memory;
use crate::simd::{Aligned, Raw, Simd, cast};

/// How x^0, x^1, … are usually written.
pub(super) const POLYNOMIAL_BASIS: [u16; MAX_DEGREE] = [
    0x1, 0x2, 0x4, 0x8, 0x10, 0x20, 0x40, 0x80, 0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000,
    0x8000,
];

/// Which vector arithmetic serves a field, with its tables.
pub(crate) enum Kind {
    Binary8(Box<Nibbles8>),
    Binary16(Nibbles16),
    Prime(Montgomery),
    Extension(Digits),
}

#[repr(C, align(64))]
pub(crate) struct Nibbles8 {
    /// For each c, c times every low nibble, and c times every high nibble.
    pub(super) multiples: [[[u8; 16]; 2]; 256],
    /// For each c, c times every polynomial of degree below 4. In the usual basis those are the low
    /// nibbles.
    pub(super) cubics: [[u8; 16]; 256],
    /// The change to the polynomial basis, for the low and the high nibble.
    pub(super) to_polynomial: [[u8; 16]; 2],
    /// For GFNI: the product with each c, and the way into AES's field and back, if there is one.
    pub(super) matrices: [[u8; 8]; 256],
    pub(super) embedding: Option<Embedding>,
    pub(super) x_to_the_4: u8,
    /// For a carry-less product: x⁸, if the field is GF(256) in the usual basis.
    pub(super) x_to_the_8: Option<u8>,
    pub(super) pairs: Option<NibblePairs>,
    pub(super) has_high_nibble: bool,
    /// A copy of the field's that needs no bounds check.
    pub(super) inverse: [u8; 256],
    pub(super) logs: ByteLogs,
    /// Made only for a back end with no byte shuffle.
    products: OnceBox<Aligned<ProductTable>>,
}

/// The whole multiplication table.
pub(crate) type ProductTable = [[u8; 256]; 256];

impl Nibbles8 {
    /// `monomials[j]` is how x^j is written.
    pub(super) fn new(
        mul: impl Fn(usize, usize) -> u16,
        powers: &[u16],
        monomials: [u8; 8],
    ) -> Box<Self> {
        let multiples = |c: usize, basis: &[u8]| {
            let mut products = [[0]; 16];
            span(&mut products, |bit| {
                [mul(c, basis[bit.ilog2() as usize].into()) as u8]
            });
            products.map(|[product]| product)
        };
        let mut written = [[0]; 256];
        span(&mut written, |bit| [monomials[bit.ilog2() as usize]]);
        // The inverse of `written`, on the q polynomials of degree below m.
        let mut polynomials = [0; 256];
        for (polynomial, &[symbol]) in written[..=powers.len()].iter().enumerate() {
            polynomials[usize::from(symbol)] = polynomial as u8;
        }
        let to_polynomial =
            [0, 4].map(|shift| std::array::from_fn(|nibble| polynomials[nibble << shift]));

        let mut tables = Box::new(Self {
            multiples: [[[0; 16]; 2]; 256],
            cubics: [[0; 16]; 256],
            to_polynomial,
            matrices: [[0; 8]; 256],
            embedding: affine::embedding(powers),
            x_to_the_4: monomials[4],
            x_to_the_8: (powers.len() == 255 && monomials.map(u16::from) == POLYNOMIAL_BASIS[..8])
                .then(|| mul(0x10, 0x10) as u8),
            pairs: NibblePairs::new(&|a, b| mul(a.into(), b.into()), powers),
            has_high_nibble: powers.len() >= 16,
            inverse: [0; 256],
            logs: ByteLogs::new(powers),
            products: OnceBox::new(),
        });
        for (log, &power) in powers.iter().enumerate() {
            tables.inverse[usize::from(power)] = powers[(powers.len() - log) % powers.len()] as u8;
        }
        span::<32>(cast_slice_mut(&mut tables.multiples), |c| {
            cast([
                multiples(c, &[1, 2, 4, 8]),
                multiples(c, &[16, 32, 64, 128]),
            ])
        });
        span(&mut tables.cubics, |c| multiples(c, &monomials));
        span(&mut tables.matrices, |c| {
            affine::matrix(&|unit| mul(c, unit.into()) as u8).to_le_bytes()
        });
        tables
    }

    /// The field as pairs of nibbles, unless a carry-less product is cheaper.
    #[inline(always)]
    pub(crate) fn pairs<S: Simd>(&self, _: S) -> Option<&NibblePairs> {
        let is_carryless = S::HAS_CARRYLESS && self.x_to_the_8.is_some();
        self.pairs.as_ref().filter(|_| !is_carryless)
    }

    /// A field that is built on such a back end calls this at once, to report a lack of memory.
    pub(super) fn try_products(&self) -> Result<&ProductTable> {
        let table = memory::once(&self.products, || {
            let mut table = Aligned::<ProductTable>::zeroed(1)?;
            span(&mut table[0], |c| {
                let [of_low, of_high] = &self.multiples[c];
                std::array::from_fn(|x| of_low[x & 15] ^ of_high[x >> 4])
            });
            Ok(table)
        })?;
        Ok(&table[0])
    }

    /// It can fail only after [`Field::with_backend`](super::Field::with_backend), which has no way
    /// to say so.
    #[inline(never)]
    pub(crate) fn products(&self) -> &ProductTable {
        self.try_products()
            .expect("memory for the multiplication table")
    }
}

pub(crate) struct Nibbles16 {
    /// `multiples[j][h][b]` is (b << 8h) times every value of nibble j: 16 low bytes, then 16 high.
    /// An element's tables are the XOR of those of its two bytes.
    pub(super) multiples: Aligned<[[[Raw; 256]; 2]; 4]>,
    /// Likewise, times every polynomial of degree below 4. In the usual basis those are the values
    /// of nibble 0.
    pub(super) cubics: Aligned<[[Raw; 256]; 2]>,
    pub(super) x_to_the_4: u16,
    /// In any other basis, the polynomial that each symbol stands for.
    pub(super) polynomials: Option<Vec<u16>>,
    /// Likewise for GFNI, the matrices of the product with (b << 8h): from the low byte to itself,
    /// from the high to itself, from the low to the high, and from the high to the low.
    pub(super) matrices: Aligned<[[Raw; 256]; 2]>,
    pub(super) m: u32,
    /// x^m, reduced, if the basis is the usual one.
    pub(super) overflow: u16,
}

impl Nibbles16 {
    /// `monomials[j]` is how x^j is written.
    pub(super) fn new(
        mul: impl Fn(usize, usize) -> u16,
        m: u32,
        monomials: &[u16],
    ) -> Result<Self> {
        // The products with all sums of the first four of `basis`.
        let tabulate = |tables: &mut [[Raw; 256]; 2], basis: &[u16]| {
            for (h, table) in tables.iter_mut().enumerate() {
                span(table, |byte| {
                    let mut products = [[0; 2]; 16];
                    span(&mut products, |bit| {
                        mul(byte << (8 * h), basis[bit.ilog2() as usize].into()).to_le_bytes()
                    });
                    std::array::from_fn(|i| products[i % 16][i / 16])
                });
            }
        };
        let mut multiples = Aligned::<[[[Raw; 256]; 2]; 4]>::zeroed(1)?;
        for (tables, nibble) in multiples[0].iter_mut().zip(POLYNOMIAL_BASIS.chunks(4)) {
            tabulate(tables, nibble);
        }
        let mut cubics = Aligned::<[[Raw; 256]; 2]>::zeroed(1)?;
        tabulate(&mut cubics[0], monomials);

        let mut polynomials = None;
        if !POLYNOMIAL_BASIS.starts_with(monomials) {
            let table = polynomials.insert(memory::filled(0, 1 << m)?);
            for polynomial in 0..=u16::MAX >> (u16::BITS - m) {
                table[usize::from(combination(monomials, polynomial))] = polynomial;
            }
        }

        let mut matrices = Aligned::<[[Raw; 256]; 2]>::zeroed(1)?;
        for (h, table) in matrices[0].iter_mut().enumerate() {
            span(table, |byte| {
                let between = |from: usize, to: usize| {
                    affine::matrix(&|unit| {
                        mul(byte << (8 * h), usize::from(unit) << (8 * from)).to_le_bytes()[to]
                    })
                };
                cast([between(0, 0), between(1, 1), between(0, 1), between(1, 0)])
            });
        }
        Ok(Self {
            multiples,
            cubics,
            x_to_the_4: monomials[4],
            polynomials,
            matrices,
            m,
            overflow: mul(1 << (m - 1), 2),
        })
    }

    /// The four `matrices` of c.
    pub(crate) fn product_matrices(&self, c: u16) -> [u64; 4] {
        let [a, b]: [[u64; 4]; 2] = self.matrices_of(c).map(|&raw| cast(raw));
        std::array::from_fn(|i| a[i] ^ b[i])
    }

    /// The two entries of `matrices` whose XOR is that of c.
    #[inline(always)]
    pub(crate) fn matrices_of(&self, c: u16) -> [&Raw; 2] {
        let [of_low, of_high] = &self.matrices[0];
        [&of_low[usize::from(c & 255)], &of_high[usize::from(c >> 8)]]
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Montgomery {
    pub(super) p: u16,
    /// 1 / p mod R.
    pub(super) p_inverse: u16,
    /// R mod p.
    pub(super) r: u16,
    /// R² mod p.
    pub(super) r_squared: u16,
}

impl Montgomery {
    pub(super) fn new(p: u16) -> Self {
        // Newton's iteration: p is its own inverse to 3 bits, and each step doubles them.
        let p_inverse = (0..3).fold(p, |x, _| {
            x.wrapping_mul(2u16.wrapping_sub(p.wrapping_mul(x)))
        });
        let reduce = |x: u64| (x % u64::from(p)) as u16;
        Self {
            p,
            p_inverse,
            r: reduce(1 << 16),
            r_squared: reduce(1 << 32),
        }
    }
}

/// Tabulates a GF(2)-linear function of an index from its values at the powers of 2.
fn span<const N: usize>(table: &mut [[u8; N]], at_power: impl Fn(usize) -> [u8; N]) {
    for index in 1..table.len() {
        let rest = index & (index - 1);
        table[index] = match rest {
            0 => at_power(index),
            _ => std::array::from_fn(|i| table[rest][i] ^ table[index - rest][i]),
        };
    }
}
