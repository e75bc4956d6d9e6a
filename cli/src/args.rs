//! The command line, which is par2's.

use std::ffi::OsString;
use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::budget::MIB;
use crate::failure::{Cannot, ensure};
use crate::format::volumes::folder_of;
use crate::limits::{MAX_EXPONENT, MAX_SLICE_LEN, MAX_SLICES};
use crate::names::printable;
use crate::report::Style;

const EXPONENTS: u64 = MAX_EXPONENT as u64 + 1;

pub(crate) struct Arguments {
    pub action: Action,
    /// The first name on the line, if `-a` does not give it.
    pub set: PathBuf,
    pub files: Vec<PathBuf>,
    base: Option<PathBuf>,
    /// In bytes.
    pub memory: usize,
    pub threads: Option<NonZeroUsize>,
    pub style: Style,
}

impl Arguments {
    /// The folder that the set's names start from, with no link in its path.
    pub fn base_folder(&self) -> crate::Result<PathBuf> {
        let folder = self.base.as_deref().unwrap_or(folder_of(&self.set));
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
}

/// What is asked of a new set.
pub(crate) struct Shape {
    pub slicing: Slicing,
    pub redundancy: Redundancy,
    pub first_exponent: u32,
    pub volumes: Volumes,
    pub recurses: bool,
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

/// The whole grammar.
pub fn command() -> Command {
    let check = |name: &'static str| {
        subcommand(name, "Other files to search for slices").args([
            flag(
                "purge",
                'p',
                "Once all is well, delete the .par2 files and backups",
            ),
            flag("skipping", 'N', "Has no effect: the search is always whole"),
            number("leeway", 'S', 0, u64::MAX, "Has no effect"),
        ])
    };
    let create = subcommand("create", "The files to protect").args([
        number(
            "slices",
            'b',
            1,
            MAX_SLICES as u64,
            "Number of data slices [default: 2000]",
        ),
        number(
            "slice-len",
            's',
            4,
            MAX_SLICE_LEN,
            "Bytes in a slice, a multiple of 4",
        )
        .conflicts_with("slices"),
        option(
            "redundancy",
            'r',
            "Percent of recovery data, or its size as k64, m100 or g2 [default: 5]",
        )
        .value_parser(redundancy),
        number("recovery", 'c', 0, EXPONENTS, "Number of recovery slices")
            .conflicts_with("redundancy"),
        number(
            "first",
            'f',
            0,
            EXPONENTS - 1,
            "Exponent of the first recovery slice",
        ),
        number(
            "volumes",
            'n',
            1,
            EXPONENTS,
            "Number of volumes, of even size",
        ),
        flag("uniform", 'u', "Make the volumes of even size"),
        flag(
            "limited",
            'l',
            "Make no volume longer than the longest file",
        )
        .conflicts_with_all(["volumes", "uniform"]),
        flag("recurse", 'R', "Protect the files in folders too"),
    ]);
    Command::new("corrigo")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([
            create
                .visible_alias("c")
                .about("Write .par2 files that protect some files"),
            check("verify")
                .visible_alias("v")
                .about("Say what is damaged, and whether repair will succeed"),
            check("repair")
                .visible_alias("r")
                .about("Restore the damaged files"),
        ])
}

fn subcommand(name: &'static str, files_help: &'static str) -> Command {
    let path = || value_parser!(PathBuf);
    let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
    Command::new(name).args([
        Arg::new("set")
            .value_name("SET.par2")
            .value_parser(path())
            .help("The set's index, or any volume")
            .required_unless_present("archive"),
        Arg::new("files")
            .value_name("FILE")
            .value_parser(path())
            .num_args(1..)
            .help(files_help),
        option(
            "archive",
            'a',
            "The set's name, in place of the first argument",
        )
        .value_name("SET.par2")
        .value_parser(path()),
        option(
            "base",
            'B',
            "The folder that names start from [default: the set's]",
        )
        .value_name("FOLDER")
        .value_parser(path()),
        number("memory", 'm', 1, (usize::MAX / MIB) as u64, "Memory in MiB").default_value("256"),
        number(
            "threads",
            't',
            0,
            u16::MAX.into(),
            "Threads [default: one for each core]",
        ),
        number("file-threads", 'T', 0, u64::MAX, "Has no effect"),
        flag("quiet", 'q', "Print only the verdict; twice, only errors").action(ArgAction::Count),
        flag("verbose", 'v', "List every file and every damaged range")
            .action(ArgAction::Count)
            .conflicts_with("quiet"),
        json.help("Print the report as JSON"),
    ])
}

fn flag(id: &'static str, letter: char, help: &'static str) -> Arg {
    Arg::new(id)
        .short(letter)
        .action(ArgAction::SetTrue)
        .help(help)
}

fn option(id: &'static str, letter: char, help: &'static str) -> Arg {
    Arg::new(id).short(letter).value_name("N").help(help)
}

fn number(id: &'static str, letter: char, least: u64, most: u64, help: &'static str) -> Arg {
    option(id, letter, help).value_parser(value_parser!(u64).range(least..=most))
}

fn redundancy(text: &str) -> Result<Redundancy, &'static str> {
    const EXPECTED: &str = "it must be a percentage such as 10, or a size such as m100";
    let shift = match text.bytes().next().map(|unit| unit.to_ascii_lowercase()) {
        Some(b'k') => 10,
        Some(b'm') => 20,
        Some(b'g') => 30,
        _ => {
            let percent = text
                .parse()
                .ok()
                .filter(|p| (0.0..f64::INFINITY).contains(p));
            return percent.map(Redundancy::Percent).ok_or(EXPECTED);
        }
    };
    let count: u32 = text[1..].parse().map_err(|_| EXPECTED)?;
    Ok(Redundancy::Bytes(u64::from(count) << shift))
}

pub(crate) fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Arguments, clap::Error> {
    let line = command().try_get_matches_from(words)?;
    let (name, given) = line.subcommand().expect("a subcommand is required");
    let paths = |id: &str| given.get_many::<PathBuf>(id).into_iter().flatten().cloned();
    let mut names = paths("archive").chain(paths("set")).chain(paths("files"));
    let action = match name {
        "create" => Action::Create(shape(given)),
        _ => Action::Check(Mode {
            repairs: name == "repair",
            purges: given.get_flag("purge"),
        }),
    };
    let count = |id: &str| given.get_one::<u64>(id).map_or(0, |&count| count as usize);
    Ok(Arguments {
        action,
        set: names.next().expect("a set is required"),
        files: names.collect(),
        base: paths("base").next(),
        memory: count("memory") * MIB,
        threads: NonZeroUsize::new(count("threads")),
        style: style(given),
    })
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
