//! Who may use a new file: nobody who could not use the files that it is made from.
//!
//! Recovery slices, and even checksums, give away the data. So a set is no more open than its most
//! private input, and a file that is restored from it is no more open than the set.

use std::collections::HashSet;
use std::fs::{self, File, OpenOptions, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;
use std::sync::LazyLock;

use rustix::fs::Mode;
use xattr::FileExt;

use crate::errno;
use crate::failure::{Cannot, Result};
use crate::names::folder_of;

/// Linux keeps a file's ACL in this extended attribute.
pub const ACL: &str = "system.posix_acl_access";

/// After a version of 4 bytes, each entry has a tag (2), its rights (2) and an ID (4).
const ACL_HEADER_LEN: usize = 4;
const ACL_ENTRY_LEN: usize = 8;

/// The tags of the two entries that are not limited by the group's bits of the mode.
const ACL_OWNER: u8 = 0x01;
const ACL_OTHERS: u8 = 0x20;

const READ: u32 = 4;
const WRITE: u32 = 2;
const EXECUTE: u32 = 1;
const ALL: u32 = READ | WRITE | EXECUTE;

/// The umask. Reading it means setting it for a moment, so that is done before any file is created.
static UMASK: LazyLock<u32> = LazyLock::new(|| {
    let umask = rustix::process::umask(Mode::RWXG | Mode::RWXO);
    rustix::process::umask(umask);
    umask.bits() as _
});

/// Rights, as one digit of a mode for each class of user.
#[derive(Clone, Copy)]
pub struct Access {
    owner: u32,
    group: u32,
    others: u32,
    group_id: u32,
}

impl Access {
    const OPEN: Self = Self {
        owner: ALL,
        group: ALL,
        others: ALL,
        group_id: 0,
    };

    /// The rights that the file at `path` grants. An ACL is rounded down to a mode.
    pub fn of(path: &Path) -> Result<Self> {
        let entry = fs::metadata(path).cannot("examine", path)?;
        // An ACL can give one user less than the mode shows. A mode cannot single that user out, so
        // everyone gets the lesser rights.
        let least = match xattr::get_deref(path, ACL) {
            Ok(Some(acl)) => least_in_group_class(&acl),
            Err(error) if !errno::is_unsupported(&error) => 0,
            _ => ALL,
        };
        Ok(Self {
            owner: entry.mode() >> 6 & ALL,
            group: entry.mode() >> 3 & least,
            others: entry.mode() & least,
            group_id: entry.gid(),
        })
    }

    /// The rights for a file that is made from these `sources`, under the `home` folder. That path
    /// holds no links.
    ///
    /// A source is also guarded by the folders above it, unless they are above `home` too.
    pub fn common<'a>(sources: impl Iterator<Item = &'a Path>, home: &Path) -> Result<Self> {
        let mut common = Self::OPEN;
        let mut seen = HashSet::new();
        for source in sources {
            common = common.and(Self::of(source)?);
            let real = fs::canonicalize(source).cannot("find", source)?;
            for folder in real.ancestors().skip(1) {
                if home.starts_with(folder) || !seen.insert(folder.to_owned()) {
                    break;
                }
                let passage = |rights: u32| if rights & EXECUTE == 0 { 0 } else { ALL };
                common = common.and(Self::of(folder)?.map(passage));
            }
        }
        common.owner = ALL;
        Ok(common.map(|rights| rights & !EXECUTE))
    }

    /// The rights for a copy of a `source` in a `folder`, if only the folders above the source keep
    /// some users from it.
    pub fn behind_folders(source: &Path, folder: &Path) -> Result<Option<Self>> {
        let [there, here] =
            [folder, folder_of(source)].map(|home| Self::common([source].into_iter(), home));
        let there = there?;
        Ok((there.mode() != here?.mode()).then_some(there))
    }

    /// The rights for a file that is restored from a set with this access. They follow the `model`,
    /// but go no further than the set's.
    pub fn like(self, model: Self) -> Self {
        // Whoever can read a program can run a copy of it.
        let runnable = |rights: u32| rights | if rights & READ == 0 { 0 } else { EXECUTE };
        model.and(self.map(runnable))
    }

    /// The rights that both grant.
    fn and(self, other: Self) -> Self {
        // A mode has only one group. The more private file's is kept, and the other file's group
        // counts as anyone.
        let (private, mut open) = match self.anyone() <= other.anyone() {
            true => (self, other),
            false => (other, self),
        };
        if open.group_id != private.group_id {
            open = open.in_any_group();
        }
        Self {
            owner: private.owner & open.owner,
            group: private.group & open.group,
            others: private.others & open.others,
            group_id: private.group_id,
        }
    }

    fn map(self, change: impl Fn(u32) -> u32) -> Self {
        Self {
            owner: change(self.owner),
            group: change(self.group),
            others: change(self.others),
            group_id: self.group_id,
        }
    }

    fn anyone(self) -> u32 {
        self.group & self.others
    }

    /// The rights that are safe whichever group a file gets, and whatever ACL it inherits from its
    /// folder.
    pub(super) fn in_any_group(mut self) -> Self {
        (self.group, self.others) = (self.anyone(), self.anyone());
        self
    }

    pub(super) fn mode(self) -> u32 {
        self.owner << 6 | self.group << 3 | self.others
    }

    /// Adds the owner's right to write, which setting an extended attribute needs.
    pub fn writable(mut self) -> Self {
        self.owner |= READ | WRITE;
        self
    }

    /// Creates a file that is never more open than this, even on a disk that refuses `chmod`.
    pub(super) fn create(&self, path: &Path) -> io::Result<File> {
        let wanted = self.mode() & !*UMASK;
        let safe = self.in_any_group().mode();
        let mut options = OpenOptions::new();
        let file = options.write(true).create_new(true).mode(safe).open(path)?;
        if wanted & !safe != 0 && take_group(&file, self.group_id) && drop_acl(&file) {
            let _ = file.set_permissions(Permissions::from_mode(wanted));
        }
        Ok(file)
    }
}

/// The rights that every named user, every named group and the file's own group has in an `acl`.
fn least_in_group_class(acl: &[u8]) -> u32 {
    let entries = acl.get(ACL_HEADER_LEN..).unwrap_or_default();
    let mut least = ALL;
    for &[tag, _, rights, ..] in entries.as_chunks::<ACL_ENTRY_LEN>().0 {
        if tag != ACL_OWNER && tag != ACL_OTHERS {
            least &= u32::from(rights);
        }
    }
    least
}

/// Tries to give the `file` this group, and says whether it has it. A user can choose only among
/// their own groups.
pub(super) fn take_group(file: &File, group_id: u32) -> bool {
    let _ = fchown(file, None, Some(group_id));
    file.metadata().is_ok_and(|now| now.gid() == group_id)
}

/// Removes the ACL that a new `file` has from its folder, and says whether it now has none.
pub(super) fn drop_acl(file: &File) -> bool {
    match file.get_xattr(ACL) {
        Ok(None) => true,
        Err(error) if errno::is_unsupported(&error) => true,
        _ => file.remove_xattr(ACL).is_ok(),
    }
}
