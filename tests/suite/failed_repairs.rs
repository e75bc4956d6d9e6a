//! What a call on many words leaves behind when some of them are beyond repair.

use corrigo::*;

use crate::shards::{column, views};
use crate::support::*;

/// A set of shards as it was stored, and as it is now.
struct Set {
    code: ReedSolomon,
    sent: Vec<Vec<u8>>,
    shards: Vec<Vec<u8>>,
    missing: Vec<u32>,
}

impl Set {
    /// The last `missing` shards are lost.
    fn new(rng: &mut Rng, k: usize, parity: usize, missing: usize, len: usize) -> Self {
        let n = k + parity;
        let code = ReedSolomon::standard("backblaze", Some((n, k))).unwrap();
        let mut sent = vec![vec![0; len]; n];
        sent.iter_mut().for_each(|shard| rng.fill(shard));
        code.encode_shards(&mut views(&mut sent)).unwrap();
        let mut shards = sent.clone();
        shards[n - missing..]
            .iter_mut()
            .for_each(|shard| shard.fill(0));
        Self {
            code,
            sent,
            shards,
            missing: (n - missing..n).map(|i| i as u32).collect(),
        }
    }

    fn present(&self) -> usize {
        self.code.n() - self.missing.len()
    }

    fn limit(&self) -> usize {
        (self.present() - self.code.k()) / 2
    }

    fn spoil(&mut self, rng: &mut Rng, shards: &[u32], column: usize) {
        shards
            .iter()
            .for_each(|&i| self.shards[i as usize][column] ^= rng.u8(1..));
    }

    /// Gives one column more errors than the limit, such that it fails.
    fn spoil_beyond_repair(&mut self, rng: &mut Rng, j: usize) {
        while self
            .code
            .decode(
                RsMethod::Auto,
                &mut column(&self.shards, j),
                &self.missing,
                None,
            )
            .is_ok()
        {
            let shards = positions(rng, self.present(), self.limit() + 1);
            self.spoil(rng, &shards, j);
        }
    }

    /// Repairs the set. If that fails, returns how many right bytes of present shards it made
    /// wrong.
    fn harm_of_repair(&mut self) -> Option<usize> {
        let before = self.shards.clone();
        let mut corrupt = vec![false; self.code.n()];
        let outcome = self.code.repair_shards(
            &mut views(&mut self.shards),
            &self.missing,
            Some(&mut corrupt),
        );
        assert!((0..self.present()).all(|i| corrupt[i] == (self.shards[i] != before[i])));
        assert!(outcome.err()?.is_uncorrectable());
        let spoiled = |i: usize| {
            let changes = differences(&self.shards[i], &before[i]);
            changes
                .iter()
                .filter(|&&j| before[i][j as usize] == self.sent[i][j as usize])
                .count()
        };
        Some((0..self.present()).map(spoiled).sum())
    }

    fn wrong_columns(&self) -> Vec<usize> {
        (0..self.sent[0].len())
            .filter(|&j| column(&self.shards, j) != column(&self.sent, j))
            .collect()
    }
}

/// Data shards, parity shards, and how many are missing.
const SHAPES: [(usize, usize, usize); 9] = [
    (10, 4, 0),
    (4, 2, 0),
    (6, 3, 0),
    (10, 4, 1),
    (10, 4, 2),
    (10, 2, 0),
    (17, 6, 0),
    (100, 4, 0),
    (200, 2, 0),
];

#[test]
fn a_rebuild_still_saves_a_set_with_one_wiped_shard_too_many() {
    let mut rng = Rng::with_seed(110);
    for (k, parity, missing) in SHAPES {
        let mut set = Set::new(
            &mut rng,
            k,
            parity,
            missing,
            if k < 100 { 65536 } else { 4096 },
        );
        let wiped = positions(&mut rng, set.present(), set.limit() + 1);
        wiped.iter().for_each(|&i| set.shards[i as usize].fill(0));
        // With three spares or more they are named, and the repair succeeds.
        let harm = (parity - missing < 3).then_some(0);
        assert_eq!(set.harm_of_repair(), harm, "{k}+{parity}");
        set.code
            .rebuild_shards(&mut views(&mut set.shards), &[wiped, set.missing].concat())
            .unwrap();
        assert!(set.shards == set.sent, "{k}+{parity}");
    }
}

