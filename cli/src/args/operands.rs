//! The names on the command line, with their lists read and their wildcards matched.
//!
//! A word that names a file stands for that file, whatever else it looks like.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;
use wildmatch::WildMatch;

use super::{Action, Arguments};
use crate::failure::{Cannot, Cause, Failure, Result, Status, ensure};
use crate::format::volumes::{is_par2, with_suffix};
use crate::names::{exists, native_path, printable};

pub struct Operands {
    /// The first name, unless `-a` gives it.
    pub set: PathBuf,
    pub files: Vec<PathBuf>,
    /// The names that were given in full, and not matched by a wildcard here.
    pub literal: Vec<PathBuf>,
    /// Whether every name was given as that of a `.par2` file.
    pub are_all_par2: bool,
}

impl Operands {
    pub fn of(arguments: &Arguments) -> Result<Self> {
        let words = read_lists(&arguments.names, arguments.has_separator)?;
        let are_all_par2 = arguments
            .archive
            .iter()
            .chain(&words)
            .all(|word| is_par2(word));

        let creates = matches!(arguments.action, Action::Create(_));
        let mut names: Vec<PathBuf> = arguments.archive.iter().cloned().collect();
        for word in words.iter().cloned() {
            // A set's own name can hold a `?`, before it exists or when its `.par2` is left off.
            let is_a_set = || match creates {
                true => is_par2(&word),
                false => exists(&with_suffix(&word, ".par2")),
            };
            match names.is_empty() && is_a_set() {
                true => names.push(word),
                false => names.extend(expand(word)),
            }
        }
        ensure!(!names.is_empty(), BadArguments, "no set is named");
        Ok(Self {
            set: names.remove(0),
            files: names,
            literal: words,
            are_all_par2,
        })
    }
}

/// Puts the lines of each `@list` in its place, and refuses an option that comes too late.
fn read_lists(words: &[PathBuf], mut has_separator: bool) -> Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for word in words {
        match word.as_os_str().as_encoded_bytes() {
            [b'@' | b'-', ..] if exists(word) => names.push(word.clone()),
            [b'@', list @ ..] => names.extend(read_list(&native_path(list))?),
            b"--" if !has_separator => has_separator = true,
            [b'-', _, ..] if !has_separator && !is_pattern(word.as_os_str()) => {
                let option = printable(word);
                let message =
                    format!("{option} is no file, and options must come before the first name");
                let failure = Failure::new(Status::BadArguments, message);
                return Err(failure.because(Cause::BadOption(option)));
            }
            [] => {}
            _ => names.push(word.clone()),
        }
    }
    Ok(names)
}

/// Reads a list with one name to a line. An empty `list` means standard input.
fn read_list(list: &Path) -> Result<Vec<PathBuf>> {
    let read = || -> io::Result<Vec<u8>> {
        let input: Box<dyn Read> = match list.as_os_str().is_empty() {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(list)?),
        };
        let mut bytes = Vec::new();
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder
            .strip_bom(true)
            .build(input)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let bytes = read()
        .cannot("read the list", list)
        .map_err(|failure| Failure {
            status: Status::BadArguments,
            ..failure
        })?;
    ensure!(
        !bytes.contains(&0),
        BadArguments,
        "the list @{} has zero bytes in it: it must be text, with one name to a line",
        printable(list)
    );
    let lines = bytes.split(|byte| matches!(byte, b'\r' | b'\n'));
    let lines = lines.filter(|line| !line.trim_ascii().is_empty());
    Ok(lines.map(listed_name).collect())
}

/// The name on a `line` of a list. It is trimmed, unless a file has the untrimmed name.
fn listed_name(line: &[u8]) -> PathBuf {
    match native_path(line) {
        name if exists(&name) => name,
        _ => native_path(line.trim_ascii()),
    }
}

fn is_pattern(name: &OsStr) -> bool {
    let is_wildcard = |byte: &u8| matches!(byte, b'*' | b'?');
    name.as_encoded_bytes().iter().any(is_wildcard)
}

/// Matches `*` and `?`, for callers that leave it to the program. With no match, the `word` stays.
fn expand(word: PathBuf) -> Vec<PathBuf> {
    if !is_pattern(word.as_os_str()) {
        return vec![word];
    }
    let mut paths = vec![PathBuf::new()];
    for part in &word {
        let step = |folder: &PathBuf| match folder.join(part) {
            literal if exists(&literal) => vec![literal],
            _ if is_pattern(part) => matches_in(folder, part),
            _ => Vec::new(),
        };
        paths = paths.iter().flat_map(step).collect();
    }
    match paths.is_empty() {
        true => vec![word],
        false => paths,
    }
}

fn matches_in(folder: &Path, pattern: &OsStr) -> Vec<PathBuf> {
    let pattern = WildMatch::new(&pattern.to_string_lossy());
    let entries = fs::read_dir(folder.join("."))
        .into_iter()
        .flatten()
        .flatten();
    let mut paths: Vec<PathBuf> = entries
        .map(|entry| entry.file_name())
        .filter(|name| pattern.matches(&name.to_string_lossy()))
        .map(|name| folder.join(name))
        .collect();
    paths.sort();
    paths
}
