//! Shows progress: as a bar on a terminal, or as par2's percentages, which go to a pipe too.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard};

use indicatif::{ProgressBar, ProgressStyle};

use crate::style::{Dialect, Style};

const TEMPLATE: &str = "{msg:<10} [{wide_bar}] {percent:>3}%  {eta} left";

/// par2 counts in tenths of a percent.
const WHOLE: u64 = 1000;

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Creating,
    Loading,
    Verifying,
    Checking,
    Searching,
    Merging,
    Rebuilding,
    Rescuing,
    Trapping,
    Writing,
}

pub enum Progress {
    Bar(ProgressBar),
    Percentages(Mutex<Percentage>),
}

#[derive(Default)]
pub struct Percentage {
    /// The step's label, or `None` if the step is not shown.
    label: Option<&'static str>,
    /// The repair's label, once it is known to be possible. All its steps share one percentage.
    repair_label: Option<&'static str>,
    /// The part of the whole that this step covers.
    span: Range<u64>,
    shown: u64,
    done: u64,
    bytes: u64,
}

impl Progress {
    pub fn new(style: Style, dialect: Dialect) -> Self {
        match (style, dialect) {
            (Style::Normal | Style::Verbose, Dialect::Par2) => Self::Percentages(Mutex::default()),
            (Style::Silent | Style::Quiet, _) => Self::Bar(ProgressBar::hidden()),
            _ => {
                let look = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
                Self::Bar(ProgressBar::no_length().with_style(look.progress_chars("=> ")))
            }
        }
    }

    /// Starts a step that handles about this many `bytes`.
    pub fn start(&self, step: Step, bytes: u64) {
        match self {
            Self::Bar(bar) => {
                bar.reset();
                bar.set_length(bytes);
                bar.set_message(format!("{step:?}"));
            }
            Self::Percentages(percentage) => lock(percentage).start(step, bytes),
        }
    }

    pub fn advance(&self, bytes: usize) {
        match self {
            Self::Bar(bar) => bar.inc(bytes as u64),
            Self::Percentages(percentage) => lock(percentage).advance(bytes as u64),
        }
    }

    /// From here on the steps are those of a repair, which par2 shows under this `label`.
    pub fn start_repair(&self, label: &'static str) {
        if let Self::Percentages(percentage) = self {
            *lock(percentage) = Percentage {
                repair_label: Some(label),
                ..Percentage::default()
            };
        }
    }

    /// Clears the display before a report is printed.
    pub fn clear(&self) {
        match self {
            Self::Bar(bar) => bar.finish_and_clear(),
            Self::Percentages(percentage) => *lock(percentage) = Percentage::default(),
        }
    }
}

fn lock(percentage: &Mutex<Percentage>) -> MutexGuard<'_, Percentage> {
    percentage.lock().expect("no thread panics with the lock")
}

impl Percentage {
    fn start(&mut self, step: Step, bytes: u64) {
        (self.label, self.span) = match (self.repair_label, step) {
            (Some(label), Step::Rebuilding) => (Some(label), self.shown..WHOLE / 2),
            (Some(label), Step::Writing) => (Some(label), self.shown..WHOLE),
            (Some(_), _) => (None, self.shown..self.shown),
            (None, Step::Creating) => (Some("Processing"), 0..WHOLE),
            (None, Step::Loading) => (Some("Loading"), 0..WHOLE),
            (None, Step::Verifying | Step::Checking | Step::Searching) => {
                (Some("Scanning"), 0..WHOLE)
            }
            (None, _) => (Some("Solving"), 0..WHOLE),
        };
        self.shown = self.span.start;
        self.done = 0;
        self.bytes = bytes.max(1);
    }

    fn advance(&mut self, bytes: u64) {
        let Some(label) = self.label else {
            return;
        };
        self.done = self.done.saturating_add(bytes).min(self.bytes);
        let fraction = self.done as f64 / self.bytes as f64;
        let width = self.span.end.saturating_sub(self.span.start);
        let now = self.span.start + (width as f64 * fraction) as u64;
        if now > self.shown {
            self.shown = now;
            let mut out = io::stdout().lock();
            // A caller that has stopped reading still wants the work done.
            let _ = write!(out, "{label}: {}.{}%\r", now / 10, now % 10).and_then(|()| out.flush());
        }
    }
}
