//! The report for programs. The manual lists its fields.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::facts::{Checked, Condition, FileFacts, Outcome, Report};
use super::update_facts::{Change, Updated};
use crate::create::Created;
use crate::create::plan::Totals;
use crate::failure::{Result, Status};
use crate::names::printable;
use crate::skipped::Skipped;

pub fn of(result: &Result<Report>, status: Status) -> Value {
    let mut report = match result {
        Ok(Report::Created(facts)) => created(facts),
        Ok(Report::Checked(facts)) => checked(facts),
        Ok(Report::Updated(facts)) => updated(facts),
        Err(failure) => json!({ "status": "error", "error": failure.to_string() }),
    };
    report["exit_status"] = json!(status as u8);
    report
}

/// The report for several sets, each with its name and its own report.
pub fn of_sets(mut sets: Vec<(&Path, Value)>, worst: Status) -> Value {
    for (name, report) in &mut sets {
        report["set"] = json!(printable(name));
    }
    let sets: Vec<Value> = sets.into_iter().map(|(_, report)| report).collect();
    let is_intact = sets.iter().all(|set| set["status"] == "intact");
    json!({ "status": word_for(worst, is_intact), "exit_status": worst as u8, "sets": sets })
}

fn word_for(status: Status, is_intact: bool) -> &'static str {
    match status {
        Status::Success if is_intact => "intact",
        Status::Success => "repaired",
        Status::Repairable => "repairable",
        Status::Unrepairable => "unrepairable",
        _ => "error",
    }
}

fn skipped(skipped: &[Skipped]) -> Vec<String> {
    skipped.iter().map(|file| printable(&file.path)).collect()
}

fn paths(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().map(|path| printable(path)).collect()
}

fn totals(totals: &Totals) -> Value {
    json!({
        "file_count": totals.files,
        "bytes": totals.bytes,
        "slice_size": totals.slice_len,
        "slices": totals.slices,
        "recovery_slices": totals.recovery_slices,
    })
}

fn created(facts: &Created) -> Value {
    let mut report = totals(&facts.totals);
    report["status"] = json!("created");
    report["written"] = json!(paths(&facts.written));
    report["skipped"] = json!(skipped(&facts.skipped));
    report
}

fn updated(facts: &Updated) -> Value {
    let mut report = facts.totals.as_ref().map_or(json!({}), totals);
    report["status"] = json!(match facts.totals {
        None => "stopped",
        Some(_) if facts.was_up_to_date() => "intact",
        Some(_) => "updated",
    });
    report["dry_run"] = json!(facts.is_dry_run);
    report["written"] = json!(paths(&facts.written));
    report["deleted"] = json!(paths(&facts.deleted));
    report["skipped"] = json!(skipped(&facts.skipped));
    let file = |(name, change): &(String, Change)| {
        let change = match change {
            Change::Added => "added",
            Change::Edited => "edited",
            Change::Dropped => "dropped",
            Change::Rotted => "rotted",
            Change::Doubtful => "doubtful",
            Change::Missing => "missing",
            Change::Refused(_) => "refused",
        };
        json!({ "name": name, "change": change })
    };
    report["files"] = facts.changes.iter().map(file).collect();
    report
}

fn checked(facts: &Checked) -> Value {
    let mut report = json!({
        "status": word_for(facts.status(), facts.is_intact()),
        "slice_size": facts.slice_len,
        "slices": facts.slices,
        "damaged_slices": facts.wrong_slices,
        "recovery_slices": facts.sound_recovery,
        "damaged_recovery_slices": facts.damaged_recovery,
        "damaged_packets": facts.damaged_packets,
        "damaged_volumes": paths(&facts.damaged_volumes),
        "missing_volumes": paths(&facts.missing_volumes),
        "needs_healing": facts.needs_healing,
        "unprotected": facts.unprotected,
        "protection_lost": facts.is_unprotected(),
        "undescribed_files": facts.undescribed_files,
        "creator": facts.creator,
        "margin": facts.margin(),
        "rescue": facts.most_errors.map(|most| json!({ "most_errors_in_a_column": most, "lacks_memory": facts.lacks_memory })),
        "skipped": skipped(&facts.skipped),
        "purged": paths(&facts.purged),
    });
    if let Some(failure) = facts.failures().next() {
        report["error"] = json!(failure.to_string());
    }
    report["files"] = facts.files.iter().map(file).collect();
    report
}

fn file(facts: &FileFacts) -> Value {
    let ranges = facts.ranges.iter().map(|bytes| [bytes.start, bytes.end]);
    let mut file = json!({
        "name": facts.name,
        "size": facts.len,
        "slices": facts.slices,
        "damaged_slices": facts.wrong_slices,
        "moved_slices": facts.moved_slices,
        "newer": facts.is_newer,
        "ranges": ranges.collect::<Value>(),
    });
    file["condition"] = json!(match &facts.condition {
        Condition::Intact => "intact",
        Condition::Missing => "missing",
        Condition::Damaged { len, unreadable } => {
            file["found_size"] = json!(len);
            file["unreadable_bytes"] = json!(unreadable);
            "damaged"
        }
        Condition::Refused(refusal) => {
            file["reason"] = json!(refusal.to_string());
            "refused"
        }
        Condition::Unreadable(failure) => {
            file["reason"] = json!(failure.to_string());
            "unreadable"
        }
    });
    file["status"] = json!(match facts.outcome {
        Outcome::Intact => "intact",
        Outcome::Repairable => "repairable",
        Outcome::Repaired(_) => "repaired",
        Outcome::Unrepairable | Outcome::Partial(_) => "unrepairable",
        Outcome::Unknown => "unknown",
    });
    if let Outcome::Repaired(repair) = &facts.outcome {
        file["lost_attributes"] = json!(repair.lost);
        file["other_hard_links"] = json!(repair.other_links);
        if let Some(backup) = &repair.backup {
            file["backup"] = json!(printable(backup));
        }
        if let Some(output) = &repair.output {
            file["output"] = json!(printable(output));
        }
    }
    if let Outcome::Partial(path) = &facts.outcome {
        file["partial"] = json!(printable(path));
    }
    if let Some(path) = facts.respelt.as_ref().or(facts.copy.as_ref()) {
        file["found_as"] = json!(printable(path));
    }
    file
}
