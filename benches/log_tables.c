// Corrigo's products against log and antilog tables, in plain C so that it runs on any platform.
#include <corrigo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROOTS = 32, MOST = 1 << 10 };

// As in libfec, but with the antilogs written twice and 0 given a log, so that nothing branches.
static uint16_t logs[MOST], antilogs[4 * MOST], generator[ROOTS], word[MOST], parity[ROOTS + 1];
static uint8_t bytes[MOST];
static corrigo_rs *rs;
static size_t k;

static void by_tables(void) {
    memset(parity, 0, sizeof parity);
    for (size_t i = 0; i < k; i++) {
        const uint16_t *multiples = antilogs + logs[word[i] ^ parity[0]];
        for (int j = 0; j < ROOTS; j++) parity[j] = parity[j + 1] ^ multiples[generator[j]];
    }
}

static void by_corrigo(void) {
    if (k < 256 ? corrigo_rs_encode_split_u8(rs, 0, 1, bytes, k, bytes + k, ROOTS)
                : corrigo_rs_encode_split_u16(rs, 0, 1, word, k, word + k, ROOTS))
        exit(1);
}

static double seconds(void (*encode)(void), double best) {
    clock_t start = clock();
    for (int i = 0; i < 300; i++) encode();
    double taken = (double)(clock() - start) / CLOCKS_PER_SEC;
    return taken < best ? taken : best;
}

static void compare(uint32_t m, uint32_t poly, size_t n) {
    corrigo_field *field;
    unsigned units = (1u << m) - 1;
    k = n - ROOTS;
    if (corrigo_field_new_binary(m, poly, &field) || corrigo_rs_new_cyclic(field, n, k, 0, 1, &rs)) exit(1);
    memset(antilogs, 0, sizeof antilogs);
    logs[0] = (uint16_t)(2 * units);
    for (unsigned i = 0, x = 1; i < units; i++, x = x << 1 ^ (x >> (m - 1)) * poly) {
        antilogs[i] = antilogs[i + units] = (uint16_t)x;
        logs[x] = (uint16_t)i;
    }
    if (corrigo_rs_encode_split_u16(rs, 0, 1, (uint16_t[]){1}, 1, generator, ROOTS)) exit(1);
    for (int j = 0; j < ROOTS; j++) generator[j] = logs[generator[j]];
    for (size_t i = 0; i < k; i++) bytes[i] = (uint8_t)(word[i] = antilogs[i * i % units]);

    double theirs = 1e9, ours = 1e9;
    for (int round = 0; round < 7; round++) theirs = seconds(by_tables, theirs), ours = seconds(by_corrigo, ours);
    for (int j = 0; j < ROOTS; j++)
        if (parity[j] != (k < 256 ? bytes[k + j] : word[k + j])) exit(1);
    printf("(%zu,%zu) over GF(%u), encoding on %s: %.2fx log tables\n", n, k, units + 1, corrigo_backend(), theirs / ours);
    corrigo_rs_free(rs);
    corrigo_field_free(field);
}

int main(void) {
    compare(8, 0x11d, 255);
    compare(10, 0x409, 544);
    return 0;
}
