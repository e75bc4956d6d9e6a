// Work that every release can do: the benchmarks' own shapes, and their neighbours.
#define _POSIX_C_SOURCE 200809L
#include <corrigo_fec.h>

#include "turns.h"

#define EACH(i, count) for (size_t i = 0; i < (size_t)(count); i++)
#define COUNT(array) (sizeof array / sizeof *array)

// A field polynomial or a prime, then n and k. A code with n = q, or `is_eval`, has the points 0, 1, …
struct shape {
    uint32_t poly;
    size_t n, k;
    int is_eval;
};

#define NAME "(%zu,%zu)%s over %zu"
#define OF(s) s.n, s.k, s.is_eval ? " evaluated" : "", order_of(s)

static size_t order_of(struct shape s) {
    return s.poly == 929 || s.poly == 65521 ? s.poly : (size_t)1 << (31 - __builtin_clz(s.poly));
}

static corrigo_field *field_of(struct shape s) {
    corrigo_field *field;
    OK(order_of(s) == s.poly ? corrigo_field_new_prime(s.poly, &field)
                             : corrigo_field_new_binary((uint32_t)__builtin_ctzll(order_of(s)), s.poly, &field));
    return field;
}

static corrigo_rs *code_over(const corrigo_field *field, struct shape s) {
    static uint16_t points[65536];
    corrigo_rs *rs;
    if (s.is_eval) EACH(i, s.n) points[i] = (uint16_t)i;
    OK(s.is_eval ? corrigo_rs_new_eval(field, points, NULL, s.n, s.k, &rs) : corrigo_rs_new_cyclic(field, s.n, s.k, 1, 1, &rs));
    return rs;
}

// Damaged codewords end to end, as 16-bit symbols and as bytes, and the places of the errors in each.
struct words {
    corrigo_rs *rs;
    size_t count, len;
    uint16_t *wide;
    uint8_t *bytes;
    uint32_t *places;
};

static struct words some_words(struct shape s, size_t count, size_t errors) {
    size_t len = count * s.n, q = order_of(s);
    struct words w = {code_over(field_of(s), s), count, len, take(2 * len), take(len), take(4 * count * errors)};
    uint16_t *message = take(2 * s.k);
    uint32_t *order = take(4 * s.n);
    EACH(i, count) {
        uint16_t *word = w.wide + i * s.n;
        EACH(j, s.k) message[j] = (uint16_t)below(q);
        OK(corrigo_rs_encode_u16(w.rs, message, s.k, word, s.n));
        choose(order, s.n, errors);
        EACH(j, errors) word[order[j]] = (uint16_t)((word[order[j]] + 1 + below(q - 1)) % q);
        memcpy(w.places + i * errors, order, 4 * errors);
    }
    EACH(i, len) w.bytes[i] = (uint8_t)w.wide[i];
    return w;
}

// Too many for the branch predictor to learn, and fewer as they get longer.
static struct words words(struct shape s, size_t errors) {
    size_t count = ((size_t)1 << 23) / s.n / (s.n - s.k);
    return some_words(s, count < 2 ? 2 : count > 1024 ? 1024 : count, errors);
}

static void encode(struct shape s) {
    size_t n = s.n, k = s.k;
    if (CASE("Encode " NAME, OF(s))) {
        struct words w = words(s, 0);
        uint8_t *bytes = take(w.len);
        uint16_t *wide = take(2 * w.len);
        if (order_of(s) <= 256) TIME(w.count, bytes, w.len, EACH(i, w.count) OK(corrigo_rs_encode_u8(w.rs, w.bytes + i * n, k, bytes + i * n, n)))
        else TIME(w.count, wide, 2 * w.len, EACH(i, w.count) OK(corrigo_rs_encode_u16(w.rs, w.wide + i * n, k, wide + i * n, n)))
    }
    if (CASE("New handle " NAME, OF(s))) {
        corrigo_field *field = field_of(s);
        size_t *length = take(sizeof n);
        TIME(1, length, sizeof n, corrigo_rs *rs = code_over(field, s); *length = corrigo_rs_n(rs); corrigo_rs_free(rs))
    }
}

