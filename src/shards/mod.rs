//! Shards: n byte buffers of one length, in which each column is a systematic codeword.
//!
//! Any k shards, the *sources*, determine all the others. Present shards beyond k are *spares*, and
//! r is their number. A *tile* is a run of columns that fits the cache.
//!
//! | Module | Job |
//! |---|---|
//! | `calls` | The public calls, and their checks |
//! | `formats` | Each storage library's code, and the layout of symbols in a shard |
//! | `encode` | Computes any shards from k sources |
//! | `rebuild` | Fills in missing shards |
//! | `locate` | Decides which shards are corrupt |
//! | `repair` | Rebuilds those, or else corrects each column by itself |
//!
//! The last three share `comparison`, which checks the spares against the sources that `roles`
//! picks. `set` is a read-only view of the shards, and `disagreements` lists its damaged columns.

mod calls;
mod comparison;
mod disagreements;
mod encode;
mod formats;
mod list;
mod locate;
mod rebuild;
mod repair;
mod roles;
mod set;

pub(crate) use formats::LIBRARIES;
pub(crate) use list::ShardList;
