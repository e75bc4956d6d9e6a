//! Products of polynomials, by whichever method is fastest at their length.

use super::{additive_fft, ntt};
use crate::error::Result;
use crate::field::Field;
use crate::memory;

/// The lengths of the shorter factor from which each method measures faster.
const ADDITIVE_FFT: usize = 160;
const KARATSUBA: usize = 1000;
const NTT: usize = 8000;

/// Karatsuba's method pays sooner where products are not in vectors.
const SCALAR_KARATSUBA: usize = 128;

/// The product of two non-empty polynomials.
pub(crate) fn multiply(field: &Field, a: &[u16], b: &[u16]) -> Result<Vec<u16>> {
    let (short, long, len) =
        if a.len() < b.len() { (a, b, a.len() + b.len() - 1) } else { (b, a, a.len() + b.len() - 1) };
    let has_fft = additive_fft::can_multiply(field, 3 * short.len());
    let is_scalar = !field.is_binary() && field.degree() > 1;
    let is_short = short.len()
        < if has_fft {
            ADDITIVE_FFT
        } else if is_scalar {
            SCALAR_KARATSUBA
        } else {
            KARATSUBA
        };
    // A transform's length is a power of 2, so a few terms past one are better taken on their own.
    let excess = len + 1 - (1 << (len + 1).ilog2());
    let split = match long.len() {
        _ if is_short => None,
        length if length > 2 * short.len() => Some(length / 2),
        length if (has_fft || short.len() >= NTT) && (1..ADDITIVE_FFT / 2).contains(&excess) => {
            Some(length - excess)
        }
        _ if has_fft => return additive_fft::multiply(field, a, b),
        _ if field.degree() == 1 && short.len() >= NTT => return ntt::multiply(field.characteristic(), a, b),
        _ => return karatsuba(field, short, long),
    };
    let mut product = memory::filled(0, len)?;
    match split {
        None => short.iter().enumerate().for_each(|(i, &c)| add_at(field, &mut product, i, c, long)),
        Some(split) => {
            add_at(field, &mut product, 0, field.one(), &multiply(field, short, &long[..split])?);
            add_at(field, &mut product, split, field.one(), &multiply(field, short, &long[split..])?);
        }
    }
    Ok(product)
}

/// Adds c · x^`shift` · `poly` to `sum`, which must be long enough.
pub(crate) fn add_at(field: &Field, sum: &mut [u16], shift: usize, c: u16, poly: &[u16]) {
    if c != 0 && !poly.is_empty() {
        field.add_multiple(c, poly, &mut sum[shift..shift + poly.len()]);
    }
}

fn karatsuba(field: &Field, short: &[u16], long: &[u16]) -> Result<Vec<u16>> {
    let (half, one) = ((long.len() / 2).min(short.len() - 1), field.one());
    let [(a, b), (c, d)] = [short, long].map(|poly| poly.split_at(half));
    let sum = |low: &[u16], high: &[u16]| {
        let mut sum = memory::copied(low)?;
        memory::grow(&mut sum, high.len()).map(|()| add_at(field, &mut sum, 0, one, high))?;
        Ok(sum)
    };
    let mut product = memory::filled(0, short.len() + long.len() + half)?;
    add_at(field, &mut product, half, one, &multiply(field, &sum(a, b)?, &sum(c, d)?)?);
    for (shift, part) in [(0, multiply(field, a, c)?), (2 * half, multiply(field, b, d)?)] {
        add_at(field, &mut product, shift, one, &part);
        add_at(field, &mut product, half, field.neg(one), &part);
    }
    product.truncate(short.len() + long.len() - 1);
    Ok(product)
}
