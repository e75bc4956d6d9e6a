// libfec's Viterbi decoders, on top of Corrigo's. Updates only keep their symbols, and a chainback decodes
// them all at once, which is several times faster and gives the same bits.
#include <corrigo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CORRIGO_FEC_BUILDING
#include "corrigo_fec.h"

// A program may keep its own copy of any of these, even beside an archive that is one object.
#if defined(__GNUC__) && !defined(_WIN32)
#define REPLACEABLE __attribute__((weak))
#else
#define REPLACEABLE
#endif

enum { FAILED = -1, NO_OPINION = 127 };

// One of libfec's four decoders.
typedef struct {
    uint32_t constraint_length;
    size_t outputs;
    // What libfec charges a path that does not begin in the starting state.
    uint32_t start_cost;
    // These are the whole process's, as in libfec.
    int32_t polys[CORRIGO_MAX_CONV_OUTPUTS];
} kind;

typedef struct {
    const kind *kind;
    // The polynomials at the last update, and their code.
    int32_t polys[CORRIGO_MAX_CONV_OUTPUTS];
    corrigo_conv *code;
    uint32_t start_state;
    // The steps that have come, and those for which there is room.
    size_t steps, room;
    unsigned char *symbols;
} decoder;

static corrigo_status make_code(const kind *of, const int32_t *polys, corrigo_conv **code) {
    return corrigo_conv_new(of->constraint_length, polys, of->outputs, NULL, 0, CORRIGO_CONV_TERMINATED, code);
}

static uint32_t state_of(const decoder *viterbi, unsigned bits) { return bits % (1u << (viterbi->kind->constraint_length - 1)); }

// A void call has no other way to say that nothing would be decoded.
static void set_polynomials(const char *call, kind *of, const int *polys) {
    corrigo_conv *code = NULL;
    int32_t given[CORRIGO_MAX_CONV_OUTPUTS] = {0};
    for (size_t j = 0; polys && j < of->outputs; j++) given[j] = polys[j];
    if (!memcmp(given, of->polys, sizeof given)) return;
    if (make_code(of, given, &code) != CORRIGO_OK) {
        fprintf(stderr, "libcorrigo_fec: %s cannot use the polynomials: %s\n", call, polys ? corrigo_last_error() : "they are NULL");
        abort();
    }
    corrigo_conv_free(code);
    memcpy(of->polys, given, sizeof given);
}

// Brings the decoder's code up to date with the process's polynomials.
static int renew_code(decoder *viterbi) {
    if (viterbi->code && !memcmp(viterbi->polys, viterbi->kind->polys, sizeof viterbi->polys)) return 0;
    corrigo_conv_free(viterbi->code);
    viterbi->code = NULL;
    memcpy(viterbi->polys, viterbi->kind->polys, sizeof viterbi->polys);
    return make_code(viterbi->kind, viterbi->polys, &viterbi->code) == CORRIGO_OK ? 0 : FAILED;
}

static void destroy(decoder *viterbi) {
    if (!viterbi) return;
    corrigo_conv_free(viterbi->code);
    free(viterbi->symbols);
    free(viterbi);
}

static decoder *create(const kind *of, int bits) {
    decoder *viterbi = bits < 0 ? NULL : calloc(1, sizeof *viterbi);
    if (!viterbi) return NULL;
    viterbi->kind = of;
    viterbi->room = (size_t)bits + of->constraint_length - 1;
    viterbi->symbols = calloc(viterbi->room, of->outputs);
    if (viterbi->symbols && renew_code(viterbi) == 0) return viterbi;
    destroy(viterbi);
    return NULL;
}

static int init(decoder *viterbi, int start_state) {
    if (!viterbi) return FAILED;
    viterbi->start_state = state_of(viterbi, (unsigned)start_state);
    viterbi->steps = 0;
    return 0;
}

