//! How words lie in users' data. A layout uses a code, and knows no algebra.

mod batch;
mod frame;
mod shards;
mod soft_frame;
mod tally;

pub use frame::{Layout, SymbolOrder};