static void decode(struct shape s, uint32_t method, size_t errors, size_t erased) {
    const char *name = method == CORRIGO_RS_AUTO ? "Decode" : "Berlekamp-Welch";
    if (!CASE("%s " NAME ", e = %zu, f = %zu", name, OF(s), errors, erased)) return;
    struct words w = words(s, errors + erased);
    size_t n = s.n, corrected;
#define DECODE(call, all) EACH(i, w.count) call(w.rs, method, all + i * n, n, w.places + i * (errors + erased), erased, NULL, 0, &corrected)
    if (order_of(s) <= 256) TIME(w.count, w.bytes, w.len, DECODE(corrigo_rs_decode_u8, w.bytes))
    else TIME(w.count, w.wide, 2 * w.len, DECODE(corrigo_rs_decode_u16, w.wide))
}

static void batch(struct shape s, size_t size, size_t errors) {
    size_t n = s.n, count = size > 1024 ? size : 1024 / size * size;
    if (CASE("Batch " NAME ", %zu a call, e = %zu", OF(s), size, errors)) {
        struct words w = some_words(s, count, errors);
#define BATCH(call, all) EACH(i, count / size) OK(call(w.rs, CORRIGO_RS_AUTO, all + i * size * n, size * n, NULL, size))
        if (order_of(s) <= 256) TIME(count, w.bytes, w.len, BATCH(corrigo_rs_decode_batch_u8, w.bytes))
        else TIME(count, w.wide, 2 * w.len, BATCH(corrigo_rs_decode_batch_u16, w.wide))
    }
    if (errors == 0 && order_of(s) <= 256 && CASE("Batch " NAME ", %zu a call, encode", OF(s), size)) {
        struct words w = some_words(s, count, 0);
        uint8_t *out = take(w.len);
        TIME(count, out, w.len, EACH(i, count / size) OK(corrigo_rs_encode_batch_u8(w.rs, w.bytes + i * size * n, size * s.k, out + i * size * n, size * n)))
    }
}

static void frames(const char *standard, size_t depth, size_t errors) {
    if (!CASE("Frame %s, depth %zu, e = %zu", standard, depth, errors)) return;
    corrigo_rs *rs;
    OK(corrigo_rs_new_standard(standard, 0, 0, &rs));
    size_t n = corrigo_rs_n(rs), len = depth * n, data_len = depth * corrigo_rs_k(rs), count = 1024 / depth;
    uint8_t *all = take(count * len), *data = take(data_len);
    uint32_t *order = take(4 * n), first = CORRIGO_ORDER_HIGHEST_FIRST;
    EACH(i, count) {
        EACH(j, data_len) data[j] = (uint8_t)below(256);
        OK(corrigo_rs_encode_frame_u8(rs, first, depth, data, data_len, all + i * len, len));
        EACH(word, depth) {
            choose(order, n, errors);
            EACH(j, errors) all[i * len + order[j] * depth + word] ^= (uint8_t)(1 + below(255));
        }
    }
    TIME(count * depth, all, count * len,
         EACH(i, count) OK(corrigo_rs_decode_frame_u8(rs, CORRIGO_RS_AUTO, first, depth, all + i * len, len, NULL, 0, NULL, 0)))
}

// Over 255 shards have two-byte symbols, and a rebuild of them has no spare.
enum { MOST_SHARDS = 2048 };

static void shards(size_t k, size_t n, size_t len) {
    static const char *const jobs[] = {"encode", "rebuild", "repair", "rebuild one"};
    EACH(job, COUNT(jobs)) {
        if (!CASE("Shards %zu+%zu of %zu bytes, %s", k, n - k, len, jobs[job])) continue;
        struct shape s = {0x11d, n, k, 0};
        corrigo_rs *rs = n <= 255 ? code_over(field_of(s), s) : NULL;
        if (!rs) OK(corrigo_rs_new_standard("reed-solomon-simd", n, k, &rs));
        uint8_t *all = take(n * len), *set[MOST_SHARDS];
        uint32_t lost[MOST_SHARDS];
        size_t calls = job == 2 || n > 255 ? 1 : (65535 + len) / len, t = n > 255 && job == 1 ? n - k : (n - k) / 2;
        EACH(i, k * len) all[i] = (uint8_t)below(256);
        EACH(i, n) set[i] = all + i * len;
        choose(lost, n, t);
        if (job > 0) OK(corrigo_rs_encode_shards(rs, set, n, len));
        if (job == 3) t = 1, lost[0] = 0;
        if (job > 0) EACH(i, t) EACH(j, len) set[lost[i]][j] = (uint8_t)below(256);
        // To rebuild one with no check, the spares are listed as missing and not wanted.
        if (job == 3) EACH(i, n - k - 1) lost[t++] = (uint32_t)(k + 1 + i), set[k + 1 + i] = NULL;
        TIME(calls * len, all, n * len, EACH(i, calls)
             OK(job == 0   ? corrigo_rs_encode_shards(rs, set, n, len)
                : job != 2 ? corrigo_rs_rebuild_shards(rs, set, n, len, lost, t)
                           : corrigo_rs_repair_shards(rs, set, n, len, NULL, 0, NULL, 0, NULL)))
    }
}

