//! Works out a patch for each wrong slice. No file is changed, so `verify` does all of this too.
//!
//! If there are as many sound recovery slices as wrong data slices, `rebuild` solves for those as
//! erasures, as par2 does. If not, `rescue` looks for the errors inside them, and `trap` for any
//! lone error that is left. Each result is tested against its checksum. A slice that passes is no
//! longer suspect, so another round may succeed where the last failed.
//!
//! Before any of that, `merge` makes the best of the slices that were found more than once.

mod hints;
mod mended;
mod merge;
mod patches;
mod rebuild;
mod rescue;
mod trap;

use corrigo::Par2;

use crate::failure::Result;
use crate::format::RecoverySlice;
pub use mended::Mended;

/// The most rounds of rescue. Each takes as long as the first, and few sets gain anything after the
/// second.
const MOST_RESCUES: usize = 4;

impl Mended<'_> {
    /// Finds patches for the wrong slices, if any file needs them.
    pub fn mend(&mut self) -> Result<()> {
        let mut pairs = self.set.files.iter().zip(&self.survey.files);
        let is_needed =
            pairs.any(|(file, found)| found.failure.is_none() && !self.has_all_slices(file));
        if !is_needed {
            return Ok(());
        }
        let code = &Par2::new(self.set.slices)?;
        let rows = self.set.recovery.iter();
        let sound: Vec<&RecoverySlice> = rows.filter(|row| row.is_sound).collect();
        self.merge(code, &sound)?;
        self.decode(code, &sound)?;
        self.decode_unmerged(code, &sound)
    }

    fn merge(&mut self, code: &Par2, sound: &[&RecoverySlice]) -> Result<()> {
        let slices = self.mergeable();
        if slices.is_empty() {
            return Ok(());
        }
        merge::vote::run(self, &slices)?;
        self.check_slices(&slices)?;
        for slice in merge::by_checksum::run(self, &self.mergeable())? {
            self.is_right[slice] = true;
        }
        let slices = self.mergeable();
        if !slices.is_empty() && !sound.is_empty() && self.wrong().len() > sound.len() {
            merge::by_syndromes::run(self, code, sound, &slices)?;
            self.check_slices(&slices)?;
        }
        slices
            .iter()
            .for_each(|&slice| self.patches.mark_merged(slice));
        Ok(())
    }

    /// Tries again without the other copies, if merging them has not been enough. One that is of
    /// another file, or has noise where the file has zeros, may have added errors.
    fn decode_unmerged(&mut self, code: &Par2, sound: &[&RecoverySlice]) -> Result<()> {
        if self.mergeable().is_empty() || self.set.recovery.is_empty() {
            return Ok(());
        }
        let wrong = self.wrong();
        let shelved: Vec<_> = wrong
            .iter()
            .map(|&slice| self.patches.shelve(slice))
            .collect();
        let rescued = self.rescued.take();
        for &slice in &wrong {
            self.survey.slices[slice].copies.clear();
        }
        self.decode(code, sound)?;
        // Unless that has mended more, the merged slices are the better ones to salvage.
        if self.wrong().len() == wrong.len() {
            self.rescued = rescued;
            for (slice, patches) in wrong.into_iter().zip(shelved) {
                self.patches.restore(slice, patches);
            }
        }
        Ok(())
    }

    /// Mends the wrong slices from the recovery slices.
    fn decode(&mut self, code: &Par2, sound: &[&RecoverySlice]) -> Result<()> {
        if self.wrong().is_empty() || self.set.recovery.is_empty() {
            return Ok(());
        }
        for _ in 0..MOST_RESCUES {
            let wrong = self.discard_failed_patches();
            if let Some(rows) = rebuild::choose_rows(code, sound, &wrong)? {
                rebuild::run(self, code, &rows, &wrong)?;
                self.check_slices(&wrong)?;
            }

            // A sound packet can still hold a wrong sum, if a file changed as the set was made.
            let wrong = self.discard_failed_patches();
            if wrong.is_empty() {
                break;
            }
            let mut rescued = rescue::run(self, code, &wrong)?;
            let earlier = self
                .rescued
                .as_ref()
                .map_or(0, |earlier| earlier.most_errors);
            rescued.most_errors = rescued.most_errors.max(earlier);
            self.check_slices(&wrong)?;
            let trapped = trap::run(self, &self.wrong(), &rescued.unsolved)?;
            self.check_slices(&trapped)?;
            self.rescued = Some(rescued);
            if [0, wrong.len()].contains(&self.wrong().len()) {
                break;
            }
        }
        Ok(())
    }
}
