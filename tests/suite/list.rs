use corrigo::textbook::{guruswami_sudan, koetter, roth_ruckenstein, sudan};
use corrigo::{
    Bivariate, Candidate, ErrorKind, ListDecoder, ListMethod, Plan, ReedSolomon, radius,
};

use crate::allocations::peak_bytes;
use crate::judge;
use crate::support::*;

const PAPER_WORD: [u16; 8] = [3, 3, 10, 6, 5, 9, 10, 2];
const PAPER_Q: [u16; 12] = [4, 7, 2, 10, 7, 8, 1, 0, 7, 1, 0, 0];

/// Q's rows end to end, padded with zeros to the lengths of those in `shape`.
fn coefficients(q: &[Vec<u16>], shape: &[Vec<u16>]) -> Vec<u16> {
    let mut rows = q.to_vec();
    assert!(rows.len() <= shape.len());
    rows.resize(shape.len(), Vec::new());
    for (row, like) in rows.iter_mut().zip(shape) {
        assert!(row.len() <= like.len());
        row.resize(like.len(), 0);
    }
    rows.concat()
}

#[test]
fn lavauzelles_example_step_by_step() {
    for field in fields(&[11]) {
        let code = counting_code(&field, 8, 2);
        let decoder = ListDecoder::new(&code, ListMethod::Sudan, 4).unwrap();
        let paper = Bivariate::new(&field, &PAPER_Q, 4).unwrap();
        let stated = judge::stated(&code);
        let shape = sudan::interpolate(&stated, &PAPER_WORD, 4).unwrap();
        for q in [&paper, &decoder.interpolate(&PAPER_WORD).unwrap()] {
            for row in sudan::matrix(&stated, &PAPER_WORD, 4).unwrap() {
                let terms = row
                    .iter()
                    .zip(coefficients(q.rows(), &shape))
                    .map(|(&a, b)| field.mul(a, b));
                assert_eq!(terms.fold(0, |sum, term| field.add(sum, term)), 0);
            }
            assert!(q.y_roots(2).unwrap().contains(&vec![7, 7]));
        }
        assert_eq!(paper.y_roots(2).unwrap(), [[3, 3], [7, 7]]);
        let list = [Candidate {
            distance: 4,
            codeword: vec![7, 3, 10, 6, 2, 9, 5, 1],
        }];
        assert_eq!(decoder.decode(&PAPER_WORD, &[]).unwrap(), list);
    }
}

#[test]
fn the_table_of_radii() {
    let table = [
        (15, 6, [4, 4, 5, 5, 5, 6]),
        (63, 12, [25, 30, 33, 34, 34, 36]),
        (250, 70, [90, 97, 105, 109, 111, 118]),
        (255, 32, [111, 144, 153, 157, 159, 166]),
        (255, 127, [64, 64, 64, 68, 69, 75]),
        (255, 223, [16, 16, 16, 16, 16, 17]),
    ];
    for (n, k, expected) in table {
        let by = |s| radius::multiplicity(n, k, s);
        let radii = [
            radius::unique(n, k),
            radius::sudan(n, k),
            by(2),
            by(3),
            by(4),
            radius::johnson(n, n - k + 1),
        ];
        assert_eq!(radii.map(Result::unwrap), expected);
    }
    for (n, d) in (1..70).flat_map(|n| (1..=n).map(move |d| (n, d))) {
        let below = |bound: f64| bound.ceil() as usize - 1;
        assert_eq!(
            radius::johnson(n, d),
            Ok(below(n as f64 - ((n * (n - d)) as f64).sqrt()))
        );
        let binary = n
            .checked_sub(2 * d)
            .map(|rest| below((n as f64 - ((n * rest) as f64).sqrt()) / 2.0));
        assert_eq!(radius::johnson_binary(n, d).ok(), binary);
    }
}

