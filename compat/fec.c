// libfec's Reed-Solomon interface, on top of Corrigo's: Karn's dialect if CORRIGO_FEC_KARN is
// defined, and otherwise Debian's. docs/libfec.md lists the differences.
#include <stdio.h>
#include <stdlib.h>

#include "platform.h"
#include "tables.h"

#define CORRIGO_FEC_BUILDING
#include "corrigo_fec.h"

// A GF(2)-linear table of 256 bytes, from the images of bits 0 to 7.
#define SPAN1(x, a) x, x ^ a
#define SPAN2(x, a, b) SPAN1(x, a), SPAN1(x ^ b, a)
#define SPAN4(x, a, b, c, d) SPAN2(x, a, b), SPAN2(x ^ c, a, b), SPAN2(x ^ d, a, b), SPAN2(x ^ c ^ d, a, b)
#define SPAN6(x, e, f, ...) \
    SPAN4(x, __VA_ARGS__), SPAN4(x ^ e, __VA_ARGS__), SPAN4(x ^ f, __VA_ARGS__), SPAN4(x ^ e ^ f, __VA_ARGS__)
#define SPAN8(a, b, c, d, e, f, g, h)                                                  \
    SPAN6(0, e, f, a, b, c, d), SPAN6(g, e, f, a, b, c, d), SPAN6(h, e, f, a, b, c, d), \
    SPAN6(g ^ h, e, f, a, b, c, d)

unsigned char Taltab[256] = {SPAN8(0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d)};
unsigned char Tal1tab[256] = {SPAN8(0xcc, 0xac, 0x79, 0xf0, 0xfd, 0x2e, 0x42, 0xc5)};

enum { STACK_SYMBOLS = 1024, FAILED = -1 };

#ifdef CORRIGO_FEC_KARN
enum { KARN = 1 };
#else
enum { KARN = 0 };
#endif

typedef struct {
    const corrigo_rs *rs;
    family family;
    size_t units, length;  // units is 2^bits - 1, and length what is sent
} codec;

// Why this thread last got no code, for the call that then has none to work with.
static THREAD_LOCAL char refusal[400];

static void *refuse(const char *why) {
    snprintf(refusal, sizeof refusal, "%s", why);
    return NULL;
}

// A void call has no other way to say that its output is not there.
static _Noreturn void give_up(const char *call, const char *why) {
    fprintf(stderr, "libcorrigo_fec%s: %s cannot write the parity: %s\n", KARN ? "_karn" : "", call, why);
    abort();
}

static const codec *required(const char *call, const codec *code, const void *data, const void *parity) {
    if (!code) {
        char why[sizeof refusal + 160];
        snprintf(why, sizeof why, "its handle is NULL%s%s. (An init_rs_char of five arguments, as in GNU Radio, is not libfec's.)",
                 *refusal ? ", as " : "", refusal);
        give_up(call, why);
    }
    if (!data || (!parity && code->family.roots)) give_up(call, data ? "parity is NULL" : "data is NULL");
    return code;
}

static void *init(int most_bits, int bits, int poly, int first_root, int root_step, int roots, int pad) {
    if (bits < 1 || bits > most_bits) return refuse("the symbol size is out of range");
    int units = (1 << bits) - 1;
    if (first_root < 0 || first_root > units || root_step < 1 || root_step > units) return refuse("fcr or prim is out of range");
    if (roots < 0 || roots > units) return refuse("nroots is out of range");
    if (pad < 0 || pad >= units - roots) return refuse("pad is out of range");

    codec *code = malloc(sizeof *code);
    if (!code) return refuse("out of memory");
    // libfec supplies the polynomial's top bit.
    family wanted = {(uint32_t)bits, (uint32_t)((poly & units) | 1 << bits), (uint32_t)first_root, (uint32_t)root_step, (uint32_t)roots};
    const char *why = NULL;
    *code = (codec){tables_acquire(wanted, (size_t)(units - pad), &why), wanted, (size_t)units, (size_t)(units - pad)};
    if (code->rs) return code;
    free(code);
    return refuse(why);
}

static void release(codec *code) {
    if (code) tables_release(code->rs);
    free(code);
}

