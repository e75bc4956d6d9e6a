/*
 * Corrigo's C interface: Reed-Solomon, BCH, Golay, Reed-Muller and convolutional codes.
 *
 * Most programs need only these ten calls, which are declared first:
 *
 *   corrigo_rs_new_standard   make the code of a standard, such as "dvb" or "qr"
 *   corrigo_field_new_binary  or make a field GF(2^m)
 *   corrigo_rs_new_cyclic     and then any code over it
 *   corrigo_rs_encode_u8      add parity to a message
 *   corrigo_rs_decode_u8      repair a word in place
 *   corrigo_rs_n              the length of a word
 *   corrigo_rs_k              the length of a message
 *   corrigo_rs_free           free a code
 *   corrigo_field_free        free a field
 *   corrigo_last_error        why a call was refused, in words
 *
 * Handles are opaque. `corrigo_X_new...` sets `*out` on success and leaves it alone otherwise;
 * `corrigo_X_free` takes NULL too. A handle never changes, may be used from many threads at
 * once, and keeps alive what it was built from, so handles can be freed in any order. Only a
 * `corrigo_receiver` has state, and so serves one thread at a time. There is no global set-up, no
 * thread of the library's own and no printing.
 *
 * Arguments run handle, inputs, outputs. The caller owns every buffer, and gives its length in
 * elements; the buffer must really be that long. It needs only its element's alignment, and may
 * be NULL when its length is 0. An output must not overlap any other argument.
 *
 * An output is never read, so it may be fresh from malloc; nor is a missing shard. A word or frame
 * that is repaired in place is read whole, erased symbols too, to report whether they changed:
 * those may hold any value, but must have been written.
 *
 * Every fallible call returns a `corrigo_status`. After any status from 2 up,
 * `corrigo_last_error` gives the cause in words, and no word has been changed. A call that
 * returns a size gives 0, and the cause, for a NULL handle.
 *
 * Success means a codeword within the promised radius. A word that cannot be repaired is left
 * as it came. A call on many words goes on past such a word, marks it, and returns
 * `CORRIGO_UNCORRECTABLE` at the end. Its other words are still repaired, each on its own, and
 * where many fail some of those are miscorrected: to try again with erasures, decode a copy.
 * Only the repair of shards weighs its words together.
 *
 * A codeword need not be the one that was sent. A word wiped to zeros is a codeword, and so, in
 * many codes, is one that is shifted or inverted. Only a CRC, a sync marker or a length sees that.
 *
 *    1. Start here
 *    2. Statuses, and facts about the library
 *    3. Reed-Solomon: codes, and one word a call
 *    4. Reed-Solomon: data of any length
 *    5. Reed-Solomon: batches and frames
 *    6. Reed-Solomon: barcodes, packed symbols and other frames as they are sent
 *    7. Reed-Solomon: shards
 *    8. Reed-Solomon and BCH: soft decoding
 *    9. Reed-Solomon: list decoding
 *   10. Binary BCH codes
 *   11. Golay codes
 *   12. Convolutional codes
 *   13. The receiver: from soft symbols to frames
 *   14. The code of PAR2 files
 *   15. Reed-Muller codes
 *   16. The Walsh-Hadamard transform
 *   17. Field arithmetic
 *   18. Small linear codes and permutation decoding
 *   19. Limits
 *
 * Generated from src/ffi by `make header`. SPDX-License-Identifier: MIT OR Apache-2.0
 */

#ifndef CORRIGO_H
#define CORRIGO_H

#include <stddef.h>
#include <stdint.h>

/* The version of this header. corrigo_version() gives the library's. */
#define CORRIGO_VERSION_MAJOR 0
#define CORRIGO_VERSION_MINOR 2
#define CORRIGO_VERSION_PATCH 0
#define CORRIGO_VERSION "0.2.0"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct corrigo_bch corrigo_bch;
typedef struct corrigo_conv corrigo_conv;
typedef struct corrigo_field corrigo_field;
typedef struct corrigo_framing corrigo_framing;
typedef struct corrigo_golay corrigo_golay;
typedef struct corrigo_image corrigo_image;
typedef struct corrigo_linear corrigo_linear;
typedef struct corrigo_list corrigo_list;
typedef struct corrigo_mapped corrigo_mapped;
typedef struct corrigo_par2 corrigo_par2;
typedef struct corrigo_pasquier corrigo_pasquier;
typedef struct corrigo_perm corrigo_perm;
typedef struct corrigo_receiver corrigo_receiver;
typedef struct corrigo_rm corrigo_rm;
typedef struct corrigo_rs corrigo_rs;
typedef struct corrigo_soft corrigo_soft;
typedef int corrigo_status;

/* ==== 1. Start here ==== */

// The fastest Reed-Solomon method. All give the same result.
#define CORRIGO_RS_AUTO 0

// The code of a standard such as "ccsds-223-dual", "dvb" or "qr", named in any case. An unknown
// name gets the known ones. n = k = 0 takes the standard's own size; other values shorten it, or
// give the size where the standard leaves it open.
corrigo_status corrigo_rs_new_standard(const char *name,
                                       size_t n,
                                       size_t k,
                                       struct corrigo_rs **out);

// GF(2^m), for m = 1..16. `poly` is any irreducible polynomial, top bit included (0x11d).
corrigo_status corrigo_field_new_binary(uint32_t m, uint32_t poly, struct corrigo_field **out);

// The cyclic form, as in libfec: the roots are alpha^(root_step * (first_root + i)). A word is
// the message then the parity, highest degree first, and is shortened when n < q - 1. The step
// is an exponent (11 for CCSDS), not an element (173).
corrigo_status corrigo_rs_new_cyclic(const struct corrigo_field *field,
                                     size_t n,
                                     size_t k,
                                     uint32_t first_root,
                                     uint32_t root_step,
                                     struct corrigo_rs **out);

// Encodes k symbols into n: systematically in the cyclic form, and by evaluating the message as
// a polynomial in the evaluation form.
corrigo_status corrigo_rs_encode_u8(const struct corrigo_rs *rs,
                                    const uint8_t *message,
                                    size_t message_len,
                                    uint8_t *word,
                                    size_t word_len);

// Repairs `word` in place, parity included, by a `CORRIGO_RS_...` method. It succeeds exactly
// when a codeword has 2 * errors + erasures <= n - k. Past that, it may be another codeword
// than the one sent.
//
// `erasures` are indices into the word, in any order, repeats counting once; the erased symbols
// may hold anything. `positions` gets the indices of the symbols that changed, ascending (room
// for n - k is always enough), and `corrected` their count. Either may be NULL.
corrigo_status corrigo_rs_decode_u8(const struct corrigo_rs *rs,
                                    uint32_t method,
                                    uint8_t *word,
                                    size_t word_len,
                                    const uint32_t *erasures,
                                    size_t erasure_count,
                                    uint32_t *positions,
                                    size_t positions_len,
                                    size_t *corrected);

// The symbols in a word.
size_t corrigo_rs_n(const struct corrigo_rs *rs);

// The symbols in a message.
size_t corrigo_rs_k(const struct corrigo_rs *rs);

// Frees a code.
void corrigo_rs_free(struct corrigo_rs *rs);

// Frees a field.
void corrigo_field_free(struct corrigo_field *field);

// This thread's last misuse in words, or "". The text lasts until the thread's next misuse.
const char *corrigo_last_error(void);

/* ==== 2. Statuses, and facts about the library ==== */

// corrigo_status:
// `CORRIGO_OK`, `CORRIGO_UNCORRECTABLE`, or a `CORRIGO_ERROR_...`.

// Success.
#define CORRIGO_OK 0

// The call was right, but no codeword lies within the decoder's radius.
#define CORRIGO_UNCORRECTABLE 1

// A pointer is NULL or misaligned.
#define CORRIGO_ERROR_POINTER 2

// A length does not fit the code or the layout.
#define CORRIGO_ERROR_LENGTH 3

// The parameters describe no field, code or decoder.
#define CORRIGO_ERROR_PARAMETER 4

// A method, family, order or name is unknown.
#define CORRIGO_ERROR_SELECTOR 5

// A symbol is outside the field, a message too wide, or a soft value not finite.
#define CORRIGO_ERROR_SYMBOL 6

// An erasure or another position is outside the word.
#define CORRIGO_ERROR_POSITION 7

// An output overlaps another argument.
#define CORRIGO_ERROR_OVERLAP 8

// An output is too small for the result. The message gives the size needed.
#define CORRIGO_ERROR_CAPACITY 9

// The size or the work is past a `CORRIGO_MAX_...`.
#define CORRIGO_ERROR_LIMIT 10

// An allocation failed.
#define CORRIGO_ERROR_MEMORY 11

// The environment variable CORRIGO_BACKEND names no back end that this CPU can run.
#define CORRIGO_ERROR_BACKEND 12

// A fault in the library itself.
#define CORRIGO_ERROR_INTERNAL 13

// The back end in use: "avx512", "gfni", "avx2", "ssse3" or "portable". The environment variable
// CORRIGO_BACKEND, read once, forces one.
// If its value is impossible this gives "none", and making a handle fails.
const char *corrigo_backend(void);

// The version of the library that is linked, in the form of `CORRIGO_VERSION`.
const char *corrigo_version(void);

/* ==== 3. Reed-Solomon: codes, and one word a call ==== */

// corrigo_rs:
// A Reed-Solomon code of length n and dimension k. Every decoder takes either form.

// corrigo_field:
// A finite field. An element of GF(2^m) is the bits of a polynomial, x^0 lowest; one of GF(p)
// is a residue. The generator alpha is the smallest primitive element: 2 for a primitive
// polynomial, 3 for 0x11b and for GF(929).

// Berlekamp-Welch: re-encoding and rational interpolation.
#define CORRIGO_RS_BERLEKAMP_WELCH 1

// Syndromes, Berlekamp-Massey, Chien search and Forney's formula.
#define CORRIGO_RS_BERLEKAMP_MASSEY 2

// How many Reed-Solomon standards have names.
size_t corrigo_standard_count(void);

// The name of standard `index`, or NULL past the last.
const char *corrigo_standard_name(size_t index);

// One line about standard `index`, or NULL past the last.
const char *corrigo_standard_description(size_t index);

// The evaluation form: `word[i] = multipliers[i] * f(points[i])`, for n distinct points, of which
// 0 may be one. The message is f, constant term first. `multipliers` may be NULL.
corrigo_status corrigo_rs_new_eval(const struct corrigo_field *field,
                                   const uint16_t *points,
                                   const uint16_t *multipliers,
                                   size_t n,
                                   size_t k,
                                   struct corrigo_rs **out);

// The same code, correcting at most `max_errors` errors beside any erasures. It then never
// miscorrects a word with up to n - k - max_errors errors. The tables are shared.
corrigo_status corrigo_rs_new_limited(const struct corrigo_rs *rs,
                                      size_t max_errors,
                                      struct corrigo_rs **out);

// The same code, whose data symbols are below 2^data_bits, as when flash keeps a byte in each
// symbol of ten bits. Encoding refuses any other. A word is uncorrectable if its answer would have
// one, and no list or soft decoder gives such an answer. The code must be systematic; shards and
// permutation decoding refuse it. The tables are shared.
corrigo_status corrigo_rs_new_narrowed(const struct corrigo_rs *rs,
                                       uint32_t data_bits,
                                       struct corrigo_rs **out);

// The most errors corrected: (n - k) / 2 rounded down, or a lower limit.
size_t corrigo_rs_t(const struct corrigo_rs *rs);

// A new handle on the code's field, for the caller to free.
corrigo_status corrigo_field_new_rs(const struct corrigo_rs *rs, struct corrigo_field **out);

