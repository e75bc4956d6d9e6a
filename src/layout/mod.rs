//! How words lie in users' data. A layout uses a code, and knows no algebra.

mod arrangement;
mod batch;
pub(crate) mod erased;
mod frame;
mod framing;
pub(crate) mod lanes;
mod named_frames;
mod packing;

pub(crate) mod rows;
mod soft_frame;
mod stream;
mod tally;
mod wipes;

pub use arrangement::FrameFormat;
pub use frame::{Layout, SymbolOrder};
pub use framing::Framing;
pub(crate) use tally::Tally;