static void drop_in(size_t errors) {
    if (!CASE("Drop-in decode_rs_8, e = %zu", errors)) return;
    uint8_t *all = take(1024 * 255);
    uint32_t order[255];
    int positions[32];
    EACH(i, 1024) {
        uint8_t *word = all + i * 255;
        EACH(j, 223) word[j] = (uint8_t)below(256);
        encode_rs_8(word, word + 223, 0);
        choose(order, 255, errors);
        EACH(j, errors) word[order[j]] ^= (uint8_t)(1 + below(255));
    }
    TIME(1024, all, 1024 * 255, EACH(i, 1024) decode_rs_8(all + i * 255, positions, 0, 0))
}

static void list(struct shape s, uint32_t method, size_t radius) {
    if (!CASE("%s " NAME ", radius %zu", method == CORRIGO_LIST_SUDAN ? "Sudan" : "Guruswami-Sudan", OF(s), radius)) return;
    struct words w = some_words(s, 8, radius);
    corrigo_list *decoder;
    OK(corrigo_list_new(w.rs, method, radius, &decoder));
    size_t room = s.n * corrigo_list_max_size(decoder), found;
    uint16_t *out = take(2 * room * w.count);
    TIME(w.count, out, 2 * room * w.count, EACH(i, w.count) OK(corrigo_list_decode(decoder, w.wide + i * s.n, s.n, out + i * room, room, &found)))
}

static void permutation(struct shape s, uint32_t family, size_t errors) {
    if (!CASE("Permutation " NAME ", e = %zu", OF(s), errors)) return;
    struct words w = some_words(s, 1024, errors);
    corrigo_perm *perm;
    size_t corrected;
    OK(corrigo_perm_new_rs(w.rs, family, &perm));
    TIME(w.count, w.wide, 2 * w.len, EACH(i, w.count) corrigo_perm_decode(perm, w.wide + i * s.n, s.n, &corrected))
}

static void pasquier(size_t errors) {
    if (!CASE("Pasquier, e = %zu", errors)) return;
    enum { count = 16384 };
    corrigo_pasquier *code;
    uint64_t *all = take(8 * count);
    uint32_t order[64];
    OK(corrigo_pasquier_new(&code));
    EACH(i, count) {
        OK(corrigo_pasquier_encode(code, &(uint32_t){below(UINT32_MAX)}, all + i, 1));
        choose(order, 64, errors);
        EACH(j, errors) all[i] ^= (uint64_t)1 << order[j];
    }
    TIME(count, all, 8 * count, corrigo_pasquier_decode(code, all, NULL, count))
}

// Bits as ±48, in noise that often flips one.
static int8_t *soften(const uint8_t *bits, size_t len) {
    int8_t *values = take(len);
    EACH(i, len) values[i] = (int8_t)(48 - 96 * (bits[i / 8] >> i % 8 & 1) + (int)below(121) - 60);
    return values;
}

enum input { HARD, LITSYN, EXHAUSTIVE, INT8, INT16, FLOAT };
static const char *const inputs[] = {"hard", "Litsyn", "exhaustive", "int8", "int16", "float"};