#[test]
fn plans_are_the_cheapest_for_every_radius_below_johnson() {
    for (n, k) in (1..=24).flat_map(|n| (1..=n).map(move |k| (n, k))) {
        let code = counting_code(&gf(32), n, k);
        for radius in 0..=radius::johnson(n, n - k + 1).unwrap() {
            let Plan {
                multiplicity: s,
                max_size: l,
                ..
            } = Plan::new(&code, ListMethod::GuruswamiSudan, radius, 0).unwrap();
            let enough = |s: usize, l: usize| {
                (0..=l)
                    .map(|j| (s * (n - radius)).saturating_sub(j * (k - 1)))
                    .sum::<usize>()
                    > n * s * (s + 1) / 2
            };
            assert!(
                enough(s, l) && !enough(s, l - 1) && !(1..s).any(|s| enough(s, s * n)),
                "({n},{k}) at {radius}"
            );
        }
    }
}

#[test]
fn koetter_finds_the_solution_that_gaussian_elimination_does() {
    let mut rng = Rng::with_seed(23);
    for field in fields(&[13, 16, 512, DUAL, CANTOR]) {
        for (n, k, radius) in [(12, 3, 6), (13, 2, 9), (13, 1, 10), (10, 5, 3), (9, 9, 0)] {
            let code = random_code(&mut rng, &field, n, k);
            let decoder = ListDecoder::new(&code, ListMethod::GuruswamiSudan, radius).unwrap();
            let word = symbols(&mut rng, &field, n);
            let s = decoder.plan().multiplicity;
            let least =
                guruswami_sudan::interpolate(&judge::stated(&code), &word, radius, s).unwrap();
            let by_koetter = koetter::interpolate(&judge::stated(&code), &word, radius, s).unwrap();
            assert_eq!(coefficients(&by_koetter, &least), least.concat());
            let ours = coefficients(decoder.interpolate(&word).unwrap().rows(), &least);

            // The least Q is the same but for a constant factor.
            let least = least.concat();
            let first = least.iter().position(|&c| c != 0).unwrap();
            let factor = field.div(least[first], ours[first]).unwrap();
            let scaled: Vec<u16> = ours.iter().map(|&c| field.mul(factor, c)).collect();
            assert_eq!(scaled, least, "{decoder:?}");
        }
    }
}

/// A word with its positions shared out evenly among some codewords.
fn splice(rng: &mut Rng, parts: &[Vec<u16>]) -> Vec<u16> {
    positions(rng, parts[0].len(), parts[0].len())
        .iter()
        .enumerate()
        .map(|(i, &turn)| parts[turn as usize % parts.len()][i])
        .collect()
}

#[test]
fn lists_equal_brute_force() {
    let mut rng = Rng::with_seed(24);
    let mut longest = 0;
    let shapes = [
        (2, 2, 1),
        (5, 5, 5),
        (7, 7, 3),
        (8, 8, 2),
        (11, 11, 3),
        (13, 12, 1),
        (16, 15, 3),
        (16, 16, 4),
        (37, 37, 2),
        (64, 63, 2),
        (512, 40, 1),
        (DUAL, 12, 2),
    ];
    for (field, n, k) in shapes
        .into_iter()
        .flat_map(|(q, n, k)| on_backends(gf(q)).map(move |field| (field, n, k)))
    {
        let code = ReedSolomon::cyclic(&field, n, k, 3, 1)
            .unwrap_or_else(|_| random_code(&mut rng, &field, n, k));
        let codewords: Vec<Vec<u16>> = all_vectors(&field, k)
            .map(|message| encoded(&code, &message))
            .collect();
        for (radius, erased) in (0..n).flat_map(|radius| [(radius, 0), (radius, 2)]) {
            let method = if radius <= radius::sudan(n, k).unwrap() && erased == 0 {
                ListMethod::Sudan
            } else {
                ListMethod::GuruswamiSudan
            };
            if !Plan::new(&code, method, radius, erased).is_ok_and(|plan| plan.work < 1 << 27) {
                continue;
            }
            let decoder = ListDecoder::new(&code, method, radius).unwrap();
            for parts in 0..5 {
                let sources: Vec<_> = (0..parts.max(1))
                    .map(|_| codeword(&mut rng, &code))
                    .collect();
                let errors = if parts == 0 {
                    radius
                } else {
                    parts / 4 * (n - erased)
                };
                let spliced = splice(&mut rng, &sources);
                let (mut word, erasures) = damage(&mut rng, &field, &spliced, errors, erased);
                erasures.iter().for_each(|&i| word[i as usize] = u16::MAX);
                let list = decoder.decode(&word, &erasures).unwrap();
                assert_eq!(
                    list,
                    judge::ball(&codewords, &word, &erasures, radius),
                    "{decoder:?}"
                );
                longest = longest.max(if k > 1 { list.len() } else { 0 });
            }
        }
    }
    assert!(longest >= 3);
}

