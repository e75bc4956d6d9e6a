//! A convolutional code: its parameters and their checks, and the lengths of its blocks.

use std::fmt;
use std::sync::Arc;

use super::catastrophic::is_catastrophic;
use super::puncture::Puncture;
use super::trellis::Trellis;
use crate::error::{Result, ensure};
use crate::limits::{MAX_CONSTRAINT_LENGTH, MAX_CONV_OUTPUTS};
use crate::memory::MAX_BUFFER_BYTES;
use crate::rm::BitFormat;
use crate::simd::Backend;

/// How a block starts and ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The register starts at zero, and K - 1 zeros follow the data.
    Terminated,
    /// The register starts at zero, and the block stops with the data.
    Truncated,
    /// The register starts with the last K - 1 bits of the data, and so ends as it began.
    TailBiting,
}

/// A convolutional code. Hard bits are packed from the top of each byte, and a positive soft value
/// means 0, unless [`Self::with_format`] says otherwise.
///
/// ```
/// use corrigo::{Convolutional, Ending};
///
/// let code = Convolutional::new(7, &[0x4f, 0x6d], None, Ending::Terminated)?;
/// let mut coded = [0; 10];
/// code.encode(b"data", 32, &mut coded)?;
/// coded[3] ^= 0b1011_0001;
/// let mut data = [0; 4];
/// code.decode(&coded, &mut data, 32)?;
/// assert_eq!(&data, b"data");
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone)]
pub struct Convolutional {
    pub(crate) trellis: Arc<Trellis>,
    pub(crate) puncture: Arc<Puncture>,
    pub(super) ending: Ending,
    pub(crate) format: BitFormat,
}

impl Convolutional {
    /// Bit 0 of a polynomial taps the newest bit, and a negative one inverts its output, as in
    /// libfec. `puncture` is a repeating pattern over the coded bits: 1 to send, and 0 to leave
    /// out.
    pub fn new(
        constraint_length: u32,
        polys: &[i32],
        puncture: Option<&[u8]>,
        ending: Ending,
    ) -> Result<Self> {
        Self::on(
            Backend::selected()?,
            constraint_length,
            polys,
            puncture,
            ending,
        )
    }

    /// [`Self::new`] on a chosen back end.
    pub fn on(
        backend: Backend,
        constraint_length: u32,
        polys: &[i32],
        puncture: Option<&[u8]>,
        ending: Ending,
    ) -> Result<Self> {
        check_polys(constraint_length, polys)?;
        let trellis = Trellis::new(backend, constraint_length, polys)?;
        let unpunctured = Puncture::new(&[1])?;
        ensure!(
            !is_catastrophic(&trellis, &unpunctured),
            Parameter,
            "the code is catastrophic: its polynomials share a factor, so a few wrong symbols \
             could cause endless errors"
        );
        let puncture = puncture.map_or(Ok(unpunctured), Puncture::new)?;
        ensure!(
            puncture.sends_all() || !is_catastrophic(&trellis, &puncture),
            Parameter,
            "the code is catastrophic with this puncturing: data that differ without end can send \
             the same bits"
        );
        Ok(Self {
            trellis: Arc::new(trellis),
            puncture: Arc::new(puncture),
            ending,
            format: BitFormat::default(),
        })
    }

    /// The same code, for data, coded bits and soft values written another way.
    pub fn with_format(&self, format: BitFormat) -> Result<Self> {
        Ok(Self {
            format: format.checked()?,
            ..self.clone()
        })
    }

    /// The bytes that hold so many hard bits, in the code's format.
    pub(crate) fn bytes_for(&self, bits: usize) -> usize {
        self.format.word_bytes(bits)
    }

    /// How many bits are sent for a block of `data_bits`.
    pub fn coded_bits(&self, data_bits: usize) -> Result<usize> {
        let most = MAX_BUFFER_BYTES / (MAX_CONV_OUTPUTS + 1);
        ensure!(
            data_bits <= most,
            Length,
            "data_bits is {data_bits}, more than memory can hold"
        );
        let coded = self.steps(data_bits) * self.trellis.outputs;
        Ok(self.puncture.sent_before(coded))
    }

    /// The steps of the trellis in a block of `data_bits`.
    pub(super) fn steps(&self, data_bits: usize) -> usize {
        match self.ending {
            Ending::Terminated => data_bits + self.trellis.memory,
            Ending::Truncated | Ending::TailBiting => data_bits,
        }
    }
}

fn check_polys(constraint_length: u32, polys: &[i32]) -> Result<()> {
    ensure!(
        (3..=MAX_CONSTRAINT_LENGTH).contains(&constraint_length),
        Parameter,
        "the constraint length is {constraint_length}, but must be from 3 to \
         {MAX_CONSTRAINT_LENGTH}"
    );
    ensure!(
        (2..=MAX_CONV_OUTPUTS).contains(&polys.len()),
        Parameter,
        "a code has 2 to {MAX_CONV_OUTPUTS} polynomials, not {}",
        polys.len()
    );
    let mut tapped = 0;
    for (j, poly) in polys.iter().enumerate() {
        let taps = poly.unsigned_abs();
        ensure!(taps != 0, Parameter, "polynomial {j} is 0, and taps no bit");
        ensure!(
            taps >> constraint_length == 0,
            Parameter,
            "polynomial {j} is {taps:#x}, which is longer than the constraint length of \
             {constraint_length} bits. Textbooks write polynomials in octal, with the bits reversed"
        );
        tapped |= taps;
    }
    for bit in [0, constraint_length - 1] {
        ensure!(
            tapped >> bit & 1 == 1,
            Parameter,
            "no polynomial taps bit {bit}, so the constraint length is less than \
             {constraint_length}"
        );
    }
    Ok(())
}

impl fmt::Debug for Convolutional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trellis {
            memory, outputs, ..
        } = *self.trellis;
        let punctured = if self.puncture.sends_all() {
            ""
        } else {
            ", punctured"
        };
        write!(
            f,
            "{:?} code of K = {} and rate 1/{outputs}{punctured}",
            self.ending,
            memory + 1
        )
    }
}
