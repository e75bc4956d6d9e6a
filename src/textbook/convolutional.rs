//! Convolutional codes of rate 1/n, and their trellis.
//!
//! The encoder is a shift register of K bits, the *constraint length*. Each data bit enters at
//! bit 0, and output j is the parity of the bits that polynomial j taps. The newest K - 1 bits are
//! the *state*. The *trellis* has a column of states for each step, and a *branch* for each value
//! of the register: from its oldest K - 1 bits to its newest. Codewords are paths through it.
//!
//! Sources: P. Elias, "Coding for noisy channels", *IRE Convention Record* 3(4), 37–46, 1955;
//! G. D. Forney, "The Viterbi algorithm", *Proceedings of the IEEE* 61(3), 268–278, 1973.
//!
//! # Example
//!
//! ```
//! use corrigo::textbook::convolutional::Trellis;
//!
//! let trellis = Trellis::new(3, &[0b111, 0b101])?;
//! assert_eq!(trellis.encode(0, &[1, 0, 1, 0, 0]), [1, 1, 1, 0, 0, 0, 1, 0, 1, 1]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use crate::error::{Result, count_items, ensure};
use crate::limits::MAX_CONSTRAINT_LENGTH;

/// One step of a code's trellis. Every step is alike.
#[derive(Clone, Debug)]
pub struct Trellis {
    constraint_length: u32,
    polys: Vec<i32>,
}

/// A way from one state to the next.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// The state before the step.
    pub from: usize,
    /// The state after it.
    pub to: usize,
    /// The data bit.
    pub bit: u8,
    /// The summed size of the soft values that its outputs contradict.
    pub cost: f64,
}

impl Trellis {
    /// A negative polynomial inverts its output.
    pub fn new(constraint_length: u32, polys: &[i32]) -> Result<Self> {
        ensure!(
            (2..=MAX_CONSTRAINT_LENGTH).contains(&constraint_length),
            Parameter,
            "the constraint length is {constraint_length}, but must be from 2 to \
             {MAX_CONSTRAINT_LENGTH}"
        );
        ensure!(!polys.is_empty(), Parameter, "there is no polynomial");
        Ok(Self {
            constraint_length,
            polys: polys.to_vec(),
        })
    }

    /// 2^(K - 1).
    pub fn states(&self) -> usize {
        1 << (self.constraint_length - 1)
    }

    /// The n coded bits for a value of the register.
    pub fn outputs(&self, register: usize) -> impl Iterator<Item = u8> {
        self.polys.iter().map(move |&poly| {
            let tapped = register & poly.unsigned_abs() as usize;
            (tapped.count_ones() % 2) as u8 ^ u8::from(poly < 0)
        })
    }

    /// The coded bits for the data `bits`, from the state `start`.
    pub fn encode(&self, start: usize, bits: &[u8]) -> Vec<u8> {
        let mut state = start % self.states();
        let mut coded = Vec::new();
        for &bit in bits {
            let register = 2 * state + usize::from(bit);
            coded.extend(self.outputs(register));
            state = register % self.states();
        }
        coded
    }

    /// The branches of a step that was received as `values`, where positive means 0. Of the two
    /// into a state, the one whose oldest bit is 0 comes first.
    pub fn branches(&self, values: &[f64]) -> impl Iterator<Item = Branch> {
        (0..2 * self.states()).map(move |register| Branch {
            from: register / 2,
            to: register % self.states(),
            bit: (register % 2) as u8,
            cost: (self.outputs(register).zip(values))
                .map(|(output, &value)| f64::max(if output == 1 { value } else { -value }, 0.0))
                .sum(),
        })
    }

    /// The values of each step.
    pub(super) fn steps<'a>(&self, values: &'a [f64]) -> Result<Vec<&'a [f64]>> {
        count_items("values", values.len(), self.polys.len())?;
        ensure!(
            values.iter().all(|value| value.is_finite()),
            Symbol,
            "a soft value is not finite"
        );
        Ok(values.chunks(self.polys.len()).collect())
    }

    /// The cost of each state at one end of a block: 0 if it is allowed. `None` allows them all.
    pub(super) fn boundary(&self, state: Option<usize>) -> Vec<f64> {
        let is_allowed = |other: usize| state.is_none_or(|state| state == other);
        (0..self.states())
            .map(|other| {
                if is_allowed(other) {
                    0.0
                } else {
                    f64::INFINITY
                }
            })
            .collect()
    }
}
