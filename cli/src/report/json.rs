//! The report for programs. The manual lists its fields.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::Report;
use super::facts::{Checked, Condition, FileFacts, Outcome};
use crate::create::Created;
use crate::failure::{Result, Status};
use crate::names::printable;

pub fn of(result: &Result<Report>, status: Status) -> Value {
    let mut report = match result {
        Ok(Report::Created(facts)) => created(facts),
        Ok(Report::Checked(facts)) => checked(facts),
        Err(failure) => json!({ "status": "error", "error": failure.to_string() }),
    };
    report["exit_status"] = json!(status as u8);
    report
}

fn paths(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().map(|path| printable(path)).collect()
}

fn created(facts: &Created) -> Value {
    json!({
        "status": "created",
        "file_count": facts.files,
        "bytes": facts.bytes,
        "slice_size": facts.slice_len,
        "slices": facts.slices,
        "recovery_slices": facts.recovery_slices,
        "written": paths(&facts.written),
        "skipped": paths(&facts.skipped),
    })
}

fn checked(facts: &Checked) -> Value {
    let status = match facts.status() {
        Status::Success if facts.count(&Outcome::Intact) == facts.files.len() => "intact",
        Status::Success => "repaired",
        Status::Repairable => "repairable",
        _ => "unrepairable",
    };
    let mut report = json!({
        "status": status,
        "slice_size": facts.slice_len,
        "slices": facts.slices,
        "damaged_slices": facts.wrong_slices,
        "recovery_slices": facts.sound_recovery,
        "damaged_recovery_slices": facts.damaged_recovery,
        "damaged_packets": facts.damaged_packets,
        "margin": facts.margin(),
        "rescue": facts.most_errors.map(|most| json!({ "most_errors_in_a_column": most, "lacks_memory": facts.lacks_memory })),
        "skipped": paths(&facts.skipped),
        "purged": paths(&facts.purged),
    });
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
        "ranges": ranges.collect::<Value>(),
    });
    file["condition"] = json!(match facts.condition {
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
    });
    file["status"] = json!(match facts.outcome {
        Outcome::Intact => "intact",
        Outcome::Repairable => "repairable",
        Outcome::Repaired(_) => "repaired",
        Outcome::Unrepairable => "unrepairable",
    });
    if let Outcome::Repaired(Some(backup)) = &facts.outcome {
        file["backup"] = json!(printable(backup));
    }
    if let Some(copy) = &facts.copy {
        file["found_as"] = json!(printable(copy));
    }
    file
}
