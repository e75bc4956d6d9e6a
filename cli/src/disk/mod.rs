//! Writes files, so that a signal, a kill or a full disk at any moment loses and exposes nothing.
//!
//! Each file is written under a name from `temporary`, no more open than `access` allows. `replace`
//! puts a mended one in the place of the damaged, whose `attributes` it takes.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod attributes;
pub mod replace;
pub mod temporary;
#[cfg(not(unix))]
mod windows;

use std::fs::File;
use std::io;
use std::path::Path;

use crate::errno;
#[cfg(not(unix))]
pub use windows::{Access, Attributes};
#[cfg(unix)]
pub use {access::Access, attributes::Attributes};

/// Waits until the `file` is on the disk, if the disk has a way to tell.
pub fn flush(file: &File) -> io::Result<()> {
    let flushed = file.sync_all();
    // On macOS that is F_FULLFSYNC, which SMB lacks even where it has fsync.
    #[cfg(target_vendor = "apple")]
    let flushed = match flushed {
        Err(error) if errno::is_unsupported(&error) => rustix::fs::fsync(file).map_err(Into::into),
        flushed => flushed,
    };
    match flushed {
        Err(error) if errno::is_unsupported(&error) => Ok(()),
        flushed => flushed,
    }
}

/// Not every system can flush a folder. Without it a crash may undo a rename, and no more.
pub fn flush_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| flush(&folder));
}
