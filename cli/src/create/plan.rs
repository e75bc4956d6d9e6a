//! Chooses the length of the slices, the recovery slices and the volumes, as par2 does.

use std::path::{Path, PathBuf};

use crate::args::{CreateOptions, Redundancy};
use crate::failure::{Failure, Result, Status, ensure};
use crate::format::check_slice_len;
use crate::format::layout::{Layout, Sizes};
use crate::format::losses::Place;
use crate::format::packet::RECOVERY_HEADER_LEN;
use crate::format::volumes::with_suffix;
use crate::limits::{MAX_EXPONENT, MAX_SLICES};
use crate::source::saturating_sum;

const DEFAULT_SLICES: u64 = 2000;
const DEFAULT_PERCENT: f64 = 5.0;

/// An update keeps the length of the slices until their number has changed by this factor.
const MOST_DRIFT: u64 = 2;

/// Recovery data shorter than this many bytes is accepted, even if it is mostly padding.
const HARMLESS_RECOVERY_LEN: u64 = 64_000_000;

/// Padding is expected to add something, but not to multiply the recovery data by more than this.
const MOST_INFLATION: f64 = 2.0;

pub struct Plan {
    pub slice_len: u64,
    pub layout: Layout,
}

/// The set that a new one replaces. It stands in for the options that are not given.
pub struct Precedent<'a> {
    pub slice_len: u64,
    pub slices: u64,
    pub recovery_slices: u64,
    pub layout: Option<&'a Layout>,
}

/// The sizes of a set, for the report.
pub struct Totals {
    pub files: usize,
    pub bytes: u64,
    pub slice_len: u64,
    pub slices: u64,
    pub recovery_slices: usize,
}

impl Plan {
    /// Plans a set for files of these lengths.
    pub fn new(lens: &[u64], options: &CreateOptions, old: Option<&Precedent>) -> Result<Self> {
        let longest = lens.iter().copied().max().unwrap_or(0);
        let slice_len = choose_slice_len(lens, options, old)?;
        check_slice_len(slice_len, longest)
            .map_err(|why| Failure::new(Status::BadArguments, why))?;
        let slices = count_slices(lens, slice_len);
        ensure!(
            slices <= MAX_SLICES as u64,
            BadArguments,
            "the files would make {slices} slices of {slice_len} bytes, but PAR2 allows \
             {MAX_SLICES}: give a larger size with -s"
        );

        let old_layout = old.and_then(|old| old.layout);
        let redundancy = options.redundancy().or_else(|| old?.redundancy());
        let redundancy = redundancy.unwrap_or(Redundancy::Percent(DEFAULT_PERCENT));
        let count = recovery_slices(redundancy, slices, slice_len);
        let old_first = old_layout.map(|layout| layout.exponents.start);
        let first = options.first_exponent.map(|first| first as u32);
        let first = first.or(old_first).unwrap_or(0);
        let most = MAX_EXPONENT + 1 - first;
        ensure!(
            count <= most.into(),
            BadArguments,
            "that redundancy takes {count} recovery slices, but PAR2 allows {most} from exponent \
             {first}: ask for less, or for larger slices"
        );
        let percent = match redundancy {
            Redundancy::Percent(percent) => Some(percent),
            _ => None,
        };
        let is_as_before =
            old.is_some_and(|old| slice_len == old.slice_len && slices <= MOST_DRIFT * old.slices);
        if let Some(percent) = percent
            && options.slices.or(options.slice_len).is_none()
            && !is_as_before
        {
            check_padding(lens.iter().sum(), percent, count * slice_len, slice_len)?;
        }

        let old_sizes = old_layout.map(|layout| layout.sizes);
        let layout = Layout {
            exponents: first..first + count as u32,
            sizes: volume_sizes(options, old_sizes, count, longest.div_ceil(slice_len))?,
            percent,
        };
        Ok(Self { slice_len, layout })
    }

    /// The `index` file, and then the volumes, whose paths start with the `stem`.
    pub fn places(&self, stem: &Path, index: PathBuf) -> Vec<Place> {
        let suffix = self.layout.suffixes();
        let mut places = vec![Place {
            path: index,
            exponents: 0..0,
        }];
        for exponents in self.layout.volumes() {
            let path = with_suffix(stem, &suffix(&exponents));
            places.push(Place { path, exponents });
        }
        places
    }

    pub fn totals(&self, lens: &[u64]) -> Totals {
        Totals {
            files: lens.len(),
            bytes: lens.iter().sum(),
            slice_len: self.slice_len,
            slices: count_slices(lens, self.slice_len),
            recovery_slices: self.layout.exponents.len(),
        }
    }
}

