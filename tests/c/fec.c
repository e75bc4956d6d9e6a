// Prints what libfec's Reed-Solomon interface does on a seeded sweep, for fec.sh to compare.
// Usage: fec libfec|corrigo, naming the library that is expected to answer.
#ifdef ORIGINAL_HEADER
#include <fec.h>
#else
#include <corrigo_fec.h>
#endif
#include <string.h>

#include "check.h"

enum { CHAR, INT, CONVENTIONAL, DUAL, MOST = 2048 };

static uint64_t seed = 1;
static int is_libfec;

// One call of either direction, on symbols held as ints.
static int run(int kind, void *code, int pad, int n, int k, unsigned *word, int *positions, int erased) {
    int decoding = erased >= 0, result = 0;
    unsigned char bytes[255];
    if (kind == INT) return decoding ? decode_rs_int(code, word, positions, erased) : (encode_rs_int(code, word, word + k), 0);
    for (int i = 0; i < n; i++) bytes[i] = (unsigned char)word[i];
    if (!decoding && kind == CHAR) encode_rs_char(code, bytes, bytes + k);
    else if (!decoding) (kind == DUAL ? encode_rs_ccsds : encode_rs_8)(bytes, bytes + k, pad);
    else if (kind == CHAR) result = decode_rs_char(code, bytes, positions, erased);
    else result = (kind == DUAL ? decode_rs_ccsds : decode_rs_8)(bytes, positions, erased, pad);
    for (int i = 0; i < n; i++) word[i] = bytes[i];
    return result;
}

static void trial(int kind, void *code, int bits, int r, int pad, int erased, int errors) {
    int n = (1 << bits) - 1 - pad, positions[MOST], outside = 0;
    unsigned word[MOST], received[MOST], digest = 0;
    char hit[MOST] = {0};
    for (int i = 0; i < n; i++) word[i] = below(&seed, 1u << bits);
    run(kind, code, pad, n, n - r, word, NULL, -1);
    for (int i = 0; i < erased + errors; i++) {
        do positions[i] = (int)below(&seed, (size_t)n);
        while (hit[positions[i]]);
        hit[positions[i]] = i < erased ? 'e' : 'x';
        word[positions[i]] ^= i < erased ? below(&seed, 4) : 1 + below(&seed, (1u << bits) - 1);
    }
    memcpy(received, word, sizeof *word * (size_t)n);
    int listed = erased || errors % 2 == 0;
    int count = run(kind, code, pad, n, n - r, word, listed ? positions : NULL, erased);
    for (int i = 0; i < n; i++) outside += word[i] != received[i] && hit[i] != 'e';
    // The one difference in results: libfec may guess at a codeword that is beyond the radius.
    if (is_libfec && count >= 0 && 2 * outside + erased > r) {
        memcpy(word, received, sizeof *word * (size_t)n);
        count = -1;
    }
    for (int i = 0; i < n; i++) digest = digest * 31 + word[i];
    printf("kind %d, %d bits, (%d,%d), %d erased, %d wrong: %d %08x", kind, bits, n, n - r, erased, errors, count < 0 ? -1 : count, digest);
    for (int i = 0; listed && i < count; i++) printf(" %d", positions[i]);
    putchar('\n');
}

static void sweep(int kind, void *code, int bits, int r, int pad) {
    for (int erased = 0; erased <= r; erased++)
        for (int errors = 0; errors <= (r - erased) / 2 + 3 && erased + errors < (1 << bits) - pad; errors++)
            trial(kind, code, bits, r, pad, erased, errors);
}

int main(int argc, char **argv) {
    // The polynomial, a first root and a step for 2 to 11 bits.
    static const int codes[][3] = {{0x7, 1, 2},     {0xb, 7, 3},     {0x13, 1, 1},    {0x25, 6, 5},   {0x43, 0, 1},
                                   {0x89, 1, 126}, {0x87, 112, 11}, {0x211, 200, 1}, {0x409, 0, 1}, {0x805, 1, 3}};
    static const int bad[][6] = {{0, 1, 0, 1, 0, 0},        {9, 0x211, 0, 1, 2, 0},  {8, 0x101, 0, 1, 8, 0}, {8, 0x11d, 256, 1, 8, 0},
                                 {8, 0x11d, -1, 1, 8, 0},   {8, 0x11d, 0, 0, 8, 0},  {8, 0x11d, 0, 256, 8, 0}, {8, 0x11d, 0, 1, 255, 0},
                                 {8, 0x11d, 0, 1, -1, 0},   {8, 0x11d, 0, 1, 8, 247}, {8, 0x11d, 0, 1, 8, -1}};
    CHECK(argc == 2);
    is_libfec = strcmp(argv[1], "libfec") == 0;
    // libfec takes this polynomial though it is not primitive, which tells the two apart.
    void *probe = init_rs_char(8, 0x11b, 0, 1, 8, 0);
    CHECK((probe != NULL) == is_libfec);
    if (probe) free_rs_char(probe);
    for (size_t i = 0; i < COUNT(bad); i++) CHECK(!init_rs_char(bad[i][0], bad[i][1], bad[i][2], bad[i][3], bad[i][4], bad[i][5]));

    for (int bits = 2; bits <= 11; bits++)
        for (int round = 0; round < 12; round++) {
            int kind = bits > 8 || round % 2 ? INT : CHAR, units = (1 << bits) - 1;
            int r = 1 + (int)below(&seed, units > 20 ? 20 : (size_t)units - 1), pad = round < 4 ? 0 : (int)below(&seed, (size_t)(units - r));
            const int *c = codes[bits - 2];
            void *code = (kind == INT ? init_rs_int : init_rs_char)(bits, c[0], c[1], c[2], r, pad);
            CHECK(code);
            sweep(kind, code, bits, r, pad);
            (kind == INT ? free_rs_int : free_rs_char)(code);
        }
    for (int kind = CONVENTIONAL; kind <= DUAL; kind++)
        for (int pad = 0; pad <= 222; pad += 74) sweep(kind, NULL, 8, 32, pad);
    unsigned char word[256] = {0};
    CHECK(decode_rs_8(word, NULL, 0, 223) < 0 && decode_rs_8(word, NULL, 0, -1) < 0);
    for (int i = 0; i < 256; i++) printf("%02x %02x\n", Taltab[i], Tal1tab[i]);
    return 0;
}
