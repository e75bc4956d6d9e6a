//! What handles and calls take from the heap, counted for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use corrigo::{ReedMuller, ReedSolomon, RmMethod};

use crate::support::*;

thread_local! {
    static LIVE: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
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
        for (method, (errors, erased)) in
            METHODS.into_iter().flat_map(|m| [(0, 0), (16, 0), (17, 0), (0, 32)].map(|d| (m, d)))
        {
            let (mut wide, erasures) = damage(&mut rng, &field, &sent, errors, erased);
            let mut narrow = bytes(&wide);
            assert_eq!(peak_bytes(|| code.decode(method, &mut narrow, &erasures, None)), 0);
            assert_eq!(peak_bytes(|| code.decode(method, &mut wide, &erasures, None)), 0);
            assert_eq!(peak_bytes(|| code.encode(&[1; 223], &mut narrow)), 0);
        }
    }
    for (m, count) in [(5, 1), (5, 40), (7, 40), (10, 3)] {
        let (code, mut messages) = (ReedMuller::new(m).unwrap(), vec![0; count]);
        let (soft, floats, hard) = (vec![1i8; count << m], vec![1f32; count << m], vec![1; count << m >> 3]);
        assert_eq!(peak_bytes(|| code.decode_soft(&soft, &mut messages, None, None).unwrap()), 0);
        assert_eq!(peak_bytes(|| code.decode_soft(&floats, &mut messages, None, None).unwrap()), 0);
        for method in [RmMethod::Hadamard, RmMethod::Litsyn] {
            assert_eq!(peak_bytes(|| code.decode(method, &hard, &mut messages, None).unwrap()), 0);
        }
    }
}

#[test]
fn handles_stay_small() {
    assert!((1..256 << 10).contains(&peak_bytes(|| ReedSolomon::cyclic(&gf(256), 255, 223, 0, 1).unwrap())));
    assert!(peak_bytes(|| counting_code(&gf(256), 255, 223)) < 256 << 10);
    for k in [1, 12, 32768, 41000, 65471, 65523] {
        assert!(
            peak_bytes(|| ReedSolomon::cyclic(&gf(65536), 65535, k, 0, 1).unwrap()) < 16 << 20,
            "k = {k}"
        );
    }
    for (n, k) in [(1200, 600), (880, 860), (65536, 65525)] {
        assert!(peak_bytes(|| counting_code(&gf(65536), n, k)) < 16 << 20, "k = {k}");
    }
}