// Writes the code's n points and n multipliers. The cyclic form has them too.
corrigo_status corrigo_rs_points(const struct corrigo_rs *rs,
                                 uint16_t *points,
                                 uint16_t *multipliers,
                                 size_t n);

// `corrigo_rs_encode_u8` for any field.
corrigo_status corrigo_rs_encode_u16(const struct corrigo_rs *rs,
                                     const uint16_t *message,
                                     size_t message_len,
                                     uint16_t *word,
                                     size_t word_len);

// Encodes so that the word starts with the message, in either form.
corrigo_status corrigo_rs_encode_systematic_u8(const struct corrigo_rs *rs,
                                               const uint8_t *message,
                                               size_t message_len,
                                               uint8_t *word,
                                               size_t word_len);

// `corrigo_rs_encode_systematic_u8` for any field.
corrigo_status corrigo_rs_encode_systematic_u16(const struct corrigo_rs *rs,
                                                const uint16_t *message,
                                                size_t message_len,
                                                uint16_t *word,
                                                size_t word_len);

// Undoes `corrigo_rs_encode_u8`. A word that is not a codeword is `CORRIGO_UNCORRECTABLE`.
corrigo_status corrigo_rs_message_u8(const struct corrigo_rs *rs,
                                     const uint8_t *word,
                                     size_t word_len,
                                     uint8_t *message,
                                     size_t message_len);

// `corrigo_rs_message_u8` for any field.
corrigo_status corrigo_rs_message_u16(const struct corrigo_rs *rs,
                                      const uint16_t *word,
                                      size_t word_len,
                                      uint16_t *message,
                                      size_t message_len);

// Corrects nothing: `CORRIGO_OK` for a codeword, `CORRIGO_UNCORRECTABLE` for any other word.
corrigo_status corrigo_rs_check_u8(const struct corrigo_rs *rs,
                                   const uint8_t *word,
                                   size_t word_len);

// `corrigo_rs_check_u8` for any field.
corrigo_status corrigo_rs_check_u16(const struct corrigo_rs *rs,
                                    const uint16_t *word,
                                    size_t word_len);

// `corrigo_rs_decode_u8` for any field.
corrigo_status corrigo_rs_decode_u16(const struct corrigo_rs *rs,
                                     uint32_t method,
                                     uint16_t *word,
                                     size_t word_len,
                                     const uint32_t *erasures,
                                     size_t erasure_count,
                                     uint32_t *positions,
                                     size_t positions_len,
                                     size_t *corrected);

// `corrigo_rs_decode_u8` for a word of n - k + 1 to n symbols, whose leading message symbols are
// 0 and were not sent; for "fx25" and "vdl2", its trailing ones. Erasures and positions count from
// the first symbol sent.
corrigo_status corrigo_rs_decode_shortened_u8(const struct corrigo_rs *rs,
                                              uint32_t method,
                                              uint8_t *word,
                                              size_t word_len,
                                              const uint32_t *erasures,
                                              size_t erasure_count,
                                              uint32_t *positions,
                                              size_t positions_len,
                                              size_t *corrected);

// `corrigo_rs_decode_shortened_u8` for any field.
corrigo_status corrigo_rs_decode_shortened_u16(const struct corrigo_rs *rs,
                                               uint32_t method,
                                               uint16_t *word,
                                               size_t word_len,
                                               const uint32_t *erasures,
                                               size_t erasure_count,
                                               uint32_t *positions,
                                               size_t positions_len,
                                               size_t *corrected);

/* ==== 4. Reed-Solomon: data of any length ==== */

// The length of the stream that carries `data_len` symbols.
corrigo_status corrigo_rs_stream_len(const struct corrigo_rs *rs, size_t data_len, size_t *out);

// The length of the data in a stream. One whose last word is no longer than its parity is cut
// short.
corrigo_status corrigo_rs_stream_data_len(const struct corrigo_rs *rs,
                                          size_t stream_len,
                                          size_t *out);

// Writes each k symbols of `data`, and then the rest, followed by their parity. Pieces of data
// that are multiples of k give the same stream as the whole.
corrigo_status corrigo_rs_encode_stream_u8(const struct corrigo_rs *rs,
                                           const uint8_t *data,
                                           size_t data_len,
                                           uint8_t *stream,
                                           size_t stream_len);

// `corrigo_rs_encode_stream_u8` for any field.
corrigo_status corrigo_rs_encode_stream_u16(const struct corrigo_rs *rs,
                                            const uint16_t *data,
                                            size_t data_len,
                                            uint16_t *stream,
                                            size_t stream_len);

// Repairs such a stream in place, and copies its data to `data` (may be NULL). `erasures` are
// offsets into the stream. `results` (may be NULL) gets an entry for each word, `stream_len` / n
// rounded up: how many symbols changed, or -1 for a word whose data is copied as it came. Words
// that were wiped to zeros get -1 too, unless the wipe fits them so closely that nothing shows it.
corrigo_status corrigo_rs_decode_stream_u8(const struct corrigo_rs *rs,
                                           uint32_t method,
                                           uint8_t *stream,
                                           size_t stream_len,
                                           const uint64_t *erasures,
                                           size_t erasure_count,
                                           uint8_t *data,
                                           size_t data_len,
                                           int32_t *results,
                                           size_t results_len);

// `corrigo_rs_decode_stream_u8` for any field.
corrigo_status corrigo_rs_decode_stream_u16(const struct corrigo_rs *rs,
                                            uint32_t method,
                                            uint16_t *stream,
                                            size_t stream_len,
                                            const uint64_t *erasures,
                                            size_t erasure_count,
                                            uint16_t *data,
                                            size_t data_len,
                                            int32_t *results,
                                            size_t results_len);

/* ==== 5. Reed-Solomon: batches and frames ==== */

// The data, then the parity: the usual order.
#define CORRIGO_ORDER_HIGHEST_FIRST 0

// Each word backwards: the parity, then the data.
#define CORRIGO_ORDER_LOWEST_FIRST 1

// `corrigo_rs_encode_u8` for any number of messages, end to end.
corrigo_status corrigo_rs_encode_batch_u8(const struct corrigo_rs *rs,
                                          const uint8_t *messages,
                                          size_t messages_len,
                                          uint8_t *words,
                                          size_t words_len);

// `corrigo_rs_encode_batch_u8` for any field.
corrigo_status corrigo_rs_encode_batch_u16(const struct corrigo_rs *rs,
                                           const uint16_t *messages,
                                           size_t messages_len,
                                           uint16_t *words,
                                           size_t words_len);

// Repairs `count` words, end to end. `results` (may be NULL) gets how many symbols changed in
// each, or -1.
corrigo_status corrigo_rs_decode_batch_u8(const struct corrigo_rs *rs,
                                          uint32_t method,
                                          uint8_t *words,
                                          size_t words_len,
                                          int32_t *results,
                                          size_t count);

// `corrigo_rs_decode_batch_u8` for any field.
corrigo_status corrigo_rs_decode_batch_u16(const struct corrigo_rs *rs,
                                           uint32_t method,
                                           uint16_t *words,
                                           size_t words_len,
                                           int32_t *results,
                                           size_t count);

// `corrigo_rs_decode_batch_u8` where each word has erasures of its own. `erased` has a byte for
// each symbol of `words`. Where that is not 0 the symbol is erased, and may hold anything.
corrigo_status corrigo_rs_decode_batch_erased_u8(const struct corrigo_rs *rs,
                                                 uint32_t method,
                                                 uint8_t *words,
                                                 size_t words_len,
                                                 const uint8_t *erased,
                                                 size_t erased_len,
                                                 int32_t *results,
                                                 size_t count);

// `corrigo_rs_decode_batch_erased_u8` for any field.
corrigo_status corrigo_rs_decode_batch_erased_u16(const struct corrigo_rs *rs,
                                                  uint32_t method,
                                                  uint16_t *words,
                                                  size_t words_len,
                                                  const uint8_t *erased,
                                                  size_t erased_len,
                                                  int32_t *results,
                                                  size_t count);

// Writes a frame of `depth` interleaved systematic words, in a `CORRIGO_ORDER_...`: `data` as it
// is, and the (n - k) * depth parity symbols. Symbol j of word i is at index j * depth + i.
// With less data than k * depth the words are shortened, so one handle serves every length.
corrigo_status corrigo_rs_encode_frame_u8(const struct corrigo_rs *rs,
                                          uint32_t order,
                                          size_t depth,
                                          const uint8_t *data,
                                          size_t data_len,
                                          uint8_t *frame,
                                          size_t frame_len);

// `corrigo_rs_encode_frame_u8` for any field.
corrigo_status corrigo_rs_encode_frame_u16(const struct corrigo_rs *rs,
                                           uint32_t order,
                                           size_t depth,
                                           const uint16_t *data,
                                           size_t data_len,
                                           uint16_t *frame,
                                           size_t frame_len);

// Repairs such a frame in place; its length says how far it is shortened. `erasures` index the
// frame. `results` (may be NULL) gets `depth` entries: how many symbols changed, or -1.
corrigo_status corrigo_rs_decode_frame_u8(const struct corrigo_rs *rs,
                                          uint32_t method,
                                          uint32_t order,
                                          size_t depth,
                                          uint8_t *frame,
                                          size_t frame_len,
                                          const uint32_t *erasures,
                                          size_t erasure_count,
                                          int32_t *results,
                                          size_t results_len);

// `corrigo_rs_decode_frame_u8` for any field.
corrigo_status corrigo_rs_decode_frame_u16(const struct corrigo_rs *rs,
                                           uint32_t method,
                                           uint32_t order,
                                           size_t depth,
                                           uint16_t *frame,
                                           size_t frame_len,
                                           const uint32_t *erasures,
                                           size_t erasure_count,
                                           int32_t *results,
                                           size_t results_len);

// `corrigo_rs_encode_frame_u8` with the parity in its own buffer, which may adjoin the data. With
// less room than (n - k) * depth the words are punctured: their lowest-degree symbols are left
// out.
corrigo_status corrigo_rs_encode_split_u8(const struct corrigo_rs *rs,
                                          uint32_t order,
                                          size_t depth,
                                          const uint8_t *data,
                                          size_t data_len,
                                          uint8_t *parity,
                                          size_t parity_len);

// `corrigo_rs_encode_split_u8` for any field.
corrigo_status corrigo_rs_encode_split_u16(const struct corrigo_rs *rs,
                                           uint32_t order,
                                           size_t depth,
                                           const uint16_t *data,
                                           size_t data_len,
                                           uint16_t *parity,
                                           size_t parity_len);

// `corrigo_rs_decode_frame_u8` for those two buffers. `erasures` index them as if they were joined
// in the given order. Each punctured symbol costs one erasure.
corrigo_status corrigo_rs_decode_split_u8(const struct corrigo_rs *rs,
                                          uint32_t method,
                                          uint32_t order,
                                          size_t depth,
                                          uint8_t *data,
                                          size_t data_len,
                                          uint8_t *parity,
                                          size_t parity_len,
                                          const uint32_t *erasures,
                                          size_t erasure_count,
                                          int32_t *results,
                                          size_t results_len);

// `corrigo_rs_decode_split_u8` for any field.
corrigo_status corrigo_rs_decode_split_u16(const struct corrigo_rs *rs,
                                           uint32_t method,
                                           uint32_t order,
                                           size_t depth,
                                           uint16_t *data,
                                           size_t data_len,
                                           uint16_t *parity,
                                           size_t parity_len,
                                           const uint32_t *erasures,
                                           size_t erasure_count,
                                           int32_t *results,
                                           size_t results_len);

