//! Exit statuses, and the failures that end a run.

use std::path::Path;
use std::{fmt, io};

use crate::names::printable;

/// The exit statuses, which are par2's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// All is well, or has been repaired.
    Success = 0,
    /// Some files are damaged, and a repair will restore them all.
    Repairable = 1,
    /// Some file cannot be restored.
    Unrepairable = 2,
    /// The command line asks for something impossible.
    BadArguments = 3,
    /// The set's description is missing, or past the limits.
    NoDescription = 4,
    /// A file cannot be opened or written.
    Io = 6,
    /// The command misused the library.
    Bug = 7,
    /// Memory or threads ran out.
    Resources = 8,
}

/// Why a run could not finish.
#[derive(Debug)]
pub struct Failure {
    /// What the program exits with.
    pub status: Status,
    message: String,
}

/// The result of any step.
pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn new(status: Status, message: impl Into<String>) -> Self {
        Self {
            status,
            message: message.into(),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<corrigo::Error> for Failure {
    fn from(error: corrigo::Error) -> Self {
        let status = match error.kind() {
            corrigo::ErrorKind::Memory => Status::Resources,
            _ => Status::Bug,
        };
        Self::new(status, error.to_string())
    }
}

/// Adds to an I/O error what was being done, and to which file.
pub(crate) trait Cannot<T> {
    fn cannot(self, verb: &str, path: &Path) -> Result<T>;
}

impl<T> Cannot<T> for io::Result<T> {
    fn cannot(self, verb: &str, path: &Path) -> Result<T> {
        self.map_err(|error| {
            let message = format!("cannot {verb} {}: {error}", printable(path));
            Failure::new(Status::Io, message)
        })
    }
}

/// Unless the condition holds, returns a failure with this status and message.
macro_rules! ensure {
    ($condition:expr, $status:ident, $($message:tt)+) => {
        if !$condition {
            return Err($crate::Failure::new($crate::Status::$status, format!($($message)+)));
        }
    };
}
pub(crate) use ensure;