// Lists `found`, which counts from the start of the unshortened word, as libfec's Chien search would.
static int report(const codec *code, uint32_t *found, size_t count, int *positions) {
    uint32_t step = code->family.root_step, units = (uint32_t)code->units, bits = code->family.bits;
    for (size_t i = 0; i < count; i++) {
        // Two folds reduce modulo 2^bits - 1, to a value from 1 up, in less time than a division.
        uint32_t turn = step * (found[i] + 1);
        turn = (turn & units) + (turn >> bits);
        found[i] |= ((turn & units) + (turn >> bits)) << 16;
    }
    // Counting ranks has no branch to mispredict, and costs no more than decoding did.
    for (size_t i = 0; i < count; i++) {
        uint32_t rank = 0;
        for (size_t j = 0; j < count; j++) rank += found[j] < found[i];
        positions[rank] = (int)(found[i] & 0xffff) - (KARN ? 0 : (int)(code->units - code->length));
    }
    return (int)count;
}

static int holds(const uint32_t *items, size_t count, uint32_t item) {
    int any = 0;
    for (size_t i = 0; i < count; i++) any |= items[i] == item;
    return any;
}

// Decodes bytes, or if `wide`, 16-bit symbols. `room` has two entries for each root.
static int decode(const codec *code, void *word, int wide, int *positions, int listed, uint32_t *room) {
    size_t roots = code->family.roots, pad = code->units - code->length, erased = listed > 0 ? (size_t)listed : 0, unsent = 0, count;
    const uint32_t *erasures = (const uint32_t *)positions;
    uint32_t *found = room, *own = room + roots;
    if (erased && !positions) return FAILED;
    if (KARN && erased) {
        // The erasures among the symbols sent go at the start of `own`, and those in the padding at its end.
        erased = 0;
        for (int i = 0; i < listed; i++) {
            uint32_t position = erasures[i] - (uint32_t)pad;
            if (holds(own, erased, position) || holds(own + roots - unsent, unsent, position)) continue;
            if (erasures[i] >= code->units || erased + unsent == roots) return FAILED;
            own[erasures[i] < pad ? roots - ++unsent : erased++] = position;
        }
        erasures = own;
    }
    // An erasure in the padding still takes its root.
    corrigo_rs *limited = NULL;
    if (unsent && corrigo_rs_new_limited(code->rs, (roots - erased - unsent) / 2, &limited)) return FAILED;
    const corrigo_rs *rs = limited ? limited : code->rs;
    uint32_t *changed = positions ? found : NULL;
    corrigo_status status =
        wide ? corrigo_rs_decode_shortened_u16(rs, CORRIGO_RS_AUTO, word, code->length, erasures, erased, changed, roots, &count)
             : corrigo_rs_decode_shortened_u8(rs, CORRIGO_RS_AUTO, word, code->length, erasures, erased, changed, roots, &count);
    if (limited) corrigo_rs_free(limited);
    if (status != CORRIGO_OK) return FAILED;
    if (!positions || !count) return (int)count;
    if (KARN) {
        for (size_t i = 0, wrong = count; i < erased; i++)
            if (!holds(found, wrong, own[i])) found[count++] = own[i];
        for (size_t i = 0; i < unsent; i++) found[count++] = own[roots - 1 - i];
    }
    for (size_t i = 0; i < count; i++) found[i] += (uint32_t)pad;
    return report(code, found, count, positions);
}

static int decode_bytes(const codec *code, unsigned char *word, int *positions, int erased) {
    uint32_t room[2 * 255];
    return code && code->units <= 255 ? decode(code, word, 0, positions, erased, room) : FAILED;
}

static void encode_bytes(const char *call, const codec *code, const unsigned char *data, unsigned char *parity) {
    size_t roots = required(call, code, data, parity)->family.roots, k = code->length - roots;
    uint8_t masked[255];
    if (code->units < 255) {
        for (size_t i = 0; i < k; i++) masked[i] = (uint8_t)(data[i] & code->units);
        data = masked;
    }
    if (corrigo_rs_encode_split_u8(code->rs, CORRIGO_ORDER_HIGHEST_FIRST, 1, data, k, parity, roots))
        give_up(call, corrigo_last_error());
}

