//! Puts a mended file in place.
//!
//! It is first written under a temporary name, checked against its hash and flushed. The old file
//! gets a hard link as its backup, and the new one is renamed over it. So the name always holds a
//! complete version. A symbolic link is replaced like a file, and nothing is ever written through
//! it.

use std::collections::HashSet;
use std::fs::{self, File, FileTimes};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{Access, Attributes, flush, temporary};
use crate::budget::PIECE;
use crate::failure::{Cannot, Result};
use crate::format::volumes::with_suffix;
use crate::mend::Mended;
use crate::names::{exists, folder_of};

/// Names are at most 255 bytes on most systems, and a backup's has a number added.
const LONGEST_BACKUP_STEM: usize = 240;

/// A right version of a file, under a temporary name.
pub struct Draft {
    name: TempPath,
    /// The device and inode of the file that it replaces, and how many hard links lead there.
    pub links: Option<((u64, u64), u64)>,
    /// The attributes of the old file that the new one could not be given.
    pub lost: Vec<String>,
}

impl Draft {
    /// Writes the set's file with this `index`, beside `path`. Returns `None` if its hash is wrong.
    ///
    /// If it replaces a damaged file, it takes that file's attributes. Otherwise its rights are
    /// limited to `set_access`.
    pub fn write(
        mended: &Mended,
        index: usize,
        path: &Path,
        set_access: Access,
    ) -> Result<Option<Self>> {
        let finding = &mended.survey.files[index];
        let model = finding.source.as_ref().or(finding.copy.as_ref());
        let model = model.map(|model| &*model.path);
        let is_damaged_file = finding.source.is_some() && !path.is_symlink();
        let attributes = is_damaged_file.then(|| Attributes::of(path)).transpose()?;
        let access = match model.map(Access::of).transpose()? {
            Some(own) if is_damaged_file => own.writable(),
            Some(of_model) => set_access.like(of_model),
            None => set_access,
        };

        let folder = folder_of(path);
        fs::create_dir_all(folder).cannot("create", folder)?;
        let (output, name) = temporary::beside(path, &access)?.into_parts();
        // Slices can be short, and each write has a cost of its own.
        let mut writer = BufWriter::with_capacity(PIECE, &output);
        let is_right = mended.read_file(index, |piece| {
            write_sparsely(&mut writer, piece).cannot("write", path)
        })?;
        if !is_right {
            return Ok(None);
        }
        writer.flush().cannot("write", path)?;
        let len = mended.set.files[index].len;
        output.set_len(len).cannot("write", path)?;

        let mut lost = Vec::new();
        if model.is_some_and(|model| take_times(&output, model).is_err()) {
            lost.push("time".into());
        }
        lost.extend(attributes.iter().flat_map(|old| old.copy_to(&output)));
        flush(&output).cannot("write", path)?;
        Ok(Some(Self {
            name,
            links: attributes.as_ref().map(Attributes::links),
            lost,
        }))
    }

    /// Renames the draft to `path`, and returns the name of the old file's backup, if there was
    /// one. The backup avoids the `reserved` names.
    pub fn put_in_place(self, path: &Path, reserved: &HashSet<PathBuf>) -> Result<Option<PathBuf>> {
        let backup = match exists(path) {
            true => Some(back_up(path, reserved).cannot("back up", path)?),
            false => None,
        };
        let renamed = self.name.persist(path).map_err(Into::into);
        renamed.cannot("replace", path)?;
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

fn take_times(output: &File, model: &Path) -> io::Result<()> {
    let model = fs::metadata(model)?;
    let times = FileTimes::new().set_accessed(model.accessed()?);
    output.set_times(times.set_modified(model.modified()?))
}

/// Keeps the old file as `name.1`, or under the first number that is free.
fn back_up(path: &Path, reserved: &HashSet<PathBuf>) -> io::Result<PathBuf> {
    let mut stem = path.to_owned();
    if let Some(name) = path
        .file_name()
        .filter(|name| name.len() > LONGEST_BACKUP_STEM)
    {
        let name = name.to_string_lossy();
        stem.set_file_name(&name[..name.floor_char_boundary(LONGEST_BACKUP_STEM)]);
    }
    let is_free = |name: &PathBuf| !reserved.contains(name) && !exists(name);
    let mut names = (1u64..).map(|number| with_suffix(&stem, &format!(".{number}")));
    let backup = names.find(is_free).expect("some number is free");
    match fs::hard_link(path, &backup) {
        // FAT has no hard links. There the name is absent until the next rename, but both versions
        // are safe.
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::rename(path, &backup)?,
        linked => linked?,
    }
    Ok(backup)
}