/* ==== 6. Reed-Solomon: barcodes, packed symbols and other frames as they are sent ==== */

// corrigo_framing:
// The words of a frame of a fixed size, and where their symbols stand in it.

// The data is dealt to the words a symbol at a time, so that interleaving restores its order.
#define CORRIGO_FRAME_DEALT 1

// Whole words are interleaved, so a short word's parity starts among the others' data.
#define CORRIGO_FRAME_ROTATING 2

// The data is interleaved, and then comes each word's parity in turn.
#define CORRIGO_FRAME_PARITY_BY_WORD 4

// Nothing is interleaved: each word follows the last.
#define CORRIGO_FRAME_BY_WORD 8

// The same, and then every 13th symbol is sent in each of 13 passes, as in Han Xin Code.
#define CORRIGO_FRAME_PICKET_FENCE 16

// Each word is sent lowest degree first, so parity comes before data. The data keeps its order.
#define CORRIGO_FRAME_LOWEST_FIRST 32

// A short word's unsent zeros stand between its data and its parity, and not before its data.
// The codes "fx25" and "vdl2" have them there with or without this flag.
#define CORRIGO_FRAME_PADDED_AFTER 64

// A word with less parity has lost its last symbols. Otherwise its code has fewer roots.
#define CORRIGO_FRAME_PUNCTURED 128

// The data and the frame are bytes that hold symbols end to end, most significant bit first.
#define CORRIGO_FRAME_PACKED_MSB_FIRST 256

// The same, least significant bit first.
#define CORRIGO_FRAME_PACKED_LSB_FIRST 512

// The frame with a name such as "qr-5-q", "datamatrix-52x52" or "rs41", in any case. An unknown
// name gets the known ones.
corrigo_status corrigo_framing_new_standard(const char *name, struct corrigo_framing **out);

// A frame of `count` systematic words, shortened from `rs` to `data_lens`. Each has n - k parity
// symbols, unless `parity_lens` (may be NULL) says otherwise. With `format` 0, as in QR Code, each
// word takes the next run of the data; the frame is their data interleaved, then their parity
// interleaved. For other ways, join `CORRIGO_FRAME_...` flags with `|`.
corrigo_status corrigo_framing_new(const struct corrigo_rs *rs,
                                   const uint32_t *data_lens,
                                   const uint32_t *parity_lens,
                                   size_t count,
                                   uint32_t format,
                                   struct corrigo_framing **out);

// Frees a framing.
void corrigo_framing_free(struct corrigo_framing *framing);

// The words in a frame.
size_t corrigo_framing_words(const struct corrigo_framing *framing);

// The length of a frame's data: in symbols, or in bytes if they are packed.
size_t corrigo_framing_data_len(const struct corrigo_framing *framing);

// The length of a frame, likewise.
size_t corrigo_framing_frame_len(const struct corrigo_framing *framing);

// 1 if the `_u8` calls serve, and 2 if the symbols need the `_u16` ones.
size_t corrigo_framing_element_size(const struct corrigo_framing *framing);

// Writes the frame that carries `data`.
corrigo_status corrigo_framing_encode_u8(const struct corrigo_framing *framing,
                                         const uint8_t *data,
                                         size_t data_len,
                                         uint8_t *frame,
                                         size_t frame_len);

// `corrigo_framing_encode_u8` for any field.
corrigo_status corrigo_framing_encode_u16(const struct corrigo_framing *framing,
                                          const uint16_t *data,
                                          size_t data_len,
                                          uint16_t *frame,
                                          size_t frame_len);

// Repairs `frame` in place, and copies its data to `data` (may be NULL). `erasures` count the
// frame's symbols. `results` (may be NULL) gets an entry for each word: how many symbols changed,
// or -1 for a word whose data is copied as it came.
corrigo_status corrigo_framing_decode_u8(const struct corrigo_framing *framing,
                                         uint32_t method,
                                         uint8_t *frame,
                                         size_t frame_len,
                                         const uint32_t *erasures,
                                         size_t erasure_count,
                                         uint8_t *data,
                                         size_t data_len,
                                         int32_t *results,
                                         size_t results_len);

// `corrigo_framing_decode_u8` for any field.
corrigo_status corrigo_framing_decode_u16(const struct corrigo_framing *framing,
                                          uint32_t method,
                                          uint16_t *frame,
                                          size_t frame_len,
                                          const uint32_t *erasures,
                                          size_t erasure_count,
                                          uint16_t *data,
                                          size_t data_len,
                                          int32_t *results,
                                          size_t results_len);

/* ==== 7. Reed-Solomon: shards ==== */

// Shards are n buffers of `shard_len` bytes, in which each column is a systematic codeword. Over
// GF(256) a symbol is a byte. Over GF(65536), which has up to 65,536 shards, it is two bytes, so
// the length must be even. They are little-endian, except in the standards "reed-solomon-simd" and
// "leopard", which lay them out as those libraries do.
//
// This computes the last n - k from the first k, which are only read, and so may overlap
// each other.
corrigo_status corrigo_rs_encode_shards(const struct corrigo_rs *rs,
                                        uint8_t *const *shards,
                                        size_t shard_count,
                                        size_t shard_len);

// Fills in the shards whose indices are in `missing`, and changes no other. They are never read,
// so they may be fresh from malloc, and one that is NULL is not computed. The others are only
// read, so they may be in read-only memory, or overlap each other.
//
// Any shards beyond k that are present are checked against the rest. To skip that, list them as
// missing too. A column in which they disagree is left as it came, and the status is then
// `CORRIGO_UNCORRECTABLE`.
corrigo_status corrigo_rs_rebuild_shards(const struct corrigo_rs *rs,
                                         uint8_t *const *shards,
                                         size_t shard_count,
                                         size_t shard_len,
                                         const uint32_t *missing,
                                         size_t missing_count);

// Fills in the missing shards, and finds and repairs corrupt ones. Any shard may be written, so
// none may overlap another. It rebuilds the shards that `corrigo_rs_locate_shards` names. A set
// that holds two versions of its data is `CORRIGO_UNCORRECTABLE`, and is left as it came: list one
// version's shards as missing.
//
// Otherwise each column needs 2 * wrong + missing <= n - k; different columns may have different
// bad shards. A column past that is left as it came, and the status is then
// `CORRIGO_UNCORRECTABLE`.
//
// A few such columns would be miscorrected, which spoils good shards. So a call that fails also
// withholds each correction that may be a miscorrection: none or few when one column fails, and
// most when many do. A rebuild can then still save the set.
//
// `corrupt`, with room for n, gets the indices of the shards that were present and changed,
// ascending, and `found` their number. Either may be NULL.
corrigo_status corrigo_rs_repair_shards(const struct corrigo_rs *rs,
                                        uint8_t *const *shards,
                                        size_t shard_count,
                                        size_t shard_len,
                                        const uint32_t *missing,
                                        size_t missing_count,
                                        uint32_t *corrupt,
                                        size_t corrupt_len,
                                        size_t *found);

// Names the corrupt shards, and changes none: pass them to a rebuild as missing. The shards may be
// in read-only memory, or overlap each other. Those in `missing` are not read, and may be NULL.
//
// If the suspected shards' errors are linearly dependent over many columns, and no swap or wipe
// explains that, those shards may be another version of the data. That is `CORRIGO_UNCORRECTABLE`.
//
// Otherwise, with r shards present beyond k, up to r / 2 corrupt ones are found. More are, if
// they were overwritten, wiped or swapped: up to r - 1, or 0.95 r where r is above 256. That takes
// at least as many damaged columns, and enough that random damage gives a wrong answer with a
// chance under 1e-9. If not, the status is `CORRIGO_UNCORRECTABLE`, and none is named. The
// shards that are not named always agree in every column. With no spare, nothing can show, and
// none is named. Where r is above k + 1, more than k swapped shards may be refused.
//
// `corrupt` gets their indices, ascending; room for n - k is always enough. `found` gets their
// number. Either may be NULL.
corrigo_status corrigo_rs_locate_shards(const struct corrigo_rs *rs,
                                        const uint8_t *const *shards,
                                        size_t shard_count,
                                        size_t shard_len,
                                        const uint32_t *missing,
                                        size_t missing_count,
                                        uint32_t *corrupt,
                                        size_t corrupt_len,
                                        size_t *found);

/* ==== 8. Reed-Solomon and BCH: soft decoding ==== */

// corrigo_soft:
// A soft-decision decoder for a Reed-Solomon or BCH code. Hard decoding runs first, and a
// Reed-Solomon word that it repairs comes back as it repairs it, unless the guard refuses it.
// Values may have any scale; NaN and infinity are refused. Results are deterministic.

// The soft methods that suit the code and the input, in turn.
#define CORRIGO_SOFT_AUTO 0

// Ordered statistics with box-and-match, for GF(2^m). Best on Gaussian noise.
#define CORRIGO_SOFT_ORDERED_STATISTICS 1

// Generalised minimum distance, then random erasure trials. Best on bursts and for FSK.
#define CORRIGO_SOFT_ERASURE_TRIALS 2

// Koetter-Vardy, the textbook reference.
#define CORRIGO_SOFT_KOETTER_VARDY 3

// Joined to a method with `|`: no guard, for simulations that send the all-zero word.
#define CORRIGO_SOFT_UNGUARDED 67108864

// Values as in `corrigo_soft_decode_bits_f32`.
#define CORRIGO_INPUT_BITS 0

// Values as in `corrigo_soft_decode_matrix`.
#define CORRIGO_INPUT_MATRIX 1

// Values as in `corrigo_soft_decode_symbols`. Only this input has symbols beside its values.
#define CORRIGO_INPUT_SYMBOLS 2

// A decoder by a `CORRIGO_SOFT_...` method. `effort` is 1 to 9, each step about four times the
// work; 0 is the default, 5. An answer that hard decoding would not give is refused, as
// `CORRIGO_UNCORRECTABLE`, when its risk is above `max_risk`: 1e-6 is a good choice.
//
// It is guarded against a channel with no frame in it. It refuses any answer, hard decoding's
// included, that a short linear recurrence generates: a dead carrier, a preamble, a randomiser's
// sequence, and so also the all-zero word. It levels steady tones in a matrix.
corrigo_status corrigo_soft_new(const struct corrigo_rs *rs,
                                uint32_t method,
                                uint32_t effort,
                                double max_risk,
                                struct corrigo_soft **out);

// The same for a binary BCH code, by ordered statistics: `method` is `CORRIGO_SOFT_AUTO` or
// `CORRIGO_SOFT_ORDERED_STATISTICS`. Each of a word's n bits is a symbol, 0 or 1, in the order
// sent whatever the code's flags: the data, then the parity, with no spare bits. Hard decoding's
// answer gives way to a likelier one whose risk is within `max_risk`. No risk is below 2^-(n - k),
// so a short code needs a high `max_risk`. A frame's words must be whole.
corrigo_status corrigo_soft_new_bch(const struct corrigo_bch *bch,
                                    uint32_t method,
                                    uint32_t effort,
                                    double max_risk,
                                    struct corrigo_soft **out);

// The same decoder, for soft bits written another way.
// `format` joins `CORRIGO_BITS_...` flags with `|`, in place of any that the decoder has.
corrigo_status corrigo_soft_new_formatted(const struct corrigo_soft *soft,
                                          uint32_t format,
                                          struct corrigo_soft **out);

// The same decoder with a guard, whether or not `soft` has one.
corrigo_status corrigo_soft_new_guarded(const struct corrigo_soft *soft, struct corrigo_soft **out);

// Frees a decoder.
void corrigo_soft_free(struct corrigo_soft *soft);

