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

// A float's magnitude is compared by its bits, since a compiler may not reorder a maximum of floats.
static inline int32_t float_magnitude(float x) {
    return (union { float value; int32_t bits; }){x}.bits & INT32_MAX;
}

// Every stage is the same loop over half the word, 16 wide for RM(1,5), which the compiler vectorises.
#define WIDE_DECODER(name, type, sum, key, magnitude, m, value)                                \
    void wide_##name##_##m(const type *in, uint32_t *messages, size_t count) {                 \
        enum { N = 1 << m };                                                                   \
        for (size_t w = 0; w < count; w++) {                                                   \
            sum rows[2][N], *x = rows[m % 2];                                                  \
            for (size_t i = 0; i < N; i++) rows[0][i] = value;                                 \
            _Pragma("GCC unroll 16") for (int stage = 0; stage < m; stage++)                   \
                _Pragma("GCC unroll 1") for (int i = 0; i < N / 2; i++) {                      \
                    sum a = rows[stage % 2][i], b = rows[stage % 2][i + N / 2];                \
                    rows[1 - stage % 2][2 * i] = a + b, rows[1 - stage % 2][2 * i + 1] = a - b; \
                }                                                                              \
            key top = 0, best = N;                                                             \
            for (int u = 0; u < N; u++) top = (key)magnitude(x[u]) > top ? (key)magnitude(x[u]) : top; \
            for (key u = 0; u < N; u++) {                                                      \
                key index = (key)magnitude(x[u]) == top ? u : N;                               \
                best = index < best ? index : best;                                            \
            }                                                                                  \
            messages[w] = (uint32_t)(best | (x[best] < 0) << m);                               \
        }                                                                                      \
    }

#define SOFT(m) in[(w << m) + i]
#define HARD(m) 1 - 2 * (in[(w << m >> 3) + i / 8] >> i % 8 & 1)
#define DECODERS(m, sum)                                                   \
    DECODER(soft, int8_t, m, SOFT(m))                                      \
    DECODER(hard, uint8_t, m, HARD(m))                                     \
    WIDE_DECODER(soft, int8_t, sum, sum, abs, m, SOFT(m))                  \
    WIDE_DECODER(hard, uint8_t, sum, sum, abs, m, HARD(m))                 \
    WIDE_DECODER(int16, int16_t, int32_t, int32_t, abs, m, SOFT(m))        \
    WIDE_DECODER(float, float, float, int32_t, float_magnitude, m, SOFT(m))

DECODERS(4, int16_t)
DECODERS(5, int16_t)
DECODERS(6, int16_t)
DECODERS(7, int16_t)
DECODERS(8, int16_t)
DECODERS(9, int32_t)
DECODERS(10, int32_t)
DECODERS(16, int32_t)

// RM(1,5) by the distance to each of the 32 linear functions.
void popcount_hard_5(const uint32_t *in, uint32_t *messages, size_t count) {
    uint32_t linear[32] = {0};
    for (int i = 0; i < 32 * 32; i++) linear[i / 32] |= (uint32_t)__builtin_parity(i / 32 & i) << i % 32;
    for (size_t w = 0; w < count; w++) {
        int best = 0;
        for (int u = 0; u < 32; u++) {
            int key = abs(__builtin_popcount(in[w] ^ linear[u]) - 16) << 5 | (31 - u);
            best = key > best ? key : best;
        }
        best = 31 - best % 32;
        messages[w] = (uint32_t)(best | (__builtin_popcount(in[w] ^ linear[best]) > 16) << 5);
    }
}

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
