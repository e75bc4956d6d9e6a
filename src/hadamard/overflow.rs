//! Whether the spectrum of some integers fits their type.
//!
//! Sums on the way may wrap, since a coefficient that fits then still comes out right. There are
//! three tests, each slower and sharper than the last:
//!
//! 1. Every value has m bits to spare.
//! 2. The magnitudes of a run have a sum that fits.
//! 3. The run is transformed in a wider type.

use std::ops::{BitOr, BitXor, Shl};

use super::transform::{Transform, wrapping_hadamard};
use crate::error::{Result, ensure};
use crate::memory;
use crate::simd::{Backend, Simd, kernel, with_simd};

pub(crate) trait Bounded: Transform {
    /// Refuses runs of 2^m values that have a coefficient outside the type. Floats have none.
    fn check_sums(_backend: Backend, _m: u32, _values: &[Self]) -> Result<()> {
        Ok(())
    }
}

impl Bounded for f32 {}
impl Bounded for f64 {}

trait Integer:
    Transform
    + Default
    + Into<i64>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
{
    const BITS: u32 = 8 * size_of::<Self>() as u32;
}

macro_rules! integers {
    ($($type:ty),+) => {$(
        impl Integer for $type {}

        impl Bounded for $type {
            fn check_sums(backend: Backend, m: u32, values: &[Self]) -> Result<()> {
                if spare_bits(backend, values) >= m {
                    return Ok(());
                }
                check_each_run(backend, m, values)
            }
        }
    )+};
}

integers!(i16, i32, i64);

/// The fewest bits below the sign, in any value, that only repeat it.
fn spare_bits<T: Integer>(backend: Backend, values: &[T]) -> u32 {
    let add_changes = |changes: T, &value: &T| changes | (value ^ value << 1);
    let changes: i64 = with_simd!(backend, |s| kernel!(s, {
        values.iter().fold(T::default(), add_changes)
    }))
    .into();
    changes.leading_zeros().saturating_sub(i64::BITS - T::BITS)
}

#[inline(never)]
fn check_each_run<T: Integer>(backend: Backend, m: u32, values: &[T]) -> Result<()> {
    let mut room = Room::default();
    for (index, run) in values.chunks_exact(1 << m).enumerate() {
        let wider = if T::BITS == i64::BITS {
            "floats"
        } else {
            "int64"
        };
        ensure!(
            has_small_sum(backend, run) || room.has_small_spectrum(backend, m, run)?,
            Symbol,
            "the transform of the values from position {} would overflow int{}: use {wider}",
            index << m,
            T::BITS
        );
    }
    Ok(())
}

fn has_small_sum<T: Integer>(backend: Backend, run: &[T]) -> bool {
    let magnitudes = run.iter().map(|&value| value.into().unsigned_abs());
    let sum: u64 = if T::BITS == i64::BITS {
        magnitudes.fold(0, u64::saturating_add)
    } else {
        with_simd!(backend, |s| kernel!(s, { magnitudes.sum() }))
    };
    sum >> (T::BITS - 1) == 0
}

/// For one run in a wider type.
#[derive(Default)]
struct Room {
    ints: Vec<i32>,
    lows: Vec<i64>,
    highs: Vec<i64>,
}

impl Room {
    fn has_small_spectrum<T: Integer>(
        &mut self,
        backend: Backend,
        m: u32,
        run: &[T],
    ) -> Result<bool> {
        if T::BITS + m <= i32::BITS {
            let sums = spectrum(backend, m, run, |value| value as i32, &mut self.ints)?;
            return Ok(spare_bits(backend, sums) >= i32::BITS - T::BITS);
        }
        if T::BITS + m <= i64::BITS {
            let sums = spectrum(backend, m, run, |value| value, &mut self.lows)?;
            return Ok(spare_bits(backend, sums) >= i64::BITS - T::BITS);
        }
        // The transform is linear, so the halves of the values can go apart.
        let lows = spectrum(backend, m, run, |value| value & 0xffff_ffff, &mut self.lows)?;
        let highs = spectrum(backend, m, run, |value| value >> 32, &mut self.highs)?;
        let fits = |(low, high): (&i64, &i64)| i32::try_from(high + (low >> 32)).is_ok();
        Ok(lows.iter().zip(highs).all(fits))
    }
}

/// That of a `part` of each value, in `room`.
fn spectrum<'a, T: Integer, W: Integer>(
    backend: Backend,
    m: u32,
    run: &[T],
    part: impl Fn(i64) -> W,
    room: &'a mut Vec<W>,
) -> Result<&'a [W]> {
    memory::grow(room, run.len())?;
    for (to, &value) in room.iter_mut().zip(run) {
        *to = part(value.into());
    }
    wrapping_hadamard(backend, m, room);
    Ok(room)
}