// The symbols in a word.
size_t corrigo_soft_n(const struct corrigo_soft *soft);

// Decodes n * m values over GF(2^m): each symbol's most significant bit first, and positive
// means 0. `word` gets the codeword, and is left alone on failure. `risk` (may be NULL, which is
// faster) gets a bound on the chance that noise alone would fit a codeword so well.
corrigo_status corrigo_soft_decode_bits_f32(const struct corrigo_soft *soft,
                                            const float *values,
                                            size_t values_len,
                                            uint16_t *word,
                                            size_t word_len,
                                            double *risk);

// `corrigo_soft_decode_bits_f32` for 8-bit values.
corrigo_status corrigo_soft_decode_bits_i8(const struct corrigo_soft *soft,
                                           const int8_t *values,
                                           size_t values_len,
                                           uint16_t *word,
                                           size_t word_len,
                                           double *risk);

// The same for n rows of q scores, a row for each position, where higher means likelier:
// log-likelihoods, or FSK tone powers. It takes any field.
corrigo_status corrigo_soft_decode_matrix(const struct corrigo_soft *soft,
                                          const float *scores,
                                          size_t scores_len,
                                          uint16_t *word,
                                          size_t word_len,
                                          double *risk);

// The same for n hard symbols with a reliability each: 0 for an erasure, and higher for surer.
// It takes any field.
corrigo_status corrigo_soft_decode_symbols(const struct corrigo_soft *soft,
                                           const uint16_t *symbols,
                                           size_t symbols_len,
                                           const float *reliabilities,
                                           size_t reliabilities_len,
                                           uint16_t *word,
                                           size_t word_len,
                                           double *risk);

// Decodes a frame as `corrigo_rs_encode_frame_u8` writes it, shortened or not, from a
// `CORRIGO_INPUT_...` in the order sent. `risks` (may be NULL) gets `depth` entries: each word's
// risk, or -1 for a word that is refused, whose part of `frame` is left alone.
corrigo_status corrigo_soft_decode_frame_f32(const struct corrigo_soft *soft,
                                             uint32_t input,
                                             uint32_t order,
                                             size_t depth,
                                             const float *values,
                                             size_t values_len,
                                             const uint16_t *symbols,
                                             size_t symbols_len,
                                             uint16_t *frame,
                                             size_t frame_len,
                                             double *risks,
                                             size_t risks_len);

// `corrigo_soft_decode_frame_f32` for 8-bit values.
corrigo_status corrigo_soft_decode_frame_i8(const struct corrigo_soft *soft,
                                            uint32_t input,
                                            uint32_t order,
                                            size_t depth,
                                            const int8_t *values,
                                            size_t values_len,
                                            const uint16_t *symbols,
                                            size_t symbols_len,
                                            uint16_t *frame,
                                            size_t frame_len,
                                            double *risks,
                                            size_t risks_len);

// The `count` likeliest codewords that the search meets, best first and end to end; `found` gets
// their number, which may be less. None is refused for its risk, so check each with a CRC. `costs`
// gets how much less likely each is than the hard decisions, in the input's units, and `risks` its
// risk; either may be NULL. A word that is found only once bursts or tones are attenuated, and has
// less risk than the likeliest, comes first whatever its cost.
corrigo_status corrigo_soft_candidates_f32(const struct corrigo_soft *soft,
                                           uint32_t input,
                                           const float *values,
                                           size_t values_len,
                                           const uint16_t *symbols,
                                           size_t symbols_len,
                                           uint16_t *codewords,
                                           size_t codewords_len,
                                           double *costs,
                                           double *risks,
                                           size_t count,
                                           size_t *found);

// `corrigo_soft_candidates_f32` for 8-bit values.
corrigo_status corrigo_soft_candidates_i8(const struct corrigo_soft *soft,
                                          uint32_t input,
                                          const int8_t *values,
                                          size_t values_len,
                                          const uint16_t *symbols,
                                          size_t symbols_len,
                                          uint16_t *codewords,
                                          size_t codewords_len,
                                          double *costs,
                                          double *risks,
                                          size_t count,
                                          size_t *found);

/* ==== 9. Reed-Solomon: list decoding ==== */

// corrigo_list:
// A list decoder: a Reed-Solomon code, a method and a radius.

// Sudan's decoder, up to `corrigo_radius_sudan`.
#define CORRIGO_LIST_SUDAN 0

// Guruswami-Sudan at the least multiplicity that works, up to `corrigo_radius_johnson`.
#define CORRIGO_LIST_GURUSWAMI_SUDAN 1

// The cheapest exact method for the radius. It reaches a few errors past the Johnson radius.
#define CORRIGO_LIST_AUTO 2

// A decoder by a `CORRIGO_LIST_...` method. A radius out of its reach is refused, naming the
// largest that works; so is a cost above `CORRIGO_MAX_LIST_WORK` or `CORRIGO_MAX_LIST_MEMORY`.
corrigo_status corrigo_list_new(const struct corrigo_rs *rs,
                                uint32_t method,
                                size_t radius,
                                struct corrigo_list **out);

// `corrigo_list_new` with the caller's own limits, in field operations and bytes a word.
corrigo_status corrigo_list_new_limited(const struct corrigo_rs *rs,
                                        uint32_t method,
                                        size_t radius,
                                        uint64_t max_work,
                                        size_t max_memory,
                                        struct corrigo_list **out);

// Frees a decoder.
void corrigo_list_free(struct corrigo_list *list);

// The symbols in a word.
size_t corrigo_list_n(const struct corrigo_list *list);

// The symbols in a message.
size_t corrigo_list_k(const struct corrigo_list *list);

// The most errors.
size_t corrigo_list_radius(const struct corrigo_list *list);

// The most codewords in the list of a word with no erasures.
size_t corrigo_list_max_size(const struct corrigo_list *list);

// The order of the zero that Q has at each point, or 0 if `CORRIGO_LIST_AUTO` chose a method with
// no Q.
size_t corrigo_list_multiplicity(const struct corrigo_list *list);

// The (1, k - 1)-weighted degree of Q is below this.
size_t corrigo_list_degree_bound(const struct corrigo_list *list);

// An estimate of the field operations a word.
uint64_t corrigo_list_work(const struct corrigo_list *list);

// A bound on the bytes that decoding a word takes.
size_t corrigo_list_memory(const struct corrigo_list *list);

// Writes exactly the codewords within the radius, end to end: nearest first, equals in
// lexicographic order. `found` gets their number, and an empty list is `CORRIGO_OK`.
//
// Like every call that gives a list, it never shortens one. With too little room it writes only
// `found` and returns `CORRIGO_ERROR_CAPACITY`.
corrigo_status corrigo_list_decode(const struct corrigo_list *list,
                                   const uint16_t *word,
                                   size_t word_len,
                                   uint16_t *codewords,
                                   size_t codewords_len,
                                   size_t *found);

// `corrigo_list_decode` with erasures, and with each codeword's k message symbols and its
// distance (either may be NULL).
//
// Distance is counted on the unerased positions. Erasures leave a shorter code, so the list may
// be longer than `corrigo_list_max_size`, and the call is refused if the radius is then out of
// reach or too costly.
corrigo_status corrigo_list_decode_full(const struct corrigo_list *list,
                                        const uint16_t *word,
                                        size_t word_len,
                                        const uint32_t *erasures,
                                        size_t erasure_count,
                                        uint16_t *codewords,
                                        size_t codewords_len,
                                        uint16_t *messages,
                                        size_t messages_len,
                                        uint32_t *distances,
                                        size_t distances_len,
                                        size_t *found);

// The first step alone: the least Q(x,y) through every `(points[i], word[i] / multipliers[i])`.
// With D = `corrigo_list_degree_bound`, the coefficient of x^i y^j is written to q[j * D + i],
// for j up to `corrigo_list_max_size`.
corrigo_status corrigo_list_interpolate(const struct corrigo_list *list,
                                        const uint16_t *word,
                                        size_t word_len,
                                        uint16_t *q,
                                        size_t q_len);

// The second step alone, for any Q whose coefficient of x^i y^j is q[j * x_len + i]: every f of
// degree below k with Q(x, f(x)) = 0, as k coefficients each, in lexicographic order.
corrigo_status corrigo_list_roots(const struct corrigo_field *field,
                                  const uint16_t *q,
                                  size_t q_len,
                                  size_t x_len,
                                  size_t k,
                                  uint16_t *roots,
                                  size_t roots_len,
                                  size_t *found);

// The most errors that unique decoding of an (n,k) Reed-Solomon code corrects.
corrigo_status corrigo_radius_unique(size_t n, size_t k, size_t *out);

// The largest radius of Sudan's decoder.
corrigo_status corrigo_radius_sudan(size_t n, size_t k, size_t *out);

// The largest radius of Guruswami-Sudan at one multiplicity.
corrigo_status corrigo_radius_multiplicity(size_t n, size_t k, size_t multiplicity, size_t *out);

// The largest radius below the Johnson bound n - sqrt(n (n - d)), for any code of minimum
// distance d. A Reed-Solomon code has d = n - k + 1.
corrigo_status corrigo_radius_johnson(size_t n, size_t d, size_t *out);

// The largest radius below the binary Johnson bound (n - sqrt(n (n - 2d))) / 2.
corrigo_status corrigo_radius_johnson_binary(size_t n, size_t d, size_t *out);

/* ==== 10. Binary BCH codes ==== */

// corrigo_bch:
// A binary BCH code. A word's data and its parity lie in separate buffers, and `count` words lie
// end to end in each. The top bit of a word's first byte has the highest degree. The spare bits at
// the end of its data and of its parity are no part of it.

// A flag: the first bit of each byte is its least significant, as with `lib/bch`'s `swap_bits`.
#define CORRIGO_BCH_SWAP_BITS 1

// A flag: a word of all ones, but for up to t bits, is an erased page of flash, unless a codeword
// is nearer still. Decoding sets all of its bytes to 0xff, and counts that as a success.
#define CORRIGO_BCH_ERASED_PAGES 2

// Added to the result of an erased page, beside the number of its bits that were 0.
#define CORRIGO_BCH_RESULT_ERASED 65536

// For `corrigo_bch_size`: the bits in a word, data and parity together.
#define CORRIGO_BCH_N 0

// The bits of data in a word.
#define CORRIGO_BCH_K 1

// The most errors corrected: t, or a lower limit.
#define CORRIGO_BCH_T 2

// The bytes of a word's data.
#define CORRIGO_BCH_DATA_LEN 3

// The bytes of a word's parity. Only its first n - k bits count.
#define CORRIGO_BCH_PARITY_LEN 4

// The code with the roots alpha^1 to alpha^2t, over GF(2^m) for m = 3 to 16. A word has
// ceil(data_bits / 8) bytes of data and ceil(m t / 8) of parity, and at most 2^m - 1 bits that
// count. `flags` joins `CORRIGO_BCH_SWAP_BITS` and `CORRIGO_BCH_ERASED_PAGES` with `|`; 0 gives
// the bytes of Linux's `lib/bch`.
corrigo_status corrigo_bch_new(const struct corrigo_field *field,
                               size_t data_bits,
                               uint32_t t,
                               uint32_t flags,
                               struct corrigo_bch **out);

// The code with a name, in any case: "pocsag", (31,21), before its even parity bit; "p25-nid",
// (63,16), before its last bit; "qr-format", (15,5), before its mask; or an outer code of DVB-S2,
// by the rate of the inner one, as in "dvb-s2-1/2" and "dvb-s2-short-8/9".
corrigo_status corrigo_bch_new_standard(const char *name, uint32_t flags, struct corrigo_bch **out);

