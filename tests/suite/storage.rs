//! Other libraries' shards, by name. The Python tests compare more of them with the libraries.

use corrigo::{ErrorKind, Field, ReedSolomon, RsMethod};

use crate::shards::{noise, views, whole_set};
use crate::support::*;

fn parity(name: &str, data: &[Vec<u8>], r: usize) -> Vec<Vec<u8>> {
    let mut shards = data.to_vec();
    shards.resize(data.len() + r, vec![0; data[0].len()]);
    named(name, data.len(), r)
        .encode_shards(&mut views(&mut shards))
        .unwrap();
    shards.split_off(data.len())
}

fn one_column(bytes: impl IntoIterator<Item = u8>) -> Vec<Vec<u8>> {
    bytes.into_iter().map(|byte| vec![byte]).collect()
}

#[test]
fn zfec_has_the_parity_matrix_of_moonlights_audio() {
    let identity: Vec<Vec<u8>> = (0..4)
        .map(|i| (0..4).map(|j| u8::from(i == j)).collect())
        .collect();
    assert_eq!(
        parity("zfec", &identity, 2),
        [hex("7740380e"), hex("c7a70d6c")]
    );
}

#[test]
fn known_answers() {
    for (name, k, right) in [
        ("nanors", 4, &[20, 0][..]),
        ("cm256", 4, &[4, 124]),
        ("jerasure", 4, &[4, 6]),
        ("leopard", 5, &[8, 6, 15]),
        ("leopard", 6, &[1, 6]),
    ] {
        assert_eq!(
            parity(name, &one_column(1..=k), right.len()).concat(),
            right,
            "{name}"
        );
    }

    let shards = |text: &str| text.split(' ').map(hex).collect::<Vec<_>>();
    let five = shards("01264b70 95badf04 294e7398 bde2072c 51769bc0");
    let squares: Vec<Vec<u8>> = (0..300u16)
        .map(|i| (i.wrapping_mul(i) + 1).to_le_bytes().into())
        .collect();
    for (data, right) in [
        (&five[..3], "06936875 bb418f99"),
        (&five[..3], "dc0d6905 354c9a19 282e70c0 7cbd6430 f78710f9"),
        (&five, "c0d6e207 03babff0 cbdc3b38"),
        (&squares, "b536 2974"),
    ] {
        let right = shards(right);
        assert_eq!(parity("reed-solomon-simd", data, right.len()), right);
    }
}

#[test]
fn nanors_and_cm256_follow_their_formulas() {
    let mut rng = Rng::with_seed(245);
    let nanors = gf(256);
    let cm256 = Field::binary(8, 0x14d).unwrap();
    for (k, r) in [(2, 1), (2, 200), (17, 9), (64, 64), (127, 128), (254, 1)] {
        let data = noise(&mut rng, k);
        let sums = |field: &Field, entry: &dyn Fn(usize, usize) -> [usize; 2]| {
            let term = |i: usize, j: usize| {
                let [above, below] = entry(i, j);
                field.mul(
                    data[j].into(),
                    field.div(above as u16, below as u16).unwrap(),
                )
            };
            one_column((0..r).map(|i| (0..k).fold(0, |sum, j| sum ^ term(i, j)) as u8))
        };
        let shards = one_column(data.clone());
        assert_eq!(
            parity("nanors", &shards, r),
            sums(&nanors, &|i, j| [1, (r + j) ^ i])
        );
        assert_eq!(
            parity("cm256", &shards, r),
            sums(&cm256, &|i, j| [j ^ k, (k + i) ^ j])
        );
    }
    // With one data shard, cm256 makes copies.
    assert_eq!(parity("cm256", &one_column([9]), 3), one_column([9; 3]));
}

