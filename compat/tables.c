#include "tables.h"

#include <stdlib.h>
#include <string.h>

#include "platform.h"

// What the codes that no handle uses may take. The newest is kept whatever its size.
enum { IDLE_BYTES = 8 << 20 };

typedef struct entry {
    struct entry *older;
    family family;
    corrigo_rs *rs;
    size_t length, users;
} entry;

static mutex lock = MUTEX_UNLOCKED;
static entry *newest;

// An estimate from above: the field's tables, then the code's.
static size_t bytes_of(const entry *code) {
    uint64_t tables = 16 * (uint64_t)code->length * (code->family.roots + 32), most = 16 << 20;
    return (96 << 10) + ((size_t)24 << code->family.bits) + (size_t)(tables < most ? tables : most);
}

static void evict(size_t budget) {
    size_t idle = 0;
    for (entry **link = &newest, *code; (code = *link);) {
        if (code->users || (idle += bytes_of(code)) <= budget || (budget && code == newest)) {
            link = &code->older;
            continue;
        }
        *link = code->older;
        corrigo_rs_free(code->rs);
        free(code);
    }
}

// A longer code costs a short word little up to 255 symbols, and then in proportion.
static size_t longest_to_serve(family wanted, size_t length) {
    size_t longest = 255, units = ((size_t)1 << wanted.bits) - 1;
    while (longest < length) longest = 2 * longest + 1;
    return longest < units ? longest : units;
}

static const corrigo_rs *find(family wanted, size_t length) {
    for (entry **link = &newest, *code; (code = *link); link = &code->older) {
        if (memcmp(&code->family, &wanted, sizeof wanted)) continue;
        if (code->length < length || code->length > longest_to_serve(wanted, length)) continue;
        *link = code->older;
        code->older = newest;
        newest = code;
        code->users++;
        return code->rs;
    }
    return NULL;
}

static corrigo_rs *make(family wanted, size_t length, const char **why) {
    corrigo_field *field = NULL;
    corrigo_rs *rs = NULL;
    *why = corrigo_last_error();
    if (corrigo_field_new_binary(wanted.bits, wanted.poly, &field)) return NULL;
    // libfec takes x as the generator. With some steps, positions repeat only in the longer code.
    size_t longest = longest_to_serve(wanted, length);
    if (corrigo_field_alpha(field) != 2 && wanted.bits > 1) *why = "the polynomial is not primitive";
    else if (corrigo_rs_new_cyclic(field, longest, longest - wanted.roots, wanted.first_root, wanted.root_step, &rs))
        corrigo_rs_new_cyclic(field, length, length - wanted.roots, wanted.first_root, wanted.root_step, &rs);
    corrigo_field_free(field);
    return rs;
}

const corrigo_rs *tables_acquire(family wanted, size_t length, const char **why) {
    mutex_lock(&lock);
    const corrigo_rs *found = find(wanted, length);
    mutex_unlock(&lock);
    if (found) return found;

    // Made outside the lock, so two threads may each make one. The spare falls idle and is evicted.
    corrigo_rs *rs = make(wanted, length, why);
    entry *code = rs ? malloc(sizeof *code) : NULL;
    if (!code) {
        if (rs) *why = "out of memory";
        corrigo_rs_free(rs);
        return NULL;
    }
    mutex_lock(&lock);
    *code = (entry){newest, wanted, rs, corrigo_rs_n(rs), 1};
    newest = code;
    mutex_unlock(&lock);
    return rs;
}

void tables_release(const corrigo_rs *rs) {
    mutex_lock(&lock);
    entry *code = newest;
    while (code->rs != rs) code = code->older;
    if (--code->users == 0) evict(IDLE_BYTES);
    mutex_unlock(&lock);
}

static corrigo_rs *ccsds[2];

// The CCSDS codes have no count of users, so other threads may still be decoding with them at exit, and
// only unloading may free them. An exit handler runs before the destructors at exit, and after them on
// unloading, which tells the two apart.
static int is_exiting;
static void note_exit(void) { is_exiting = 1; }

const corrigo_rs *tables_ccsds(int dual, const char **why) {
    corrigo_rs *rs = load_acquire(&ccsds[dual]);
    if (rs) return rs;
    corrigo_status status = corrigo_rs_new_standard(dual ? "ccsds-223-dual" : "ccsds-223-conventional", 0, 0, &rs);
    *why = corrigo_last_error();
    if (status != CORRIGO_OK) return NULL;

    mutex_lock(&lock);
    if (ccsds[dual]) {
        // Another thread made one first.
        corrigo_rs_free(rs);
    } else {
        store_release(&ccsds[dual], rs);
        // With no handler, the codes are never freed.
        if (atexit(note_exit)) note_exit();
    }
    rs = ccsds[dual];
    mutex_unlock(&lock);
    return rs;
}

#ifdef __GNUC__
// So that unloading the library leaks nothing.
__attribute__((destructor)) static void free_all(void) {
    if (!mutex_try(&lock)) return;
    evict(0);
    for (int dual = 0; dual < 2 && !is_exiting; dual++) {
        corrigo_rs_free(ccsds[dual]);
        store_release(&ccsds[dual], NULL);
    }
    mutex_unlock(&lock);
}
#endif

#ifndef _WIN32
// The child of a fork has only the thread that forked, so a lock that another held would stay held for
// ever. The forking thread therefore holds it across the fork, which also leaves the list whole.
static void before_fork(void) { mutex_lock(&lock); }
static void after_fork(void) { mutex_unlock(&lock); }
__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(before_fork, after_fork, after_fork); }
#endif
