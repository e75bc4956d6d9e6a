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
    std::vector<uint8_t> erased(std::size(frame));
    frame[0] ^= 1, frame[1] ^= 1, erased[0] = erased[1] = 1;
    CHECK(code.decode_batch_erased(frame, erased, results) && results[0] == 2 && results[1] == 0);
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
    const uint8_t *read_only[] = {bytes[0], bytes[1], bytes[2], nullptr};
    CHECK(code.locate_shards(shards, 3) == vector<uint32_t>{1} && !code.locate_shards(read_only, 3, vector<uint32_t>{3}));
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
    const auto code = reed_solomon::standard("qr", 20, 10);
    const soft_decoder decoder(code, 1, 1e-6, CORRIGO_SOFT_AUTO | CORRIGO_SOFT_UNGUARDED);
    vector<int8_t> bits(160, 60);
    vector<uint16_t> word(20, 7), symbols(20);
    vector<float> reliabilities(20, 1);
    for (size_t i = 0; i < 6; i++) bits[8 * i] = -2, symbols[i] = 9, reliabilities[i] = 0;
    CHECK(decoder.decode(soft_bits(bits), word).value() < 1e-6 && word == vector<uint16_t>(20));
    CHECK(decoder.decode(soft_symbols(symbols, reliabilities), word).value() < 1e-6);
    CHECK(!decoder.guarded().decode(soft_bits(bits), word) && !soft_decoder(code, 1).decode(soft_bits(bits), word));
    CHECK(decoder.candidates(soft_bits(bits), 2).at(0).cost == 12);
    CHECK(decoder.decode(soft_matrix(vector<float>(20 * 256)), word) == 1.0);
}

static void data_as_users_have_it() {
    const auto code = reed_solomon::standard("qr", 12, 8);
    const std::string text = "of any length at all";
    std::string stream = code.encode_stream(text), word(12, ' ');
    stream[11] = stream[12] = stream[13] = 0;
    const auto back = code.decode_stream(stream);
    CHECK(back && back.data == text && back.results == vector<int32_t>({1, 2, 0}));
    code.encode(std::string_view(text).substr(0, 8), word);
    CHECK(code.decode(word) == 0u && word == stream.substr(0, 12));
    CHECK(throws(CORRIGO_ERROR_LENGTH, "cut short", [&] { return code.decode_stream(stream.substr(0, 16)); }));

    const vector<std::byte> data(62, std::byte{7});
    vector<std::byte> frame = framing::standard("qr-5-q").encode(data);
    std::fill_n(frame.begin(), 36, std::byte{0});
    CHECK(framing(reed_solomon::standard("qr", 34, 16), {15, 15, 16, 16}).decode(frame).data == data);

    uint32_t message[1] = {9};
    mapped_reed_muller::dvb_s2x().with_format(CORRIGO_BITS_MSB_FIRST).decode(std::string("\x71\x9d\x83\xc9\x53\x42\x2d\xfa"), message);
    CHECK(message[0] == 0);
    const vector<uint8_t> ones(8, 255), zeros(96, 3);
    reed_muller(3).with_format(CORRIGO_BITS_UNSIGNED).decode_soft(ones, message);
    CHECK(message[0] == 8 && throws(CORRIGO_ERROR_SYMBOL, "unsigned", [&] { reed_muller(3).decode_soft(ones, message); }));
    vector<uint16_t> symbols(12, 1);
    const soft_decoder plain(code, 0, 1e-6, CORRIGO_SOFT_UNGUARDED);
    CHECK(plain.with_format(CORRIGO_BITS_UNSIGNED).decode(soft_bits(zeros), symbols) && symbols == vector<uint16_t>(12));
    CHECK(!soft_decoder(code).with_format(CORRIGO_BITS_UNSIGNED).decode(soft_bits(zeros), symbols));
    CHECK(!plain.with_format(CORRIGO_BITS_UNSIGNED).guarded().decode(soft_bits(zeros), symbols));

    const uint8_t ab[] = {'a', 'b'}, cd[] = {'c', 'd'}, *const sources[] = {ab, cd};
    uint8_t parity[2], first[2], second[] = {'c', 'd'}, *const outputs[] = {parity}, *const shards[] = {first, second, parity};
    const auto zfec = reed_solomon::standard("zfec", 3, 2);
    zfec.encode_shards(sources, outputs, 2);
    CHECK(parity[1] == 'n' && zfec.rebuild_shards(shards, 2, vector<uint32_t>{0}) && first[1] == 'b');

    vector<int16_t> loud{30000, 30000};
    CHECK(throws(CORRIGO_ERROR_SYMBOL, "overflow", [&] { hadamard(1, loud); }) && loud == vector<int16_t>({30000, 30000}));
    hadamard(1 | CORRIGO_HADAMARD_WRAPPING, loud);
    CHECK(loud == vector<int16_t>({-5536, 0}));

    vector<double> signal{19, -1, 11, -9, -7, 13, -15, 5};
    hadamard(3 | CORRIGO_HADAMARD_SEQUENCY | CORRIGO_HADAMARD_DIVIDE_BY_N, signal);
    CHECK(signal == vector<double>({2, 3, 0, 4, 0, 0, 10, 0}) && field::extension(5, 2, 47).mul(5, 5) == 8);
}

