//! What handles and calls take from the heap, counted for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use corrigo::*;

use crate::support::*;

thread_local! {
    static LIVE: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    /// How many more large requests succeed.
    static ALLOWED: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Anything smaller is taken for granted, as Rust's standard library takes it.
const LARGE: usize = 32 << 10;

struct Counting;

// SAFETY: a request fails, or goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE {
            let Some(left) = ALLOWED.get().checked_sub(1) else {
                return std::ptr::null_mut();
            };
            ALLOWED.set(left);
        }
        LIVE.set(LIVE.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(LIVE.get()));
        // SAFETY: the caller's promise is passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.set(LIVE.get() - layout.size() as isize);
        // SAFETY: the caller's promise is passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes that `work` held at once.
pub fn peak_bytes<T>(work: impl FnOnce() -> T) -> usize {
    let before = LIVE.get();
    PEAK.set(before);
    drop(work());
    (PEAK.get() - before) as usize
}

#[test]
fn usual_words_allocate_nothing() {
    let mut rng = Rng::with_seed(21);
    for field in on_backends(gf(256)) {
        let code = ReedSolomon::cyclic(&field, 255, 223, 0, 1).unwrap();
        let sent = codeword(&mut rng, &code);
        for (method, (errors, erased)) in METHODS
            .into_iter()
            .flat_map(|m| [(0, 0), (16, 0), (17, 0), (0, 32)].map(|d| (m, d)))
        {
            let (mut wide, erasures) = damage(&mut rng, &field, &sent, errors, erased);
            let mut narrow = bytes(&wide);
            assert_eq!(
                peak_bytes(|| code.decode(method, &mut narrow, &erasures, None)),
                0
            );
            assert_eq!(
                peak_bytes(|| code.decode(method, &mut wide, &erasures, None)),
                0
            );
            assert_eq!(peak_bytes(|| code.encode(&[1; 223], &mut narrow)), 0);
        }
    }
    for (m, count) in [(5, 1), (5, 40), (7, 40), (10, 3)] {
        let code = ReedMuller::new(m).unwrap();
        let mut messages = vec![0; count];
        let soft = vec![1i8; count << m];
        let floats = vec![1f32; count << m];
        let hard = vec![1; count << m >> 3];
        assert_eq!(
            peak_bytes(|| code.decode_soft(&soft, &mut messages, None, None).unwrap()),
            0
        );
        assert_eq!(
            peak_bytes(|| code
                .decode_soft(&floats, &mut messages, None, None)
                .unwrap()),
            0
        );
        for method in [RmMethod::Hadamard, RmMethod::Litsyn] {
            assert_eq!(
                peak_bytes(|| code.decode(method, &hard, &mut messages, None).unwrap()),
                0
            );
        }
    }
}

/// A batch of several groups, in each format, must also give the messages that were sent.
#[test]
fn bits_in_other_formats_allocate_nothing() {
    use BitFormat as F;
    let mut rng = Rng::with_seed(22);
    let formats = [F::MSB_FIRST | F::UNSIGNED, F::UNPACKED | F::POSITIVE_ONE];
    for (m, count) in [(2, 4100), (5, 1), (5, 2051), (8, 150), (10, 35)] {
        let sent: Vec<u32> = (0..count).map(|_| rng.u32(..2 << m)).collect();
        let mut bits = vec![0; count << m];
        ReedMuller::new(m)
            .unwrap()
            .with_format(F::UNPACKED)
            .unwrap()
            .encode(&sent, &mut bits)
            .unwrap();
        let unsigned: Vec<u8> = bits.iter().map(|bit| 20 + 200 * bit).collect();
        let negated: Vec<f32> = bits.iter().map(|&bit| f32::from(bit) - 0.5).collect();
        let gives_sent = |decode: &dyn Fn(&mut [u32]) -> Result<()>| {
            let mut messages = vec![u32::MAX; count];
            assert_eq!(peak_bytes(|| decode(&mut messages).unwrap()), 0, "m = {m}");
            assert_eq!(messages, sent);
        };
        for format in formats {
            let code = ReedMuller::new(m).unwrap().with_format(format).unwrap();
            let mapped = MappedReedMuller::repeated(m, 1)
                .unwrap()
                .with_format(format)
                .unwrap();
            let mut words = vec![0; count * code.word_bytes()];
            assert_eq!(peak_bytes(|| code.encode(&sent, &mut words).unwrap()), 0);
            gives_sent(&|messages| code.read(&words, messages));
            gives_sent(&|messages| code.decode(RmMethod::Hadamard, &words, messages, None));
            gives_sent(&|messages| code.decode(RmMethod::Litsyn, &words, messages, None));
            if format.contains(F::UNSIGNED) {
                gives_sent(&|messages| code.decode_soft(&unsigned, messages, None, None));
            } else {
                gives_sent(&|messages| code.decode_soft(&negated, messages, None, None));
            }
            // A longer mapped code takes room for one word from the heap, in any format.
            if m <= 8 {
                gives_sent(&|messages| mapped.decode(&words, messages, None));
            }
        }
    }
}