/// Codes with too many words to look at.
#[test]
fn lists_equal_those_of_sudan_and_of_guruswami_and_sudan() {
    let mut rng = Rng::with_seed(29);
    let mut longest = 0;
    for (q, n, k, radius) in [
        (64, 63, 6, 40),
        (64, 48, 5, 32),
        (256, 40, 10, 18),
        (929, 36, 4, 24),
        (1024, 30, 15, 8),
    ] {
        let code = random_code(&mut rng, &gf(q), n, k);
        let stated = judge::stated(&code);
        let s = Plan::new(&code, ListMethod::GuruswamiSudan, radius, 0)
            .unwrap()
            .multiplicity;
        for parts in 1..=3 {
            let sources: Vec<_> = (0..parts).map(|_| codeword(&mut rng, &code)).collect();
            let spliced = splice(&mut rng, &sources);
            let word = damage(
                &mut rng,
                code.field(),
                &spliced,
                if parts == 1 { radius } else { 0 },
                0,
            )
            .0;
            let messages = guruswami_sudan::decode(&stated, &word, radius, s).unwrap();
            if s == 1 {
                assert_eq!(sudan::decode(&stated, &word, radius).unwrap(), messages);
            }
            let codewords: Vec<_> = messages.iter().map(|f| stated.encode(f).unwrap()).collect();
            let expected = judge::ball(&codewords, &word, &[], n);
            longest = longest.max(expected.len());

            for field in on_backends(gf(q)) {
                let code =
                    ReedSolomon::evaluation(&field, code.points(), Some(code.multipliers()), k)
                        .unwrap();
                for method in [ListMethod::GuruswamiSudan, ListMethod::Auto] {
                    let decoder = ListDecoder::new(&code, method, radius).unwrap();
                    assert_eq!(decoder.decode(&word, &[]).unwrap(), expected, "{decoder:?}");
                }
            }
        }
    }
    assert_eq!(longest, 3);
}

#[test]
fn long_codes_reach_their_radius_within_the_planned_memory() {
    let mut rng = Rng::with_seed(25);
    let cases = [
        (256, 255, 32, 135),
        (256, 255, 32, 155),
        (256, 255, 127, 68),
        (257, 255, 32, 155),
        (4096, 600, 20, 470),
        (16, 15, 6, 6),
        (64, 63, 12, 36),
        (256, 255, 1, 250),
    ];
    for (q, n, k, radius) in cases {
        for field in on_backends(gf(q)) {
            let code = ReedSolomon::cyclic(&field, n, k, 1, 1).unwrap();
            let decoder = ListDecoder::new(&code, ListMethod::GuruswamiSudan, radius).unwrap();
            assert!(n != 255 || k == 1 || decoder.plan().memory < 1 << 20);
            for errors in [0, radius] {
                let sent = codeword(&mut rng, &code);
                let word = damage(&mut rng, &field, &sent, errors, 0).0;
                let mut list = Vec::new();
                assert!(
                    peak_bytes(|| list = decoder.decode(&word, &[]).unwrap())
                        <= decoder.plan().memory,
                    "{decoder:?}"
                );
                assert!(
                    list.contains(&Candidate {
                        distance: errors,
                        codeword: sent
                    }),
                    "{decoder:?}"
                );
            }
        }
    }
}

