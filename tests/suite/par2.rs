//! The code of PAR2: its sums against the textbook, and what rebuilding and rescue must reach.

use corrigo::*;

use crate::support::*;

type Rows = Vec<Vec<u8>>;

fn on_every_backend(slices: usize) -> impl Iterator<Item = Par2> {
    let code = Par2::new(slices).unwrap();
    Backend::available().map(move |backend| code.with_backend(backend).unwrap())
}

fn noise(rng: &mut Rng, count: usize, len: usize) -> Rows {
    let mut rows = vec![vec![0; len]; count];
    rows.iter_mut().for_each(|row| rng.fill(row));
    rows
}

fn views(rows: &Rows) -> Vec<&[u8]> {
    rows.iter().map(|row| &row[..]).collect()
}

fn views_mut(rows: &mut Rows) -> Vec<&mut [u8]> {
    rows.iter_mut().map(|row| &mut row[..]).collect()
}

fn sums(code: &Par2, numbers: &[u32], slices: &Rows, exponents: &[u32]) -> Rows {
    let mut sums = vec![vec![0; slices[0].len()]; exponents.len()];
    code.add_slices(
        numbers,
        &views(slices),
        exponents,
        &mut views_mut(&mut sums),
    )
    .unwrap();
    sums
}

fn ascending(rng: &mut Rng, n: usize, count: usize) -> Vec<u32> {
    let mut numbers = positions(rng, n, count);
    numbers.sort();
    numbers
}

fn run(first: u32, count: u32) -> Vec<u32> {
    (first..first + count).collect()
}

#[test]
fn the_known_answer() {
    let slices = [b"abcd", b"efgh", b"ijkl"].map(Vec::from).to_vec();
    for code in on_every_backend(3) {
        let recovery = sums(&code, &[0, 1, 2], &slices, &[0, 1]);
        assert_eq!(recovery, [hex("6d6e6f60"), hex("f78bdbdf")]);
    }
}

#[test]
fn sums_are_the_textbook_s_by_matrix_and_by_transform() {
    let mut rng = Rng::with_seed(25);
    let field = Field::binary(16, 0x1100B).unwrap();
    let with_gaps = ascending(&mut rng, 300, 240);
    let far_apart = [run(0, 90), run(65_400, 135)].concat();
    for (k, given, exponents, len) in [
        (1, 1, run(0, 1), 2),
        (40, 30, run(7, 13), 2114),
        (700, 700, run(0, 70), 2114),
        (900, 850, run(1000, 128), 70),
        (900, 900, run(0, 129), 64),
        (1500, 1400, with_gaps, 6),
        (600, 600, far_apart, 4),
        (32_768, 32_768, run(3, 100), 2),
        (8000, 8000, run(0, 2100), 2),
    ] {
        let numbers = ascending(&mut rng, k, given);
        let slices = noise(&mut rng, given, len);
        let mut all = on_every_backend(k).map(|code| sums(&code, &numbers, &slices, &exponents));
        let first = all.next().unwrap();
        assert!(all.all(|other| other == first), "k = {k}");

        let last = exponents.len() - 1;
        for (row, at) in [(0, 0), (last / 2, len / 4 * 2), (last, len - 2)] {
            let mut column = vec![0; k];
            for (&i, slice) in numbers.iter().zip(&slices) {
                column[i as usize] = u16::from_le_bytes([slice[at], slice[at + 1]]);
            }
            let expected = textbook::par2::recovery(&field, &column, exponents[row]).unwrap();
            assert_eq!(first[row][at..at + 2], expected.to_le_bytes(), "k = {k}");
        }
    }
}

#[test]
fn rebuilding_takes_runs_gaps_and_scattered_exponents() {
    let mut rng = Rng::with_seed(26);
    for (t, exponents) in [
        (1, run(9, 1)),
        (60, run(0, 60)),
        (300, run(65_000, 400)),
        (70, ascending(&mut rng, 100, 72)),
        (40, ascending(&mut rng, 65_535, 42)),
    ] {
        let wrong = ascending(&mut rng, 2000, t);
        let errors = noise(&mut rng, t, 70);
        for code in on_every_backend(2000) {
            let syndromes = sums(&code, &wrong, &errors, &exponents);
            let mut found = vec![vec![1; 70]; t];
            let outputs = &mut views_mut(&mut found);
            code.rebuild(&exponents, &views(&syndromes), &wrong, outputs)
                .unwrap();
            assert!(found == errors, "t = {t}");
        }
    }
}