void *init_rs_char(int bits, int poly, int first_root, int root_step, int roots, int pad) {
    return init(8, bits, poly, first_root, root_step, roots, pad);
}

void *init_rs_int(int bits, int poly, int first_root, int root_step, int roots, int pad) {
    return init(16, bits, poly, first_root, root_step, roots, pad);
}

void free_rs_char(void *code) { release(code); }

void free_rs_int(void *code) { release(code); }

void encode_rs_char(void *code, unsigned char *data, unsigned char *parity) { encode_bytes(__func__, code, data, parity); }

int decode_rs_char(void *code, unsigned char *word, int *positions, int count) { return decode_bytes(code, word, positions, count); }

void encode_rs_int(void *handle, corrigo_fec_symbols data, corrigo_fec_symbols parity) {
    const codec *code = required(__func__, handle, data, parity);
    size_t roots = code->family.roots, k = code->length - roots;
    uint16_t stack[STACK_SYMBOLS], *symbols = code->length <= STACK_SYMBOLS ? stack : malloc(2 * code->length);
    if (!symbols) give_up(__func__, "out of memory");
    for (size_t i = 0; i < k; i++) symbols[i] = (uint16_t)((unsigned)data[i] & code->units);
    if (corrigo_rs_encode_split_u16(code->rs, CORRIGO_ORDER_HIGHEST_FIRST, 1, symbols, k, symbols + k, roots))
        give_up(__func__, corrigo_last_error());
    for (size_t i = 0; i < roots; i++) parity[i] = symbols[k + i];
    if (symbols != stack) free(symbols);
}

int decode_rs_int(void *handle, corrigo_fec_symbols word, int *positions, int erased) {
    const codec *code = handle;
    if (!code || !word) return FAILED;
    uint16_t stack_symbols[STACK_SYMBOLS];
    uint32_t stack_room[2 * STACK_SYMBOLS];
    int fits = code->length <= STACK_SYMBOLS, result = FAILED;
    uint16_t *symbols = fits ? stack_symbols : malloc(2 * code->length);
    uint32_t *room = fits ? stack_room : malloc(8 * code->length);
    unsigned int all = 0;
    for (size_t i = 0; symbols && i < code->length; i++) {
        symbols[i] = (uint16_t)word[i];
        all |= (unsigned)word[i];
    }
    if (symbols && room && all <= UINT16_MAX) result = decode(code, symbols, 1, positions, erased, room);
    for (size_t i = 0; result > 0 && i < code->length; i++) word[i] = symbols[i];
    if (!fits) {
        free(symbols);
        free(room);
    }
    return result;
}

// The two CCSDS codes take no handle. With no code, `why` has the cause.
static codec *ccsds(int dual, int pad, codec *code, const char **why) {
    *why = "pad is outside 0 to 222";
    if (pad < 0 || pad >= 223) return NULL;
    *code = (codec){tables_ccsds(dual, why), {8, 0x187, 112, 11, 32}, 255, 255 - (size_t)pad};
    return code->rs ? code : NULL;
}

static void encode_ccsds(const char *call, int dual, unsigned char *data, unsigned char *parity, int pad) {
    codec code;
    const char *why;
    if (!ccsds(dual, pad, &code, &why)) give_up(call, why);
    encode_bytes(call, &code, data, parity);
}

static int decode_ccsds(int dual, unsigned char *word, int *positions, int count, int pad) {
    codec code;
    const char *why;
    return decode_bytes(ccsds(dual, pad, &code, &why), word, positions, count);
}

void encode_rs_8(unsigned char *data, unsigned char *parity, int pad) { encode_ccsds(__func__, 0, data, parity, pad); }

void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad) { encode_ccsds(__func__, 1, data, parity, pad); }

int decode_rs_8(unsigned char *word, int *positions, int count, int pad) { return decode_ccsds(0, word, positions, count, pad); }

int decode_rs_ccsds(unsigned char *word, int *positions, int count, int pad) { return decode_ccsds(1, word, positions, count, pad); }
