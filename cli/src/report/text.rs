//! The report in plain words.

use std::io::{self, Write};

use super::facts::{Checked, FileFacts, Outcome, Report};
use super::file_text;
use crate::create::Created;
use crate::create::plan::Totals;
use crate::names::printable;
use crate::skipped::Skipped;
use crate::style::{Style, counted};

/// The unprotected files that are named without `-v`.
const UNPROTECTED_SHOWN: usize = 20;

/// What goes to standard error, however quiet the `style` is.
pub fn errors(report: &Report, style: Style) -> Vec<String> {
    let skipped = match report {
        Report::Created(facts) => &facts.skipped,
        Report::Checked(facts) => &facts.skipped,
        Report::Updated(facts) => &facts.skipped,
    };
    let skipped = skipped.iter().filter(|file| file.is_an_error());
    let mut errors: Vec<String> = skipped.map(|file| format!("skipped {file}")).collect();
    if style == Style::Silent
        && let Report::Checked(facts) = report
    {
        errors.extend(facts.failures().map(ToString::to_string));
        errors.extend(protection(facts, facts.mode.is_strict));
    }
    errors
}

pub fn passed_over<'a>(
    out: &mut dyn Write,
    skipped: impl Iterator<Item = &'a Skipped>,
) -> io::Result<()> {
    let mut harmless = skipped.filter(|file| !file.is_an_error());
    harmless.try_for_each(|file| writeln!(out, "Skipped {file}."))
}

pub fn created(out: &mut dyn Write, facts: &Created, style: Style) -> io::Result<()> {
    passed_over(out, facts.skipped.iter())?;
    if style >= Style::Normal {
        for path in &facts.written {
            writeln!(out, "Wrote {}", printable(path))?;
        }
    }
    writeln!(out, "Protected {}.", totals(&facts.totals))
}

pub fn totals(totals: &Totals) -> String {
    format!(
        "{} ({}) in {} of {}, with {}",
        counted(totals.files, "file"),
        counted(totals.bytes, "byte"),
        counted(totals.slices, "slice"),
        counted(totals.slice_len, "byte"),
        counted(totals.recovery_slices, "recovery slice"),
    )
}

pub fn checked(out: &mut dyn Write, facts: &Checked, style: Style) -> io::Result<()> {
    let is_shown = |file: &&FileFacts| match style {
        Style::Verbose => true,
        Style::Normal => file.outcome != Outcome::Intact || file.respelt.is_some(),
        _ => file.outcome != Outcome::Intact,
    };
    for shown in facts.files.iter().filter(is_shown) {
        file_text::print(out, shown, style)?;
    }
    if style >= Style::Normal {
        unprotected(out, &facts.unprotected, style)?;
        margin(out, facts)?;
    }
    warnings(out, facts)?;
    if style >= Style::Normal && !facts.purged.is_empty() {
        writeln!(out, "Purged {}.", counted(facts.purged.len(), "file"))?;
    }
    writeln!(out, "{}", verdict(facts))
}

fn unprotected(out: &mut dyn Write, names: &[String], style: Style) -> io::Result<()> {
    let shown = match style {
        Style::Verbose => names.len(),
        _ => names.len().min(UNPROTECTED_SHOWN),
    };
    for name in &names[..shown] {
        writeln!(out, "Unprotected: {name}")?;
    }
    match names.len() - shown {
        0 => Ok(()),
        more => writeln!(out, "Unprotected: {more} more (-v lists them)."),
    }
}

/// What the user must know even if every file is right.
pub fn warnings(out: &mut dyn Write, facts: &Checked) -> io::Result<()> {
    passed_over(out, facts.skipped.iter())?;
    for line in protection(facts, true) {
        writeln!(out, "{line}")?;
    }
    if facts.undescribed_files > 0 {
        let files = counted(facts.undescribed_files, "file");
        writeln!(
            out,
            "Not checked: {files} with no recovery data, whose description is lost."
        )?;
    }
    if facts.lost() == 0 {
        return Ok(());
    }
    if facts.mode.only_renames {
        writeln!(
            out,
            "With -O, only whole files were sought. Try again without it."
        )?;
    }
    if facts.lacks_memory {
        writeln!(
            out,
            "The rescue had no room for every recovery slice. Try again with a larger -m."
        )?;
    }
    if let Some(creator) = &facts.creator {
        writeln!(out, "The set's creator packet says: {creator}")?;
    }
    Ok(())
}

/// The damage to the set itself, unless it has been purged. Volumes that are missing may have been
/// moved on purpose, so they count only `with_missing`.
fn protection(facts: &Checked, with_missing: bool) -> Vec<String> {
    if !facts.purged.is_empty() {
        return Vec::new();
    }
    let volumes = facts.damaged_volumes.iter();
    let mut lines: Vec<String> = volumes
        .map(|path| format!("Damaged volume: {}", printable(path)))
        .collect();
    let missing = facts.missing_volumes.iter().filter(|_| with_missing);
    lines.extend(missing.map(|path| format!("Missing volume: {}", printable(path))));
    let loss = match facts.is_unprotected() {
        true => "The protection is lost: there is no sound recovery slice.",
        false if lines.is_empty() && with_missing && facts.needs_healing => {
            "The volumes are not all in their places."
        }
        false if lines.is_empty() => return lines,
        false => "Part of the protection is lost.",
    };
    lines.push(format!("{loss} Run update once the data is whole."));
    lines
}

fn margin(out: &mut dyn Write, facts: &Checked) -> io::Result<()> {
    let data = counted(facts.slices, "slice");
    writeln!(
        out,
        "Data: {data} of {}, {} wrong or missing.",
        counted(facts.slice_len, "byte"),
        facts.wrong_slices
    )?;
    let sound = counted(facts.sound_recovery, "sound slice");
    writeln!(
        out,
        "Recovery: {sound}, {} damaged.",
        facts.damaged_recovery
    )?;

    let rows = facts.sound_recovery + facts.damaged_recovery;
    match facts.most_errors {
        Some(most) if facts.lost() == 0 => writeln!(
            out,
            "Margin: this needs a rescue. The worst column has {}; the limit is {} if they are scattered, and {} in runs.",
            counted(most, "error"),
            rows / 2,
            rows.saturating_sub(1),
        ),
        _ if facts.margin() < 0 => {
            let lacking = counted(facts.margin().unsigned_abs(), "more sound recovery slice");
            writeln!(
                out,
                "Margin: none. With {lacking}, repair would be certain."
            )
        }
        _ => writeln!(
            out,
            "Margin: {} to spare.",
            counted(facts.margin(), "recovery slice")
        ),
    }
}

fn verdict(facts: &Checked) -> String {
    let lost = facts.lost();
    let unread = facts.count(&Outcome::Unknown);
    let mended = facts.files.len() - facts.count(&Outcome::Intact) - lost - unread;
    let repairs = facts.mode.repairs;
    let done = if repairs {
        "repaired"
    } else {
        "can be repaired"
    };
    match (mended, lost, unread) {
        (0, 0, 0) => "All files are correct. Repair is not required.".into(),
        (_, 0, 0) if repairs => format!("Repair complete: {} {done}.", counted(mended, "file")),
        (_, 0, 0) => format!("Repair is possible: {} {done}.", counted(mended, "file")),
        (_, _, 0) => format!(
            "Repair is not possible for {}; {mended} {done}.",
            counted(lost, "file")
        ),
        _ => format!(
            "{} could not be read, and {lost} cannot be repaired; {mended} {done}.",
            counted(unread, "file")
        ),
    }
}
