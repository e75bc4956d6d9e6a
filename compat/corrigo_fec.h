/* The Reed-Solomon functions of libfec, as libcorrigo_fec provides them.
 * A program that includes libfec's own <fec.h> does not need this header.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef CORRIGO_FEC_H
#define CORRIGO_FEC_H

#ifdef __cplusplus
extern "C" {
#endif

/* A code of 2^bits - 1 - pad symbols, `roots` of them parity; NULL for bad parameters. Decoding
 * gives the number of symbols changed, or -1. It reads `count` erasures from `positions`, which
 * may be NULL and otherwise needs room for `roots`, and writes there what it changed. */
void *init_rs_char(int bits, int poly, int first_root, int root_step, int roots, int pad);
void free_rs_char(void *code);
void encode_rs_char(void *code, unsigned char *data, unsigned char *parity);
int decode_rs_char(void *code, unsigned char *word, int *positions, int count);

/* The same for symbols of up to 16 bits. */
void *init_rs_int(int bits, int poly, int first_root, int root_step, int roots, int pad);
void free_rs_int(void *code);
void encode_rs_int(void *code, unsigned int *data, unsigned int *parity);
int decode_rs_int(void *code, unsigned int *word, int *positions, int count);

/* CCSDS (255,223), shortened by `pad`: in the conventional basis, and in the dual basis. */
void encode_rs_8(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_8(unsigned char *word, int *positions, int count, int pad);
void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_ccsds(unsigned char *word, int *positions, int count, int pad);

/* From the conventional basis to the dual, and back. */
extern unsigned char Taltab[256], Tal1tab[256];

#ifdef __cplusplus
}
#endif

#endif
