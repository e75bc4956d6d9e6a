// Preloaded into the command, it plays a failing or a limited disk, and reports the memory and the reading.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? atol(text) : -1;
}

static size_t bytes_read, seeks;

// A read that does not go on from the last would move the head of a spinning disk.
static void count_read(int fd, size_t len, off64_t offset) {
    static long next;
    long place = ((long)fd << 48) + offset;
    __atomic_fetch_add(&seeks, __atomic_exchange_n(&next, place + (long)len, __ATOMIC_RELAXED) != place, __ATOMIC_RELAXED);
    __atomic_fetch_add(&bytes_read, len, __ATOMIC_RELAXED);
}

// Bytes from BAD_START to BAD_END of the file BAD_INODE cannot be read. The error is BAD_ERRNO, or EIO.
ssize_t pread64(int fd, void *buffer, size_t len, off64_t offset) {
    struct stat file;
    if (fstat(fd, &file) == 0 && (long)file.st_ino == setting("BAD_INODE") && offset < setting("BAD_END") &&
        offset + (off64_t)len > setting("BAD_START")) {
        errno = setting("BAD_ERRNO") > 0 ? (int)setting("BAD_ERRNO") : EIO;
        return -1;
    }
    count_read(fd, len, offset);
    return REAL(pread64)(fd, buffer, len, offset);
}

// Of the calls that change the disk, number KILL_AT is never made, and all from FULL_AT on fail.
// Before number SIGNAL_AT the process gets the SIGNAL, and time to act on it.
static int is_full(void) {
    static long calls;
    long call = __atomic_fetch_add(&calls, 1, __ATOMIC_RELAXED);
    if (call == setting("KILL_AT")) raise(SIGKILL);
    if (call == setting("SIGNAL_AT")) {
        kill(getpid(), (int)setting("SIGNAL"));
        usleep(200000);
    }
    errno = ENOSPC;
    return setting("FULL_AT") >= 0 && call >= setting("FULL_AT");
}

ssize_t write(int fd, const void *bytes, size_t len) {
    struct stat file;
    return fstat(fd, &file) == 0 && S_ISREG(file.st_mode) && is_full() ? -1 : REAL(write)(fd, bytes, len);
}

int fsync(int fd) { return is_full() ? -1 : REAL(fsync)(fd); }

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    return is_full() ? -1 : REAL(linkat)(from_folder, from, to_folder, to, flags);
}

// A rename needs no room, unless FULL_FOLDERS says that the new name does.
int rename(const char *from, const char *to) {
    return is_full() && setting("FULL_FOLDERS") > 0 ? -1 : REAL(rename)(from, to);
}

int unlink(const char *path) {
    is_full();
    return REAL(unlink)(path);
}

// Makes a system call fail with the error that a setting gives. Some calls bypass the C library.
static void refuse(unsigned call, const char *name) {
    if (setting(name) < 0) return;
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | (unsigned)setting(name)),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter)) abort();
}

__attribute__((constructor)) static void limit_the_disk(void) {
    refuse(SYS_linkat, "NO_LINKS");
    refuse(SYS_renameat2, "NO_RENAME_FLAGS");
    refuse(SYS_fchmod, "NO_CHMOD");
    refuse(SYS_fchown, "NO_CHOWN");
    refuse(SYS_fsync, "NO_FSYNC");
    refuse(SYS_fsetxattr, "NO_XATTRS");
}

__attribute__((destructor)) static void report(void) {
    if (getenv("REPORT_READS")) fprintf(stderr, "seeks: %zu, bytes read: %zu\n", seeks, bytes_read);
    char line[256];
    FILE *status = getenv("REPORT_MEMORY") ? fopen("/proc/self/status", "r") : NULL;
    while (status && fgets(line, sizeof line, status))
        if (strncmp(line, "VmHWM:", 6) == 0) fputs(line, stderr);
}
