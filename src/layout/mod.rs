//! How words lie in users' data. A layout uses a code, and knows no algebra.

mod batch;
mod frame;
mod lanes;
mod shard_repair;
mod shards;
mod soft_frame;
mod tally;

pub use frame::{Layout, SymbolOrder};
pub(crate) use shard_repair::MAX_SHARDS;
