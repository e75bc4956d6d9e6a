//! The binary Golay codes, (23,12,7) and (24,12,8).
//!
//! `layout` defines each by the parity of its message bits, and `code` decodes them.

mod code;
mod layout;

pub use code::Golay;
pub use layout::GolayLayout;