static int update(decoder *viterbi, const unsigned char *symbols, int steps) {
    if (!viterbi || steps < 0) return FAILED;
    // No chainback can reach the steps for which there is no room.
    size_t left = viterbi->room - viterbi->steps, kept = (size_t)steps < left ? (size_t)steps : left;
    if (!kept) return 0;
    if (!symbols || renew_code(viterbi)) return FAILED;
    size_t outputs = viterbi->kind->outputs;
    memcpy(viterbi->symbols + viterbi->steps * outputs, symbols, kept * outputs);
    viterbi->steps += kept;
    return 0;
}

static int chainback(decoder *viterbi, unsigned char *data, unsigned bits, unsigned end_state) {
    if (!viterbi) return FAILED;
    const kind *of = viterbi->kind;
    size_t tail = of->constraint_length - 1;
    if (bits > viterbi->room - tail) return FAILED;
    // Steps that have not come are erased. No symbol is exactly neutral, so the two nearest alternate.
    size_t count = (bits + tail) * of->outputs;
    for (size_t i = viterbi->steps * of->outputs; i < count; i++) viterbi->symbols[i] = (unsigned char)(NO_OPINION + i % 2);
    corrigo_status status = corrigo_conv_decode_between(viterbi->code, viterbi->symbols, count, viterbi->start_state, of->start_cost,
                                                        state_of(viterbi, end_state), data, bits);
    return status == CORRIGO_OK ? 0 : FAILED;
}

static kind kind27 = {7, 2, 63, {V27POLYA, V27POLYB}};
static kind kind29 = {9, 2, 63, {V29POLYA, V29POLYB}};
static kind kind39 = {9, 3, 63, {V39POLYA, V39POLYB, V39POLYC}};
static kind kind615 = {15, 6, 1000, {V615POLYA, V615POLYB, V615POLYC, V615POLYD, V615POLYE, V615POLYF}};

#define DEFINE(name, outputs, suffix)                                                                                          \
    REPLACEABLE void *create_viterbi##name##suffix(int bits) { return create(&kind##name, bits); }                             \
    REPLACEABLE void set_viterbi##name##_polynomial##suffix(int polys[outputs]) { set_polynomials(__func__, &kind##name, polys); } \
    REPLACEABLE int init_viterbi##name##suffix(void *viterbi, int start_state) { return init(viterbi, start_state); }          \
    REPLACEABLE int update_viterbi##name##_blk##suffix(void *viterbi, unsigned char *symbols, int steps) {                     \
        return update(viterbi, symbols, steps);                                                                                \
    }                                                                                                                          \
    REPLACEABLE int chainback_viterbi##name##suffix(void *viterbi, unsigned char *data, unsigned bits, unsigned end_state) {   \
        return chainback(viterbi, data, bits, end_state);                                                                      \
    }                                                                                                                          \
    REPLACEABLE void delete_viterbi##name##suffix(void *viterbi) { destroy(viterbi); }

CORRIGO_FEC_EACH_VITERBI(DEFINE)

// libfec has no encoder, so programs make one with the inline parity() of its header, which reads these.
// Some also count errors with Bitcnt, or ask for the CPU's mode, of which 1 is libfec's portable one.
#define ONES2(f, n) f(n), f(n + 1), f(n + 1), f(n + 2)
#define ONES4(f, n) ONES2(f, n), ONES2(f, n + 1), ONES2(f, n + 1), ONES2(f, n + 2)
#define ONES6(f, n) ONES4(f, n), ONES4(f, n + 1), ONES4(f, n + 1), ONES4(f, n + 2)
#define ONES8(f) ONES6(f, 0), ONES6(f, 1), ONES6(f, 1), ONES6(f, 2)
#define COUNT(n) (n)
#define PARITY(n) ((n) % 2)

CORRIGO_FEC_API REPLACEABLE unsigned char Partab[256] = {ONES8(PARITY)};
CORRIGO_FEC_API REPLACEABLE int P_init = 1;
CORRIGO_FEC_API REPLACEABLE void partab_init(void) { P_init = 1; }
CORRIGO_FEC_API REPLACEABLE int Bitcnt[256] = {ONES8(COUNT)};
CORRIGO_FEC_API REPLACEABLE int Cpu_mode = 1;
CORRIGO_FEC_API REPLACEABLE void find_cpu_mode(void) { Cpu_mode = 1; }