static void positions_in_braces() {
    const auto code = reed_solomon::standard("qr", 13, 10);
    const vector<uint8_t> sent(13);
    auto word = sent;
    word[0] = word[5] = 9;
    CHECK(code.decode(word, {0, 5}) == 2u && word == sent);
    word[0] = word[5] = word[12] = 9;
    CHECK(code.decode(word, {0, 5, code.n() - 1}) == 3u && word == sent);
    word[0] = word[1] = 9;
    CHECK(code.decode(word, {0}) == 2u && code.decode_stream(word, {0, 5}) && code.decode_frame(1, word, {0, 5}));
    CHECK(throws(CORRIGO_ERROR_POSITION, "-1 is not", [&] { return code.decode(word, {0, -1}); }));
    CHECK(throws(CORRIGO_ERROR_POSITION, "4294967296 is not", [&] { return code.decode(word, {1ull << 32}); }));

    // A pointer and a length. With two parity symbols, one erasure too many would lose the word.
    const auto tight = reed_solomon::standard("qr", 13, 11);
    const uint32_t erasures[] = {7, 8};
    word[7] = word[8] = 9;
    CHECK(tight.decode(word, {erasures, 2}) == 2u);
    word[7] = 9;
    CHECK(tight.decode(word, {nullptr, 0}) == 1u && tight.decode(word, {}) == 0u);
    // Position 0, twice.
    word[0] = word[8] = 9;
    CHECK(tight.decode(word, {0, 0, 8}) == 2u);
    word[0] = 9;
    const auto detecting = tight.with_limit(0);
    CHECK(!detecting.decode(word) && detecting.decode(word, {0, 0}) == 1u);

    uint8_t bytes[13][2] = {{1, 2}}, *shards[13];
    for (size_t i = 0; i < 13; i++) shards[i] = bytes[i];
    code.encode_shards(shards, 2);
    const uint8_t last = bytes[12][1];
    bytes[0][1] = bytes[5][1] = bytes[12][1] = 77;
    CHECK(code.rebuild_shards(shards, 2, {0, 5, 12}) && bytes[0][1] == 2 && bytes[5][1] == 0 && bytes[12][1] == last);

    uint8_t words[2];
    reed_muller(3).encode({0, 8}, words);
    CHECK(words[0] == 0 && words[1] == 0xff && reed_solomon::evaluation(field::prime(7), {0, 5}, 1).n() == 2);
}

template <class Value>
static void soft_values_of_type() {
    vector<Value> bits(160, 60);
    vector<uint16_t> word(20, 7);
    for (size_t i = 0; i < 6; i++) bits[8 * i] = -2;
    const soft_decoder decoder(reed_solomon::standard("qr", 20, 10), 1, 1e-6, CORRIGO_SOFT_UNGUARDED);
    CHECK(decoder.decode(soft_bits(bits), word) && word == vector<uint16_t>(20) && decoder.candidates(soft_bits(bits), 1).at(0).cost == 12);

    const vector<Value> ones(32, -3);
    uint32_t message[1];
    reed_muller(5).decode_soft(ones, message);
    const auto best = reed_muller(5).best(ones, 2);
    CHECK(message[0] == 32 && best.size() == 2 && best[0].message == 32 && best[0].score == 96 && best[1].score == 0);
    mapped_reed_muller::lte(11).decode_soft(ones, message);
    CHECK(message[0] == 1);
}

static void soft_values_of_any_type() {
    soft_values_of_type<int8_t>(), soft_values_of_type<int16_t>(), soft_values_of_type<int>();
    soft_values_of_type<float>(), soft_values_of_type<double>();
    uint32_t message[1];
    double score[1], runner_up[1];
    mapped_reed_muller::repeated(1, 2).decode_soft(vector<double>{3, 1, 3, 1}, message, score, runner_up);
    CHECK(message[0] == 0 && score[0] == 8 && runner_up[0] == 4);
    for (double lost : {1e-60, -1e60}) {
        CHECK(throws(CORRIGO_ERROR_SYMBOL, "range of float", [&] { reed_muller(1).decode_soft(vector<double>{1, lost}, message); }));
    }
}

