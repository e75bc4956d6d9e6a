/* The decoders and encoders of libfec, as libcorrigo_fec (Debian's dialect) and libcorrigo_fec_karn
 * (Karn's) provide them. A program that includes libfec's own <fec.h> does not need this header.
 * Their _prefixed twins export corrigo_fec_init_rs_char and so on, and their compiler flags rename the calls.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef CORRIGO_FEC_H
#define CORRIGO_FEC_H

/* Karn's _int calls take int *, and Debian's unsigned *. C++, GCC and Clang accept both in either
 * dialect; for another C compiler, CORRIGO_FEC_KARN chooses. */
#ifdef CORRIGO_FEC_KARN
typedef int corrigo_fec_symbol;
typedef unsigned int corrigo_fec_other_symbol;
#else
typedef unsigned int corrigo_fec_symbol;
typedef int corrigo_fec_other_symbol;
#endif

#if defined(__GNUC__) && !defined(__cplusplus) && !defined(CORRIGO_FEC_BUILDING)
#pragma GCC system_header
typedef union __attribute__((transparent_union)) {
    corrigo_fec_symbol *own;
    corrigo_fec_other_symbol *other;
} corrigo_fec_symbols;
/* GCC's -Wpedantic lets the union pass only if the function's name is spelled in a system header. */
#ifdef CORRIGO_FEC_PREFIXED
#undef encode_rs_int
#undef decode_rs_int
#ifdef CORRIGO_FEC_KARN
#define encode_rs_int corrigo_fec_karn_encode_rs_int
#define decode_rs_int corrigo_fec_karn_decode_rs_int
#else
#define encode_rs_int corrigo_fec_encode_rs_int
#define decode_rs_int corrigo_fec_decode_rs_int
#endif
#endif
#else
typedef corrigo_fec_symbol *corrigo_fec_symbols;
#endif

/* On Windows, define CORRIGO_FEC_SHARED to use the DLL's tables. CMake's targets do. */
#if defined(_WIN32) && defined(CORRIGO_FEC_SHARED) && defined(CORRIGO_FEC_BUILDING)
#define CORRIGO_FEC_API __declspec(dllexport)
#elif defined(_WIN32) && defined(CORRIGO_FEC_SHARED)
#define CORRIGO_FEC_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define CORRIGO_FEC_API __attribute__((visibility("default")))
#else
#define CORRIGO_FEC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A code of 2^bits - 1 - pad symbols, `roots` of them parity; NULL for bad parameters. The handle is
 * opaque, and is not libfec's struct rs. An encoder that cannot do its job says why on stderr
 * and aborts.
 *
 * A decoder gives -1 or a count. It reads `count` erasures from `positions`, which may be NULL and
 * otherwise needs room for `roots`, and writes there what it counted. Erased symbols are read.
 * - Debian's dialect counts the symbols changed. Positions start at the first symbol sent.
 * - Karn's also counts erased symbols that were right, unless the whole word was. Positions start
 *   `pad` earlier, with the unshortened word. */
CORRIGO_FEC_API void *init_rs_char(int bits, int poly, int first_root, int root_step, int roots, int pad);
CORRIGO_FEC_API void free_rs_char(void *code);
CORRIGO_FEC_API void encode_rs_char(void *code, unsigned char *data, unsigned char *parity);
CORRIGO_FEC_API int decode_rs_char(void *code, unsigned char *word, int *positions, int count);

/* The same for symbols of up to 16 bits. */
CORRIGO_FEC_API void *init_rs_int(int bits, int poly, int first_root, int root_step, int roots, int pad);
CORRIGO_FEC_API void free_rs_int(void *code);
CORRIGO_FEC_API void encode_rs_int(void *code, corrigo_fec_symbols data, corrigo_fec_symbols parity);
CORRIGO_FEC_API int decode_rs_int(void *code, corrigo_fec_symbols word, int *positions, int count);

/* CCSDS (255,223), shortened by `pad`: in the conventional basis, and in the dual basis. */
CORRIGO_FEC_API void encode_rs_8(unsigned char *data, unsigned char *parity, int pad);
CORRIGO_FEC_API int decode_rs_8(unsigned char *word, int *positions, int count, int pad);
CORRIGO_FEC_API void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad);
CORRIGO_FEC_API int decode_rs_ccsds(unsigned char *word, int *positions, int count, int pad);

/* From the conventional basis to the dual, and back. */
extern CORRIGO_FEC_API unsigned char Taltab[256];
extern CORRIGO_FEC_API unsigned char Tal1tab[256];

/* The default polynomials. Bit 0 taps the newest bit, and a negative one inverts its output. */
#define V27POLYA 0x6d
#define V27POLYB 0x4f
#define V29POLYA 0x1af
#define V29POLYB 0x11d
#define V39POLYA 0x1ed
#define V39POLYB 0x19b
#define V39POLYC 0x127
#define V615POLYA 042631
#define V615POLYB 047245
#define V615POLYC 056507
#define V615POLYD 073363
#define V615POLYE 077267
#define V615POLYF 064537

/* The Viterbi decoders: 27 is rate 1/2 with K = 7, and likewise 29, 39 and 615. Each call has a twin that
 * ends in _port. Those that return an int give 0, or -1 for misuse.
 *
 * create_viterbi27(bits)                            a decoder with room for so many bits and K - 1 more
 * set_viterbi27_polynomial(polys)                   acts on the whole process, and aborts on a bad code
 * init_viterbi27(v, start_state)                    starts a block
 * update_viterbi27_blk(v, symbols, steps)           adds to it: 0 is a sure 0, and 255 a sure 1
 * chainback_viterbi27(v, data, bits, end_state)     end_state is that after K - 1 more steps
 * delete_viterbi27(v) */
#define CORRIGO_FEC_EACH_VITERBI(each) \
    each(27, 2, ) each(29, 2, ) each(39, 3, ) each(615, 6, ) each(27, 2, _port) each(29, 2, _port) each(39, 3, _port) each(615, 6, _port)
#define CORRIGO_FEC_DECLARE(name, outputs, suffix)                                                                \
    CORRIGO_FEC_API void *create_viterbi##name##suffix(int bits);                                                 \
    CORRIGO_FEC_API void set_viterbi##name##_polynomial##suffix(int polys[outputs]);                              \
    CORRIGO_FEC_API int init_viterbi##name##suffix(void *viterbi, int start_state);                               \
    CORRIGO_FEC_API int update_viterbi##name##_blk##suffix(void *viterbi, unsigned char *symbols, int steps);     \
    CORRIGO_FEC_API int chainback_viterbi##name##suffix(void *viterbi, unsigned char *data, unsigned bits, unsigned end_state); \
    CORRIGO_FEC_API void delete_viterbi##name##suffix(void *viterbi);
CORRIGO_FEC_EACH_VITERBI(CORRIGO_FEC_DECLARE)

#ifdef __cplusplus
}

/* Templates, so that a call which fits both goes to the function itself. */
extern "C++" {
template <class Code>
void encode_rs_int(Code code, corrigo_fec_other_symbol *data, corrigo_fec_other_symbol *parity) {
    encode_rs_int(code, reinterpret_cast<corrigo_fec_symbols>(data), reinterpret_cast<corrigo_fec_symbols>(parity));
}

template <class Code>
int decode_rs_int(Code code, corrigo_fec_other_symbol *word, int *positions, int count) {
    return decode_rs_int(code, reinterpret_cast<corrigo_fec_symbols>(word), positions, count);
}
}
#endif

#endif
