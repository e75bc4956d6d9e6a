//! The erasures of many words, and the check of symbols among which the erased may hold anything.

use crate::error::Result;
use crate::field::{Field, LANES, Symbol};
use crate::simd::{Backend, Scratch, Simd, Vector, kernel, with_simd};

/// Room for the flags of 128 words of 255 symbols.
pub(super) type FlagScratch = Scratch<64>;

/// A bit for each symbol of each word, in whole limbs. Setting them takes no sort, and a repeated
/// erasure counts once.
#[derive(Clone, Copy)]
pub(crate) struct Erasures<'a> {
    /// Empty if nothing is erased.
    flags: &'a [u32],
    /// The limbs of each word.
    limbs: usize,
}

impl<'a> Erasures<'a> {
    pub(crate) const NONE: Self = Self {
        flags: &[],
        limbs: 0,
    };

    /// From the word and the position of each, among `count` words of `len` symbols.
    #[inline]
    pub fn at(
        places: impl ExactSizeIterator<Item = (usize, usize)>,
        len: usize,
        count: usize,
        scratch: &'a mut FlagScratch,
    ) -> Result<Self> {
        if places.len() == 0 {
            return Ok(Self::NONE);
        }
        let limbs = len.div_ceil(LANES);
        let flags = scratch.zeroed(count * limbs)?;
        for (word, position) in places {
            flags[word * limbs + position / LANES] |= 1 << (position % LANES);
        }
        Ok(Self { flags, limbs })
    }

    /// From a byte for each symbol of words of `len`, which is 0 unless that is erased.
    pub fn of_mask(
        backend: Backend,
        mask: &[u8],
        len: usize,
        scratch: &'a mut FlagScratch,
    ) -> Result<Self> {
        let limbs = len.div_ceil(LANES);
        let flags = scratch.zeroed::<u32>(mask.len() / len * limbs)?;
        let in_last_limb = u32::MAX >> (limbs * LANES - len);
        let words = flags.chunks_exact_mut(limbs);
        with_simd!(backend, |s| kernel!(s, {
            for (word, flags) in words.enumerate() {
                for (limb, flags) in flags.iter_mut().enumerate() {
                    let bytes = &mask[word * len + limb * LANES..];
                    *flags = match bytes.first_chunk() {
                        Some(bytes) => !s.load(bytes).eq8(s.zero()).bitmask(),
                        None => last_flags(bytes),
                    };
                }
                flags[limbs - 1] &= in_last_limb;
            }
        }));
        Ok(Self { flags, limbs })
    }

    pub fn is_empty(self) -> bool {
        self.flags.is_empty()
    }

    #[inline]
    fn of(self, word: usize) -> &'a [u32] {
        &self.flags[word * self.limbs..][..self.limbs]
    }

    pub fn contains(self, word: usize, position: usize) -> bool {
        let limb = self.of(word).get(position / LANES);
        limb.is_some_and(|limb| limb >> (position % LANES) & 1 == 1)
    }

    /// The erased positions of one word, ascending, or as many as there is `room` for.
    #[inline]
    pub fn list(self, word: usize, room: &mut [u32]) -> &mut [u32] {
        let mut count = 0;
        for (limb, &flags) in self.of(word).iter().enumerate() {
            let mut left = flags;
            while left != 0 && count < room.len() {
                room[count] = (limb * LANES) as u32 + left.trailing_zeros();
                left &= left - 1;
                count += 1;
            }
        }
        &mut room[..count]
    }

    /// The flags of the words from `first` on, as bytes, and how many of those each word has.
    pub fn flags_from(self, first: usize) -> (&'a [u8], usize) {
        let flags = &self.flags[first * self.limbs..];
        (bytemuck::cast_slice(flags), self.limbs * size_of::<u32>())
    }
}

#[cold]
fn last_flags(bytes: &[u8]) -> u32 {
    let from_the_top = bytes.iter().rev();
    from_the_top.fold(0, |flags, &byte| flags << 1 | u32::from(byte != 0))
}

/// Checks the symbols of `parts`, taken as joined, and the error says `name`. Returns whether the
/// erased ones are in the field too.
pub(super) fn check_unerased<S: Symbol>(
    field: &Field,
    name: &str,
    parts: [&[S]; 2],
    is_erased: &dyn Fn(usize) -> bool,
) -> Result<bool> {
    field.check_width::<S>()?;
    if parts.iter().all(|part| field.contains(part)) {
        return Ok(true);
    }
    let mut unerased = parts
        .into_iter()
        .flatten()
        .enumerate()
        .filter(|&(index, _)| !is_erased(index));
    unerased.try_for_each(|(index, symbol)| field.check_at(name, index, symbol.get()))?;
    Ok(false)
}

/// Those of the ascending `erasures` that are among some `offsets`.
#[inline]
pub(super) fn erasures_in(erasures: &[u64], offsets: std::ops::Range<usize>) -> &[u64] {
    let before = |offset: usize| erasures.partition_point(|&erasure| erasure < offset as u64);
    &erasures[before(offsets.start)..before(offsets.end)]
}
