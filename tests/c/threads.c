// Every kind of handle, shared by many threads with 128 KiB stacks. Each keeps its own last error.
#define _POSIX_C_SOURCE 200809L
#include <corrigo.h>
#include <pthread.h>
#include <string.h>

#include "check.h"

#define OK(call) CHECK((call) == CORRIGO_OK)

enum { THREADS = 8, ROUNDS = 4, LONGEST = 1 << 14 };

static corrigo_rs *codes[4];  // CCSDS, KP4, PDF417, and (16,8,9) in evaluation form
static corrigo_rm *rms[3];
static corrigo_mapped *lte;
static corrigo_list *list;
static corrigo_linear *linear;
static corrigo_perm *perm;
static corrigo_image *image;
static corrigo_pasquier *pasquier;

// Makes a codeword, and a copy of it with t errors.
static void transmit(const corrigo_rs *rs, uint64_t *seed, uint16_t *message, uint16_t *sent, uint16_t *word) {
    size_t n = corrigo_rs_n(rs), k = corrigo_rs_k(rs);
    for (size_t i = 0; i < k; i++) message[i] = (uint16_t)below(seed, 16);
    OK(corrigo_rs_encode_u16(rs, message, k, sent, n));
    memcpy(word, sent, 2 * n);
    for (size_t i = 0; i < corrigo_rs_t(rs); i++) word[3 * i] = !word[3 * i];
}

static void reed_solomon(uint64_t *seed, uint32_t method) {
    uint16_t message[544], sent[544], word[544], found[544];
    size_t count;
    for (size_t c = 0; c < COUNT(codes); c++) {
        size_t n = corrigo_rs_n(codes[c]), k = corrigo_rs_k(codes[c]);
        transmit(codes[c], seed, message, sent, word);
        OK(corrigo_rs_decode_u16(codes[c], method, word, n, NULL, 0, NULL, 0, NULL));
        OK(corrigo_rs_message_u16(codes[c], word, n, found, k));  // The first call builds a table.
        CHECK(!memcmp(found, message, 2 * k));
        transmit(codes[c], seed, message, sent, word);
        OK(corrigo_rs_decode_frame_u16(codes[c], method, CORRIGO_ORDER_HIGHEST_FIRST, 1, word, n, NULL, 0, NULL, 0));
        CHECK(!memcmp(word, sent, 2 * n));
    }
    transmit(codes[3], seed, message, sent, word);
    OK(corrigo_list_decode(list, word, 16, found, 544, &count));
    CHECK(!memcmp(found, sent, 32));
    uint8_t bits[8];
    OK(corrigo_image_to_bits(image, word, 16, bits, 8));
    OK(corrigo_image_decode(image, bits, 8, NULL));
    OK(corrigo_perm_decode(perm, word, 16, &count));
    CHECK(count == 4);
    OK(corrigo_linear_nearest(linear, (uint16_t[]){5, 5, 6}, 3, found, 3, &count));
    CHECK(found[2] == 5);

    uint8_t *bytes = calloc(255, 40), *shards[255];
    for (size_t i = 0; i < 255; i++) shards[i] = bytes + 40 * i;
    memset(shards[9], 1, 40);
    OK(corrigo_rs_repair_shards(codes[0], shards, 255, 40, NULL, 0, NULL, 0, &count));
    CHECK(count == 1 && shards[9][39] == 0);
    free(bytes);
}

static void binary_codes(uint32_t method) {
    int8_t *values = malloc(16 * LONGEST);
    uint32_t messages[16];
    memset(values, -1, 16 * LONGEST);
    for (size_t c = 0; c < COUNT(rms); c++) {
        size_t n = corrigo_rm_n(rms[c]), count = n < 1024 ? 16 : 1;
        OK(corrigo_rm_decode_soft_i8(rms[c], values, count * n, messages, NULL, count));
        CHECK(messages[count - 1] == n);
        OK(corrigo_rm_decode(rms[c], n < LONGEST ? method : CORRIGO_RM_LITSYN, (uint8_t *)values, count * n / 8, messages, NULL, count));
        CHECK(messages[0] == n);
    }
    OK(corrigo_mapped_decode_soft_i8(lte, values, 32, messages, NULL, 1));
    uint64_t word = 0x1f;
    OK(corrigo_pasquier_decode(pasquier, &word, NULL, 1));
    CHECK(messages[0] == 1 && word == 0);
    free(values);
}

// Handles are made on a small stack too.
static void *make(void *unused) {
    corrigo_field *field;
    uint16_t points[16];
    for (uint16_t x = 0; x < 16; x++) points[x] = x;
    OK(corrigo_field_new_binary(4, 0x13, &field));
    OK(corrigo_rs_new_standard("ccsds-223-dual", 0, 0, &codes[0]));
    OK(corrigo_rs_new_standard("kp4", 0, 0, &codes[1]));
    OK(corrigo_rs_new_standard("pdf417", 100, 68, &codes[2]));
    OK(corrigo_rs_new_eval(field, points, NULL, 16, 8, &codes[3]));
    for (uint32_t c = 0; c < COUNT(rms); c++) OK(corrigo_rm_new(6 + 4 * c, &rms[c]));
    OK(corrigo_mapped_new_lte(11, 32, &lte));
    OK(corrigo_list_new(codes[3], CORRIGO_LIST_SUDAN, 4, &list));
    OK(corrigo_linear_new(field, (uint16_t[]){1, 1, 1}, 3, 3, 1, &linear));
    OK(corrigo_perm_new_rs(codes[3], CORRIGO_PERM_AFFINE, &perm));
    OK(corrigo_image_new(perm, (uint16_t[]){1, 2, 4, 8}, 4, CORRIGO_IMAGE_WORD_ORDER, &image));
    OK(corrigo_pasquier_new(&pasquier));
    corrigo_field_free(field);
    return unused;
}

static void *work(void *argument) {
    uint64_t seed = (uintptr_t)argument;
    char own[32];
    corrigo_rm *rm;
    snprintf(own, sizeof own, "m is %u,", 100 + (unsigned)seed);
    CHECK(!*corrigo_last_error() && corrigo_rm_new(100 + (uint32_t)seed, &rm) == CORRIGO_ERROR_PARAMETER);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        reed_solomon(&seed, round % 3);
        binary_codes(round % 3);
    }
    CHECK(strstr(corrigo_last_error(), own));
    return NULL;
}

int main(void) {
    pthread_attr_t small;
    pthread_t threads[THREADS];
    CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, 128 << 10));
    CHECK(!pthread_create(threads, &small, make, NULL) && !pthread_join(threads[0], NULL));
    for (uintptr_t i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], &small, work, (void *)i));
    for (size_t i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], NULL));

    for (size_t c = 0; c < COUNT(codes); c++) corrigo_rs_free(codes[c]);
    for (size_t c = 0; c < COUNT(rms); c++) corrigo_rm_free(rms[c]);
    corrigo_perm_free(perm);
    uint8_t bits[8] = {1};
    OK(corrigo_image_decode(image, bits, 8, NULL));
    corrigo_image_free(image);
    corrigo_mapped_free(lte);
    corrigo_list_free(list);
    corrigo_linear_free(linear);
    corrigo_pasquier_free(pasquier);
    return 0;
}
