//! A receiver for concatenated codes: soft symbols go in, and frames come out.
//!
//! `link` describes the transmitter, and `stream` holds what has been heard. `sync` decides where
//! to look for frames, with `search`, which sweeps for the `marker`. Each `place` that it names
//! gets an `attempt`: hard decoding of its `block` by the `inner` code and then the `outer`, and if
//! need be `turns` of both. `alignment` and `idle` refuse the wrong frames that a Reed–Solomon code
//! cannot.

mod alignment;
mod attempt;
mod block;
mod frame;
mod idle;
mod inner;
mod link;
mod marker;
mod outer;
mod place;
mod search;
mod stream;
mod sync;
mod turns;

pub use frame::{ReceivedFrame, Recovery};
pub use link::Link;
pub use sync::Receiver;
