//! How shards are stored: `libraries` has the code that each storage library uses, and `columns`
//! finds a symbol among a shard's bytes.

mod columns;
mod libraries;

pub(crate) use libraries::LIBRARIES;
