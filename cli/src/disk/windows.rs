//! On Windows a new file has the ACL of its folder, and takes only another's read-only flag.

use std::fs::{self, File, Permissions};
use std::io;
use std::path::Path;

use crate::failure::{Cannot, Result};

#[derive(Clone, Copy)]
pub struct Access;

impl Access {
    pub fn of(_path: &Path) -> Result<Self> {
        Ok(Self)
    }

    pub fn common<'a>(_sources: impl Iterator<Item = &'a Path>, _home: &Path) -> Result<Self> {
        Ok(Self)
    }

    pub fn behind_folders(_source: &Path, _folder: &Path) -> Result<Option<Self>> {
        Ok(None)
    }

    pub fn like(self, _model: Self) -> Self {
        self
    }

    pub fn writable(self) -> Self {
        self
    }

    pub(super) fn create(&self, path: &Path) -> io::Result<File> {
        File::create_new(path)
    }
}

pub struct Attributes {
    permissions: Permissions,
}

impl Attributes {
    pub fn of(path: &Path) -> Result<Self> {
        let permissions = fs::metadata(path).cannot("examine", path)?.permissions();
        Ok(Self { permissions })
    }

    /// Hard links are not counted.
    pub fn links(&self) -> ((u64, u64), u64) {
        ((0, 0), 1)
    }

    pub fn copy_to(&self, file: &File) -> Vec<String> {
        match file.set_permissions(self.permissions.clone()) {
            Ok(()) => Vec::new(),
            Err(_) => vec!["read-only flag".into()],
        }
    }
}
