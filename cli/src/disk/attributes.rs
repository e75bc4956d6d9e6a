//! A file's owner, group, mode, ACL and extended attributes, which are copied to the file that
//! replaces it.

use std::ffi::OsString;
use std::fs::{self, File, Metadata, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use xattr::FileExt;

use super::access::{ACL, Access, drop_acl, take_group};
use crate::errno;
use crate::failure::{Cannot, Result};
use crate::names::escaped;

const SET_USER_ID: u32 = 0o4000;
const OWNER_ONLY: u32 = 0o700;
const WHOLE_MODE: u32 = 0o7777;

/// The ACLs of NFS and of SMB. Their entries are not read here.
const FOREIGN_ACLS: [&str; 3] = ["system.nfs4_acl", "system.nfs4_dacl", "system.cifs_acl"];

pub struct Attributes {
    path: PathBuf,
    entry: Metadata,
    access: Access,
}

impl Attributes {
    pub fn of(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            entry: fs::metadata(path).cannot("examine", path)?,
            access: Access::of(path)?,
        })
    }

    /// The device and the inode, and how many hard links lead there.
    pub fn links(&self) -> ((u64, u64), u64) {
        ((self.entry.dev(), self.entry.ino()), self.entry.nlink())
    }

    /// Copies the attributes to a `file`. It must be fully written, since a write clears some of
    /// them.
    ///
    /// Returns the names of those that the disk or the user's rights did not allow. If the group or
    /// the ACL is lost, the old mode would let in other users, so it is narrowed.
    pub fn copy_to(&self, file: &File) -> Vec<String> {
        let mut lost = Vec::new();
        let mut keep = |name: &str, is_kept: bool| {
            lost.extend((!is_kept).then(|| name.to_owned()));
            is_kept
        };

        // Only root can give a file away.
        let _ = fchown(file, Some(self.entry.uid()), None);
        let is_owned = file
            .metadata()
            .is_ok_and(|now| now.uid() == self.entry.uid());
        let has_owner = keep("owner", is_owned);
        let has_group = keep("group", take_group(file, self.entry.gid()));
        let is_bare = drop_acl(file);

        let mut has_foreign_acl = true;
        for name in self.extended_names().filter(|name| name != ACL) {
            let is_copied = self.copy(&name, file, true);
            keep(&escaped(name.as_encoded_bytes()), is_copied);
            has_foreign_acl &= is_copied || !FOREIGN_ACLS.iter().any(|acl| name == *acl);
        }
        let has_acl = keep("ACL", self.copy(&ACL.into(), file, has_group && is_bare));

        let mode = if !has_foreign_acl {
            self.entry.mode() & OWNER_ONLY
        } else if !has_group || !is_bare {
            self.access.in_any_group().mode()
        } else if !has_acl {
            self.access.mode()
        } else if !has_owner {
            self.entry.mode() & WHOLE_MODE & !SET_USER_ID
        } else {
            self.entry.mode() & WHOLE_MODE
        };
        // On NFS, even a `chmod` that changes no bit rewrites the ACL.
        let has_mode = |mode: u32| {
            let now = file.metadata();
            now.is_ok_and(|now| (now.mode() ^ mode) & WHOLE_MODE == 0)
        };
        if !has_mode(mode) {
            let _ = file.set_permissions(Permissions::from_mode(mode));
        }
        keep("mode", has_mode(self.entry.mode()));
        lost
    }

    fn extended_names(&self) -> impl Iterator<Item = OsString> {
        xattr::list(&self.path).into_iter().flatten()
    }

    /// Copies an extended attribute, if that `is_safe`. Returns false if the old file has it and
    /// the new one does not.
    fn copy(&self, name: &OsString, file: &File, is_safe: bool) -> bool {
        match xattr::get(&self.path, name) {
            Ok(Some(value)) => is_safe && file.set_xattr(name, &value).is_ok(),
            Ok(None) => true,
            Err(error) => errno::is_unsupported(&error),
        }
    }
}
