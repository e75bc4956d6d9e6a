//! Says what was found and done: `facts` gathers it, and `text` or `json` prints it.

mod facts;
mod json;
mod text;

use std::io::{self, BufWriter, Write};

use crate::create::Created;
use crate::failure::{Result, Status};
pub use facts::{Checked, Outcome};

/// From the fewest words to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    Silent,
    Quiet,
    Normal,
    Verbose,
    Json,
}

pub enum Report {
    Created(Created),
    Checked(Checked),
}

pub fn print(result: &Result<Report>, style: Style) -> Status {
    let status = match result {
        Ok(Report::Created(_)) => Status::Success,
        Ok(Report::Checked(checked)) => checked.status(),
        Err(failure) => {
            let _ = writeln!(io::stderr(), "corrigo: {failure}");
            failure.status
        }
    };
    let mut out = BufWriter::new(io::stdout().lock());
    let printed = match (result, style) {
        (_, Style::Json) => writeln!(out, "{}", json::of(result, status)),
        (Err(_), _) | (_, Style::Silent) => Ok(()),
        (Ok(Report::Created(created)), _) => text::created(&mut out, created, style),
        (Ok(Report::Checked(checked)), _) => text::checked(&mut out, checked, style),
    };
    // The status is about the files, and a script needs it even if the report had nowhere to go.
    if let Err(error) = printed.and_then(|()| out.flush())
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        let _ = writeln!(io::stderr(), "corrigo: cannot print the report: {error}");
    }
    status
}
