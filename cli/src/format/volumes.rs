//! The names of a set's files: `x.par2`, and volumes such as `x.vol007+08.par2` beside it.
//!
//! The *stem* of all these is `x`.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::names::{exists, folder_of};

const STAGE: &str = "corrigo-new";

pub fn is_par2(path: &Path) -> bool {
    let extension = path.extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("par2"))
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

/// `007+08` for `x.vol007+08.par2`. Some programs write `007-014`, `01` or `-01`.
fn numbers_in_name(path: &Path) -> Option<String> {
    let part = without_par2(path)
        .extension()?
        .to_str()?
        .to_ascii_lowercase();
    let numbers = part.strip_prefix("vol")?;
    let is_of_a_number = |letter: char| letter.is_ascii_digit() || "+-_".contains(letter);
    let ends_in_a_digit = numbers.ends_with(|letter: char| letter.is_ascii_digit());
    (ends_in_a_digit && numbers.chars().all(is_of_a_number)).then(|| numbers.to_owned())
}

/// 7..15 for `x.vol007+08.par2`, and for `x.vol007-014.par2`.
pub fn exponents_in_name(path: &Path) -> Option<Range<u32>> {
    let numbers = numbers_in_name(path)?;
    let (first, second) = numbers.split_once(['+', '-'])?;
    let first = u32::from(first.parse::<u16>().ok()?);
    let second = u32::from(second.parse::<u16>().ok()?);
    match numbers.contains('+') {
        true => Some(first..first + second),
        false => Some(first..second + 1),
    }
}

/// 8 for `x.vol007+08.par2`. Programs differ on whether a range such as `007-014` has its end.
pub fn count_in_name(path: &Path) -> Option<usize> {
    numbers_in_name(path)?.split_once('+')?.1.parse().ok()
}

/// 3 for `x.vol007+08.par2`.
pub fn first_digits_in_name(path: &Path) -> Option<usize> {
    Some(numbers_in_name(path)?.split_once('+')?.0.len())
}

/// Gives `x.corrigo-new.vol007+08.par2` for `x.vol007+08.par2`.
///
/// A new volume is *staged* under that name while the old one still has its own. Every reader of
/// `x.par2` looks in such a file too.
pub fn staged(volume: &Path) -> PathBuf {
    let whole = without_par2(volume);
    let mut name = with_suffix(&whole.with_extension(STAGE), ".").into_os_string();
    name.push(whole.extension().unwrap_or_default());
    with_suffix(name.as_ref(), ".par2")
}

/// The name that a staged volume of the set with this `stem` is to get. `None` for any other file.
pub fn unstaged(path: &Path, stem: &Path) -> Option<PathBuf> {
    let volume = with_suffix(stem, &format!(".vol{}.par2", numbers_in_name(path)?));
    (staged(&volume) == path).then_some(volume)
}

/// The files that may hold a set's packets.
#[derive(Default)]
pub struct Volumes {
    /// The files with the set's stem. The one that was named comes first, or else the index file.
    pub own: Vec<PathBuf>,
    /// Files such as `x.old.par2`, which may belong to another set.
    pub others: Vec<PathBuf>,
}

/// The names of the `.par2` files in a folder.
pub struct Listing {
    folder: PathBuf,
    /// Each name in lower case and as it is, ascending.
    names: Vec<(OsString, PathBuf)>,
}

impl Listing {
    /// Lists a folder. One that cannot be listed gives no names, since a file in it may still open
    /// by name.
    pub fn of(folder: &Path) -> Self {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut names: Vec<(OsString, PathBuf)> = entries
            .map(|entry| PathBuf::from(entry.file_name()))
            .filter(|name| is_par2(name))
            .map(|name| (name.as_os_str().to_ascii_lowercase(), name))
            .collect();
        names.sort();
        Self {
            folder: folder.to_owned(),
            names,
        }
    }

    pub fn beside(path: &Path) -> Self {
        Self::of(folder_of(path))
    }

    pub fn names(&self) -> impl Iterator<Item = &Path> {
        self.names.iter().map(|(_, name)| name.as_path())
    }

    /// The names of the form `stem.*`, ignoring case.
    fn starting_with(&self, stem: &Path) -> impl Iterator<Item = &Path> {
        let prefix = with_suffix(stem, ".").as_os_str().to_ascii_lowercase();
        let first = self.names.partition_point(|(lower, _)| *lower < prefix);
        let has_prefix = move |name: &OsStr| {
            name.as_encoded_bytes()
                .starts_with(prefix.as_encoded_bytes())
        };
        let names = self.names[first..].iter();
        let names = names.take_while(move |(lower, _)| has_prefix(lower));
        names.map(|(_, name)| name.as_path())
    }

    /// The stem of a `name` in the folder.
    pub fn stem_of(&self, name: &Path) -> PathBuf {
        let whole = without_par2(name);
        // `book.vol1.par2` is an index if it has volumes, or is named after a file.
        let is_its_volume = |other: &Path| {
            numbers_in_name(other).is_some() && without_par2(other).with_extension("") == whole
        };
        let is_index = !is_par2(name)
            || numbers_in_name(name).is_none()
            || self.starting_with(&whole).any(is_its_volume)
            || self.folder.join(&whole).is_file();
        match is_index {
            true => whole,
            false => whole.with_extension(""),
        }
    }

    /// The folder and the stem of the set that is `named`.
    pub fn stem_path(&self, named: &Path) -> PathBuf {
        named.with_file_name(self.stem_of(Path::new(named.file_name().unwrap_or_default())))
    }

    /// The volumes of the set that is `named` by its index file, by a volume or by its stem.
    pub fn volumes(&self, named: &Path) -> Volumes {
        let mut volumes = self.with_stem(&self.stem_path(named));
        if is_par2(named) && exists(named) {
            volumes.own.retain(|path| path != named);
            volumes.own.insert(0, named.to_owned());
        }
        volumes
    }

    /// The volumes that have a given stem. `path` is the folder joined with that stem.
    pub fn with_stem(&self, path: &Path) -> Volumes {
        let stem = Path::new(path.file_name().unwrap_or_default());
        let names = || self.starting_with(stem);
        // Some disks change the case of a name. But `X.par2` beside `x.par2` is another set.
        let indexes: Vec<PathBuf> = names().map(without_par2).collect();
        let is_own = |name: &&Path| {
            let other = self.stem_of(name);
            other == stem
                || (other.as_os_str().eq_ignore_ascii_case(stem) && !indexes.contains(&other))
        };
        let (mut own, others): (Vec<&Path>, Vec<&Path>) = names().partition(is_own);
        own.sort_by_key(|name| without_par2(name) != stem);
        let paths =
            |names: Vec<&Path>| names.iter().map(|name| path.with_file_name(name)).collect();
        Volumes {
            own: paths(own),
            others: paths(others),
        }
    }
}
