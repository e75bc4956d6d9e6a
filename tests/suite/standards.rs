use corrigo::{ErrorKind, Field, ReedSolomon, Standard};

use crate::reference::has_roots;
use crate::support::*;

/// A name's meaning is a stored format, so the parameters are written out a second time here.
#[test]
fn every_name_means_its_published_parameters() {
    let table = [
        ("ccsds-223-dual", 0x187, 112, 11, (255, 223), true),
        ("ccsds-223-conventional", 0x187, 112, 11, (255, 223), true),
        ("ccsds-239-dual", 0x187, 120, 11, (255, 239), true),
        ("ccsds-239-conventional", 0x187, 120, 11, (255, 239), true),
        ("dvb", 0x11d, 0, 1, (204, 188), true),
        ("atsc", 0x11d, 0, 1, (207, 187), true),
        ("dab+", 0x11d, 0, 1, (120, 110), true),
        ("g709", 0x11d, 0, 1, (255, 239), true),
        ("kp4", 0x409, 0, 1, (544, 514), true),
        ("qr", 0x11d, 0, 1, (26, 16), false),
        ("datamatrix", 0x12d, 1, 1, (8, 3), false),
        ("aztec-4", 0x13, 1, 1, (10, 4), false),
        ("aztec-6", 0x43, 1, 1, (17, 10), false),
        ("aztec-8", 0x12d, 1, 1, (120, 69), false),
        ("aztec-10", 0x409, 1, 1, (470, 330), false),
        ("aztec-12", 0x1069, 1, 1, (1664, 1200), false),
        ("maxicode", 0x43, 1, 1, (62, 34), false),
        ("pdf417", 929, 1, 1, (112, 48), false),
    ];
    assert_eq!(Standard::all().iter().map(Standard::name).collect::<Vec<_>>(), table.map(|row| row.0));
    let images = [0x8d, 0xef, 0xec, 0x86, 0xfa, 0x99, 0xaf, 0x7b];
    let dual = |x: u16| (0..8).filter(|bit| x >> (7 - bit) & 1 == 1).fold(0, |sum, bit| sum ^ images[bit]);
    for (name, poly, first_root, step, (n, k), is_fixed) in table {
        let code = ReedSolomon::standard(&name.to_uppercase(), (!is_fixed).then_some((n, k))).unwrap();
        let mut word = codeword(&mut Rng::with_seed(38), &code);
        if name.ends_with("dual") {
            word.iter_mut().for_each(|symbol| *symbol = (0..256).find(|&x| dual(x) == *symbol).unwrap());
        }
        let field = if poly == 929 { gf(929) } else { Field::binary(u32::ilog2(poly), poly).unwrap() };
        assert!(
            (code.n(), code.k()) == (n, k) && has_roots(&field, &word, n - k, first_root, step),
            "{name}"
        );
    }
}

#[test]
fn wrong_names_and_sizes_say_what_is_right() {
    refused(
        ReedSolomon::standard("ccsds", None),
        ErrorKind::Selector,
        "ccsds-223-dual, ccsds-223-conventional",
    );
    refused(ReedSolomon::standard("qr", None), ErrorKind::Parameter, "needs n and k");
    refused(ReedSolomon::standard("dvb", Some((204, 190))), ErrorKind::Parameter, "(204,188)");
    refused(ReedSolomon::standard("dvb", Some((205, 189))), ErrorKind::Parameter, "(204,188)");
    refused(ReedSolomon::standard("maxicode", Some((62, 40))), ErrorKind::Parameter, "(62,42)");
    refused(ReedSolomon::standard("pdf417", Some((20, 10))), ErrorKind::Parameter, "level");
}