#[test]
fn handles_stay_small() {
    assert!((1..256 << 10).contains(&peak_bytes(|| {
        ReedSolomon::cyclic(&gf(256), 255, 223, 0, 1).unwrap()
    })));
    assert!(peak_bytes(|| counting_code(&gf(256), 255, 223)) < 256 << 10);
    for k in [1, 12, 32768, 41000, 65471, 65523] {
        assert!(
            peak_bytes(|| ReedSolomon::cyclic(&gf(65536), 65535, k, 0, 1).unwrap()) < 16 << 20,
            "k = {k}"
        );
    }
    for (n, k) in [(1200, 600), (880, 860), (65536, 65525)] {
        assert!(
            peak_bytes(|| counting_code(&gf(65536), n, k)) < 16 << 20,
            "k = {k}"
        );
    }
}

/// Fails the large allocations of `work` from the first on, then from the second, and so on. One
/// that is not ready for failure aborts the tests.
#[track_caller]
fn survives_famine<T>(mut work: impl FnMut() -> Result<T>) -> T {
    for allowed in 0.. {
        ALLOWED.set(allowed);
        let result = work();
        ALLOWED.set(usize::MAX);
        match result {
            Ok(_) if allowed == 0 => panic!("too small a case: nothing was refused"),
            Ok(made) => return made,
            Err(error) => assert_eq!(error.kind(), ErrorKind::Memory, "{error}"),
        }
    }
    unreachable!()
}

#[test]
fn every_large_allocation_may_fail() {
    let mut rng = Rng::with_seed(60);
    let field = survives_famine(|| Field::binary(16, 0x1100b));
    let points: Vec<u16> = (0..20_000).collect();
    let erasures: Vec<u32> = (0..9000).map(|i| i % 40).collect();
    let long = survives_famine(|| ReedSolomon::cyclic(&field, 40_000, 39_900, 0, 1));
    let wide = survives_famine(|| ReedSolomon::evaluation(&field, &points[..3000], None, 500));
    let message = symbols(&mut rng, &field, 39_900);
    let mut word = vec![0; 40_000];
    survives_famine(|| long.encode(&message, &mut word));
    let received = damage(&mut rng, &field, &word, 30, 0).0;
    for method in METHODS {
        word.copy_from_slice(&received);
        survives_famine(|| {
            assert!(word == received);
            long.decode(method, &mut word, &erasures, None)
        });
    }
    survives_famine(|| {
        long.decode_frame(
            RsMethod::Auto,
            corrigo::Layout::interleaved(1),
            &mut word,
            &erasures,
            None,
        )
    });
    survives_famine(|| wide.message(&[0u16; 3000], &mut [0; 500]));
    let bytes = counting_code(&gf(256), 256, 128);
    let mut shards = vec![vec![0; 1024]; 256];
    shards[3][500] = 1;
    survives_famine(|| bytes.repair_shards(&mut crate::shards::views(&mut shards), &[], None));
    assert_eq!(shards[3][500], 0);
    let many = survives_famine(|| ReedSolomon::standard("reed-solomon-simd", Some((9000, 8800))));
    let mut shards: Vec<Vec<u8>> = (0..9000)
        .map(|_| crate::shards::noise(&mut rng, 400))
        .collect();
    let mut views = crate::shards::views(&mut shards);
    survives_famine(|| many.encode_shards(&mut views));
    views[..150].iter_mut().for_each(|shard| rng.fill(shard));
    let spoilt: Vec<&[u8]> = views.iter().map(|shard| &**shard).collect();
    let named = survives_famine(|| many.locate_shards(&spoilt, &[]));
    survives_famine(|| many.rebuild_shards(&mut views, &named));
    assert!(named.into_iter().eq(0..150));

    let mut stream = vec![0; long.stream_len(message.len()).unwrap()];
    survives_famine(|| long.encode_stream(&message, &mut stream));
    survives_famine(|| long.decode_stream(RsMethod::Auto, &mut stream, &[7; 9000], None, None));
    let framing =
        survives_famine(|| corrigo::Framing::new(&long, &[39_900], None, Default::default()));
    survives_famine(|| framing.decode(RsMethod::Auto, &mut stream, &erasures, None, None));
    survives_famine(|| Field::extension(251, 2, 63_002));

    let decoder = ListDecoder::new(&wide, ListMethod::Sudan, 1500).unwrap();
    survives_famine(|| decoder.decode(&message[..3000], &[7]));
    survives_famine(|| Bivariate::new(&field, &message, 19_950)?.y_roots(3));
    let ones = vec![1; 20_000];
    let two = gf(2);
    let linear = survives_famine(|| LinearCode::new(&two, &ones, 20_000, 1));
    survives_famine(|| linear.ball(&ones, 20_000));
    survives_famine(|| linear.distance_distribution(&ones));
    survives_famine(|| LinearCode::new(&two, &ones[..17], 17, 1)?.largest_list(9));
    let extended = counting_code(&gf(1024), 1024, 32);
    let decoder =
        survives_famine(|| PermutationDecoder::for_family(&extended, Family::Translations));
    assert_eq!(decoder.count(), 32);

    let rm = ReedMuller::new(16).unwrap();
    let values = vec![1i8; 1 << 16];
    survives_famine(|| rm.decode_soft(&values, &mut [0], None, None));
    survives_famine(|| rm.best(&values, 9000));
    for method in [RmMethod::Hadamard, RmMethod::Litsyn] {
        survives_famine(|| rm.decode(method, &[0; 8192], &mut [0], None));
    }
    survives_famine(|| rm.list(&[0; 8192], 1 << 15));
    survives_famine(|| MappedReedMuller::repeated(16, 1)?.decode(&[0; 8192], &mut [0], None));
}

