//! The smallest subspace {0, …, 2^levels - 1} that contains a code's points, and the FFT's tables
//! for it.

use super::basis::Subspaces;
use crate::error::Result;
use crate::field::{Field, MAX_DEGREE, Tower};
use crate::hadamard::wrapping_hadamard;
use crate::memory;

/// The cost of two Hadamard transforms, in look-ups of a log for each element of the span.
const LOOK_UPS_AN_ELEMENT: usize = 6;

pub(crate) struct Span {
    levels: u32,
    /// Entry x + 2^j, for a multiple x of 2^(j+1), is s_j(x): the twiddle of the butterflies whose
    /// two halves meet there.
    pub(super) twiddles: Vec<u16>,
    /// The derivative of each s_j. In a Cantor basis they are all 1.
    pub(super) slopes: [u16; MAX_DEGREE],
    /// The field's tower, if the field is written in a Cantor basis. There s_j(x) = x >> j.
    pub(super) tower: Option<Tower>,
    /// The Hadamard transform of the table of logs, divided by the span's size, modulo q - 1. The
    /// log of 0 is taken as 0.
    log_spectrum: Vec<i32>,
}

impl Span {
    /// The field must be GF(256) or GF(65536).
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
        // Since q ≡ 1 modulo q - 1, the inverse of the size is q / size.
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

    /// Π (x - a) / Π (x - b) at each of the `points` x, over the a in `above` and the b in `below`.
    /// Factors that are 0 are left out.
    ///
    /// Since x - a = x XOR a, the log of this is an XOR convolution of the roots with the table of
    /// logs. The Hadamard transform turns that into a product. See F. Didier, "Efficient erasure
    /// decoding of Reed–Solomon codes", arXiv:0901.1886, 2009.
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

/// Reduces a number of at most 2m bits modulo q - 1, to between -q/2 and q/2. A sum of q such
/// numbers has at most 2m bits, and so fits an `i32`.
#[inline(always)]
fn centred(field: &Field, number: i32) -> i32 {
    let units = field.units() as i32;
    let m = field.order().trailing_zeros();
    // q ≡ 1, so the high m bits are added to the low.
    let once = (number & units) + (number >> m);
    let twice = (once & units) + (once >> m);
    if twice > units / 2 {
        twice - units
    } else {
        twice
    }
}
