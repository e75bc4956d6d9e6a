// Corrigo for C++17 and later: a thin layer over corrigo.h, which documents every call.
// Handles free themselves, misuse throws corrigo::error, and "uncorrectable" is a value.
// A buffer is anything contiguous: an array, std::array, std::vector, std::string or std::span.
// Bytes may be uint8_t, char or std::byte. Erasures and missing shards may be in braces: {0, 5}.
// A C call that has no wrapper here takes a handle's get(), and corrigo::check takes its status.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef CORRIGO_HPP
#define CORRIGO_HPP

#include <corrigo.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace corrigo {

// Misuse, with the library's message and its CORRIGO_ERROR_... status.
class error : public std::runtime_error {
public:
    error(corrigo_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    corrigo_status status() const noexcept { return status_; }

private:
    corrigo_status status_;
};

// Throws on misuse; otherwise says whether the status is CORRIGO_OK. With get(), it serves any C call.
inline bool check(corrigo_status status) {
    if (status != CORRIGO_OK && status != CORRIGO_UNCORRECTABLE) throw error(status, corrigo_last_error());
    return status == CORRIGO_OK;
}

namespace detail {

// std::data, with char and std::byte seen as uint8_t.
template <class Buffer, class T = std::remove_pointer_t<decltype(std::data(std::declval<Buffer &>()))>>
constexpr auto pointer(Buffer &buffer) noexcept {
    if constexpr (std::is_same_v<const T, const char> || std::is_same_v<const T, const std::byte>) {
        static_assert(!std::is_array_v<Buffer> || !std::is_same_v<T, const char>, "a literal ends in a NUL: pass a std::string_view or a corrigo::span");
        return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const uint8_t, uint8_t> *>(std::data(buffer));
    } else {
        return std::data(buffer);
    }
}

}  // namespace detail

// The part of std::span that C++17 lacks.
template <class T>
class span {
public:
    constexpr span() noexcept = default;
    constexpr span(T *data, size_t size) noexcept : data_(data), size_(size) {}
    template <class Buffer, class = std::enable_if_t<std::is_convertible_v<decltype(detail::pointer(std::declval<Buffer &>())), T *>>>
    constexpr span(Buffer &&buffer) noexcept : span(detail::pointer(buffer), std::size(buffer)) {}
    // For an argument that is only read. The list lasts until the call's statement ends.
    template <class U = T, class = std::enable_if_t<std::is_const_v<U>>>
    constexpr span(std::initializer_list<std::remove_const_t<T>> list) noexcept : span(list.begin(), list.size()) {}
    constexpr T *data() const noexcept { return data_; }
    constexpr size_t size() const noexcept { return size_; }

private:
    T *data_ = nullptr;
    size_t size_ = 0;
};

// Erasures or missing shards: a buffer of T, or any integers in braces.
template <class T = uint32_t>
class index_list {
    struct entry {
        template <class Integer, class = std::enable_if_t<std::is_integral_v<Integer> || std::is_enum_v<Integer>>>
        entry(Integer given) : value(static_cast<T>(given)) {
            if (static_cast<int64_t>(given) < 0 || static_cast<uint64_t>(given) != value) {
                throw error(CORRIGO_ERROR_POSITION, std::to_string(+given) + " is not a position");
            }
        }
        T value;
    };

public:
    index_list() noexcept = default;
    index_list(const T *data, size_t size) noexcept : borrowed_(data, size) {}
    template <class Buffer, class = std::enable_if_t<std::is_convertible_v<Buffer, span<const T>>>>
    index_list(Buffer &&buffer) noexcept : borrowed_(static_cast<span<const T>>(buffer)) {}
    index_list(std::initializer_list<entry> list) {
        for (entry each : list) listed_.push_back(each.value);
    }
    const T *data() const noexcept { return listed_.empty() ? borrowed_.data() : listed_.data(); }
    size_t size() const noexcept { return listed_.empty() ? borrowed_.size() : listed_.size(); }

private:
    span<const T> borrowed_;
    std::vector<T> listed_;
};

// How many symbols changed, or nothing for a word that is uncorrectable and left as it came.
using corrected = std::optional<size_t>;
using word_list = std::vector<std::vector<uint16_t>>;

namespace detail {

template <class Buffer>
using element = std::remove_cv_t<std::remove_pointer_t<decltype(detail::pointer(std::declval<Buffer &>()))>>;

// The _u8 or the _u16 form of a call.
template <class Buffer, class Narrow, class Wide>
constexpr auto twin(Narrow narrow, Wide wide) {
    static_assert(std::is_same_v<element<Buffer>, uint8_t> || std::is_same_v<element<Buffer>, uint16_t>, "symbols are bytes or uint16_t");
    return std::get<sizeof(element<Buffer>) == 1 ? 0 : 1>(std::make_tuple(narrow, wide));
}

// The type in which C takes soft values: bytes, int16_t where the call has that form, and else floats.
template <class Value, bool TakesShorts>
using soft_type = std::conditional_t<sizeof(Value) == 1, int8_t, std::conditional_t<TakesShorts && std::is_same_v<Value, int16_t>, int16_t, float>>;

// `value` as a float, which may round it but not lose it. C refuses what is not finite.
template <class Value>
float rounded(Value value) {
    if constexpr (std::is_floating_point_v<Value>) {
        using limits = std::numeric_limits<float>;
        const Value size = std::abs(value);
        if (std::isfinite(size) && size != 0 && (size < (limits::min)() || size > (limits::max)())) {
            throw error(CORRIGO_ERROR_SYMBOL, "a soft value is outside the range of float: scale the values, or clip them");
        }
    }
    return static_cast<float>(value);
}

// Soft values as C takes them. Unsigned bytes go as signed, if the format says what they are.
template <class Soft>
class soft_values {
public:
    template <class Buffer>
    soft_values(const Buffer &values, uint32_t format) : size_(std::size(values)) {
        using Value = element<const Buffer>;
        constexpr bool is_unsigned = std::is_same_v<Value, uint8_t>;
        static_assert(is_unsigned || std::is_signed_v<Value>, "soft values are floats, signed integers or bytes");
        if (is_unsigned && !(format & CORRIGO_BITS_UNSIGNED)) {
            throw error(CORRIGO_ERROR_SYMBOL, "the soft values are unsigned, but signed ones are expected: use with_format(CORRIGO_BITS_UNSIGNED)");
        }
        if (!is_unsigned && (format & CORRIGO_BITS_UNSIGNED)) {
            throw error(CORRIGO_ERROR_SYMBOL, "the bit format is unsigned, so soft values must be bytes from 0 to 255");
        }
        const Value *given = detail::pointer(values);
        if constexpr (is_unsigned || std::is_same_v<Value, Soft>) {
            data_ = reinterpret_cast<const Soft *>(given);
        } else {
            converted_.reserve(size_);
            for (size_t i = 0; i < size_; i++) converted_.push_back(rounded(given[i]));
            data_ = converted_.data();
        }
    }
    soft_values(const soft_values &) = delete;
    const Soft *data() const noexcept { return data_; }
    size_t size() const noexcept { return size_; }

