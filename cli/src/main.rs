//! The `corrigo` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(corrigo_cli::run(std::env::args_os()) as u8)
}
