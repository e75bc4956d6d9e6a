//! A field of bytes as GFNI sees it: products with constants are matrices over GF(2), and the
//! fields whose degree divides 8 are subfields of AES's, where one instruction multiplies.

/// The matrix of a linear map of bytes, as `Simd::affine` takes it.
#[inline(never)]
pub(super) fn matrix(image: &dyn Fn(u8) -> u8) -> u64 {
    let entries = (0..8).flat_map(|j| {
        let column = image(1 << j);
        (0..8).map(move |i| u64::from(column >> i & 1) << (8 * (7 - i) + j))
    });
    entries.sum()
}

/// The matrix of that map's transpose. With it, `Simd::affine` takes each row of another matrix to
/// that row of their product.
pub(crate) fn transposed_matrix(image: &dyn Fn(u8) -> u8) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|j| image(1 << j)))
}

fn aes_mul(mut a: u8, b: u8) -> u8 {
    let mut product = 0;
    for bit in 0..8 {
        product ^= a * (b >> bit & 1);
        a = a << 1 ^ (0x1b * (a >> 7));
    }
    product
}

/// The matrices of a field's way into AES's, and back.
#[derive(Clone, Copy)]
pub(crate) struct Embedding {
    pub into: u64,
    pub back: u64,
}

impl Embedding {
    /// The image of each element in AES's field.
    pub fn images(self) -> [u8; 256] {
        let rows = self.into.to_le_bytes();
        let mut images = [0; 256];
        for bit in 0..8 {
            let column = rows
                .iter()
                .fold(0, |image, row| image << 1 | row >> bit & 1);
            for lower in 0..1 << bit {
                images[1 << bit | lower] = column ^ images[lower];
            }
        }
        images
    }
}

/// The embedding of the field with these powers of α, if it is a subfield of AES's.
pub(super) fn embedding(powers: &[u16]) -> Option<Embedding> {
    if 255 % powers.len() != 0 {
        return None;
    }
    let m = (powers.len() + 1).ilog2() as usize;
    let sum_of = |terms: &[u8], which: usize| {
        (0..m)
            .filter(|j| which >> j & 1 == 1)
            .fold(0, |sum, j| sum ^ terms[j])
    };
    // α's minimal polynomial writes α^m as a sum of lower powers. Its image must be a root of that.
    let own: [u8; 9] = std::array::from_fn(|j| powers[j % powers.len()] as u8);
    let minimal = (0..1 << m).find(|&which| sum_of(&own, which) == own[m])?;
    let images = (1..=255)
        .map(aes_powers)
        .find(|images| sum_of(images, minimal) == images[m])?;
    Some(Embedding {
        into: change_of_basis(&own[..m], &images),
        back: change_of_basis(&images[..m], &own),
    })
}

fn aes_powers(root: u8) -> [u8; 9] {
    let mut powers = [1; 9];
    for j in 1..powers.len() {
        powers[j] = aes_mul(powers[j - 1], root);
    }
    powers
}

/// The linear map that takes each of `from` to its place in `to`, and any further unit vectors
/// to 0.
fn change_of_basis(from: &[u8], to: &[u8]) -> u64 {
    let mut images = [None; 256];
    images[0] = Some(0);
    let units = (0..8).map(|j| (1 << j, 0));
    for (vector, image) in from.iter().copied().zip(to.iter().copied()).chain(units) {
        if images[usize::from(vector)].is_some() {
            continue;
        }
        // Each byte of the span so far gives one more.
        for (byte, known) in { images }.into_iter().enumerate() {
            if let Some(known) = known {
                images[byte ^ usize::from(vector)] = Some(known ^ image);
            }
        }
    }
    matrix(&|unit| images[usize::from(unit)].unwrap_or(0))
}

/// The sum of those `vectors` whose bits are set in `which`.
pub(super) fn combination(vectors: &[u16], which: u16) -> u16 {
    let terms = vectors.iter().enumerate();
    terms.fold(0, |sum, (j, vector)| sum ^ (vector * (which >> j & 1)))
}