    // The form of a call that takes these values.
    template <class I8, class F32>
    static auto form(I8 i8, F32 f32) { return form(i8, nullptr, f32); }
    template <class I8, class I16, class F32>
    static auto form(I8 i8, I16 i16, F32 f32) { return std::get<sizeof(Soft) / 2>(std::make_tuple(i8, i16, f32)); }

private:
    std::vector<Soft> converted_;
    const Soft *data_;
    size_t size_;
};

template <class Buffer>
using rm_values = soft_values<soft_type<element<const Buffer>, true>>;

// What a call returns for such a buffer: a string for characters, and otherwise a vector.
template <class Buffer, class T = std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<Buffer &>()))>>>
using owned = std::conditional_t<std::is_same_v<T, char>, std::string, std::vector<T>>;

template <class Buffer>
owned<const Buffer> zeros(size_t size) {
    return owned<const Buffer>(size, typename owned<const Buffer>::value_type{});
}

template <class Buffer>
using scores = span<std::tuple_element_t<sizeof(soft_type<element<const Buffer>, true>) / 2, std::tuple<uint32_t, uint64_t, double>>>;

// An optional output whose length C takes from another argument.
template <class T>
T *sized(const char *name, span<T> output, size_t count) {
    if (output.size() == 0) return nullptr;
    if (output.size() == count) return output.data();
    throw error(CORRIGO_ERROR_LENGTH, std::string(name) + " has length " + std::to_string(output.size()) +
                                          ", but must have length " + std::to_string(count));
}

template <class Call>
corrected counted(Call call) {
    size_t count = 0;
    return check(call(&count)) ? corrected(count) : std::nullopt;
}

// What a call writes to its last argument.
template <class T, class Call, class... Arguments>
T answer(Call call, Arguments... arguments) {
    T out{};
    check(call(arguments..., &out));
    return out;
}

// Runs call(buffer, length, &found), and once more if the list is longer than guessed.
template <class Call>
word_list listed(size_t n, size_t guess, Call call) {
    std::vector<uint16_t> flat(n * guess);
    size_t found = 0;
    corrigo_status status = call(flat.data(), flat.size(), &found);
    if (status == CORRIGO_ERROR_CAPACITY) {
        flat.resize(n * found);
        status = call(flat.data(), flat.size(), &found);
    }
    check(status);
    word_list words;
    for (size_t i = 0; i < found; i++) words.emplace_back(flat.data() + i * n, flat.data() + (i + 1) * n);
    return words;
}

// Owns a C handle. It moves, and is then empty: calls on it throw.
template <class T, void (*Free)(T *)>
class handle {
public:
    explicit handle(T *owned) noexcept : pointer_(owned) {}
    const T *get() const noexcept { return pointer_.get(); }

protected:
    template <class Call, class... Arguments>
    static T *make(Call call, Arguments... arguments) { return answer<T *>(call, arguments...); }

private:
    struct deleter {
        void operator()(T *pointer) const noexcept { Free(pointer); }
    };
    std::unique_ptr<T, deleter> pointer_;
};

}  // namespace detail

// The data of a stream or frame. That of a failed word is as it came.
template <class Data>
struct [[nodiscard]] decoded {
    Data data;
    // For each word, how many symbols changed, or -1.
    std::vector<int32_t> results;
    bool whole;
    explicit operator bool() const noexcept { return whole; }
};

namespace detail {

template <class Call, class Handle, class Buffer, class Erasures>
auto decode_data(Call call, Handle code, uint32_t method, Buffer &buffer, const Erasures &erasures, size_t length, size_t words) {
    decoded<owned<const Buffer>> out{zeros<Buffer>(length), std::vector<int32_t>(words), false};
    out.whole = check(call(code, method, detail::pointer(buffer), std::size(buffer), erasures.data(), erasures.size(), detail::pointer(out.data), length, out.results.data(), words));
    return out;
}

}  // namespace detail

// The most errors that each kind of decoder reaches.
inline size_t radius_unique(size_t n, size_t k) { return detail::answer<size_t>(corrigo_radius_unique, n, k); }
inline size_t radius_sudan(size_t n, size_t k) { return detail::answer<size_t>(corrigo_radius_sudan, n, k); }
inline size_t radius_multiplicity(size_t n, size_t k, size_t s) { return detail::answer<size_t>(corrigo_radius_multiplicity, n, k, s); }
inline size_t radius_johnson(size_t n, size_t d) { return detail::answer<size_t>(corrigo_radius_johnson, n, d); }
inline size_t radius_johnson_binary(size_t n, size_t d) { return detail::answer<size_t>(corrigo_radius_johnson_binary, n, d); }

// m may be joined with CORRIGO_HADAMARD_... flags. It throws if a coefficient would not fit an integer type.
template <class Values>
void hadamard(uint32_t m, Values &&values) {
    using T = detail::element<Values>;
    static_assert(std::is_signed_v<T> && sizeof(T) >= 2 && sizeof(T) <= 8, "the transform takes int16_t, int32_t, int64_t, float or double");
    auto calls = std::make_tuple(corrigo_hadamard_i16, corrigo_hadamard_i32, corrigo_hadamard_i64, corrigo_hadamard_f32, corrigo_hadamard_f64);
    check(std::get<sizeof(T) / 4 + 2 * std::is_floating_point_v<T>>(calls)(m, detail::pointer(values), std::size(values)));
}

