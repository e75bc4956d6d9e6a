//! The names of a set's files: `x.par2`, and volumes such as `x.vol007+08.par2` beside it.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::failure::{Cannot, Result};

pub fn is_par2(path: &Path) -> bool {
    let extension = path.extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("par2"))
}

pub fn folder_of(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// `x` for `x.par2`, and for `x` itself.
pub fn without_par2(path: &Path) -> PathBuf {
    match is_par2(path) {
        true => path.with_extension(""),
        false => path.to_owned(),
    }
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(suffix);
    name.into()
}

/// 7..15 for `x.vol007+08.par2`, and for `x.vol007-014.par2`, as some programs write it.
pub fn exponents_in_name(path: &Path) -> Option<Range<u32>> {
    let stem = without_par2(path);
    let part = stem.extension()?.to_str()?.to_ascii_lowercase();
    let numbers = part.strip_prefix("vol")?;
    let (first, second) = numbers.split_once(['+', '-'])?;
    let first = u32::from(first.parse::<u16>().ok()?);
    let second = u32::from(second.parse::<u16>().ok()?);
    match numbers.contains('+') {
        true => Some(first..first + second),
        false => Some(first..second + 1),
    }
}

/// The file that is `named`, or else the index of that name, and then the volumes beside it.
pub fn find(named: &Path) -> Result<Vec<PathBuf>> {
    let mut stem = without_par2(named);
    if exponents_in_name(named).is_some() {
        stem.set_extension("");
    }
    let prefix = with_suffix(&stem, ".");
    let prefix = prefix.file_name().unwrap_or_default().as_encoded_bytes();
    let is_beside = |name: &OsStr| {
        let start = name.as_encoded_bytes().get(..prefix.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };

    let folder = folder_of(named);
    let mut found = Vec::new();
    if folder.is_dir() {
        for entry in fs::read_dir(folder).cannot("list", folder)? {
            let name = entry.cannot("list", folder)?.file_name();
            let path = named.with_file_name(&name);
            if is_beside(&name) && is_par2(&path) && path.is_file() {
                found.push(path);
            }
        }
    }
    // The first file decides which set is read, and `x.old.par2` may belong to another.
    let is_stranger = |path: &Path| {
        let own_stem = without_par2(path);
        own_stem != stem
            && (exponents_in_name(path).is_none() || own_stem.with_extension("") != stem)
    };
    found.sort_by_cached_key(|path| (path != named, is_stranger(path), path.clone()));
    if found
        .first()
        .is_some_and(|first| first != named && is_stranger(first))
    {
        found.clear();
    }
    Ok(found)
}
