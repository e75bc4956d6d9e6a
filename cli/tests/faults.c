// Preloaded into the command, it plays a failing disk, and reports the most memory that was used.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? atol(text) : -1;
}

// Bytes from BAD_START to BAD_END of the file BAD_INODE cannot be read.
ssize_t pread64(int fd, void *buffer, size_t len, off64_t offset) {
    struct stat file;
    if (fstat(fd, &file) == 0 && (long)file.st_ino == setting("BAD_INODE") && offset < setting("BAD_END") &&
        offset + (off64_t)len > setting("BAD_START")) {
        errno = EIO;
        return -1;
    }
    return REAL(pread64)(fd, buffer, len, offset);
}

// Of the calls that change the disk, number KILL_AT is never made, and all from FULL_AT on fail.
static int is_full(void) {
    static long calls;
    long call = __atomic_fetch_add(&calls, 1, __ATOMIC_RELAXED);
    if (call == setting("KILL_AT")) raise(SIGKILL);
    errno = ENOSPC;
    return setting("FULL_AT") >= 0 && call >= setting("FULL_AT");
}

ssize_t write(int fd, const void *bytes, size_t len) {
    return fd > STDERR_FILENO && is_full() ? -1 : REAL(write)(fd, bytes, len);
}

int fsync(int fd) { return is_full() ? -1 : REAL(fsync)(fd); }

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    return is_full() ? -1 : REAL(linkat)(from_folder, from, to_folder, to, flags);
}

__attribute__((destructor)) static void report_memory(void) {
    char line[256];
    FILE *status = getenv("REPORT_MEMORY") ? fopen("/proc/self/status", "r") : NULL;
    while (status && fgets(line, sizeof line, status))
        if (strncmp(line, "VmHWM:", 6) == 0) fputs(line, stderr);
}
