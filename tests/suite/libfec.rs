//! Agreement with Debian's libfec, loaded at run time so that its absence is only a skip.

use std::ffi::{c_int, c_void};

use corrigo::ReedSolomon;
use libloading::Library;

use crate::rs::decode;
use crate::support::*;

type Init = unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int) -> *mut c_void;
type Encode = unsafe extern "C" fn(*mut c_void, *const u32, *mut u32);
type Decode = unsafe extern "C" fn(*mut c_void, *mut u32, *mut u32, c_int) -> c_int;

#[test]
fn parity_and_every_errors_and_erasures_pair_agree_with_libfec() {
    // SAFETY: libfec has no initialisers.
    let Ok(library) = (unsafe { Library::new("libfec.so.0") }) else {
        return skip("libfec is missing: install libfec-dev");
    };
    // SAFETY: the types are those of fec.h.
    let (init, encode, peer_decode): (Init, Encode, Decode) = unsafe {
        (
            *library.get(b"init_rs_int").unwrap(),
            *library.get(b"encode_rs_int").unwrap(),
            *library.get(b"decode_rs_int").unwrap(),
        )
    };
    let widen = |word: &[u16]| word.iter().map(|&s| u32::from(s)).collect::<Vec<_>>();
    let mut rng = Rng::with_seed(20);
    for (m, round) in (2..=12).flat_map(|m| (0..4).map(move |round| (m, round))) {
        let units = (1usize << m) - 1;
        let n = if round == 0 {
            units
        } else {
            rng.usize(2..=units.min(300))
        };
        let r = if (m, round) == (8, 0) {
            32
        } else {
            rng.usize(1..n.min(20))
        };
        // libfec's own index arithmetic overflows when both of these are large.
        let small = units.min(255) as u32;
        let first_root = rng.u32(..small);
        let coprime = |step: &u32| ReedSolomon::cyclic(&gf(1 << m), units, units, 0, *step).is_ok();
        let step = (rng.u32(1..small)..).find(coprime).unwrap();
        let [a, b, c, d, e, f] = [
            m,
            PRIMITIVE[m as usize - 1],
            first_root,
            step,
            r as u32,
            (units - n) as u32,
        ]
        .map(|x| x as c_int);
        // SAFETY: the arguments are plain integers.
        let peer = unsafe { init(a, b, c, d, e, f) };
        assert!(!peer.is_null());
        for field in on_backends(gf(1 << m)) {
            let code = ReedSolomon::cyclic(&field, n, n - r, first_root, step).unwrap();
            for (erased, errors) in
                (0..=r).flat_map(|f| (0..=((r - f) / 2 + 2).min(n - f)).map(move |e| (f, e)))
            {
                let sent = codeword(&mut rng, &code);
                let mut parity = vec![0; r];
                let (received, erasures) = damage(&mut rng, &field, &sent, errors, erased);
                let mut theirs = widen(&received);
                let mut places = erasures.clone();
                places.resize(r, 0);
                // SAFETY: the buffers have the lengths that `peer` was made for.
                let count = unsafe {
                    encode(peer, widen(&sent).as_ptr(), parity.as_mut_ptr());
                    peer_decode(
                        peer,
                        theirs.as_mut_ptr(),
                        places.as_mut_ptr(),
                        erased as c_int,
                    )
                };
                assert_eq!(parity, widen(&sent[n - r..]), "{code:?}");
                // libfec sometimes returns a word beyond the radius, which is not to be copied.
                let outside = differences(&theirs, &widen(&received))
                    .into_iter()
                    .filter(|i| !erasures.contains(i));
                let within = count >= 0 && 2 * outside.count() + erased <= r;
                assert_eq!(
                    decode(&code, &received, &erasures).map(|word| widen(&word)),
                    within.then_some(theirs)
                );
            }
        }
    }
}
