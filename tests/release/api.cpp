// The released C++ API. If this stops compiling, so does someone's program: only add to it.
#include <corrigo.hpp>

using namespace corrigo;
template <class T>
using list = std::vector<T> &;
#define GIVES(type, ...)                                        \
    static_assert(std::is_same_v<decltype(__VA_ARGS__), type>); \
    (void)(__VA_ARGS__)

// Compiled, so that each template is instantiated, and never called.
template <class Symbol, class Value, class Score>
void released(list<Symbol> word, list<Value> values, list<Score> scores, list<uint8_t> bytes, list<uint16_t> shorts, list<uint32_t> u32,
              list<int32_t> i32, list<uint64_t> u64, list<int8_t> i8, list<double> f64, list<uint8_t *> shards, const error &failure) {
    static_assert(std::is_base_of_v<std::runtime_error, error> && std::is_same_v<corrected, std::optional<size_t>>);
    static_assert(std::is_same_v<word_list, std::vector<std::vector<uint16_t>>>);
    using corrupt = std::optional<std::vector<uint32_t>>;
    GIVES(corrigo_status, error(failure.status(), std::string()).status());
    GIVES(bool, check(CORRIGO_OK));
    GIVES(size_t, span<Symbol>(span<Symbol>(word).data(), span<Symbol>().size()).size());
    hadamard(1, i32), hadamard(1, f64), hadamard(1, std::vector<int16_t>(2)), hadamard(1, std::vector<float>(2));

    field gf = field::binary(8, 0x11d), prime = field::prime(7), adopted(static_cast<corrigo_field *>(nullptr));
    GIVES(const corrigo_field *, gf.get());
    GIVES(size_t, gf.order());
    GIVES(uint16_t, gf.add(gf.sub(gf.alpha(), 1), gf.mul(gf.div(1, 1), gf.pow(1, 1))));

    const reed_muller rm(5);
    GIVES(size_t, rm.n() + rm.k() + rm.t() + rm.word_bytes());
    rm.encode(u32, bytes), rm.decode(bytes, u32), rm.decode(bytes, u32, u32, CORRIGO_RM_LITSYN);
    rm.decode_soft(values, u32), rm.decode_soft(values, u32, scores, scores);
    mapped_reed_muller mapped(2, 1, u32, 9);
    mapped = mapped_reed_muller::repeated(7, 3), mapped = mapped_reed_muller::dvb_s2();
    mapped = mapped_reed_muller::lte(11), mapped = mapped_reed_muller::lte(11, 20);
    GIVES(size_t, mapped.n() + mapped.k() + mapped.word_bytes());
    mapped.encode(u32, bytes), mapped.decode(bytes, u32), mapped.decode(bytes, u32, u32);
    mapped.decode_soft(values, u32), mapped.decode_soft(values, u32, scores);

    GIVES(reed_solomon, (reed_solomon::cyclic(gf, 9, 5), reed_solomon::cyclic(gf, 9, 5, 1, 1)));
    GIVES(reed_solomon, (reed_solomon::evaluation(gf, shorts, 2), reed_solomon::evaluation(gf, shorts, 2, shorts)));
    const reed_solomon rs = reed_solomon::standard("dvb").with_limit(1), qr = reed_solomon::standard(std::string("qr"), 9, 5);
    GIVES(size_t, rs.n() + rs.k() + rs.t());
    rs.encode(word, word), rs.encode_systematic(word, word), rs.encode_batch(word, word);
    rs.encode_frame(1, word, word), rs.encode_frame(1, word, word, CORRIGO_ORDER_LOWEST_FIRST), rs.encode_shards(shards, 1);
    GIVES(bool, rs.message(word, word));
    GIVES(bool, rs.is_codeword(word));
    GIVES(corrected, rs.decode(word));
    GIVES(corrected, rs.decode(word, u32, u32, CORRIGO_RS_AUTO));
    GIVES(bool, rs.decode_batch(word));
    GIVES(bool, rs.decode_batch(word, i32, CORRIGO_RS_AUTO));
    GIVES(bool, rs.decode_frame(1, word));
    GIVES(bool, rs.decode_frame(1, word, u32, i32, CORRIGO_ORDER_LOWEST_FIRST, CORRIGO_RS_AUTO));
    GIVES(corrupt, rs.repair_shards(shards, 1));
    GIVES(corrupt, rs.repair_shards(shards, 1, u32));

    GIVES(size_t, list_decoder(rs, 1).max_size());
    GIVES(word_list, (list_decoder(rs, 1).decode(shorts), list_decoder(rs, 1, CORRIGO_LIST_SUDAN).decode(shorts, u32)));
    const linear_code linear(gf, shorts, 3, 1);
    GIVES(size_t, linear.n() + linear.k());
    GIVES(word_list, (linear.encode(shorts, shorts), linear.nearest(shorts)));
    const permutation_decoder family(rs, CORRIGO_PERM_AFFINE), own(linear, u32, u32, 1);
    GIVES(corrected, own.decode(shorts));
    const binary_image image(family, shorts), classes(family, shorts, CORRIGO_IMAGE_CLASS_ORDER);
    GIVES(size_t, (image.to_bits(shorts, bytes), image.to_symbols(bytes, shorts), image.word_bytes()));
    GIVES(corrected, image.decode(bytes));
    GIVES(bool, (pasquier().encode(u32, u64), pasquier().decode(u64)));
    GIVES(bool, pasquier().decode(u64, i8));
}

