// Outputs fresh from malloc. Valgrind reports any that a call reads, or leaves unwritten.
#include <corrigo.h>
#include <string.h>

#include "check.h"

static struct {
    void *start;
    size_t bytes;
} taken[16];
static size_t count;

static void *fresh(size_t bytes) {
    CHECK(count < COUNT(taken) && (taken[count].start = malloc(bytes)));
    taken[count].bytes = bytes;
    return taken[count++].start;
}

// Branches on every byte of the outputs, and frees them.
static void written(corrigo_status status) {
    static volatile size_t zeros;
    CHECK(status == CORRIGO_OK);
    for (; count; free(taken[count].start))
        for (size_t i = taken[--count].bytes; i--;)
            if (!((uint8_t *)taken[count].start)[i]) zeros = zeros + 1;
}

static void shards(const corrigo_rs *rs, size_t len, int repair, int hopeless) {
    enum { N = 14, K = 8 };
    static const uint32_t missing[2] = {1, 12};
    uint8_t *whole[N], *set[N];
    uint64_t seed = len;
    for (int i = 0; i < N; i++) {
        CHECK((whole[i] = malloc(len)) && (set[i] = malloc(len)));
        for (size_t j = 0; i < K && j < len; j++) whole[i][j] = (uint8_t)below(&seed, 256);
    }
    CHECK(!corrigo_rs_encode_shards(rs, whole, N, len));
    for (int i = 0; i < N; i++)
        if (i != 1 && i != 12) memcpy(set[i], whole[i], len);
    // Damage that moves from shard to shard, then a long run in one.
    for (size_t j = 0; repair && j < len; j++) set[j < 40 ? 2 + j % 9 : 0][j] ^= 1;
    for (int i = 3; hopeless && i < 6; i++) set[i][0] ^= (uint8_t)i;
    if (!repair && !hopeless) {
        // Three shards are replaced, with four spares to tell them by.
        const uint8_t *spoilt[N];
        uint32_t *corrupt = malloc((N - K) * sizeof *corrupt);
        uint8_t *noise = malloc(3 * len);
        size_t found;
        CHECK(corrupt && noise);
        for (size_t j = 0; j < 3 * len; j++) noise[j] = (uint8_t)below(&seed, 256);
        for (size_t i = 0; i < N; i++) spoilt[i] = i >= 4 && i < 7 ? noise + (i - 4) * len : set[i];
        CHECK(!corrigo_rs_locate_shards(rs, spoilt, N, len, missing, 2, corrupt, N - K, &found));
        CHECK(found == 3 && corrupt[0] == 4 && corrupt[2] == 6);
        free(corrupt);
        free(noise);
    }
    corrigo_status status = repair ? corrigo_rs_repair_shards(rs, set, N, len, missing, 2, NULL, 0, NULL)
                                   : corrigo_rs_rebuild_shards(rs, set, N, len, missing, 2);
    CHECK(status == (hopeless ? CORRIGO_UNCORRECTABLE : CORRIGO_OK));
    for (int i = 0; i < N; i++) {
        CHECK(!memcmp(set[i] + hopeless, whole[i] + hopeless, len - (size_t)hopeless));
        free(set[i]);
        free(whole[i]);
    }
}

static void par2(void) {
    enum { SLICES = 3, LEN = 70 };
    static const uint32_t numbers[SLICES] = {0, 1, 2}, damage[4] = {1, 0, LEN, CORRIGO_PAR2_POSSIBLE};
    uint8_t error[LEN], sums[SLICES * LEN] = {0};
    corrigo_par2 *code;
    memset(error, 7, LEN);
    CHECK(!corrigo_par2_new(SLICES, &code));
    CHECK(!corrigo_par2_add_slices(code, LEN, numbers + 1, 1, error, LEN, numbers, SLICES, sums, sizeof sums));
    written(corrigo_par2_rebuild(code, LEN, numbers, SLICES, sums, sizeof sums, numbers, 2, fresh(2 * LEN), 2 * LEN));
    written(corrigo_par2_rescue(code, LEN, numbers, SLICES, sums, sizeof sums, damage, 4, fresh(6 * LEN), 3 * LEN / 2,
                                fresh(sizeof(size_t)), fresh(LEN / 2), LEN / 2));
    written(corrigo_par2_choose(code, LEN, numbers, SLICES, sums, sizeof sums, numbers + 1, 1, error, LEN, fresh(1), 1));
    corrigo_par2_free(code);
}

