//! `corrigo_rm`.

use std::ptr::null_mut;

use bytemuck::{cast_slice, cast_slice_mut};

use super::boundary::{call, free, handle, property, select};
use super::corrigo_status;
use crate::error::check_room;
use crate::memory;
use crate::{BitFormat, ReedMuller, RmMethod, Soft};

/// The code RM(1,m): n = 2^m bits carry k = m + 1. Message bit j < m is the coefficient of
/// x_(j+1), which is bit j of the position; bit m is the constant. Words are packed least
/// significant bit first, each in whole bytes. A positive soft value means bit 0. Of equally near
/// words, the lowest linear part wins, then constant 0.
pub struct corrigo_rm(pub(super) ReedMuller);

/// Hard decoding by the fast Hadamard transform: maximum likelihood.
pub const CORRIGO_RM_HADAMARD: u32 = 0;
/// Litsyn-Shekhovtsov: linear time, and exact up to t errors. Past t it gives some codeword and
/// its true distance, not always the nearest.
pub const CORRIGO_RM_LITSYN: u32 = 1;
/// Exhaustive search, the slow reference, up to `CORRIGO_MAX_RM_EXHAUSTIVE_M`.
pub const CORRIGO_RM_EXHAUSTIVE: u32 = 2;

/// RM(1,m), for m = 1..24.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_new(m: u32, out: *mut *mut corrigo_rm) -> corrigo_status {
    call(|args| args.create(out, || ReedMuller::new(m).map(corrigo_rm)))
}

/// The first bit is a byte's or a symbol's most significant: the default for `corrigo_soft` and
/// `corrigo_conv`.
pub const CORRIGO_BITS_MSB_FIRST: u32 = 1;
/// The first bit is the least significant: the default for Reed-Muller words.
pub const CORRIGO_BITS_LSB_FIRST: u32 = 2;
/// Each hard bit is a byte of its own, 0 or 1.
pub const CORRIGO_BITS_UNPACKED: u32 = 4;
/// A positive soft value means 1.
pub const CORRIGO_BITS_POSITIVE_ONE: u32 = 8;
/// The `_i8` calls read soft bits as unsigned, from 0 for a sure 0 to 255 for a sure 1, as in
/// libfec and liquid-dsp: cast the pointer. v counts as 127 - v.
pub const CORRIGO_BITS_UNSIGNED: u32 = 16;

/// The values as bytes, if they are bytes and `format` reads them as unsigned.
#[inline(always)]
pub(super) fn unsigned<T: Soft>(format: BitFormat, values: &[T]) -> Option<&[u8]> {
    (size_of::<T>() == 1 && format.contains(BitFormat::UNSIGNED)).then(|| cast_slice(values))
}

/// The same code, for words and soft values written another way.
/// `format` joins `CORRIGO_BITS_...` flags with `|`, in place of any that the code has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_new_formatted(
    rm: *const corrigo_rm,
    format: u32,
    out: *mut *mut corrigo_rm,
) -> corrigo_status {
    call(|args| {
        let rm = &handle("rm", rm)?.0;
        args.create(out, || {
            rm.with_format(BitFormat::from_bits("format", format)?)
                .map(corrigo_rm)
        })
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_free(rm: *mut corrigo_rm) {
    free(rm)
}

/// The bits in a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_n(rm: *const corrigo_rm) -> usize {
    property("rm", rm, |rm| rm.0.n())
}

/// The bits in a message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_k(rm: *const corrigo_rm) -> usize {
    property("rm", rm, |rm| rm.0.k())
}

/// The most errors that are always corrected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_t(rm: *const corrigo_rm) -> usize {
    property("rm", rm, |rm| rm.0.t())
}

/// The bytes in a hard word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_word_bytes(rm: *const corrigo_rm) -> usize {
    property("rm", rm, |rm| rm.0.word_bytes())
}

/// Encodes `count` messages into packed words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_encode(
    rm: *const corrigo_rm,
    messages: *const u32,
    count: usize,
    words: *mut u8,
    words_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rm", rm)?.0.encode(
            args.input("messages", messages, count)?,
            args.output("words", words, words_len)?,
        )
    })
}

/// Reads the messages of `count` clean words, from m + 1 bits of each. Nothing is checked or
/// corrected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_read(
    rm: *const corrigo_rm,
    words: *const u8,
    words_len: usize,
    messages: *mut u32,
    count: usize,
) -> corrigo_status {
    call(|args| {
        handle("rm", rm)?.0.read(
            args.input("words", words, words_len)?,
            args.output("messages", messages, count)?,
        )
    })
}

/// Decodes `count` packed words by a `CORRIGO_RM_...` method. Every word gets a message.
/// `distances` (may be NULL) gets each word's distance from that message's codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode(
    rm: *const corrigo_rm,
    method: u32,
    words: *const u8,
    words_len: usize,
    messages: *mut u32,
    distances: *mut u32,
    count: usize,
) -> corrigo_status {
    call(|args| {
        handle("rm", rm)?.0.decode(
            select(
                "method",
                method,
                &[RmMethod::Hadamard, RmMethod::Litsyn, RmMethod::Exhaustive],
            )?,
            args.input("words", words, words_len)?,
            args.output("messages", messages, count)?,
            args.optional("distances", distances, count)?,
        )
    })
}

