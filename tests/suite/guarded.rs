//! Buffers beside pages that cannot be touched: a kernel that strays by one byte crashes the test.

use std::ptr::null_mut;

use bytemuck::Pod;
use corrigo::*;

use crate::support::*;

/// A multiple of any page size.
const GUARD: usize = 1 << 16;
const ROOM: usize = 4 * GUARD;
const FILLER: u8 = 0xa5;

/// Memory between two guard pages.
pub struct Arena(*mut u8);

impl Arena {
    pub fn new() -> Self {
        // SAFETY: a new private mapping, of which the middle is made usable.
        unsafe {
            let base = libc::mmap(
                null_mut(),
                ROOM + 2 * GUARD,
                libc::PROT_NONE,
                libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
                -1,
                0,
            );
            assert!(
                base != libc::MAP_FAILED
                    && libc::mprotect(base.add(GUARD), ROOM, libc::PROT_READ | libc::PROT_WRITE)
                        == 0
            );
            Self(base.add(GUARD).cast())
        }
    }

    fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: these bytes are mapped for as long as `self` lives.
        unsafe { std::slice::from_raw_parts_mut(self.0, ROOM) }
    }

    /// The last `len` bytes.
    pub fn end(&mut self, len: usize) -> &mut [u8] {
        &mut self.bytes()[ROOM - len..]
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        // SAFETY: the whole of the mapping that `new` made.
        unsafe { libc::munmap(self.0.sub(GUARD).cast(), ROOM + 2 * GUARD) };
    }
}

/// Runs `work` on copies of two buffers at every distance up to a vector from either guard. It must
/// do there what it does on the heap, and leave their neighbours alone.
fn everywhere<A: Pod, B: Pod>(a: &[A], b: &[B], work: impl Fn(&mut [A], &mut [B]) -> Result<()>) {
    fn place<'a, T: Pod>(
        arena: &'a mut Arena,
        items: &[T],
        gap: usize,
        at_end: bool,
    ) -> [&'a mut [u8]; 3] {
        let len = size_of_val(items);
        let gap = gap / size_of::<T>() * size_of::<T>();
        let region = if at_end {
            arena.end(len + 64)
        } else {
            &mut arena.bytes()[..len + 64]
        };
        region.fill(FILLER);
        let (before, rest) = region.split_at_mut(if at_end { 64 - gap } else { gap });
        let (own, after) = rest.split_at_mut(len);
        own.copy_from_slice(bytemuck::cast_slice(items));
        [before, own, after]
    }
    let mut expected_a = a.to_vec();
    let mut expected_b = b.to_vec();
    work(&mut expected_a, &mut expected_b).unwrap();
    let mut first = Arena::new();
    let mut second = Arena::new();
    for (gap, at_end) in (0..32).flat_map(|gap| [(gap, false), (gap, true)]) {
        let [w, a, x] = place(&mut first, a, gap, at_end);
        let [y, b, z] = place(&mut second, b, gap, at_end);
        work(bytemuck::cast_slice_mut(a), bytemuck::cast_slice_mut(b)).unwrap();
        assert!(
            *a == *bytemuck::cast_slice::<_, u8>(&expected_a)
                && *b == *bytemuck::cast_slice::<_, u8>(&expected_b)
        );
        assert!(
            [w, x, y, z]
                .iter()
                .all(|margin| margin.iter().all(|&byte| byte == FILLER))
        );
    }
}

fn reed_solomon<S: Symbol>(field: &Field, rng: &mut Rng) {
    let narrow = |symbols: &[u16]| symbols.iter().map(|&s| S::new(s)).collect::<Vec<_>>();
    for n in (2..=66).chain(96..=104).chain([255]) {
        let k = n - 1 - n * 7 % (n - 1).min(34);
        let code = if n % 3 == 1 {
            random_code(rng, field, n, k)
        } else {
            ReedSolomon::cyclic(field, n, k, 0, 1).unwrap()
        };
        let sent = codeword(rng, &code);
        let layout = Layout::interleaved(3);
        let message = narrow(&sent[..k]);
        let received = narrow(&damage(rng, field, &sent, code.t(), 0).0);
        everywhere(&received, &narrow(&sent), |source, target| {
            field.mul_add(2, source, target)
        });
        everywhere(&message, &received, |message, word| {
            code.encode(message, word)?;
            code.message(word, message)
        });
        everywhere(&received, &vec![0; code.t()], |word, positions| {
            code.decode(METHODS[1 + n % 2], word, &[], Some(positions))
                .map(drop)
        });
        everywhere(
            &message.repeat(3),
            &received[k..].repeat(3),
            |data, parity| {
                code.encode_split(
                    Layout::interleaved(1),
                    &data[2 * k..],
                    &mut parity[2 * (n - k)..],
                )?;
                code.encode_split(layout, data, parity)?;
                code.decode_split(RsMethod::Auto, layout, data, parity, &[0], None)
            },
        );
    }
}

#[test]
fn field_and_reed_solomon_kernels() {
    let mut rng = Rng::with_seed(50);
    fields(&[256]).for_each(|field| reed_solomon::<u8>(&field, &mut rng));
    fields(&[256, 1024, 929]).for_each(|field| reed_solomon::<u16>(&field, &mut rng));
}

#[test]
fn shard_kernels() {
    for (field, len) in fields(&[256]).flat_map(|field| {
        (1..=65)
            .chain(255..=289)
            .map(move |len| (field.clone(), len))
    }) {
        let code = ReedSolomon::cyclic(&field, 3, 1, 0, 1).unwrap();
        everywhere(&vec![7u8; len], &vec![0u8; 2 * len], |data, parity| {
            let (first, second) = parity.split_at_mut(len);
            let shards = &mut [data, first, second];
            code.encode_shards(shards)?;
            shards[0].fill(9);
            code.repair_shards(shards, &[], None)
        });
    }
}