// The same code, correcting at most `max_errors` bits. It then never miscorrects a word with up
// to 2t - max_errors errors. The tables are shared.
corrigo_status corrigo_bch_new_limited(const struct corrigo_bch *bch,
                                       size_t max_errors,
                                       struct corrigo_bch **out);

// Frees a code.
void corrigo_bch_free(struct corrigo_bch *bch);

// The size that `which` names: `CORRIGO_BCH_N`, `_K`, `_T`, `_DATA_LEN` or `_PARITY_LEN`.
corrigo_status corrigo_bch_size(const struct corrigo_bch *bch, uint32_t which, size_t *out);

// Writes the parity of `count` words, with zeros in its spare bits.
corrigo_status corrigo_bch_encode(const struct corrigo_bch *bch,
                                  const uint8_t *data,
                                  size_t data_len,
                                  uint8_t *parity,
                                  size_t parity_len,
                                  size_t count);

// Repairs both buffers of each of `count` words that is within t of a codeword, and leaves any
// other as it came. `results` (may be NULL) gets each word's number of flipped bits, or -1.
corrigo_status corrigo_bch_decode(const struct corrigo_bch *bch,
                                  uint8_t *data,
                                  size_t data_len,
                                  uint8_t *parity,
                                  size_t parity_len,
                                  int32_t *results,
                                  size_t count);

// The same, where `positions` (may be NULL) gets t entries for each word: the bits flipped,
// ascending, and then `UINT32_MAX`. They count the bits in the order sent, from the first of the
// data, and the parity's follow from k on.
corrigo_status corrigo_bch_decode_positions(const struct corrigo_bch *bch,
                                            uint8_t *data,
                                            size_t data_len,
                                            uint8_t *parity,
                                            size_t parity_len,
                                            int32_t *results,
                                            uint32_t *positions,
                                            size_t positions_len,
                                            size_t count);

/* ==== 11. Golay codes ==== */

// corrigo_golay:
// A binary Golay code. A message is a number of 12 bits, and a word one of 23 or 24, whose top bit
// is sent first. A larger number is refused.

// (23,12): the message, then its remainder by 0xc75, as in codec2.
#define CORRIGO_GOLAY_CYCLIC 0

// (24,12): the same, then a bit that makes the weight even.
#define CORRIGO_GOLAY_EXTENDED 1

// (24,12) as in liquid-dsp: the parity, then the message.
#define CORRIGO_GOLAY_LIQUID 2

// The code in a `CORRIGO_GOLAY_...` layout. For soft values written another way, join
// `CORRIGO_BITS_POSITIVE_ONE` or `CORRIGO_BITS_UNSIGNED` to it with `|`.
corrigo_status corrigo_golay_new(uint32_t layout, struct corrigo_golay **out);

// Frees a code.
void corrigo_golay_free(struct corrigo_golay *golay);

// Encodes `count` messages.
corrigo_status corrigo_golay_encode(const struct corrigo_golay *golay,
                                    const uint32_t *messages,
                                    uint32_t *words,
                                    size_t count);

// Corrects up to three bits of each of `count` words, and writes its message. `corrected` (may be
// NULL) gets their number. In (24,12), four errors are always reported: `corrected` gets -1, and
// the message is given as it came. (23,12) never fails, and four errors give a wrong message.
corrigo_status corrigo_golay_decode(const struct corrigo_golay *golay,
                                    const uint32_t *words,
                                    uint32_t *messages,
                                    int8_t *corrected,
                                    size_t count);

// Decodes `count` words of 23 or 24 soft values by maximum likelihood. A word's top bit comes
// first, and positive means 0. `scores` (may be NULL) gets each winning correlation.
corrigo_status corrigo_golay_decode_soft_i8(const struct corrigo_golay *golay,
                                            const int8_t *values,
                                            size_t values_len,
                                            uint32_t *messages,
                                            uint32_t *scores,
                                            size_t count);

// The same for floats of any scale. NaN and infinity are refused.
corrigo_status corrigo_golay_decode_soft_f32(const struct corrigo_golay *golay,
                                             const float *values,
                                             size_t values_len,
                                             uint32_t *messages,
                                             double *scores,
                                             size_t count);

/* ==== 12. Convolutional codes ==== */

// corrigo_conv:
// A convolutional code. Data and coded bits are packed from the top bit of each byte, in just the
// bytes that they need, and a positive soft value means 0.

// The register starts at zero, and K - 1 zeros follow the data.
#define CORRIGO_CONV_TERMINATED 0

// The register starts at zero, and the block stops with the data.
#define CORRIGO_CONV_TRUNCATED 1

// The register starts with the last K - 1 bits of the data, and so ends as it began.
#define CORRIGO_CONV_TAIL_BITING 2

// For `corrigo_conv_new_standard`: tail-biting for LTE's code, and terminated for the others.
#define CORRIGO_CONV_AS_STANDARD 3

// A code of constraint length K = 3 to 15, with 2 to 6 outputs. Bit 0 of a polynomial taps the
// newest bit, and a negative one inverts its output, as in libfec. `puncture` is a repeating
// pattern over the coded bits, a byte for each: 1 to send, and 0 to leave out. NULL sends all.
// A catastrophic code is refused.
corrigo_status corrigo_conv_new(uint32_t constraint_length,
                                const int32_t *polys,
                                size_t poly_count,
                                const uint8_t *puncture,
                                size_t puncture_len,
                                uint32_t ending,
                                struct corrigo_conv **out);

// The code with a name, in any case: "ccsds" or "dvb-s", either of those with "-2/3", "-3/4",
// "-5/6" or "-7/8", or "lte".
corrigo_status corrigo_conv_new_standard(const char *name,
                                         uint32_t ending,
                                         struct corrigo_conv **out);

// The same code, for data, coded bits and soft values written another way.
// `format` joins `CORRIGO_BITS_...` flags with `|`, in place of any that the code has.
corrigo_status corrigo_conv_new_formatted(const struct corrigo_conv *conv,
                                          uint32_t format,
                                          struct corrigo_conv **out);

// Frees a code.
void corrigo_conv_free(struct corrigo_conv *conv);

// How many bits are sent for a block of `data_bits`, and so how many soft values it has.
corrigo_status corrigo_conv_coded_bits(const struct corrigo_conv *conv,
                                       size_t data_bits,
                                       size_t *out);

// Encodes a block. Zeros pad the last byte of `coded`.
corrigo_status corrigo_conv_encode(const struct corrigo_conv *conv,
                                   const uint8_t *data,
                                   size_t data_bits,
                                   uint8_t *coded,
                                   size_t coded_len);

// `corrigo_conv_decode_soft_i8` for hard bits, as `corrigo_conv_encode` writes them.
corrigo_status corrigo_conv_decode(const struct corrigo_conv *conv,
                                   const uint8_t *coded,
                                   size_t coded_len,
                                   uint8_t *data,
                                   size_t data_bits);

// Writes the likeliest data, given a value for each bit that was sent. Zeros pad its last byte.
// There is always an answer, so check it with an outer code. Memory does not grow with the block.
// A tail-biting block with K above 7 may miss the likeliest data if it is mostly noise.
corrigo_status corrigo_conv_decode_soft_i8(const struct corrigo_conv *conv,
                                           const int8_t *values,
                                           size_t values_len,
                                           uint8_t *data,
                                           size_t data_bits);

// The same for floats of any scale, which take three to four times as long. NaN and infinity are
// refused.
corrigo_status corrigo_conv_decode_soft_f32(const struct corrigo_conv *conv,
                                            const float *values,
                                            size_t values_len,
                                            uint8_t *data,
                                            size_t data_bits);

// Decodes between two states as libfec does, whatever the code's ending and format. A symbol runs
// from 0 for a sure 0 to 255 for a sure 1, and costs its distance from the bit that a path sends.
// K - 1 steps follow the data, and lead to `end_state`. A path that does not begin in
// `start_state` costs `start_cost` more. A state is the last K - 1 bits, with the newest at bit 0.
corrigo_status corrigo_conv_decode_between(const struct corrigo_conv *conv,
                                           const uint8_t *symbols,
                                           size_t symbols_len,
                                           uint32_t start_state,
                                           uint32_t start_cost,
                                           uint32_t end_state,
                                           uint8_t *data,
                                           size_t data_bits);

/* ==== 13. The receiver: from soft symbols to frames ==== */

// corrigo_receiver:
// Turns a demodulator's soft symbols into frames. It has state, so one thread uses it at a time.
//
// A frame is the marker, then interleaved words XORed with the randomiser. NRZ-M, and then the
// inner code, run over all of that and never restart. The receiver finds the marker, resolves
// polarity and QPSK's ambiguities, and keeps or regains its lock.

// A 1 is sent as a change of level.
#define CORRIGO_RECEIVER_NRZ_M 256

// There is no marker. Frames lie end to end from the first value, and nothing resolves polarity or
// a slip.
#define CORRIGO_RECEIVER_NO_MARKER 512

// There is no randomiser.
#define CORRIGO_RECEIVER_NO_RANDOMISER 1024

// No frame is ready.
#define CORRIGO_RECOVERED_NONE 0

// The frame came from the usual chain: Viterbi's algorithm, then hard decoding.
#define CORRIGO_RECOVERED_HARD 1

// It came from the reliability of each bit.
#define CORRIGO_RECOVERED_SOFT 2

// It came from both codes in turns, with some of its words pinned in the trellis.
#define CORRIGO_RECOVERED_PINNED 3

// A receiver for frames of `depth` words of `rs`, which is over GF(256) and may be shortened.
// `inner` may be NULL for no inner code; its ending and format do not matter.
//
// With a length of 0, `marker` and `randomiser` are CCSDS's. A randomiser is given as its bytes,
// which start anew in each frame and repeat within it. `flags` joins `CORRIGO_RECEIVER_...` flags,
// and `CORRIGO_BITS_POSITIVE_ONE` or `CORRIGO_BITS_UNSIGNED`. `effort` is as in
// `corrigo_soft_new`. `max_risk` is the most risk in a frame that hard decoding would not give:
// 1e-6 is a good choice.
corrigo_status corrigo_receiver_new(const struct corrigo_rs *rs,
                                    size_t depth,
                                    const struct corrigo_conv *inner,
                                    const uint8_t *marker,
                                    size_t marker_len,
                                    const uint8_t *randomiser,
                                    size_t randomiser_len,
                                    uint32_t flags,
                                    uint32_t effort,
                                    double max_risk,
                                    struct corrigo_receiver **out);

// Frees a receiver, with any frames that wait in it.
void corrigo_receiver_free(struct corrigo_receiver *receiver);

// Takes the next soft values. The frames are the same however the stream is cut into pieces. Each
// is ready once the stream has gone past it by a little more than its parity; after a slip or a
// gap, by up to half a frame more.
corrigo_status corrigo_receiver_feed_i8(struct corrigo_receiver *receiver,
                                        const int8_t *values,
                                        size_t values_len);

// The same for floats of any scale. If one is NaN or infinite, it takes none.
corrigo_status corrigo_receiver_feed_f32(struct corrigo_receiver *receiver,
                                         const float *values,
                                         size_t values_len);

// Ends the stream, which makes its last frames ready. The next value fed starts another.
corrigo_status corrigo_receiver_flush(struct corrigo_receiver *receiver);

// Takes the earliest frame that is ready. Frames wait in the receiver until they are taken, so
// call this after each piece until `recovery` is `CORRIGO_RECOVERED_NONE`. Nothing else is then
// written.
//
// `data` gets the frame's k * depth bytes. `position` (may be NULL) gets how many values of the stream
// came before its marker. `risk` (may be NULL) gets the sum over its words of the chance that
// noise alone would fit a codeword so well.
corrigo_status corrigo_receiver_next(struct corrigo_receiver *receiver,
                                     uint8_t *data,
                                     size_t data_len,
                                     uint32_t *recovery,
                                     uint64_t *position,
                                     double *risk);