#[test]
fn root_finding_takes_any_polynomial() {
    let mut rng = Rng::with_seed(26);
    for field in fields(&[2, 3, 4]) {
        for _ in 0..500 {
            let terms: Vec<u16> = symbols(&mut rng, &field, 16)
                .iter()
                .map(|&c| c * u16::from(rng.u8(..3) == 0))
                .collect();
            let Ok(q) = Bivariate::new(&field, &terms, 4) else {
                continue;
            };
            // Horner's rule in y, on polynomials in x.
            let is_root = |f: &Vec<u16>| {
                let step = |sum: Vec<u16>, row: &[u16]| {
                    let term = |d: usize| {
                        (0..3.min(d + 1)).fold(*row.get(d).unwrap_or(&0), |c, i| {
                            field.add(c, field.mul(f[i], sum[d - i]))
                        })
                    };
                    (0..12).map(term).collect()
                };
                terms.chunks(4).rev().fold(vec![0; 12], step) == [0; 12]
            };
            let roots: Vec<_> = all_vectors(&field, 3).filter(is_root).collect();
            assert_eq!(roth_ruckenstein::roots(&field, q.rows(), 3).unwrap(), roots);
            assert_eq!(q.y_roots(3).unwrap(), roots);
        }
    }
}

#[test]
fn root_finding_needs_no_stack_for_its_depth() {
    let field = gf(256);
    let k = 20_000;
    let f = symbols(&mut Rng::with_seed(27), &field, k);
    let q = Bivariate::new(&field, &[&f[..], &[1], &vec![0; k - 1]].concat(), k).unwrap();
    let thread = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(move || q.y_roots(k).unwrap());
    assert!(thread.unwrap().join().unwrap() == [f]);
}

#[test]
fn reach_and_cost_are_refused_by_name() {
    let code = ReedSolomon::cyclic(&gf(256), 255, 32, 0, 1).unwrap();
    refused(
        ListDecoder::new(&code, ListMethod::Sudan, 145),
        ErrorKind::Parameter,
        "the largest that works is 144",
    );
    refused(
        ListDecoder::new(&code, ListMethod::GuruswamiSudan, 167),
        ErrorKind::Parameter,
        "the largest that works is 166",
    );
    refused(
        ListDecoder::new(&code, ListMethod::GuruswamiSudan, 166),
        ErrorKind::Limit,
        "operations",
    );
    let Plan { work, memory, .. } = Plan::new(&code, ListMethod::GuruswamiSudan, 166, 0).unwrap();
    let limited = |work, memory| {
        ListDecoder::with_limits(&code, ListMethod::GuruswamiSudan, 166, work, memory)
    };
    refused(
        limited(work - 1, memory),
        ErrorKind::Limit,
        &format!("{work} operations"),
    );
    refused(
        limited(work, memory - 1),
        ErrorKind::Limit,
        &format!("{memory} bytes"),
    );
    assert!(limited(work, memory).is_ok());

    let decoder = ListDecoder::new(&code, ListMethod::Sudan, 144).unwrap();
    refused(
        decoder.decode(&[0; 255], &[0, 1, 2, 3]),
        ErrorKind::Parameter,
        "4 erasures",
    );
    refused(
        decoder.decode(&[0; 255], &(0..224).collect::<Vec<_>>()),
        ErrorKind::Parameter,
        "fewer than k = 32",
    );
    refused(
        decoder.decode(&[0; 255], &[255]),
        ErrorKind::Position,
        "erasure 255",
    );
    refused(
        decoder.decode(&[256; 255], &[]),
        ErrorKind::Symbol,
        "256 at position 0",
    );
    refused(
        Bivariate::new(code.field(), &[0; 4], 2),
        ErrorKind::Parameter,
        "Q is 0",
    );
    refused(
        Bivariate::new(code.field(), &[1; 5], 2),
        ErrorKind::Length,
        "length 5",
    );
    refused(
        Bivariate::new(code.field(), &[1; 2000], 1)
            .unwrap()
            .y_roots(1000),
        ErrorKind::Limit,
        "operations",
    );
}

