//! A field of bytes as GFNI sees it: products with constants are matrices over GF(2), and the
//! fields whose degree divides 8 are subfields of AES's, where one instruction multiplies.

/// The matrix of a linear map of bytes, as `Simd::affine` takes it.
pub(super) fn matrix(image: impl Fn(u8) -> u8) -> u64 {
    let entries = (0..8).flat_map(|j| {
        let column = image(1 << j);
        (0..8).map(move |i| u64::from(column >> i & 1) << (8 * (7 - i) + j))
    });
    entries.sum()
}

fn aes_mul(mut a: u8, b: u8) -> u8 {
    let mut product = 0;
    for bit in 0..8 {
        product ^= a * (b >> bit & 1);
        a = a << 1 ^ (0x1b * (a >> 7));
    }
    product
}

/// The matrices into AES's field and back, for the field with these powers of α, if it is a subfield.
pub(super) fn embedding(powers: &[u16]) -> Option<[u64; 2]> {
    if 255 % powers.len() != 0 {
        return None;
    }
    // α's image must be a root of its minimal polynomial, which writes α^m in lower powers.
    let m = (powers.len() + 1).ilog2() as usize;
    let combine =
        |terms: &[u8], which: usize| (0..m).filter(|j| which >> j & 1 == 1).fold(0, |sum, j| sum ^ terms[j]);
    let own: [u8; 9] = std::array::from_fn(|j| powers[j % powers.len()] as u8);
    let minimal = (0..1 << m).find(|&which| combine(&own, which) == own[m])?;
    let powers_of = |root: u8| {
        let mut powers = [1; 9];
        (1..9).for_each(|j| powers[j] = aes_mul(powers[j - 1], root));
        powers
    };
    let images = (1..=255).map(powers_of).find(|images| combine(images, minimal) == images[m])?;
    // Each is the linear map that takes one basis to the other, and any further unit vectors to 0.
    let map = |from: &[u8], to: &[u8]| {
        let mut pairs = vec![(0, 0)];
        for (a, b) in from.iter().copied().zip(to.iter().copied()).take(m).chain((0..8).map(|j| (1 << j, 0)))
        {
            if pairs.iter().all(|pair| pair.0 != a) {
                (0..pairs.len()).for_each(|i| pairs.push((pairs[i].0 ^ a, pairs[i].1 ^ b)));
            }
        }
        matrix(|unit| pairs.iter().find(|pair| pair.0 == unit).map_or(0, |pair| pair.1))
    };
    Some([map(&own, &images), map(&images, &own)])
}
