//! Checks a field's parameters and builds its log tables.

use std::sync::Arc;

use super::affine::combination;
use super::digits::Digits;
use super::finite::{Field, Tables};
use super::symbol::MAX_DEGREE;
use super::tables::{Kind, Montgomery, Nibbles8, Nibbles16, POLYNOMIAL_BASIS};
use crate::error::{Result, ensure, misuse};
use crate::limits::MAX_FIELD_ORDER;
use crate::memory;
use crate::simd::Backend;

impl Field {
    /// GF(2^m), for m = 1..=16. `poly` is any irreducible polynomial, top bit included (0x11d).
    pub fn binary(m: u32, poly: u32) -> Result<Self> {
        Self::from_powers(2, &binary_powers(m, poly)?)
    }

    /// GF(p), for a prime p below 65,536.
    pub fn prime(p: u32) -> Result<Self> {
        check_prime(p)?;
        Self::from_powers(p, &primitive_powers(p, |a, b| a * b % p)?)
    }

    /// GF(p^m), of up to 65,536 elements. `poly` is any monic irreducible polynomial of degree m,
    /// written like the elements: x² + 4x + 2 over GF(5) is 25 + 4 · 5 + 2 = 47.
    pub fn extension(p: u32, m: u32, poly: u32) -> Result<Self> {
        check_prime(p)?;
        if p == 2 {
            return Self::binary(m, poly);
        }
        let most = (MAX_FIELD_ORDER as u32).ilog(p);
        ensure!(
            (1..=most).contains(&m),
            Parameter,
            "m is {m}, but GF({p}^m) needs m from 1 to {most}"
        );
        let q = p.pow(m);
        ensure!(
            poly / q == 1,
            Parameter,
            "polynomial {poly} is not monic of degree {m}: in base {p}, those are {q} to {}",
            2 * q - 1
        );
        let modulus = digits(p, poly);
        let mut factors = (1..=m / 2).flat_map(|degree| p.pow(degree)..2 * p.pow(degree));
        if let Some(factor) = factors.find(|&factor| reduced(p, modulus, &digits(p, factor)) == 0) {
            return Err(misuse!(
                Parameter,
                "polynomial {poly} is reducible: {factor} divides it, in base {p}"
            ));
        }
        if m == 1 {
            return Self::prime(p);
        }
        let mul = |a: u32, b: u32| {
            let a = digits(p, a);
            let b = digits(p, b);
            let mut product = Polynomial::default();
            for (i, &b) in b.iter().enumerate().filter(|(_, b)| **b != 0) {
                product[i..]
                    .iter_mut()
                    .zip(a)
                    .for_each(|(sum, a)| *sum += a * b);
            }
            reduced(p, product, &modulus)
        };
        Self::from_powers(p, &primitive_powers(q, mul)?)
    }

    /// GF(2^m) in another basis, where x^j is written `images[j]`. Addition is still XOR and the
    /// rest is tables, so words in that basis are decoded as they are, with no conversion.
    pub(crate) fn in_basis(poly: u32, images: &[u16]) -> Result<Self> {
        let mut powers = binary_powers(poly.ilog2(), poly)?;
        for power in &mut powers {
            *power = combination(images, *power);
        }
        Self::build(2, &powers, images)
    }

    /// The same, where bit j of a symbol stands for the polynomial `basis[j]`.
    pub(crate) fn spanned_by(poly: u32, basis: &[u16]) -> Result<Self> {
        let mut images = [0; MAX_DEGREE];
        for symbol in 0..=u16::MAX >> (MAX_DEGREE - basis.len()) {
            let polynomial = combination(basis, symbol);
            if polynomial.is_power_of_two() {
                images[polynomial.ilog2() as usize] = symbol;
            }
        }
        Self::in_basis(poly, &images[..basis.len()])
    }

    fn from_powers(characteristic: u32, powers: &[u16]) -> Result<Self> {
        Self::build(characteristic, powers, &POLYNOMIAL_BASIS)
    }

