//! The transform and the peak search, for each type on each back end.

use std::ops::Range;

use super::{Number, Peak, Ranked, peak, stages};
use crate::simd::{Backend, Raw, WIDEST, rows_of_mut, with_simd, with_wide};

/// Not generic, so that the kernels are compiled here and not in each caller's crate.
pub(crate) trait Transform: Number {
    /// Runs the butterflies that pair numbers 2^j apart, for each j in `stages`.
    fn transform(backend: Backend, data: &mut [Raw], stages: Range<u32>);

    /// Only floats are scaled.
    fn scale(values: &mut [Self], factor: f64);
    const IS_FLOAT: bool;
}

pub(crate) trait PeakSearch: Ranked + Transform {
    /// The first coefficient of the largest magnitude.
    fn peak(backend: Backend, spectrum: &[Raw]) -> Peak;
}

/// Whether the `stages` span several wide vectors, and include all those within one or none.
fn suits_wide<T>(stages: &Range<u32>) -> bool {
    let inner = (WIDEST / size_of::<T>()).ilog2();
    stages.end > inner && !(1..inner).contains(&stages.start)
}

macro_rules! instantiate {
    (transform: $($type:ty),+; search: $($ranked:ty),+) => {
        $(impl Transform for $type {
            fn transform(backend: Backend, data: &mut [Raw], stages: Range<u32>) {
                if const { !Self::IS_RARE } && suits_wide::<Self>(&stages) {
                    let bytes = data.as_flattened_mut();
                    with_wide!(backend, |s| {
                        return stages::run::<_, Self>(s, rows_of_mut(bytes), stages);
                    }, else {});
                }
                with_simd!(backend, |s| stages::run::<_, Self>(s, data, stages))
            }

            fn scale(values: &mut [Self], factor: f64) {
                values.iter_mut().for_each(|value| *value *= factor as Self);
            }

            const IS_FLOAT: bool = 0.5 as Self > 0 as Self;
        })+
        $(impl PeakSearch for $ranked {
            fn peak(backend: Backend, spectrum: &[Raw]) -> Peak {
                with_simd!(backend, |s| peak::find::<_, Self>(s, spectrum))
            }
        })+
    };
}

instantiate!(transform: i16, i32, i64, f32, f64; search: i16, i32, f64);

/// For whole runs. Integers are summed modulo 2^bits.
#[inline]
pub(crate) fn wrapping_hadamard<T: Transform>(backend: Backend, m: u32, values: &mut [T]) {
    let (vectors, tail) = bytemuck::cast_slice_mut::<T, u8>(values).as_chunks_mut();
    T::transform(backend, vectors, 0..m);
    if !tail.is_empty() {
        let mut last = [Raw::default()];
        last[0][..tail.len()].copy_from_slice(tail);
        T::transform(backend, &mut last, 0..m);
        tail.copy_from_slice(&last[0][..tail.len()]);
    }
}