/* ==== 14. The code of PAR2 files ==== */

// corrigo_par2:
// The code of a PAR2 recovery set, without its files, packets or hashes. Each two bytes of a slice
// are a column, which depends on no other, so a call takes any `slice_len` bytes: the same ones of
// each slice, laid end to end. Lists of slices and of exponents ascend.

// Damage that may be anywhere in the bytes, or nowhere: a checksum has failed.
#define CORRIGO_PAR2_POSSIBLE 0

// Bytes that look wiped, as a run of zeros does.
#define CORRIGO_PAR2_LIKELY 1

// Bytes that are missing or cannot be read.
#define CORRIGO_PAR2_LOST 2

// For a set of 1 to 32,768 data slices.
corrigo_status corrigo_par2_new(size_t slices, struct corrigo_par2 **out);

// Frees the code.
void corrigo_par2_free(struct corrigo_par2 *par2);

// Adds the part of some data `slices`, which have these `numbers`, to the sum of each exponent.
// Unlike other outputs, `sums` is read. Added to zeros, all the slices give the recovery slices.
// Added to the recovery slices, they give the syndromes, which depend only on the damage. It is
// fastest with four neighbouring slices or more for each exponent.
corrigo_status corrigo_par2_add_slices(const struct corrigo_par2 *par2,
                                       size_t slice_len,
                                       const uint32_t *numbers,
                                       size_t number_count,
                                       const uint8_t *slices,
                                       size_t slices_len,
                                       const uint32_t *exponents,
                                       size_t exponent_count,
                                       uint8_t *sums,
                                       size_t sums_len);

// Sets the `errors` of the `wrong` slices, from syndromes whose recovery slices are right. XOR
// each with the slice as it was added; one that was left out is its own error.
// `CORRIGO_UNCORRECTABLE` if the syndromes are fewer than the slices, or do not determine them.
// If memory runs out, the `errors` may have changed.
corrigo_status corrigo_par2_rebuild(const struct corrigo_par2 *par2,
                                    size_t slice_len,
                                    const uint32_t *exponents,
                                    size_t exponent_count,
                                    const uint8_t *syndromes,
                                    size_t syndromes_len,
                                    const uint32_t *wrong,
                                    size_t wrong_count,
                                    uint8_t *errors,
                                    size_t errors_len);

// Finds the errors in each column, when more slices are wrong than there are syndromes.
//
// `damage` has four numbers for each range: the slice, its first byte, the byte after its last,
// and `CORRIGO_PAR2_POSSIBLE`, `_LIKELY` or `_LOST`. Only a data slice with a range is changed.
// Recovery slices are numbered after the data, in the order of `exponents`; any may be wrong.
//
// `fixes` gets three numbers for each wrong symbol: its slice, its first byte, and what to XOR
// with it, low byte first. There are at most as many as the syndromes have symbols, and `found`
// gets their count. `doubtful` (may be NULL) gets 1 for each column that is unsolved or guessed,
// and 0 for the others. If there is any such column the status is `CORRIGO_UNCORRECTABLE`, and the
// outputs are still set. Near the limit of the code a column can be solved wrongly, so let the
// files' hashes judge the result.
corrigo_status corrigo_par2_rescue(const struct corrigo_par2 *par2,
                                   size_t slice_len,
                                   const uint32_t *exponents,
                                   size_t exponent_count,
                                   const uint8_t *syndromes,
                                   size_t syndromes_len,
                                   const uint32_t *damage,
                                   size_t damage_len,
                                   uint32_t *fixes,
                                   size_t fixes_len,
                                   size_t *found,
                                   uint8_t *doubtful,
                                   size_t doubtful_len);

// Says which of some `changes` to the slices are right, from syndromes whose recovery slices are
// right. This merges damaged copies: each change is the XOR of a slice, as it was added, and
// another copy of it. `chosen` gets 1 for each change that is right, and 0 for the others.
//
// The `numbers` of their slices may come in any order, and repeat. The changes may far outnumber
// the syndromes, but each must be right in all these bytes or in none, so give it a part of a
// sector. It reads only as many columns as it needs, from the first. `CORRIGO_UNCORRECTABLE` if more
// than 7/8 as many slices as there are syndromes would still be wrong, or if those and the changes
// are more than 3,328.
corrigo_status corrigo_par2_choose(const struct corrigo_par2 *par2,
                                   size_t slice_len,
                                   const uint32_t *exponents,
                                   size_t exponent_count,
                                   const uint8_t *syndromes,
                                   size_t syndromes_len,
                                   const uint32_t *numbers,
                                   size_t number_count,
                                   const uint8_t *changes,
                                   size_t changes_len,
                                   uint8_t *chosen,
                                   size_t chosen_len);

/* ==== 15. Reed-Muller codes ==== */

// corrigo_rm:
// The code RM(1,m): n = 2^m bits carry k = m + 1. Message bit j < m is the coefficient of
// x_(j+1), which is bit j of the position; bit m is the constant. Words are packed least
// significant bit first, each in whole bytes. A positive soft value means bit 0. Of equally near
// words, the lowest linear part wins, then constant 0.

// corrigo_mapped:
// RM(1,m) as standards send it: its positions mapped, the word repeated or cut to a length, and
// further message bits that each add a mask. Words are packed as for `corrigo_rm`, so bit 0 of
// byte 0 is sent first. Of equally near words, the lowest message without its constant bit wins,
// then constant 0.

// Hard decoding by the fast Hadamard transform: maximum likelihood.
#define CORRIGO_RM_HADAMARD 0

// Litsyn-Shekhovtsov: linear time, and exact up to t errors. Past t it gives some codeword and
// its true distance, not always the nearest.
#define CORRIGO_RM_LITSYN 1

// Exhaustive search, the slow reference, up to `CORRIGO_MAX_RM_EXHAUSTIVE_M`.
#define CORRIGO_RM_EXHAUSTIVE 2

// The first bit is a byte's or a symbol's most significant: the default for `corrigo_soft` and
// `corrigo_conv`.
#define CORRIGO_BITS_MSB_FIRST 1

// The first bit is the least significant: the default for Reed-Muller words.
#define CORRIGO_BITS_LSB_FIRST 2

// Each hard bit is a byte of its own, 0 or 1.
#define CORRIGO_BITS_UNPACKED 4

// A positive soft value means 1.
#define CORRIGO_BITS_POSITIVE_ONE 8

// The `_i8` calls read soft bits as unsigned, from 0 for a sure 0 to 255 for a sure 1, as in
// libfec and liquid-dsp: cast the pointer. v counts as 127 - v.
#define CORRIGO_BITS_UNSIGNED 16

// RM(1,m), for m = 1..24.
corrigo_status corrigo_rm_new(uint32_t m, struct corrigo_rm **out);

// The same code, for words and soft values written another way.
// `format` joins `CORRIGO_BITS_...` flags with `|`, in place of any that the code has.
corrigo_status corrigo_rm_new_formatted(const struct corrigo_rm *rm,
                                        uint32_t format,
                                        struct corrigo_rm **out);

// Frees a code.
void corrigo_rm_free(struct corrigo_rm *rm);

// The bits in a word.
size_t corrigo_rm_n(const struct corrigo_rm *rm);

// The bits in a message.
size_t corrigo_rm_k(const struct corrigo_rm *rm);

// The most errors that are always corrected.
size_t corrigo_rm_t(const struct corrigo_rm *rm);

// The bytes in a hard word.
size_t corrigo_rm_word_bytes(const struct corrigo_rm *rm);

// Encodes `count` messages into packed words.
corrigo_status corrigo_rm_encode(const struct corrigo_rm *rm,
                                 const uint32_t *messages,
                                 size_t count,
                                 uint8_t *words,
                                 size_t words_len);

// Reads the messages of `count` clean words, from m + 1 bits of each. Nothing is checked or
// corrected.
corrigo_status corrigo_rm_read(const struct corrigo_rm *rm,
                               const uint8_t *words,
                               size_t words_len,
                               uint32_t *messages,
                               size_t count);

// Decodes `count` packed words by a `CORRIGO_RM_...` method. Every word gets a message.
// `distances` (may be NULL) gets each word's distance from that message's codeword.
corrigo_status corrigo_rm_decode(const struct corrigo_rm *rm,
                                 uint32_t method,
                                 const uint8_t *words,
                                 size_t words_len,
                                 uint32_t *messages,
                                 uint32_t *distances,
                                 size_t count);

// Decodes `count` words of n soft values by maximum likelihood. `scores` (may be NULL) gets
// each winning correlation. No input overflows.
corrigo_status corrigo_rm_decode_soft_i8(const struct corrigo_rm *rm,
                                         const int8_t *values,
                                         size_t values_len,
                                         uint32_t *messages,
                                         uint32_t *scores,
                                         size_t count);

// `corrigo_rm_decode_soft_i8` for 16-bit values.
corrigo_status corrigo_rm_decode_soft_i16(const struct corrigo_rm *rm,
                                          const int16_t *values,
                                          size_t values_len,
                                          uint32_t *messages,
                                          uint64_t *scores,
                                          size_t count);

// `corrigo_rm_decode_soft_i8` for floats, summed as doubles. NaN and infinity are refused.
corrigo_status corrigo_rm_decode_soft_f32(const struct corrigo_rm *rm,
                                          const float *values,
                                          size_t values_len,
                                          uint32_t *messages,
                                          double *scores,
                                          size_t count);

// `corrigo_rm_decode_soft_i8`, with the next best codeword's correlation in `runners_up` (may be
// NULL). It equals the score at a tie, and is close to it for a doubtful word.
corrigo_status corrigo_rm_decode_ranked_i8(const struct corrigo_rm *rm,
                                           const int8_t *values,
                                           size_t values_len,
                                           uint32_t *messages,
                                           uint32_t *scores,
                                           uint32_t *runners_up,
                                           size_t count);

// `corrigo_rm_decode_ranked_i8` for 16-bit values.
corrigo_status corrigo_rm_decode_ranked_i16(const struct corrigo_rm *rm,
                                            const int16_t *values,
                                            size_t values_len,
                                            uint32_t *messages,
                                            uint64_t *scores,
                                            uint64_t *runners_up,
                                            size_t count);

// `corrigo_rm_decode_ranked_i8` for floats.
corrigo_status corrigo_rm_decode_ranked_f32(const struct corrigo_rm *rm,
                                            const float *values,
                                            size_t values_len,
                                            uint32_t *messages,
                                            double *scores,
                                            double *runners_up,
                                            size_t count);

// The message of every codeword within `radius` of one packed word, nearest first, and its
// distance (may be NULL). Each output has room for `capacity`. `found` gets the number; if that is
// more, nothing else is written and the status is `CORRIGO_ERROR_CAPACITY`.
corrigo_status corrigo_rm_list(const struct corrigo_rm *rm,
                               const uint8_t *word,
                               size_t word_len,
                               size_t radius,
                               uint32_t *messages,
                               uint32_t *distances,
                               size_t capacity,
                               size_t *found);

// The `count` messages of greatest correlation with one word of n soft values, best first, and
// those correlations (may be NULL), which can be negative.
corrigo_status corrigo_rm_best_i8(const struct corrigo_rm *rm,
                                  const int8_t *values,
                                  size_t values_len,
                                  uint32_t *messages,
                                  double *scores,
                                  size_t count);

