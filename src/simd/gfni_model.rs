//! GFNI's instructions in plain integers, eight bytes at a time. Only the tests run this.

const ONES: u64 = u64::MAX / 255;

fn each_quadword(a: [u8; 32], b: [u8; 32], operation: impl Fn(u64, u64) -> u64) -> [u8; 32] {
    let [a, b]: [[u64; 4]; 2] = bytemuck::cast([a, b]);
    bytemuck::cast([
        operation(a[0], b[0]),
        operation(a[1], b[1]),
        operation(a[2], b[2]),
        operation(a[3], b[3]),
    ])
}

#[inline(never)]
pub(super) fn affine(bytes: [u8; 32], matrix: [u8; 32]) -> [u8; 32] {
    each_quadword(bytes, matrix, |bytes, matrix| {
        let mut result = 0;
        for bit in 0..8 {
            let mut terms = bytes & (matrix >> (8 * (7 - bit)) & 0xff).wrapping_mul(ONES);
            terms ^= terms >> 4;
            terms ^= terms >> 2;
            result |= ((terms ^ terms >> 1) & ONES) << bit;
        }
        result
    })
}

#[inline(never)]
pub(super) fn multiply(a: [u8; 32], b: [u8; 32]) -> [u8; 32] {
    each_quadword(a, b, |mut a, b| {
        let mut product = 0;
        for bit in 0..8 {
            product ^= a & (b >> bit & ONES).wrapping_mul(0xff);
            a = (a << 1 & !ONES) ^ (a >> 7 & ONES).wrapping_mul(0x1b);
        }
        product
    })
}

/// The 254th power: the product of the 2nd, the 4th and so on to the 128th.
#[inline(never)]
pub(super) fn inverse(mut power: [u8; 32]) -> [u8; 32] {
    let mut product = [1; 32];
    for _ in 1..8 {
        power = multiply(power, power);
        product = multiply(product, power);
    }
    product
}
