//! Each thread's last misuse, in words.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt;
use std::io::Write;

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
