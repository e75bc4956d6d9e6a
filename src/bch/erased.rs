//! Erased pages of flash, which read as all ones and so are no codeword.

use super::shape::{Shape, limb_at};
use crate::poly::LIMB_BITS;

/// Lists the positions that hold a 0, and returns their number, if `positions` has room for them
/// all. Written data is nearly always turned away by its first limb.
pub(super) fn zeros(
    shape: &Shape,
    data: &[u8],
    parity: &[u8],
    positions: &mut [u32],
) -> Option<usize> {
    let mut count = 0;
    let buffers = [
        (data, 0, shape.data_bits),
        (parity, shape.data_bits, shape.parity_bits),
    ];
    for (bytes, start, bits) in buffers {
        for i in 0..bits.div_ceil(LIMB_BITS) {
            let limb = limb_at(bytes, i);
            if limb == u64::MAX {
                continue;
            }
            let mut zeros = shape.turned(!limb);
            while zeros != 0 {
                let index = LIMB_BITS * i + zeros.leading_zeros() as usize;
                if index >= bits {
                    break;
                }
                *positions.get_mut(count)? = (start + index) as u32;
                count += 1;
                zeros ^= 1 << zeros.ilog2();
            }
        }
    }
    Some(count)
}