static void reed_muller(uint32_t m, enum input input, size_t size) {
    size_t n = (size_t)1 << m, most = m < 7 ? 4096 : (size_t)1 << 19 >> m;
    size = size < most ? size : most;
    if (!CASE("RM(1,%u) %s, %zu a call", m, inputs[input], size)) return;
    size_t calls = most / size, count = calls * size, len = size * n;
    corrigo_rm *rm;
    uint32_t *out = take(4 * count), *order = take(4 * n);
    uint8_t *bits = take(count * n / 8);
    OK(corrigo_rm_new(m, &rm));
    EACH(i, count) OK(corrigo_rm_encode(rm, &(uint32_t){below(2 * n)}, 1, bits + i * n / 8, n / 8));
    int8_t *bytes = soften(bits, count * n);
    int16_t *shorts = take(2 * count * n);
    float *floats = take(4 * count * n);
    EACH(i, count * n) floats[i] = shorts[i] = bytes[i];
    EACH(i, count) {
        choose(order, n, n / 4 - 1);
        EACH(j, n / 4 - 1) bits[(i * n + order[j]) / 8] ^= (uint8_t)(1 << order[j] % 8);
    }
    uint32_t method = input == HARD ? CORRIGO_RM_HADAMARD : input == LITSYN ? CORRIGO_RM_LITSYN : CORRIGO_RM_EXHAUSTIVE;
    TIME(count, out, 4 * count, EACH(i, calls)
         OK(input == INT8    ? corrigo_rm_decode_soft_i8(rm, bytes + i * len, len, out + i * size, NULL, size)
            : input == INT16 ? corrigo_rm_decode_soft_i16(rm, shorts + i * len, len, out + i * size, NULL, size)
            : input == FLOAT ? corrigo_rm_decode_soft_f32(rm, floats + i * len, len, out + i * size, NULL, size)
                             : corrigo_rm_decode(rm, method, bits + i * len / 8, len / 8, out + i * size, NULL, size)))
}

static void mapped(enum input input, size_t size) {
    static const char *const names[] = {"LTE (32,11)", "LTE (32,5) in 48 bits", "RM(1,7) x 3", "RM(1,7) x 5", "DVB-S2 (64,7)"};
    enum { count = 1024 };
    EACH(which, COUNT(names)) {
        if (!CASE("%s %s, %zu a call", names[which], inputs[input], size)) continue;
        corrigo_mapped *code;
        OK(which < 2   ? corrigo_mapped_new_lte(which ? 5 : 11, which ? 48 : 32, &code)
           : which < 4 ? corrigo_mapped_new_repeated(7, 2 * which - 1, &code)
                       : corrigo_mapped_new_dvb_s2(&code));
        size_t n = corrigo_mapped_n(code), len = size * n;
        uint8_t *bits = take(count * n / 8);
        uint32_t *out = take(4 * count);
        EACH(i, count) OK(corrigo_mapped_encode(code, &(uint32_t){below(1u << corrigo_mapped_k(code))}, 1, bits + i * n / 8, n / 8));
        int8_t *bytes = soften(bits, count * n);
        int16_t *shorts = take(2 * count * n);
        float *floats = take(4 * count * n);
        EACH(i, count * n) floats[i] = shorts[i] = bytes[i];
        TIME(count, out, 4 * count, EACH(i, count / size)
             OK(input == INT8    ? corrigo_mapped_decode_soft_i8(code, bytes + i * len, len, out + i * size, NULL, size)
                : input == INT16 ? corrigo_mapped_decode_soft_i16(code, shorts + i * len, len, out + i * size, NULL, size)
                : input == FLOAT ? corrigo_mapped_decode_soft_f32(code, floats + i * len, len, out + i * size, NULL, size)
                                 : corrigo_mapped_decode(code, bits + i * len / 8, len / 8, out + i * size, NULL, size)))
    }
}

static void transform(uint32_t m) {
    if (!CASE("Float transform, m = %u", m)) return;
    size_t len = (size_t)1 << (m < 17 ? 17 : m);
    float *values = take(4 * len);
    EACH(i, len) values[i] = (float)below(3) - 1;
    TIME(len >> m, values, 4 * len, OK(corrigo_hadamard_f32(m, values, len)))
}

