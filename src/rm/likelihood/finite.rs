//! Refuses floats that are infinite, or not numbers.

use crate::error::{Result, ensure};
use crate::simd::{Backend, Raw, Simd, Vector, Vector256, kernel, unroll, with_simd};

/// The error names the first.
pub(crate) fn check_floats(backend: Backend, floats: &[f32]) -> Result<()> {
    if floats.is_empty() || sum_of(backend, floats).is_finite() {
        return Ok(());
    }
    // The sum may only have overflowed.
    for (i, &value) in floats.iter().enumerate() {
        ensure!(
            value.is_finite(),
            Symbol,
            "soft value {value} at position {i} is not finite"
        );
    }
    Ok(())
}

/// It is finite only if they all are, and takes one instruction a vector.
fn sum_of(backend: Backend, floats: &[f32]) -> f32 {
    /// So that no sum waits for the last.
    const ABREAST: usize = 4;
    with_simd!(backend, |s| kernel!(s, {
        let (vectors, odd_floats) = floats.as_chunks::<8>();
        let (runs, odd_vectors) = bytemuck::cast_slice::<_, Raw>(vectors).as_chunks::<ABREAST>();
        let mut sums = [s.zero(); ABREAST];
        for run in runs {
            unroll!(for j in 0..ABREAST {
                sums[j] = sums[j].add_f32(s.load(&run[j]));
            });
        }
        let mut sum = sums[0].add_f32(sums[1]).add_f32(sums[2].add_f32(sums[3]));
        for vector in odd_vectors {
            sum = sum.add_f32(s.load(vector));
        }
        for bytes in [16, 8, 4] {
            sum = sum.add_f32(sum.swap(bytes));
        }
        f32::from_bits(sum.first()) + odd_floats.iter().sum::<f32>()
    }))
}
