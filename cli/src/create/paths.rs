//! Turns the names on the command line into the names that a new set stores.
//!
//! A link that is named is read through, and stored under its own name.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use walkdir::WalkDir;

use crate::args::{Arguments, CreateOptions, Operands};
use crate::disk::temporary::is_temporary;
use crate::failure::{Cannot, Failure, Result, Status, ensure};
use crate::format::volumes::is_par2;
use crate::limits::MAX_FILES;
use crate::names::{exists, location, printable};
use crate::skipped::{Reason, Skipped};
use crate::style::Dialect;

pub struct Paths {
    /// Maps each file's [`location`] to its name from the base folder.
    pub names: BTreeMap<PathBuf, PathBuf>,
    pub skipped: Vec<Skipped>,
}

struct Collector<'a> {
    base: &'a Path,
    options: &'a CreateOptions,
    dialect: Dialect,
    /// Keyed by location, since links to folders can give one file several names.
    names: BTreeMap<PathBuf, PathBuf>,
    skipped: Vec<Skipped>,
}

impl Paths {
    /// Gathers the files that are `named`, and with `-R` those in the folders that are.
    pub fn gather<'a>(
        named: impl Iterator<Item = &'a PathBuf>,
        base: &Path,
        options: &CreateOptions,
        dialect: Dialect,
    ) -> Result<Self> {
        let mut collector = Collector {
            base,
            options,
            dialect,
            names: BTreeMap::new(),
            skipped: Vec::new(),
        };
        for path in named {
            collector.add(path)?;
        }
        let Collector { names, skipped, .. } = collector;
        Ok(Self { names, skipped })
    }

    /// Gathers the files for `create`, which needs at least one.
    pub fn for_new_set(
        arguments: &Arguments,
        operands: &Operands,
        base: &Path,
        options: &CreateOptions,
    ) -> Result<Self> {
        let namesake = is_named_after_an_input(arguments, operands, base).then_some(&operands.set);
        let named = namesake.into_iter().chain(&operands.files);
        let Self { names, skipped } = Self::gather(named, base, options, arguments.dialect)?;
        if names.is_empty() {
            let why = match skipped.first() {
                Some(first) => format!("Skipped {first}"),
                None => "Name some, or a folder with -R".into(),
            };
            let message = format!("there is no file to protect. {why}");
            return Err(Failure::new(Status::BadArguments, message));
        }
        Ok(Self { names, skipped })
    }
}

/// Whether the set's name is also a file to protect. That holds for a lone file, and for the first
/// name of `*`.
fn is_named_after_an_input(arguments: &Arguments, operands: &Operands, base: &Path) -> bool {
    let Operands { set, files, .. } = operands;
    if is_par2(set) || files.is_empty() {
        return !is_par2(set);
    }
    // In `create photos photos/2019`, the first is only the set's name.
    arguments.archive.is_none()
        && exists(set)
        && !files.iter().any(|file| file.starts_with(set))
        && relative_to(base, set).is_ok_and(|name| name.is_some())
}

impl Collector<'_> {
    fn add(&mut self, path: &Path) -> Result<()> {
        let skipped = Skipped::unless_a_file(path)?;
        let is_folder = match skipped.map(|skipped| skipped.reason) {
            None => false,
            Some(Reason::Folder) if self.options.recurses => true,
            // An unreadable file is an error: the user would believe that the set protects it.
            Some(Reason::Unreadable(failure)) => return Err(failure),
            Some(reason) => return self.skip(path, reason),
        };
        let Some(name) = relative_to(self.base, path).cannot("find", path)? else {
            ensure!(
                self.dialect == Dialect::Par2,
                BadArguments,
                "{} is outside the base folder {}: choose another with -B",
                printable(path),
                printable(self.base)
            );
            return self.skip(path, Reason::OutsideBase);
        };
        match is_folder {
            true => self.add_folder(path, &name),
            false => self.add_file(path, name),
        }
    }

    fn add_folder(&mut self, folder: &Path, name: &Path) -> Result<()> {
        for entry in WalkDir::new(folder).min_depth(1).max_open(1) {
            let entry = entry.map_err(Into::into).cannot("list", folder)?;
            let path = entry.path();
            let reason = match entry.file_type() {
                kind if kind.is_dir() => continue,
                kind if kind.is_file() => None,
                kind if kind.is_symlink() && !self.options.follows_links => Some(Reason::Link),
                _ => Skipped::unless_a_file(path)?.map(|skipped| skipped.reason),
            };
            let inner = path.strip_prefix(folder).expect("it is in the folder");
            match reason {
                Some(reason) => self.skip(path, reason)?,
                None => self.add_file(path, name.join(inner))?,
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, name: PathBuf) -> Result<()> {
        if path.file_name().is_some_and(is_temporary) {
            return self.skip(path, Reason::Temporary);
        }
        let full = self.base.join(&name);
        match self.names.entry(location(&full).cannot("find", path)?) {
            // The name with no link in it is the one to keep.
            Entry::Occupied(mut other) if *other.key() == full => drop(other.insert(name)),
            entry => drop(entry.or_insert(name)),
        }
        ensure!(
            self.names.len() <= MAX_FILES,
            BadArguments,
            "there are more than the limit of {MAX_FILES} files"
        );
        Ok(())
    }

    fn skip(&mut self, path: &Path, reason: Reason) -> Result<()> {
        self.skipped.push(Skipped::new(path, reason));
        Ok(())
    }
}

/// The `path` from the `base`, or `None` if it is outside. Links are followed only until the path
/// is inside.
fn relative_to(base: &Path, path: &Path) -> io::Result<Option<PathBuf>> {
    let path = std::path::absolute(path)?;
    let mut rest = path.components();
    let mut real = PathBuf::new();
    while let Some(part) = rest.next() {
        real.push(part);
        if !matches!(part, Component::Prefix(_)) {
            real = fs::canonicalize(real)?;
        }
        let climbs = rest.clone().any(|part| part == Component::ParentDir);
        if !climbs && let Ok(inside) = real.strip_prefix(base) {
            return Ok(Some(inside.components().chain(rest).collect()));
        }
    }
    Ok(None)
}
