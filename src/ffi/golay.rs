//! `corrigo_golay`.

use super::boundary::{call, free, handle, select};
use super::rm::unsigned;
use super::{CORRIGO_BITS_POSITIVE_ONE, CORRIGO_BITS_UNSIGNED, corrigo_status};
use crate::{BitFormat, Golay, GolayLayout, Soft};

/// A binary Golay code. A message is a number of 12 bits, and a word one of 23 or 24, whose top bit
/// is sent first. A larger number is refused.
pub struct corrigo_golay(Golay);

/// (23,12): the message, then its remainder by 0xc75, as in codec2.
pub const CORRIGO_GOLAY_CYCLIC: u32 = 0;
/// (24,12): the same, then a bit that makes the weight even.
pub const CORRIGO_GOLAY_EXTENDED: u32 = 1;
/// (24,12) as in liquid-dsp: the parity, then the message.
pub const CORRIGO_GOLAY_LIQUID: u32 = 2;

/// The code in a `CORRIGO_GOLAY_...` layout. For soft values written another way, join
/// `CORRIGO_BITS_POSITIVE_ONE` or `CORRIGO_BITS_UNSIGNED` to it with `|`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_golay_new(
    layout: u32,
    out: *mut *mut corrigo_golay,
) -> corrigo_status {
    use GolayLayout::*;
    call(|args| {
        let flags = layout & (CORRIGO_BITS_POSITIVE_ONE | CORRIGO_BITS_UNSIGNED);
        let format = BitFormat::from_bits("layout", flags)?;
        let layout = select("layout", layout ^ flags, &[Cyclic, Extended, Liquid])?;
        args.create(out, || {
            Golay::new(layout)?.with_format(format).map(corrigo_golay)
        })
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_golay_free(golay: *mut corrigo_golay) {
    free(golay)
}

/// Encodes `count` messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_golay_encode(
    golay: *const corrigo_golay,
    messages: *const u32,
    words: *mut u32,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("golay", golay)?.0;
        let messages = args.input("messages", messages, count)?;
        code.encode(messages, args.output("words", words, count)?)
    })
}

/// Corrects up to three bits of each of `count` words, and writes its message. `corrected` (may be
/// NULL) gets their number. In (24,12), four errors are always reported: `corrected` gets -1, and
/// the message is given as it came. (23,12) never fails, and four errors give a wrong message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_golay_decode(
    golay: *const corrigo_golay,
    words: *const u32,
    messages: *mut u32,
    corrected: *mut i8,
    count: usize,
) -> corrigo_status {
    call(|args| {
        handle("golay", golay)?.0.decode(
            args.input("words", words, count)?,
            args.output("messages", messages, count)?,
            args.optional("corrected", corrected, count)?,
        )
    })
}

unsafe fn decode_soft<T: Soft>(
    golay: *const corrigo_golay,
    values: *const T,
    values_len: usize,
    messages: *mut u32,
    scores: *mut T::Correlation,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("golay", golay)?.0;
        let values = args.input("values", values, values_len)?;
        let messages = args.output("messages", messages, count)?;
        let scores = args.optional("scores", scores, count)?;
        match unsigned(code.format(), values) {
            Some(bytes) => code.decode_soft(bytes, messages, scores.map(bytemuck::cast_slice_mut)),
            None => code.decode_soft(values, messages, scores),
        }
    })
}

/// Decodes `count` words of 23 or 24 soft values by maximum likelihood. A word's top bit comes
/// first, and positive means 0. `scores` (may be NULL) gets each winning correlation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_golay_decode_soft_i8(
    golay: *const corrigo_golay,
    values: *const i8,
    values_len: usize,
    messages: *mut u32,
    scores: *mut u32,
    count: usize,
) -> corrigo_status {
    decode_soft(golay, values, values_len, messages, scores, count)
}

/// The same for floats of any scale. NaN and infinity are refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_golay_decode_soft_f32(
    golay: *const corrigo_golay,
    values: *const f32,
    values_len: usize,
    messages: *mut u32,
    scores: *mut f64,
    count: usize,
) -> corrigo_status {
    decode_soft(golay, values, values_len, messages, scores, count)
}
