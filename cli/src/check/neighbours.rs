//! The files that other sets protect, which this one must not take from them.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::load;
use crate::format::volumes::Listing;
use crate::format::{Set, set_id};
use crate::hash::Digest;
use crate::names::{folder_of, link_chain, location};
use crate::source::Source;

pub struct Neighbours<'a> {
    /// The set's folder.
    home: &'a Path,
    base: &'a Path,
    /// The volumes that hold this set and no other.
    own: HashSet<PathBuf>,
    /// The files that the other sets in each folder protect, read on first use. `None` if a set
    /// there is unreadable.
    protected: RefCell<HashMap<PathBuf, Option<HashSet<PathBuf>>>>,
}

impl<'a> Neighbours<'a> {
    pub fn of(set: &Set, home: &'a Path, base: &'a Path) -> Self {
        let own = set.volumes.iter().filter(|volume| !volume.has_other_set);
        Self {
            home,
            base,
            own: own
                .flat_map(|volume| location(&volume.source.path))
                .collect(),
            protected: RefCell::default(),
        }
    }

    /// Whether another set protects `path`. It looks in this set's folder and in that of `path`,
    /// and takes an unreadable set to protect everything.
    pub fn protect(&self, path: &Path) -> bool {
        let mut protected = self.protected.borrow_mut();
        [self.home, folder_of(path)].into_iter().any(|folder| {
            let entry = protected.entry(folder.to_owned());
            let locations = entry.or_insert_with(|| self.protected_from(folder));
            locations
                .as_ref()
                .is_none_or(|locations| locations.contains(path))
        })
    }

    fn protected_from(&self, folder: &Path) -> Option<HashSet<PathBuf>> {
        let mut sets: HashMap<Digest, Vec<PathBuf>> = HashMap::new();
        for path in Listing::of(folder).names().map(|name| folder.join(name)) {
            if path.is_file()
                && !self.own.contains(&path)
                && let Some(id) = set_id(&Source::open(&path).ok()?)
            {
                sets.entry(id).or_default().push(path);
            }
        }
        let mut locations = HashSet::new();
        for volumes in sets.values() {
            for file in load::description(volumes)?.files {
                // A set does not say where its base folder is.
                for path in [folder, self.base]
                    .iter()
                    .flat_map(|base| file.name.resolve(base))
                {
                    locations.extend(link_chain(&path));
                }
            }
        }
        Some(locations)
    }
}
