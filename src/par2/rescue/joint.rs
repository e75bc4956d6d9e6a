//! Decodes a window of columns together, by Metzner and Kapturowski's method.
//!
//! The window's syndromes are H·E, for H = [V | I]. If the errors of the wrong slices are
//! independent, they span just those slices' columns of H. So a *relation* among their rows, a u
//! with u·S = 0, has u·H = 0 at each wrong slice, and all the relations have that only there.
//! For a data slice that is the polynomial Σ u_e x^e at g_i; for a recovery slice, it is u_e.
//!
//! 1. An erased slice's column of H is put beside the syndromes. An erased row is left out.
//! 2. Errors are not independent where they outnumber the columns, or the data repeats itself. But
//!    S_(e+1) is the syndrome of the errors g_i · E_i, in the same slices. So each *shift* adds as
//!    many columns again, for one row, and one more for each that is wrong or left out.
//! 3. The slices so found are solved for as erasures, and each column is checked on the rows that
//!    are left. So where a few errors were still dependent, only their columns are lost.
//!
//! Source: J. J. Metzner and E. J. Kapturowski, "A general decoding technique applicable to
//! replicated file disagreement location and concatenated code decoding", *IEEE Transactions on
//! Information Theory* 36(4), 911–917, 1990.

use super::hints::Positions;
use super::ledger::{Ledger, Solution};
use super::scene::Scene;
use crate::error::Result;
use crate::field::ShardFormat;
use crate::memory;
use crate::par2::erasures::{self, Syndromes};
use crate::rs::{Echelon, Words};

/// Random sums of the relations stand for them all. A right slice passes three once in 2^48.
const MIXTURES: usize = 3;

/// Knuth's multiplier, which scatters consecutive numbers.
const SCATTER: u32 = 0x9E37_79B1;

#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub columns: &'a [u32],
    pub erased: &'a Positions,
    /// Only the first so many are used.
    pub rows: usize,
    pub shifts: usize,
}

/// From worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    /// The wrong slices leave no row to spare.
    TooMany,
    /// There are rows to spare, but the errors are not independent.
    Dependent,
    /// This many of the columns, at least one.
    Solved(usize),
}

/// What the relations say, or the hints.
struct Located {
    slices: Vec<u16>,
    /// The rows that they vouch for.
    trusted: Vec<usize>,
}

