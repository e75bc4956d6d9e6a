//! Commonware's Reed–Solomon encoder, behind two C functions that the benchmarks load.

use commonware_cryptography::reed_solomon::Encoder;

#[unsafe(no_mangle)]
pub extern "C" fn encoder_new(k: usize, r: usize, len: usize) -> Box<Encoder> {
    Box::new(Encoder::new(k, r, len).expect("a shape that it supports"))
}

/// Encodes the first k `shards`, and says whether its first parity shard equals the next.
///
/// # Safety
/// There must be k + 1 shards of `len` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn encoder_run(
    encoder: &mut Encoder,
    shards: *const *const u8,
    k: usize,
    len: usize,
) -> bool {
    // SAFETY: the caller promises these shards.
    let shard = |i: usize| unsafe { std::slice::from_raw_parts(*shards.add(i), len) };
    (0..k).all(|i| encoder.add_original_shard(shard(i)).is_ok())
        && encoder
            .encode()
            .is_ok_and(|parity| parity.recovery(0) == Some(shard(k)))
}