#[test]
fn rebuilding_thousands_by_the_transforms() {
    let mut rng = Rng::with_seed(28);
    // One tile and a part; a whole coset of terms, with gaps; and Ω in two products.
    for (t, exponents, len) in [
        (900, run(5, 900), 326),
        (1024, ascending(&mut rng, 1040, 1030), 6),
        (16_500, run(40_000, 16_500), 2),
    ] {
        let wrong = ascending(&mut rng, 32_768, t);
        let errors = noise(&mut rng, t, len);
        let syndromes = sums(&Par2::new(32_768).unwrap(), &wrong, &errors, &exponents);
        for code in on_every_backend(32_768) {
            let mut found = vec![vec![1; len]; t];
            let outputs = &mut views_mut(&mut found);
            code.rebuild(&exponents, &views(&syndromes), &wrong, outputs)
                .unwrap();
            assert!(found == errors, "t = {t}");
        }
    }
}

#[test]
fn singular_rows_are_passed_over_or_refused() {
    // Slices 0 and 2 have the logs 1 and 4, and so the same powers at multiples of 65,535 / 3.
    let code = Par2::new(3).unwrap();
    let errors = noise(&mut Rng::with_seed(27), 2, 4);
    for (exponents, is_solved) in [(&[0, 21_845][..], false), (&[0, 21_845, 60_000], true)] {
        let syndromes = sums(&code, &[0, 2], &errors, exponents);
        let mut found = vec![vec![7; 4]; 2];
        let outputs = &mut views_mut(&mut found);
        let result = code.rebuild(exponents, &views(&syndromes), &[0, 2], outputs);
        if is_solved {
            assert_eq!((result, &found), (Ok(()), &errors));
        } else {
            assert!(result.unwrap_err().is_uncorrectable() && found == [[7; 4]; 2]);
        }
    }
}

/// The errors of k data slices and then r recovery slices.
struct Wreck {
    k: usize,
    errors: Rows,
    hints: Vec<Damage>,
    rng: Rng,
}

impl Wreck {
    fn new(k: usize, r: usize, len: usize) -> Self {
        Self {
            k,
            errors: vec![vec![0; len]; k + r],
            hints: Vec::new(),
            rng: Rng::with_seed((k + r + len) as u64),
        }
    }

    fn flips(mut self, count: usize, slices: usize) -> Self {
        for _ in 0..count {
            let slice = &mut self.errors[self.rng.usize(..slices)];
            let at = self.rng.usize(..slice.len());
            slice[at] ^= 1 << self.rng.u8(..8);
        }
        self
    }

    /// Spoils a share of the sectors, in which the errors repeat after `period` bytes.
    fn sectors(mut self, percent: u32, size: usize, period: usize) -> Self {
        let pattern = noise(&mut self.rng, 1, period).remove(0);
        let mut disk = self.errors.concat();
        for sector in disk.chunks_mut(size) {
            if self.rng.u32(..100) >= percent {
                continue;
            }
            let repeated = pattern.iter().cycle().skip(self.rng.usize(..period));
            sector.iter_mut().zip(repeated).for_each(|(a, b)| *a = *b);
        }
        self.errors = disk.chunks(self.errors[0].len()).map(Vec::from).collect();
        self
    }

    fn lost(mut self, slices: std::ops::Range<usize>) -> Self {
        for slice in slices {
            self.rng.fill(&mut self.errors[slice]);
            self.hints.push(self.whole(slice, Certainty::Lost));
        }
        self
    }

    /// Says where the errors so far are, as zeros would show.
    fn seen(mut self) -> Self {
        for (slice, errors) in self.errors.iter().enumerate() {
            let mut start = 0;
            for run in errors
                .as_chunks()
                .0
                .chunk_by(|a, b| (*a == [0; 2]) == (*b == [0; 2]))
            {
                let bytes = start..start + 2 * run.len() as u32;
                start = bytes.end;
                if run[0] != [0; 2] {
                    self.hints.push(Damage {
                        slice: slice as u32,
                        bytes,
                        certainty: Certainty::Likely,
                    });
                }
            }
        }
        self
    }

    fn whole(&self, slice: usize, certainty: Certainty) -> Damage {
        Damage {
            slice: slice as u32,
            bytes: 0..self.errors[0].len() as u32,
            certainty,
        }
    }

