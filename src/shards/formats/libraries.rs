//! The codes of other libraries' shards. Each is systematic, and is a generalised code.

use crate::error::{Result, check_dimension, ensure};
use crate::field::{Field, MAX_BYTE_ORDER, ShardFormat};
use crate::limits::MAX_FIELD_ORDER;
use crate::memory;
use crate::rs::standards::{Alphabet, Recipe, Shape, Sizes, row};
use crate::rs::{Form, Geometry, ReedSolomon, Standard, differences_at};

/// Leopard's two fields, each with a Cantor basis: what each bit of a stored symbol stands for.
const LEOPARD_BYTES: (u32, &[u16]) = (0x11d, &[1, 214, 152, 146, 86, 200, 88, 230]);
const LEOPARD_PAIRS: (u32, &[u16]) = (
    0x1002d,
    &[
        0x0001, 0xacca, 0x3c0e, 0x163e, 0xc582, 0xed2e, 0x914c, 0x4012, 0x6c98, 0x10d8, 0x6a72,
        0xb900, 0xfdb8, 0xfb34, 0xff38, 0x991e,
    ],
);

#[rustfmt::skip]
pub(crate) const LIBRARIES: &[Standard] = {
    use {Alphabet::Binary, Shape::Generalised, Sizes::*};
    &[
        row(c"backblaze",    Binary(0x11d), Generalised(backblaze),    Any,       c"Shards of Backblaze and of klauspost/reedsolomon's default, any (n,k)"),
        row(c"zfec",         Binary(0x11d), Generalised(zfec),         Any,       c"Shards of zfec, of OpenFEC's GF(256) code and of Moonlight's audio, any (n,k)"),
        row(c"isa-l-cauchy", Binary(0x11d), Generalised(isa_l_cauchy), Any,       c"Shards of ISA-L's gf_gen_cauchy1_matrix, any (n,k)"),
        row(c"jerasure",     Binary(0x11d), Generalised(jerasure),     UpTo(256), c"Shards of Jerasure's reed_sol_van with w = 8, Ceph's default, k < n <= 256"),
        row(c"nanors",       Binary(0x11d), Generalised(nanors),       UpTo(255), c"Shards of nanors, as in Moonlight's and Sunshine's video, k < n <= 255"),
        row(c"cm256",        Binary(0x14d), Generalised(cm256),        UpTo(256), c"Shards of cm256, k < n <= 256"),
        Standard {
            name: c"reed-solomon-simd",
            description: c"Shards of the crate reed-solomon-simd, k < n <= 65536",
            recipe: Recipe::OfSize(|name, n, k| FftLibrary::ReedSolomonSimd.code(name, n, k)),
        },
        Standard {
            name: c"leopard",
            description: c"Shards of Leopard, k < n <= 65536, with no more parity than data",
            recipe: Recipe::OfSize(|name, n, k| FftLibrary::Leopard.code(name, n, k)),
        },
        row(c"raid6",        Binary(0x11d), Generalised(raid6),        Parities(&[2]), c"Shards of Linux's RAID-6, the data and then P and Q, n = k + 2 <= 256"),
    ]
};

fn list(n: usize, entry: &dyn Fn(usize) -> u16) -> Result<Vec<u16>> {
    memory::collect((0..n).map(entry))
}

/// The points are 0, 1, …, n - 1.
fn backblaze(field: &Field, n: usize, _k: usize) -> Result<Geometry> {
    Geometry::from_multipliers(field, list(n, &|i| i as u16)?, memory::filled(1, n)?)
}

/// The points are 0, 1, α, α², ….
fn zfec(field: &Field, n: usize, _k: usize) -> Result<Geometry> {
    let points = list(n, &|i| i.checked_sub(1).map_or(0, |e| field.exp(e as u64)))?;
    Geometry::from_multipliers(field, points, memory::filled(1, n)?)
}

/// Parity i is Σ data j / ((k + i) XOR j).
fn isa_l_cauchy(field: &Field, n: usize, k: usize) -> Result<Geometry> {
    Geometry::from_scales(field, list(n, &|i| i as u16)?, &memory::filled(1, n)?, k)
}

/// Parity i is Σ data j / (i XOR (n - k + j)).
fn nanors(field: &Field, n: usize, k: usize) -> Result<Geometry> {
    let points = list(n, &|i| ((n - k + i) % n) as u16)?;
    Geometry::from_scales(field, points, &memory::filled(1, n)?, k)
}

