//! Exit statuses, and the failures that end a run.

use std::io::ErrorKind;
use std::path::Path;
use std::{fmt, io};

use crate::errno;
use crate::names::printable;

/// The exit statuses, which are par2's. The greater of two is the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    /// Memory, threads or file descriptors ran out.
    Resources = 8,
}

/// The causes that par2's callers tell apart.
#[derive(Clone, Debug)]
pub(crate) enum Cause {
    BadOption(String),
    NoMainPacket,
    /// The description is missing for the file with this index in the main packet.
    NoFileDescription(usize),
    TooManySlices,
    FullDisk,
}

/// Why a run could not finish.
#[derive(Clone, Debug)]
pub struct Failure {
    /// What the program exits with.
    pub status: Status,
    pub(crate) cause: Option<Cause>,
    pub(crate) message: String,
}

/// The result of any step.
pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn new(status: Status, message: impl Into<String>) -> Self {
        Self {
            status,
            cause: None,
            message: message.into(),
        }
    }

    pub(crate) fn because(mut self, cause: Cause) -> Self {
        self.cause = Some(cause);
        self
    }

    /// Returns `Ok` for a failure that concerns one file, so that the others go on, and `Err` for
    /// one that ends the run.
    pub(crate) fn of_one_file(self) -> Result<Self> {
        match self.status {
            Status::Io => Ok(self),
            _ => Err(self),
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
            match error.kind() {
                ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
                    Failure::new(Status::Io, message).because(Cause::FullDisk)
                }
                _ if errno::is_shortage(&error) => Failure::new(Status::Resources, message),
                _ => Failure::new(Status::Io, message),
            }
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
