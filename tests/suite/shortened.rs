//! Words of every length under one code, since the ways of shortening a word for its parity and its
//! syndromes each start at a length of their own.

use corrigo::{Layout, ReedSolomon, RsMethod, SymbolOrder};

use crate::judge;
use crate::support::*;

const FIRST_ROOT: u32 = 3;
const ONE_WORD: Layout = Layout {
    depth: 1,
    order: SymbolOrder::HighestFirst,
};

/// Encodes a message of `len` symbols as the textbook does, and repairs the word at each load.
fn check_length(rng: &mut Rng, code: &ReedSolomon, len: usize) {
    let field = code.field();
    let r = code.n() - code.k();
    let message = symbols(rng, field, len);
    let mut sent = vec![0; len + r];
    code.encode_frame(ONE_WORD, &message, &mut sent).unwrap();
    assert!(
        sent[..len] == message && judge::has_roots(field, &sent, r, FIRST_ROOT, 1),
        "{code:?}, {len} symbols"
    );
    for (errors, erased) in [(0, 0), (r / 2, 0), (r / 4, r - r / 4 * 2)] {
        let (mut word, erasures) = damage(rng, field, &sent, errors, erased);
        if field.order() <= 256 {
            let mut word = bytes(&word);
            code.decode_shortened(RsMethod::Auto, &mut word, &erasures, None)
                .unwrap();
            assert_eq!(word, bytes(&sent), "{code:?}");
        }
        code.decode_shortened(RsMethod::Auto, &mut word, &erasures, None)
            .unwrap();
        assert!(word == sent, "{code:?}, {len} symbols");
    }
}

#[test]
fn bytes_with_few_checks_at_every_length() {
    let mut rng = Rng::with_seed(234);
    for field in fields(&[16, 64, 256, DUAL]) {
        let n = field.order() - 1;
        for r in [1, 2, 3, 4, 5, 8, 9, 10, 14, 16, 17]
            .into_iter()
            .filter(|&r| r < n)
        {
            let code = ReedSolomon::cyclic(&field, n, n - r, FIRST_ROOT, 1).unwrap();
            (1..=n - r).for_each(|len| check_length(&mut rng, &code, len));
        }
    }
}

#[test]
fn wide_symbols_through_each_length_of_shift_register() {
    let mut rng = Rng::with_seed(235);
    for field in fields(&[512, 1024, 2048, 4096, 8192]) {
        for r in [1, 2, 14, 16, 17, 30, 32, 33, 48, 49, 64, 65] {
            let n = rng.usize(400..field.order().min(700));
            let k = n - r;
            let code = ReedSolomon::cyclic(&field, n, k, FIRST_ROOT, 1).unwrap();
            for len in (1..100).chain(k - 4..=k) {
                check_length(&mut rng, &code, len);
            }
        }
    }
}

#[test]
fn long_cyclic_codes_by_one_product() {
    let mut rng = Rng::with_seed(236);
    // Binary fields take the product up to an eighth of their order.
    let shapes = [
        (65536, 4096, 2048),
        (16384, 3000, 2048),
        (16384, 3000, 2049),
        (65536, 2600, 500),
        (65521, 3500, 2300),
        (59049, 2500, 1200),
    ];
    for (q, n, k) in shapes {
        for field in on_backends(gf(q)) {
            let code = ReedSolomon::cyclic(&field, n, k, FIRST_ROOT, 1).unwrap();
            for len in [k, 1, rng.usize(2..k)] {
                check_length(&mut rng, &code, len);
            }
        }
    }
}