    /// In a binary field, `monomials[j]` is how x^j is written.
    pub(super) fn build(characteristic: u32, powers: &[u16], monomials: &[u16]) -> Result<Self> {
        let backend = Backend::selected()?;
        let units = powers.len();
        let order = powers.len() + 1;
        let mut log = memory::filled(2 * units as u32, order)?;
        let mut exp = memory::filled(0, 4 * order)?;
        let mut inverse = memory::filled(0, order)?;
        for (i, &power) in powers.iter().enumerate() {
            log[usize::from(power)] = i as u32;
            exp[i] = power;
            exp[i + units] = power;
            inverse[usize::from(power)] = powers[(units - i) % units];
        }
        // The shuffle tables cover whole bytes; bits that the field lacks map to 0.
        let mul = |a: usize, b: usize| {
            if a.max(b) < order {
                exp[(log[a] + log[b]) as usize]
            } else {
                0
            }
        };
        let kind = match (characteristic, order) {
            (2, ..=256) => {
                let tables =
                    Nibbles8::new(mul, powers, std::array::from_fn(|j| monomials[j] as u8));
                if !backend.has_shuffle() {
                    tables.try_products()?;
                }
                Kind::Binary8(tables)
            }
            (2, _) => Kind::Binary16(Nibbles16::new(mul, order.ilog2(), monomials)?),
            (p, _) if p as usize == order => Kind::Prime(Montgomery::new(p as u16)),
            (p, _) => Kind::Extension(Digits::new(p, (order as u32).ilog(p), &exp)?),
        };
        Ok(Self {
            tables: Arc::new(Tables {
                order,
                characteristic,
                log,
                exp,
                inverse,
                kind,
            }),
            backend,
        })
    }
}

fn check_prime(p: u32) -> Result<()> {
    ensure!(
        (2..MAX_FIELD_ORDER as u32).contains(&p),
        Parameter,
        "p is {p}, but must be a prime below {MAX_FIELD_ORDER}"
    );
    match (2..=p.isqrt()).find(|&factor| p.is_multiple_of(factor)) {
        Some(factor) => Err(misuse!(Parameter, "{p} is not prime: {factor} divides it")),
        None => Ok(()),
    }
}

/// Over GF(p) for odd p, constant first. It holds the product of two elements of GF(3^10).
type Polynomial = [u32; 19];

fn digits(p: u32, mut x: u32) -> Polynomial {
    let mut digits = Polynomial::default();
    let mut i = 0;
    while x > 0 {
        digits[i] = x % p;
        x /= p;
        i += 1;
    }
    digits
}

/// a mod b, for a monic b, as a number.
fn reduced(p: u32, mut a: Polynomial, b: &Polynomial) -> u32 {
    let degree = b.iter().rposition(|&c| c != 0).expect("b is monic");
    for top in (degree..a.len()).rev() {
        if a[top] != 0 {
            let c = p - a[top] % p;
            a[top - degree..top]
                .iter_mut()
                .zip(b)
                .for_each(|(a, b)| *a += c * b);
        }
    }
    a[..degree]
        .iter()
        .rev()
        .fold(0, |x, digit| x * p + digit % p)
}

fn binary_powers(m: u32, poly: u32) -> Result<Vec<u16>> {
    let most = MAX_FIELD_ORDER.ilog2();
    ensure!(
        (1..=most).contains(&m),
        Parameter,
        "m is {m}, but GF(2^m) needs m from 1 to {most}"
    );
    ensure!(
        poly >> m != 0,
        Parameter,
        "polynomial {poly:#x} lacks its top bit x^{m}: did you mean {:#x}?",
        poly | 1 << m
    );
    ensure!(
        poly >> m == 1,
        Parameter,
        "polynomial {poly:#x} has degree {}, but m is {m}",
        poly.ilog2()
    );
    if let Some(factor) = (2..2 << (m / 2)).find(|&factor| remainder(poly, factor) == 0) {
        return Err(misuse!(
            Parameter,
            "polynomial {poly:#x} is reducible: {factor:#x} divides it"
        ));
    }
    primitive_powers(1 << m, |a, b| remainder(carryless_product(a, b), poly))
}

fn carryless_product(a: u32, b: u32) -> u32 {
    (0..u32::BITS - b.leading_zeros())
        .filter(|j| b >> j & 1 == 1)
        .fold(0, |sum, j| sum ^ a << j)
}

/// a mod b, as polynomials over GF(2).
fn remainder(mut a: u32, b: u32) -> u32 {
    while a.leading_zeros() <= b.leading_zeros() {
        a ^= b << (b.leading_zeros() - a.leading_zeros());
    }
    a
}

/// 1, α, …, α^(q-2) for the smallest primitive element α.
fn primitive_powers(order: u32, mul: impl Fn(u32, u32) -> u32) -> Result<Vec<u16>> {
    let mut powers = memory::with_capacity(order as usize - 1)?;
    for candidate in 1..order {
        powers.clear();
        let cycle = std::iter::successors(Some(1), |&power| {
            Some(mul(power, candidate)).filter(|&next| next != 1)
        });
        cycle.for_each(|power| powers.push(power as u16));
        if powers.len() == order as usize - 1 {
            break;
        }
    }
    Ok(powers)
}