#[inline(always)]
unsafe fn decode_soft<T: Soft, const RANKED: bool>(
    rm: *const corrigo_rm,
    values: *const T,
    values_len: usize,
    messages: *mut u32,
    scores: *mut T::Correlation,
    runners_up: *mut T::Correlation,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let rm = &handle("rm", rm)?.0;
        let values = args.input("values", values, values_len)?;
        let messages = args.output("messages", messages, count)?;
        let scores = args.optional("scores", scores, count)?;
        let runners_up = if RANKED {
            args.optional("runners_up", runners_up, count)?
        } else {
            None
        };
        match unsigned(rm.format, values) {
            Some(bytes) => rm.decode_soft(
                bytes,
                messages,
                scores.map(cast_slice_mut),
                runners_up.map(cast_slice_mut),
            ),
            None => rm.decode_soft(values, messages, scores, runners_up),
        }
    })
}

/// Decodes `count` words of n soft values by maximum likelihood. `scores` (may be NULL) gets
/// each winning correlation. No input overflows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode_soft_i8(
    rm: *const corrigo_rm,
    values: *const i8,
    values_len: usize,
    messages: *mut u32,
    scores: *mut u32,
    count: usize,
) -> corrigo_status {
    decode_soft::<_, false>(rm, values, values_len, messages, scores, null_mut(), count)
}

/// `corrigo_rm_decode_soft_i8` for 16-bit values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode_soft_i16(
    rm: *const corrigo_rm,
    values: *const i16,
    values_len: usize,
    messages: *mut u32,
    scores: *mut u64,
    count: usize,
) -> corrigo_status {
    decode_soft::<_, false>(rm, values, values_len, messages, scores, null_mut(), count)
}

/// `corrigo_rm_decode_soft_i8` for floats, summed as doubles. NaN and infinity are refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode_soft_f32(
    rm: *const corrigo_rm,
    values: *const f32,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    count: usize,
) -> corrigo_status {
    decode_soft::<_, false>(rm, values, values_len, messages, scores, null_mut(), count)
}

/// `corrigo_rm_decode_soft_i8`, with the next best codeword's correlation in `runners_up` (may be
/// NULL). It equals the score at a tie, and is close to it for a doubtful word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode_ranked_i8(
    rm: *const corrigo_rm,
    values: *const i8,
    values_len: usize,
    messages: *mut u32,
    scores: *mut u32,
    runners_up: *mut u32,
    count: usize,
) -> corrigo_status {
    decode_soft::<_, true>(rm, values, values_len, messages, scores, runners_up, count)
}

/// `corrigo_rm_decode_ranked_i8` for 16-bit values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode_ranked_i16(
    rm: *const corrigo_rm,
    values: *const i16,
    values_len: usize,
    messages: *mut u32,
    scores: *mut u64,
    runners_up: *mut u64,
    count: usize,
) -> corrigo_status {
    decode_soft::<_, true>(rm, values, values_len, messages, scores, runners_up, count)
}

/// `corrigo_rm_decode_ranked_i8` for floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_decode_ranked_f32(
    rm: *const corrigo_rm,
    values: *const f32,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    runners_up: *mut f64,
    count: usize,
) -> corrigo_status {
    decode_soft::<_, true>(rm, values, values_len, messages, scores, runners_up, count)
}

/// Writes each pair of `list` to two outputs that have room for it.
fn write_pairs<T: Copy>(list: &[(u32, T)], messages: &mut [u32], values: Option<&mut [T]>) {
    memory::fill_from(messages, list.iter().map(|pair| pair.0));
    memory::fill_from(values.unwrap_or_default(), list.iter().map(|pair| pair.1));
}

/// The message of every codeword within `radius` of one packed word, nearest first, and its
/// distance (may be NULL). Each output has room for `capacity`. `found` gets the number; if that is
/// more, nothing else is written and the status is `CORRIGO_ERROR_CAPACITY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_list(
    rm: *const corrigo_rm,
    word: *const u8,
    word_len: usize,
    radius: usize,
    messages: *mut u32,
    distances: *mut u32,
    capacity: usize,
    found: *mut usize,
) -> corrigo_status {
    call(|args| {
        let rm = &handle("rm", rm)?.0;
        let word = args.input("word", word, word_len)?;
        let messages = args.output("messages", messages, capacity)?;
        let distances = args.optional("distances", distances, capacity)?;
        let found = args.result("found", found)?;
        let list = rm.list(word, radius)?;
        *found = list.len();
        check_room("messages", capacity, list.len())?;
        write_pairs(&list, messages, distances);
        Ok(())
    })
}

unsafe fn best<T: Soft>(
    rm: *const corrigo_rm,
    values: *const T,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let rm = &handle("rm", rm)?.0;
        let values = args.input("values", values, values_len)?;
        let messages = args.output("messages", messages, count)?;
        let scores = args.optional("scores", scores, count)?;
        let list = unsigned(rm.format, values)
            .map_or_else(|| rm.best(values, count), |bytes| rm.best(bytes, count))?;
        write_pairs(&list, messages, scores);
        Ok(())
    })
}

/// The `count` messages of greatest correlation with one word of n soft values, best first, and
/// those correlations (may be NULL), which can be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_best_i8(
    rm: *const corrigo_rm,
    values: *const i8,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    count: usize,
) -> corrigo_status {
    best(rm, values, values_len, messages, scores, count)
}

/// `corrigo_rm_best_i8` for 16-bit values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_best_i16(
    rm: *const corrigo_rm,
    values: *const i16,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    count: usize,
) -> corrigo_status {
    best(rm, values, values_len, messages, scores, count)
}

/// `corrigo_rm_best_i8` for floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rm_best_f32(
    rm: *const corrigo_rm,
    values: *const f32,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    count: usize,
) -> corrigo_status {
    best(rm, values, values_len, messages, scores, count)
}
