// How much stack the calls on many words take, on each of their paths. The stack is painted first.
#define _POSIX_C_SOURCE 200809L
#include <corrigo.h>
#include <pthread.h>
#include <string.h>

#include "check.h"

// Shards that are whole pages apart crowd the cache, and are copied to the stack a tile at a time.
enum { STACK = 256 << 10, PAINT = 0xa5, LEN = 4096, MOST = 255 };

// What a set suffers. Scattered errors take the decoder in lanes, and few take it a word at a time.
typedef enum { WHOLE_SHARDS, SCATTERED, FEW, BEYOND_REPAIR, DAMAGES } damage;

static corrigo_rs *rs;
static uint8_t bytes[MOST * LEN], *shards[MOST];
static uint32_t missing_count;
static corrigo_status status;

static void *nothing(void *unused) { return unused; }

static void *repair(void *unused) {
    status = corrigo_rs_repair_shards(rs, shards, corrigo_rs_n(rs), LEN, (uint32_t[]){0}, missing_count, NULL, 0, NULL);
    return unused;
}

static void *decode_frame(void *unused) {
    status = corrigo_rs_decode_frame_u8(rs, CORRIGO_RS_AUTO, CORRIGO_ORDER_HIGHEST_FIRST, LEN, bytes, corrigo_rs_n(rs) * LEN, NULL, 0, NULL, 0);
    return unused;
}

static size_t painted_over(void *(*work)(void *)) {
    unsigned char *stack;
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!posix_memalign((void **)&stack, 1 << 16, STACK));
    memset(stack, PAINT, STACK);
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, STACK));
    CHECK(!pthread_create(&thread, &attributes, work, NULL) && !pthread_join(thread, NULL));
    size_t untouched = 0;
    while (stack[untouched] == PAINT) untouched++;
    free(stack);
    return STACK - untouched;
}

// The KiB that `work` takes, beyond what any thread does.
static size_t stack_taken(void *(*work)(void *)) { return (painted_over(work) - painted_over(nothing) + 1023) / 1024; }

static void spoil(damage kind) {
    size_t n = corrigo_rs_n(rs), errors = (n - corrigo_rs_k(rs) - missing_count) / 2;
    uint64_t seed = kind;
    memset(bytes, 0, sizeof bytes);
    for (size_t j = 0; j < LEN; j += kind == FEW ? 200 : 1) {
        size_t first = kind == WHOLE_SHARDS ? 1 : below(&seed, n);
        size_t count = kind == BEYOND_REPAIR && j % 100 == 0 ? errors + 2 : errors;
        for (size_t i = 0; i < count; i++) shards[(first + i) % n][j] = (uint8_t)(1 + below(&seed, 255));
    }
}

int main(void) {
    // Each code, and the most KiB that its shard repair may take.
    static const size_t sizes[][3] = {{14, 10, 28}, {80, 29, 48}, {MOST, 127, 48}};
    for (size_t i = 0; i < MOST; i++) shards[i] = bytes + i * LEN;
    for (size_t c = 0; c < COUNT(sizes); c++) {
        CHECK(!corrigo_rs_new_standard("backblaze", sizes[c][0], sizes[c][1], &rs));
        for (damage kind = WHOLE_SHARDS; kind < DAMAGES; kind++) {
            for (missing_count = 0; missing_count < 2; missing_count++) {
                spoil(kind);
                size_t taken = stack_taken(repair);
                printf("%zu shards, damage %d, %u missing: %zu KiB\n", sizes[c][0], kind, missing_count, taken);
                CHECK(status == (kind == BEYOND_REPAIR ? CORRIGO_UNCORRECTABLE : CORRIGO_OK) && taken <= sizes[c][2]);
            }
        }
        missing_count = 0;
        spoil(SCATTERED);
        CHECK(stack_taken(decode_frame) <= 64 && status == CORRIGO_OK);
        corrigo_rs_free(rs);
    }
    return 0;
}
