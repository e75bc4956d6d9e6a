//! Positions that have changed places with each other, alike in every word: swapped shards.
//!
//! If rows a and b are exchanged, both are wrong by y_a + y_b. Two errors then show as one, which
//! joint decoding cannot locate, and may take for a third position. But the rows of the errors span
//! the same space as those of the syndromes, so y_a and y_b are equal modulo that. The same holds
//! round any longer cycle.
//!
//! 1. Bring the syndromes' rows to reduced echelon form, and take each row of the words modulo
//!    them.
//! 2. Rows that differ, but have equal remainders, are a *class*.
//! 3. Exchange two rows of each class. If they had truly changed places, that mends a pair or cuts
//!    a cycle in two, and so takes one from the rank. Believe the classes if every one does.

use super::words::Words;
use crate::error::Result;
use crate::field::{Field, LANES, Lanes, Matrix, Symbol, chunks_for, sub_scaled, with_binary};
use crate::simd::kernel;
use crate::{memory, order};

/// The words in which remainders are compared: a block of those that have no pivot.
type Remainder = [u16; LANES];

/// Which row of the words stands at each position.
type Arrangement<'a> = &'a dyn Fn(usize) -> usize;

/// The positions of all the classes, ascending. `erased` ascends.
pub(super) fn find(
    field: &Field,
    words: &Words,
    erased: &[u32],
    syndromes_of: &dyn Fn(Arrangement) -> Result<Words>,
) -> Result<Vec<usize>> {
    let echelon = Echelon::new(field, &syndromes_of(&|i| i)?)?;
    let remainders = echelon.remainders(field, words)?;
    let is_present = |&i: &usize| erased.binary_search(&(i as u32)).is_err();
    let mut positions = memory::collect((0..words.len()).filter(is_present))?;
    order::sort_by(&mut positions, |&a, &b| {
        remainders[a]
            .cmp(&remainders[b])
            .then_with(|| words.row(a).cmp(words.row(b)))
    });
    // Of rows that are copies, there is no telling which has moved.
    let is_class = |group: &&[usize]| {
        group.len() > 1
            && group
                .windows(2)
                .all(|pair| words.row(pair[0]) != words.row(pair[1]))
    };
    let groups = positions.chunk_by(|&a, &b| remainders[a] == remainders[b]);
    let classes = memory::collect(groups.filter(is_class))?;
    if classes.is_empty() {
        return Ok(Vec::new());
    }

    let mut exchanged = memory::collect(0..words.len())?;
    classes
        .iter()
        .for_each(|class| exchanged.swap(class[0], class[1]));
    let rank = Echelon::new(field, &syndromes_of(&|i| exchanged[i])?)?
        .pivots
        .len();
    let mut misplaced = memory::with_capacity(positions.len())?;
    if rank + classes.len() == echelon.pivots.len() {
        misplaced.extend(classes.iter().copied().flatten());
        order::sort(&mut misplaced);
    }
    Ok(misplaced)
}

/// A basis of some rows' span, in reduced echelon form.
struct Echelon {
    /// For each row of the basis, the word in which it alone is not 0. It is 1 there.
    pivots: Vec<usize>,
    /// Up to a block of the other words, and each row's symbols in those.
    free: Vec<usize>,
    rows: Vec<Remainder>,
}

impl Echelon {
    fn new(field: &Field, rows: &Words) -> Result<Self> {
        let count = rows.count();
        let mut pivots = memory::with_capacity(count)?;
        with_binary!(field, |l| {
            let mut chunks = rows.chunks()?;
            eliminate(l, &mut chunks, count, &mut pivots);
            let is_free = |word: &usize| pivots.binary_search(word).is_err();
            let free = memory::collect((0..count).filter(is_free).take(LANES))?;
            let basis = chunks.chunks_exact(chunks_for(count)).take(pivots.len());
            let rows = memory::collect(basis.map(|row| selected(row.as_flattened(), &free)))?;
            Ok(Self { pivots, free, rows })
        })
    }

    /// Each row of `words`, less the sum of the basis that equals it at the pivots.
    fn remainders(&self, field: &Field, words: &Words) -> Result<Vec<Remainder>> {
        let rank = self.pivots.len();
        let basis = Matrix::from_rows(field, rank, LANES, |i, row| {
            row.copy_from_slice(&self.rows[i])
        })?;
        let mut weights = memory::filled(0, rank)?;
        let mut remainders = memory::filled([0u16; LANES], words.len())?;
        for (i, remainder) in remainders.iter_mut().enumerate() {
            let row = words.row(i);
            for (weight, &pivot) in weights.iter_mut().zip(&self.pivots) {
                *weight = row[pivot];
            }
            basis.multiply(field, weights[..].into(), (&mut remainder[..]).into())?;
            for (sum, term) in remainder.iter_mut().zip(selected(row, &self.free)) {
                *sum ^= term;
            }
        }
        Ok(remainders)
    }
}

fn selected<S: Symbol>(row: &[S], words: &[usize]) -> Remainder {
    std::array::from_fn(|i| words.get(i).map_or(0, |&word| row[word].get()))
}

/// Gauss–Jordan on rows of `count` symbols, each in whole blocks. `pivots` has room for them all.
fn eliminate<L: Lanes>(
    l: L,
    rows: &mut [[L::Element; LANES]],
    count: usize,
    pivots: &mut Vec<usize>,
) {
    let width = chunks_for(count);
    kernel!(l, {
        for word in 0..count {
            // All that is left of the pivot's row is 0 before this block.
            let first = word / LANES;
            let entry = |row: &[[L::Element; LANES]]| row[first][word % LANES].get();
            let (basis, rest) = rows.split_at_mut(pivots.len() * width);
            let Some(found) = rest.chunks_exact(width).position(|row| entry(row) != 0) else {
                continue;
            };
            for block in first..width {
                rest.swap(block, found * width + block);
            }
            let (pivot, below) = rest.split_at_mut(width);
            let inverse = l.factor(l.reciprocal(entry(pivot)));
            for block in &mut pivot[first..] {
                *block = l.chunk(l.scale(inverse, l.load(block)));
            }
            for others in [basis, below] {
                for row in others.chunks_exact_mut(width) {
                    sub_scaled(l, entry(row), &pivot[first..], &mut row[first..]);
                }
            }
            pivots.push(word);
        }
    })
}