#[test]
fn a_wiped_sector_of_any_length_spoils_no_good_byte() {
    let mut rng = Rng::with_seed(111);
    for (k, parity, missing) in SHAPES {
        for sector in [8, 32, 128, 512].repeat(12) {
            let mut set = Set::new(&mut rng, k, parity, missing, 1500);
            let wiped = positions(&mut rng, set.present(), set.limit() + 1);
            wiped
                .iter()
                .for_each(|&i| set.shards[i as usize][900..][..sector].fill(0));
            // The widest codes can take every column of a short sector for a repairable one.
            assert_eq!(
                set.harm_of_repair().unwrap_or(0),
                0,
                "{k}+{parity}, {sector} columns"
            );
        }
    }
}

#[test]
fn wiped_shards_of_a_sparse_file_are_not_corrected_to_zeros() {
    let mut rng = Rng::with_seed(116);
    for (wiped, harm) in [(&[0, 10, 11][..], None), (&[0, 10, 11, 13], Some(0))] {
        // Past a short header, only the first data shard has anything in it.
        let mut set = Set::new(&mut rng, 10, 4, 0, 4096);
        set.sent[1..10]
            .iter_mut()
            .for_each(|shard| shard[40..].fill(0));
        set.code.encode_shards(&mut views(&mut set.sent)).unwrap();
        set.shards = set.sent.clone();
        wiped.iter().for_each(|&i| set.shards[i].fill(0));
        assert_eq!(set.harm_of_repair(), harm);
        assert_eq!(set.shards == set.sent, harm.is_none());
    }
}

#[test]
fn a_dead_shard_does_not_vouch_for_corrections_in_others() {
    let mut rng = Rng::with_seed(112);
    for _ in 0..300 {
        let mut set = Set::new(&mut rng, 4, 2, 0, 300);
        rng.fill(&mut set.shards[0]);
        (0..rng.usize(3..20)).for_each(|j| set.spoil(&mut rng, &[1], j));
        assert_eq!(set.harm_of_repair(), Some(0));
    }
}

#[test]
fn one_bad_column_leaves_the_others_mended() {
    let mut rng = Rng::with_seed(113);
    for (k, parity, missing) in SHAPES {
        // The same shards are corrupt throughout; or different ones in every column, or in every
        // tenth.
        for (is_scattered, step) in [(false, 1), (true, 1), (true, 10)] {
            let mut set = Set::new(&mut rng, k, parity, missing, 3000);
            let mut corrupt = positions(&mut rng, set.present(), set.limit());
            for j in (0..3000).step_by(step) {
                if is_scattered {
                    corrupt = positions(&mut rng, set.present(), set.limit());
                }
                set.spoil(&mut rng, &corrupt, j);
            }
            set.spoil_beyond_repair(&mut rng, 1234);
            assert_eq!(set.harm_of_repair(), Some(0));
            assert_eq!(
                set.wrong_columns(),
                [1234],
                "{k}+{parity}, {missing} missing, every {step}"
            );
        }
    }
}

#[test]
fn light_corrections_are_made_beside_a_sector_that_is_beyond_repair() {
    let mut rng = Rng::with_seed(114);
    let mut set = Set::new(&mut rng, 10, 4, 0, 8192);
    for j in 0..512 {
        set.spoil(&mut rng, &[2, 5, 11], j);
    }
    for j in (600..8192).step_by(500) {
        let shard = rng.u32(..14);
        set.spoil(&mut rng, &[shard], j);
    }
    assert_eq!(set.harm_of_repair(), Some(0));
    assert!(set.wrong_columns().into_iter().eq(0..512));
}

/// The manual warns of this, and gives the remedy.
#[test]
fn the_words_of_a_frame_stand_alone_so_only_a_limit_prevents_miscorrections() {
    let mut rng = Rng::with_seed(115);
    let depth = 16384;
    let mut set = Set::new(&mut rng, 10, 4, 0, depth);
    (0..depth).for_each(|j| set.spoil(&mut rng, &[0, 1, 2], j));
    let miscorrections = |code: &ReedSolomon| {
        let mut results = vec![0; depth];
        let layout = Layout::interleaved(depth);
        code.decode_frame(
            RsMethod::Auto,
            layout,
            &mut set.shards.concat(),
            &[],
            Some(&mut results),
        )
        .unwrap_err();
        results.iter().filter(|&&result| result >= 0).count()
    };
    assert!(miscorrections(&set.code) > 0);
    assert_eq!(miscorrections(&set.code.with_limit(1).unwrap()), 0);
}