impl Window<'_> {
    pub fn decode(self, scene: &Scene, ledger: &mut Ledger) -> Result<Outcome> {
        let tops = self.tops(scene)?;
        if tops.len() <= self.erased.slices.len() {
            return Ok(Outcome::TooMany);
        }
        let mut syndromes = self.gather(scene)?;
        match self.locate(scene, &tops, &syndromes)? {
            Ok(located) => self.solve(scene, &located, &mut syndromes, ledger),
            Err(outcome) => Ok(outcome),
        }
    }

    /// Solves the columns in which nothing is wrong but what is erased.
    pub fn decode_erasures(self, scene: &Scene, ledger: &mut Ledger) -> Result<Outcome> {
        let located = Located {
            slices: memory::copied(&self.erased.slices)?,
            trusted: memory::collect((0..self.rows).filter(|&row| !self.erased.has_row(row)))?,
        };
        self.solve(scene, &located, &mut self.gather(scene)?, ledger)
    }

    fn row_len(self) -> usize {
        2 * self.columns.len()
    }

    /// The rows that can be shifted: neither they nor the next `shifts` are erased or left out.
    fn tops(self, scene: &Scene) -> Result<Vec<usize>> {
        let exponents = scene.syndromes.exponents;
        let is_whole = |&top: &usize| {
            let bottom = top + self.shifts;
            usize::from(exponents[bottom] - exponents[top]) == self.shifts
                && !(top..=bottom).any(|row| self.erased.has_row(row))
        };
        memory::collect((0..self.rows.saturating_sub(self.shifts)).filter(is_whole))
    }

    /// The window's syndromes, row after row.
    fn gather(self, scene: &Scene) -> Result<Vec<u8>> {
        let mut bytes = memory::with_capacity(self.rows * self.row_len())?;
        for row in 0..self.rows {
            for &column in self.columns {
                bytes.extend(scene.syndrome(row, column).to_le_bytes());
            }
        }
        Ok(bytes)
    }

    fn locate(
        self,
        scene: &Scene,
        tops: &[usize],
        syndromes: &[u8],
    ) -> Result<std::result::Result<Located, Outcome>> {
        let exponents = scene.syndromes.exponents;
        let erased = &self.erased.slices;
        let shifted_columns = (self.shifts + 1) * self.columns.len();
        let mut matrix = Words::zeroed(tops.len(), erased.len() + shifted_columns)?;
        for (j, &top) in tops.iter().enumerate() {
            let (powers, shifted) = matrix.row_mut(j).split_at_mut(erased.len());
            for (power, &slice) in powers.iter_mut().zip(erased) {
                *power = scene.code.power(slice, exponents[top]);
            }
            ShardFormat::Pairs.read_from(syndromes, top * self.columns.len(), shifted);
        }
        let echelon = Echelon::new(&scene.code.field, &matrix)?;
        if echelon.rank() == tops.len() {
            return Ok(Err(Outcome::TooMany));
        }

        let mut traces = memory::filled(0, scene.suspects.len())?;
        let mut is_involved = memory::filled(false, tops.len())?;
        let power_of = |top: usize| usize::from(exponents[top] - exponents[tops[0]]);
        for seed in 0..MIXTURES {
            let mut poly = memory::filled(0, power_of(tops[tops.len() - 1]) + 1)?;
            for (j, u) in mixture(scene, &echelon, tops.len(), seed)?
                .into_iter()
                .enumerate()
            {
                poly[power_of(tops[j])] = u;
                is_involved[j] |= u != 0;
            }
            for (trace, value) in traces.iter_mut().zip(scene.values(&poly)?) {
                *trace |= value;
            }
        }
        let slices = scene.roots(&traces)?;

        let wrong_tops = is_involved.iter().filter(|&&is| !is).count();
        let unexplained = echelon.rank().saturating_sub(slices.len() + wrong_tops);
        if 2 * unexplained >= shifted_columns {
            return Ok(Err(Outcome::Dependent));
        }
        let mut is_trusted = memory::filled(false, self.rows)?;
        for (&top, _) in tops.iter().zip(is_involved).filter(|&(_, is)| is) {
            is_trusted[top..=top + self.shifts].fill(true);
        }
        let trusted = memory::collect((0..self.rows).filter(|&row| is_trusted[row]))?;
        if trusted.len() <= slices.len() {
            return Ok(Err(Outcome::TooMany));
        }
        Ok(Ok(Located { slices, trusted }))
    }

    /// Leaves the `syndromes` as they would be once the slices were mended.
    fn solve(
        self,
        scene: &Scene,
        Located { slices, trusted }: &Located,
        syndromes: &mut [u8],
        ledger: &mut Ledger,
    ) -> Result<Outcome> {
        let len = self.row_len();
        let exponents = &scene.syndromes.exponents[..self.rows];
        let mut errors = memory::filled(0, slices.len() * len)?;
        let right = Syndromes {
            exponents: &memory::collect(trusted.iter().map(|&row| exponents[row]))?,
            rows: &memory::collect(trusted.iter().map(|&row| &syndromes[row * len..][..len]))?,
        };
        let outputs = &mut memory::collect(errors.chunks_exact_mut(len))?;
        match erasures::solve(scene.code, right, slices, outputs) {
            Err(error) if error.is_uncorrectable() => return Ok(Outcome::TooMany),
            result => result?,
        }
        let errors = memory::collect(errors.chunks_exact(len))?;
        let mut residues = memory::collect(syndromes.chunks_exact_mut(len))?;
        scene
            .code
            .add_sums(slices, &errors, exponents, &mut residues)?;

        let mut solved = 0;
        for (j, &column) in self.columns.iter().enumerate() {
            let symbol = |row: &[u8]| ShardFormat::Pairs.symbol(row, j);
            let is_wrong = |&row: &usize| symbol(residues[row]) != 0;
            if trusted.iter().any(is_wrong) {
                continue;
            }
            let mut rows = memory::with_capacity(self.rows - trusted.len())?;
            rows.extend((0..self.rows).filter(is_wrong).map(|row| row as u16));
            let values = errors.iter().map(|row| symbol(row));
            let solution = Solution::new(slices.iter().copied().zip(values), rows)?;
            ledger.solve(column, solution)?;
            solved += 1;
        }
        Ok(match solved {
            0 => Outcome::Dependent,
            _ => Outcome::Solved(solved),
        })
    }
}

/// A sum of all the relations, with weights that depend on the `seed`.
fn mixture(scene: &Scene, echelon: &Echelon, rows: usize, seed: usize) -> Result<Vec<u16>> {
    let field = &scene.code.field;
    let mut sum = memory::filled(0, rows)?;
    for (j, relation) in echelon.relations().enumerate() {
        let scattered = ((j * MIXTURES + seed) as u32).wrapping_mul(SCATTER);
        let weight = field.exp((scattered.wrapping_mul(scattered) >> u16::BITS).into());
        field.add_multiple(weight, relation, &mut sum[..relation.len()]);
    }
    Ok(sum)
}