// `corrigo_rm_best_i8` for 16-bit values.
corrigo_status corrigo_rm_best_i16(const struct corrigo_rm *rm,
                                   const int16_t *values,
                                   size_t values_len,
                                   uint32_t *messages,
                                   double *scores,
                                   size_t count);

// `corrigo_rm_best_i8` for floats.
corrigo_status corrigo_rm_best_f32(const struct corrigo_rm *rm,
                                   const float *values,
                                   size_t values_len,
                                   uint32_t *messages,
                                   double *scores,
                                   size_t count);

// A code of `length` bits, which run through `columns` cyclically. The low m bits of a column are
// the position of RM(1,m) that is sent, and bit m + i is that of mask i. A message is one of
// RM(1,m), with bit m + 1 + i above it to add mask i.
corrigo_status corrigo_mapped_new(uint32_t m,
                                  uint32_t masks,
                                  const uint32_t *columns,
                                  size_t columns_len,
                                  size_t length,
                                  struct corrigo_mapped **out);

// RM(1,m) sent `copies` times running. HQC has m = 7 with 3 or 5, but needs constant time, which
// this is not.
corrigo_status corrigo_mapped_new_repeated(uint32_t m, size_t copies, struct corrigo_mapped **out);

// DVB-S2 physical-layer signalling, (64,7), scrambled. b1 is the message's most significant bit.
corrigo_status corrigo_mapped_new_dvb_s2(struct corrigo_mapped **out);

// DVB-S2X's (64,8): the same with b0 above b1.
corrigo_status corrigo_mapped_new_dvb_s2x(struct corrigo_mapped **out);

// The (32,k) code of LTE and 5G NR, for k = 3..11, repeated cyclically or cut to `length` bits.
// Message bit i selects row i.
corrigo_status corrigo_mapped_new_lte(size_t k, size_t length, struct corrigo_mapped **out);

// As `corrigo_rm_new_formatted`.
corrigo_status corrigo_mapped_new_formatted(const struct corrigo_mapped *mapped,
                                            uint32_t format,
                                            struct corrigo_mapped **out);

// Frees a code.
void corrigo_mapped_free(struct corrigo_mapped *mapped);

// The bits sent.
size_t corrigo_mapped_n(const struct corrigo_mapped *mapped);

// The bits in a message.
size_t corrigo_mapped_k(const struct corrigo_mapped *mapped);

// The bytes in a hard word.
size_t corrigo_mapped_word_bytes(const struct corrigo_mapped *mapped);

// Encodes `count` messages into packed words.
corrigo_status corrigo_mapped_encode(const struct corrigo_mapped *mapped,
                                     const uint32_t *messages,
                                     size_t count,
                                     uint8_t *words,
                                     size_t words_len);

// Decodes `count` packed words to the nearest codewords. `distances` may be NULL.
corrigo_status corrigo_mapped_decode(const struct corrigo_mapped *mapped,
                                     const uint8_t *words,
                                     size_t words_len,
                                     uint32_t *messages,
                                     uint32_t *distances,
                                     size_t count);

// As `corrigo_rm_decode_soft_i8`.
corrigo_status corrigo_mapped_decode_soft_i8(const struct corrigo_mapped *mapped,
                                             const int8_t *values,
                                             size_t values_len,
                                             uint32_t *messages,
                                             uint32_t *scores,
                                             size_t count);

// As `corrigo_rm_decode_soft_i16`.
corrigo_status corrigo_mapped_decode_soft_i16(const struct corrigo_mapped *mapped,
                                              const int16_t *values,
                                              size_t values_len,
                                              uint32_t *messages,
                                              uint64_t *scores,
                                              size_t count);

// As `corrigo_rm_decode_soft_f32`.
corrigo_status corrigo_mapped_decode_soft_f32(const struct corrigo_mapped *mapped,
                                              const float *values,
                                              size_t values_len,
                                              uint32_t *messages,
                                              double *scores,
                                              size_t count);

// As `corrigo_rm_decode_ranked_i8`. `runners_up` needs a code of two message bits or more.
corrigo_status corrigo_mapped_decode_ranked_i8(const struct corrigo_mapped *mapped,
                                               const int8_t *values,
                                               size_t values_len,
                                               uint32_t *messages,
                                               uint32_t *scores,
                                               uint32_t *runners_up,
                                               size_t count);

// `corrigo_mapped_decode_ranked_i8` for 16-bit values.
corrigo_status corrigo_mapped_decode_ranked_i16(const struct corrigo_mapped *mapped,
                                                const int16_t *values,
                                                size_t values_len,
                                                uint32_t *messages,
                                                uint64_t *scores,
                                                uint64_t *runners_up,
                                                size_t count);

// `corrigo_mapped_decode_ranked_i8` for floats.
corrigo_status corrigo_mapped_decode_ranked_f32(const struct corrigo_mapped *mapped,
                                                const float *values,
                                                size_t values_len,
                                                uint32_t *messages,
                                                double *scores,
                                                double *runners_up,
                                                size_t count);

/* ==== 16. The Walsh-Hadamard transform ==== */

// Coefficient i is that of the Walsh function that changes sign i times.
#define CORRIGO_HADAMARD_SEQUENCY 1048576

// Paley's order: the natural one with the bits of each index reversed.
#define CORRIGO_HADAMARD_DYADIC 2097152

// The spectrum is divided by n, as by MATLAB's fwht.
#define CORRIGO_HADAMARD_DIVIDE_BY_N 4194304

// The spectrum is divided by the square root of n.
#define CORRIGO_HADAMARD_ORTHONORMAL 8388608

// From a spectrum of that order and scale back to the signal.
#define CORRIGO_HADAMARD_INVERSE 16777216

// Integers are summed modulo 2^bits, and never refused for their size.
#define CORRIGO_HADAMARD_WRAPPING 33554432

// Transforms each run of 2^m values in place: X(u) = sum of x(j) (-1)^popcount(u & j), with no
// scaling. `values_len` is any multiple of 2^m. Integers are refused, as `CORRIGO_ERROR_SYMBOL`,
// and left as they were, if a coefficient would not fit their type.
//
// For another order or scale, or the inverse, join `CORRIGO_HADAMARD_...` flags to m with `|`.
// Integers are refused if they would be divided.
corrigo_status corrigo_hadamard_i16(uint32_t m, int16_t *values, size_t values_len);

// `corrigo_hadamard_i16` for 32-bit integers.
corrigo_status corrigo_hadamard_i32(uint32_t m, int32_t *values, size_t values_len);

// `corrigo_hadamard_i16` for 64-bit integers.
corrigo_status corrigo_hadamard_i64(uint32_t m, int64_t *values, size_t values_len);

// `corrigo_hadamard_i16` for floats.
corrigo_status corrigo_hadamard_f32(uint32_t m, float *values, size_t values_len);

// `corrigo_hadamard_i16` for doubles.
corrigo_status corrigo_hadamard_f64(uint32_t m, double *values, size_t values_len);

/* ==== 17. Field arithmetic ==== */

// GF(p), for a prime p below 65536.
corrigo_status corrigo_field_new_prime(uint32_t p, struct corrigo_field **out);

// GF(p^m), of up to 65536 elements. `poly` is any monic irreducible polynomial of degree m. It and
// the elements are numbers in base p: x^2 + 4x + 2 over GF(5) is 47.
corrigo_status corrigo_field_new_extension(uint32_t p,
                                           uint32_t m,
                                           uint32_t poly,
                                           struct corrigo_field **out);

// q, the number of elements.
size_t corrigo_field_order(const struct corrigo_field *field);

// The generator alpha.
uint16_t corrigo_field_alpha(const struct corrigo_field *field);

// a + b.
corrigo_status corrigo_field_add(const struct corrigo_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *out);

// a - b.
corrigo_status corrigo_field_sub(const struct corrigo_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *out);

// a * b.
corrigo_status corrigo_field_mul(const struct corrigo_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *out);

// a / b. Division by 0 is a misuse.
corrigo_status corrigo_field_div(const struct corrigo_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *out);

// 1 / a, for a other than 0.
corrigo_status corrigo_field_inv(const struct corrigo_field *field, uint16_t a, uint16_t *out);

// a to the power `exponent`, with 0^0 = 1.
corrigo_status corrigo_field_pow(const struct corrigo_field *field,
                                 uint16_t a,
                                 uint64_t exponent,
                                 uint16_t *out);

// The logarithm of a to base alpha, for a other than 0.
corrigo_status corrigo_field_log(const struct corrigo_field *field, uint16_t a, uint32_t *out);

// Adds `factor` times `source` to `target`, element by element. The lengths must be equal.
// Like every `_u8` call, it needs a field of at most 256 elements.
corrigo_status corrigo_field_mul_add_u8(const struct corrigo_field *field,
                                        uint16_t factor,
                                        const uint8_t *source,
                                        size_t source_len,
                                        uint8_t *target,
                                        size_t target_len);

// `corrigo_field_mul_add_u8` for any field.
corrigo_status corrigo_field_mul_add_u16(const struct corrigo_field *field,
                                         uint16_t factor,
                                         const uint16_t *source,
                                         size_t source_len,
                                         uint16_t *target,
                                         size_t target_len);

/* ==== 18. Small linear codes and permutation decoding ==== */

// corrigo_perm:
// A permutation decoder: a linear code, an information set and a set of automorphisms.
// Permutation p turns a word y into the word whose symbol j is `y[p[j]]`.

// corrigo_pasquier:
// Pasquier's (64,32,12) code. Bit 4i + j is coordinate j of symbol i; the low 32 bits are the
// message.

// corrigo_linear:
// A small linear code. The calls that enumerate are refused above `CORRIGO_MAX_ENUMERATION`.

// corrigo_image:
// The binary image of a permutation decoder's code over GF(2^m). Bit m * i + j is coordinate j
// of the i-th symbol sent. Bits are packed least significant first, in whole bytes.

// For an extended code, n = 2^m, with k = 2^r: the n/k translations of the points below k.
#define CORRIGO_PERM_TRANSLATIONS 0

// For all the non-zero points and k dividing q - 1: the (q - 1)/k multiplications of a subgroup.
#define CORRIGO_PERM_MULTIPLICATIONS 1

// Each translation followed by each multiplication: 30 permutations for (16,8,9).
#define CORRIGO_PERM_AFFINE 2

// A permutation repaired the word.
#define CORRIGO_ANSWERED_PERMUTATION 0

// The algebraic decoder repaired the word.
#define CORRIGO_ANSWERED_ALGEBRAIC 1

// Symbols are sent as they stand in the word.
#define CORRIGO_IMAGE_WORD_ORDER 0

// Symbols are sent one class after another, which is best against bursts.
#define CORRIGO_IMAGE_CLASS_ORDER 1

// The code spanned by k independent rows of n symbols, given one after another.
corrigo_status corrigo_linear_new(const struct corrigo_field *field,
                                  const uint16_t *generator,
                                  size_t generator_len,
                                  size_t n,
                                  size_t k,
                                  struct corrigo_linear **out);

// Frees a code.
void corrigo_linear_free(struct corrigo_linear *linear);

// The symbols in a word.
size_t corrigo_linear_n(const struct corrigo_linear *linear);

// The symbols in a message.
size_t corrigo_linear_k(const struct corrigo_linear *linear);

// Multiplies a message by the generator.
corrigo_status corrigo_linear_encode(const struct corrigo_linear *linear,
                                     const uint16_t *message,
                                     size_t message_len,
                                     uint16_t *word,
                                     size_t word_len);

// Writes the systematic generator, k rows of n, and the k positions where it is the identity.
corrigo_status corrigo_linear_systematic(const struct corrigo_linear *linear,
                                         uint16_t *generator,
                                         size_t generator_len,
                                         uint32_t *information_set,
                                         size_t information_set_len);

