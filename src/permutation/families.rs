//! Papini's permutation sets for Reed–Solomon codes: maps x → a(x + b) of the evaluation points.

use super::decoder::{PermutationDecoder, check_automorphism, check_size};
use crate::error::{Result, ensure};
use crate::linear::{LinearCode, check_shape};
use crate::memory;
use crate::rs::ReedSolomon;

/// A set of permutations that is derived from the code's points, whatever their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// For n = 2^m and k = 2^r. The information set is the subspace of the points below k, and
    /// n/k translations carry it onto its cosets.
    Translations,
    /// For all the non-zero points, with or without 0, and k dividing q - 1. The information set is
    /// the subgroup of order k, and (q - 1)/k multiplications carry it onto its cosets.
    Multiplications,
    /// Each translation followed by each multiplication: 30 permutations for (16,8,9).
    Affine,
}

impl PermutationDecoder {
    /// A decoder of up to [`ReedSolomon::t`] errors by one of the families.
    pub fn for_family(rs: &ReedSolomon, family: Family) -> Result<Self> {
        rs.check_not_narrowed("permutation decoding")?;
        let field = rs.field();
        let n = rs.n();
        let k = rs.k();
        let q = field.order();
        // How many multipliers α^i and offsets j·k there are.
        let (multipliers, offsets) = if family == Family::Multiplications {
            let nonzero = n - usize::from(rs.points().contains(&0));
            ensure!(
                nonzero == q - 1,
                Parameter,
                "multiplications need all {} non-zero points, but {rs:?} has {nonzero}",
                q - 1
            );
            ensure!(
                (q - 1).is_multiple_of(k),
                Parameter,
                "multiplications need k to divide q - 1 = {}, but k is {k}",
                q - 1
            );
            ((q - 1) / k, 1)
        } else {
            ensure!(
                field.is_binary(),
                Parameter,
                "translations need a field GF(2^m), not {field}"
            );
            ensure!(
                n == q,
                Parameter,
                "translations need the extended code, in evaluation form at all {q} points, but \
                 n is {n}"
            );
            ensure!(
                k.is_power_of_two(),
                Parameter,
                "translations need k to be a power of 2, but k is {k}"
            );
            (if family == Family::Affine { q - 1 } else { 1 }, n / k)
        };
        check_size(multipliers * offsets, n)?;

        let mut position = memory::filled(0, q)?;
        rs.points()
            .iter()
            .enumerate()
            .for_each(|(i, &x)| position[usize::from(x)] = i as u16);
        let point = |j: usize| {
            if family == Family::Multiplications {
                field.exp((j * multipliers) as u64)
            } else {
                j as u16
            }
        };
        let information =
            memory::collect((0..k).map(|j| u32::from(position[usize::from(point(j))])))?;
        let code = generator_code(rs)?.with_information_set(&information)?;

        let mut permutations = memory::with_capacity(multipliers * offsets * n)?;
        for (i, j) in (0..multipliers).flat_map(|i| (0..offsets).map(move |j| (i, j))) {
            let a = field.exp(i as u64);
            let b = (j * k) as u16;
            let start = permutations.len();
            permutations.extend(
                rs.points()
                    .iter()
                    .map(|&x| position[usize::from(field.mul(a, field.add(x, b)))]),
            );
            // These generate the rest. They fail only for unsuitable multipliers.
            if (i, j) == (1, 0) || (i == 0 && j.is_power_of_two()) {
                let name = format_args!("with this code's multipliers, x → {a}(x + {b})");
                check_automorphism(&code, &permutations[start..], name)?;
            }
        }
        Self::assemble(code, permutations, rs.t(), Some(rs.clone()))
    }
}

fn generator_code(rs: &ReedSolomon) -> Result<LinearCode> {
    let n = rs.n();
    let k = rs.k();
    check_shape(n, k)?;
    let mut rows = memory::filled(0, k * n)?;
    let mut message = memory::filled(0, k)?;
    for (i, row) in rows.chunks_exact_mut(n).enumerate() {
        message[i] = rs.field().one();
        rs.encode_systematic(&message, row)?;
        message[i] = 0;
    }
    LinearCode::new(rs.field(), &rows, n, k)
}
