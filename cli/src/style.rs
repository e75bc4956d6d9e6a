//! How much is printed, and in whose words.

/// From the fewest words to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    Silent,
    Quiet,
    Normal,
    Verbose,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Corrigo,
    /// Under par2's names, the command prints the lines that par2's callers parse.
    Par2,
}

/// "1 file" or "2 files".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}
