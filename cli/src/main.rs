//! The `corrigo` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    #[cfg(unix)]
    clean_up_on_signals();
    ExitCode::from(corrigo_cli::run(std::env::args_os(), return_freed_memory) as u8)
}

/// Deletes the temporary files, and then lets the signal end the program as it would have.
#[cfg(unix)]
fn clean_up_on_signals() {
    use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // With SIGXFSZ ignored, a write past `ulimit -f` fails with an error and does not end the program.
    // SAFETY: no handler is installed.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };

    // `nohup` and a shell's `&` start a program with some of these ignored, and they must stay so.
    let is_heeded = |signal: &libc::c_int| {
        // SAFETY: all zeros is a valid `sigaction`, and a call with no new action only fills it in.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(*signal, std::ptr::null(), &mut action);
            action.sa_sigaction != libc::SIG_IGN
        }
    };
    let heeded = [SIGINT, SIGTERM, SIGHUP, SIGQUIT]
        .into_iter()
        .filter(is_heeded);
    // A system that has no descriptor or thread to spare stops the run itself, and says why.
    let Ok(mut signals) = Signals::new(heeded) else {
        return;
    };
    let _ = std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            corrigo_cli::abandon(|| drop(emulate_default_handler(signal)));
        }
    });
}

/// By default glibc lets each thread keep up to 64 MiB that it has freed, which defeats `-m`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn return_freed_memory(thread_share: usize) {
    // A thread's heap keeps several freed blocks at once, so each must be a small part of its share.
    const BLOCKS_PER_SHARE: usize = 16;
    // Where there is room, keeping blocks this large saves a tenth of the time to create a set.
    const LARGEST_KEPT: usize = 2 << 20;
    let largest_kept = (thread_share / BLOCKS_PER_SHARE).min(LARGEST_KEPT) as libc::c_int;
    // SAFETY: these only set two numbers, and the only other thread waits for a signal.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, largest_kept);
        libc::mallopt(libc::M_TRIM_THRESHOLD, largest_kept);
    }
}

/// Only glibc's allocator has these settings.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn return_freed_memory(_thread_share: usize) {}
