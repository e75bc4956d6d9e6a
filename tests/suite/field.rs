use corrigo::{Backend, ErrorKind, Field};

use crate::support::*;

#[test]
fn binary_arithmetic_is_polynomial_arithmetic() {
    let mut rng = Rng::with_seed(1);
    for poly in PRIMITIVE
        .into_iter()
        .chain([0x2, 0x1f, 0x11b, 0x203, 0x1002b])
    {
        let field = Field::binary(poly.ilog2(), poly).unwrap();
        for _ in 0..2000 {
            let a = symbols(&mut rng, &field, 1)[0];
            let b = nonzero(&mut rng, &field);
            assert_eq!(field.mul(a, b), binary_product(poly, a, b));
            assert_eq!(field.div(field.mul(a, b), b), Some(a));
            assert_eq!(field.mul(field.inv(b).unwrap(), b), 1);
            assert_eq!(field.pow(field.alpha(), field.log(b).unwrap().into()), b);
            assert_eq!(field.pow(a, 3), field.mul(a, field.mul(a, a)));
        }
        assert_eq!(
            (field.inv(0), field.div(1, 0), field.log(0), field.pow(0, 0)),
            (None, None, None, 1)
        );
    }
}

#[test]
fn prime_arithmetic_is_modular_arithmetic() {
    let mut rng = Rng::with_seed(2);
    for p in [2, 3, 7, 251, 257, 929, 32771, 65521] {
        let field = Field::prime(p).unwrap();
        for _ in 0..2000 {
            let a = rng.u32(..p);
            let b = rng.u32(..p);
            let x = a as u16;
            let y = b as u16;
            let results = [field.add(x, y), field.sub(x, y), field.mul(x, y)].map(u32::from);
            assert_eq!(results, [(a + b) % p, (a + p - b) % p, a * b % p]);
        }
    }
}

#[test]
fn alpha_is_the_smallest_primitive_element() {
    let alphas = [
        gf(256),
        Field::binary(8, 0x11b).unwrap(),
        gf(929),
        gf(2),
        gf(41),
    ]
    .map(|field| field.alpha());
    assert_eq!(alphas, [2, 3, 3, 1, 6]);
}

#[test]
fn bulk_multiply_add_equals_the_scalar_one() {
    let mut rng = Rng::with_seed(3);
    let orders: Vec<u32> = (1..=16)
        .map(|m| 1 << m)
        .chain([DUAL, CANTOR, 3, 251, 929, 32771, 65521])
        .collect();
    for field in fields(&orders) {
        let top = (field.order() - 1) as u16;
        for len in (0..100).chain([1000]) {
            let mut source = symbols(&mut rng, &field, len);
            let mut target = symbols(&mut rng, &field, len);
            source
                .iter_mut()
                .step_by(5)
                .chain(target.iter_mut().step_by(3))
                .for_each(|s| *s = top);
            let c = [0, top, nonzero(&mut rng, &field), nonzero(&mut rng, &field)][len % 4];
            let expected: Vec<u16> = source
                .iter()
                .zip(&target)
                .map(|(&a, &b)| field.add(field.mul(c, a), b))
                .collect();
            if field.order() <= 256 {
                let mut narrow = bytes(&target);
                field.mul_add(c, &bytes(&source), &mut narrow).unwrap();
                assert_eq!(narrow, bytes(&expected), "{field:?}");
            }
            field.mul_add(c, &source, &mut target).unwrap();
            assert_eq!(target, expected, "{field:?}");
        }
    }
}

#[test]
fn bad_fields_and_operands_are_refused() {
    refused(Field::binary(0, 1), ErrorKind::Parameter, "m is 0");
    refused(Field::binary(17, 0x20009), ErrorKind::Parameter, "m is 17");
    refused(Field::binary(4, 0x11d), ErrorKind::Parameter, "degree 8");
    refused(Field::binary(4, 0x15), ErrorKind::Parameter, "0x7 divides");
    refused(Field::prime(1), ErrorKind::Parameter, "p is 1");
    refused(Field::prime(65537), ErrorKind::Parameter, "p is 65537");
    refused(Field::prime(49), ErrorKind::Parameter, "7 divides");
    refused(
        gf(16).mul_add(16, &[1u8], &mut [1]),
        ErrorKind::Symbol,
        "factor 16",
    );
    refused(
        gf(16).mul_add(1, &[16u8], &mut [1]),
        ErrorKind::Symbol,
        "source holds 16",
    );
    refused(
        gf(16).mul_add(1, &[1u8], &mut [16]),
        ErrorKind::Symbol,
        "target holds 16",
    );
    refused(
        gf(16).mul_add(1, &[1u8], &mut [1, 2]),
        ErrorKind::Length,
        "target",
    );
    refused(Backend::named("avx1024"), ErrorKind::Backend, "portable");
}

#[test]
fn the_back_ends_are_those_of_the_cpu() {
    let found: Vec<_> = Backend::available()
        .map(Backend::name)
        .filter(|&name| !name.ends_with("-model"))
        .collect();
    assert_eq!(found[0], "portable");
    // Set where the CPU is emulated, and so known.
    if let Ok(expected) = std::env::var("CORRIGO_EXPECT_BACKENDS") {
        assert_eq!(found.join(","), expected);
    }
}

/// Multiplication in GF(2^m) by shift and add.
fn binary_product(poly: u32, a: u16, b: u16) -> u16 {
    let m = poly.ilog2();
    let product = (0..m).rev().fold(0u32, |sum, bit| {
        let doubled = if sum >> (m - 1) == 1 {
            sum << 1 ^ poly
        } else {
            sum << 1
        };
        doubled ^ (u32::from(a) * u32::from(b >> bit & 1))
    });
    product as u16
}

#[test]
fn a_symbol_outside_the_field_is_found_at_any_place() {
    for field in [2, 16, 128, 251, 1024, 929, 32768].map(gf) {
        let q = field.order() as u16;
        for (len, place) in (1..=20).flat_map(|len| (0..len).map(move |place| (len, place))) {
            let mut word = vec![q - 1; len];
            field.check("word", &word).unwrap();
            for bad in [q, q.max(0x80), 0x8000] {
                word[place] = bad;
                let words = format!("{bad} at position {place}");
                refused(field.check("word", &word), ErrorKind::Symbol, &words);
                if bad < 256 {
                    refused(
                        field.check("word", &bytes(&word)),
                        ErrorKind::Symbol,
                        &words,
                    );
                }
            }
        }
    }
}
