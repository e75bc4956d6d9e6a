//! Waits until files and folders are on the disk.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::errno;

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

/// Flushes a folder, where the system can. Elsewhere a crash may undo a rename, but loses no data.
pub fn flush_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| flush(&folder));
}
