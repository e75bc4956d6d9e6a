//! The report in plain words.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use super::Style;
use super::facts::{Checked, Condition, FileFacts, Outcome};
use crate::create::Created;
use crate::names::printable;

/// Of a file that can be repaired. One that cannot has more, since they are all that the user gets.
const RANGES_SHOWN: usize = 4;
const DOUBTFUL_RANGES_SHOWN: usize = 40;

fn counted(count: impl TryInto<u64>, noun: &str) -> String {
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

pub fn created(out: &mut impl Write, facts: &Created, style: Style) -> io::Result<()> {
    for path in &facts.skipped {
        let why = if path.is_dir() {
            "a folder or a link to one"
        } else {
            "not an ordinary file"
        };
        writeln!(out, "Skipped {}: it is {why}.", printable(path))?;
    }
    if style >= Style::Normal {
        for path in &facts.written {
            writeln!(out, "Wrote {}", printable(path))?;
        }
    }
    writeln!(
        out,
        "Protected {} ({}) in {} of {}, with {}.",
        counted(facts.files, "file"),
        counted(facts.bytes, "byte"),
        counted(facts.slices, "slice"),
        counted(facts.slice_len, "byte"),
        counted(facts.recovery_slices, "recovery slice"),
    )
}

pub fn checked(out: &mut impl Write, facts: &Checked, style: Style) -> io::Result<()> {
    let is_shown = |file: &&FileFacts| match style {
        Style::Verbose => true,
        Style::Normal => file.outcome != Outcome::Intact,
        _ => file.outcome == Outcome::Unrepairable,
    };
    let mut files: Vec<&FileFacts> = facts.files.iter().filter(is_shown).collect();
    files.sort_by_key(|file| &file.name);
    for file in files {
        writeln!(out, "{}: {}.", file.name, condition(file))?;
        details(out, file, style)?;
    }
    if style >= Style::Normal {
        for path in facts.skipped.iter().filter(|path| !path.is_dir()) {
            writeln!(out, "Skipped {}: there is no such file.", printable(path))?;
        }
        margin(out, facts)?;
        if !facts.purged.is_empty() {
            writeln!(
                out,
                "Deleted {}: the set and any backups.",
                counted(facts.purged.len(), "file")
            )?;
        }
    }
    writeln!(out, "{}", verdict(facts))
}

fn condition(file: &FileFacts) -> String {
    let mut words = Vec::new();
    match file.condition {
        Condition::Intact => words.push("intact".into()),
        Condition::Missing => words.push("missing".into()),
        Condition::Refused(refusal) => return format!("refused, because {refusal}"),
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

fn details(out: &mut impl Write, file: &FileFacts, style: Style) -> io::Result<()> {
    let (heading, most) = match file.outcome {
        Outcome::Unrepairable => ("In doubt", DOUBTFUL_RANGES_SHOWN),
        _ => ("Damage lies in", RANGES_SHOWN),
    };
    if matches!(file.condition, Condition::Damaged { .. }) && !file.ranges.is_empty() {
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
        Outcome::Intact => Ok(()),
        Outcome::Repairable => writeln!(out, "  It can be repaired."),
        Outcome::Repaired(None) => writeln!(out, "  Repaired."),
        Outcome::Repaired(Some(backup)) => {
            writeln!(
                out,
                "  Repaired. The damaged file is kept as {}.",
                last_part(backup)
            )
        }
        Outcome::Unrepairable => writeln!(out, "  It cannot be repaired, and is left as it is."),
    }
}

fn margin(out: &mut impl Write, facts: &Checked) -> io::Result<()> {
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
    if facts.damaged_packets > 0 && facts.purged.is_empty() {
        writeln!(
            out,
            "The .par2 files are damaged. Create them again once the data is whole."
        )?;
    }

    if facts.lacks_memory && facts.count(&Outcome::Unrepairable) > 0 {
        writeln!(
            out,
            "The rescue had no room for every recovery slice. Try again with a larger -m."
        )?;
    }

    let rows = facts.sound_recovery + facts.damaged_recovery;
    match facts.most_errors {
        Some(most) if facts.count(&Outcome::Unrepairable) == 0 => writeln!(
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
    let lost = facts.count(&Outcome::Unrepairable);
    let mended = facts.files.len() - facts.count(&Outcome::Intact) - lost;
    let done = if facts.repairs {
        "repaired"
    } else {
        "can be repaired"
    };
    match (mended, lost) {
        (0, 0) => "All files are correct. Repair is not required.".into(),
        (_, 0) if facts.repairs => format!("Repair complete: {} {done}.", counted(mended, "file")),
        (_, 0) => format!("Repair is possible: {} {done}.", counted(mended, "file")),
        _ => format!(
            "Repair is not possible for {}; {mended} {done}.",
            counted(lost, "file")
        ),
    }
}
