//! Standard output and standard error. A write that fails does not end the run.

use std::io::{self, BufWriter, Write};

/// Prints to standard output. A failure does not change the exit status, which is about the files.
pub fn to_stdout(print: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut out = BufWriter::new(io::stdout().lock());
    if let Err(error) = print(&mut out).and_then(|()| out.flush())
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        to_stderr(format_args!("corrigo: cannot print the report: {error}"));
    }
}

pub fn to_stderr(line: std::fmt::Arguments) {
    let _ = writeln!(io::stderr(), "{line}");
}