static void bch_and_golay(const corrigo_rs *rs) {
    enum { WORDS = 5, LEN = 70, T = 5, PARITY = 7, N = 8 * LEN - 3 + 50 };
    static uint8_t data[WORDS * LEN], parity[WORDS * PARITY];
    static float floats[N];
    static uint32_t numbers[WORDS];
    corrigo_field *field;
    corrigo_bch *bch, *limited, *named;
    corrigo_soft *soft;
    corrigo_golay *golay;
    corrigo_rs *narrowed;
    CHECK(!corrigo_field_new_binary(10, 0x409, &field) && !corrigo_bch_new(field, 8 * LEN - 3, T, CORRIGO_BCH_ERASED_PAGES, &bch));
    CHECK(!corrigo_bch_new_limited(bch, T, &limited) && !corrigo_bch_new_standard("p25-nid", CORRIGO_BCH_SWAP_BITS, &named));
    CHECK(!corrigo_soft_new_bch(bch, CORRIGO_SOFT_UNGUARDED, 1, 1, &soft) && !corrigo_golay_new(CORRIGO_GOLAY_CYCLIC, &golay));
    CHECK(!corrigo_rs_new_narrowed(rs, 7, &narrowed));
    corrigo_field_free(field), corrigo_bch_free(bch);
    written(corrigo_bch_size(limited, CORRIGO_BCH_N, fresh(sizeof(size_t))));
    written(corrigo_bch_encode(limited, data, sizeof data, fresh(sizeof parity), sizeof parity, WORDS));
    written(corrigo_bch_encode(named, data, 2, fresh(9), 9, 1));
    for (int i = 0; i < WORDS; i++) data[i * LEN] = (uint8_t)((2 << i) - 1);
    written(corrigo_bch_decode_positions(limited, data, sizeof data, parity, sizeof parity, fresh(4 * WORDS), fresh(4 * WORDS * T), WORDS * T, WORDS));
    data[0] = 1;
    written(corrigo_rs_decode_u8(narrowed, CORRIGO_RS_AUTO, data, 14, NULL, 0, fresh(4), 1, fresh(sizeof(size_t))));
    written(corrigo_bch_decode(limited, data, LEN, parity, PARITY, fresh(4), 1));
    for (int i = 0; i < N; i++) floats[i] = i % 80 ? 1 : -0.1f;
    written(corrigo_soft_decode_bits_f32(soft, floats, N, fresh(2 * N), N, fresh(8)));
    written(corrigo_golay_encode(golay, numbers, fresh(4 * WORDS), WORDS));
    written(corrigo_golay_decode(golay, numbers, fresh(4 * WORDS), fresh(WORDS), WORDS));
    written(corrigo_golay_decode_soft_i8(golay, (int8_t *)data, 23 * WORDS, fresh(4 * WORDS), fresh(4 * WORDS), WORDS));
    written(corrigo_golay_decode_soft_f32(golay, floats, 23, fresh(4), fresh(8), 1));
    corrigo_bch_free(limited), corrigo_bch_free(named), corrigo_soft_free(soft), corrigo_golay_free(golay), corrigo_rs_free(narrowed);
}

