//! Works out a patch for each wrong slice. No file is changed, so `verify` does all of this too.
//!
//! If there are as many sound recovery slices as wrong data slices, `rebuild` solves for those as
//! erasures, as par2 does. If not, `rescue` looks for the errors inside them, and `trap` for any
//! lone error that is left. Each result is tested against its checksum. A slice that passes is no
//! longer suspect, so another round may succeed where the last failed.

mod hints;
mod mended;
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
        if !is_needed || self.set.recovery.is_empty() {
            return Ok(());
        }
        let code = &Par2::new(self.set.slices)?;
        let sound: Vec<&RecoverySlice> = self
            .set
            .recovery
            .iter()
            .filter(|row| row.is_sound)
            .collect();
        for _ in 0..MOST_RESCUES {
            let wrong = self.discard_failed_patches();
            if let Some(rows) = rebuild::choose_rows(code, &sound, &wrong)? {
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