class field : public detail::handle<corrigo_field, corrigo_field_free> {
public:
    using handle::handle;
    static field binary(uint32_t m, uint32_t poly) { return field(make(corrigo_field_new_binary, m, poly)); }
    static field prime(uint32_t p) { return field(make(corrigo_field_new_prime, p)); }
    static field extension(uint32_t p, uint32_t m, uint32_t poly) { return field(make(corrigo_field_new_extension, p, m, poly)); }
    size_t order() const { return corrigo_field_order(get()); }
    uint16_t alpha() const { return corrigo_field_alpha(get()); }
    uint16_t add(uint16_t a, uint16_t b) const { return detail::answer<uint16_t>(corrigo_field_add, get(), a, b); }
    uint16_t sub(uint16_t a, uint16_t b) const { return detail::answer<uint16_t>(corrigo_field_sub, get(), a, b); }
    uint16_t mul(uint16_t a, uint16_t b) const { return detail::answer<uint16_t>(corrigo_field_mul, get(), a, b); }
    uint16_t div(uint16_t a, uint16_t b) const { return detail::answer<uint16_t>(corrigo_field_div, get(), a, b); }
    uint16_t pow(uint16_t a, uint64_t exponent) const { return detail::answer<uint16_t>(corrigo_field_pow, get(), a, exponent); }
    uint16_t inv(uint16_t a) const { return detail::answer<uint16_t>(corrigo_field_inv, get(), a); }
    uint32_t log(uint16_t a) const { return detail::answer<uint32_t>(corrigo_field_log, get(), a); }
};

// A message whose codeword is near a hard word.
struct near_message {
    uint32_t message, distance;
};

// A message and its codeword's correlation with a soft word.
struct scored_message {
    uint32_t message;
    double score;
};

class reed_muller : public detail::handle<corrigo_rm, corrigo_rm_free> {
public:
    explicit reed_muller(uint32_t m) : handle(make(corrigo_rm_new, m)) {}
    // The same code, for bits written as CORRIGO_BITS_... flags say.
    reed_muller with_format(uint32_t format) const { return reed_muller(make(corrigo_rm_new_formatted, get(), format), format); }
    size_t n() const { return corrigo_rm_n(get()); }
    size_t k() const { return corrigo_rm_k(get()); }
    size_t t() const { return corrigo_rm_t(get()); }
    size_t word_bytes() const { return corrigo_rm_word_bytes(get()); }
    void encode(span<const uint32_t> messages, span<uint8_t> words) const {
        check(corrigo_rm_encode(get(), messages.data(), messages.size(), words.data(), words.size()));
    }
    void decode(span<const uint8_t> words, span<uint32_t> messages, span<uint32_t> distances = {}, uint32_t method = CORRIGO_RM_HADAMARD) const {
        check(corrigo_rm_decode(get(), method, words.data(), words.size(), messages.data(),
                                detail::sized("distances", distances, messages.size()), messages.size()));
    }
    template <class Values>
    void decode_soft(const Values &values, span<uint32_t> messages, detail::scores<Values> scores = {}, detail::scores<Values> runners_up = {}) const {
        const detail::rm_values<Values> soft(values, format_);
        auto call = soft.form(corrigo_rm_decode_ranked_i8, corrigo_rm_decode_ranked_i16, corrigo_rm_decode_ranked_f32);
        check(call(get(), soft.data(), soft.size(), messages.data(), detail::sized("scores", scores, messages.size()),
                   detail::sized("runners_up", runners_up, messages.size()), messages.size()));
    }
    // The messages of clean words. Nothing is checked or corrected.
    void read(span<const uint8_t> words, span<uint32_t> messages) const {
        check(corrigo_rm_read(get(), words.data(), words.size(), messages.data(), messages.size()));
    }
    // Every codeword within `radius` of one word, nearest first.
    std::vector<near_message> list(span<const uint8_t> word, size_t radius) const {
        std::vector<uint32_t> messages(2 * n()), distances(2 * n());
        const auto found = detail::answer<size_t>(corrigo_rm_list, get(), word.data(), word.size(), radius, messages.data(), distances.data(), messages.size());
        std::vector<near_message> nearby;
        for (size_t i = 0; i < found; i++) nearby.push_back({messages[i], distances[i]});
        return nearby;
    }
    // The `count` likeliest messages of one soft word, best first.
    template <class Values>
    std::vector<scored_message> best(const Values &values, size_t count) const {
        if (get() && count > 2 * n()) {
            throw error(CORRIGO_ERROR_PARAMETER, "count is " + std::to_string(count) + ", but the code has " + std::to_string(2 * n()) + " words");
        }
        const detail::rm_values<Values> soft(values, format_);
        std::vector<uint32_t> messages(count);
        std::vector<double> scores(count);
        auto call = soft.form(corrigo_rm_best_i8, corrigo_rm_best_i16, corrigo_rm_best_f32);
        check(call(get(), soft.data(), soft.size(), messages.data(), scores.data(), count));
        std::vector<scored_message> ranking;
        for (size_t i = 0; i < count; i++) ranking.push_back({messages[i], scores[i]});
        return ranking;
    }

private:
    reed_muller(corrigo_rm *owned, uint32_t format) : handle(owned), format_(format) {}
    uint32_t format_ = 0;
};

class mapped_reed_muller : public detail::handle<corrigo_mapped, corrigo_mapped_free> {
public:
    using handle::handle;
    mapped_reed_muller(uint32_t m, uint32_t masks, span<const uint32_t> columns, size_t length)
        : handle(make(corrigo_mapped_new, m, masks, columns.data(), columns.size(), length)) {}
    static mapped_reed_muller repeated(uint32_t m, size_t copies) { return mapped_reed_muller(make(corrigo_mapped_new_repeated, m, copies)); }
    static mapped_reed_muller dvb_s2() { return mapped_reed_muller(make(corrigo_mapped_new_dvb_s2)); }
    static mapped_reed_muller dvb_s2x() { return mapped_reed_muller(make(corrigo_mapped_new_dvb_s2x)); }
    static mapped_reed_muller lte(size_t k, size_t length = 32) { return mapped_reed_muller(make(corrigo_mapped_new_lte, k, length)); }
    mapped_reed_muller with_format(uint32_t format) const {
        mapped_reed_muller code(make(corrigo_mapped_new_formatted, get(), format));
        code.format_ = format;
        return code;
    }
    size_t n() const { return corrigo_mapped_n(get()); }
    size_t k() const { return corrigo_mapped_k(get()); }
    size_t word_bytes() const { return corrigo_mapped_word_bytes(get()); }
    void encode(span<const uint32_t> messages, span<uint8_t> words) const {
        check(corrigo_mapped_encode(get(), messages.data(), messages.size(), words.data(), words.size()));
    }
    void decode(span<const uint8_t> words, span<uint32_t> messages, span<uint32_t> distances = {}) const {
        check(corrigo_mapped_decode(get(), words.data(), words.size(), messages.data(),
                                    detail::sized("distances", distances, messages.size()), messages.size()));
    }
    template <class Values>
    void decode_soft(const Values &values, span<uint32_t> messages, detail::scores<Values> scores = {}, detail::scores<Values> runners_up = {}) const {
        const detail::rm_values<Values> soft(values, format_);
        auto call = soft.form(corrigo_mapped_decode_ranked_i8, corrigo_mapped_decode_ranked_i16, corrigo_mapped_decode_ranked_f32);
        check(call(get(), soft.data(), soft.size(), messages.data(), detail::sized("scores", scores, messages.size()),
                   detail::sized("runners_up", runners_up, messages.size()), messages.size()));
    }

private:
    uint32_t format_ = 0;
};

