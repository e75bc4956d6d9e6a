// Under a cap on the address space, as by `ulimit -v`, a large call fails with a status.
#define _POSIX_C_SOURCE 200809L
#include <corrigo.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { BITS = 1 << 24, N = 65535 };

static corrigo_field *field;
static corrigo_rm *rm;
static corrigo_list *list;
static int8_t *values;
static uint16_t *symbols;

static corrigo_status soft_word(void) {
    uint32_t message;
    return corrigo_rm_decode_soft_i8(rm, values, BITS, &message, NULL, 1);
}

static corrigo_status long_code(void) {
    corrigo_rs *rs = NULL;
    corrigo_status status = corrigo_rs_new_cyclic(field, N, N - 12, 0, 1, &rs);
    corrigo_rs_free(rs);
    return status;
}

static corrigo_status large_list(void) {
    size_t found;
    return corrigo_list_decode(list, symbols, 2000, symbols + 2000, N - 2000, &found);
}

// Raises the cap from just above what is in use until the call succeeds. It runs in a child, so that
// what one call leaves free cannot feed the next.
static void starve(corrigo_status (*call)(void), rlim_t step) {
    int outcome;
    pid_t child = fork();
    if (child) {
        CHECK(child > 0 && waitpid(child, &outcome, 0) == child && outcome == 0);
        return;
    }
    struct rlimit was, cap;
    unsigned long pages;
    FILE *statm = fopen("/proc/self/statm", "r");
    CHECK(statm && fscanf(statm, "%lu", &pages) == 1 && !fclose(statm) && !getrlimit(RLIMIT_AS, &was));
    int refusals = 0;
    for (cap = was, cap.rlim_cur = pages * (rlim_t)sysconf(_SC_PAGESIZE);; cap.rlim_cur += step, refusals++) {
        CHECK(refusals < 1000 && !setrlimit(RLIMIT_AS, &cap));
        corrigo_status status = call();
        if (status == CORRIGO_OK) break;
        CHECK(status == CORRIGO_ERROR_MEMORY && strstr(corrigo_last_error(), "out of memory"));
    }
    CHECK(refusals > 0 && !setrlimit(RLIMIT_AS, &was));
    exit(0);
}

int main(void) {
    corrigo_rs *rs;
    CHECK((values = calloc(BITS, 1)) && (symbols = calloc(N, 2)));
    CHECK(!corrigo_rm_new(24, &rm) && !corrigo_field_new_binary(16, 0x1100b, &field));
    CHECK(!corrigo_rs_new_cyclic(field, 2000, 50, 0, 1, &rs) && !corrigo_list_new(rs, CORRIGO_LIST_GURUSWAMI_SUDAN, 1645, &list));
    // A word near a codeword would need no interpolation.
    for (uint64_t i = 0, seed = 1; i < 2000; i++) symbols[i] = (uint16_t)below(&seed, 65536);
    starve(large_list, 64 << 10);
    starve(long_code, 64 << 10);
    starve(soft_word, 4 << 20);
    return 0;
}
