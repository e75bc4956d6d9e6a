//! Statuses, and facts about the library.

use std::ffi::{c_char, c_int};

use super::last_error::{last_error, record};
use crate::{Backend, Error, ErrorKind};

/// `CORRIGO_OK`, `CORRIGO_UNCORRECTABLE`, or a `CORRIGO_ERROR_...`.
pub type corrigo_status = c_int;

/// Success.
pub const CORRIGO_OK: corrigo_status = 0;
/// The call was right, but no codeword lies within the decoder's radius.
pub const CORRIGO_UNCORRECTABLE: corrigo_status = 1;
/// A pointer is NULL or misaligned.
pub const CORRIGO_ERROR_POINTER: corrigo_status = 2;
/// A length does not fit the code or the layout.
pub const CORRIGO_ERROR_LENGTH: corrigo_status = 3;
/// The parameters describe no field, code or decoder.
pub const CORRIGO_ERROR_PARAMETER: corrigo_status = 4;
/// A method, family, order or name is unknown.
pub const CORRIGO_ERROR_SELECTOR: corrigo_status = 5;
/// A symbol is outside the field, a message too wide, or a soft value not finite.
pub const CORRIGO_ERROR_SYMBOL: corrigo_status = 6;
/// An erasure or another position is outside the word.
pub const CORRIGO_ERROR_POSITION: corrigo_status = 7;
/// An output overlaps another argument.
pub const CORRIGO_ERROR_OVERLAP: corrigo_status = 8;
/// An output is too small for the result. The message gives the size needed.
pub const CORRIGO_ERROR_CAPACITY: corrigo_status = 9;
/// The size or the work is past a `CORRIGO_MAX_...`.
pub const CORRIGO_ERROR_LIMIT: corrigo_status = 10;
/// An allocation failed.
pub const CORRIGO_ERROR_MEMORY: corrigo_status = 11;
/// The environment variable CORRIGO_BACKEND names no back end that this CPU can run.
pub const CORRIGO_ERROR_BACKEND: corrigo_status = 12;
/// A fault in the library itself.
pub const CORRIGO_ERROR_INTERNAL: corrigo_status = 13;

#[inline(never)]
pub(super) fn status_of(error: Error) -> corrigo_status {
    let status = match error.kind() {
        ErrorKind::Uncorrectable => return CORRIGO_UNCORRECTABLE,
        ErrorKind::Pointer => CORRIGO_ERROR_POINTER,
        ErrorKind::Length => CORRIGO_ERROR_LENGTH,
        ErrorKind::Parameter => CORRIGO_ERROR_PARAMETER,
        ErrorKind::Selector => CORRIGO_ERROR_SELECTOR,
        ErrorKind::Symbol => CORRIGO_ERROR_SYMBOL,
        ErrorKind::Position => CORRIGO_ERROR_POSITION,
        ErrorKind::Overlap => CORRIGO_ERROR_OVERLAP,
        ErrorKind::Capacity => CORRIGO_ERROR_CAPACITY,
        ErrorKind::Limit => CORRIGO_ERROR_LIMIT,
        ErrorKind::Memory => CORRIGO_ERROR_MEMORY,
        ErrorKind::Backend => CORRIGO_ERROR_BACKEND,
    };
    record(format_args!("{error}"));
    status
}

/// This thread's last misuse in words, or "". The text lasts until the thread's next misuse.
#[unsafe(no_mangle)]
pub extern "C" fn corrigo_last_error() -> *const c_char {
    last_error()
}

/// The back end in use: "avx512", "gfni", "avx2", "ssse3" or "portable". The environment variable
/// CORRIGO_BACKEND, read once, forces one.
/// If its value is impossible this gives "none", and making a handle fails.
#[unsafe(no_mangle)]
pub extern "C" fn corrigo_backend() -> *const c_char {
    Backend::selected()
        .inspect_err(|error| record(format_args!("{error}")))
        .map_or(c"none", Backend::c_name)
        .as_ptr()
}

/// The version of the library that is linked, in the form of `CORRIGO_VERSION`.
#[unsafe(no_mangle)]
pub extern "C" fn corrigo_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
