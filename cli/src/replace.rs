//! Puts mended files in place, so that a kill or a full disk at any moment loses nothing.
//!
//! Every file is first written under a temporary name, checked against its hash and flushed. Only
//! then does any name change, since one file's slices may come from another. The damaged file gets
//! a second name, and a rename then takes its first, so that name always holds a whole version.

use std::collections::HashSet;
use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::budget::PIECE;
use crate::failure::{Cannot, Result};
use crate::format::volumes::{folder_of, with_suffix};
use crate::mend::Mended;

/// Names are at most 255 bytes on most systems, and a backup's has a number added.
const LONGEST_BACKUP_STEM: usize = 240;

/// A right version of a file, under another name.
pub enum Draft {
    Written(TempPath),
    /// It was there already.
    Found(PathBuf),
}

/// In the same folder, so that a rename can put it in place.
pub fn temporary_beside(path: &Path) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".corrigo-").suffix(".tmp");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = folder_of(path);
    builder
        .tempfile_in(folder)
        .cannot("create a file in", folder)
}

impl Draft {
    /// Of the file at this `place` in the set, for that `path`. Nothing if its hash is wrong.
    pub fn write(mended: &Mended, place: usize, path: &Path) -> Result<Option<Self>> {
        let file = &mended.set.files[place];
        let finding = &mended.survey.files[place];
        let model = finding.source.as_ref().or(finding.copy.as_ref());
        let model = model.map(|model| fs::metadata(&model.path).cannot("examine", &model.path));
        let model = model.transpose()?;

        let folder = folder_of(path);
        fs::create_dir_all(folder).cannot("create", folder)?;
        let (output, draft) = temporary_beside(path)?.into_parts();
        // Before any data, which may be private.
        if let Some(model) = &model {
            take_access(&output, model).cannot("set the permissions of", path)?;
        }
        // Slices can be short, and each write has a cost of its own.
        let mut writer = BufWriter::with_capacity(PIECE, &output);
        let is_right = mended.pour(file, |piece| {
            write_sparsely(&mut writer, piece).cannot("write", path)
        })?;
        if !is_right {
            return Ok(None);
        }
        writer.flush().cannot("write", path)?;
        finish(&output, file.len, model.as_ref()).cannot("write", path)?;
        Ok(Some(Self::Written(draft)))
    }

    /// Gives the backup's name, if a file was there. It takes none of the `reserved` names.
    pub fn put_in_place(self, path: &Path, reserved: &HashSet<&Path>) -> Result<Option<PathBuf>> {
        let folder = folder_of(path);
        fs::create_dir_all(folder).cannot("create", folder)?;
        let backup = match path.try_exists().cannot("examine", path)? {
            true => Some(back_up(path, reserved).cannot("back up", path)?),
            false => None,
        };
        let renamed = match self {
            Self::Written(draft) => draft.persist(path).map_err(Into::into),
            Self::Found(copy) => fs::rename(copy, path),
        };
        renamed.cannot("replace", path)?;
        // Not every system can flush a folder. Without it a crash may undo the rename, and no more.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(backup)
    }
}

/// Leaves a hole for zeros, so that a sparse file stays sparse.
fn write_sparsely(output: &mut BufWriter<&File>, piece: &[u8]) -> io::Result<()> {
    if piece[0] == 0 && piece[1..] == piece[..piece.len() - 1] {
        return output.seek(SeekFrom::Current(piece.len() as i64)).map(drop);
    }
    output.write_all(piece)
}

fn take_access(output: &File, model: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root can give a file away, and others can choose only among their own groups.
        let _ = fchown(output, Some(model.uid()), None);
        let _ = fchown(output, None, Some(model.gid()));
    }
    output.set_permissions(model.permissions())
}

fn finish(output: &File, len: u64, model: Option<&Metadata>) -> io::Result<()> {
    output.set_len(len)?;
    if let Some(model) = model {
        // Writing clears the set-user-ID bit.
        output.set_permissions(model.permissions())?;
        let times = FileTimes::new().set_accessed(model.accessed()?);
        output.set_times(times.set_modified(model.modified()?))?;
    }
    output.sync_all()
}

/// As `name.1`, or with the first number that is free.
fn back_up(path: &Path, reserved: &HashSet<&Path>) -> io::Result<PathBuf> {
    let mut stem = path.to_owned();
    if let Some(name) = path
        .file_name()
        .filter(|name| name.len() > LONGEST_BACKUP_STEM)
    {
        let name = name.to_string_lossy();
        stem.set_file_name(&name[..name.floor_char_boundary(LONGEST_BACKUP_STEM)]);
    }
    let is_free = |name: &PathBuf| !reserved.contains(&**name) && name.symlink_metadata().is_err();
    let mut names = (1u64..).map(|number| with_suffix(&stem, &format!(".{number}")));
    let backup = names.find(is_free).expect("some number is free");
    match fs::hard_link(path, &backup) {
        // FAT has no links. There the name is empty until the next rename, with both versions safe.
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::rename(path, &backup)?,
        linked => linked?,
    }
    Ok(backup)
}