// Words are buffers of uint8_t or uint16_t. A call on many words returns whether all are now codewords.
class reed_solomon : public detail::handle<corrigo_rs, corrigo_rs_free> {
public:
    using handle::handle;
    static reed_solomon cyclic(const field &gf, size_t n, size_t k, uint32_t first_root = 0, uint32_t root_step = 1) {
        return reed_solomon(make(corrigo_rs_new_cyclic, gf.get(), n, k, first_root, root_step));
    }
    static reed_solomon evaluation(const field &gf, span<const uint16_t> points, size_t k, span<const uint16_t> multipliers = {}) {
        return reed_solomon(make(corrigo_rs_new_eval, gf.get(), points.data(), detail::sized("multipliers", multipliers, points.size()), points.size(), k));
    }
    static reed_solomon standard(const std::string &name, size_t n = 0, size_t k = 0) {
        return reed_solomon(make(corrigo_rs_new_standard, name.c_str(), n, k));
    }
    reed_solomon with_limit(size_t max_errors) const { return reed_solomon(make(corrigo_rs_new_limited, get(), max_errors)); }
    reed_solomon with_data_bits(uint32_t data_bits) const { return reed_solomon(make(corrigo_rs_new_narrowed, get(), data_bits)); }
    size_t n() const { return corrigo_rs_n(get()); }
    size_t k() const { return corrigo_rs_k(get()); }
    size_t t() const { return corrigo_rs_t(get()); }

