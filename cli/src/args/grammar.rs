//! The verbs and their options.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};

use super::Redundancy;
use crate::budget::MIB;
use crate::limits::{MAX_EXPONENT, MAX_SLICE_LEN, MAX_SLICES};

const EXPONENTS: u64 = MAX_EXPONENT as u64 + 1;

/// The whole grammar.
pub fn command() -> Command {
    let check = |name: &'static str| {
        subcommand(
            name,
            "The set, and then other files to search for slices, or other sets",
        )
        .args([
            flag(
                "purge",
                'p',
                "Once all is well, delete the .par2 files and backups",
            ),
            flag("rename-only", 'O', "Only rename files that match whole"),
            flag("skipping", 'N', "Has no effect: the search is always whole"),
            number("leeway", 'S', 0, u64::MAX, "Has no effect"),
        ])
    };
    let create = subcommand("create", "The set, and then the files to protect").args([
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
        flag("follow", 'L', "With -R, follow links to files"),
    ]);
    Command::new("corrigo")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .propagate_version(true)
        .args_override_self(true)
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

fn subcommand(name: &'static str, names_help: &'static str) -> Command {
    let path = || value_parser!(PathBuf);
    let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
    let usage = format!("corrigo {name} [OPTIONS] SET.par2 [FILE | @LIST]...");
    Command::new(name).override_usage(usage).args([
        // Options end at the first name, so that `*` cannot bring one in.
        Arg::new("names")
            .value_name("NAME")
            .value_parser(value_parser!(OsString))
            .num_args(1..)
            .trailing_var_arg(true)
            .help(names_help)
            .required_unless_present("archive"),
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
        flag("quiet", 'q', "Print only what is wrong; twice, only errors").action(ArgAction::Count),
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