// The n - k syndromes: for each position outside the information set, ascending, its symbol
// minus what the information set predicts.
corrigo_status corrigo_linear_syndrome(const struct corrigo_linear *linear,
                                       const uint16_t *word,
                                       size_t word_len,
                                       uint16_t *syndrome,
                                       size_t syndrome_len);

// The least weight of a non-zero codeword.
corrigo_status corrigo_linear_minimum_distance(const struct corrigo_linear *linear, size_t *out);

// How many codewords lie at each distance 0..n from `word`: n + 1 counts.
corrigo_status corrigo_linear_distance_distribution(const struct corrigo_linear *linear,
                                                    const uint16_t *word,
                                                    size_t word_len,
                                                    uint64_t *counts,
                                                    size_t counts_len);

// The codewords nearest to `word`, as `corrigo_list_decode` writes a list.
corrigo_status corrigo_linear_nearest(const struct corrigo_linear *linear,
                                      const uint16_t *word,
                                      size_t word_len,
                                      uint16_t *codewords,
                                      size_t codewords_len,
                                      size_t *found);

// The codewords within `radius` of `word`, as `corrigo_list_decode` writes a list.
corrigo_status corrigo_linear_ball(const struct corrigo_linear *linear,
                                   const uint16_t *word,
                                   size_t word_len,
                                   size_t radius,
                                   uint16_t *codewords,
                                   size_t codewords_len,
                                   size_t *found);

// The most codewords within `radius` of any one word, for up to `CORRIGO_MAX_COSETS` cosets.
corrigo_status corrigo_linear_largest_list(const struct corrigo_linear *linear,
                                           size_t radius,
                                           uint64_t *out);

// A decoder of up to t errors from the caller's own k information positions and permutations,
// n positions each, end to end. Each must be an automorphism, and the identity is tried only if
// it is given. 2t must be below the minimum distance: checked for codes of up to 65536 words.
corrigo_status corrigo_perm_new(const struct corrigo_linear *linear,
                                const uint32_t *information_set,
                                size_t information_set_len,
                                const uint32_t *permutations,
                                size_t permutations_len,
                                size_t t,
                                struct corrigo_perm **out);

// A decoder by a `CORRIGO_PERM_...` family, whatever the order of the code's points.
corrigo_status corrigo_perm_new_rs(const struct corrigo_rs *rs,
                                   uint32_t family,
                                   struct corrigo_perm **out);

// Frees a decoder.
void corrigo_perm_free(struct corrigo_perm *perm);

// The symbols in a word.
size_t corrigo_perm_n(const struct corrigo_perm *perm);

// The symbols in a message.
size_t corrigo_perm_k(const struct corrigo_perm *perm);

// The most errors corrected.
size_t corrigo_perm_t(const struct corrigo_perm *perm);

// How many permutations there are.
size_t corrigo_perm_count(const struct corrigo_perm *perm);

// Writes the k information positions, and all the permutations end to end.
corrigo_status corrigo_perm_permutations(const struct corrigo_perm *perm,
                                         uint32_t *information_set,
                                         size_t information_set_len,
                                         uint32_t *permutations,
                                         size_t permutations_len);

// Repairs `word` in place. `corrected` (may be NULL) gets how many symbols changed. A pattern of
// errors that no permutation clears is `CORRIGO_UNCORRECTABLE`, even if it is within t.
corrigo_status corrigo_perm_decode(const struct corrigo_perm *perm,
                                   uint16_t *word,
                                   size_t word_len,
                                   size_t *corrected);

// Tries the permutations, then the algebraic decoder, for a handle from `corrigo_perm_new_rs`.
// `answered` (may be NULL) gets a `CORRIGO_ANSWERED_...` on success.
corrigo_status corrigo_perm_decode_with_fallback(const struct corrigo_perm *perm,
                                                 uint16_t *word,
                                                 size_t word_len,
                                                 size_t *corrected,
                                                 uint32_t *answered);

// Counts the supports of `weight` positions that the set clears, and all of them. If the two are
// equal at weight t, it is a full decoding set. If not, `missed` (may be NULL) gets the `weight`
// positions of one that it misses. Refused above `CORRIGO_MAX_ENUMERATION`.
corrigo_status corrigo_perm_coverage(const struct corrigo_perm *perm,
                                     size_t weight,
                                     uint64_t *covered,
                                     uint64_t *total,
                                     uint32_t *missed,
                                     size_t missed_len);

// The share of the supports of `weight` positions that translations or multiplications clear, for
// n/k classes of k positions. `exact` (may be NULL) gets it as the text "covered/total", for which
// n + 4 bytes are always enough.
corrigo_status corrigo_perm_share(size_t n,
                                  size_t k,
                                  size_t weight,
                                  double *share,
                                  char *exact,
                                  size_t exact_len);

// Writes m elements of GF(2^m) with Tr(b_i b_j) = 1 for i = j and 0 otherwise.
corrigo_status corrigo_field_trace_orthogonal_basis(const struct corrigo_field *field,
                                                    uint16_t *basis,
                                                    size_t basis_len);

// The image in `basis`, any m independent elements, and in a `CORRIGO_IMAGE_..._ORDER`.
corrigo_status corrigo_image_new(const struct corrigo_perm *perm,
                                 const uint16_t *basis,
                                 size_t basis_len,
                                 uint32_t order,
                                 struct corrigo_image **out);

// Frees an image.
void corrigo_image_free(struct corrigo_image *image);

// The bits in an image word.
size_t corrigo_image_n(const struct corrigo_image *image);

// The bytes in a packed image word.
size_t corrigo_image_word_bytes(const struct corrigo_image *image);

// The longest burst, in bits, that is corrected wherever it starts.
corrigo_status corrigo_image_burst_length(const struct corrigo_image *image, size_t *out);

// Writes the image of any word.
corrigo_status corrigo_image_to_bits(const struct corrigo_image *image,
                                     const uint16_t *word,
                                     size_t word_len,
                                     uint8_t *bits,
                                     size_t bits_len);

// Writes the word that has this image.
corrigo_status corrigo_image_to_symbols(const struct corrigo_image *image,
                                        const uint8_t *bits,
                                        size_t bits_len,
                                        uint16_t *word,
                                        size_t word_len);

// Writes the permutation of the bits that the decoder's permutation `index` induces.
corrigo_status corrigo_image_permutation(const struct corrigo_image *image,
                                         size_t index,
                                         uint32_t *permutation,
                                         size_t permutation_len);

// Repairs an image in place, if the decoder corrects its wrong symbols. `corrected` (may be NULL)
// gets how many bits changed.
corrigo_status corrigo_image_decode(const struct corrigo_image *image,
                                    uint8_t *bits,
                                    size_t bits_len,
                                    size_t *corrected);

// The code, with its 30 permutations and its table.
corrigo_status corrigo_pasquier_new(struct corrigo_pasquier **out);

// Frees the code.
void corrigo_pasquier_free(struct corrigo_pasquier *pasquier);

// Encodes `count` messages.
corrigo_status corrigo_pasquier_encode(const struct corrigo_pasquier *pasquier,
                                       const uint32_t *messages,
                                       uint64_t *words,
                                       size_t count);

// Repairs any five bits of each of `count` words, and reports any six. `corrected` (may be NULL)
// gets each word's number of flipped bits, or -1.
corrigo_status corrigo_pasquier_decode(const struct corrigo_pasquier *pasquier,
                                       uint64_t *words,
                                       int8_t *corrected,
                                       size_t count);

/* ==== 19. Limits ==== */

// The most elements in a field, and so the most symbols in a Reed–Solomon word.
#define CORRIGO_MAX_FIELD_ORDER 65536

// The largest m of RM(1,m).
#define CORRIGO_MAX_RM_M 24

// The largest m for exhaustive search, which takes 4^m steps a word.
#define CORRIGO_MAX_RM_EXHAUSTIVE_M 14

// The largest m of a Walsh–Hadamard transform.
#define CORRIGO_MAX_HADAMARD_M 30

// The default limit on a list decoder's field operations a word: some seconds. Over GF(p^m),
// for odd p and m > 1, an operation of interpolation or root finding counts 32 times. The caller
// can raise the limit, and it also bounds root finding on its own.
#define CORRIGO_MAX_LIST_WORK 68719476736

// The default limit on a list decoder's working memory, in bytes. The caller can raise it.
#define CORRIGO_MAX_LIST_MEMORY 268435456

// The largest multiplicity that Guruswami–Sudan plans for.
#define CORRIGO_MAX_MULTIPLICITY 65536

// The most entries, k · n, in the generator matrix of a linear code.
#define CORRIGO_MAX_GENERATOR_ENTRIES 1048576

// The most symbols that a call may enumerate: words times their length, taken as 32 or more.
#define CORRIGO_MAX_ENUMERATION 4294967296

// The most symbols in the list of a linear code's ball.
#define CORRIGO_MAX_BALL_SYMBOLS 67108864

// The most cosets, q^(n-k), for finding a linear code's largest list.
#define CORRIGO_MAX_COSETS 16777216

// The most entries, permutations times n, in a permutation decoder's set.
#define CORRIGO_MAX_PERMUTATION_ENTRIES 2097152

// The largest n for the exact share of patterns that a family of permutations corrects.
#define CORRIGO_MAX_SHARE_LENGTH 4096

// The most message bits of a mapped Reed–Muller code: m + 1 + masks.
#define CORRIGO_MAX_MAPPED_K 17

// The most bits that a mapped Reed–Muller code sends.
#define CORRIGO_MAX_MAPPED_LENGTH 1048576

// The greatest effort of a soft decoder.
#define CORRIGO_MAX_SOFT_EFFORT 9

// The most parity bits, (n - k) · m, for ordered statistics, whose work grows as their cube.
#define CORRIGO_MAX_SOFT_PARITY_BITS 8192

// The most candidates that a soft decoder lists.
#define CORRIGO_MAX_SOFT_CANDIDATES 1024

// The most symbols in the frame of a framing.
#define CORRIGO_MAX_FRAME_SYMBOLS 16777216

// The most different sizes among its words, since each has tables of its own.
#define CORRIGO_MAX_FRAME_SHAPES 16

// The most data slices in a PAR2 set: one for each number that is coprime to 65,535.
#define CORRIGO_MAX_PAR2_SLICES 32768

// The greatest exponent of a PAR2 recovery slice. The next would repeat slice 0.
#define CORRIGO_MAX_PAR2_EXPONENT 65534

// The most recovery slices in which a PAR2 rescue seeks runs of damage, since that takes work as
// their cube and memory as their square. Scattered damage is sought in them all. It is enough for
// a tenth of the most slices.
#define CORRIGO_MAX_PAR2_JOINT_ROWS 3328

// The longest constraint length of a convolutional code. Each further bit would double the work.
#define CORRIGO_MAX_CONSTRAINT_LENGTH 15

// The most outputs of a convolutional code.
#define CORRIGO_MAX_CONV_OUTPUTS 6

// The most entries in a puncturing pattern.
#define CORRIGO_MAX_PUNCTURE_LEN 65536

// The most words in a receiver's frame.
#define CORRIGO_MAX_RECEIVER_DEPTH 1024

// The most bytes in a receiver's sync marker.
#define CORRIGO_MAX_MARKER_LEN 32

// The most data bits after which a receiver's puncturing may repeat, since it seeks the marker at
// each place in the pattern.
#define CORRIGO_MAX_RECEIVER_PERIOD 64

#ifdef __cplusplus
}
#endif

#endif /* CORRIGO_H */
