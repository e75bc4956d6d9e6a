//! How par2 ends its report, for the callers that parse it. `par2_log` has how it begins.

use std::io::{self, Write};

use super::facts::{Checked, Condition, FileFacts, Outcome};
use super::{file_text, text};
use crate::create::Created;
use crate::failure::{Cause, Status};
use crate::names::printable;
use crate::skipped::Reason;
use crate::style::Style;

pub fn target_line(out: &mut dyn Write, name: &str, state: &str) -> io::Result<()> {
    writeln!(out, "Target: \"{name}\" - {state}")
}

pub fn cause(cause: &Cause) -> String {
    match cause {
        Cause::BadOption(option) => format!("Invalid option specified: {option}"),
        Cause::NoMainPacket => "Main packet not found.".into(),
        Cause::NoFileDescription(index) => {
            format!(
                "No details available for recoverable file number {}.",
                index + 1
            )
        }
        Cause::TooManySlices => "Too many source blocks in recovery set.".into(),
        Cause::FullDisk => "There is not enough space on the disk.".into(),
    }
}

pub fn created(out: &mut dyn Write, facts: &Created, style: Style) -> io::Result<()> {
    for skipped in &facts.skipped {
        let kind = match skipped.reason {
            Reason::Missing | Reason::Dangling => "non-existent",
            Reason::OutsideBase => "out of basepath",
            _ => continue,
        };
        writeln!(
            out,
            "Ignoring {kind} source file: {}",
            printable(&skipped.path)
        )?;
    }
    if style >= Style::Normal {
        writeln!(out)?;
        text::created(out, facts, style)?;
    }
    writeln!(out, "Done")
}

pub fn checked(out: &mut dyn Write, facts: &Checked, style: Style) -> io::Result<()> {
    let is_correct = facts.is_intact();
    if facts.mode.repairs && !is_correct {
        repaired_files(out, facts, style)?;
    }
    for file in facts.files.iter().filter(|file| has_extra_warning(file)) {
        file_text::print(out, file, style)?;
    }
    text::warnings(out, facts)?;

    match facts.status() {
        _ if is_correct => writeln!(out, "\nAll files are correct, repair is not required."),
        Status::Success => writeln!(out, "\nRepair complete."),
        Status::Repairable => writeln!(out, "Repair is possible."),
        _ => {
            writeln!(out, "Repair is not possible.")?;
            // The caller downloads this many blocks and runs again. It gives up if the line is not
            // there.
            if facts.lacks_recovery {
                let lacking = (-facts.margin()).max(1);
                writeln!(
                    out,
                    "You need {lacking} more recovery blocks to be able to repair."
                )?;
            }
            Ok(())
        }
    }
}

/// Lists the files that were written. A whole copy is left out, since par2 only renames it.
fn repaired_files(out: &mut dyn Write, facts: &Checked, style: Style) -> io::Result<()> {
    let is_written =
        |file: &&FileFacts| matches!(file.outcome, Outcome::Repaired(_)) && file.copy.is_none();
    let mut written = facts.files.iter().filter(is_written).peekable();
    if written.peek().is_some() && facts.status() == Status::Success {
        if style >= Style::Normal {
            writeln!(out)?;
        }
        writeln!(out, "\nVerifying repaired files:\n")?;
        return written.try_for_each(|file| target_line(out, &file.name, "found."));
    }
    // Some file is still wrong. par2's lines would tell a caller that the repair is about to
    // succeed.
    written.try_for_each(|file| writeln!(out, "Restored {}.", file.name))
}

/// Whether a file has a problem for which par2 has no line.
fn has_extra_warning(file: &FileFacts) -> bool {
    match (&file.condition, &file.outcome) {
        (Condition::Refused(_) | Condition::Unreadable(_), _) => true,
        (_, Outcome::Repaired(repair)) => repair.other_links > 0 || !repair.lost.is_empty(),
        _ => false,
    }
}