    template <class Message, class Word>
    void encode(const Message &message, Word &&word) const {
        copy(detail::twin<Word>(corrigo_rs_encode_u8, corrigo_rs_encode_u16), message, word);
    }
    template <class Message, class Word>
    void encode_systematic(const Message &message, Word &&word) const {
        copy(detail::twin<Word>(corrigo_rs_encode_systematic_u8, corrigo_rs_encode_systematic_u16), message, word);
    }
    template <class Messages, class Words>
    void encode_batch(const Messages &messages, Words &&words) const {
        copy(detail::twin<Words>(corrigo_rs_encode_batch_u8, corrigo_rs_encode_batch_u16), messages, words);
    }
    template <class Word, class Message>
    [[nodiscard]] bool message(const Word &word, Message &&out) const {
        return copy(detail::twin<Word>(corrigo_rs_message_u8, corrigo_rs_message_u16), word, out);
    }
    template <class Word>
    [[nodiscard]] bool is_codeword(const Word &word) const {
        return check(detail::twin<Word>(corrigo_rs_check_u8, corrigo_rs_check_u16)(get(), detail::pointer(word), std::size(word)));
    }
    template <class Word>
    [[nodiscard]] corrected decode(Word &&word, const index_list<> &erasures = {}, span<uint32_t> positions = {}, uint32_t method = CORRIGO_RS_AUTO) const {
        return detail::counted([&](size_t *count) {
            return detail::twin<Word>(corrigo_rs_decode_u8, corrigo_rs_decode_u16)(
                get(), method, detail::pointer(word), std::size(word), erasures.data(), erasures.size(), positions.data(), positions.size(), count);
        });
    }
    // The same for a word whose padding was not sent. Positions count from the first symbol sent.
    template <class Word>
    [[nodiscard]] corrected decode_shortened(Word &&word, const index_list<> &erasures = {}, span<uint32_t> positions = {}, uint32_t method = CORRIGO_RS_AUTO) const {
        return detail::counted([&](size_t *count) {
            return detail::twin<Word>(corrigo_rs_decode_shortened_u8, corrigo_rs_decode_shortened_u16)(
                get(), method, detail::pointer(word), std::size(word), erasures.data(), erasures.size(), positions.data(), positions.size(), count);
        });
    }
    template <class Words>
    [[nodiscard]] bool decode_batch(Words &&words, span<int32_t> results = {}, uint32_t method = CORRIGO_RS_AUTO) const {
        size_t count = n() ? std::size(words) / n() : 0;
        return check(detail::twin<Words>(corrigo_rs_decode_batch_u8, corrigo_rs_decode_batch_u16)(
            get(), method, detail::pointer(words), std::size(words), detail::sized("results", results, count), count));
    }
    // The same with a byte of `erased` for each symbol, which is not 0 if that is erased.
    template <class Words>
    [[nodiscard]] bool decode_batch_erased(Words &&words, span<const uint8_t> erased, span<int32_t> results = {}, uint32_t method = CORRIGO_RS_AUTO) const {
        size_t count = n() ? std::size(words) / n() : 0;
        return check(detail::twin<Words>(corrigo_rs_decode_batch_erased_u8, corrigo_rs_decode_batch_erased_u16)(
            get(), method, detail::pointer(words), std::size(words), erased.data(), erased.size(), detail::sized("results", results, count), count));
    }
    template <class Data, class Frame>
    void encode_frame(size_t depth, const Data &data, Frame &&frame, uint32_t order = CORRIGO_ORDER_HIGHEST_FIRST) const {
        check(detail::twin<Frame>(corrigo_rs_encode_frame_u8, corrigo_rs_encode_frame_u16)(
            get(), order, depth, detail::pointer(data), std::size(data), detail::pointer(frame), std::size(frame)));
    }
    template <class Frame>
    [[nodiscard]] bool decode_frame(size_t depth, Frame &&frame, const index_list<> &erasures = {}, span<int32_t> results = {},
                                    uint32_t order = CORRIGO_ORDER_HIGHEST_FIRST, uint32_t method = CORRIGO_RS_AUTO) const {
        return check(detail::twin<Frame>(corrigo_rs_decode_frame_u8, corrigo_rs_decode_frame_u16)(
            get(), method, order, depth, detail::pointer(frame), std::size(frame), erasures.data(), erasures.size(), results.data(), results.size()));
    }
    // A frame with its parity in a buffer of its own. Less data shortens the words, and less parity punctures them.
    template <class Data, class Parity>
    void encode_split(size_t depth, const Data &data, Parity &&parity, uint32_t order = CORRIGO_ORDER_HIGHEST_FIRST) const {
        check(detail::twin<Parity>(corrigo_rs_encode_split_u8, corrigo_rs_encode_split_u16)(
            get(), order, depth, detail::pointer(data), std::size(data), detail::pointer(parity), std::size(parity)));
    }
    template <class Data, class Parity>
    [[nodiscard]] bool decode_split(size_t depth, Data &&data, Parity &&parity, const index_list<> &erasures = {}, span<int32_t> results = {},
                                    uint32_t order = CORRIGO_ORDER_HIGHEST_FIRST, uint32_t method = CORRIGO_RS_AUTO) const {
        return check(detail::twin<Data>(corrigo_rs_decode_split_u8, corrigo_rs_decode_split_u16)(
            get(), method, order, depth, detail::pointer(data), std::size(data), detail::pointer(parity), std::size(parity),
            erasures.data(), erasures.size(), results.data(), results.size()));
    }
    // Data of any length, cut into words of which the last is shortened.
    template <class Data>
    auto encode_stream(const Data &data) const {
        auto stream = detail::zeros<Data>(detail::answer<size_t>(corrigo_rs_stream_len, get(), std::size(data)));
        copy(detail::twin<Data>(corrigo_rs_encode_stream_u8, corrigo_rs_encode_stream_u16), data, stream);
        return stream;
    }
    // Repairs such a stream in place. `erasures` are offsets into it.
    template <class Stream>
    auto decode_stream(Stream &&stream, const index_list<uint64_t> &erasures = {}, uint32_t method = CORRIGO_RS_AUTO) const {
        const auto length = detail::answer<size_t>(corrigo_rs_stream_data_len, get(), std::size(stream));
        auto call = detail::twin<Stream>(corrigo_rs_decode_stream_u8, corrigo_rs_decode_stream_u16);
        return detail::decode_data(call, get(), method, stream, erasures, length, (std::size(stream) + n() - 1) / n());
    }
    void encode_shards(span<uint8_t *const> shards, size_t shard_len) const {
        check(corrigo_rs_encode_shards(get(), shards.data(), shards.size(), shard_len));
    }
    // The same for data that is read-only.
    void encode_shards(span<const uint8_t *const> data, span<uint8_t *const> parity, size_t shard_len) const {
        if (get() && data.size() != k()) throw error(CORRIGO_ERROR_LENGTH, "there are " + std::to_string(data.size()) + " data shards, but k is " + std::to_string(k()));
        std::vector<uint8_t *> shards;
        for (size_t i = 0; i < data.size(); i++) shards.push_back(const_cast<uint8_t *>(data.data()[i]));
        shards.insert(shards.end(), parity.data(), parity.data() + parity.size());
        encode_shards(shards, shard_len);
    }
    // Fills in the missing shards that are not null, and only reads the others. False if those disagree.
    [[nodiscard]] bool rebuild_shards(span<uint8_t *const> shards, size_t shard_len, const index_list<> &missing) const {
        return check(corrigo_rs_rebuild_shards(get(), shards.data(), shards.size(), shard_len, missing.data(), missing.size()));
    }
    // The shards that are corrupt, or nothing if they cannot be told. None is changed.
    [[nodiscard]] std::optional<std::vector<uint32_t>> locate_shards(span<const uint8_t *const> shards, size_t shard_len, const index_list<> &missing = {}) const {
        std::vector<uint32_t> corrupt(n());
        size_t found = 0;
        if (!check(corrigo_rs_locate_shards(get(), shards.data(), shards.size(), shard_len, missing.data(), missing.size(),
                                            corrupt.data(), corrupt.size(), &found)))
            return std::nullopt;
        corrupt.resize(found);
        return corrupt;
    }
    // The shards that were corrupt, or nothing if some column is beyond repair or the set holds two versions.
    [[nodiscard]] std::optional<std::vector<uint32_t>> repair_shards(span<uint8_t *const> shards, size_t shard_len, const index_list<> &missing = {}) const {
        std::vector<uint32_t> corrupt;
        if (!repair_shards(shards, shard_len, missing, corrupt)) return std::nullopt;
        return corrupt;
    }
    // Whether every column is now whole. Either way, `corrupt` gets the shards that were mended.
    [[nodiscard]] bool repair_shards(span<uint8_t *const> shards, size_t shard_len, const index_list<> &missing, std::vector<uint32_t> &corrupt) const {
        std::vector<uint32_t> indices(n());
        size_t found = 0;
        bool whole = check(corrigo_rs_repair_shards(get(), shards.data(), shards.size(), shard_len, missing.data(), missing.size(),
                                                    indices.data(), indices.size(), &found));
        corrupt.assign(indices.data(), indices.data() + found);
        return whole;
    }

private:
    template <class Call, class From, class To>
    bool copy(Call call, const From &from, To &to) const {
        return check(call(get(), detail::pointer(from), std::size(from), detail::pointer(to), std::size(to)));
    }
};

// A binary BCH code. Each call takes any number of words, end to end in both buffers.
class bch : public detail::handle<corrigo_bch, corrigo_bch_free> {
public:
    using handle::handle;
    bch(const field &gf, size_t data_bits, uint32_t t, uint32_t flags = 0) : handle(make(corrigo_bch_new, gf.get(), data_bits, t, flags)) {}
    static bch standard(const std::string &name, uint32_t flags = 0) { return bch(make(corrigo_bch_new_standard, name.c_str(), flags)); }
    bch with_limit(size_t max_errors) const { return bch(make(corrigo_bch_new_limited, get(), max_errors)); }
    // These two count bits.
    size_t n() const { return size(CORRIGO_BCH_N); }
    size_t k() const { return size(CORRIGO_BCH_K); }
    size_t t() const { return size(CORRIGO_BCH_T); }
    size_t data_len() const { return size(CORRIGO_BCH_DATA_LEN); }
    size_t parity_len() const { return size(CORRIGO_BCH_PARITY_LEN); }
    void encode(span<const uint8_t> data, span<uint8_t> parity) const {
        check(corrigo_bch_encode(get(), data.data(), data.size(), parity.data(), parity.size(), words_in(data.size())));
    }
    // Whether every word was repaired. `results` gets an entry for each word, and `positions` t.
    [[nodiscard]] bool decode(span<uint8_t> data, span<uint8_t> parity, span<int32_t> results = {}, span<uint32_t> positions = {}) const {
        const size_t count = words_in(data.size());
        int32_t *each = detail::sized("results", results, count);
        if (!positions.size()) return check(corrigo_bch_decode(get(), data.data(), data.size(), parity.data(), parity.size(), each, count));
        return check(corrigo_bch_decode_positions(get(), data.data(), data.size(), parity.data(), parity.size(), each, positions.data(), positions.size(), count));
    }

private:
    size_t size(uint32_t which) const { return detail::answer<size_t>(corrigo_bch_size, get(), which); }
    // Part of a word counts as one, so that C names the length that it should have.
    size_t words_in(size_t bytes) const {
        const size_t each = data_len();
        return bytes / each + (bytes % each != 0);
    }
};