    /// Rescues it, and gives the columns in doubt. Every other column must be right.
    fn doubtful_columns(&self, code: &Par2) -> usize {
        let (data, recovery) = self.errors.split_at(self.k);
        let mut data = data.to_vec();
        let mut syndromes = recovery.to_vec();
        let exponents = run(0, recovery.len() as u32);
        let numbers = run(0, self.k as u32);
        let outputs = &mut views_mut(&mut syndromes);
        code.add_slices(&numbers, &views(&data), &exponents, outputs)
            .unwrap();
        let is_wrong = |&slice: &usize| data[slice].iter().any(|&byte| byte != 0);
        let suspects = (0..self.k).filter(is_wrong);
        let mut damage = self.hints.clone();
        damage.extend(suspects.map(|slice| self.whole(slice, Certainty::Possible)));

        let rescue = code.rescue(&exponents, &views(&syndromes), &damage);
        let Rescue {
            fixes, doubtful, ..
        } = rescue.unwrap();
        for Fix {
            slice,
            offset,
            error,
        } in fixes
        {
            data[usize::from(slice)][offset as usize] ^= error[0];
            data[usize::from(slice)][offset as usize + 1] ^= error[1];
        }
        for slice in &mut data {
            for bytes in &doubtful {
                slice[bytes.start as usize..bytes.end as usize].fill(0);
            }
        }
        assert!(data.iter().flatten().all(|&byte| byte == 0));
        doubtful.iter().map(|bytes| bytes.len() / 2).sum()
    }
}

#[test]
fn rescue_reaches_far_past_the_count_of_slices() {
    const RANDOM: usize = 1 << 20;
    let wreck = || Wreck::new(400, 60, 1000);
    for (name, wreck) in [
        ("flips in the data", wreck().flips(6000, 400)),
        ("flips in both", wreck().flips(1200, 460)),
        ("sectors", wreck().sectors(7, 256, RANDOM)),
        ("short sectors", wreck().sectors(5, 48, RANDOM)),
        ("sectors that repeat", wreck().sectors(3, 256, 7)),
        (
            "lost and sectors",
            wreck().sectors(2, 256, RANDOM).lost(9..39),
        ),
        ("lost and flips", wreck().flips(150, 460).lost(9..29)),
        (
            "sectors and flips",
            wreck().sectors(4, 256, RANDOM).flips(200, 460),
        ),
        ("wipes", wreck().sectors(8, 16, RANDOM).seen()),
        (
            "wipes and flips",
            wreck().sectors(5, 256, RANDOM).seen().flips(100, 460),
        ),
        ("three rows", Wreck::new(50, 3, 1000).flips(12, 50)),
    ] {
        for code in on_every_backend(wreck.k) {
            assert_eq!(wreck.doubtful_columns(&code), 0, "{name}");
        }
    }
}

#[test]
fn flips_among_lost_sectors_of_data_and_recovery_slices() {
    const RANDOM: usize = 1 << 20;
    let (k, r) = (3000, 300);
    let wreck = || Wreck::new(k, r, 4000);
    for (name, wreck, flips) in [
        ("noise", wreck().sectors(2, 1024, RANDOM), 1500),
        ("wipes", wreck().sectors(3, 512, RANDOM).seen(), 1500),
        ("dense flips", wreck().sectors(1, 4096, RANDOM), 8000),
    ] {
        let wreck = wreck.flips(flips, k + r);
        for code in on_every_backend(k) {
            assert_eq!(wreck.doubtful_columns(&code), 0, "{name}");
        }
    }
}

/// The differences between two copies of k slices, which have each lost a share of them.
struct Copies {
    /// The errors of the first copy.
    errors: Rows,
    numbers: Vec<u32>,
    changes: Rows,
    /// Whether each change is right.
    verdicts: Vec<bool>,
}

impl Copies {
    fn new(rng: &mut Rng, k: u32, percent: u32, error: fn(&mut Rng) -> Vec<u8>) -> Self {
        let (mut errors, mut numbers, mut changes, mut verdicts) = (vec![], vec![], vec![], vec![]);
        for slice in 0..k {
            let [first, second] = [(); 2].map(|()| match rng.u32(..100) < percent {
                true => error(rng),
                false => vec![0; 128],
            });
            if first != second {
                numbers.push(slice);
                changes.push(first.iter().zip(&second).map(|(a, b)| a ^ b).collect());
                verdicts.push(second == [0; 128]);
            }
            errors.push(first);
        }
        Self {
            errors,
            numbers,
            changes,
            verdicts,
        }
    }

    fn choose(&self, code: &Par2, exponents: &[u32]) -> Result<Vec<bool>> {
        let all = run(0, self.errors.len() as u32);
        let syndromes = sums(code, &all, &self.errors, exponents);
        code.choose(
            exponents,
            &views(&syndromes),
            &self.numbers,
            &views(&self.changes),
        )
    }
}

