//! The report of an update, in plain words.

use std::io::{self, Write};

use super::text::{passed_over, totals};
use super::update_facts::{Change, Updated};
use crate::names::printable;
use crate::style::{Style, counted};

/// The changes that stop the update, each with what to do about it.
pub fn obstacles(facts: &Updated) -> impl Iterator<Item = String> {
    facts.changes.iter().filter_map(|(name, change)| {
        let why = match change {
            Change::Added | Change::Edited | Change::Dropped => return None,
            Change::Rotted => "damaged: it has changed, but is no newer than the set or cannot be read. Run repair".into(),
            Change::Doubtful => "newer than the set, but it has the same length and may be a damaged copy. Run repair, or name it if it was edited".into(),
            Change::Missing => "missing. Run repair, or give --drop-missing".into(),
            Change::Refused(refusal) => format!("refused, because {refusal}. Give --drop-missing to drop it"),
        };
        Some(format!("{name}: {why}."))
    })
}

pub fn print(out: &mut dyn Write, facts: &Updated, style: Style) -> io::Result<()> {
    passed_over(out, facts.skipped.iter())?;
    let Some(now) = &facts.totals else {
        obstacles(facts).try_for_each(|line| writeln!(out, "{line}"))?;
        let files = counted(obstacles(facts).count(), "file");
        return writeln!(out, "The set was not updated, because of {files}.");
    };
    if facts.was_up_to_date() {
        return writeln!(out, "The set is up to date. It protects {}.", totals(now));
    }

    let tense = |done: &str, planned: &str| match facts.is_dry_run {
        true => format!("Would {planned}"),
        false => done.to_owned(),
    };
    if style >= Style::Normal || facts.is_dry_run {
        for (name, change) in &facts.changes {
            let verb = match change {
                Change::Added => tense("Added", "add"),
                Change::Dropped => tense("Dropped", "drop"),
                _ => tense("Took in the edited", "take in the edited"),
            };
            writeln!(out, "{verb} {name}")?;
        }
        for path in &facts.written {
            writeln!(out, "{} {}", tense("Wrote", "write"), printable(path))?;
        }
        for path in &facts.deleted {
            writeln!(out, "{} {}", tense("Deleted", "delete"), printable(path))?;
        }
    }
    writeln!(out, "{} {}.", tense("Protected", "protect"), totals(now))
}
