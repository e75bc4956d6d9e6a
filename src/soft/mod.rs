//! Soft-decision decoding of Reed–Solomon and binary BCH codes.
//!
//! `input` gives the hard decisions, and `evidence` their reliabilities. Each method offers
//! codewords to a `shortlist`, which keeps the likeliest of those whose `risk` is low enough.
//! `search` runs the methods in the order that `schedule` gives, until the budget of `work` is
//! spent, or a binary word has a proof of its `optimality`.
//!
//! Real channels do more than add noise. `bursts` and `tones` each make another view of the input,
//! which `decoder` searches too. `guard` recognises the codewords that an idle channel makes, by
//! their linear `complexity`.

mod binary_image;
mod bursts;
mod code;
mod complexity;
mod decoder;
mod erasure_trials;
mod evidence;
mod guard;
mod input;
mod koetter_vardy;
mod optimality;
mod ordered_statistics;
mod random;
mod risk;
mod schedule;
mod search;
mod shortlist;
mod statistics;
mod tones;
mod two_states;
mod work;

pub use decoder::SoftDecoder;
pub(crate) use decoder::check_max_risk;
pub(crate) use guard::Guard;
pub use input::SoftInput;
pub use schedule::SoftMethod;
pub use shortlist::SoftCandidate;
pub(crate) use statistics::median;
