// Every class of corrigo.hpp. Built as C++17 and, for std::span, as C++20.
#include <algorithm>
#include <array>
#include <corrigo.hpp>
#include <numeric>
#if __cplusplus >= 202002L
#include <span>
#endif

#include "check.h"

using namespace corrigo;
using std::vector;

template <class Call>
static bool throws(corrigo_status status, const char *words, Call call) {
    try {
        (void)call();
    } catch (const error &e) {
        return e.status() == status && std::string(e.what()).find(words) != std::string::npos;
    }
    return false;
}

template <class Symbol>
static void words_and_frames(const reed_solomon &code) {
    vector<Symbol> message(code.k(), 7), sent(code.n()), back(code.k()), frame(2 * code.n());
    code.encode_systematic(message, sent);
    auto word = sent;
    std::array<uint32_t, 2> positions{};
    const uint32_t erasures[] = {5};
    word[3] ^= 1, word[5] ^= 1;
    CHECK(!code.is_codeword(word) && !code.message(word, back) && !code.with_limit(0).decode(word));
    CHECK(code.decode(word, erasures, positions) == 2u && word == sent && positions[0] == 3);
    CHECK(code.message(word, back) && back == message && code.decode(word) == 0u);
#if __cplusplus >= 202002L
    CHECK(code.decode(std::span(word), std::span(erasures)) == 0u);
#endif
    int32_t results[2], too_many[3];
    code.encode_batch(vector<Symbol>(2 * code.k(), 1), frame);
    frame.back() ^= 1;
    CHECK(code.decode_batch(frame, results) && results[0] == 0 && results[1] == 1);
    CHECK(throws(CORRIGO_ERROR_LENGTH, "results has length 3", [&] { return code.decode_batch(frame, too_many); }));
    code.encode_frame(2, vector<Symbol>(2 * code.k(), 1), frame);
    frame[0] ^= 1;
    CHECK(code.decode_frame(2, frame, {}, results) && results[0] == 1 && results[1] == 0);
}

static void reed_solomon_codes() {
    words_and_frames<uint8_t>(reed_solomon::standard("dvb"));
    words_and_frames<uint16_t>(reed_solomon::standard("kp4"));
    auto code = reed_solomon::cyclic(field::binary(8, 0x11d), 4, 2);
    uint8_t bytes[4][3] = {{1, 2, 3}, {4, 5, 6}};
    uint8_t *shards[] = {bytes[0], bytes[1], bytes[2], bytes[3]};
    code.encode_shards(shards, 3);
    bytes[1][2] = 0;
    CHECK(code.repair_shards(shards, 3) == vector<uint32_t>{1} && bytes[1][2] == 6);
    auto moved = std::move(code);
    CHECK(moved.t() == 1 && throws(CORRIGO_ERROR_POINTER, "NULL", [&] { return code.decode_batch(bytes[0]); }));
    CHECK(throws(CORRIGO_ERROR_SELECTOR, "dvb", [] { return reed_solomon::standard("dvd"); }));
}

static void reed_muller_codes() {
    const reed_muller code(5);
    const auto lte = mapped_reed_muller::lte(11);
    uint32_t sent[] = {42}, message[1], distance[1];
    uint8_t word[4];
    code.encode(sent, word);
    word[0] ^= 7;
    code.decode(word, message, distance, CORRIGO_RM_LITSYN);
    CHECK(message[0] == 42 && distance[0] == 3 && code.t() == 7);
    lte.encode(sent, word);
    lte.decode(word, message, distance);
    CHECK(message[0] == 42 && distance[0] == 0 && mapped_reed_muller::dvb_s2().n() == 64 && mapped_reed_muller::repeated(7, 3).n() == 384);
    double score[1];
    code.decode_soft(vector<float>(32, -0.5f), message, score);
    CHECK(message[0] == 32 && score[0] == 16);
    code.decode_soft(vector<int8_t>(32, 1), message);
    CHECK(message[0] == 0);
    lte.decode_soft(vector<int16_t>(32, -300), message);
    CHECK(message[0] == 1);
    double doubles[] = {1, 3};
    int16_t shorts[] = {1, 3};
    hadamard(1, doubles), hadamard(1, shorts);
    CHECK(doubles[1] == -2 && shorts[0] == 4);
}

static void lists_and_permutations() {
    const auto gf = field::binary(4, 0x13);
    CHECK(gf.mul(gf.pow(gf.alpha(), 3), 2) == 3 && gf.div(3, 2) == 8 && field::prime(7).sub(1, 2) == 6);
    vector<uint16_t> points(16), sent(16);
    std::iota(points.begin(), points.end(), 0);
    const auto code = reed_solomon::evaluation(gf, points, 8);
    code.encode(vector<uint16_t>(8, 9), sent);
    auto word = sent;
    word[0] ^= 1, word[9] ^= 3;
    CHECK(list_decoder(code, 4).decode(word) == word_list{sent});
    const permutation_decoder decoder(code, CORRIGO_PERM_AFFINE);
    const binary_image image(decoder, vector<uint16_t>{1, 2, 4, 8});
    uint8_t bits[8];
    image.to_bits(word, bits);
    CHECK(decoder.decode(word) == 2u && image.decode(bits) == 3u);
    image.to_symbols(bits, word);
    CHECK(word == sent);

    const linear_code parity(field::prime(2), [] {
        vector<uint16_t> rows(17 * 18);
        for (size_t i = 0; i < 17; i++) rows[18 * i + i] = rows[18 * i + 17] = 1;
        return rows;
    }(), 18, 17);
    vector<uint16_t> odd(18);
    odd[0] = 1;
    CHECK(parity.nearest(odd).size() == 18);

    uint32_t messages[] = {1, 2};
    uint64_t words[2];
    int8_t flipped[2];
    pasquier().encode(messages, words);
    words[0] ^= 0x1f, words[1] ^= 0x3f;
    CHECK(!pasquier().decode(words, flipped) && flipped[0] == 5 && flipped[1] == -1);
}

static void soft_decoding() {
    const soft_decoder decoder(reed_solomon::standard("qr", 20, 10), 1);
    vector<int8_t> bits(160, 60);
    vector<uint16_t> word(20, 7), symbols(20);
    vector<float> reliabilities(20, 1);
    for (size_t i = 0; i < 6; i++) bits[8 * i] = -2, symbols[i] = 9, reliabilities[i] = 0;
    CHECK(decoder.decode(soft_bits(bits), word).value() < 1e-6 && word == vector<uint16_t>(20));
    CHECK(decoder.decode(soft_symbols(symbols, reliabilities), word).value() < 1e-6);
    CHECK(decoder.candidates(soft_bits(bits), 2).at(0).cost == 12);
    CHECK(decoder.decode(soft_matrix(vector<float>(20 * 256)), word) == 1.0);
}

int main() {
    soft_decoding();
    reed_solomon_codes();
    reed_muller_codes();
    lists_and_permutations();
}
