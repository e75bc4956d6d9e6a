//! Shards: n byte buffers of one length, in which each column is a systematic codeword.
//!
//! `calls` checks the arguments. Any k shards predict all the others, and `comparison` holds those
//! predictions against the spares. `set` puts questions to shards that are only read,
//! `disagreements` lists their damaged columns, and `fold` sums those. On these stand three things:
//!
//! - `rebuild` fills in missing shards.
//! - `decision` gives the one `diagnosis` of a set. `culprits` blames up to half as many shards as
//!   there are spares. `beyond_half` blames more, from a `digest` of the columns, and `verdict`
//!   asks whether its `errors` are `evidence` enough. `dependence` says whether the blamed shards
//!   hold data instead, unless one short `piece` shows that they do not.
//! - `repair` rebuilds the shards that are named. Of scattered damage `locator` finds the wrong
//!   symbols, which are written as far as `supports` and `accidents` say is safe.

mod accidents;
mod beyond_half;
mod blank;
mod calls;
mod comparison;
mod culprits;
mod decision;
mod dependence;
mod diagnosis;
mod digest;
mod disagreements;
mod errors;
mod evidence;
mod fold;
mod list;
mod locator;
mod pattern;
mod piece;
mod rebuild;
mod relations;
mod repair;
mod roles;
mod set;
mod supports;
mod verdict;

pub(crate) use list::ShardList;