static void reed_solomon(void) {
    static const struct shape usual = {0x187, 255, 223, 0}, shapes[] = {
        {0x11d, 204, 188, 0}, {0x11d, 255, 253, 0}, {0x11d, 255, 247, 0}, {0x11d, 255, 239, 0},   {0x11d, 255, 222, 0},
        {0x11d, 255, 207, 0}, {0x11d, 255, 191, 0}, {0x11d, 255, 127, 0}, {0x11d, 120, 110, 0},   {0x11d, 80, 50, 0},
        {0x11d, 33, 23, 0},   {0x11d, 10, 6, 0},    {0x13, 15, 7, 0},     {0x43, 63, 12, 0},      {0x11d, 256, 224, 1},
        {0x409, 544, 514, 0}, {0x409, 528, 514, 0}, {929, 255, 223, 0},   {0x1053, 2550, 2230, 0}, {0x1100b, 65535, 65471, 0},
    };
    static const size_t loads[] = {0, 1, 2, 4, 8, 12, 16, 17}, sizes[] = {2, 3, 8, 20, 40, 1024};
    encode(usual);
    EACH(i, COUNT(loads)) decode(usual, CORRIGO_RS_AUTO, loads[i], 0);
    EACH(i, 3) decode(usual, CORRIGO_RS_AUTO, 8 * (i == 1), i == 2 ? 4 : 32 >> i);
    EACH(i, 2) decode(usual, CORRIGO_RS_BERLEKAMP_WELCH, i ? 16 : 1, 0), drop_in(16 * i);
    EACH(i, COUNT(shapes)) {
        size_t t = (shapes[i].n - shapes[i].k) / 2;
        encode(shapes[i]);
        EACH(j, t > 1 ? 3 : 2) decode(shapes[i], CORRIGO_RS_AUTO, j < 2 ? j : t, 0);
        if (i % 4 == 0) decode(shapes[i], CORRIGO_RS_BERLEKAMP_WELCH, t, 0);
    }
    EACH(i, COUNT(sizes)) EACH(j, 2) batch(usual, sizes[i], 16 * j), batch(shapes[0], sizes[i], 8 * j);
    batch(usual, 40960, 16);
    batch((struct shape){0x11d, 32, 28, 0}, 1024, 2), batch(shapes[12], 1024, 4), batch(shapes[8], 12, 5);
    batch(shapes[15], 1024, 15);
    EACH(j, 2) frames("ccsds-223-dual", 5, 8 * j), frames("ccsds-223-dual", 1, 16 * j), frames("dvb", 12, 8 * j);
    shards(29, 80, 65536), shards(10, 14, 65536), shards(10, 14, 1200), shards(4, 6, 4096), shards(1024, 2048, 1024);
}

int main(void) {
    reed_solomon();
    static const struct shape long_codes[] = {{0x1100b, 4096, 2048, 0}, {0x1100b, 4096, 2048, 1}, {65521, 2000, 1000, 0}};
    EACH(i, COUNT(long_codes)) encode(long_codes[i]), decode(long_codes[i], CORRIGO_RS_AUTO, long_codes[i].k / 2, 0);
    EACH(i, 2) {
        uint32_t poly = i ? 929 : 0x11d;
        list((struct shape){poly, 255, 32, 0}, CORRIGO_LIST_SUDAN, 135);
        list((struct shape){poly, 255, 32, 0}, CORRIGO_LIST_GURUSWAMI_SUDAN, 155);
        list((struct shape){poly, 255, 127, 0}, CORRIGO_LIST_GURUSWAMI_SUDAN, 68);
    }
    list((struct shape){0x43, 63, 15, 0}, CORRIGO_LIST_GURUSWAMI_SUDAN, 30);
    list((struct shape){0x13, 16, 3, 1}, CORRIGO_LIST_SUDAN, 8);
    permutation((struct shape){0x13, 16, 8, 1}, CORRIGO_PERM_AFFINE, 4);
    permutation((struct shape){0x11d, 256, 16, 1}, CORRIGO_PERM_TRANSLATIONS, 8);
    pasquier(2), pasquier(5), pasquier(6);

    static const uint32_t orders[] = {3, 4, 5, 6, 7, 8, 9, 10, 16}, transforms[] = {4, 7, 10, 14, 20, 24};
    EACH(i, COUNT(orders)) for (enum input input = HARD; input <= FLOAT; input++) {
        if (input == EXHAUSTIVE && orders[i] != 5) continue;
        reed_muller(orders[i], input, 4096);
        if (orders[i] == 5 || orders[i] == 7) reed_muller(orders[i], input, 1);
    }
    reed_muller(5, INT8, 15), reed_muller(5, INT8, 17);
    for (enum input input = HARD; input <= FLOAT; input++) {
        if (input == LITSYN || input == EXHAUSTIVE) continue;
        reed_muller(5, input, 4), reed_muller(5, input, 11), reed_muller(7, input, 11);
        mapped(input, 1024), mapped(input, 1);
    }
    EACH(i, COUNT(transforms)) transform(transforms[i]);
}