// A Golay code, in a CORRIGO_GOLAY_... layout. CORRIGO_BITS_UNSIGNED or _POSITIVE_ONE may be joined to that.
class golay : public detail::handle<corrigo_golay, corrigo_golay_free> {
public:
    explicit golay(uint32_t layout) : handle(make(corrigo_golay_new, layout)), layout_(layout) {}
    void encode(span<const uint32_t> messages, span<uint32_t> words) const {
        check(corrigo_golay_encode(get(), messages.data(), detail::sized("words", words, messages.size()), messages.size()));
    }
    [[nodiscard]] bool decode(span<const uint32_t> words, span<uint32_t> messages, span<int8_t> flipped = {}) const {
        return check(corrigo_golay_decode(get(), words.data(), detail::sized("messages", messages, words.size()),
                                          detail::sized("flipped", flipped, words.size()), words.size()));
    }
    // Scores are uint32_t for values of one byte, and otherwise double.
    template <class Values, class Soft = detail::soft_type<detail::element<const Values>, false>>
    void decode_soft(const Values &values, span<uint32_t> messages, span<std::conditional_t<sizeof(Soft) == 1, uint32_t, double>> scores = {}) const {
        const detail::soft_values<Soft> soft(values, layout_);
        check(soft.form(corrigo_golay_decode_soft_i8, corrigo_golay_decode_soft_f32)(
            get(), soft.data(), soft.size(), messages.data(), detail::sized("scores", scores, messages.size()), messages.size()));
    }

private:
    uint32_t layout_;
};

// The words of a frame of a fixed size, laid out as CORRIGO_FRAME_... flags say.
class framing : public detail::handle<corrigo_framing, corrigo_framing_free> {
public:
    using handle::handle;
    framing(const reed_solomon &code, const std::vector<uint32_t> &data_lens, uint32_t format = 0, const std::vector<uint32_t> &parity_lens = {})
        : handle(make(corrigo_framing_new, code.get(), data_lens.data(), detail::sized<const uint32_t>("parity_lens", parity_lens, data_lens.size()), data_lens.size(), format)) {}
    static framing standard(const std::string &name) { return framing(make(corrigo_framing_new_standard, name.c_str())); }
    size_t words() const { return corrigo_framing_words(get()); }
    size_t data_len() const { return corrigo_framing_data_len(get()); }
    size_t frame_len() const { return corrigo_framing_frame_len(get()); }
    template <class Data>
    auto encode(const Data &data) const {
        auto frame = detail::zeros<Data>(frame_len());
        check(detail::twin<Data>(corrigo_framing_encode_u8, corrigo_framing_encode_u16)(get(), detail::pointer(data), std::size(data), detail::pointer(frame), frame.size()));
        return frame;
    }
    // Repairs the frame in place.
    template <class Frame>
    auto decode(Frame &&frame, const index_list<> &erasures = {}, uint32_t method = CORRIGO_RS_AUTO) const {
        auto call = detail::twin<Frame>(corrigo_framing_decode_u8, corrigo_framing_decode_u16);
        return detail::decode_data(call, get(), method, frame, erasures, data_len(), words());
    }
};

// What a demodulator knows of a word or frame: floats, signed integers, or bits as uint8_t. It borrows its buffers.
template <class Value>
struct soft_input {
    uint32_t kind;
    span<const Value> values;
    span<const uint16_t> symbols;
};

template <class Values>
soft_input<detail::element<Values>> soft_bits(const Values &values) { return {CORRIGO_INPUT_BITS, values, {}}; }
template <class Values>
soft_input<detail::element<Values>> soft_matrix(const Values &scores) { return {CORRIGO_INPUT_MATRIX, scores, {}}; }
template <class Values>
soft_input<detail::element<Values>> soft_symbols(span<const uint16_t> symbols, const Values &reliabilities) {
    return {CORRIGO_INPUT_SYMBOLS, reliabilities, symbols};
}

struct soft_candidate {
    std::vector<uint16_t> codeword;
    double cost, risk;
};

// It refuses dead carriers and preambles, and so the all-zero word, unless CORRIGO_SOFT_UNGUARDED is joined to the method.
class soft_decoder : public detail::handle<corrigo_soft, corrigo_soft_free> {
public:
    using handle::handle;
    explicit soft_decoder(const reed_solomon &code, uint32_t effort = 0, double max_risk = 1e-6, uint32_t method = CORRIGO_SOFT_AUTO)
        : handle(make(corrigo_soft_new, code.get(), method, effort, max_risk)) {}
    explicit soft_decoder(const bch &code, uint32_t effort = 0, double max_risk = 1e-6, uint32_t method = CORRIGO_SOFT_AUTO)
        : handle(make(corrigo_soft_new_bch, code.get(), method, effort, max_risk)) {}
    soft_decoder with_format(uint32_t format) const {
        soft_decoder decoder(make(corrigo_soft_new_formatted, get(), format));
        decoder.format_ = format;
        return decoder;
    }
    // The same decoder with a guard, whether or not this one has one.
    soft_decoder guarded() const {
        soft_decoder decoder(make(corrigo_soft_new_guarded, get()));
        decoder.format_ = format_;
        return decoder;
    }
    size_t n() const { return corrigo_soft_n(get()); }
    // The answer's risk, or nothing for a word that is refused.
    template <class Value>
    [[nodiscard]] std::optional<double> decode(soft_input<Value> input, span<uint16_t> word) const {
        double risk = 0;
        if (get()) detail::sized("word", word, n());
        return decode_frame(1, input, word, {&risk, 1}) ? std::optional<double>(risk) : std::nullopt;
    }
    template <class Value>
    [[nodiscard]] bool decode_frame(size_t depth, soft_input<Value> input, span<uint16_t> frame, span<double> risks = {},
                                    uint32_t order = CORRIGO_ORDER_HIGHEST_FIRST) const {
        const auto soft = values(input);
        return check(soft.form(corrigo_soft_decode_frame_i8, corrigo_soft_decode_frame_f32)(
            get(), input.kind, order, depth, soft.data(), soft.size(), input.symbols.data(), input.symbols.size(),
            frame.data(), frame.size(), risks.data(), risks.size()));
    }
    template <class Value>
    std::vector<soft_candidate> candidates(soft_input<Value> input, size_t count) const {
        size_t found = 0, room = count <= CORRIGO_MAX_SOFT_CANDIDATES ? count : CORRIGO_MAX_SOFT_CANDIDATES + 1;
        std::vector<uint16_t> words(room * n());
        std::vector<double> costs(room), risks(room);
        const auto soft = values(input);
        check(soft.form(corrigo_soft_candidates_i8, corrigo_soft_candidates_f32)(
            get(), input.kind, soft.data(), soft.size(), input.symbols.data(), input.symbols.size(), words.data(), words.size(),
            costs.data(), risks.data(), room, &found));
        std::vector<soft_candidate> list;
        for (size_t i = 0; i < found; i++) list.push_back({{words.data() + i * n(), words.data() + (i + 1) * n()}, costs[i], risks[i]});
        return list;
    }

private:
    template <class Value>
    detail::soft_values<detail::soft_type<Value, false>> values(soft_input<Value> input) const {
        return {input.values, input.kind == CORRIGO_INPUT_BITS ? format_ : 0};
    }
    uint32_t format_ = 0;
};