template <class Symbol>
static void split_and_shortened_words(const reed_solomon &code) {
    const vector<Symbol> sent(20, 7);
    vector<Symbol> data = sent, parity(code.n() - code.k());
    code.encode_split(1, data, parity);
    vector<Symbol> word = data;
    for (Symbol symbol : parity) word.push_back(symbol);
    word[1] = word[2] = data[3] = 0;
    CHECK(code.decode_shortened(word, {1}) == 2u && word[2] == 7);
    parity.pop_back();
    int32_t results[1];
    CHECK(code.decode_split(1, data, parity, {}, results) && results[0] == 1 && data == sent);
}

static void radii_and_coverage() {
    CHECK(radius_unique(255, 31) == 112 && radius_johnson(255, 225) == 167 && radius_johnson_binary(32, 16) == 15);
    CHECK(radius_sudan(255, 31) == radius_multiplicity(255, 31, 1) && radius_sudan(255, 31) > 112);
    const auto nearby = reed_muller(3).list({0x03}, 2);
    CHECK(nearby.size() == 4 && nearby[0].message == 0 && nearby[3].distance == 2);
    CHECK(throws(CORRIGO_ERROR_PARAMETER, "16 words", [] { return reed_muller(3).best(vector<float>(8), size_t(-1)); }));
    uint32_t message[1];
    reed_muller(3).read({0xff}, message);
    CHECK(message[0] == 8);

    const auto gf = field::binary(3, 0xb);
    const auto code = reed_solomon::evaluation(gf, {0, 1, 2, 3, 4, 5, 6, 7}, 4);
    const permutation_decoder translations(code, CORRIGO_PERM_TRANSLATIONS);
    // There are two classes of four positions, and two errors are cleared if they share one.
    const auto pairs = translations.coverage(2);
    CHECK(pairs.covered == 12 && pairs.total == 28 && pairs.missed.size() == 2 && translations.coverage(1).missed.empty());
    CHECK(std::abs(permutation_decoder::share(8, 4, 2) - 12.0 / 28) < 1e-12);
    vector<uint16_t> word(8);
    word[pairs.missed[0]] = word[pairs.missed[1]] = 1;
    CHECK(!translations.decode(word) && translations.decode_with_fallback(word) == 2u);
    CHECK(translations.n() == 8 && translations.k() == 4 && translations.t() == 2 && translations.count() == 2);
    const binary_image image(translations, {1, 2, 4});
    CHECK(image.n() == 24 && image.burst_length() >= 1 && gf.inv(2) == 5 && gf.log(3) == 3);

    const list_decoder lists(code, 2, CORRIGO_LIST_SUDAN, 1 << 20, 1 << 20);
    CHECK(lists.n() == 8 && lists.k() == 4 && lists.radius() == 2);
    CHECK(throws(CORRIGO_ERROR_LIMIT, "limits", [&] { return list_decoder(code, 2, CORRIGO_LIST_SUDAN, 1, 1); }));
    const linear_code repetition(gf, {1, 1, 1}, 3, 1);
    CHECK(repetition.minimum_distance() == 3 && repetition.ball({1, 2, 3}, 2).size() == 3);
}

