//! Times Corrigo with Criterion and, inside every sample, each of its peers. A ratio is the median
//! of those pairs, so a slow spell of the machine hits both sides alike.

use std::ffi::CStr;
use std::fmt::Write;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// The name of the back end in use.
pub fn backend() -> &'static str {
    let name = unsafe { CStr::from_ptr(corrigo::ffi::corrigo_backend()) };
    name.to_str().unwrap()
}

pub fn has_gfni() -> bool {
    matches!(backend(), "gfni" | "avx512")
}

/// One decoder on one set of words.
pub struct Work {
    name: String,
    words: usize,
    pass: Box<dyn FnMut() -> Duration>,
}

/// A peer's work, or how to install the peer.
pub type Peer = Result<Work, String>;

impl Work {
    /// Each pass copies `input` to a buffer, times `run` on it, and checks that it became
    /// `expected`.
    pub fn new<T: Copy + PartialEq + 'static>(
        name: &str,
        words: usize,
        input: Vec<T>,
        expected: Vec<T>,
        mut run: impl FnMut(&mut [T]) + 'static,
    ) -> Self {
        let mut buffer = input.clone();
        let who = name.to_owned();
        let pass = move || {
            buffer.copy_from_slice(&input);
            let start = Instant::now();
            run(&mut buffer);
            let elapsed = start.elapsed();
            assert!(buffer == expected, "{who} gave a wrong result");
            elapsed
        };
        Self {
            name: name.to_owned(),
            words,
            pass: Box::new(pass),
        }
    }

    /// Work that fills an output.
    pub fn writing<T: Copy + Default + PartialEq + 'static>(
        name: &str,
        words: usize,
        expected: Vec<T>,
        run: impl FnMut(&mut [T]) + 'static,
    ) -> Self {
        Self::new(
            name,
            words,
            vec![T::default(); expected.len()],
            expected,
            run,
        )
    }

    pub fn named(self, name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..self
        }
    }

    /// Marks a peer that has an easier task. The table shows it, but not as the strongest.
    pub fn on_other_work(self) -> Self {
        let name = format!("{} (other work)", self.name);
        self.named(&name)
    }

    /// Nanoseconds a word in the best of `passes`, and the time of them all.
    fn sample(&mut self, passes: u64) -> (f64, Duration) {
        let times: Vec<Duration> = (0..passes).map(|_| (self.pass)()).collect();
        (
            times.iter().min().unwrap().as_nanos() as f64 / self.words as f64,
            times.iter().sum(),
        )
    }
}

struct Row {
    case: String,
    peer: String,
    target: Option<f64>,
    /// Nanoseconds a word: Corrigo's, then the peer's.
    samples: Vec<[f64; 2]>,
}

pub struct Bench {
    criterion: Criterion,
    rows: Vec<Row>,
    missing: Vec<String>,
    backend: &'static str,
}

impl Bench {
    pub fn new() -> Self {
        let criterion = Criterion::default()
            .sample_size(11)
            .nresamples(2000)
            // The ratios come from the pairs, so Criterion's own timing can be brief.
            .warm_up_time(Duration::from_millis(10))
            .measurement_time(Duration::from_millis(20))
            .configure_from_args();
        Self {
            criterion,
            rows: Vec::new(),
            missing: Vec::new(),
            backend: backend(),
        }
    }

    /// `target`, on the back end that it was set for. From AVX2 on, each must also meet the targets
    /// of those before it.
    pub fn on(&self, backend: &str, target: f64) -> Option<f64> {
        let rank = |name: &str| {
            ["avx2", "gfni", "avx512"]
                .iter()
                .position(|&other| other == name)
        };
        let is_later = rank(backend).is_some() && rank(self.backend) > rank(backend);
        (self.backend == backend || is_later).then_some(target)
    }

