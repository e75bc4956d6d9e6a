//! Shards, against ISA-L with the same matrix. A word is a column.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use corrigo::ffi::*;
use fastrand::Rng;

use crate::harness::{Bench, Peer, Work, has_gfni};
use crate::inputs::Code;
use crate::peers::Isal;

type Init = unsafe extern "C" fn(c_int, c_int, *const u8, *mut u8);
type Multiply =
    unsafe extern "C" fn(c_int, c_int, c_int, *const u8, *const *mut u8, *const *mut u8);

/// A set of shards in one buffer. They are not a power of 2 apart, as they would not be from
/// malloc.
#[derive(Clone)]
pub struct Set {
    pub rs: *const corrigo_rs,
    pub n: usize,
    pub k: usize,
    pub len: usize,
    /// Calls in a pass, so that a short set takes long enough to time.
    calls: usize,
    whole: Vec<u8>,
}

impl Set {
    fn new(k: usize, n: usize, len: usize) -> Self {
        Self::of(Code::new(0x11d, n, k).handle(), n, k, len)
    }

    pub fn of(rs: *const corrigo_rs, n: usize, k: usize, len: usize) -> Self {
        let calls = if n > 256 {
            1
        } else {
            (1usize << 16).div_ceil(len)
        };
        let mut set = Self {
            rs,
            n,
            k,
            len,
            calls,
            whole: vec![0; n * (len + 320)],
        };
        let mut whole = set.whole.clone();
        Rng::with_seed(5).fill(&mut whole);
        unsafe { corrigo_rs_encode_shards(rs, set.pointers(&mut whole).as_ptr(), n, len) };
        set.whole = whole;
        set
    }

    pub fn shard_mut(&mut self, shard: usize) -> &mut [u8] {
        &mut self.whole[shard * (self.len + 320)..][..self.len]
    }

    fn pointers(&self, buffer: &mut [u8]) -> Vec<*mut u8> {
        buffer
            .chunks_mut(self.len + 320)
            .map(<[u8]>::as_mut_ptr)
            .collect()
    }

    /// Work that gets the set with the `lost` shards overwritten, and must make it whole.
    pub fn work(
        &self,
        name: &str,
        lost: &[usize],
        mut run: impl FnMut(&[*mut u8]) + 'static,
    ) -> Work {
        let set = self.clone();
        let mut damaged = self.whole.clone();
        let mut rng = Rng::with_seed(6);
        lost.iter()
            .for_each(|shard| rng.fill(&mut damaged[shard * (self.len + 320)..][..self.len]));
        Work::new(
            name,
            self.calls * self.len,
            damaged,
            self.whole.clone(),
            move |buffer| {
                let shards = set.pointers(buffer);
                (0..set.calls).for_each(|_| run(&shards));
            },
        )
    }

    /// The n rows of k that give each shard from the data.
    fn generator(&self) -> Vec<u8> {
        let mut matrix = vec![0; self.n * self.k];
        let mut word = vec![0; self.n];
        for i in 0..self.k {
            let unit: Vec<u8> = (0..self.k).map(|j| u8::from(i == j)).collect();
            unsafe {
                corrigo_rs_encode_u8(self.rs, unit.as_ptr(), self.k, word.as_mut_ptr(), self.n)
            };
            (0..self.n).for_each(|j| matrix[j * self.k + i] = word[j]);
        }
        matrix
    }

    pub fn encode(&self) -> Work {
        let Self { rs, n, k, len, .. } = *self;
        self.work("Corrigo", &Vec::from_iter(k..n), move |shards| {
            _ = unsafe { corrigo_rs_encode_shards(rs, shards.as_ptr(), n, len) }
        })
    }

    fn isal_encode(&self, isal: Isal) -> Peer {
        let init: Init = isal.function("ec_init_tables")?;
        let multiply: Multiply = isal.function("ec_encode_data")?;
        let [len, k, r] = [self.len, self.k, self.n - self.k].map(|x| x as c_int);
        let mut tables = vec![0; 32 * self.k * self.n];
        unsafe {
            init(
                k,
                r,
                self.generator()[self.k * self.k..].as_ptr(),
                tables.as_mut_ptr(),
            )
        };
        Ok(self.work(
            isal.name(),
            &Vec::from_iter(self.k..self.n),
            move |shards| unsafe {
                multiply(
                    len,
                    k,
                    r,
                    tables.as_ptr(),
                    shards.as_ptr(),
                    shards[k as usize..].as_ptr(),
                )
            },
        ))
    }

