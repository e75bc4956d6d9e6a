//! Writes files, so that a signal, a kill or a full disk at any moment loses and exposes nothing.
//!
//! Each file is written under a name from `temporary`, no more open than `access` allows. `replace`
//! renames it over the damaged file, whose `attributes` it takes.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod attributes;
mod flush;
pub mod replace;
pub mod temporary;
#[cfg(not(unix))]
mod windows;

pub use flush::{flush, flush_folder};
#[cfg(not(unix))]
pub use windows::{Access, Attributes};
#[cfg(unix)]
pub use {access::Access, attributes::Attributes};