#[test]
fn choosing_decides_more_changes_than_there_are_syndromes() {
    let random: fn(&mut Rng) -> Vec<u8> = |rng| noise(rng, 1, 128).remove(0);
    let text = |rng: &mut Rng| (0..128).map(|_| rng.lowercase() as u8).collect();
    let padded = |rng: &mut Rng| [noise(rng, 1, 40).remove(0), vec![0; 88]].concat();
    let mut rng = Rng::with_seed(40);
    let with_a_gap = [run(0, 31), run(63, 70)].concat();
    for (k, percent, exponents) in [
        (100, 12, run(0, 10)),
        (1000, 12, with_a_gap),
        (600, 22, run(9, 60)),
    ] {
        for error in [random, text, padded] {
            let copies = Copies::new(&mut rng, k, percent, error);
            assert!(copies.changes.len() > exponents.len());
            for code in on_every_backend(k as usize) {
                assert_eq!(
                    copies.choose(&code, &exponents).as_ref(),
                    Ok(&copies.verdicts)
                );
            }
        }
    }
    let hopeless = Copies::new(&mut rng, 600, 40, random);
    let result = hopeless.choose(&Par2::new(600).unwrap(), &run(0, 60));
    assert!(result.unwrap_err().is_uncorrectable());
}

#[test]
fn changes_that_reach_into_one_column_do_not_spoil_the_choice() {
    let mut rng = Rng::with_seed(41);
    let mut copies = Copies::new(&mut rng, 100, 12, |rng| noise(rng, 1, 128).remove(0));
    let wide = copies.verdicts.len();
    for slice in 100..120 {
        let sliver = [noise(&mut rng, 1, 2).remove(0), vec![0; 126]].concat();
        copies.errors.push(sliver.clone());
        copies.numbers.push(slice);
        copies.changes.push(sliver);
    }
    let chosen = copies.choose(&Par2::new(120).unwrap(), &run(0, 10));
    assert_eq!(chosen.unwrap()[..wide], copies.verdicts);
}

#[test]
fn wipes_are_solved_in_more_rows_than_can_be_eliminated() {
    let k = 4000;
    let lost = limits::MAX_PAR2_JOINT_ROWS;
    let wreck = Wreck::new(k, lost + 20, 4).lost(0..lost);
    let wreck = wreck.lost(k + 1500..k + 1510);
    assert_eq!(wreck.doubtful_columns(&Par2::new(k).unwrap()), 0);
}

#[test]
fn columns_past_rescue_are_listed_and_the_others_are_solved() {
    let mut wreck = Wreck::new(200, 20, 400).flips(300, 200);
    for slice in &mut wreck.errors[..50] {
        wreck.rng.fill(&mut slice[100..120]);
    }
    assert_eq!(wreck.doubtful_columns(&Par2::new(200).unwrap()), 10);
}

#[test]
fn misuse_is_named() {
    use ErrorKind::*;
    refused(Par2::new(0), Parameter, "from 1 to 32768 slices, not 0");
    refused(Par2::new(32_769), Parameter, "not 32769");
    let code = Par2::new(3).unwrap();
    let add = |numbers: &[u32], slices: &[&[u8]], exponent: u32| {
        code.add_slices(numbers, slices, &[exponent], &mut [&mut [0; 2]])
    };
    refused(add(&[1, 1], &[b"ab", b"cd"], 0), Position, "must ascend");
    refused(add(&[3], &[b"ab"], 0), Position, "slice 3 is past the last");
    refused(add(&[0], &[b"ab"], 65_535), Position, "exponent 65535");
    refused(add(&[0], &[b"abc"], 0), Length, "symbols of 2 bytes");
    refused(add(&[0], &[b"abcd"], 0), Length, "must have length 4");
    refused(add(&[0, 1], &[b"ab"], 0), Length, "slices has length 1");
    let rescue = |slice: u32, end: u32| {
        let damage = Damage {
            slice,
            bytes: 0..end,
            certainty: Certainty::Lost,
        };
        code.rescue(&[0], &[b"ab"], &[damage])
    };
    refused(rescue(4, 2), Position, "damage is in slice 4");
    refused(rescue(0, 3), Position, "outside its 2 bytes");
    refused(code.rescue(&[], &[], &[]), Length, "no syndromes");
    let choose = |numbers: &[u32], change: &[u8]| code.choose(&[0], &[b"ab"], numbers, &[change]);
    refused(choose(&[3], b"ab"), Position, "slice 3 is past the last");
    refused(choose(&[0, 1], b"ab"), Length, "changes has length 1");
    refused(choose(&[0], b"abcd"), Length, "a change has length 4");
}