static void convolutional_codes_and_the_receiver() {
    const convolutional code(7, {0x4f, -0x6d});
    const vector<uint8_t> marker = {0x1a, 0xcf, 0xfc, 0x1d};
    CHECK(code.encode(marker) == vector<uint8_t>({0x56, 0x08, 0x1c, 0x97, 0x1a, 0xa7, 0x3d, 0x3e, 0x42, 0x20}));
    CHECK(code.coded_bits(32) == 76 && code.decode(code.encode(marker), 32) == marker);
    CHECK(convolutional(7, {0x4f, 0x6d}, CORRIGO_CONV_TRUNCATED, {1, 1, 0, 1}).coded_bits(20) == 30 && convolutional::standard("lte").coded_bits(40) == 120);
    CHECK(throws(CORRIGO_ERROR_LENGTH, "must have length 5", [&] { return code.encode(marker, 33); }));
    CHECK(throws(CORRIGO_ERROR_LENGTH, "the input has 32 bits", [&] { return code.decode(marker, 1 << 28); }));
    CHECK(throws(CORRIGO_ERROR_PARAMETER, "catastrophic", [] { return convolutional(3, {3, 5}); }));

    const auto outer = reed_solomon::standard("ccsds-223-dual", 72, 40);
    vector<uint8_t> data(80), body(144), bits;
    std::iota(data.begin(), data.end(), uint8_t{1});
    outer.encode_frame(2, data, body);
    for (const auto &part : {marker, body})
        for (size_t i = 0; i < 8 * part.size(); i++) bits.push_back(part[i / 8] >> (7 - i % 8) & 1);
    const auto unpacked = code.with_format(CORRIGO_BITS_UNPACKED);
    vector<double> values, plain;
    for (uint8_t bit : unpacked.encode(bits)) values.push_back(1 - 2 * bit);
    for (uint8_t bit : bits) plain.push_back(1 - 2 * bit);
    CHECK(unpacked.decode_soft(values, bits.size()) == bits);

    receiver_options options;
    options.flags = CORRIGO_RECEIVER_NO_RANDOMISER;
    receiver coded(outer, 2, code, options), uncoded(outer, 2, std::nullopt, options);
    // Forty bytes are erased: too many for hard decoding.
    std::fill_n(values.begin() + 500, 16 * 40, 0);
    CHECK(coded.feed(vector<int8_t>(3)).empty() && coded.feed(values).empty() && uncoded.feed(plain).empty());
    const auto frames = coded.flush();
    CHECK(frames.size() == 1 && frames[0].data == data && frames[0].position == 3 && frames[0].risk < 1e-6);
    CHECK(frames[0].recovery != CORRIGO_RECOVERED_HARD && uncoded.flush().at(0).recovery == CORRIGO_RECOVERED_HARD);
}

static void bch_and_golay_codes() {
    const bch code(field::binary(7, 0x89), 40, 8);
    std::string data = "hellohello";
    vector<uint8_t> parity(2 * code.parity_len());
    code.encode(data, parity);
    CHECK(code.n() == 96 && code.k() == 40 && code.data_len() == 5 && parity[0] == 0x56 && parity[13] == 0xc3);
    data[5] = 'j';
    vector<int32_t> results(2);
    vector<uint32_t> positions(2 * code.t());
    CHECK(!code.with_limit(0).decode(data, parity, results) && results == vector<int32_t>({0, -1}));
    CHECK(code.decode(data, parity, results, positions) && data == "hellohello" && results[1] == 1 && positions[8] == 6);
    CHECK(throws(CORRIGO_ERROR_LENGTH, "must have length 5", [&] { code.encode({1, 2, 3}, parity); }));

    // The format bits of a QR symbol, with a weak error in each of the first four.
    const soft_decoder soft(bch::standard("qr-format"), 0, 1.0);
    vector<float> values;
    vector<uint16_t> sent, word(15);
    for (int i = 14; i >= 0; i--) sent.push_back(0x14dc >> i & 1);
    for (uint16_t bit : sent) values.push_back((1.0f - 2 * bit) * (values.size() < 4 ? -0.1f : 1.0f));
    CHECK(soft.decode(soft_bits(values), word) && word == sent);

    const golay liquid(CORRIGO_GOLAY_LIQUID);
    vector<uint32_t> words(2), messages(2);
    vector<int8_t> flipped(2);
    liquid.encode({0xabc, 0xabc}, words);
    CHECK(!liquid.decode({words[0] ^ 7, words[1] ^ 15}, messages, flipped) && words[0] == 0xf67abc && messages[0] == 0xabc && flipped[1] == -1);
    vector<double> scores(2);
    liquid.decode_soft(vector<double>(48, -0.5), messages, scores);
    CHECK(messages[1] == 0xfff && scores[1] == 12);
    golay(CORRIGO_GOLAY_LIQUID | CORRIGO_BITS_UNSIGNED).decode_soft(vector<uint8_t>(48, 20), messages);
    CHECK(messages[1] == 0);
    CHECK(throws(CORRIGO_ERROR_SYMBOL, "7 bits", [] { return reed_solomon::standard("dvb").with_data_bits(7).encode_stream(vector<uint8_t>{128}); }));
}

int main() {
    bch_and_golay_codes();
    convolutional_codes_and_the_receiver();
    positions_in_braces();
    soft_values_of_any_type();
    split_and_shortened_words<uint8_t>(reed_solomon::standard("dvb"));
    split_and_shortened_words<uint16_t>(reed_solomon::standard("kp4"));
    radii_and_coverage();
    data_as_users_have_it();
    soft_decoding();
    reed_solomon_codes();
    reed_muller_codes();
    lists_and_permutations();
}
