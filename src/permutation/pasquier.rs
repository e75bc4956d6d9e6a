//! Pasquier's self-dual (64,32,12) code: the (16,8,9) code in a trace-orthogonal basis.
//!
//! It equals [`textbook::pasquier::Decoder::decode`](crate::textbook::pasquier::Decoder::decode).
//! Five wrong bits lie in at most five symbols. Either one of the 30 affine hyperplanes misses
//! them all, or one holds exactly one of them, and a table of the 32 single information bits
//! supplies it. Weights are counted in bits: five bits in five symbols can be within four symbols
//! of another codeword.
//!
//! 1. A permuted word's syndrome is linear in the word's own, so tables give all 30 from its
//!    nibbles.
//! 2. They lie one in each lane, as four planes of bytes, and their weights are counted together.

use std::fmt;

use super::{BinaryImage, Family, ImageOrder, PermutationDecoder};
use crate::error::{Error, Result, check_len, check_optional};
use crate::field::Field;
use crate::rs::ReedSolomon;
use crate::simd::{Aligned, Backend, Raw, Simd, Simd256, Vector, Vector256, kernel, with_simd};

/// The most bits that are corrected.
const T: u8 = 5;

/// 32 syndromes, one for each permutation and two spare: plane b holds byte b of each.
type Planes = [Raw; 4];

/// The (64,32,12) code. Bit 4i + j of a word is coordinate j of symbol i, and the low 32 bits are
/// the message.
///
/// ```
/// let code = corrigo::Pasquier::new()?;
/// let mut word = [0];
/// code.encode(&[1981], &mut word)?;
/// word[0] ^= 0x8000_0400_0020_0011;
/// code.decode(&mut word, None)?;
/// assert_eq!(word[0] as u32, 1981);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct Pasquier {
    backend: Backend,
    /// The paper's table: the parity of each single message bit.
    table: [u32; 32],
    /// The same, summed for each value of each byte of a message.
    parities: Aligned<[u32; 256]>,
    /// What each value of each nibble of the syndrome adds to the permuted words' syndromes.
    permuted: Aligned<[Planes; 16]>,
    /// Where each permutation takes each symbol from.
    sources: [[u8; 16]; 32],
}

impl Pasquier {
    /// Derives the code, its permutations and its table from GF(16).
    pub fn new() -> Result<Self> {
        let field = Field::binary(4, 0x13)?;
        let rs = ReedSolomon::evaluation(
            &field,
            &std::array::from_fn::<_, 16, _>(|x| x as u16),
            None,
            8,
        )?;
        let decoder = PermutationDecoder::for_family(&rs, Family::Affine)?;
        let image = BinaryImage::new(&decoder, &field.trace_orthogonal_basis()?, ImageOrder::Word)?;

        let mut table = [0; 32];
        for (bit, parity) in table.iter_mut().enumerate() {
            let mut message = [0; 16];
            let mut word = [0; 16];
            let mut bits = (1u64 << bit).to_le_bytes();
            image.to_symbols(&bits, &mut message)?;
            rs.encode_systematic(&message[..8], &mut word)?;
            image.to_bits(&word, &mut bits)?;
            *parity = (u64::from_le_bytes(bits) >> 32) as u32;
        }
        let mut parities = Aligned::<[u32; 256]>::zeroed(4)?;
        for (sums, rows) in parities.iter_mut().zip(table.chunks(8)) {
            (1..256usize).for_each(|byte| {
                sums[byte] = sums[byte & (byte - 1)] ^ rows[byte.trailing_zeros() as usize]
            });
        }
        let permutations: Vec<&[u16]> = decoder.permutations().collect();
        let sources: [[u8; 16]; 32] = std::array::from_fn(|p| {
            std::array::from_fn(|j| permutations[p % permutations.len()][j] as u8)
        });

        let mut code = Self {
            backend: field.backend(),
            table,
            parities,
            permuted: Aligned::zeroed(8)?,
            sources,
        };
        for (nibble, value) in (0..8).flat_map(|nibble| (0..16).map(move |value| (nibble, value))) {
            for (lane, source) in sources.iter().enumerate() {
                let moved_to = source
                    .iter()
                    .take_while(|&&from| usize::from(from) != 8 + nibble)
                    .count();
                for (plane, byte) in code
                    .syndrome((value as u64) << (4 * moved_to))
                    .to_le_bytes()
                    .into_iter()
                    .enumerate()
                {
                    code.permuted[nibble][value][plane][lane] = byte;
                }
            }
        }
        Ok(code)
    }

