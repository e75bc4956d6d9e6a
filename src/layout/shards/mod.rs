//! Shards: n byte buffers of one length, in which each column is a systematic codeword.
//!
//! `calls` checks the arguments. Any k shards predict all the others, and `comparison` holds those
//! predictions against the spares. `set` puts questions to shards that are only read,
//! `disagreements` lists their damaged columns, and `fold` sums those. On these stand three things:
//!
//! - `rebuild` fills in missing shards.
//! - `culprits` names up to half as many corrupt shards as there are spares. `beyond_half` names
//!   more, from a `digest` of the columns, where its `errors` are `evidence` enough.
//! - `repair` rebuilds the culprits. Of any other damage `locator` finds the wrong symbols, which
//!   are written as far as `accidents` says is safe.

mod accidents;
mod beyond_half;
mod calls;
mod comparison;
mod culprits;
mod digest;
mod disagreements;
mod errors;
mod evidence;
mod fold;
mod list;
mod locator;
mod rebuild;
mod repair;
mod roles;
mod set;

pub(crate) use list::ShardList;
