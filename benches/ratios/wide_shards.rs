//! Shards by the transform, against reed-solomon-simd and commonware; and the cost of locating. A
//! word is a column of bytes.

use std::ffi::{CStr, c_void};
use std::hint::black_box;
use std::ptr::null_mut;

use corrigo::ffi::*;
use fastrand::Rng;
use reed_solomon_simd::{ReedSolomonDecoder, ReedSolomonEncoder};

use crate::harness::{Bench, Peer, Work};
use crate::inputs::new;
use crate::peers;
use crate::shards::Set;

const PEER: &str = "reed-solomon-simd";

fn named_set(name: &CStr, k: usize, r: usize, len: usize) -> Set {
    let rs = new(|out| unsafe { corrigo_rs_new_standard(name.as_ptr(), k + r, k, out) });
    Set::of(rs, k + r, k, len)
}

/// The set, on the peer's own code. It leaves its results in its own memory, and is not made to
/// copy them out.
fn peer_set(set: &Set) -> Set {
    named_set(
        c"reed-solomon-simd",
        set.k,
        set.n - set.k,
        set.len.next_multiple_of(2),
    )
}

/// Commonware's fork of that crate, which has the same code, and AVX-512.
fn commonware_encode(set: &Set) -> Peer {
    type New = unsafe extern "C" fn(usize, usize, usize) -> *mut c_void;
    type Encode = unsafe extern "C" fn(*mut c_void, *const *mut u8, usize, usize) -> bool;
    let new: New = peers::commonware("encoder_new")?;
    let encode: Encode = peers::commonware("encoder_run")?;
    let set = peer_set(set);
    let Set { n, k, len, .. } = set;
    let encoder = unsafe { new(k, n - k, len) };
    Ok(set.work("commonware", &[], move |shards| {
        assert!(unsafe { encode(encoder, shards.as_ptr(), k, len) })
    }))
}

fn peer_encode(set: &Set) -> Work {
    let set = peer_set(set);
    let Set { n, k, len, .. } = set;
    let mut encoder = ReedSolomonEncoder::new(k, n - k, len).unwrap();
    set.work(PEER, &[], move |shards| {
        let shard = |i: usize| unsafe { std::slice::from_raw_parts(shards[i], len) };
        (0..k).for_each(|i| encoder.add_original_shard(shard(i)).unwrap());
        assert!(encoder.encode().unwrap().recovery(0) == Some(shard(k)));
    })
}

/// It restores only the data, where Corrigo also restores the parity.
fn peer_rebuild(set: &Set, lost: &[usize]) -> Work {
    let set = peer_set(set);
    let Set { n, k, len, .. } = set;
    let left = Vec::from_iter((0..n).filter(|i| !lost.contains(i)));
    let first = *lost.iter().min().unwrap();
    let mut decoder = ReedSolomonDecoder::new(k, n - k, len).unwrap();
    set.work(PEER, &[], move |shards| {
        let shard = |i: usize| unsafe { std::slice::from_raw_parts(shards[i], len) };
        for &i in &left {
            match i.checked_sub(k) {
                None => decoder.add_original_shard(i, shard(i)).unwrap(),
                Some(j) => decoder.add_recovery_shard(j, shard(i)).unwrap(),
            }
        }
        assert!(decoder.decode().unwrap().restored_original(first) == Some(shard(first)));
    })
}

/// The `lost` shards are rebuilt, and the `unread` are not given.
fn rebuild(set: &Set, lost: &[usize], unread: &[usize]) -> Work {
    let Set { rs, n, len, .. } = *set;
    let missing = Vec::from_iter(lost.iter().chain(unread).map(|&i| i as u32));
    let unread = unread.to_vec();
    let mut given = vec![null_mut(); n];
    set.work("Corrigo", lost, move |shards| unsafe {
        given.copy_from_slice(shards);
        unread.iter().for_each(|&i| given[i] = null_mut());
        corrigo_rs_rebuild_shards(rs, given.as_ptr(), n, len, missing.as_ptr(), missing.len());
    })
}

/// The XOR of the data shards.
fn one_pass(set: &Set) -> Work {
    let Set { k, len, .. } = *set;
    let mut sum = vec![0; len];
    set.work("unit: a pass over the data", &[], move |shards| {
        for &shard in &shards[..k] {
            let bytes = unsafe { std::slice::from_raw_parts(shard, len) };
            sum.iter_mut()
                .zip(bytes)
                .for_each(|(sum, byte)| *sum ^= byte);
        }
        black_box(&mut sum);
    })
}

