//! The `corrigo` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    return_freed_memory();
    ExitCode::from(corrigo_cli::run(std::env::args_os()) as u8)
}

/// By default glibc lets each thread keep up to 64 MiB that it has freed, which defeats `-m`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn return_freed_memory() {
    const LARGEST_KEPT: libc::c_int = 2 << 20;
    // SAFETY: these only set two numbers, and no other thread has started.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_KEPT);
        libc::mallopt(libc::M_TRIM_THRESHOLD, LARGEST_KEPT);
    }
}
