//! Forney's formula for one word: from the locator and the evaluator to the repairs.
//!
//! It equals `textbook::syndrome::forney`. With this [evaluator](Solution::evaluator), the error at
//! a root x_i is -ω(x_i) / (σ'(x_i) · w_i x_i^r), and the code has tabled the last factor. Each
//! error is then one product and one quotient, by logs.
//!
//! The formula fails at x_i = 0. An error there appears only in S_0 = Σ e_i w_i, so it is found by
//! subtracting the other errors from S_0.

use super::at_roots::Wanted;
use super::chien::{self, Room};
use crate::error::Result;
use crate::field::{Lanes, Symbol};
use crate::rs::code::Code;
use crate::rs::decode::repair::{Repair, Repairs};
use crate::rs::decode::task::{Solution, Task};

#[inline(always)]
pub(in crate::rs::decode) fn repairs<'a, L: Lanes>(
    l: L,
    task: &Task,
    Solution { locator, evaluator }: Solution<L::Element>,
    word: &[L::Element],
    first_syndrome: u16,
    room: &'a mut Repairs,
) -> Result<&'a [Repair]> {
    let repairs = room.zeroed(evaluator.len())?;
    let mut search_room = Room::new();
    let wanted = [Wanted::Derivative(locator), Wanted::Value(evaluator)];
    let roots = chien::search(l, task, locator, &wanted, &mut search_room)?;
    let slopes = roots.values(0);
    let numerators = roots.values(1);
    let formula = Formula::new(l, task, word);
    for (((to, &root), &numerator), &slope) in repairs
        .iter_mut()
        .zip(roots.indices)
        .zip(numerators)
        .zip(slopes)
    {
        *to = formula.repair(root.into(), numerator, slope);
    }
    if locator[0].get() == 0 {
        repair_point_zero(task.code, word, first_syndrome, repairs);
    }
    Ok(repairs)
}

/// The inputs of the formula, copied out of the code so that they stay in registers.
pub(super) struct Formula<'a, L: Lanes> {
    l: L,
    word: &'a [L::Element],
    padding: usize,
    /// 1 / (w_i x_i^r) for each symbol of the word.
    constants: &'a [u16],
}

impl<'a, L: Lanes> Formula<'a, L> {
    #[inline(always)]
    pub fn new(l: L, task: &Task<'a>, word: &'a [L::Element]) -> Self {
        let padding = task.padding;
        let constants = &task.code.forney[padding..][..word.len()];
        Self {
            l,
            word,
            padding,
            constants,
        }
    }

    /// The repair at the point with index `root`, where ω / σ' = `numerator` / `slope`.
    #[inline(always)]
    pub fn repair(&self, root: usize, numerator: L::Element, slope: L::Element) -> Repair {
        let i = root - self.padding;
        let change = self
            .l
            .fraction(numerator.get(), self.constants[i], slope.get());
        Repair::new(i, self.l.sum(self.word[i].get(), change))
    }
}

#[cold]
pub(super) fn repair_point_zero<E: Symbol>(
    code: &Code,
    word: &[E],
    first_syndrome: u16,
    repairs: &mut [Repair],
) {
    let field = &code.field;
    let padding = code.n - word.len();
    let points = &code.geometry.points[padding..];
    let checks = &code.geometry.checks[padding..];
    let mut left = first_syndrome;
    for repair in &*repairs {
        let error = field.sub(word[repair.index()].get(), repair.symbol);
        left = field.sub(left, field.mul(error, checks[repair.index()]));
    }
    for repair in repairs
        .iter_mut()
        .filter(|repair| points[repair.index()] == 0)
    {
        repair.symbol = field.sub(repair.symbol, field.quotient(left, checks[repair.index()]));
    }
}
