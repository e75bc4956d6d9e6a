//! The verbs and their options. Clap makes the help from the doc comments of the fields.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{ArgAction, Args, Parser};

use crate::budget::MIB;
use crate::limits::{MAX_EXPONENT, MAX_SLICE_LEN, MAX_SLICES};
use crate::style::Style;

const EXPONENTS: u64 = MAX_EXPONENT as u64 + 1;

#[derive(Parser)]
#[command(
    name = "corrigo",
    version,
    about,
    propagate_version = true,
    args_override_self = true
)]
pub enum Verb {
    /// Write .par2 files that protect some files
    #[command(visible_alias = "c", override_usage = usage("create"))]
    #[command(mut_arg("names", |names| names.help("The set, and then the files to protect")))]
    Create {
        #[command(flatten)]
        common: CommonOptions,
        #[command(flatten)]
        options: CreateOptions,
    },
    /// Say what is damaged, and whether repair will succeed
    #[command(visible_alias = "v", override_usage = usage("verify"))]
    Verify {
        #[command(flatten)]
        options: CheckOptions,
        /// Exit with 1 if the volumes need healing too
        #[arg(long = "strict", conflicts_with = "purges")]
        is_strict: bool,
    },
    /// Restore the damaged files
    #[command(visible_alias = "r", override_usage = usage("repair"))]
    Repair {
        #[command(flatten)]
        options: CheckOptions,
        /// Write the mended files there, even those only partly mended, and change no other
        #[arg(short = 'o', value_name = "FOLDER", conflicts_with = "purges")]
        output: Option<PathBuf>,
    },
    /// Heal the volumes, and take in new and edited files
    #[command(visible_alias = "u", override_usage = usage("update"))]
    #[command(mut_arg("names", |names| names.help("The set, and then the files to take in")))]
    #[command(
        after_help = "Sizes and volumes that are not given follow the set's, and not the defaults."
    )]
    Update {
        #[command(flatten)]
        common: CommonOptions,
        #[command(flatten)]
        options: UpdateOptions,
    },
}

#[derive(Args)]
pub struct CommonOptions {
    /// The set, and then other files or folders to search, or other sets
    // Options end at the first name, so that `*` cannot bring one in.
    #[arg(
        value_name = "NAME",
        trailing_var_arg = true,
        required_unless_present = "archive"
    )]
    pub names: Vec<OsString>,
    /// The set's name, in place of the first argument
    #[arg(short = 'a', value_name = "SET.par2")]
    pub archive: Option<PathBuf>,
    /// The folder that names start from [default: the set's]
    #[arg(short = 'B', value_name = "FOLDER")]
    pub base: Option<PathBuf>,
    /// Memory in MiB
    #[arg(short = 'm', value_name = "N", default_value_t = 256)]
    #[arg(value_parser = between(1, (usize::MAX / MIB) as u64))]
    pub memory: u64,
    /// Threads [default: one for each core]
    #[arg(short = 't', value_name = "N")]
    pub threads: Option<u16>,
    /// Has no effect
    #[arg(short = 'T', value_name = "N")]
    file_threads: Option<u64>,
    /// Print only what is wrong; twice, only errors
    #[arg(short = 'q', action = ArgAction::Count)]
    quiet: u8,
    /// List every file and every damaged range
    #[arg(short = 'v', action = ArgAction::Count, conflicts_with = "quiet")]
    verbose: u8,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct CreateOptions {
    /// Number of data slices [default: 2000]
    #[arg(short = 'b', value_name = "N", value_parser = between(1, MAX_SLICES as u64))]
    pub slices: Option<u64>,
    /// Bytes in a slice, a multiple of 4
    #[arg(short = 's', value_name = "N", value_parser = between(4, MAX_SLICE_LEN))]
    #[arg(conflicts_with = "slices")]
    pub slice_len: Option<u64>,
    /// Percent of recovery data, or its size as k64, m100 or g2 [default: 5]
    #[arg(short = 'r', value_name = "N", value_parser = redundancy)]
    redundancy: Option<Redundancy>,
    /// Number of recovery slices
    #[arg(short = 'c', value_name = "N", value_parser = between(0, EXPONENTS))]
    #[arg(conflicts_with = "redundancy")]
    recovery_slices: Option<u64>,
    /// Exponent of the first recovery slice
    #[arg(short = 'f', value_name = "N", value_parser = between(0, EXPONENTS - 1))]
    pub first_exponent: Option<u64>,
    /// Number of volumes, of even size
    #[arg(short = 'n', value_name = "N", value_parser = between(1, EXPONENTS))]
    pub volumes: Option<u64>,
    /// Make the volumes of even size
    #[arg(short = 'u')]
    pub uniform: bool,
    /// Make no volume longer than the longest file
    #[arg(short = 'l', conflicts_with_all = ["volumes", "uniform"])]
    pub limited: bool,
    /// Protect the files in folders too
    #[arg(short = 'R')]
    pub recurses: bool,
    /// With -R, follow links to files
    #[arg(short = 'L')]
    pub follows_links: bool,
}

#[derive(Args)]
pub struct UpdateOptions {
    #[command(flatten)]
    pub create: CreateOptions,
    /// Drop the files that are missing from the set
    #[arg(long = "drop-missing")]
    pub drops_missing: bool,
    /// Say what would be done, and change nothing
    #[arg(long = "dry-run")]
    pub is_dry_run: bool,
}

#[derive(Args)]
pub struct CheckOptions {
    #[command(flatten)]
    pub common: CommonOptions,
    /// Once all is well, delete the .par2 files and backups
    #[arg(short = 'p')]
    pub purges: bool,
    /// Only rename files that match whole
    #[arg(short = 'O')]
    pub only_renames: bool,
    /// Has no effect: the search is always whole
    #[arg(short = 'N')]
    skipping: bool,
    /// Has no effect
    #[arg(short = 'S', value_name = "N")]
    leeway: Option<u64>,
}

/// How much recovery data to write.
#[derive(Clone, Copy)]
pub enum Redundancy {
    Percent(f64),
    Bytes(u64),
    Slices(u64),
}

impl CommonOptions {
    pub fn style(&self) -> Style {
        match self.quiet {
            _ if self.json => Style::Json,
            0 if self.verbose > 0 => Style::Verbose,
            0 => Style::Normal,
            1 => Style::Quiet,
            _ => Style::Silent,
        }
    }
}

impl CreateOptions {
    pub fn redundancy(&self) -> Option<Redundancy> {
        let counted = self.recovery_slices.map(Redundancy::Slices);
        counted.or(self.redundancy)
    }

    /// Whether any option is about the slices or the volumes.
    pub fn shapes_the_set(&self) -> bool {
        let numbers = [
            self.slices,
            self.slice_len,
            self.first_exponent,
            self.volumes,
        ];
        numbers.iter().any(Option::is_some)
            || self.redundancy().is_some()
            || self.uniform
            || self.limited
    }
}

fn usage(verb: &str) -> String {
    format!("corrigo {verb} [OPTIONS] SET.par2 [FILE | @LIST]...")
}

fn between(least: u64, most: u64) -> RangedU64ValueParser {
    (least..=most).into()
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
