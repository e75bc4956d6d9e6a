// libfec's Reed-Solomon interface, on top of Corrigo's. docs/libfec.md lists the differences.
#include <corrigo.h>
#include <pthread.h>
#include <stdlib.h>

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

typedef struct {
    corrigo_rs *rs;
    size_t units, root_step, roots, length;  // units is 2^bits - 1, and length what is sent
} codec;

static void *init(int most_bits, int bits, int poly, int first_root, int root_step, int roots, int pad) {
    if (bits < 1 || bits > most_bits) return NULL;
    int units = (1 << bits) - 1;
    if (first_root < 0 || first_root > units || root_step < 1 || root_step > units) return NULL;
    if (roots < 0 || roots > units || pad < 0 || pad >= units - roots) return NULL;

    codec made = {NULL, (size_t)units, (size_t)root_step, (size_t)roots, (size_t)(units - pad)};
    corrigo_field *field = NULL;
    // libfec supplies the polynomial's top bit, and takes x as the generator.
    if (corrigo_field_new_binary((uint32_t)bits, (uint32_t)((poly & units) | 1 << bits), &field)) return NULL;
    if (corrigo_field_alpha(field) == 2 || bits == 1)
        corrigo_rs_new_cyclic(field, made.length, made.length - made.roots, (uint32_t)first_root,
                              (uint32_t)root_step, &made.rs);
    corrigo_field_free(field);
    codec *code = made.rs ? malloc(sizeof *code) : NULL;
    if (code) *code = made;
    else corrigo_rs_free(made.rs);
    return code;
}

static void release(codec *code) {
    if (code) corrigo_rs_free(code->rs);
    free(code);
}

// libfec reports positions in the order that its Chien search reaches them.
static int report(const codec *code, uint32_t *changed, size_t count, int *positions) {
    if (!positions) return (int)count;
    for (size_t i = 0; i < count; i++) {
        uint32_t index = (uint32_t)(code->units - code->length) + changed[i];
        uint32_t turn = ((uint32_t)code->root_step * (index + 1) - 1) % (uint32_t)code->units;
        changed[i] |= turn << 16;
    }
    // Counting ranks has no branch to mispredict, and costs no more than decoding did.
    for (size_t i = 0; i < count; i++) {
        uint32_t rank = 0;
        for (size_t j = 0; j < count; j++) rank += changed[j] < changed[i];
        positions[rank] = (int)(changed[i] & 0xffff);
    }
    return (int)count;
}

static void encode_bytes(const codec *code, const unsigned char *data, unsigned char *parity) {
    size_t k = code->length - code->roots;
    uint8_t masked[255];
    if (code->units < 255) {
        for (size_t i = 0; i < k; i++) masked[i] = (uint8_t)(data[i] & code->units);
        data = masked;
    }
    corrigo_rs_encode_split_u8(code->rs, CORRIGO_ORDER_HIGHEST_FIRST, 1, data, k, parity, code->roots);
}

static int decode_bytes(const codec *code, unsigned char *word, int *positions, int erased) {
    uint32_t changed[255];
    size_t count;
    corrigo_status status = corrigo_rs_decode_shortened_u8(
        code->rs, CORRIGO_RS_AUTO, word, code->length, (const uint32_t *)positions, erased > 0 ? (size_t)erased : 0,
        positions ? changed : NULL, code->roots, &count);
    return status == CORRIGO_OK ? report(code, changed, count, positions) : FAILED;
}

void *init_rs_char(int bits, int poly, int first_root, int root_step, int roots, int pad) {
    return init(8, bits, poly, first_root, root_step, roots, pad);
}

void *init_rs_int(int bits, int poly, int first_root, int root_step, int roots, int pad) {
    return init(16, bits, poly, first_root, root_step, roots, pad);
}

void free_rs_char(void *code) { release(code); }

void free_rs_int(void *code) { release(code); }

void encode_rs_char(void *code, unsigned char *data, unsigned char *parity) {
    if (code) encode_bytes(code, data, parity);
}

int decode_rs_char(void *code, unsigned char *word, int *positions, int count) {
    return code ? decode_bytes(code, word, positions, count) : FAILED;
}

void encode_rs_int(void *handle, unsigned int *data, unsigned int *parity) {
    const codec *code = handle;
    if (!code) return;
    size_t k = code->length - code->roots;
    uint16_t stack[STACK_SYMBOLS], *symbols = code->length <= STACK_SYMBOLS ? stack : malloc(2 * code->length);
    if (!symbols) return;
    for (size_t i = 0; i < k; i++) symbols[i] = (uint16_t)(data[i] & code->units);
    if (!corrigo_rs_encode_split_u16(code->rs, CORRIGO_ORDER_HIGHEST_FIRST, 1, symbols, k, symbols + k, code->roots))
        for (size_t i = 0; i < code->roots; i++) parity[i] = symbols[k + i];
    if (symbols != stack) free(symbols);
}

int decode_rs_int(void *handle, unsigned int *word, int *positions, int erased) {
    const codec *code = handle;
    if (!code) return FAILED;
    uint16_t stack_symbols[STACK_SYMBOLS];
    uint32_t stack_changed[STACK_SYMBOLS];
    int fits = code->length <= STACK_SYMBOLS, result = FAILED;
    uint16_t *symbols = fits ? stack_symbols : malloc(2 * code->length);
    uint32_t *changed = fits ? stack_changed : malloc(4 * code->length);
    unsigned int all = 0;
    size_t count;
    for (size_t i = 0; symbols && i < code->length; i++) {
        symbols[i] = (uint16_t)word[i];
        all |= word[i];
    }
    if (symbols && changed && all <= UINT16_MAX &&
        !corrigo_rs_decode_shortened_u16(code->rs, CORRIGO_RS_AUTO, symbols, code->length, (const uint32_t *)positions,
                                         erased > 0 ? (size_t)erased : 0, changed, code->roots, &count)) {
        for (size_t i = 0; i < count; i++) word[changed[i]] = symbols[changed[i]];
        result = report(code, changed, count, positions);
    }
    if (!fits) {
        free(symbols);
        free(changed);
    }
    return result;
}

// The two CCSDS codes take no handle, so they are made on first use and kept.
static corrigo_rs *conventional, *dual;

static void make_ccsds(void) {
    corrigo_rs_new_standard("ccsds-223-conventional", 0, 0, &conventional);
    corrigo_rs_new_standard("ccsds-223-dual", 0, 0, &dual);
}

static codec *ccsds(corrigo_rs **rs, int pad, codec *code) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_ccsds);
    *code = (codec){*rs, 255, 11, 32, 255 - (size_t)pad};
    return pad >= 0 && pad < 223 ? code : NULL;
}

void encode_rs_8(unsigned char *data, unsigned char *parity, int pad) {
    codec code;
    if (ccsds(&conventional, pad, &code)) encode_bytes(&code, data, parity);
}

void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad) {
    codec code;
    if (ccsds(&dual, pad, &code)) encode_bytes(&code, data, parity);
}

int decode_rs_8(unsigned char *word, int *positions, int count, int pad) {
    codec code;
    return ccsds(&conventional, pad, &code) ? decode_bytes(&code, word, positions, count) : FAILED;
}

int decode_rs_ccsds(unsigned char *word, int *positions, int count, int pad) {
    codec code;
    return ccsds(&dual, pad, &code) ? decode_bytes(&code, word, positions, count) : FAILED;
}
