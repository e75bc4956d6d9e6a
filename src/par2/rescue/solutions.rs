//! Which columns are solved, and how.

use std::ops::Range;

use super::hints::Positions;
use crate::error::Result;
use crate::memory;
use crate::par2::erasures::Syndromes;

/// The neighbouring columns whose wrong slices are pooled. A damaged slice can be right by chance
/// in one column, or often in a sparse file, but seldom in this many.
const NEIGHBOURS: usize = 4;

/// A wrong symbol of a data slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The slice's number.
    pub slice: u16,
    /// Where the symbol's two bytes start.
    pub offset: u32,
    /// What to XOR with them.
    pub error: [u8; 2],
}

/// What [`Par2::rescue`](crate::Par2::rescue) found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rescue {
    /// The fixes, sorted by offset and then by slice.
    pub fixes: Vec<Fix>,
    /// The bytes, ascending, of columns that are unsolved, or solved with no check to spare.
    pub doubtful: Vec<Range<u32>>,
}

/// The errors of one column.
#[derive(Default)]
pub(super) struct Solution {
    /// The wrong slices, and those wrong rows that the decoder happened to see.
    pub wrong: Positions,
    /// The error of each wrong slice.
    pub errors: Vec<u16>,
}

impl Solution {
    /// Makes a solution from ascending slices with their errors, and drops the errors that are 0.
    pub fn new(errors: impl Iterator<Item = (u16, u16)> + Clone, rows: Vec<u16>) -> Result<Self> {
        let wrong = errors.filter(|&(_, error)| error != 0);
        let slices = memory::collect(wrong.clone().map(|(slice, _)| slice))?;
        Ok(Self {
            wrong: Positions { slices, rows },
            errors: memory::collect(wrong.map(|(_, error)| error))?,
        })
    }

    pub fn pairs(&self) -> impl Iterator<Item = (u16, u16)> {
        self.wrong
            .slices
            .iter()
            .copied()
            .zip(self.errors.iter().copied())
    }

    /// Adds the errors of some other slices.
    pub fn add(&mut self, others: &Self) -> Result<()> {
        for (slice, error) in others.pairs() {
            let place = self
                .wrong
                .slices
                .partition_point(|&earlier| earlier < slice);
            memory::push(&mut self.wrong.slices, slice)?;
            memory::push(&mut self.errors, error)?;
            self.wrong.slices[place..].rotate_right(1);
            self.errors[place..].rotate_right(1);
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Clean,
    Pending,
    /// The index of the column's solution.
    Solved(u32),
    Guessed(u32),
}

pub(super) struct Solutions {
    states: Vec<State>,
    found: Vec<Solution>,
}

impl Solutions {
    pub fn new(syndromes: Syndromes) -> Result<Self> {
        let mut any = memory::filled(0, syndromes.rows[0].len())?;
        for row in syndromes.rows {
            any.iter_mut().zip(*row).for_each(|(to, byte)| *to |= byte);
        }
        let states = any.as_chunks().0.iter().map(|pair| match pair {
            [0, 0] => State::Clean,
            _ => State::Pending,
        });
        Ok(Self {
            states: memory::collect(states)?,
            found: Vec::new(),
        })
    }

    pub fn columns(&self) -> u32 {
        self.states.len() as u32
    }

    /// The `columns` that are neither clean nor solved.
    pub fn pending(&self, columns: Range<u32>) -> impl DoubleEndedIterator<Item = u32> {
        columns.filter(|&column| self.is_pending(column))
    }

    pub fn is_pending(&self, column: u32) -> bool {
        self.states[column as usize] == State::Pending
    }

    pub fn solve(&mut self, column: u32, solution: Solution) -> Result<()> {
        self.states[column as usize] = State::Solved(self.found.len() as u32);
        memory::push(&mut self.found, solution)
    }

    pub fn guess(&mut self, column: u32, solution: Solution) -> Result<()> {
        self.states[column as usize] = State::Guessed(self.found.len() as u32);
        memory::push(&mut self.found, solution)
    }

    pub fn of(&self, column: u32) -> Option<&Solution> {
        match self.states[column as usize] {
            State::Solved(place) => Some(&self.found[place as usize]),
            _ => None,
        }
    }

    /// The union of the wrong positions in the solved columns among the first [`NEIGHBOURS`] of
    /// these.
    pub fn wrong_in(&self, columns: impl Iterator<Item = u32>) -> Result<Positions> {
        let mut wrong = Positions::default();
        for solution in columns
            .take(NEIGHBOURS)
            .filter_map(|column| self.of(column))
        {
            wrong = wrong.union(&solution.wrong)?;
        }
        Ok(wrong)
    }

    /// What is wrong in each of these `columns` that is solved.
    fn solved(&self, columns: Range<u32>) -> impl Iterator<Item = &Positions> {
        columns.filter_map(|column| Some(&self.of(column)?.wrong))
    }

    /// The positions that are wrong in two successive solved `columns`, as those of a run are.
    pub fn runs_in(&self, columns: Range<u32>) -> Result<Positions> {
        let mut runs = Positions::default();
        for (a, b) in self
            .solved(columns.clone())
            .zip(self.solved(columns).skip(1))
        {
            runs = runs.union(&a.intersection(b)?)?;
        }
        Ok(runs)
    }

    /// Counts the errors in the solved `columns` that neither of the solved columns beside them has.
    pub fn lone_errors(&self, columns: Range<u32>) -> Result<usize> {
        let mut count = 0;
        for three in memory::collect(self.solved(columns))?.windows(3) {
            let beside = three[0].union(three[2])?;
            count += three[1].len() - three[1].intersection(&beside)?.len();
        }
        Ok(count)
    }

    pub fn close(self) -> Result<Rescue> {
        let errors = self.found.iter().map(|solution| solution.errors.len());
        let mut fixes = memory::with_capacity(errors.sum())?;
        let mut doubtful: Vec<Range<u32>> = Vec::new();
        for (column, &state) in self.states.iter().enumerate() {
            let offset = 2 * column as u32;
            if let State::Solved(place) | State::Guessed(place) = state {
                fixes.extend(
                    self.found[place as usize]
                        .pairs()
                        .map(|(slice, error)| Fix {
                            slice,
                            offset,
                            error: error.to_le_bytes(),
                        }),
                );
            }
            if let State::Pending | State::Guessed(_) = state {
                match doubtful.last_mut() {
                    Some(last) if last.end == offset => last.end += 2,
                    _ => memory::push(&mut doubtful, offset..offset + 2)?,
                }
            }
        }
        Ok(Rescue { fixes, doubtful })
    }
}
