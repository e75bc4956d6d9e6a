//! Binary BCH codes: the words of a Reed–Solomon code whose symbols are all 0 or 1.
//!
//! Take the [cyclic](super::cyclic) code over GF(2^m) with the roots α to α^2t. It has distance
//! 2t + 1, and so has its binary part. A binary polynomial has c(β²) = c(β)², so with each root it
//! has all of that root's *conjugates* β², β⁴, …. The binary words are thus the multiples of
//!
//! ```text
//! g(X) = Π (X - β), over the conjugates β of α to α^2t,
//! ```
//!
//! whose own coefficients are binary. An even power of α is the conjugate of an odd one, so g has
//! degree at most m · t.
//!
//! A binary word is decoded as a word of the Reed–Solomon code, its *supercode*. The errors that
//! this finds are always 1. For S_2j = S_j² makes each error's value its own square.
//!
//! Source: F. J. MacWilliams and N. J. A. Sloane, *The Theory of Error-Correcting Codes*,
//! North-Holland, 1977, chapter 9.
//!
//! # Example
//!
//! The (15,5) code of a QR symbol's format, with three errors.
//!
//! ```
//! use corrigo::{Field, textbook::bch};
//!
//! let field = Field::binary(4, 0x13)?;
//! let bits = |text: &str| text.chars().map(|c| c == '1').collect::<Vec<bool>>();
//! assert_eq!(bch::generator(&field, 3)?, bits("11101100101"));
//! assert_eq!(bch::encode(&field, 3, &bits("00101"))?, bits("001010011011100"));
//! assert_eq!(bch::decode(&field, 3, &bits("101010111011101"))?, bits("001010011011100"));
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::polynomial::{divide, evaluate, from_roots};
use super::syndrome::berlekamp_massey;
use crate::error::{Error, Result, ensure};
use crate::field::Field;

/// The coefficients of g, constant term first.
pub fn generator(field: &Field, t: usize) -> Result<Vec<bool>> {
    ensure!(
        field.is_binary() && t < field.order() / 2,
        Parameter,
        "there is no binary BCH code with t = {t} over {field}"
    );
    let mut roots = Vec::new();
    for j in 1..=2 * t {
        let mut beta = field.exp(j as u64);
        while !roots.contains(&beta) {
            roots.push(beta);
            beta = field.mul(beta, beta);
        }
    }
    Ok(from_roots(field, &roots).iter().map(|&c| c != 0).collect())
}

/// The message, then its parity. The first bit has the highest degree.
pub fn encode(field: &Field, t: usize, message: &[bool]) -> Result<Vec<bool>> {
    let g = elements(field, generator(field, t)?.iter());
    let mut word = message.to_vec();
    word.resize(message.len() + g.len() - 1, false);
    check_length(field, &word)?;
    let remainder = divide(field, &elements(field, word.iter().rev()), &g).remainder;
    for (bit, &c) in word.iter_mut().rev().zip(&remainder) {
        *bit = c != 0;
    }
    Ok(word)
}

/// The codeword within t of y.
pub fn decode(field: &Field, t: usize, y: &[bool]) -> Result<Vec<bool>> {
    generator(field, t)?;
    check_length(field, y)?;
    let received = elements(field, y.iter().rev());
    let syndrome = |j: usize| evaluate(field, &received, field.exp(j as u64));
    let s: Vec<u16> = (1..=2 * t).map(syndrome).collect();

    // The locator is Π (X - α^e), over the degrees e of the errors.
    let mut sigma = berlekamp_massey(field, &s)?;
    sigma.reverse();
    let errors = sigma.len() - 1;

    let mut c = y.to_vec();
    let mut found = 0;
    for (e, bit) in c.iter_mut().rev().enumerate() {
        if evaluate(field, &sigma, field.exp(e as u64)) == 0 {
            *bit = !*bit;
            found += 1;
        }
    }
    if errors > t || found != errors {
        return Err(Error::UNCORRECTABLE);
    }
    Ok(c)
}

fn elements<'a>(field: &Field, bits: impl Iterator<Item = &'a bool>) -> Vec<u16> {
    bits.map(|&bit| if bit { field.one() } else { 0 }).collect()
}

fn check_length(field: &Field, word: &[bool]) -> Result<()> {
    let n = word.len();
    ensure!(
        n < field.order(),
        Parameter,
        "n is {n}, which is too long for a cyclic code over {field}"
    );
    Ok(())
}
