//! Divides a search's work among the methods, in fixed shares.

/// How to search past the reach of hard decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoftMethod {
    /// The methods that suit the code and the input, in turn.
    Auto,
    /// Ordered statistics on the binary image, with box-and-match. Best on Gaussian noise.
    OrderedStatistics,
    /// Generalised minimum distance, then random trials. Best on bursts and for FSK.
    ErasureTrials,
    /// Koetter and Vardy's algebraic soft decoding, by interpolation.
    KoetterVardy,
}

/// A method that works a turn at a time.
#[derive(Clone, Copy)]
pub(super) enum Strategy {
    OrderedStatistics,
    ErasureTrials,
}

/// The evidence that steers a method.
#[derive(Clone, Copy)]
pub(super) enum View {
    Plain,
    /// See [`Evidence::impulsive`](super::evidence::Evidence::impulsive).
    Impulsive,
}

/// One method on one view.
pub(super) struct Task {
    pub strategy: Strategy,
    pub view: View,
    share: u64,
    pub spent: u64,
}

/// Each method's share of the work on one view.
#[derive(Clone, Copy, Default)]
struct Shares {
    ordered_statistics: u64,
    erasure_trials: u64,
}

/// Each task starts as if it had spent 1 / this of the budget. So the one with the largest share,
/// which decodes most words, runs alone for a while.
const HEAD_START: u64 = 16;

pub(super) struct Schedule {
    /// The tasks. Of those that are equally far behind, the first runs.
    tasks: [Task; 4],
    head_start: u64,
}

impl Schedule {
    /// `is_bitwise` says that the evidence is of bits, and `can_eliminate` that the budget covers
    /// the elimination in ordered statistics. That method is the best on Gaussian noise, so it then
    /// gets the largest share.
    pub fn new(method: SoftMethod, is_bitwise: bool, can_eliminate: bool, budget: u64) -> Self {
        let mut plain = Shares::default();
        let mut impulsive = Shares::default();
        match method {
            SoftMethod::OrderedStatistics => {
                plain.ordered_statistics = 2;
                impulsive.ordered_statistics = 1;
            }
            SoftMethod::Auto if is_bitwise && can_eliminate => {
                plain = Shares {
                    ordered_statistics: 6,
                    erasure_trials: 1,
                };
                impulsive = Shares {
                    ordered_statistics: 2,
                    erasure_trials: 1,
                };
            }
            _ => {
                plain.erasure_trials = 2;
                impulsive.erasure_trials = 1;
            }
        }
        // Only bits have an impulsive view.
        if !is_bitwise {
            impulsive = Shares::default();
        }
        let task = |strategy, view, share| Task {
            strategy,
            view,
            share,
            spent: 0,
        };
        Self {
            tasks: [
                task(
                    Strategy::OrderedStatistics,
                    View::Plain,
                    plain.ordered_statistics,
                ),
                task(Strategy::ErasureTrials, View::Plain, plain.erasure_trials),
                task(
                    Strategy::OrderedStatistics,
                    View::Impulsive,
                    impulsive.ordered_statistics,
                ),
                task(
                    Strategy::ErasureTrials,
                    View::Impulsive,
                    impulsive.erasure_trials,
                ),
            ],
            head_start: budget / HEAD_START,
        }
    }

    /// The task that has done the least work for its share.
    pub fn furthest_behind(&mut self) -> &mut Task {
        let entered = self.tasks.iter_mut().filter(|task| task.share > 0);
        entered
            .min_by_key(|task| (task.spent + self.head_start) / task.share)
            .expect("some method has a share")
    }
}
