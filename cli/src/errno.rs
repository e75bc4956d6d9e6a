//! Sorts the system's errors by what they say about a file.

use std::io::{self, ErrorKind};

/// A bad sector, or a checksum of the file system's own that fails.
#[cfg(target_os = "linux")]
const MEDIUM_ERRORS: &[i32] = &[
    libc::EIO,
    libc::ENODATA,
    libc::EILSEQ,
    libc::EBADMSG,
    libc::EUCLEAN,
];
#[cfg(all(unix, not(target_os = "linux")))]
const MEDIUM_ERRORS: &[i32] = &[libc::EIO];
/// CRC, sector not found, read fault, data checksum, hardware error, I/O device, file corrupt.
#[cfg(windows)]
const MEDIUM_ERRORS: &[i32] = &[23, 27, 30, 323, 483, 1117, 1392];

/// Too many open files, in the process or in the system.
#[cfg(unix)]
const SHORTAGES: &[i32] = &[libc::EMFILE, libc::ENFILE];
#[cfg(windows)]
const SHORTAGES: &[i32] = &[4];

/// The errors by which a file system says that it lacks a call. On Linux the last two are equal.
#[cfg(unix)]
const UNSUPPORTED: &[i32] = &[libc::EINVAL, libc::ENOTTY, libc::ENOTSUP, libc::EOPNOTSUPP];
/// Invalid function, and not supported.
#[cfg(windows)]
const UNSUPPORTED: &[i32] = &[1, 50];

/// A loop of symbolic links.
#[cfg(unix)]
const LOOPS: &[i32] = &[libc::ELOOP];
#[cfg(windows)]
const LOOPS: &[i32] = &[1921];

fn is_among(error: &io::Error, codes: &[i32]) -> bool {
    error
        .raw_os_error()
        .is_some_and(|code| codes.contains(&code))
}

pub fn is_medium_error(error: &io::Error) -> bool {
    is_among(error, MEDIUM_ERRORS)
}

pub fn is_shortage(error: &io::Error) -> bool {
    error.kind() == ErrorKind::OutOfMemory || is_among(error, SHORTAGES)
}

pub fn is_unsupported(error: &io::Error) -> bool {
    error.kind() == ErrorKind::Unsupported || is_among(error, UNSUPPORTED)
}

/// Whether a path leads to nothing, as that of a dangling link does.
pub fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) || is_among(error, LOOPS)
}