fn some_shards(set: &Set, count: usize) -> Vec<usize> {
    let mut shards = Rng::with_seed(8).choose_multiple(0..set.n, count);
    shards.sort_unstable();
    shards
}

fn locate(set: &Set, count: usize, spoil: fn(&mut Rng, &mut [u8])) -> Work {
    let Set { rs, n, len, .. } = *set;
    let bad = some_shards(set, count);
    let mut set = set.clone();
    let mut rng = Rng::with_seed(9);
    bad.iter().for_each(|&i| spoil(&mut rng, set.shard_mut(i)));
    let mut corrupt = vec![0; n];
    set.work("Corrigo", &[], move |shards| {
        let mut found = 0;
        let status = unsafe {
            corrigo_rs_locate_shards(
                rs,
                shards.as_ptr().cast(),
                n,
                len,
                null_mut(),
                0,
                corrupt.as_mut_ptr(),
                n,
                &mut found,
            )
        };
        assert!(
            status == CORRIGO_OK
                && corrupt[..found]
                    .iter()
                    .map(|&i| i as usize)
                    .eq(bad.iter().copied())
        );
    })
}

fn overwrite(rng: &mut Rng, shard: &mut [u8]) {
    rng.fill(shard);
}

fn flip_a_bit(rng: &mut Rng, shard: &mut [u8]) {
    shard[rng.usize(..shard.len())] ^= 1;
}

fn against_the_crate(bench: &mut Bench) {
    let target = [bench.on("gfni", 1.5).or(bench.on("avx2", 1.0))];
    let encoding_target = [bench.on("avx512", 2.4).or(target[0])];
    for (k, r, len) in [(1024, 1024, 1024), (342, 681, 1024), (2000, 200, 4096)] {
        let name = |work: &str| format!("Wide shards {k}+{r}, {len} bytes, {work}");
        let set = || named_set(c"reed-solomon-simd", k, r, len);
        bench.case(&name("encode"), &encoding_target, || {
            let set = set();
            (
                set.encode(),
                vec![Ok(peer_encode(&set)), commonware_encode(&set)],
            )
        });
        bench.case(&name(&format!("rebuild {r}")), &target, || {
            let set = set();
            let lost = some_shards(&set, r);
            (
                rebuild(&set, &lost, &[]),
                vec![Ok(peer_rebuild(&set, &lost))],
            )
        });
        bench.case(&name("rebuild one"), &[], || {
            let set = set();
            (
                rebuild(&set, &[0], &Vec::from_iter(k + 1..k + r)),
                vec![Ok(one_pass(&set))],
            )
        });
    }
    for (k, len) in [(32, 1024), (32, 1019), (128, 1024)] {
        bench.case(
            &format!("Shards {k}+{k} of backblaze, {len} bytes, encode"),
            &[bench
                .on("avx512", 4.2)
                .filter(|_| k == 32)
                .or(bench.on("avx2", 1.2))],
            || {
                let set = named_set(c"backblaze", k, k, len);
                (set.encode(), vec![Ok(peer_encode(&set))])
            },
        );
    }
}

fn locating(bench: &mut Bench) {
    for (standard, k, r, len, most) in [
        (c"backblaze", 10, 4, 1200, 3),
        (c"backblaze", 10, 4, 65536, 3),
        (c"backblaze", 128, 128, 4096, 127),
        (c"reed-solomon-simd", 256, 256, 1024, 255),
        (c"reed-solomon-simd", 1024, 1024, 2048, 922),
    ] {
        let name = |damage: &str| format!("Locating in {k}+{r} shards, {len} bytes, {damage}");
        let set = || named_set(standard, k, r, len);
        bench.case(&name("clean"), &[], || {
            let set = set();
            (
                locate(&set, 0, overwrite),
                vec![Ok(set.encode().named("unit: encoding the set"))],
            )
        });
        for (count, how, spoil, rebuilds) in [
            (
                r / 2,
                "overwritten",
                overwrite as fn(&mut Rng, &mut [u8]),
                3.0,
            ),
            (r / 2, "with one wrong bit", flip_a_bit, 3.0),
            (most, "overwritten", overwrite, 10.0),
        ] {
            bench.case(
                &name(&format!("{count} {how}")),
                &[bench.on("avx2", 1.0 / rebuilds)],
                || {
                    let set = set();
                    let unit = rebuild(&set, &some_shards(&set, count), &[]);
                    (
                        locate(&set, count, spoil),
                        vec![Ok(unit.named("unit: rebuilding those shards"))],
                    )
                },
            );
        }
    }
}

pub fn cases(bench: &mut Bench) {
    against_the_crate(bench);
    locating(bench);
}
