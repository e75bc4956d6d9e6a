//! The report in plain words.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use super::facts::{Checked, Condition, FileFacts, Outcome, Repair, Report};
use crate::create::Created;
use crate::create::plan::Totals;
use crate::names::printable;
use crate::skipped::Skipped;
use crate::style::Style;

/// The damaged ranges that are shown for a repairable file. An unrepairable one shows more, since
/// the user must deal with them.
const RANGES_SHOWN: usize = 4;
const DOUBTFUL_RANGES_SHOWN: usize = 40;

/// The unprotected files that are named without `-v`.
const UNPROTECTED_SHOWN: usize = 20;

pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

fn first_and_last(bytes: &Range<u64>) -> String {
    match bytes.end - 1 {
        last if last == bytes.start => last.to_string(),
        last => format!("{}-{last}", bytes.start),
    }
}

fn last_part(path: &Path) -> String {
    printable(path.file_name().map_or(path, Path::new))
}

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
        file(out, shown, style)?;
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

/// Prints one file's state. With `-q`, a repairable file takes one line, plus any warnings about
/// its repair.
pub fn file(out: &mut dyn Write, file: &FileFacts, style: Style) -> io::Result<()> {
    let advice = match file.outcome {
        Outcome::Repairable | Outcome::Unrepairable if file.is_newer => {
            " It is newer than the set: if it was edited, run update and not repair."
        }
        _ => "",
    };
    writeln!(out, "{}: {}.{advice}", file.name, condition(file))?;
    if style >= Style::Normal || file.outcome.is_lost() {
        details(out, file, style)?;
    }
    let Outcome::Repaired(repair) = &file.outcome else {
        return Ok(());
    };
    if !repair.lost.is_empty() {
        writeln!(
            out,
            "  It could not be given the old file's {}.",
            repair.lost.join(", ")
        )?;
    }
    if repair.other_links > 0 {
        let links = counted(repair.other_links, "other hard link");
        writeln!(
            out,
            "  The damage is still held by {links} to the old file."
        )?;
    }
    Ok(())
}

fn condition(file: &FileFacts) -> String {
    let mut words = Vec::new();
    match file.condition {
        Condition::Intact => words.push("intact".into()),
        Condition::Missing => words.push("missing".into()),
        Condition::Refused(refusal) => return format!("refused, because {refusal}"),
        Condition::Unreadable(ref failure) => return format!("not checked: {failure}"),
        Condition::Damaged { len, unreadable } => {
            words.push("damaged".into());
            if len != file.len {
                let way = if len < file.len { "short" } else { "long" };
                words.push(format!(
                    "{} too {way}",
                    counted(len.abs_diff(file.len), "byte")
                ));
            }
            if unreadable > 0 {
                words.push(format!("{} unreadable", counted(unreadable, "byte")));
            }
            if file.wrong_slices > 0 {
                words.push(format!(
                    "{} of {} wrong",
                    file.wrong_slices,
                    counted(file.slices, "slice")
                ));
            }
        }
    }
    if let Some(path) = &file.respelt {
        words.push(format!("spelt {}", printable(path)));
    }
    if let Some(copy) = &file.copy {
        words.push(format!("found whole as {}", printable(copy)));
    } else if file.moved_slices > 0 {
        words.push(format!(
            "{} found elsewhere",
            counted(file.moved_slices, "slice")
        ));
    }
    words.join(", ")
}

fn details(out: &mut dyn Write, file: &FileFacts, style: Style) -> io::Result<()> {
    let (heading, most) = match file.outcome {
        Outcome::Unrepairable => ("In doubt", DOUBTFUL_RANGES_SHOWN),
        Outcome::Partial(_) => ("Still in doubt", usize::MAX),
        _ => ("Damage lies in", RANGES_SHOWN),
    };
    let has_bytes = matches!(file.condition, Condition::Damaged { .. })
        || matches!(file.outcome, Outcome::Partial(_));
    if has_bytes && !file.ranges.is_empty() {
        let shown = if style == Style::Verbose {
            usize::MAX
        } else {
            most
        };
        let ranges = file.ranges.iter().take(shown);
        let ranges: Vec<String> = ranges.map(first_and_last).collect();
        write!(out, "  {heading}: bytes {}", ranges.join(", "))?;
        match file.ranges.len() - ranges.len() {
            0 => writeln!(out, ".")?,
            more => writeln!(out, ", and {more} more (-v lists them).")?,
        }
    }
    match &file.outcome {
        Outcome::Intact | Outcome::Unknown => Ok(()),
        Outcome::Repairable => writeln!(out, "  It can be repaired."),
        Outcome::Repaired(Repair {
            output: Some(path),
            backup,
            ..
        }) => {
            let kept = backup.iter().map(|backup| {
                format!(" The file that was there is kept as {}.", last_part(backup))
            });
            writeln!(
                out,
                "  Repaired as {}.{}",
                printable(path),
                kept.collect::<String>()
            )
        }
        Outcome::Partial(path) => {
            writeln!(
                out,
                "  It cannot be repaired. What could be mended is in {}.",
                printable(path)
            )
        }
        Outcome::Repaired(Repair { backup: None, .. }) => writeln!(out, "  Repaired."),
        Outcome::Repaired(Repair {
            backup: Some(backup),
            ..
        }) => {
            writeln!(
                out,
                "  Repaired. The damaged file is kept as {}.",
                last_part(backup)
            )
        }
        Outcome::Unrepairable => writeln!(out, "  It cannot be repaired, and is left as it is."),
    }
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