// Data and coded bits are packed from the top of each byte, unless with_format says otherwise.
class convolutional : public detail::handle<corrigo_conv, corrigo_conv_free> {
public:
    using handle::handle;
    convolutional(uint32_t constraint_length, span<const int32_t> polys, uint32_t ending = CORRIGO_CONV_TERMINATED, span<const uint8_t> puncture = {})
        : handle(make(corrigo_conv_new, constraint_length, polys.data(), polys.size(), puncture.size() ? puncture.data() : nullptr, puncture.size(), ending)) {}
    static convolutional standard(const std::string &name, uint32_t ending = CORRIGO_CONV_AS_STANDARD) {
        return convolutional(make(corrigo_conv_new_standard, name.c_str(), ending));
    }
    convolutional with_format(uint32_t format) const {
        convolutional code(make(corrigo_conv_new_formatted, get(), format));
        code.format_ = format;
        return code;
    }
    size_t coded_bits(size_t data_bits) const { return detail::answer<size_t>(corrigo_conv_coded_bits, get(), data_bits); }
    // By default it takes every bit of the data.
    std::vector<uint8_t> encode(span<const uint8_t> data, std::optional<size_t> data_bits = {}) const {
        const size_t bits = data_bits.value_or(data.size() * bits_a_byte());
        if (data.size() != bytes(bits)) {
            throw error(CORRIGO_ERROR_LENGTH, "data has length " + std::to_string(data.size()) + ", but must have length " + std::to_string(bytes(bits)));
        }
        std::vector<uint8_t> coded(bytes(coded_bits(bits)));
        check(corrigo_conv_encode(get(), data.data(), bits, coded.data(), coded.size()));
        return coded;
    }
    std::vector<uint8_t> decode(span<const uint8_t> coded, size_t data_bits) const {
        return decoded_by(corrigo_conv_decode, coded, coded.size() * bits_a_byte(), data_bits);
    }
    template <class Values>
    std::vector<uint8_t> decode_soft(const Values &values, size_t data_bits) const {
        const detail::soft_values<detail::soft_type<detail::element<const Values>, false>> soft(values, format_);
        return decoded_by(soft.form(corrigo_conv_decode_soft_i8, corrigo_conv_decode_soft_f32), soft, soft.size(), data_bits);
    }

private:
    size_t bits_a_byte() const { return format_ & CORRIGO_BITS_UNPACKED ? 1 : 8; }
    size_t bytes(size_t bits) const { return bits / bits_a_byte() + (bits % bits_a_byte() != 0); }
    template <class Call, class Input>
    std::vector<uint8_t> decoded_by(Call call, const Input &input, size_t given_bits, size_t data_bits) const {
        // Checked here, so that a wrong size allocates nothing.
        if (coded_bits(data_bits) > given_bits) {
            throw error(CORRIGO_ERROR_LENGTH, "the input has " + std::to_string(given_bits) + " bits, but the block has " + std::to_string(coded_bits(data_bits)));
        }
        std::vector<uint8_t> data(bytes(data_bits));
        check(call(get(), input.data(), input.size(), data.data(), data_bits));
        return data;
    }
    uint32_t format_ = 0;
};

// As in corrigo_receiver_new. An empty marker or randomiser is CCSDS's, unless the flags leave it out.
struct receiver_options {
    std::vector<uint8_t> marker, randomiser;
    uint32_t flags = 0, effort = 0;
    double max_risk = 1e-6;
};

struct received_frame {
    std::vector<uint8_t> data;
    // A CORRIGO_RECOVERED_... value.
    uint32_t recovery;
    uint64_t position;
    double risk;
};

// It has state, so one thread uses it at a time.
class receiver : public detail::handle<corrigo_receiver, corrigo_receiver_free> {
public:
    receiver(const reed_solomon &outer, size_t depth, const convolutional &inner, const receiver_options &options = {})
        : receiver(outer, depth, inner.get() ? inner.get() : throw error(CORRIGO_ERROR_POINTER, "inner is empty"), options) {}
    // With no inner code.
    receiver(const reed_solomon &outer, size_t depth, std::nullopt_t, const receiver_options &options = {})
        : receiver(outer, depth, nullptr, options) {}
    // The frames that these values complete.
    template <class Values>
    [[nodiscard]] std::vector<received_frame> feed(const Values &values) {
        const detail::soft_values<detail::soft_type<detail::element<const Values>, false>> soft(values, flags_);
        check(soft.form(corrigo_receiver_feed_i8, corrigo_receiver_feed_f32)(state(), soft.data(), soft.size()));
        return ready();
    }
    // The last frames of the stream. The next value fed starts another.
    [[nodiscard]] std::vector<received_frame> flush() {
        check(corrigo_receiver_flush(state()));
        return ready();
    }

private:
    receiver(const reed_solomon &outer, size_t depth, const corrigo_conv *inner, const receiver_options &options)
        : handle(make(corrigo_receiver_new, outer.get(), depth, inner, options.marker.data(), options.marker.size(),
                      options.randomiser.data(), options.randomiser.size(), options.flags, options.effort, options.max_risk)),
          next_{std::vector<uint8_t>(outer.k() * depth), 0, 0, 0},
          flags_(options.flags) {}
    corrigo_receiver *state() { return const_cast<corrigo_receiver *>(get()); }
    std::vector<received_frame> ready() {
        for (std::vector<received_frame> frames;; frames.push_back(next_)) {
            check(corrigo_receiver_next(state(), next_.data.data(), next_.data.size(), &next_.recovery, &next_.position, &next_.risk));
            if (next_.recovery == CORRIGO_RECOVERED_NONE) return frames;
        }
    }
    received_frame next_;
    uint32_t flags_;
};

