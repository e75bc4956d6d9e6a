//! `corrigo_conv`.

use std::ffi::c_char;

use super::boundary::{call, free, handle, select};
use super::corrigo_status;
use super::rm::unsigned;
use crate::{BitFormat, Convolutional, Ending, Soft};

/// A convolutional code. Data and coded bits are packed from the top bit of each byte, in just the
/// bytes that they need, and a positive soft value means 0.
pub struct corrigo_conv(pub(super) Convolutional);

/// The register starts at zero, and K - 1 zeros follow the data.
pub const CORRIGO_CONV_TERMINATED: u32 = 0;
/// The register starts at zero, and the block stops with the data.
pub const CORRIGO_CONV_TRUNCATED: u32 = 1;
/// The register starts with the last K - 1 bits of the data, and so ends as it began.
pub const CORRIGO_CONV_TAIL_BITING: u32 = 2;
/// For `corrigo_conv_new_standard`: tail-biting for LTE's code, and terminated for the others.
pub const CORRIGO_CONV_AS_STANDARD: u32 = 3;

const ENDINGS: [Ending; 3] = [Ending::Terminated, Ending::Truncated, Ending::TailBiting];

/// A code of constraint length K = 3 to 15, with 2 to 6 outputs. Bit 0 of a polynomial taps the
/// newest bit, and a negative one inverts its output, as in libfec. `puncture` is a repeating
/// pattern over the coded bits, a byte for each: 1 to send, and 0 to leave out. NULL sends all.
/// A catastrophic code is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_new(
    constraint_length: u32,
    polys: *const i32,
    poly_count: usize,
    puncture: *const u8,
    puncture_len: usize,
    ending: u32,
    out: *mut *mut corrigo_conv,
) -> corrigo_status {
    call(|args| {
        let polys = args.input("polys", polys, poly_count)?;
        let puncture = args.optional_input("puncture", puncture, puncture_len)?;
        let ending = select("ending", ending, &ENDINGS)?;
        args.create(out, || {
            Convolutional::new(constraint_length, polys, puncture, ending).map(corrigo_conv)
        })
    })
}

/// The code with a name, in any case: "ccsds" or "dvb-s", either of those with "-2/3", "-3/4",
/// "-5/6" or "-7/8", or "lte".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_new_standard(
    name: *const c_char,
    ending: u32,
    out: *mut *mut corrigo_conv,
) -> corrigo_status {
    call(|args| {
        let name = args.text("name", name)?;
        let ending = ENDINGS
            .get(select("ending", ending, &[0, 1, 2, 3])?)
            .copied();
        args.create(out, || {
            Convolutional::standard(&name, ending).map(corrigo_conv)
        })
    })
}

/// The same code, for data, coded bits and soft values written another way.
/// `format` joins `CORRIGO_BITS_...` flags with `|`, in place of any that the code has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_new_formatted(
    conv: *const corrigo_conv,
    format: u32,
    out: *mut *mut corrigo_conv,
) -> corrigo_status {
    call(|args| {
        let code = &handle("conv", conv)?.0;
        let format = BitFormat::from_bits("format", format)?;
        args.create(out, || code.with_format(format).map(corrigo_conv))
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_free(conv: *mut corrigo_conv) {
    free(conv)
}

/// How many bits are sent for a block of `data_bits`, and so how many soft values it has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_coded_bits(
    conv: *const corrigo_conv,
    data_bits: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("conv", conv)?.0;
        args.answer(out, || code.coded_bits(data_bits))
    })
}

/// Encodes a block. Zeros pad the last byte of `coded`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_encode(
    conv: *const corrigo_conv,
    data: *const u8,
    data_bits: usize,
    coded: *mut u8,
    coded_len: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("conv", conv)?.0;
        let data = args.input("data", data, code.bytes_for(data_bits))?;
        code.encode(data, data_bits, args.output("coded", coded, coded_len)?)
    })
}

/// `corrigo_conv_decode_soft_i8` for hard bits, as `corrigo_conv_encode` writes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_decode(
    conv: *const corrigo_conv,
    coded: *const u8,
    coded_len: usize,
    data: *mut u8,
    data_bits: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("conv", conv)?.0;
        let coded = args.input("coded", coded, coded_len)?;
        code.decode(
            coded,
            args.output("data", data, code.bytes_for(data_bits))?,
            data_bits,
        )
    })
}

unsafe fn decode_soft<T: Soft>(
    conv: *const corrigo_conv,
    values: *const T,
    values_len: usize,
    data: *mut u8,
    data_bits: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("conv", conv)?.0;
        let values = args.input("values", values, values_len)?;
        let data = args.output("data", data, code.bytes_for(data_bits))?;
        match unsigned(code.format, values) {
            Some(bytes) => code.decode_soft(bytes, data, data_bits),
            None => code.decode_soft(values, data, data_bits),
        }
    })
}

/// Writes the likeliest data, given a value for each bit that was sent. Zeros pad its last byte.
/// There is always an answer, so check it with an outer code. Memory does not grow with the block.
/// A tail-biting block with K above 7 may miss the likeliest data if it is mostly noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_decode_soft_i8(
    conv: *const corrigo_conv,
    values: *const i8,
    values_len: usize,
    data: *mut u8,
    data_bits: usize,
) -> corrigo_status {
    decode_soft(conv, values, values_len, data, data_bits)
}

/// The same for floats of any scale, which take three to four times as long. NaN and infinity are
/// refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_decode_soft_f32(
    conv: *const corrigo_conv,
    values: *const f32,
    values_len: usize,
    data: *mut u8,
    data_bits: usize,
) -> corrigo_status {
    decode_soft(conv, values, values_len, data, data_bits)
}

/// Decodes between two states as libfec does, whatever the code's ending and format. A symbol runs
/// from 0 for a sure 0 to 255 for a sure 1, and costs its distance from the bit that a path sends.
/// K - 1 steps follow the data, and lead to `end_state`. A path that does not begin in
/// `start_state` costs `start_cost` more. A state is the last K - 1 bits, with the newest at bit 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_conv_decode_between(
    conv: *const corrigo_conv,
    symbols: *const u8,
    symbols_len: usize,
    start_state: u32,
    start_cost: u32,
    end_state: u32,
    data: *mut u8,
    data_bits: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("conv", conv)?.0;
        let symbols = args.input("symbols", symbols, symbols_len)?;
        let data = args.output("data", data, data_bits.div_ceil(8))?;
        code.decode_between(symbols, start_state, start_cost, end_state, data, data_bits)
    })
}