    /// Shard 0 from the next k, with the inversion and the tables that it takes. The next `spares`
    /// are computed in the same pass, and compared with those at hand.
    fn isal_rebuild(&self, spares: usize) -> Peer {
        let isal = Isal::System;
        let init: Init = isal.function("ec_init_tables")?;
        let multiply: Multiply = isal.function("ec_encode_data")?;
        let invert: unsafe extern "C" fn(*mut u8, *mut u8, c_int) -> c_int =
            isal.function("gf_invert_matrix")?;
        let product: unsafe extern "C" fn(u8, u8) -> u8 = isal.function("gf_mul")?;
        let Self { k, len, .. } = *self;
        let generator = self.generator();
        let mut copy = vec![0; k * k];
        let mut inverse = vec![0; k * k];
        let mut rows = vec![0; (1 + spares) * k];
        let mut tables = vec![0; 32 * rows.len()];
        let mut expected = vec![vec![0u8; len]; spares];
        let mut outputs = vec![null_mut(); 1 + spares];
        Ok(self.work(isal.name(), &[0], move |shards| unsafe {
            copy.copy_from_slice(&generator[k..][..k * k]);
            invert(copy.as_mut_ptr(), inverse.as_mut_ptr(), k as c_int);
            rows[..k].copy_from_slice(&inverse[..k]);
            // A spare is a multiple of shard 0, plus multiples of the data that is at hand.
            for (row, spare) in rows
                .chunks_mut(k)
                .skip(1)
                .zip(generator.chunks(k).skip(k + 1))
            {
                for (j, weight) in row.iter_mut().enumerate() {
                    *weight = product(spare[0], inverse[j]) ^ spare.get(j + 1).unwrap_or(&0);
                }
            }
            outputs[0] = shards[0];
            for (output, buffer) in outputs[1..].iter_mut().zip(&mut expected) {
                *output = buffer.as_mut_ptr();
            }
            let count = outputs.len() as c_int;
            init(k as c_int, count, rows.as_ptr(), tables.as_mut_ptr());
            multiply(
                len as c_int,
                k as c_int,
                count,
                tables.as_ptr(),
                shards[1..].as_ptr(),
                outputs.as_ptr(),
            );
            for (buffer, &spare) in expected.iter().zip(&shards[k + 1..]) {
                assert!(buffer == std::slice::from_raw_parts(spare, len));
            }
        }))
    }
}

/// Encoding against each build of ISA-L, with the target for each.
fn encoding(bench: &mut Bench, (k, n, len): (usize, usize, usize), targets: [Option<f64>; 2]) {
    let name = format!("Shards {k}+{}, {len} bytes, encode", n - k);
    let works = |isal| {
        let set = Set::new(k, n, len);
        (set.encode(), vec![set.isal_encode(isal)])
    };
    bench.case(&name, &targets[..1], || works(Isal::System));
    if has_gfni() {
        let name = format!("{name}, both with GFNI");
        bench.case(&name, &targets[1..], || works(Isal::WithGfni));
    }
}

pub fn cases(bench: &mut Bench) {
    // A set that no cache holds, and a length that is no multiple of a vector.
    encoding(bench, (10, 14, 8 << 20), [None, bench.on("avx512", 1.1)]);
    encoding(bench, (10, 14, 1019), [None, None]);
    for (k, n, len) in [
        (4, 6, 65536),
        (10, 14, 65536),
        (29, 80, 65536),
        (4, 6, 1200),
        (8, 10, 1200),
        (10, 14, 1200),
    ] {
        let name = |work: &str| format!("Shards {k}+{}, {len} bytes, {work}", n - k);
        let targets = [
            bench.on("avx2", if len == 1200 { 1.1 } else { 1.0 }),
            bench.on("avx512", 1.1).filter(|_| (k, len) == (4, 65536)),
        ];
        encoding(bench, (k, n, len), targets);
        bench.case(&name("rebuild one"), &[bench.on("avx2", 0.9)], || {
            let set @ Set { rs, .. } = Set::new(k, n, len);
            let missing = Vec::from_iter([0].into_iter().chain(k as u32 + 1..n as u32));
            let mut given = vec![null_mut(); n];
            let rebuild = move |shards: &[*mut u8]| unsafe {
                given[..=k].copy_from_slice(&shards[..=k]);
                corrigo_rs_rebuild_shards(
                    rs,
                    given.as_ptr(),
                    n,
                    len,
                    missing.as_ptr(),
                    missing.len(),
                );
            };
            (
                set.work("Corrigo", &[0], rebuild),
                vec![set.isal_rebuild(0)],
            )
        });
        bench.case(
            &name("rebuild one, checked against the spares"),
            &[],
            || {
                let set @ Set { rs, .. } = Set::new(k, n, len);
                let rebuild = move |shards: &[*mut u8]| {
                    _ = unsafe { corrigo_rs_rebuild_shards(rs, shards.as_ptr(), n, len, &0, 1) }
                };
                (
                    set.work("Corrigo", &[0], rebuild),
                    vec![set.isal_rebuild(n - k - 1)],
                )
            },
        );
        if len == 65536 {
            let corrupt = ((n - k) / 2).min(10);
            bench.case(&name(&format!("find and repair {corrupt}")), &[], || {
                let set @ Set { rs, .. } = Set::new(k, n, len);
                let repair = move |shards: &[*mut u8]| unsafe {
                    corrigo_rs_repair_shards(
                        rs,
                        shards.as_ptr(),
                        n,
                        len,
                        null(),
                        0,
                        null_mut(),
                        0,
                        null_mut(),
                    );
                };
                let lost = Rng::with_seed(7).choose_multiple(0..n, corrupt);
                (
                    set.work("Corrigo", &lost, repair),
                    vec![
                        set.isal_encode(Isal::System)
                            .map(|work| work.named("unit: ISA-L encoding the set")),
                    ],
                )
            });
        }
    }
}