static void convolutional(const corrigo_rs *rs) {
    enum { BITS = 1001, CODED = 2 * (BITS + 6) };
    static uint8_t bytes[CODED];
    static float floats[CODED];
    corrigo_conv *conv, *unpacked;
    CHECK(!corrigo_conv_new_standard("ccsds", CORRIGO_CONV_AS_STANDARD, &conv) && !corrigo_conv_new_formatted(conv, CORRIGO_BITS_UNPACKED, &unpacked));
    written(corrigo_conv_coded_bits(conv, BITS, fresh(sizeof(size_t))));
    written(corrigo_conv_encode(conv, bytes, BITS, fresh(252), 252));
    written(corrigo_conv_encode(unpacked, bytes, BITS, fresh(CODED), CODED));
    written(corrigo_conv_decode(conv, bytes, 252, fresh(126), BITS));
    written(corrigo_conv_decode_soft_i8(unpacked, (int8_t *)bytes, CODED, fresh(BITS), BITS));
    written(corrigo_conv_decode_soft_f32(conv, floats, CODED, fresh(126), BITS));
    written(corrigo_conv_decode_between(conv, bytes, CODED, 1, 63, 2, fresh(126), BITS));

    uint8_t frame[4 + 14] = {0x1a, 0xcf, 0xfc, 0x1d}, coded[38];
    corrigo_receiver *receiver;
    CHECK(!corrigo_rs_encode_u8(rs, (const uint8_t *)"a frame", 8, frame + 4, 14) && !corrigo_conv_encode(conv, frame, 8 * sizeof frame, coded, sizeof coded));
    for (size_t i = 0; i < 8 * sizeof coded; i++) floats[i] = coded[i / 8] << i % 8 & 0x80 ? -1 : 1;
    CHECK(!corrigo_receiver_new(rs, 1, conv, NULL, 0, NULL, 0, CORRIGO_RECEIVER_NO_RANDOMISER, 1, 1e-6, &receiver));
    corrigo_conv_free(conv), corrigo_conv_free(unpacked);
    CHECK(!corrigo_receiver_feed_i8(receiver, (int8_t *)bytes, 9) && !corrigo_receiver_feed_f32(receiver, floats, CODED) && !corrigo_receiver_flush(receiver));
    written(corrigo_receiver_next(receiver, fresh(8), 8, fresh(4), fresh(8), fresh(8)));
    written(corrigo_receiver_next(receiver, frame, 8, fresh(4), NULL, NULL));
    corrigo_receiver_free(receiver);
}

