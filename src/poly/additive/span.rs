//! The least subspace {0, …, 2^levels - 1} that holds a code's points, and the tables of the work
//! on it.

use super::basis::Subspaces;
use crate::error::Result;
use crate::field::{Field, MAX_DEGREE, Tower};
use crate::hadamard::wrapping_hadamard;
use crate::memory;

/// Two Hadamard transforms of the span take as long as this many look-ups of a log for each of its
/// elements.
const LOOK_UPS_AN_ELEMENT: usize = 6;

pub(crate) struct Span {
    levels: u32,
    /// At x + 2^j, for a multiple x of 2^(j+1): s_j(x), the twiddle of the butterflies that meet
    /// there.
    pub(super) twiddles: Vec<u16>,
    /// The derivative of each s_j. In a Cantor basis they are all 1.
    pub(super) slopes: [u16; MAX_DEGREE],
    /// There is one only in a Cantor basis, where s_j(x) is x shifted down by j places.
    pub(super) tower: Option<Tower>,
    /// The Hadamard transform of the logs, over the span's size, modulo q - 1. The log of 0 is 0.
    log_spectrum: Vec<i32>,
}

impl Span {
    /// Over GF(256) or GF(65536).
    pub fn new(field: &Field, points: &[u16]) -> Result<Self> {
        let levels = points.iter().fold(1, |bits, &x| bits | x).ilog2() + 1;
        let elements = 0..1usize << levels;
        let subspaces = Subspaces::new(field, levels as usize);
        let twiddles = memory::collect(elements.clone().map(|meeting| match meeting {
            0 => 0,
            _ => subspaces.value(meeting.trailing_zeros() as usize, meeting & (meeting - 1)),
        }))?;

        let log = |x: usize| centred(field, field.log(x as u16).unwrap_or(0) as i32);
        let mut log_spectrum = memory::collect(elements.map(log))?;
        wrapping_hadamard(field.backend(), levels, &mut log_spectrum);
        // As q is 1 modulo q - 1, to divide by the size is to multiply by q over it.
        let inverse_size = (field.order() >> levels) as i32;
        for coefficient in &mut log_spectrum {
            *coefficient = centred(field, centred(field, *coefficient) * inverse_size);
        }
        let is_cantor = (1..twiddles.len())
            .all(|x| usize::from(twiddles[x]) == (x & (x - 1)) >> x.trailing_zeros());
        Ok(Self {
            tower: if is_cantor { Tower::new(field)? } else { None },
            levels,
            twiddles,
            slopes: std::array::from_fn(|j| subspaces.slope(j)),
            log_spectrum,
        })
    }

    pub fn size(&self) -> usize {
        1 << self.levels
    }

    /// s_j(x), for a multiple x of 2^j.
    #[inline]
    pub(super) fn subspace_value(&self, field: &Field, j: usize, x: usize) -> u16 {
        let is_upper_half = x >> j & 1 == 1;
        self.twiddles[x | 1 << j] ^ if is_upper_half { field.one() } else { 0 }
    }

    /// At each of the `points` x: Π (x - a) over the a `above`, over the same product for those
    /// `below`. Factors that are 0 are left out.
    ///
    /// Since x - a is x XOR a, the log of that is a convolution of the roots with the logs, which
    /// the Hadamard transform makes a product. See F. Didier, "Efficient erasure decoding of
    /// Reed–Solomon codes", arXiv:0901.1886, 2009.
    pub fn differences(
        &self,
        field: &Field,
        points: &[u16],
        above: &[u16],
        below: &[u16],
    ) -> Result<Vec<u16>> {
        let power = |log: i32| {
            let log = centred(field, log);
            field.exp((log + if log < 0 { field.units() as i32 } else { 0 }) as u64)
        };
        let look_ups = points.len().saturating_mul(above.len() + below.len());
        if look_ups <= LOOK_UPS_AN_ELEMENT * self.size() {
            let log_sum = |x: u16, roots: &[u16]| {
                let logs = roots.iter().map(|root| field.log(x ^ root).unwrap_or(0));
                // Fewer than q logs sum within 32 bits.
                let sum: u32 = logs.sum();
                (sum & field.units() as u32) as i32 + (sum >> field.order().ilog2()) as i32
            };
            let product = |&x: &u16| power(log_sum(x, above) - log_sum(x, below));
            return memory::collect(points.iter().map(product));
        }

        let mut logs = memory::filled(0, self.size())?;
        above.iter().for_each(|&a| logs[usize::from(a)] += 1);
        below.iter().for_each(|&b| logs[usize::from(b)] -= 1);
        wrapping_hadamard(field.backend(), self.levels, &mut logs);
        for (coefficient, of_logs) in logs.iter_mut().zip(&self.log_spectrum) {
            *coefficient = centred(field, *coefficient * of_logs);
        }
        wrapping_hadamard(field.backend(), self.levels, &mut logs);
        memory::collect(points.iter().map(|&x| power(logs[usize::from(x)])))
    }
}

/// A number of at most 2m bits modulo q - 1, between -q/2 and q/2. Then q of them sum within 2m
/// bits, and so within an `i32`.
#[inline(always)]
fn centred(field: &Field, number: i32) -> i32 {
    let units = field.units() as i32;
    let m = field.order().trailing_zeros();
    // Each multiple of q counts as 1.
    let once = (number & units) + (number >> m);
    let twice = (once & units) + (once >> m);
    if twice > units / 2 {
        twice - units
    } else {
        twice
    }
}
