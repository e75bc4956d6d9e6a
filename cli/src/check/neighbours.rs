//! The files that other sets protect, which this one must not take from them.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::load;
use crate::format::volumes::Listing;
use crate::format::{Set, set_id};
use crate::hash::Digest;
use crate::names::{folder_of, link_chain, place};
use crate::source::Source;

pub struct Neighbours<'a> {
    /// The set's folder.
    home: &'a Path,
    base: &'a Path,
    /// The volumes that hold this set and no other.
    own: HashSet<PathBuf>,
    /// By the folder of their sets, which is read when it is first asked about.
    protected: RefCell<HashMap<PathBuf, Option<HashSet<PathBuf>>>>,
}

impl<'a> Neighbours<'a> {
    pub fn of(set: &Set, home: &'a Path, base: &'a Path) -> Self {
        let own = set.volumes.iter().filter(|volume| !volume.has_other_set);
        Self {
            home,
            base,
            own: own.flat_map(|volume| place(&volume.source.path)).collect(),
            protected: RefCell::default(),
        }
    }

    /// Whether a set beside this one or beside that `path` protects it, or cannot be read and may.
    pub fn protect(&self, path: &Path) -> bool {
        let mut protected = self.protected.borrow_mut();
        [self.home, folder_of(path)].into_iter().any(|folder| {
            let entry = protected.entry(folder.to_owned());
            let places = entry.or_insert_with(|| self.protected_from(folder));
            places.as_ref().is_none_or(|places| places.contains(path))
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
        let mut places = HashSet::new();
        for volumes in sets.values() {
            for file in load::description(volumes)?.files {
                // A set does not say where its base folder is.
                for path in [folder, self.base]
                    .iter()
                    .flat_map(|base| file.name.resolve(base))
                {
                    places.extend(link_chain(&path));
                }
            }
        }
        Some(places)
    }
}