auto *with_bytes = released<uint8_t, int8_t, uint32_t>;
auto *with_shorts = released<uint16_t, int16_t, uint64_t>;
auto *with_floats = released<uint8_t, float, double>;

// What the second release adds.
template <class Symbol, class Value>
void released_2(list<Symbol> word, list<Value> values, list<uint8_t> bytes, list<uint16_t> shorts, list<uint32_t> u32, list<uint64_t> u64,
                list<double> f64, list<uint8_t *> shards, list<const uint8_t *> data, std::string &text, list<std::byte> raw) {
    hadamard(1, std::vector<int64_t>(2));
    GIVES(field, field::extension(5, 2, 47));
    GIVES(reed_muller, reed_muller(5).with_format(CORRIGO_BITS_UNSIGNED));
    GIVES(mapped_reed_muller, mapped_reed_muller::dvb_s2x().with_format(CORRIGO_BITS_MSB_FIRST));
    reed_muller(5).decode_soft(bytes, u32), mapped_reed_muller::dvb_s2x().decode_soft(bytes, u32);

    const reed_solomon rs = reed_solomon::standard("dvb");
    GIVES(std::vector<Symbol>, rs.encode_stream(word));
    GIVES(std::string, rs.encode_stream(text));
    GIVES(std::vector<std::byte>, rs.encode_stream(raw));
    GIVES(decoded<std::string>, rs.decode_stream(text));
    decoded<std::vector<Symbol>> result = rs.decode_stream(word, u64, CORRIGO_RS_AUTO);
    GIVES(std::vector<Symbol>, result.data);
    GIVES(std::vector<int32_t>, result.results);
    GIVES(bool, result.whole && static_cast<bool>(result));
    rs.encode_shards(data, shards, 1);
    GIVES(bool, rs.rebuild_shards(shards, 1, u32));
    GIVES(bool, rs.repair_shards(shards, 1, u32, u32));

    const framing own(rs, u32), formatted(rs, u32, CORRIGO_FRAME_DEALT, u32), qr = framing::standard("qr-5-q");
    GIVES(size_t, own.words() + formatted.data_len() + qr.frame_len());
    GIVES(std::vector<Symbol>, qr.encode(word));
    GIVES(bool, qr.decode(word).whole && qr.decode(word, u32, CORRIGO_RS_AUTO).whole);

    const soft_decoder soft(rs), tuned = soft_decoder(rs, 1, 1e-3, CORRIGO_SOFT_AUTO).with_format(CORRIGO_BITS_POSITIVE_ONE);
    const soft_input<Value> bits = soft_bits(values), matrix = soft_matrix(values), symbols = soft_symbols(shorts, values);
    GIVES(size_t, bits.kind + bits.values.size() + bits.symbols.size() + soft.n());
    GIVES(std::optional<double>, tuned.decode(bits, shorts));
    GIVES(bool, soft.decode_frame(1, matrix, shorts) && soft.decode_frame(1, matrix, shorts, f64, CORRIGO_ORDER_LOWEST_FIRST));
    const std::vector<soft_candidate> found = soft.candidates(symbols, 1);
    GIVES(std::vector<uint16_t>, found[0].codeword);
    GIVES(double, found[0].cost + found[0].risk);
}

auto *with_bytes_2 = released_2<uint8_t, int8_t>;
auto *with_shorts_2 = released_2<uint16_t, float>;
auto *with_unsigned_2 = released_2<uint8_t, uint8_t>;
