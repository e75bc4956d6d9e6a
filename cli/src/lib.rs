//! The `corrigo` command: files, packets and hashes around [`corrigo::Par2`].
//!
//! It is a library so that the tests and the fuzzer can reach the parser. Its API is not stable.
//!
//! `create` writes a set, and `update` brings one up to date. To verify or repair one, `check`
//! takes these steps:
//!
//! | Module | Step |
//! |---|---|
//! | `format` | Reads the set's description and finds its recovery slices, damaged or not. |
//! | `names` | Decides where each file belongs. |
//! | `survey` | Finds each data slice on the disk, and says whether it is right. |
//! | `mend` | Works out a patch for each wrong slice. It changes no file. |
//! | `disk` | Writes the mended files, and puts in place those whose hashes are right. |
//! | `report` | Says what was found and done. |
#![forbid(unsafe_code)]

mod args;
mod budget;
mod buffer;
mod check;
mod context;
mod create;
mod disk;
mod errno;
mod failure;
pub mod format;
mod hash;
pub mod limits;
mod mend;
pub mod names;
mod progress;
mod report;
mod skipped;
pub mod source;
mod stripe;
mod style;
mod survey;
mod turns;
mod update;

use std::ffi::OsString;

use args::{Action, Arguments};
use budget::{Budget, Concurrency};
use context::Context;
pub use disk::temporary::abandon;
pub use failure::{Failure, Result, Status};
use progress::Progress;
use report::{Printer, Report};

/// Runs a command line, whose first word is the program's name.
///
/// Before any worker thread starts, `tune_allocator` is given the bytes that `-m` allows for each.
pub fn run(words: impl IntoIterator<Item = OsString>, tune_allocator: fn(usize)) -> Status {
    let words: Vec<OsString> = words.into_iter().collect();
    let (dialect, _) = args::read_program_name(&words);
    let arguments = match args::parse(words) {
        Ok(arguments) => arguments,
        Err(message) => return report::print_usage(&message, dialect),
    };
    let style = arguments.style;
    let printer = Printer { style, dialect };

    let concurrency = Concurrency::new(arguments.memory, arguments.threads);
    source::keep_open(concurrency.kept_open);
    tune_allocator(arguments.memory / concurrency.threads);
    let context = Context {
        budget: Budget::new(arguments.memory, concurrency.threads),
        progress: Progress::new(style, dialect),
    };
    match rayon::ThreadPoolBuilder::new()
        .num_threads(concurrency.threads)
        .build()
    {
        Ok(threads) => threads.install(|| act(&arguments, printer, &context)),
        Err(error) => {
            let message = format!("cannot start threads: {error}");
            printer.print(&Err(Failure::new(Status::Resources, message)))
        }
    }
}

fn act(arguments: &Arguments, printer: Printer, context: &Context) -> Status {
    let finish = |result: Result<Report>| {
        context.progress.clear();
        result
    };
    let mode = match &arguments.action {
        Action::Check(mode) => *mode,
        Action::Create(options) => {
            let created = create::run(arguments, options, context);
            return printer.print(&finish(created.map(Report::Created)));
        }
        Action::Update(options) => {
            let updated = update::run(arguments, options, context);
            return printer.print(&finish(updated.map(Report::Updated)));
        }
    };
    let check = |task| finish(check::run(task, arguments, mode, context).map(Report::Checked));
    let tasks = match check::tasks(arguments) {
        Ok(tasks) => tasks,
        Err(failure) => return printer.print(&Err(failure)),
    };
    match tasks.as_slice() {
        [task] => printer.print(&check(task)),
        _ => printer.print_each(tasks.iter().map(|task| (&*task.named, || check(task)))),
    }
}
