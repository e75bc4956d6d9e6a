//! Says what was found and done: `facts` gathers it, and `text` with `file_text`, or `json`, prints
//! it. An update has `update_facts` and `update_text`. Under par2's names, `par2_log` and `par2`
//! print par2's lines.

mod facts;
mod file_text;
mod json;
mod output;
mod par2;
mod par2_log;
mod text;
mod update_facts;
mod update_text;

use std::path::Path;

use clap::error::{ContextKind, ErrorKind};

use crate::disk::temporary::defer_signals;
use crate::failure::{Cause, Failure, Result, Status};
use crate::names::{escaped, printable};
use crate::style::{Dialect, Style};
pub use facts::{Checked, FileFacts, Outcome, Repair, Report};
use output::{to_stderr, to_stdout};
pub use par2_log::Par2Log;
pub use update_facts::{Change, Updated};

fn status_of(result: &Result<Report>) -> Status {
    match result {
        Ok(Report::Created(_)) => Status::Success,
        Ok(Report::Checked(checked)) => checked.status(),
        Ok(Report::Updated(updated)) => updated.status(),
        Err(failure) => failure.status,
    }
}

#[derive(Clone, Copy)]
pub struct Printer {
    pub style: Style,
    pub dialect: Dialect,
}

impl Printer {
    pub fn print(self, result: &Result<Report>) -> Status {
        self.print_text(result);
        if self.style == Style::Json {
            to_stdout(|out| writeln!(out, "{}", json::of(result, status_of(result))));
        }
        status_of(result)
    }

    /// Checks several sets in turn, each under its name, and gives the worst status.
    pub fn print_each<'a>(
        self,
        sets: impl Iterator<Item = (&'a Path, impl FnOnce() -> Result<Report>)>,
    ) -> Status {
        let mut worst = Status::Success;
        let mut reports = Vec::new();
        for (name, check) in sets {
            if !matches!(self.style, Style::Silent | Style::Json) {
                to_stdout(|out| writeln!(out, "Set {}:", printable(name)));
            }
            let result = check();
            self.print_text(&result);
            worst = worst.max(status_of(&result));
            if self.style == Style::Json {
                reports.push((name, json::of(&result, status_of(&result))));
            }
        }
        if self.style == Style::Json {
            to_stdout(|out| writeln!(out, "{}", json::of_sets(reports, worst)));
        }
        worst
    }

    fn print_text(self, result: &Result<Report>) {
        // If a signal is being handled, wait for it to end the run. It deletes the temporary files,
        // and the errors that follow are not worth printing.
        drop(defer_signals());
        let Self { style, dialect } = self;
        let report = match result {
            Ok(report) => report,
            Err(failure) => return self.print_failure(failure),
        };
        let mut errors = text::errors(report, style);
        if let Report::Updated(facts) = report
            && style == Style::Silent
        {
            errors.extend(update_text::obstacles(facts));
        }
        errors
            .iter()
            .for_each(|error| to_stderr(format_args!("corrigo: {error}")));
        to_stdout(|out| match (report, dialect) {
            _ if matches!(style, Style::Silent | Style::Json) => Ok(()),
            (Report::Updated(facts), _) => update_text::print(out, facts, style),
            (Report::Created(facts), Dialect::Corrigo) => text::created(out, facts, style),
            (Report::Checked(facts), Dialect::Corrigo) => text::checked(out, facts, style),
            (Report::Created(facts), Dialect::Par2) => par2::created(out, facts, style),
            (Report::Checked(facts), Dialect::Par2) => par2::checked(out, facts, style),
        });
    }

    fn print_failure(self, failure: &Failure) {
        if self.dialect == Dialect::Par2
            && let Some(cause) = &failure.cause
        {
            // Start a new line, since the current one may hold a percentage.
            to_stderr(format_args!("\n{}", par2::cause(cause)));
        }
        to_stderr(format_args!("corrigo: {failure}"));
    }
}

/// Prints the help, the version, or what is wrong with the command line.
pub fn print_usage(message: &clap::Error, dialect: Dialect) -> Status {
    use ErrorKind::{ArgumentConflict, InvalidValue, UnknownArgument, ValueValidation};
    let is_of_an_option = matches!(
        message.kind(),
        UnknownArgument | InvalidValue | ValueValidation | ArgumentConflict
    );
    if dialect == Dialect::Par2 && is_of_an_option {
        let option = message
            .get(ContextKind::InvalidArg)
            .map(ToString::to_string);
        let option = escaped(option.unwrap_or_default().as_bytes());
        to_stderr(format_args!("{}", par2::cause(&Cause::BadOption(option))));
    }
    // If the stream is closed, there is nowhere to say so.
    let _ = message.print();
    match message.use_stderr() {
        true => Status::BadArguments,
        false => Status::Success,
    }
}
