//! `corrigo_rs`: data of any length.

use super::boundary::{call, handle};
use super::rs::rs_method;
use super::{corrigo_rs, corrigo_status};
use crate::Symbol;

/// The length of the stream that carries `data_len` symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_stream_len(
    rs: *const corrigo_rs,
    data_len: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || handle("rs", rs)?.0.stream_len(data_len)))
}

/// The length of the data in a stream. One whose last word is no longer than its parity is cut
/// short.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_stream_data_len(
    rs: *const corrigo_rs,
    stream_len: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || handle("rs", rs)?.0.stream_data_len(stream_len)))
}

unsafe fn encode<S: Symbol>(
    rs: *const corrigo_rs,
    data: *const S,
    data_len: usize,
    stream: *mut S,
    stream_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.encode_stream(
            args.input("data", data, data_len)?,
            args.output("stream", stream, stream_len)?,
        )
    })
}

/// Writes each k symbols of `data`, and then the rest, followed by their parity. Pieces of data
/// that are multiples of k give the same stream as the whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_stream_u8(
    rs: *const corrigo_rs,
    data: *const u8,
    data_len: usize,
    stream: *mut u8,
    stream_len: usize,
) -> corrigo_status {
    encode(rs, data, data_len, stream, stream_len)
}

/// `corrigo_rs_encode_stream_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_stream_u16(
    rs: *const corrigo_rs,
    data: *const u16,
    data_len: usize,
    stream: *mut u16,
    stream_len: usize,
) -> corrigo_status {
    encode(rs, data, data_len, stream, stream_len)
}

unsafe fn decode<S: Symbol>(
    rs: *const corrigo_rs,
    method: u32,
    stream: *mut S,
    stream_len: usize,
    erasures: *const u64,
    erasure_count: usize,
    data: *mut S,
    data_len: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.decode_stream(
            rs_method(method)?,
            args.output("stream", stream, stream_len)?,
            args.input("erasures", erasures, erasure_count)?,
            args.optional("data", data, data_len)?,
            args.optional("results", results, results_len)?,
        )
    })
}

/// Repairs such a stream in place, and copies its data to `data` (may be NULL). `erasures` are
/// offsets into the stream. `results` (may be NULL) gets an entry for each word, `stream_len` / n
/// rounded up: how many symbols changed, or -1 for a word whose data is copied as it came. Words
/// that were wiped to zeros get -1 too, unless the wipe fits them so closely that nothing shows it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_stream_u8(
    rs: *const corrigo_rs,
    method: u32,
    stream: *mut u8,
    stream_len: usize,
    erasures: *const u64,
    erasure_count: usize,
    data: *mut u8,
    data_len: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    decode(
        rs,
        method,
        stream,
        stream_len,
        erasures,
        erasure_count,
        data,
        data_len,
        results,
        results_len,
    )
}

/// `corrigo_rs_decode_stream_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_stream_u16(
    rs: *const corrigo_rs,
    method: u32,
    stream: *mut u16,
    stream_len: usize,
    erasures: *const u64,
    erasure_count: usize,
    data: *mut u16,
    data_len: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    decode(
        rs,
        method,
        stream,
        stream_len,
        erasures,
        erasure_count,
        data,
        data_len,
        results,
        results_len,
    )
}
