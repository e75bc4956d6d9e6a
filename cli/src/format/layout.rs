//! Which recovery slices a set has, and how they are shared among its volumes.

use std::ops::Range;

/// The numbers of recovery slices in the volumes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sizes {
    /// Each volume has twice as many as the last.
    Doubling,
    /// They double up to this many.
    Limited(u32),
    /// There are as many volumes as if they doubled, but all of one size.
    Uniform,
    /// There are this many volumes of one size.
    Counted(u32),
}

#[derive(Clone, PartialEq)]
pub struct Layout {
    pub exponents: Range<u32>,
    pub sizes: Sizes,
    /// The redundancy, if it was asked for as a percentage.
    pub percent: Option<f64>,
}

impl Layout {
    /// The exponents in each volume.
    pub fn volumes(&self) -> Vec<Range<u32>> {
        let count = self.exponents.len() as u32;
        let sizes = match self.sizes {
            Sizes::Doubling => doubling(count, count),
            Sizes::Limited(limit) => doubling(count, limit.max(1)),
            Sizes::Uniform => even(count, doubling(count, count).len() as u32),
            Sizes::Counted(number) => even(count, number.max(1).min(count)),
        };
        let mut end = self.exponents.start;
        let place = |size: u32| {
            end += size;
            end - size..end
        };
        sizes.into_iter().map(place).collect()
    }

    /// Gives the end of a volume's name, such as `.vol007+08.par2`. The numbers are padded so that
    /// the names sort in order.
    pub fn suffixes(&self) -> impl Fn(&Range<u32>) -> String + use<> {
        let digits = |number: usize| number.to_string().len();
        let first_digits = digits(self.exponents.end as usize);
        let count_digits = digits(self.volumes().iter().map(Range::len).max().unwrap_or(0));
        move |volume| {
            let first = volume.start;
            let count = volume.len();
            format!(".vol{first:0first_digits$}+{count:0count_digits$}.par2")
        }
    }
}

fn doubling(count: u32, limit: u32) -> Vec<u32> {
    let mut sizes = Vec::new();
    let mut left = count;
    while left > 0 {
        let wanted = sizes.last().map_or(1, |last| 2 * last);
        let size = left.min(limit).min(wanted);
        sizes.push(size);
        left -= size;
    }
    sizes
}

fn even(count: u32, number: u32) -> Vec<u32> {
    let size = |volume: u32| count / number + u32::from(volume < count % number);
    (0..number).map(size).collect()
}
