//! Products of polynomials, which equal `textbook::polynomial::multiply`.
//!
//! Short ones are done as at school, with the longer factor across the vectors. Long ones go to a
//! transform. One further path, Karatsuba's, serves the fields with no transform and the lengths
//! before the NTT pays. With it (14000,7000) over GF(65521) encodes 1.7 times as fast, and
//! (6552,3276) over GF(3^10) 2.4 times.

use super::{additive, ntt};
use crate::error::Result;
use crate::field::Field;
use crate::memory;

// The lengths of the shorter factor from which each method is used, with its gain there on AVX2.

/// Level with the schoolbook method from here to twice this.
const ADDITIVE_FFT: usize = 160;
/// 1.15 over GF(929), and 1.0 at half this.
const KARATSUBA: usize = 1000;
/// For GF(p^m), whose products are not in vectors: 1.1 over GF(3^6).
const SCALAR_KARATSUBA: usize = 64;
/// Level with Karatsuba's method, and 1.4 at twice this.
const NTT: usize = 8000;

/// A transform's length is a power of 2. Fewer terms than this past one are cheaper on their own.
const EXCESS: usize = ADDITIVE_FFT / 2;

enum Method {
    Schoolbook,
    /// As two products, with the longer factor cut at this term.
    Cut(usize),
    Karatsuba,
    AdditiveFft,
    Ntt,
}

fn choose(field: &Field, short: usize, long: usize) -> Method {
    // After the cut below, the product is at most three times as long as the shorter factor.
    let has_fft = additive::can_multiply(field, 3 * short);
    let is_scalar = !field.is_binary() && field.degree() > 1;
    let has_ntt = field.degree() == 1 && short >= NTT;
    let schoolbook_end = if has_fft {
        ADDITIVE_FFT
    } else if is_scalar {
        SCALAR_KARATSUBA
    } else {
        KARATSUBA
    };
    let excess = short + long - (1 << (short + long).ilog2());

    if short < schoolbook_end {
        Method::Schoolbook
    } else if long > 2 * short {
        Method::Cut(long / 2)
    } else if (has_fft || has_ntt) && (1..EXCESS).contains(&excess) {
        Method::Cut(long - excess)
    } else if has_fft {
        Method::AdditiveFft
    } else if has_ntt {
        Method::Ntt
    } else {
        Method::Karatsuba
    }
}

/// The product of two non-empty polynomials.
pub(crate) fn multiply(field: &Field, a: &[u16], b: &[u16]) -> Result<Vec<u16>> {
    let short = if a.len() < b.len() { a } else { b };
    let long = if a.len() < b.len() { b } else { a };
    match choose(field, short.len(), long.len()) {
        Method::Schoolbook => schoolbook(field, short, long),
        Method::Cut(cut) => in_two_parts(field, short, long, cut),
        Method::Karatsuba => karatsuba(field, short, long),
        Method::AdditiveFft => additive::multiply(field, a, b),
        Method::Ntt => ntt::multiply(field.characteristic(), a, b),
    }
}

/// The terms of the product to which every term of `a` adds: one more than `b` is longer.
pub(crate) fn middle_product(field: &Field, a: &[u16], b: &[u16]) -> Result<Vec<u16>> {
    let count = b.len() + 1 - a.len();
    let mut sums = memory::filled(0, count)?;
    // In pieces of `count` terms, so that little of each product is thrown away.
    for (i, piece) in a.rchunks(count).enumerate() {
        let product = multiply(field, piece, &b[i * count..][..piece.len() + count - 1])?;
        field.add_multiple(field.one(), &product[piece.len() - 1..][..count], &mut sums);
    }
    Ok(sums)
}

/// Adds c · x^`shift` · `poly` to `sum`, which must be long enough.
pub(crate) fn add_at(field: &Field, sum: &mut [u16], shift: usize, c: u16, poly: &[u16]) {
    if c != 0 && !poly.is_empty() {
        field.add_multiple(c, poly, &mut sum[shift..shift + poly.len()]);
    }
}

fn schoolbook(field: &Field, short: &[u16], long: &[u16]) -> Result<Vec<u16>> {
    let mut product = memory::filled(0, short.len() + long.len() - 1)?;
    for (i, &c) in short.iter().enumerate() {
        add_at(field, &mut product, i, c, long);
    }
    Ok(product)
}

fn in_two_parts(field: &Field, short: &[u16], long: &[u16], cut: usize) -> Result<Vec<u16>> {
    let mut product = memory::filled(0, short.len() + long.len() - 1)?;
    add_at(
        field,
        &mut product,
        0,
        field.one(),
        &multiply(field, short, &long[..cut])?,
    );
    add_at(
        field,
        &mut product,
        cut,
        field.one(),
        &multiply(field, short, &long[cut..])?,
    );
    Ok(product)
}

/// With y = x^half, (a + by)(c + dy) = ac + ((a + b)(c + d) - ac - bd)y + bd·y²: three products for
/// four.
fn karatsuba(field: &Field, short: &[u16], long: &[u16]) -> Result<Vec<u16>> {
    let half = (long.len() / 2).min(short.len() - 1);
    let one = field.one();
    let (a, b) = short.split_at(half);
    let (c, d) = long.split_at(half);
    let sum = |low: &[u16], high: &[u16]| {
        let mut sum = memory::copied(low)?;
        memory::grow(&mut sum, high.len())?;
        add_at(field, &mut sum, 0, one, high);
        Ok(sum)
    };
    let mut product = memory::filled(0, short.len() + long.len() + half)?;
    add_at(
        field,
        &mut product,
        half,
        one,
        &multiply(field, &sum(a, b)?, &sum(c, d)?)?,
    );
    for (shift, part) in [
        (0, multiply(field, a, c)?),
        (2 * half, multiply(field, b, d)?),
    ] {
        add_at(field, &mut product, shift, one, &part);
        add_at(field, &mut product, half, field.neg(one), &part);
    }
    product.truncate(short.len() + long.len() - 1);
    Ok(product)
}
