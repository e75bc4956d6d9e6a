//! What the caller knows of the damage, and the erasures that it suggests.

use std::ops::Range;

use crate::error::Result;
use crate::{memory, order};

/// How sure it is that some bytes are wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    /// Any of the bytes may be wrong, or none: a checksum has failed.
    Possible,
    /// The bytes look wiped, as a run of zeros does.
    Likely,
    /// The bytes are missing, or cannot be read.
    Lost,
}

/// Some bytes of a slice that may be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Damage {
    /// Recovery slices are numbered after the data, in the order of their syndromes.
    pub slice: u32,
    /// The range, counted from the start of the syndromes.
    pub bytes: Range<u32>,
    /// How sure it is that these bytes are wrong.
    pub certainty: Certainty,
}

impl Damage {
    fn touches(&self, columns: &Range<u32>) -> bool {
        self.bytes.start < 2 * columns.end && 2 * columns.start < self.bytes.end
    }
}

/// Some data slices and some rows, each ascending.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Positions {
    pub slices: Vec<u16>,
    pub rows: Vec<u16>,
}

impl Positions {
    pub fn union(&self, other: &Self) -> Result<Self> {
        Ok(Self {
            slices: union(&self.slices, &other.slices)?,
            rows: union(&self.rows, &other.rows)?,
        })
    }

    pub fn intersection(&self, other: &Self) -> Result<Self> {
        Ok(Self {
            slices: intersection(&self.slices, &other.slices)?,
            rows: intersection(&self.rows, &other.rows)?,
        })
    }

    pub fn len(&self) -> usize {
        self.slices.len() + self.rows.len()
    }

    pub fn has_row(&self, row: usize) -> bool {
        self.rows.binary_search(&(row as u16)).is_ok()
    }
}

/// The union of two ascending lists.
pub(super) fn union(mut a: &[u16], mut b: &[u16]) -> Result<Vec<u16>> {
    let mut both = memory::with_capacity(a.len() + b.len())?;
    while let Some((&x, &y)) = a.first().zip(b.first()) {
        both.push(x.min(y));
        a = &a[usize::from(x <= y)..];
        b = &b[usize::from(y <= x)..];
    }
    both.extend_from_slice(a);
    both.extend_from_slice(b);
    Ok(both)
}

/// The intersection of two ascending lists.
fn intersection(a: &[u16], b: &[u16]) -> Result<Vec<u16>> {
    let mut rest = b.iter().peekable();
    memory::collect(a.iter().copied().filter(|&x| {
        while rest.next_if(|&&y| y < x).is_some() {}
        rest.peek() == Some(&&x)
    }))
}

pub(super) struct Hints<'a> {
    /// The damage that is likely or lost, sorted by slice.
    ranges: Vec<&'a Damage>,
    data_slices: usize,
    rows: usize,
}

impl<'a> Hints<'a> {
    pub fn new(damage: &'a [Damage], data_slices: usize, rows: usize) -> Result<Self> {
        let hints = (0..damage.len()).filter(|&i| damage[i].certainty != Certainty::Possible);
        let by_slice = order::by_key(hints, |i| damage[i].slice.into())?;
        Ok(Self {
            ranges: memory::collect(by_slice.iter().map(|&(_, i)| &damage[i]))?,
            data_slices,
            rows,
        })
    }

    /// The hints that touch some `columns`, which are quicker to search.
    pub fn within(&self, columns: Range<u32>) -> Result<Self> {
        let ranges = self.ranges.iter().copied();
        Ok(Self {
            ranges: memory::collect(ranges.filter(|range| range.touches(&columns)))?,
            ..*self
        })
    }

    /// The sets of erasures to try in some `columns`, most promising first. Each includes the
    /// positions `carried` from neighbouring columns, and none has more positions than there are
    /// rows.
    pub fn erasures(
        &self,
        columns: Range<u32>,
        suspects: &[u16],
        carried: &Positions,
    ) -> Result<Vec<Positions>> {
        let lost = self.positions(&columns, Certainty::Lost)?.union(carried)?;
        // The zeros of a sparse file look wiped too, so there is also a try without these erasures.
        let wiped = self.positions(&columns, Certainty::Likely)?.union(&lost)?;
        let mut choices = memory::with_capacity(3)?;
        if suspects.len() < self.rows {
            choices.push(Positions {
                slices: memory::copied(suspects)?,
                rows: memory::copied(&lost.rows)?,
            });
        }
        choices.extend([wiped, lost]);
        choices.dedup();
        choices.retain(|erased| erased.len() <= self.rows);
        Ok(choices)
    }

    pub fn wiped_or_lost(&self, columns: &Range<u32>) -> Result<Positions> {
        let lost = self.positions(columns, Certainty::Lost)?;
        self.positions(columns, Certainty::Likely)?.union(&lost)
    }

    fn positions(&self, columns: &Range<u32>, certainty: Certainty) -> Result<Positions> {
        let mut positions = Positions::default();
        for range in &self.ranges {
            if range.certainty != certainty || !range.touches(columns) {
                continue;
            }
            let (list, number) = match (range.slice as usize).checked_sub(self.data_slices) {
                Some(row) => (&mut positions.rows, row as u16),
                None => (&mut positions.slices, range.slice as u16),
            };
            if list.last() != Some(&number) {
                memory::push(list, number)?;
            }
        }
        Ok(positions)
    }
}