/// Parity i is Σ data j · (k XOR j) / ((k + i) XOR j). With k = 1, cm256 makes copies instead.
fn cm256(field: &Field, n: usize, k: usize) -> Result<Geometry> {
    if k == 1 {
        return backblaze(field, n, k);
    }
    let scales = list(n, &|j| {
        if j < k {
            field.reciprocal((j ^ k) as u16)
        } else {
            1
        }
    })?;
    Geometry::from_scales(field, list(n, &|i| i as u16)?, &scales, k)
}

/// The points are 0 to n - 2 and infinity, which x ↦ 1 / (x - (n - 1)) makes finite. Such a map
/// changes only the scales. Jerasure sets those so that the first row and the first column of the
/// parity matrix are all ones.
fn jerasure(field: &Field, n: usize, k: usize) -> Result<Geometry> {
    let points = list(n, &|i| field.reciprocal((i ^ (n - 1)) as u16))?;
    let first_parity = points[k];
    let scales = list(n, &|i| match i < k {
        true => field.reciprocal(first_parity ^ points[i]),
        false => field.quotient(points[i] ^ points[0], first_parity ^ points[0]),
    })?;
    Geometry::from_scales(field, points, &scales, k)
}

/// P is Σ data j, and Q is Σ α^j · data j. So the checks are at the points α^j, then 0 for P, and
/// infinity for Q. The map x ↦ 1 / (x - c) makes that finite, for a c that is none of them, and
/// multiplies each check by x - c.
fn raid6(field: &Field, n: usize, k: usize) -> Result<Geometry> {
    let c = field.exp(k as u64);
    let difference = |j: usize| if j < k { field.exp(j as u64) ^ c } else { c };
    let points = list(n, &|j| {
        if j <= k {
            field.reciprocal(difference(j))
        } else {
            0
        }
    })?;
    let checks = list(n, &|j| if j <= k { difference(j) } else { 1 })?;
    Geometry::from_checks(field, points, checks)
}

/// A library that encodes by the additive FFT.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FftLibrary {
    Leopard,
    ReedSolomonSimd,
}

impl FftLibrary {
    /// The smaller of the data and the parity comes first, padded to a power of 2. Position j has
    /// the point whose symbol is j. Padded data is zeros, and padded parity is punctured.
    fn code(self, name: &str, n: usize, k: usize) -> Result<ReedSolomon> {
        check_dimension(n, k)?;
        let r = n - k;
        ensure!(
            n <= MAX_FIELD_ORDER,
            Parameter,
            "n is {n}, but {name} has at most {MAX_FIELD_ORDER} shards"
        );
        ensure!(
            r > 0,
            Parameter,
            "n and k are both {n}, but {name} needs a parity shard"
        );
        let is_leopard = self == Self::Leopard;
        ensure!(
            r <= k || !is_leopard,
            Parameter,
            "({n},{k}) has {r} parity shards, but {name} allows no more parity shards than data shards"
        );
        let padded = k.min(r).next_power_of_two();
        let end = padded + k.max(r);
        ensure!(
            end <= MAX_FIELD_ORDER,
            Parameter,
            "{name} cannot have {k} data and {r} parity shards: it pads the fewer to {padded}, a \
             power of 2, which makes {end} in all, and the limit is {MAX_FIELD_ORDER}"
        );

        let is_parity_first = is_leopard || k.next_power_of_two() > r.next_power_of_two();
        let (data, parity, zeros) = if is_parity_first {
            (
                padded..padded + k,
                0..r,
                padded + k..(padded + k).next_power_of_two(),
            )
        } else {
            (0..k, padded..padded + r, k..padded)
        };
        let has_bytes = is_leopard && end <= MAX_BYTE_ORDER;
        let (poly, basis) = if has_bytes {
            LEOPARD_BYTES
        } else {
            LEOPARD_PAIRS
        };
        let field = &Field::spanned_by(poly, basis)?;

        let points = memory::collect(data.chain(parity).map(|j| j as u16))?;
        let zeros = memory::collect(zeros.map(|j| j as u16))?;
        let multipliers = differences_at(field, &points, &zeros)?;
        let geometry = Geometry::from_multipliers(field, points, multipliers)?;
        let format = if has_bytes {
            ShardFormat::Bytes
        } else {
            ShardFormat::Planes
        };
        Ok(ReedSolomon::new(field, Form::Systematic, k, geometry)?.with_shard_format(format))
    }
}
