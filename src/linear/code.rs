//! A linear code in systematic form, its encoder and its syndromes.

use std::fmt;
use std::sync::Arc;

use super::{Echelon, SymbolMatrix, add_combination};
use crate::error::{Result, check_batch, check_dimension, check_len, check_positions, ensure};
use crate::field::{Field, Matrix};
use crate::limits::{MAX_FIELD_ORDER, MAX_GENERATOR_ENTRIES};
use crate::memory;
use crate::simd::Scratch;

/// A linear (n,k) code over any field. Clones share their tables.
///
/// ```
/// use corrigo::{Field, LinearCode};
///
/// let rows = [1, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1];
/// let code = LinearCode::new(&Field::prime(2)?, &rows, 6, 3)?;
/// assert_eq!(code.minimum_distance()?, 3);
/// assert_eq!(code.nearest(&[1; 6])?.len(), 3);
/// # Ok::<(), corrigo::Error>(())
/// ```
#[derive(Clone)]
pub struct LinearCode(Arc<Matrices>);

struct Matrices {
    field: Field,
    n: usize,
    generator: Matrix,
    /// The rows that are the identity on the information set.
    systematic: Vec<u16>,
    information: Vec<u32>,
    /// The other positions, ascending.
    redundancy: Vec<u32>,
    /// Those columns of the systematic rows.
    parity: Matrix,
}

impl LinearCode {
    /// The code spanned by k independent rows of n, given one after another.
    /// Its information set is the leftmost.
    pub fn new(field: &Field, generator: &[u16], n: usize, k: usize) -> Result<Self> {
        check_shape(n, k)?;
        check_batch("generator", generator.len(), k, "row", n)?;
        field.check("generator", generator)?;
        let rows = SymbolMatrix::from_fn(k, n, &|i, j| generator[i * n + j])?;
        let echelon = Echelon::new(field, &rows)?;
        let rank = echelon.rank();
        ensure!(
            rank == k,
            Parameter,
            "the {k} rows of the generator are dependent: their rank is {rank}"
        );
        let mut information =
            memory::collect(echelon.pivots().iter().map(|pivot| pivot.column as u32))?;
        information.sort_unstable();
        let systematic = systematic_on(field, generator, &information)?;
        Self::from_matrices(field, generator, &systematic, &information)
    }

    /// The same set of codewords, systematic on `positions` and encoding to them in that order.
    pub fn with_information_set(&self, positions: &[u32]) -> Result<Self> {
        check_len("information_set", positions.len(), self.k())?;
        check_positions("information position", positions, self.n())?;
        let systematic = systematic_on(self.field(), self.systematic(), positions)?;
        Self::from_matrices(self.field(), &systematic, &systematic, positions)
    }

    fn from_matrices(
        field: &Field,
        generator: &[u16],
        systematic: &[u16],
        information: &[u32],
    ) -> Result<Self> {
        let k = information.len();
        let n = generator.len() / k;
        let mut is_pivot = memory::filled(false, n)?;
        information
            .iter()
            .for_each(|&i| is_pivot[i as usize] = true);
        let redundancy = memory::collect((0..n as u32).filter(|&i| !is_pivot[i as usize]))?;
        let parity = Matrix::from_rows(field, k, n - k, &mut |i, row| {
            row.iter_mut()
                .zip(&redundancy)
                .for_each(|(to, &j)| *to = systematic[i * n + j as usize]);
        })?;
        let generator = Matrix::from_rows(field, k, n, &mut |i, row| {
            row.copy_from_slice(&generator[i * n..][..n])
        })?;
        Ok(Self(Arc::new(Matrices {
            field: field.clone(),
            n,
            generator,
            systematic: memory::copied(systematic)?,
            information: memory::copied(information)?,
            redundancy,
            parity,
        })))
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        &self.0.field
    }

    /// The symbols in a word.
    pub fn n(&self) -> usize {
        self.0.n
    }

    /// The symbols in a message.
    pub fn k(&self) -> usize {
        self.0.information.len()
    }

