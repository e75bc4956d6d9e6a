//! Large buffers, in pages of their own.

use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

use crate::failure::{Failure, Result, Status};

/// Bytes that go back to the system as soon as they are dropped.
#[derive(Default)]
pub struct Buffer(Option<MmapMut>);

impl Buffer {
    pub fn zeroed(len: usize) -> Result<Self> {
        let pages = MmapMut::map_anon(len).map_err(|error| {
            let message = format!("cannot take {len} bytes of memory: {error}");
            Failure::new(Status::Resources, message)
        })?;
        // With small pages, the first touch of a buffer takes longer than reading a file into it.
        #[cfg(target_os = "linux")]
        let _ = pages.advise(memmap2::Advice::HugePage);
        Ok(Self(Some(pages)))
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        self.0.as_deref_mut().unwrap_or_default()
    }
}
