//! Turns the names in a set, which are untrusted, into paths under the base folder.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::{fmt, fs};

/// A file's name, as its set gives it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    /// The stored bytes, in UTF-8 or some code page, with `/` or `\` between folders.
    pub bytes: Vec<u8>,
    /// The name from the optional packet that has it in UTF-16.
    pub unicode: Option<String>,
}

/// Why a file is not written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Its name is absolute, or has `..` in it.
    Outside,
    /// A link to a folder on its path leads out of the base folder, or nowhere.
    Link,
    /// It names a folder, a device or a pipe, or nothing that could be a file.
    NotAFile,
    /// An earlier file of the set has the same path.
    Repeated,
    /// Two of the sets that were named hold different versions of it.
    Contested,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Outside => "its name leads outside the base folder",
            Self::Link => "a link on its path leads outside the base folder, or nowhere",
            Self::NotAFile => "its name is not that of an ordinary file",
            Self::Repeated => "the set has another file of that name",
            Self::Contested => "another of these sets holds another version: name one set alone",
        })
    }
}

impl Name {
    /// The name for a path that is relative to the base folder.
    pub(crate) fn of(relative: &Path) -> Self {
        let parts: Vec<&[u8]> = relative.iter().map(OsStr::as_encoded_bytes).collect();
        Self {
            bytes: parts.join(&b'/'),
            unicode: None,
        }
    }

    /// The [`location`] where the file is, or else where it belongs. The `base` holds no links.
    ///
    /// A link to a folder can put it outside the `base`, where it must not be written.
    pub fn resolve(&self, base: &Path) -> Result<PathBuf, Refusal> {
        let usual = relative_path(&with_slashes(self.preferred()))?;
        let others = [self.bytes.clone(), with_slashes(&self.bytes)];
        let others = others.iter().filter_map(|name| relative_path(name).ok());
        let mut spellings = [usual.clone()].into_iter().chain(others);
        let found = spellings.find(|relative| exists(&base.join(relative)));
        follow_folders(base, &found.unwrap_or(usual))
    }

    /// The Unicode name, if there is one.
    pub(crate) fn preferred(&self) -> &[u8] {
        self.unicode.as_ref().map_or(&self.bytes, String::as_bytes)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&escaped(self.preferred()))
    }
}

fn with_slashes(name: &[u8]) -> Vec<u8> {
    let slash = |&byte: &u8| if byte == b'\\' { b'/' } else { byte };
    name.iter().map(slash).collect()
}

fn relative_path(name: &[u8]) -> Result<PathBuf, Refusal> {
    if matches!(name, [drive, b':', b'/', ..] if drive.is_ascii_alphabetic()) {
        return Err(Refusal::Outside);
    }
    let mut relative = PathBuf::new();
    for component in native_path(name).components() {
        match component {
            Component::Normal(part) => relative.push(part),
            Component::CurDir => {}
            _ => return Err(Refusal::Outside),
        }
    }
    if relative.as_os_str().is_empty() || name.contains(&0) {
        return Err(Refusal::NotAFile);
    }
    Ok(relative)
}

#[cfg(unix)]
pub(crate) fn native_path(name: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
pub(crate) fn native_path(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

/// Follows a `relative` path from the `base` as far as it exists, through links to folders.
fn follow_folders(base: &Path, relative: &Path) -> Result<PathBuf, Refusal> {
    let mut path = base.to_owned();
    for part in relative {
        if path.is_symlink() {
            path = fs::canonicalize(&path).map_err(|_| Refusal::Link)?;
        }
        path.push(part);
    }
    match fs::metadata(&path) {
        Ok(entry) if !entry.is_file() => Err(Refusal::NotAFile),
        Err(error) if !path.is_symlink() => match error.kind() {
            ErrorKind::NotADirectory | ErrorKind::InvalidFilename => Err(Refusal::NotAFile),
            // The file is missing, or opening it will fail too, and name the cause.
            _ => Ok(path),
        },
        _ => Ok(path),
    }
}

/// Unlike [`Path::exists`], it counts a link that leads nowhere.
pub(crate) fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// The canonical path of a folder's entry. Links to folders are resolved, but the entry itself may
/// be a link.
pub fn location(path: &Path) -> io::Result<PathBuf> {
    match path.file_name() {
        Some(name) => Ok(fs::canonicalize(folder_of(path))?.join(name)),
        None => fs::canonicalize(path),
    }
}

/// A [`location`], and then each one that its links lead to, whether or not the last exists.
pub(crate) fn link_chain(start: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    // Linux follows at most this many links. The limit also ends a loop.
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| location(&folder_of(link).join(fs::read_link(link).ok()?)).ok();
    std::iter::successors(Some(start.to_owned()), next).take(1 + MOST_LINKS)
}

/// A path as text that can do nothing to a terminal.
pub(crate) fn printable(path: &Path) -> String {
    escaped(path.as_os_str().as_encoded_bytes())
}

pub(crate) fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            // These characters break the line, or reverse the direction of the text.
            let is_layout = matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if letter.is_control() || is_layout {
                text.extend(letter.escape_default());
            } else {
                text.push(letter);
            }
        }
        text.push_str(&chunk.invalid().escape_ascii().to_string());
    }
    text
}
