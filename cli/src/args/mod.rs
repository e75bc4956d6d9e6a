//! The command line, which is par2's: `grammar` has the options, and `operands` the names.

mod grammar;
mod operands;

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use crate::budget::MIB;
use crate::failure::{Cannot, ensure};
use crate::names::{exists, folder_of, printable};
use crate::style::{Dialect, Style};
pub(crate) use operands::Operands;

const VERBS: [&str; 3] = ["create", "verify", "repair"];

pub(crate) struct Arguments {
    pub action: Action,
    /// The set's name, if `-a` gives it.
    pub archive: Option<PathBuf>,
    names: Vec<PathBuf>,
    /// Whether `--` comes before the names.
    has_separator: bool,
    base: Option<PathBuf>,
    /// In bytes.
    pub memory: usize,
    pub threads: Option<NonZeroUsize>,
    pub style: Style,
    pub dialect: Dialect,
}

impl Arguments {
    /// The folder that the names in a `set` start from, with no link in its path.
    pub fn base_folder(&self, set: &Path) -> crate::Result<PathBuf> {
        let folder = self.base.as_deref().unwrap_or(folder_of(set));
        ensure!(
            folder.is_dir(),
            BadArguments,
            "there is no folder {}",
            printable(folder)
        );
        fs::canonicalize(folder).cannot("find", folder)
    }
}

pub(crate) enum Action {
    Create(Shape),
    Check(Mode),
}

#[derive(Clone, Copy)]
pub(crate) struct Mode {
    pub repairs: bool,
    pub purges: bool,
    pub only_renames: bool,
}

/// What is asked of a new set.
pub(crate) struct Shape {
    pub slicing: Slicing,
    pub redundancy: Redundancy,
    pub first_exponent: u32,
    pub volumes: Volumes,
    pub recurses: bool,
    pub follows_links: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Slicing {
    Usual,
    Count(u64),
    Len(u64),
}

#[derive(Clone, Copy)]
pub(crate) enum Redundancy {
    Percent(f64),
    Bytes(u64),
    Slices(u64),
}

#[derive(Clone, Copy)]
pub(crate) enum Volumes {
    Doubling,
    /// Doubling, but none longer than the longest file.
    Limited,
    /// So many, or as many as doubling would give.
    Even(Option<u64>),
}

/// What the program's name says: `par2repair`, for one, gives both the dialect and the verb.
pub(crate) fn read_program_name(words: &[OsString]) -> (Dialect, Option<&'static str>) {
    let name = words.first().and_then(|path| Path::new(path).file_stem());
    let name = name.unwrap_or_default().to_string_lossy().to_lowercase();
    let Some(rest) = name.strip_prefix("par2") else {
        return (Dialect::Corrigo, None);
    };
    (Dialect::Par2, VERBS.into_iter().find(|&verb| verb == rest))
}

/// Of a command line whose first word is the program's name.
pub(crate) fn parse(mut words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let (dialect, verb) = read_program_name(&words);
    match (verb, words.get_mut(1)) {
        (Some(verb), _) => words.insert(1, verb.into()),
        (None, Some(verb)) if !starts_with_dash(verb) => verb.make_ascii_lowercase(),
        _ => {}
    }
    if let Some(start) = start_of_star(&words) {
        words.insert(start, "--".into());
    }

    let line = grammar::command().try_get_matches_from(&words)?;
    let (verb, given) = line.subcommand().expect("a subcommand is required");
    let action = match verb {
        "create" => Action::Create(shape(given)),
        _ => Action::Check(Mode {
            repairs: verb == "repair",
            purges: given.get_flag("purge"),
            only_renames: given.get_flag("rename-only"),
        }),
    };
    let names = given.get_many::<OsString>("names").into_iter().flatten();
    let names: Vec<PathBuf> = names.map(PathBuf::from).collect();
    let count = |id: &str| given.get_one::<u64>(id).map_or(0, |&count| count as usize);
    Ok(Arguments {
        action,
        archive: given.get_one("archive").cloned(),
        has_separator: words[words.len() - names.len() - 1] == "--",
        names,
        base: given.get_one("base").cloned(),
        memory: count("memory") * MIB,
        threads: NonZeroUsize::new(count("threads")),
        style: style(given),
        dialect,
    })
}

fn starts_with_dash(word: &OsString) -> bool {
    word.as_encoded_bytes().starts_with(b"-")
}

/// Where the shell's `*` starts, if it ends the line and may have put a file among the options.
fn start_of_star(words: &[OsString]) -> Option<usize> {
    let is_ambiguous = |word: &OsString| starts_with_dash(word) && exists(word.as_ref());
    if !words.iter().any(is_ambiguous) || words.iter().any(|word| word == "--") {
        return None;
    }
    let names = fs::read_dir(".")
        .ok()?
        .flatten()
        .map(|entry| entry.file_name());
    let star: HashSet<OsString> = names
        .filter(|name| !name.as_encoded_bytes().starts_with(b"."))
        .collect();
    let start = words.len().checked_sub(star.len())?;
    let last: HashSet<OsString> = words[start..].iter().cloned().collect();
    (last == star).then_some(start)
}

fn shape(given: &ArgMatches) -> Shape {
    let number = |id: &str| given.get_one::<u64>(id).copied();
    let by_len = number("slice-len").map(Slicing::Len);
    let by_count = number("slices").map(Slicing::Count);
    let in_slices = number("recovery").map(Redundancy::Slices);
    let in_other_units = given.get_one("redundancy").copied();
    let volumes = if given.get_flag("uniform") || number("volumes").is_some() {
        Volumes::Even(number("volumes"))
    } else if given.get_flag("limited") {
        Volumes::Limited
    } else {
        Volumes::Doubling
    };
    Shape {
        slicing: by_len.or(by_count).unwrap_or(Slicing::Usual),
        redundancy: in_slices
            .or(in_other_units)
            .unwrap_or(Redundancy::Percent(5.0)),
        first_exponent: number("first").unwrap_or(0) as u32,
        volumes,
        recurses: given.get_flag("recurse"),
        follows_links: given.get_flag("follow"),
    }
}

fn style(given: &ArgMatches) -> Style {
    match given.get_count("quiet") {
        _ if given.get_flag("json") => Style::Json,
        0 if given.get_count("verbose") > 0 => Style::Verbose,
        0 => Style::Normal,
        1 => Style::Quiet,
        _ => Style::Silent,
    }
}
