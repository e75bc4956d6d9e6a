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
use crate::source::{len_of, pieces};

/// Names are at most 255 bytes on most systems, and this leaves room for a suffix.
const LONGEST_STEM: usize = 240;

/// A mended file, under a temporary name.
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
        Self::fill(mended, index, path, set_access, |writer| {
            mended.read_file(index, |piece| {
                write_sparsely(writer, piece).cannot("write", path)
            })
        })
    }

    /// [`Self::write`] for a file that is only partly mended. It has a hole where nothing was found.
    pub fn write_partial(
        mended: &Mended,
        index: usize,
        path: &Path,
        set_access: Access,
    ) -> Result<Self> {
        let file = &mended.set.files[index];
        let draft = Self::fill(mended, index, path, set_access, |writer| {
            let mut buffer = Vec::new();
            for slice in file.slices.clone().filter(|&slice| mended.has_data(slice)) {
                let start = mended.set.bytes_of(file, slice).start;
                writer.seek(SeekFrom::Start(start)).cannot("write", path)?;
                for piece in pieces(0..mended.set.len_of(slice), PIECE) {
                    buffer.resize(len_of(&piece), 0);
                    mended.read(slice, &mut buffer, piece.start)?;
                    write_sparsely(writer, &buffer).cannot("write", path)?;
                }
            }
            Ok(true)
        })?;
        Ok(draft.expect("it has no hash to fail"))
    }

    /// Makes a draft of what `content` writes, unless that returns false.
    fn fill(
        mended: &Mended,
        index: usize,
        path: &Path,
        set_access: Access,
        content: impl FnOnce(&mut BufWriter<&File>) -> Result<bool>,
    ) -> Result<Option<Self>> {
        let finding = &mended.survey.files[index];
        let model = finding.source.as_ref().or(finding.copy.as_ref());
        let model = model.map(|model| &*model.path);
        let damaged = finding.source.as_ref().map(|source| &*source.path);
        let damaged = damaged.filter(|damaged| !damaged.is_symlink());
        let folder = folder_of(path);
        fs::create_dir_all(folder).cannot("create", folder)?;
        // A file that is written elsewhere may lose the guard of a private folder.
        let narrowed = damaged
            .map(|damaged| Access::behind_folders(damaged, folder))
            .transpose()?
            .flatten();
        let damaged = damaged.filter(|_| narrowed.is_none());
        let attributes = damaged.map(Attributes::of).transpose()?;
        let access = match model.map(Access::of).transpose()? {
            Some(own) if damaged.is_some() => own.writable(),
            Some(of_model) => narrowed.unwrap_or(set_access).like(of_model),
            None => set_access,
        };

        let (output, name) = temporary::beside(path, &access)?.into_parts();
        // Slices can be short, and each write has a cost of its own.
        let mut writer = BufWriter::with_capacity(PIECE, &output);
        if !content(&mut writer)? {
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

/// Adds a `suffix` to a file's name, which is cut short if it has no room.
pub fn suffixed(path: &Path, suffix: &str) -> PathBuf {
    let mut stem = path.to_owned();
    if let Some(name) = path.file_name().filter(|name| name.len() > LONGEST_STEM) {
        let name = name.to_string_lossy();
        stem.set_file_name(&name[..name.floor_char_boundary(LONGEST_STEM)]);
    }
    with_suffix(&stem, suffix)
}

/// Keeps the old file as `name.1`, or under the first number that is free.
fn back_up(path: &Path, reserved: &HashSet<PathBuf>) -> io::Result<PathBuf> {
    let is_free = |name: &PathBuf| !reserved.contains(name) && !exists(name);
    let mut names = (1u64..).map(|number| suffixed(path, &format!(".{number}")));
    let backup = names.find(is_free).expect("some number is free");
    match fs::hard_link(path, &backup) {
        // FAT has no hard links. There the name is absent until the next rename, but both versions
        // are safe.
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::rename(path, &backup)?,
        linked => linked?,
    }
    Ok(backup)
}