int main(void) {
    static uint8_t bytes[4096];
    static uint16_t symbols[4096];
    static uint32_t messages[40];
    static int8_t soft[40 * 32];
    static float floats[40 * 32];
    corrigo_rs *rs, *small;
    corrigo_rm *rm;
    corrigo_mapped *mapped;
    corrigo_list *list;
    corrigo_field *field;
    corrigo_perm *perm;
    corrigo_image *image;
    corrigo_linear *linear;
    corrigo_pasquier *pasquier;
    CHECK(!corrigo_rs_new_standard("qr", 14, 8, &rs) && !corrigo_rm_new(5, &rm) && !corrigo_mapped_new_lte(11, 20, &mapped));
    CHECK(!corrigo_list_new(rs, CORRIGO_LIST_SUDAN, 3, &list) && !corrigo_field_new_binary(2, 7, &field) && !corrigo_pasquier_new(&pasquier));
    CHECK(!corrigo_rs_new_eval(field, (uint16_t[]){0, 1, 2, 3}, NULL, 4, 2, &small) && !corrigo_perm_new_rs(small, 0, &perm));
    CHECK(!corrigo_image_new(perm, (uint16_t[]){1, 2}, 2, 0, &image) && !corrigo_linear_new(field, (uint16_t[]){1, 1, 1}, 3, 3, 1, &linear));
    for (int variant = 0; variant < 12; variant++) shards(rs, (size_t[]){7, 100, 1061}[variant / 4], variant & 1, variant >> 1 & 1);
    corrigo_rs *wide;
    CHECK(!corrigo_rs_new_standard("reed-solomon-simd", 14, 8, &wide));
    for (int variant = 0; variant < 4; variant++) shards(wide, variant < 2 ? 40 : 1062, variant & 1, 0);
    corrigo_rs_free(wide);

    static const uint8_t erased[14 * 40] = {1, 0, 1, [20] = 1, [14 * 26] = 1};
    for (size_t words = 1; words <= 40; words += 13) {
        written(corrigo_rs_encode_batch_u8(rs, bytes, 8 * words, fresh(14 * words), 14 * words));
        written(corrigo_rs_decode_batch_u8(rs, 0, bytes, 14 * words, fresh(4 * words), words));
        written(corrigo_rs_decode_batch_erased_u8(rs, 0, bytes, 14 * words, erased, 14 * words, fresh(4 * words), words));
        written(corrigo_rs_encode_frame_u8(rs, 1, words, bytes, 5 * words, fresh(11 * words), 11 * words));
        written(corrigo_rs_encode_split_u16(rs, 0, words, symbols, 8 * words, fresh(8 * words), 4 * words));
        written(corrigo_rs_decode_frame_u8(rs, 0, 0, words, bytes, 14 * words, NULL, 0, fresh(4 * words), words));
        written(corrigo_rm_encode(rm, messages, words, fresh(4 * words), 4 * words));
        written(corrigo_rm_read(rm, bytes, 4 * words, fresh(4 * words), words));
        for (uint32_t method = 0; method < 3; method++)
            written(corrigo_rm_decode(rm, method, bytes, 4 * words, fresh(4 * words), fresh(4 * words), words));
        written(corrigo_rm_decode_ranked_i8(rm, soft, 32 * words, fresh(4 * words), fresh(4 * words), fresh(4 * words), words));
        written(corrigo_rm_decode_ranked_f32(rm, floats, 32 * words, fresh(4 * words), fresh(8 * words), fresh(8 * words), words));
        written(corrigo_rm_best_i8(rm, soft, 32, fresh(4 * words), fresh(8 * words), words));
        written(corrigo_mapped_encode(mapped, messages, words, fresh(3 * words), 3 * words));
        written(corrigo_mapped_decode_ranked_i8(mapped, soft, 20 * words, fresh(4 * words), fresh(4 * words), fresh(4 * words), words));
        written(corrigo_mapped_decode_ranked_f32(mapped, floats, 20 * words, fresh(4 * words), fresh(8 * words), fresh(8 * words), words));
        written(corrigo_mapped_decode(mapped, bytes, 3 * words, fresh(4 * words), fresh(4 * words), words));
        written(corrigo_pasquier_encode(pasquier, messages, fresh(8 * words), words));
    }
    for (uint32_t format = 0; format <= CORRIGO_FRAME_PACKED_MSB_FIRST; format += CORRIGO_FRAME_PACKED_MSB_FIRST) {
        corrigo_framing *framing;
        CHECK(!corrigo_framing_new(small, (uint32_t[]){1, 2}, NULL, 2, format, &framing));
        size_t data = corrigo_framing_data_len(framing), frame = corrigo_framing_frame_len(framing);
        written(corrigo_framing_encode_u8(framing, bytes, data, fresh(frame), frame));
        written(corrigo_framing_decode_u8(framing, 0, bytes, frame, NULL, 0, fresh(data), data, fresh(8), 2));
        corrigo_framing_free(framing);
    }
    for (uint32_t order = CORRIGO_BITS_MSB_FIRST; order <= CORRIGO_BITS_UNPACKED; order *= 4) {
        corrigo_rm *other;
        CHECK(!corrigo_rm_new_formatted(rm, order | (order == 1 ? CORRIGO_BITS_UNSIGNED : CORRIGO_BITS_POSITIVE_ONE), &other));
        written(corrigo_rm_encode(other, messages, 1, fresh(corrigo_rm_word_bytes(other)), corrigo_rm_word_bytes(other)));
        written(corrigo_rm_decode_soft_i8(other, soft, 32, fresh(4), fresh(4), 1));
        corrigo_rm_free(other);
    }
    written(corrigo_rs_encode_stream_u8(rs, bytes, 803, fresh(1409), 1409));
    written(corrigo_rs_decode_stream_u8(rs, 0, bytes, 1409, (uint64_t[]){700}, 1, fresh(803), 803, fresh(404), 101));
    written(corrigo_rs_encode_u8(rs, bytes, 8, fresh(14), 14));
    written(corrigo_rs_encode_u16(small, symbols, 2, fresh(8), 4));
    written(corrigo_rs_message_u16(small, symbols, 4, fresh(4), 2));
    written(corrigo_rs_points(rs, fresh(28), fresh(28), 14));
    bytes[3] = 1;
    written(corrigo_rs_decode_u8(rs, 0, bytes, 14, NULL, 0, fresh(4), 1, fresh(sizeof(size_t))));
    written(corrigo_list_decode_full(list, symbols, 14, NULL, 0, fresh(28), 14, fresh(16), 8, fresh(4), 1, fresh(sizeof(size_t))));
    for (uint32_t method = 0; method < 4; method++) {
        corrigo_soft *decoder;
        CHECK(!corrigo_soft_new(rs, method | CORRIGO_SOFT_UNGUARDED, 1, 1, &decoder));
        for (int i = 0; i < 112; i++) floats[i] = soft[i] = i % 8 || i >= 32 ? 90 : -1;
        written(corrigo_soft_decode_bits_i8(decoder, soft, 112, fresh(28), 14, fresh(8)));
        written(corrigo_soft_decode_frame_f32(decoder, 0, 1, 1, floats, 112, NULL, 0, fresh(28), 14, fresh(8), 1));
        written(corrigo_soft_candidates_f32(decoder, 0, floats, 112, NULL, 0, fresh(28), 14, fresh(8), fresh(8), 1, fresh(sizeof(size_t))));
        // A dead carrier, and then a word with a burst, which is searched in both views.
        corrigo_soft *guarded;
        uint16_t word[14];
        for (int i = 40; i < 56; i++) floats[i] = i % 3 ? 500 : -400;
        CHECK(!corrigo_soft_new_guarded(decoder, &guarded));
        corrigo_soft_free(decoder);
        CHECK(corrigo_soft_decode_bits_i8(guarded, (int8_t[112]){0}, 112, word, 14, NULL) == CORRIGO_UNCORRECTABLE);
        CHECK(corrigo_soft_decode_bits_f32(guarded, floats, 112, word, 14, NULL) <= CORRIGO_UNCORRECTABLE);
        corrigo_soft_free(guarded);
    }
    written(corrigo_image_to_bits(image, symbols, 4, fresh(1), 1));
    written(corrigo_image_to_symbols(image, bytes, 1, fresh(8), 4));
    written(corrigo_image_permutation(image, 1, fresh(32), 8));
    written(corrigo_field_trace_orthogonal_basis(field, fresh(4), 2));
    written(corrigo_linear_encode(linear, symbols, 1, fresh(6), 3));
    written(corrigo_linear_syndrome(linear, symbols, 3, fresh(4), 2));
    written(corrigo_linear_distance_distribution(linear, symbols, 3, fresh(32), 4));
    par2();
    bch_and_golay(rs);
    convolutional(rs);

    corrigo_rs_free(rs), corrigo_rs_free(small), corrigo_rm_free(rm), corrigo_mapped_free(mapped), corrigo_list_free(list);
    corrigo_field_free(field), corrigo_perm_free(perm), corrigo_image_free(image), corrigo_linear_free(linear), corrigo_pasquier_free(pasquier);
    return 0;
}
