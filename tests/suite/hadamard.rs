use corrigo::{Backend, ErrorKind, Summand, TransformFormat, hadamard, hadamard_as, hadamard_on};

use crate::judge;
use crate::support::*;

fn check<T: Summand + PartialEq>(m: u32, input: &[i64], expected: &[i64], convert: fn(i64) -> T) {
    // On a vector boundary, one element past it, and at each further 16 bytes.
    for (backend, past) in Backend::available()
        .flat_map(|backend| [0, size_of::<T>(), 16, 32, 48].map(|past| (backend, past)))
    {
        let mut room = vec![convert(0); input.len() + 64];
        let start = room.as_ptr().align_offset(64) + past / size_of::<T>();
        let values = &mut room[start..start + input.len()];
        values
            .iter_mut()
            .zip(input)
            .for_each(|(to, &x)| *to = convert(x));
        hadamard_on(backend, m, values).unwrap();
        let right = values.iter().zip(expected).all(|(&a, &b)| a == convert(b));
        assert!(
            right,
            "m = {m}, {} values of {}, {backend:?}",
            input.len(),
            std::any::type_name::<T>()
        );
    }
}

#[test]
fn every_type_size_and_batch_equals_the_textbook() {
    let mut rng = Rng::with_seed(4);
    for m in 0..=20 {
        for count in [0, 1, 3, 37]
            .into_iter()
            .filter(|count| count << m <= 1 << 20)
        {
            let input: Vec<i64> = (0..count << m).map(|_| rng.i64(-100..100)).collect();
            let expected = judge::transforms(m, &input);
            // Few enough that every coefficient fits 16 bits.
            let sparse: Vec<i64> = (input.iter())
                .map(|&x| x * i64::from(rng.usize(..1 << m) < 2000))
                .collect();
            check(m, &sparse, &judge::transforms(m, &sparse), |x| x as i16);
            check(m, &input, &expected, |x| x as i32);
            check(m, &input, &expected, |x| x * 0x1_2345_6789);
            check(m, &input, &expected, |x| x as f32);
            check(m, &input, &expected, |x| x as f64);
        }
    }
}

#[test]
fn bad_sizes_are_refused() {
    refused(hadamard(2, &mut [0; 6]), ErrorKind::Length, "length 6");
    refused(hadamard(31, &mut [0; 0]), ErrorKind::Limit, "m is 31");
}

/// The values are refused just if a coefficient does not fit, and wrap only when asked to.
fn check_overflow<T>(rng: &mut Rng, bits: u32, convert: fn(i128) -> T)
where
    T: Summand + Into<i128> + PartialEq + std::fmt::Debug,
{
    let limit = 1i128 << (bits - 1);
    let mut outcomes = [0; 2];
    for m in (1..=7).cycle().take(3000) {
        // Each has a coefficient near a limit, or is noise whose peaks are.
        let n = 1usize << m;
        let size = limit / n as i128;
        let sign = |u: usize, j: usize| 1 - 2 * i128::from((u & j).count_ones() % 2);
        let u = rng.usize(..n);
        let side = rng.i128(0..2) * 2 - 1;
        let mut input: Vec<i128> = match rng.bool() {
            true => (0..n).map(|j| side * sign(u, j) * size).collect(),
            false => (0..n).map(|_| rng.i128(-limit..limit) >> (m / 2)).collect(),
        };
        input[0] += rng.i128(-1..=1);
        input.splice(0..0, vec![1; n * rng.usize(..3)]);
        let values: Vec<T> = input.iter().map(|&x| convert(x)).collect();
        let spectrum = values.chunks(n).flat_map(|run| {
            (0..n).map(move |u| (0..n).map(|j| sign(u, j) * run[j].into()).sum::<i128>())
        });
        let fits = spectrum.clone().all(|x| (-limit..limit).contains(&x));
        let wrapped: Vec<T> = spectrum.map(convert).collect();
        outcomes[usize::from(fits)] += 1;
        for backend in Backend::available() {
            let mut result = values.clone();
            let outcome = hadamard_on(backend, m, &mut result);
            assert_eq!(&result, if fits { &wrapped } else { &values });
            if !fits {
                refused(outcome, ErrorKind::Symbol, &format!("overflow int{bits}"));
            }
        }
        let mut result = values.clone();
        assert_eq!(
            hadamard_as(TransformFormat::DYADIC, m, &mut result).is_ok(),
            fits
        );
        assert!(fits || result == values);
        result.copy_from_slice(&values);
        hadamard_as(TransformFormat::WRAPPING, m, &mut result).unwrap();
        assert_eq!(result, wrapped);
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn integers_that_would_overflow_are_refused_unless_they_may_wrap() {
    let mut rng = Rng::with_seed(349);
    check_overflow(&mut rng, 16, |x| x as i16);
    check_overflow(&mut rng, 32, |x| x as i32);
    check_overflow(&mut rng, 64, |x| x as i64);
    refused(
        hadamard(17, &mut vec![1i16; 1 << 17]),
        ErrorKind::Symbol,
        "int16",
    );
}
