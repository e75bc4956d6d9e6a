//! Turns the names in a set, which are untrusted, into paths inside the base folder.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::{fmt, fs};

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254};

/// A name that is not UTF-8 is looked for in each of these, since a set does not say which it used.
const CODE_PAGES: [&Encoding; 10] = [
    WINDOWS_1252,
    WINDOWS_1251,
    WINDOWS_1250,
    WINDOWS_1253,
    WINDOWS_1254,
    IBM866,
    GBK,
    SHIFT_JIS,
    BIG5,
    EUC_KR,
];

/// A file's name, as its set gives it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    /// In UTF-8 or some code page, with `/` or `\` between folders.
    pub bytes: Vec<u8>,
    /// From the optional packet that has it in UTF-16.
    pub unicode: Option<String>,
}

/// Why a file is neither read nor written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Its name is absolute, or has `..` in it.
    Outside,
    /// A link on its path leads out of the base folder, or nowhere.
    Link,
    /// It names a folder, a device or a pipe, or nothing that could be a file.
    NotAFile,
    /// An earlier file of the set has the same path.
    Repeated,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Outside => "its name leads outside the base folder",
            Self::Link => "a link on its path leads outside the base folder, or nowhere",
            Self::NotAFile => "its name is not that of an ordinary file",
            Self::Repeated => "the set has another file of that name",
        })
    }
}

impl Name {
    /// For a path that is relative to the base folder.
    pub(crate) fn of(relative: &Path) -> Self {
        let parts: Vec<&[u8]> = relative.iter().map(OsStr::as_encoded_bytes).collect();
        Self {
            bytes: parts.join(&b'/'),
            unicode: None,
        }
    }

    /// Where the file is, or else where it belongs. The `base` and the result hold no links.
    pub fn resolve(&self, base: &Path) -> Result<PathBuf, Refusal> {
        let usual = match &self.unicode {
            Some(unicode) => with_slashes(unicode.as_bytes()),
            None => with_slashes(&self.bytes),
        };
        let usual = relative_path(&usual)?;
        let others = self.other_spellings();
        let others = others.iter().filter_map(|name| relative_path(name).ok());
        let exists = |relative: &PathBuf| fs::symlink_metadata(base.join(relative)).is_ok();
        let found = [usual.clone()].into_iter().chain(others).find(exists);
        without_links(base, &found.unwrap_or(usual))
    }

    fn other_spellings(&self) -> Vec<Vec<u8>> {
        let mut spellings = vec![self.bytes.clone(), with_slashes(&self.bytes)];
        if str::from_utf8(&self.bytes).is_err() {
            let decoded = CODE_PAGES.iter().filter_map(|page| {
                page.decode_without_bom_handling_and_without_replacement(&self.bytes)
            });
            spellings.extend(decoded.map(|text| with_slashes(text.as_bytes())));
        }
        spellings
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.unicode.as_ref().map_or(&*self.bytes, String::as_bytes);
        f.write_str(&escaped(bytes))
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
fn native_path(name: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn native_path(name: &[u8]) -> PathBuf {
    let western = |_| WINDOWS_1252.decode_without_bom_handling(name).0;
    let text = str::from_utf8(name).map_or_else(western, Into::into);
    text.into_owned().into()
}

/// Follows a `relative` path from the `base` as far as it exists, through links that stay inside.
fn without_links(base: &Path, relative: &Path) -> Result<PathBuf, Refusal> {
    let mut path = base.to_owned();
    for part in relative {
        path.push(part);
        match fs::symlink_metadata(&path) {
            Ok(entry) if entry.is_symlink() => {
                path = fs::canonicalize(&path).map_err(|_| Refusal::Link)?;
            }
            Ok(_) => {}
            Err(error) => match error.kind() {
                // Opening the file will fail too, and name the cause.
                ErrorKind::NotFound | ErrorKind::PermissionDenied => {}
                _ => return Err(Refusal::NotAFile),
            },
        }
        if !path.starts_with(base) {
            return Err(Refusal::Link);
        }
    }
    match fs::symlink_metadata(&path) {
        Ok(entry) if !entry.is_file() => Err(Refusal::NotAFile),
        _ => Ok(path),
    }
}

/// A path as text that can do nothing to a terminal.
pub(crate) fn printable(path: &Path) -> String {
    escaped(path.as_os_str().as_encoded_bytes())
}

fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            // These break the line, or turn the text around.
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