    /// The same code on another back end.
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Encodes each message into a word.
    pub fn encode(&self, messages: &[u32], words: &mut [u64]) -> Result<()> {
        check_len("words", words.len(), messages.len())?;
        for (word, &message) in words.iter_mut().zip(messages) {
            *word = u64::from(self.syndrome(message.into())) << 32 | u64::from(message);
        }
        Ok(())
    }

    /// Repairs any five bits of each word, and reports any six. `corrected` gets the number of
    /// bits flipped, or -1 for a word left as it came; the call is then uncorrectable at the end.
    pub fn decode(&self, words: &mut [u64], mut corrected: Option<&mut [i8]>) -> Result<()> {
        check_optional("corrected", corrected.as_deref(), words.len())?;
        with_simd!(self.backend, |s| kernel!(s, {
            let mut all_repaired = true;
            for (i, word) in words.iter_mut().enumerate() {
                let error = self.error(s, self.syndrome(*word));
                *word ^= error.unwrap_or(0);
                all_repaired &= error.is_some();
                if let Some(corrected) = &mut corrected {
                    corrected[i] = error.map_or(-1, |error| error.count_ones() as i8);
                }
            }
            if all_repaired {
                Ok(())
            } else {
                Err(Error::UNCORRECTABLE)
            }
        }))
    }

    #[inline(always)]
    fn syndrome(&self, word: u64) -> u32 {
        self.parities[..4]
            .iter()
            .zip(word.to_le_bytes())
            .fold((word >> 32) as u32, |sum, (sums, byte)| {
                sum ^ sums[usize::from(byte)]
            })
    }

    #[inline(always)]
    fn error<S: Simd256>(&self, s: S, syndrome: u32) -> Option<u64> {
        if syndrome == 0 {
            return Some(0);
        }
        let mut planes = [s.zero(); 4];
        for (nibble, values) in self.permuted[..8].iter().enumerate() {
            for (plane, term) in planes
                .iter_mut()
                .zip(&values[syndrome as usize >> (4 * nibble) & 15])
            {
                *plane = *plane ^ s.load(term);
            }
        }
        if let Some(lane) = first_within(s, planes, 0, T) {
            return Some(self.restore(planes, lane, 0, 0));
        }
        for (bit, &parity) in self.table.iter().enumerate() {
            if let Some(lane) = first_within(s, planes, parity, T - 1) {
                return Some(self.restore(planes, lane, 1 << bit, parity));
            }
        }
        None
    }

    /// The error that permutation `lane` turns into `information`, whose parity is `parity`, and
    /// the rest of its syndrome.
    #[inline(always)]
    fn restore<V: Vector256>(
        &self,
        planes: [V; 4],
        lane: usize,
        information: u32,
        parity: u32,
    ) -> u64 {
        let syndrome = u32::from_le_bytes([
            planes[0].raw()[lane],
            planes[1].raw()[lane],
            planes[2].raw()[lane],
            planes[3].raw()[lane],
        ]);
        let permuted = u64::from(syndrome ^ parity) << 32 | u64::from(information);
        self.sources[lane]
            .iter()
            .enumerate()
            .fold(0, |error, (j, &source)| {
                error | (permuted >> (4 * j) & 15) << (4 * source)
            })
    }
}

/// The first permutation whose syndrome is within `distance` bits of `target`.
#[inline(always)]
fn first_within<S: Simd256>(s: S, planes: [S::V; 4], target: u32, distance: u8) -> Option<usize> {
    let mut distances = s.zero();
    for (plane, byte) in planes.into_iter().zip(target.to_le_bytes()) {
        distances = distances.add8((plane ^ s.splat(byte)).count_ones8());
    }
    let near = !distances.gt8(s.splat(distance)).bitmask();
    (near != 0).then_some(near.trailing_zeros() as usize)
}

impl fmt::Debug for Pasquier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pasquier (64,32,12) on {}", self.backend.name())
    }
}
