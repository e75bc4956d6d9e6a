//! The lines of the report that are about one file.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use super::facts::{Condition, FileFacts, Outcome, Repair};
use crate::names::printable;
use crate::style::{Style, counted};

/// The damaged ranges that are shown for a repairable file. An unrepairable one shows more, since
/// the user must deal with them.
const RANGES_SHOWN: usize = 4;
const DOUBTFUL_RANGES_SHOWN: usize = 40;

/// Prints one file's state. With `-q`, a repairable file takes one line, plus any warnings about
/// its repair.
pub fn print(out: &mut dyn Write, file: &FileFacts, style: Style) -> io::Result<()> {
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

fn first_and_last(bytes: &Range<u64>) -> String {
    match bytes.end - 1 {
        last if last == bytes.start => last.to_string(),
        last => format!("{}-{last}", bytes.start),
    }
}

fn last_part(path: &Path) -> String {
    printable(path.file_name().map_or(path, Path::new))
}
