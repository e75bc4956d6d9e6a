//! Questions answered by visiting every codeword.
//!
//! They are the words of
//! [`textbook::exhaustive::codewords`](crate::textbook::exhaustive::codewords), met one at a time
//! and never stored.

use std::collections::BinaryHeap;

use super::LinearCode;
use crate::error::{Result, ensure};
use crate::field::{LANES, Symbol, Symbols, chunks_for, convert, with_element};
use crate::limits::{MAX_BALL_SYMBOLS, MAX_ENUMERATION};
use crate::memory;
use crate::simd::{Aligned, Scratch};

/// A codeword in a list.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    /// How many symbols differ from the received word, erasures aside.
    pub distance: usize,
    /// The codeword.
    pub codeword: Vec<u16>,
}

/// Refuses to visit `count` words of `len` symbols, if that is too many.
pub(crate) fn check_enumeration(what: &str, count: f64, len: usize) -> Result<()> {
    let most = MAX_ENUMERATION / len.max(LANES) as u64;
    ensure!(
        count <= most as f64,
        Limit,
        "there are {count:.3e} {what}, but at most {most} of this length are enumerated"
    );
    Ok(())
}

impl LinearCode {
    /// The least weight of a non-zero codeword.
    pub fn minimum_distance(&self) -> Result<usize> {
        let weights = self.distance_distribution(&memory::filled(0, self.n())?)?;
        Ok(1 + weights[1..].iter().take_while(|&&count| count == 0).count())
    }

    /// How many codewords lie at each distance 0..=n from `word`.
    pub fn distance_distribution(&self, word: &[u16]) -> Result<Vec<u64>> {
        self.check_word(word)?;
        check_enumeration(
            "codewords",
            (self.field().order() as f64).powi(self.k() as i32),
            self.n(),
        )?;
        let mut counts = memory::filled(0, self.n() + 1)?;
        let mut count = |distance: usize, _: Symbols| {
            counts[distance] += 1;
            Ok(())
        };
        with_element!(self.field(), |E| self.visit::<E>(word, &mut count))?;
        Ok(counts)
    }

    /// The codewords nearest to `word`, in lexicographic order.
    pub fn nearest(&self, word: &[u16]) -> Result<Vec<Candidate>> {
        let counts = self.distance_distribution(word)?;
        self.collect(
            word,
            &counts[..=counts.iter().take_while(|&&count| count == 0).count()],
        )
    }

    /// The codewords within `radius` of `word`, nearest first, equals in lexicographic order.
    pub fn ball(&self, word: &[u16], radius: usize) -> Result<Vec<Candidate>> {
        self.check_radius(radius)?;
        self.collect(word, &self.distance_distribution(word)?[..=radius])
    }

    pub(super) fn check_radius(&self, radius: usize) -> Result<()> {
        let n = self.n();
        ensure!(
            radius <= n,
            Parameter,
            "radius {radius} is more than the {n} symbols of a word: the largest that works is {n}"
        );
        Ok(())
    }

    /// The codewords at the distances that `counts` covers.
    fn collect(&self, word: &[u16], counts: &[u64]) -> Result<Vec<Candidate>> {
        let field = self.field();
        let size = counts.iter().sum::<u64>() as usize;
        ensure!(
            self.n().saturating_mul(size) <= MAX_BALL_SYMBOLS,
            Limit,
            "the list has {size} codewords, which is more than {MAX_BALL_SYMBOLS} symbols"
        );
        let mut list = memory::with_capacity(size)?;
        let mut keep = |distance: usize, error: Symbols| {
            if distance < counts.len() {
                let mut copy = Scratch::<8>::new();
                let codeword = memory::collect(
                    word.iter()
                        .zip(error.view(&mut copy)?)
                        .map(|(&y, &e)| field.sub(y, e)),
                )?;
                list.push(Candidate { distance, codeword });
            }
            Ok(())
        };
        with_element!(field, |E| self.visit::<E>(word, &mut keep))?;
        Ok(BinaryHeap::from(list).into_sorted_vec())
    }

    /// Calls `visitor` with the weight and the symbols of `word` - c, for every codeword c.
    ///
    /// The code is a vector space over the prime field, walked in a p-ary Gray code: step number s
    /// subtracts one basis vector, numbered by how many times p divides s.
    fn visit<E: Symbol>(
        &self,
        word: &[u16],
        visitor: &mut dyn FnMut(usize, Symbols) -> Result<()>,
    ) -> Result<()> {
        let field = self.field();
        let width = chunks_for(self.n());
        let p = field.characteristic();
        let degree = field.degree() as usize;
        let mut memory = Aligned::<[E; LANES]>::zeroed((self.k() * degree + 1) * width)?;
        let (error, basis) = memory.split_at_mut(width);
        convert(word, error.as_flattened_mut());
        for (i, vector) in basis.chunks_exact_mut(width).enumerate() {
            let row = &self.systematic()[i / degree * self.n()..][..self.n()];
            vector
                .as_flattened_mut()
                .iter_mut()
                .zip(row)
                .for_each(|(to, &g)| {
                    *to = Symbol::new(field.mul(g, p.pow((i % degree) as u32) as u16))
                });
        }
        let mut digits = memory::filled(0, self.k() * degree)?;
        loop {
            // A chunk's count fits a byte, so the compiler takes it in one vector.
            let weight_of =
                |chunk: &[E; LANES]| chunk.iter().map(|e| u8::from(e.get() != 0)).sum::<u8>();
            let weight = error
                .iter()
                .map(|chunk| usize::from(weight_of(chunk)))
                .sum();
            visitor(weight, error.as_flattened().into())?;
            let Some(i) = digits.iter().position(|&digit| digit + 1 < p) else {
                return Ok(());
            };
            digits[..i].fill(0);
            digits[i] += 1;
            field.sub_multiple(field.one(), &basis[i * width..][..width], error);
        }
    }
}