#[test]
fn transformed_shard_kernels() {
    let codes = fields(&[256, 65536]).map(|field| counting_code(&field, 64, 32));
    for code in codes.chain([named("reed-solomon-simd", 32, 32)]) {
        for len in [2, 62, 64, 66, 126] {
            everywhere(&vec![7u8; len], &vec![0u8; len], |data, parity| {
                let mut others = vec![vec![1; len]; 62];
                let mut shards = vec![data];
                shards.extend(crate::shards::views(&mut others));
                shards.push(parity);
                code.encode_shards(&mut shards)?;
                shards[0].fill(9);
                code.repair_shards(&mut shards, &[], None)
            });
        }
    }
}

#[test]
fn hadamard_and_reed_muller_kernels() {
    let mut rng = Rng::with_seed(51);
    let sizes = (1..=8)
        .flat_map(|m| (1..=33).map(move |count| (m, count)))
        .filter(|(m, count)| count << m <= 2500);
    for (m, count) in sizes.chain([(8, 17), (9, 2), (10, 1), (11, 1), (13, 1)]) {
        let values: Vec<i8> = (0..count << m).map(|_| rng.i8(..)).collect();
        let (shorts, floats): (Vec<i16>, Vec<f32>) = values
            .iter()
            .map(|&v| (i16::from(v / 2), f32::from(v)))
            .unzip();
        let (ints, doubles): (Vec<i32>, Vec<f64>) =
            values.iter().map(|&v| (i32::from(v), f64::from(v))).unzip();
        for backend in Backend::available() {
            let code = ReedMuller::new(m).unwrap().with_backend(backend);
            let out = vec![0u32; count];
            everywhere(&shorts, &floats, |a, b| {
                hadamard_on(backend, m, a).and(hadamard_on(backend, m, b))
            });
            everywhere(&ints, &doubles, |a, b| {
                hadamard_on(backend, m, a).and(hadamard_on(backend, m, b))
            });
            everywhere(&values, &out, |values, messages| {
                code.decode_soft(values, messages, None, None)
            });
            everywhere(&values, &out, |values, scores| {
                code.decode_soft(values, &mut out.clone(), Some(scores), None)
            });
            everywhere(&shorts, &out, |values, messages| {
                code.decode_soft(values, messages, None, None)
            });
            everywhere(&floats, &out, |values, messages| {
                code.decode_soft(values, messages, None, None)
            });
            everywhere(
                &vec![0; count * code.word_bytes()],
                &out,
                |words, messages| {
                    code.encode(&vec![3; count], words)?;
                    let methods = [RmMethod::Hadamard, RmMethod::Litsyn, RmMethod::Exhaustive];
                    methods[..if m < 8 { 3 } else { 2 }]
                        .iter()
                        .try_for_each(|&method| code.decode(method, words, messages, None))
                },
            );
        }
    }
}

#[test]
fn mapped_list_and_permutation_kernels() {
    for backend in Backend::available() {
        let field = gf(64).with_backend(backend);
        let pasquier = Pasquier::new().unwrap().with_backend(backend);
        for n in 3..=40 {
            let lte = MappedReedMuller::lte(11, n).unwrap().with_backend(backend);
            let code = counting_code(&field, n, 2);
            everywhere(&vec![-3i8; n], &[0], |values, messages| {
                lte.decode_soft(values, messages, None)
            });
            everywhere(&vec![5; n.div_ceil(8)], &[0], |word, messages| {
                lte.decode(word, messages, None)
            });
            everywhere(&vec![0x1f; n], &vec![0; n], |words, flipped| {
                pasquier.decode(words, Some(flipped))
            });
            let decoder = ListDecoder::new(&code, ListMethod::Sudan, n / 5).unwrap();
            everywhere(&vec![1; n], &[0], |word, erasures| {
                decoder.decode(word, erasures).map(drop)
            });
        }
        for q in [4, 8, 16, 32, 64] {
            let field = gf(q).with_backend(backend);
            let decoder = PermutationDecoder::for_family(
                &counting_code(&field, q as usize, 2),
                Family::Translations,
            )
            .unwrap();
            let image = BinaryImage::new(
                &decoder,
                &field.trace_orthogonal_basis().unwrap(),
                ImageOrder::Word,
            )
            .unwrap();
            everywhere(
                &vec![1; q as usize],
                &vec![0; image.word_bytes()],
                |word, bits| {
                    word[0] = 0;
                    image.to_bits(word, bits)?;
                    decoder
                        .decode(word)
                        .and(image.decode(bits))
                        .and(image.to_symbols(bits, word))
                },
            );
        }
    }
}

#[test]
fn bch_and_golay_kernels() {
    for field in on_backends(gf(2048)) {
        for bytes in (1..=9).chain([63, 64, 65, 127, 130]) {
            for (t, flags) in [(2, BchFlags::SWAP_BITS), (7, BchFlags::ERASED_PAGES)] {
                let code = Bch::new(&field, 8 * bytes - 3, t, flags).unwrap();
                everywhere(
                    &vec![0xff; bytes],
                    &vec![0xff; code.parity_len()],
                    |data, parity| {
                        _ = code.decode(data, parity, None, None);
                        code.encode(data, parity)?;
                        data[0] ^= 0x10;
                        code.decode(data, parity, None, None)
                    },
                );
            }
        }
        let golay = Golay::new(GolayLayout::Cyclic)
            .unwrap()
            .with_backend(field.backend());
        for count in [1, 5, 17] {
            everywhere(
                &vec![-3i8; 23 * count],
                &vec![0; count],
                |values, messages| golay.decode_soft(values, messages, None),
            );
        }
    }
}