impl Precedent<'_> {
    /// Its share of recovery data. A stated percentage is kept, so that rounding never builds up.
    fn redundancy(&self) -> Option<Redundancy> {
        let layout = self.layout?;
        let is_as_stated = self.recovery_slices == layout.exponents.len() as u64;
        let found = 100.0 * self.recovery_slices as f64 / self.slices.max(1) as f64;
        let percent = layout.percent.filter(|_| is_as_stated).unwrap_or(found);
        Some(Redundancy::Percent(percent))
    }
}

fn choose_slice_len(lens: &[u64], options: &CreateOptions, old: Option<&Precedent>) -> Result<u64> {
    if let Some(len) = options.slice_len {
        return Ok(len);
    }
    if let Some(most) = options.slices {
        return shortest_slice(lens, most);
    }
    let files = lens.iter().filter(|&&len| len > 0).count() as u64;
    // With only one slice for each file, all would be as long as the longest.
    let usual = (2 * files).clamp(DEFAULT_SLICES, MAX_SLICES as u64);
    let Some(old) = old else {
        return shortest_slice(lens, usual);
    };
    let most = (MOST_DRIFT * old.slices).clamp(usual, MAX_SLICES as u64);
    match (old.slices / MOST_DRIFT..=most).contains(&count_slices(lens, old.slice_len)) {
        true => Ok(old.slice_len),
        false => shortest_slice(lens, usual.max(old.slices)),
    }
}

fn count_slices(lens: &[u64], slice_len: u64) -> u64 {
    saturating_sum(lens.iter().map(|len| len.div_ceil(slice_len)))
}

/// The shortest slice, a multiple of 4, that cuts the files into no more than `most` slices. It is
/// found by bisection.
fn shortest_slice(lens: &[u64], most: u64) -> Result<u64> {
    let longest = lens.iter().copied().max().unwrap_or(0);
    let mut too_few_words = 0;
    let mut enough_words = longest.div_ceil(4).max(1);
    let fewest = count_slices(lens, 4 * enough_words);
    ensure!(
        fewest <= most,
        BadArguments,
        "{fewest} files need a slice each, but there may be only {most} slices"
    );
    while enough_words - too_few_words > 1 {
        let words = too_few_words.midpoint(enough_words);
        if count_slices(lens, 4 * words) <= most {
            enough_words = words;
        } else {
            too_few_words = words;
        }
    }
    Ok(4 * enough_words)
}

/// Fails if padding would inflate the recovery data. One large file makes the slices long, and each
/// small file is padded to a whole slice, so a few `percent` can come to many times the data.
fn check_padding(data_len: u64, percent: f64, recovery_len: u64, slice_len: u64) -> Result<()> {
    let asked_len = data_len as f64 * percent / 100.0;
    let is_inflated = recovery_len as f64 > MOST_INFLATION * asked_len;
    ensure!(
        !is_inflated || recovery_len <= data_len.max(HARMLESS_RECOVERY_LEN),
        BadArguments,
        "-r{percent} would write {recovery_len} bytes of recovery data for {data_len} bytes of files, \
         because each small file is padded to a slice of {slice_len} bytes: pack the small files \
         into an archive, give the large ones a set of their own, or choose the slices with -s or -b"
    );
    Ok(())
}

/// The number of recovery slices. Any redundancy above 0 gives at least one.
fn recovery_slices(redundancy: Redundancy, slices: u64, slice_len: u64) -> u64 {
    match redundancy {
        _ if slices == 0 => 0,
        Redundancy::Slices(count) => count,
        Redundancy::Percent(0.0) | Redundancy::Bytes(0) => 0,
        Redundancy::Percent(percent) => ((slices as f64 * percent / 100.0).round() as u64).max(1),
        Redundancy::Bytes(bytes) => (bytes / (RECOVERY_HEADER_LEN + slice_len)).max(1),
    }
}

/// How to share out `count` recovery slices. The `longest` file is measured in slices too.
fn volume_sizes(
    options: &CreateOptions,
    old: Option<Sizes>,
    count: u64,
    longest: u64,
) -> Result<Sizes> {
    if let Some(number) = options.volumes {
        ensure!(
            count == 0 || number <= count,
            BadArguments,
            "{count} recovery slices cannot fill {number} volumes"
        );
        return Ok(Sizes::Counted(number as u32));
    }
    Ok(match old {
        _ if options.uniform => Sizes::Uniform,
        _ if options.limited => Sizes::Limited(longest as u32),
        Some(Sizes::Limited(_)) => Sizes::Limited(longest as u32),
        old => old.unwrap_or(Sizes::Doubling),
    })
}
