//! Parses a command line, after the adjustments that par2's callers need.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Parser;

use super::grammar::{CheckOptions, CreateOptions, UpdateOptions, Verb};
use crate::budget::MIB;
use crate::failure::{Cannot, Result, ensure};
use crate::names::{exists, folder_of, printable};
use crate::style::{Dialect, Style};

const VERBS: [&str; 3] = ["create", "verify", "repair"];

pub struct Arguments {
    pub action: Action,
    /// The set's name, if `-a` gives it.
    pub archive: Option<PathBuf>,
    pub(super) names: Vec<PathBuf>,
    /// Whether `--` comes before the names.
    pub(super) has_separator: bool,
    base: Option<PathBuf>,
    /// The folder for the mended files, if `-o` gives one.
    pub output: Option<PathBuf>,
    /// The memory limit, in bytes.
    pub memory: usize,
    pub threads: Option<NonZeroUsize>,
    pub style: Style,
    pub dialect: Dialect,
}

impl Arguments {
    /// The folder that the names in a `set` start from, with no link in its path.
    pub fn base_folder(&self, set: &Path) -> Result<PathBuf> {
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

pub enum Action {
    Create(CreateOptions),
    Check(Mode),
    Update(UpdateOptions),
}

#[derive(Clone, Copy)]
pub struct Mode {
    pub repairs: bool,
    pub purges: bool,
    pub only_renames: bool,
    /// Whether damage to the volumes sets the status too.
    pub is_strict: bool,
}

/// The dialect and the verb that the program's name implies. `par2repair`, for example, gives both.
pub fn read_program_name(words: &[OsString]) -> (Dialect, Option<&'static str>) {
    let name = words.first().and_then(|path| Path::new(path).file_stem());
    let name = name.unwrap_or_default().to_string_lossy().to_lowercase();
    let Some(rest) = name.strip_prefix("par2") else {
        return (Dialect::Corrigo, None);
    };
    (Dialect::Par2, VERBS.into_iter().find(|&verb| verb == rest))
}

/// Parses a command line, whose first word is the program's name.
pub fn parse(mut words: Vec<OsString>) -> clap::error::Result<Arguments> {
    let (dialect, verb) = read_program_name(&words);
    match (verb, words.get_mut(1)) {
        (Some(verb), _) => words.insert(1, verb.into()),
        (None, Some(verb)) if !starts_with_dash(verb) => verb.make_ascii_lowercase(),
        _ => {}
    }
    if let Some(start) = start_of_star(&words) {
        words.insert(start, "--".into());
    }

    let check = |options: CheckOptions, repairs: bool, is_strict: bool| {
        let mode = Mode {
            repairs,
            purges: options.purges,
            only_renames: options.only_renames,
            is_strict,
        };
        (options.common, Action::Check(mode))
    };
    let ((common, action), output) = match Verb::try_parse_from(&words)? {
        Verb::Create { common, options } => ((common, Action::Create(options)), None),
        Verb::Update { common, options } => ((common, Action::Update(options)), None),
        Verb::Verify { options, is_strict } => (check(options, false, is_strict), None),
        Verb::Repair { options, output } => (check(options, true, false), output),
    };
    Ok(Arguments {
        action,
        style: common.style(),
        archive: common.archive,
        has_separator: words[words.len() - common.names.len() - 1] == "--",
        names: common.names.into_iter().map(PathBuf::from).collect(),
        base: common.base,
        output,
        memory: common.memory as usize * MIB,
        threads: NonZeroUsize::new(common.threads.unwrap_or(0).into()),
        dialect,
    })
}

fn starts_with_dash(word: &OsString) -> bool {
    word.as_encoded_bytes().starts_with(b"-")
}

/// If the line ends with the shell's expansion of `*`, and a file's name looks like an option,
/// finds where the expansion starts.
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
