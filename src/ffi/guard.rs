//! The one panic guard, and each thread's last error.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{CORRIGO_ERROR_INTERNAL, corrigo_status};

const MESSAGE_BYTES: usize = 512;

thread_local! {
    // A plain array: nothing to allocate when memory is short, or to free when a thread ends.
    static LAST_ERROR: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

pub(super) fn record(message: fmt::Arguments) {
    let mut bytes = [0; MESSAGE_BYTES];
    // A message that is too long is cut short, before the final NUL.
    let _ = (&mut bytes[..MESSAGE_BYTES - 1]).write_fmt(message);
    LAST_ERROR.set(bytes);
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast())
}

#[inline(always)]
pub(super) fn guard(body: impl FnOnce() -> corrigo_status) -> corrigo_status {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        record(format_args!("internal error, please report it: {}", cause.unwrap_or("panic")));
        CORRIGO_ERROR_INTERNAL
    })
}
