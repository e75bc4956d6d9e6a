// What a C programmer would write first, with the size a constant for the compiler to exploit.
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

static inline __attribute__((always_inline)) uint32_t three_loops(int32_t *x, const int m) {
    const int n = 1 << m;
    for (int half = 1; half < n; half *= 2)
        for (int block = 0; block < n; block += 2 * half)
            for (int i = block; i < block + half; i++) {
                int32_t a = x[i], b = x[i + half];
                x[i] = a + b;
                x[i + half] = a - b;
            }
    int best = 0, top = -1;
    for (int u = 0; u < n; u++)
        if (abs(x[u]) > top) top = abs(x[best = u]);
    return (uint32_t)(best | (x[best] < 0) << m);
}

#define DECODER(name, type, m, value)                                  \
    void name##_##m(const type *in, uint32_t *messages, size_t count) { \
        for (size_t w = 0; w < count; w++) {                           \
            int32_t x[1 << m];                                         \
            for (size_t i = 0; i < 1 << m; i++) x[i] = value;          \
            messages[w] = three_loops(x, m);                           \
        }                                                              \
    }
#define DECODERS(m)                          \
    DECODER(soft, int8_t, m, in[(w << m) + i]) \
    DECODER(hard, uint8_t, m, 1 - 2 * (in[(w << m >> 3) + i / 8] >> i % 8 & 1))

DECODERS(5)
DECODERS(7)
DECODERS(10)
DECODERS(16)

// Correlation of 32 soft values with all 2,048 words, given as rows of 1 and -1 for each position.
void correlate(const int16_t signs[32][2048], const int8_t *in, uint32_t *messages, size_t count) {
    for (size_t w = 0; w < count; w++) {
        int16_t scores[2048], top = INT16_MIN;
        for (int u = 0; u < 2048; u++) {
            int16_t score = 0;
#pragma GCC unroll 32
            for (int j = 0; j < 32; j++) score += in[32 * w + j] * signs[j][u];
            scores[u] = score;
        }
        uint32_t best = 0;
        for (int u = 0; u < 2048; u++)
            if (scores[u] > top) top = scores[best = u];
        messages[w] = best;
    }
}
