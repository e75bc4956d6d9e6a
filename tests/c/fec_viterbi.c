// A program written for libfec's Viterbi decoders. It prints what they decode, for fec.sh to compare.
#include <fec.h>
#include <string.h>

#include "check.h"

enum { MOST_BITS = 3000, MOST_OUTPUTS = 6, LONGEST = 15 };

typedef struct {
    int constraint_length, outputs, polys[MOST_OUTPUTS], bits, noise;
    void *(*create)(int);
    void (*set)(int *);
    int (*init)(void *, int);
    int (*update)(void *, unsigned char *, int);
    int (*chainback)(void *, unsigned char *, unsigned, unsigned);
    void (*destroy)(void *);
} decoder;

#define CALLS(n, suffix)                                                                                             \
    create_viterbi##n##suffix, set_viterbi##n##_polynomial##suffix, init_viterbi##n##suffix, update_viterbi##n##_blk##suffix, \
        chainback_viterbi##n##suffix, delete_viterbi##n##suffix

static uint64_t seed = 1;

// Sends a block between two random states, in noise of about this deviation, and decodes it.
static void block(const decoder *of, void *viterbi, int bits, int noise, int knows_the_start) {
    static unsigned char symbols[(MOST_BITS + LONGEST) * MOST_OUTPUTS];
    unsigned char sent[MOST_BITS / 8] = {0}, data[MOST_BITS / 8] = {0};
    int steps = bits + of->constraint_length - 1, errors = 0;
    unsigned states = 1u << (of->constraint_length - 1), start = below(&seed, states), state = start;
    for (int i = 0; i < steps; i++) {
        state = state << 1 | below(&seed, 2);
        if (i < bits) sent[i / 8] |= (unsigned char)((state & 1) << (7 - i % 8));
        for (int j = 0; j < of->outputs; j++) {
            int symbol = parity((int)(state & (unsigned)abs(of->polys[j]))) ^ (of->polys[j] < 0) ? 168 : 87;
            for (int term = 0; term < 3; term++) symbol += (int)below(&seed, 2 * (size_t)noise + 1) - noise;
            symbols[i * of->outputs + j] = (unsigned char)(symbol < 0 ? 0 : symbol > 255 ? 255 : symbol);
        }
    }
    CHECK(of->init(viterbi, knows_the_start ? (int)start : 0) == 0);
    for (int done = 0, piece; done < steps; done += piece) {
        piece = (int)below(&seed, (size_t)(steps - done) + 1);
        CHECK(of->update(viterbi, symbols + done * of->outputs, piece) == 0);
    }
    // The first half alone, to a state that is wrong, and then all of it.
    for (int half = 1; half >= 0; half--) {
        int wanted = half ? bits / 16 * 8 : bits;
        CHECK(of->chainback(viterbi, data, (unsigned)wanted, half ? 0 : state) == 0);
        for (int i = 0; i < wanted / 8; i++) printf("%02x", data[i]);
        putchar('\n');
    }
    for (int i = 0; i < bits / 8; i++) errors += Bitcnt[sent[i] ^ data[i]];
    CHECK(noise || !knows_the_start || !errors);
    printf("K = %d: %d errors\n", of->constraint_length, errors);
}

int main(void) {
    decoder decoders[] = {
        {7, 2, {V27POLYA, V27POLYB}, MOST_BITS, 38, CALLS(27, )},
        {9, 2, {V29POLYA, V29POLYB}, 1000, 38, CALLS(29, )},
        {9, 3, {V39POLYA, V39POLYB, V39POLYC}, 1000, 48, CALLS(39, _port)},
        {15, 6, {V615POLYA, V615POLYB, V615POLYC, V615POLYD, V615POLYE, V615POLYF}, 200, 72, CALLS(615, )},
    };
    find_cpu_mode();
    for (decoder *of = decoders; of < decoders + COUNT(decoders); of++) {
        void *viterbi = of->create(of->bits);
        CHECK(viterbi && of->init(NULL, 0) == -1);
        for (int round = 0; round < 8; round++) {
            if (round == 4) {
                // As in CCSDS. It acts on the decoder that exists already.
                int first = of->polys[0];
                of->polys[0] = of->polys[1];
                of->polys[1] = -first;
                of->set(of->polys);
            }
            block(of, viterbi, round % 3 ? of->bits : of->bits / 40 * 8, round % 4 ? of->noise : 0, round % 2 == 0);
        }
        of->destroy(viterbi);
    }
    return 0;
}
