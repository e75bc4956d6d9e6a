//! The command line, which is par2's: `grammar` has the options, and `operands` the names.

mod arguments;
mod grammar;
mod operands;

pub use arguments::{Action, Arguments, Mode, parse, read_program_name};
pub use grammar::{CreateOptions, Redundancy, UpdateOptions};
pub use operands::Operands;