#[test]
fn auto_equals_exhaustive_search_past_the_johnson_radius() {
    let mut rng = Rng::with_seed(101);
    let mut beyond = 0;
    for (q, n, k) in [
        (8, 8, 3),
        (8, 8, 4),
        (8, 7, 5),
        (7, 7, 4),
        (11, 11, 4),
        (16, 15, 3),
        (16, 12, 4),
        (13, 13, 1),
        (5, 5, 5),
    ] {
        let field = gf(q);
        let code = random_code(&mut rng, &field, n, k);
        let message = |i: u32| {
            (0..k as u32)
                .map(|j| (i / q.pow(j) % q) as u16)
                .collect::<Vec<_>>()
        };
        let all: Vec<_> = (0..q.pow(k as u32))
            .map(|i| encoded(&code, &message(i)))
            .collect();
        for (radius, round) in
            (0..=n - k).flat_map(|radius| (0..12).map(move |round| (radius, round)))
        {
            let decoder = ListDecoder::new(&code, ListMethod::Auto, radius).unwrap();
            let erased = (round % 3).min(n - k - radius);
            let sent = &all[rng.usize(..all.len())];
            let errors = rng.usize(..=radius + 1).min(n - erased);
            let (word, erasures) = damage(&mut rng, &field, sent, errors, erased);
            let distance = |codeword: &[u16]| {
                differences(codeword, &word)
                    .iter()
                    .filter(|i| !erasures.contains(i))
                    .count()
            };
            let near = all
                .iter()
                .map(|codeword| (distance(codeword), codeword))
                .filter(|near| near.0 <= radius);
            let mut right: Vec<_> = near
                .map(|(distance, codeword)| corrigo::Candidate {
                    distance,
                    codeword: codeword.clone(),
                })
                .collect();
            right.sort();
            assert_eq!(
                decoder.decode(&word, &erasures).unwrap(),
                right,
                "{decoder:?}"
            );
            assert!(erased > 0 || right.len() <= decoder.plan().max_size);
            beyond += usize::from(
                radius > corrigo::radius::johnson(n, n - k + 1).unwrap() && right.len() > 1,
            );
        }
    }
    assert!(beyond > 100);
}

#[test]
fn auto_reaches_past_half_the_distance_of_the_codes_that_people_use() {
    let mut rng = Rng::with_seed(102);
    for (q, n, k, radius) in [
        (DUAL, 255, 223, 17),
        (256, 255, 223, 18),
        (256, 204, 188, 9),
        (256, 255, 222, 18),
        (1024, 544, 514, 16),
        (929, 200, 168, 17),
    ] {
        let code = ReedSolomon::cyclic(&gf(q), n, k, 1, 1).unwrap();
        let decoder = ListDecoder::new(&code, ListMethod::Auto, radius).unwrap();
        for errors in radius - 3..=radius + 1 {
            let sent = codeword(&mut rng, &code);
            let list = decoder
                .decode(&damage(&mut rng, code.field(), &sent, errors, 0).0, &[])
                .unwrap();
            assert_eq!(
                list.iter().any(|candidate| candidate.codeword == sent),
                errors <= radius,
                "{decoder:?}"
            );
        }
    }
    let code = ReedSolomon::standard("ccsds-223-dual", None).unwrap();
    refused(
        ListDecoder::new(&code, ListMethod::Auto, 19),
        ErrorKind::Limit,
        "the largest radius within them is 18",
    );
    refused(
        ListDecoder::new(&code, ListMethod::Auto, usize::MAX),
        ErrorKind::Parameter,
        "within them is 18",
    );
    let decoder = ListDecoder::new(&code, ListMethod::Auto, 17).unwrap();
    refused(decoder.interpolate(&[0; 255]), ErrorKind::Parameter, "no Q");
}

#[test]
fn the_work_limit_allows_less_where_arithmetic_is_slower() {
    let largest_radius = |q: u32, max_work: u64| {
        let code = counting_code(&gf(q), 200, 60);
        let fits = |&radius: &usize| {
            ListDecoder::with_limits(
                &code,
                ListMethod::GuruswamiSudan,
                radius,
                max_work,
                usize::MAX,
            )
            .is_ok()
        };
        (0..200).take_while(fits).last().unwrap()
    };
    let limit = corrigo::limits::MAX_LIST_WORK;
    assert_eq!(largest_radius(729, limit), largest_radius(727, limit / 32));
    assert!(largest_radius(729, limit) < largest_radius(727, limit));
}