#[test]
fn par2_survives_a_lack_of_memory() {
    let code = survives_famine(|| Par2::new(300));
    let numbers: Vec<u32> = (0..300).collect();
    let exponents = &numbers[..100];
    let mut errors = vec![vec![0; 600]; 300];
    let mut rng = Rng::with_seed(25);
    errors[..80].iter_mut().for_each(|slice| rng.fill(slice));
    let errors: Vec<&[u8]> = errors.iter().map(|slice| &slice[..]).collect();
    let mut sums = vec![vec![0; 600]; 100];
    let mut rows = crate::shards::views(&mut sums);
    survives_famine(|| code.add_slices(&numbers, &errors, exponents, &mut rows));

    let syndromes: Vec<&[u8]> = sums.iter().map(|sum| &sum[..]).collect();
    let suspect = |&slice: &u32| Damage {
        slice,
        bytes: 0..600,
        certainty: Certainty::Possible,
    };
    let damage: Vec<Damage> = numbers.iter().map(suspect).collect();
    let rescue = survives_famine(|| code.rescue(exponents, &syndromes, &damage));
    assert!(rescue.doubtful.is_empty());
    for fix in rescue.fixes {
        assert!(errors[usize::from(fix.slice)][fix.offset as usize..].starts_with(&fix.error));
    }
    let choose = || code.choose(exponents, &syndromes, &numbers[..70], &errors[..70]);
    assert_eq!(survives_famine(choose), [true; 70]);
}

#[test]
fn a_long_par2_rebuild_survives_a_lack_of_memory() {
    let code = Par2::new(900).unwrap();
    let numbers: Vec<u32> = (0..900).collect();
    let errors = vec![&b"ab"[..]; 900];
    let mut sums = vec![vec![0; 2]; 900];
    code.add_slices(
        &numbers,
        &errors,
        &numbers,
        &mut crate::shards::views(&mut sums),
    )
    .unwrap();

    let syndromes: Vec<&[u8]> = sums.iter().map(|sum| &sum[..]).collect();
    let mut found = vec![vec![0; 2]; 900];
    let mut rows = crate::shards::views(&mut found);
    survives_famine(|| code.rebuild(&numbers, &syndromes, &numbers, &mut rows));
    assert_eq!(found, errors);
}