class list_decoder : public detail::handle<corrigo_list, corrigo_list_free> {
public:
    using handle::handle;
    list_decoder(const reed_solomon &code, size_t radius, uint32_t method = CORRIGO_LIST_GURUSWAMI_SUDAN)
        : handle(make(corrigo_list_new, code.get(), method, radius)) {}
    // The same with the caller's own limits, in field operations and bytes a word.
    list_decoder(const reed_solomon &code, size_t radius, uint32_t method, uint64_t max_work, size_t max_memory)
        : handle(make(corrigo_list_new_limited, code.get(), method, radius, max_work, max_memory)) {}
    size_t n() const { return corrigo_list_n(get()); }
    size_t k() const { return corrigo_list_k(get()); }
    size_t radius() const { return corrigo_list_radius(get()); }
    size_t max_size() const { return corrigo_list_max_size(get()); }
    word_list decode(span<const uint16_t> word, const index_list<> &erasures = {}) const {
        return detail::listed(n(), max_size() < 64 ? max_size() : 64, [&](uint16_t *out, size_t length, size_t *found) {
            return corrigo_list_decode_full(get(), word.data(), word.size(), erasures.data(), erasures.size(), out, length, nullptr, 0, nullptr, 0, found);
        });
    }
};

class linear_code : public detail::handle<corrigo_linear, corrigo_linear_free> {
public:
    linear_code(const field &gf, span<const uint16_t> generator, size_t n, size_t k)
        : handle(make(corrigo_linear_new, gf.get(), generator.data(), generator.size(), n, k)) {}
    size_t n() const { return corrigo_linear_n(get()); }
    size_t k() const { return corrigo_linear_k(get()); }
    void encode(span<const uint16_t> message, span<uint16_t> word) const {
        check(corrigo_linear_encode(get(), message.data(), message.size(), word.data(), word.size()));
    }
    word_list nearest(span<const uint16_t> word) const {
        return detail::listed(n(), 16, [&](uint16_t *out, size_t length, size_t *found) {
            return corrigo_linear_nearest(get(), word.data(), word.size(), out, length, found);
        });
    }
    word_list ball(span<const uint16_t> word, size_t radius) const {
        return detail::listed(n(), 16, [&](uint16_t *out, size_t length, size_t *found) {
            return corrigo_linear_ball(get(), word.data(), word.size(), radius, out, length, found);
        });
    }
    size_t minimum_distance() const { return detail::answer<size_t>(corrigo_linear_minimum_distance, get()); }
};

// How many error patterns of one weight a set of permutations clears.
struct pattern_coverage {
    uint64_t covered, total;
    // The positions of one that it misses, if there is any.
    std::vector<uint32_t> missed;
};

class permutation_decoder : public detail::handle<corrigo_perm, corrigo_perm_free> {
public:
    permutation_decoder(const reed_solomon &code, uint32_t family) : handle(make(corrigo_perm_new_rs, code.get(), family)) {}
    permutation_decoder(const linear_code &code, span<const uint32_t> information_set, span<const uint32_t> permutations, size_t t)
        : handle(make(corrigo_perm_new, code.get(), information_set.data(), information_set.size(), permutations.data(), permutations.size(), t)) {}
    size_t n() const { return corrigo_perm_n(get()); }
    size_t k() const { return corrigo_perm_k(get()); }
    size_t t() const { return corrigo_perm_t(get()); }
    size_t count() const { return corrigo_perm_count(get()); }
    [[nodiscard]] corrected decode(span<uint16_t> word) const {
        return detail::counted([&](size_t *changed) { return corrigo_perm_decode(get(), word.data(), word.size(), changed); });
    }
    // Tries the permutations, and then the algebraic decoder.
    [[nodiscard]] corrected decode_with_fallback(span<uint16_t> word) const {
        return detail::counted([&](size_t *changed) { return corrigo_perm_decode_with_fallback(get(), word.data(), word.size(), changed, nullptr); });
    }
    pattern_coverage coverage(size_t weight) const {
        // C refuses a weight above n.
        pattern_coverage out{0, 0, std::vector<uint32_t>(weight <= n() ? weight : 0)};
        check(corrigo_perm_coverage(get(), weight, &out.covered, &out.total, out.missed.empty() ? nullptr : out.missed.data(), out.missed.size()));
        if (out.covered == out.total) out.missed.clear();
        return out;
    }
    // The share of the patterns of `weight` that translations or multiplications clear, with no counting.
    static double share(size_t n, size_t k, size_t weight) {
        double value = 0;
        check(corrigo_perm_share(n, k, weight, &value, nullptr, 0));
        return value;
    }
};

class binary_image : public detail::handle<corrigo_image, corrigo_image_free> {
public:
    binary_image(const permutation_decoder &decoder, span<const uint16_t> basis, uint32_t order = CORRIGO_IMAGE_WORD_ORDER)
        : handle(make(corrigo_image_new, decoder.get(), basis.data(), basis.size(), order)) {}
    size_t n() const { return corrigo_image_n(get()); }
    size_t word_bytes() const { return corrigo_image_word_bytes(get()); }
    size_t burst_length() const { return detail::answer<size_t>(corrigo_image_burst_length, get()); }
    void to_bits(span<const uint16_t> word, span<uint8_t> bits) const {
        check(corrigo_image_to_bits(get(), word.data(), word.size(), bits.data(), bits.size()));
    }
    void to_symbols(span<const uint8_t> bits, span<uint16_t> word) const {
        check(corrigo_image_to_symbols(get(), bits.data(), bits.size(), word.data(), word.size()));
    }
    [[nodiscard]] corrected decode(span<uint8_t> bits) const {
        return detail::counted([&](size_t *count) { return corrigo_image_decode(get(), bits.data(), bits.size(), count); });
    }
};

class pasquier : public detail::handle<corrigo_pasquier, corrigo_pasquier_free> {
public:
    pasquier() : handle(make(corrigo_pasquier_new)) {}
    void encode(span<const uint32_t> messages, span<uint64_t> words) const {
        check(corrigo_pasquier_encode(get(), messages.data(), detail::sized("words", words, messages.size()), messages.size()));
    }
    [[nodiscard]] bool decode(span<uint64_t> words, span<int8_t> flipped = {}) const {
        return check(corrigo_pasquier_decode(get(), words.data(), detail::sized("flipped", flipped, words.size()), words.size()));
    }
};

}  // namespace corrigo

#endif
