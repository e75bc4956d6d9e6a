// One side of a comparison. It names a case, then times a pass whenever the driver gives it the turn.
#include <corrigo.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define OK(call) ((call) == CORRIGO_OK ? (void)0 : (fprintf(stderr, "%s: %s\n", #call, corrigo_last_error()), exit(1)))

// Whether the driver wants the case of this name. Its memory lasts until the next one.
#define CASE(...) (printf(__VA_ARGS__), begin())

// Times the statements, which do `words` words of work in `buffer`. It is put back before each pass.
#define TIME(words, buffer, bytes, ...)                                    \
    for (void *before = copy(buffer, bytes); getchar() == 'y';) {          \
        memcpy(buffer, before, bytes);                                     \
        double start = now();                                              \
        __VA_ARGS__;                                                       \
        report((now() - start) / (double)(words), (void *)buffer, bytes); \
    }

static uint8_t arena[1 << 28];
static size_t used;
static uint64_t seed;

static int begin(void) {
    putchar('\n'), fflush(stdout);
    memset(arena, 0, used);
    used = 0, seed = 1;
    return getchar() == 'y';
}

// Zeros, aligned as from malloc.
static void *take(size_t bytes) {
    void *start = arena + used;
    used += (bytes + 16) / 16 * 16;
    if (used > sizeof arena) fputs("the arena is too small\n", stderr), exit(1);
    return start;
}

static void *copy(const void *source, size_t bytes) { return memcpy(take(bytes), source, bytes); }

static uint32_t below(size_t bound) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((seed >> 32) * bound >> 32);
}

// Leaves `count` distinct positions below n at the start of `order`, which has room for n.
static void choose(uint32_t *order, size_t n, size_t count) {
    for (size_t i = 0; i < n; i++) order[i] = (uint32_t)i;
    for (size_t i = 0; i < count; i++) {
        uint32_t j = (uint32_t)i + below(n - i), chosen = order[j];
        order[j] = order[i], order[i] = chosen;
    }
}

#ifdef COUNTING
#include <unistd.h>

// A pass takes one unit of time, and its ends are system calls that show in an emulator's log.
static double now(void) {
    static double ticks;
    getppid();
    return ticks++;
}
#else
static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}
#endif

// The digest lets the driver see that both sides gave the same result.
static void report(double nanoseconds, const uint8_t *result, size_t bytes) {
    uint64_t digest = 0;
    for (size_t i = 0; i < bytes; i += 8) {
        uint64_t eight = 0;
        if (i + 8 <= bytes) memcpy(&eight, result + i, 8);
        else memcpy(&eight, result + i, bytes - i);
        digest = (digest ^ digest >> 29 ^ eight) * 0x9e3779b97f4a7c15u;
    }
    printf("%g %" PRIx64 "\n", nanoseconds, digest), fflush(stdout);
}
