//! Every named code: the standards of `rs`, and then the storage libraries of `shards`.

use crate::error::Result;
use crate::rs::{ReedSolomon, STANDARDS, Standard};
use crate::shards::LIBRARIES;

static ALL: [Standard; STANDARDS.len() + LIBRARIES.len()] = {
    let mut all = [STANDARDS[0]; _];
    let (standards, libraries) = all.split_at_mut(STANDARDS.len());
    standards.copy_from_slice(STANDARDS);
    libraries.copy_from_slice(LIBRARIES);
    all
};

impl Standard {
    /// Every standard.
    pub fn all() -> &'static [Self] {
        &ALL
    }

    /// The standard with this name, in any case.
    pub fn named(name: &str) -> Result<Self> {
        Self::find(&ALL, name)
    }
}

impl ReedSolomon {
    /// The code of a [`Standard`]. `size` is (n,k): needed where the standard leaves it open, and
    /// otherwise a way to shorten the code.
    pub fn standard(name: &str, size: Option<(usize, usize)>) -> Result<Self> {
        Standard::named(name)?.code(size)
    }
}
