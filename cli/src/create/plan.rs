//! Chooses the length of the slices, the recovery slices and the volumes, as par2 does.

use std::ops::Range;

use crate::args::{CreateOptions, Redundancy};
use crate::failure::{Failure, Result, Status, ensure};
use crate::format::check_slice_len;
use crate::format::packet::RECOVERY_HEADER_LEN;
use crate::limits::{MAX_EXPONENT, MAX_SLICES};
use crate::source::saturating_sum;

const DEFAULT_SLICES: u64 = 2000;

/// Recovery data shorter than this many bytes is accepted, even if it is mostly padding.
const HARMLESS_RECOVERY_LEN: u64 = 64_000_000;

/// Padding is expected to add something, but not to multiply the recovery data by more than this.
const MOST_INFLATION: f64 = 2.0;

pub struct Plan {
    pub slice_len: u64,
    pub exponents: Range<u32>,
    /// The exponents in each volume.
    pub volumes: Vec<Range<u32>>,
}

impl Plan {
    /// Plans a set for files of these lengths.
    pub fn new(lens: &[u64], options: &CreateOptions) -> Result<Self> {
        let files = lens.iter().filter(|&&len| len > 0).count() as u64;
        // With only one slice for each file, all would be as long as the longest.
        let default_slices = (2 * files).clamp(DEFAULT_SLICES, MAX_SLICES as u64);
        let slice_len = match options.slice_len {
            Some(len) => len,
            None => shortest_slice(lens, options.slices.unwrap_or(default_slices))?,
        };
        let longest = lens.iter().copied().max().unwrap_or(0);
        check_slice_len(slice_len, longest)
            .map_err(|why| Failure::new(Status::BadArguments, why))?;
        let slices = count_slices(lens, slice_len);
        ensure!(
            slices <= MAX_SLICES as u64,
            BadArguments,
            "the files would make {slices} slices of {slice_len} bytes, but PAR2 allows \
             {MAX_SLICES}: give a larger size with -s"
        );

        let count = recovery_slices(options.redundancy(), slices, slice_len);
        let first = options.first_exponent.unwrap_or(0) as u32;
        let most = MAX_EXPONENT + 1 - first;
        ensure!(
            count <= most.into(),
            BadArguments,
            "that redundancy takes {count} recovery slices, but PAR2 allows {most} from exponent \
             {first}: ask for less, or for larger slices"
        );
        if options.slices.or(options.slice_len).is_none()
            && let Redundancy::Percent(percent) = options.redundancy()
        {
            check_padding(lens.iter().sum(), percent, count * slice_len, slice_len)?;
        }
        let sizes = volume_sizes(options, count, longest.div_ceil(slice_len))?;
        let mut end = first;
        let mut volumes = Vec::new();
        for size in sizes {
            volumes.push(end..end + size as u32);
            end += size as u32;
        }
        Ok(Self {
            slice_len,
            exponents: first..end,
            volumes,
        })
    }

    /// The end of a volume's name, such as `.vol007+08.par2`. The numbers are padded so that the
    /// names sort in order.
    pub fn suffix(&self, volume: &Range<u32>) -> String {
        let digits = |number: usize| number.to_string().len();
        let first_digits = digits(self.exponents.end as usize);
        let count_digits = digits(self.volumes.iter().map(Range::len).max().unwrap_or(0));
        format!(
            ".vol{:0first_digits$}+{:0count_digits$}.par2",
            volume.start,
            volume.len()
        )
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

/// The number of recovery slices in each volume, `count` in all. The `longest` file is measured in
/// slices too.
fn volume_sizes(options: &CreateOptions, count: u64, longest: u64) -> Result<Vec<u64>> {
    let doubling = |limit: u64| {
        let mut sizes = Vec::new();
        let mut left = count;
        while left > 0 {
            let wanted = sizes.last().map_or(1, |last| 2 * last);
            let size = left.min(limit).min(wanted);
            sizes.push(size);
            left -= size;
        }
        sizes
    };
    let number = match options.volumes {
        _ if count == 0 => return Ok(Vec::new()),
        Some(number) => number,
        None if options.uniform => doubling(count).len() as u64,
        None if options.limited => return Ok(doubling(longest)),
        None => return Ok(doubling(count)),
    };
    ensure!(
        number <= count,
        BadArguments,
        "{count} recovery slices cannot fill {number} volumes"
    );
    let size = |volume: u64| count / number + u64::from(volume < count % number);
    Ok((0..number).map(size).collect())
}