    /// The systematic generator: k rows of n, where row i is 1 at `information_set()[i]` and 0
    /// at the set's other positions.
    pub fn systematic(&self) -> &[u16] {
        &self.0.systematic
    }

    /// k positions that determine a codeword.
    pub fn information_set(&self) -> &[u32] {
        &self.0.information
    }

    /// The n - k other positions, ascending.
    pub fn redundancy(&self) -> &[u32] {
        &self.0.redundancy
    }

    /// Multiplies `message` by the generator.
    pub fn encode(&self, message: &[u16], word: &mut [u16]) -> Result<()> {
        check_len("message", message.len(), self.k())?;
        check_len("word", word.len(), self.n())?;
        self.field().check("message", message)?;
        self.0
            .generator
            .multiply(self.field(), message.into(), word.into())
    }

    /// The n - k syndromes: each redundant symbol minus what the information set predicts for it.
    pub fn syndrome(&self, word: &[u16], syndrome: &mut [u16]) -> Result<()> {
        self.check_word(word)?;
        check_len("syndrome", syndrome.len(), self.n() - self.k())?;
        self.syndrome_of(|i| word[i], syndrome)
    }

    /// The syndrome of the word whose symbol i is `symbol(i)`.
    pub(crate) fn syndrome_of(
        &self,
        symbol: impl Fn(usize) -> u16,
        syndrome: &mut [u16],
    ) -> Result<()> {
        let mut scratch = Scratch::<16>::new();
        let (message, parity) = scratch.zeroed(self.n())?.split_at_mut(self.k());
        let symbol_at = |&i: &u32| symbol(i as usize);
        memory::fill_from(message, self.information_set().iter().map(symbol_at));
        self.0
            .parity
            .multiply(self.field(), (&*message).into(), (&mut *parity).into())?;
        memory::fill_from(syndrome, self.redundancy().iter().map(symbol_at));
        self.field()
            .add_multiple(self.field().neg(self.field().one()), parity, syndrome);
        Ok(())
    }

    /// A column of the parity-check matrix.
    pub(crate) fn unit_syndrome(&self, position: usize, syndrome: &mut [u16]) -> Result<()> {
        self.syndrome_of(
            |i| if i == position { self.field().one() } else { 0 },
            syndrome,
        )
    }

    #[inline]
    pub(crate) fn check_word(&self, word: &[u16]) -> Result<()> {
        check_len("word", word.len(), self.n())?;
        self.field().check("word", word)
    }
}

impl fmt::Debug for LinearCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a linear ({},{}) code over {}",
            self.n(),
            self.k(),
            self.field()
        )
    }
}

pub(crate) fn check_shape(n: usize, k: usize) -> Result<()> {
    check_dimension(n, k)?;
    ensure!(
        n <= MAX_FIELD_ORDER && k.saturating_mul(n) <= MAX_GENERATOR_ENTRIES,
        Limit,
        "a {k} × {n} generator is too large: the limits are {MAX_FIELD_ORDER} columns and \
         {MAX_GENERATOR_ENTRIES} entries"
    );
    Ok(())
}

/// A⁻¹·G, where A is the columns of the `generator` G at the `information` positions.
fn systematic_on(field: &Field, generator: &[u16], information: &[u32]) -> Result<Vec<u16>> {
    let k = information.len();
    let n = generator.len() / k;
    let a = SymbolMatrix::from_fn(k, k, &|i, j| generator[i * n + information[j] as usize])?;
    let echelon = Echelon::new(field, &a)?;
    let rank = echelon.rank();
    ensure!(
        rank == k,
        Parameter,
        "these positions are no information set: their columns have rank {rank}, not {k}"
    );
    let inverse = echelon.left_inverse()?;
    let mut systematic = memory::filled(0, k * n)?;
    for (i, sum) in systematic.chunks_exact_mut(n).enumerate() {
        add_combination(field, inverse.row(i), &|j| &generator[j * n..][..n], sum);
    }
    Ok(systematic)
}