#[test]
fn reed_solomon_simd_and_corrigo_rebuild_each_others_shards() {
    let mut rng = Rng::with_seed(246);
    let mut shapes = vec![
        (1, 1),
        (1, 70),
        (70, 1),
        (64, 64),
        (65, 64),
        (64, 65),
        (33, 60),
        (250, 125),
        (800, 200),
        (342, 681),
        (2000, 200),
        (61440, 4096),
        (5, 40000),
    ];
    let mut size = || {
        let most = 2 << rng.u32(..10);
        rng.usize(1..=most)
    };
    shapes.extend((0..50).map(|_| (size(), size())));
    for (k, r) in shapes {
        let len = 2 * rng.usize(1..=if k + r > 5000 { 34 } else { 400 });
        let code = named("reed-solomon-simd", k, r);
        let ours = whole_set(&mut rng, &code, len);
        let theirs = reed_solomon_simd::encode(k, r, &ours[..k]).unwrap();
        assert!(ours[k..] == theirs, "{k}+{r}, {len} bytes");

        let lost = if rng.bool() { r } else { rng.usize(1..=r) };
        let missing = positions(&mut rng, k + r, lost);
        let mut shards = [&ours[..k], &theirs].concat();
        missing.iter().for_each(|&i| shards[i as usize].clear());
        let left = |first: usize, end: usize| {
            ours[first..end]
                .iter()
                .enumerate()
                .filter(|(i, _)| !shards[first + i].is_empty())
                .collect::<Vec<_>>()
        };
        let restored = reed_solomon_simd::decode(k, r, left(0, k), left(k, k + r)).unwrap();
        assert_eq!(
            restored.len(),
            missing.iter().filter(|&&i| (i as usize) < k).count()
        );
        assert!(restored.iter().all(|(&i, shard)| *shard == ours[i]));

        missing
            .iter()
            .for_each(|&i| shards[i as usize].resize(len, 0));
        code.rebuild_shards(&mut views(&mut shards), &missing)
            .unwrap();
        assert!(shards == ours, "{k}+{r}, {lost} lost");
    }
}

/// Leopard has bytes while the padded parity and the data fit in 256.
#[test]
fn leopard_is_reed_solomon_simd_past_a_field_of_bytes() {
    let mut rng = Rng::with_seed(247);
    for (k, r) in [
        (129, 65),
        (193, 33),
        (256, 1),
        (200, 200),
        (300, 257),
        (1000, 100),
    ] {
        let whole = whole_set(&mut rng, &named("leopard", k, r), 128);
        assert!(
            whole[k..] == reed_solomon_simd::encode(k, r, &whole[..k]).unwrap(),
            "{k}+{r}"
        );
    }
    for (k, r) in [(1, 1), (128, 65), (192, 33), (255, 1), (128, 128)] {
        let code = named("leopard", k, r);
        let whole = whole_set(&mut rng, &code, 67);
        assert_eq!(code.field().order(), 256);
        assert!((0..67).all(|j| code.is_codeword(&crate::shards::column(&whole, j)).unwrap()));
    }
}

#[test]
fn a_column_of_reed_solomon_simd_decodes_as_a_word() {
    let mut rng = Rng::with_seed(248);
    let code = named("reed-solomon-simd", 300, 100);
    let whole = whole_set(&mut rng, &code, 64);
    let sent: Vec<u16> = whole
        .iter()
        .map(|shard| u16::from_le_bytes([shard[9], shard[32 + 9]]))
        .collect();
    assert_eq!(encoded(&code, &sent[..300]), sent);
    let mut word = damage(&mut rng, code.field(), &sent, 50, 0).0;
    assert!(code.decode(RsMethod::Auto, &mut word, &[], None) == Ok(50) && word == sent);
}

#[test]
fn a_size_that_the_library_lacks_is_refused() {
    for (name, n, k, words) in [
        ("reed-solomon-simd", 65537, 32768, "at most 65536 shards"),
        ("reed-solomon-simd", 65536, 61441, "pads the fewer to 4096"),
        ("reed-solomon-simd", 10, 10, "needs a parity shard"),
        ("leopard", 10, 4, "6 parity shards"),
        ("leopard", 65000, 40000, "pads the fewer to 32768"),
        ("nanors", 256, 200, "n <= 255"),
        ("cm256", 257, 200, "n <= 256"),
        ("jerasure", 257, 200, "n <= 256"),
        ("jerasure", 4, 4, "k < n"),
    ] {
        refused(
            ReedSolomon::standard(name, Some((n, k))),
            ErrorKind::Parameter,
            words,
        );
    }
    for (k, r) in [
        (32768, 32768),
        (32769, 32767),
        (49152, 16384),
        (16384, 49152),
        (16385, 49151),
        (65535, 1),
    ] {
        let ours = ReedSolomon::standard("reed-solomon-simd", Some((k + r, k)));
        assert_eq!(
            ours.is_ok(),
            reed_solomon_simd::ReedSolomonEncoder::supports(k, r),
            "{k}+{r}"
        );
    }
}