    /// Runs a case if the filter lets it. `make` gives Corrigo's work and the peers'; `targets`
    /// are the least ratios wanted against the first peers.
    pub fn case(
        &mut self,
        name: &str,
        targets: &[Option<f64>],
        make: impl Fn() -> (Work, Vec<Peer>),
    ) {
        // `report.py` saves time on its repeats by naming the first words of cases to leave out.
        if std::env::var("CORRIGO_BENCH_SKIP").is_ok_and(|skipped| {
            skipped
                .split_whitespace()
                .any(|start| name.starts_with(start))
        }) {
            return;
        }
        let mut made = None;
        let mut rows = Vec::new();
        let mut group = self.criterion.benchmark_group(self.backend);
        group
            .sampling_mode(SamplingMode::Flat)
            .bench_function(name, |bencher| {
                let (ours, peers) = made.get_or_insert_with(&make);
                rows.resize(peers.len(), Vec::new());
                bencher.iter_custom(|passes| {
                    let time = |work: &mut Work| {
                        let (first, taken) = work.sample(1);
                        let more =
                            Duration::from_millis(4).div_duration_f64(taken).min(20.0) as u64;
                        if more == 0 {
                            first
                        } else {
                            work.sample(more).0
                        }
                    };
                    for (peer, samples) in peers.iter_mut().zip(&mut rows) {
                        if let Ok(peer) = peer {
                            samples.push([time(ours), time(peer)]);
                        }
                    }
                    ours.sample(passes).1
                });
            });
        group.finish();
        for (i, (peer, samples)) in made
            .into_iter()
            .flat_map(|(_, peers)| peers)
            .zip(rows)
            .enumerate()
        {
            match peer {
                Ok(peer) => self.rows.push(Row {
                    case: name.into(),
                    peer: peer.name,
                    target: targets.get(i).copied().flatten(),
                    samples,
                }),
                Err(hint) if !self.missing.contains(&hint) => self.missing.push(hint),
                Err(_) => {}
            }
        }
    }

    /// Prints the ratios, and writes them to the file that `CORRIGO_BENCH_OUT` names.
    pub fn report(self) {
        let mut table = String::new();
        let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let field = |name| {
            info.lines()
                .find_map(|line| line.strip_prefix(name)?.split(": ").nth(1))
                .unwrap_or("unknown")
        };
        println!(
            "\n{} (family {}, model {}), {} back end",
            field("model name"),
            field("cpu family"),
            field("model\t"),
            self.backend
        );
        println!("{:<64} {:>11} {:>15}  peer", "case", "ns a word", "ratio");
        for Row {
            case,
            peer,
            target,
            samples,
        } in self.rows.iter().filter(|row| !row.samples.is_empty())
        {
            let median = |of: fn(&[f64; 2]) -> f64| {
                let mut values: Vec<f64> = samples.iter().map(of).collect();
                values.sort_by(f64::total_cmp);
                values[values.len() / 2]
            };
            let time = median(|pair| pair[0]);
            let ratio = median(|pair| pair[1] / pair[0]);
            // A unit of time is no peer, so that row gives a cost, and its target is a ceiling.
            let is_unit = peer.starts_with("unit");
            let show = |ratio: f64| {
                if is_unit {
                    format!("{:.3} units", 1.0 / ratio)
                } else {
                    format!("{ratio:.3}x")
                }
            };
            let verdict = target.map(|target| {
                format!(
                    "; target {}{}",
                    show(target),
                    if ratio < target { " MISSED" } else { "" }
                )
            });
            println!(
                "{case:<64} {time:>11.2} {:>15}  {peer}{}",
                show(ratio),
                verdict.unwrap_or_default()
            );
            writeln!(table, "{}\t{case}\t{peer}\t{time}\t{ratio}", self.backend).unwrap();
        }
        self.missing
            .iter()
            .for_each(|hint| println!("Missing peer: {hint}"));
        if let Some(path) = std::env::var_os("CORRIGO_BENCH_OUT") {
            std::fs::write(path, table).unwrap();
        }
    }
}
