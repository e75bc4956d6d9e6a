// Decodes a file of soft bits, as GNU Radio's file sink writes them, by hard and by soft decoding.
// With no arguments it makes such a file in memory, from a noisy channel, and decodes that.
#include <corrigo.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"
#include "options.h"
#include "samples.h"

static const char USAGE[] =
    "soft [-c standard] [-n n -k k] [-d depth] [-e effort] [-r risk] [-t type] [-b] [-i] [-u] [-o data] file\n"
    "  file  whole frames of raw values, one for each bit, with no sync words; - is standard input\n"
    "  -c    the code, ccsds-223-dual by default; -n and -k shorten it, and -d interleaves it\n"
    "  -t    the type of the values: float32, the default, float64, int8 or int16\n"
    "  -b    the same as -t int8\n"
    "  -i    positive means 1, as from most of GNU Radio's demodulators\n"
    "  -u    unguarded: accept all-zero frames, and with them dead carriers and preambles\n"
    "  -o    where to write the data of the frames that are recovered; the others are named on stderr";

enum { SIMULATED_FRAMES = 50 };

typedef struct {
    const char *standard, *input, *output;
    size_t n, k, depth, effort;
    double max_risk, sign;
    sample_type type;
    int is_guarded;
} options;

typedef struct {
    corrigo_rs *rs;
    corrigo_soft *soft;
    // Of a symbol; and in a frame, the symbols and the values.
    size_t bits, symbols, count;
    unsigned char *bytes;
    float *values;
    uint16_t *frame;
} receiver;

typedef struct {
    size_t frames, hard, soft, lost_in_a_row;
    int has_positive, has_negative;
} tally;

static void fail(const char *what, const char *cause) {
    fprintf(stderr, "soft: %s: %s\n", what, cause);
    exit(1);
}

static int succeeded(corrigo_status status) {
    if (status != CORRIGO_OK && status != CORRIGO_UNCORRECTABLE) fail("corrigo", corrigo_last_error());
    return status == CORRIGO_OK;
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) fail("memory", strerror(errno));
    return memory;
}

static size_t whole_number(const char *text) {
    char *end;
    long value = strtol(text, &end, 10);
    if (end == text || *end || value < 0 || value > 65536) fail(text, "not a whole number from 0 to 65536");
    return (size_t)value;
}

static sample_type type_named(const char *name) {
    sample_type type = FLOAT32;
    while (type < TYPES && strcmp(name, SAMPLES[type].name)) type++;
    if (type == TYPES) fail(name, "the types are float32, float64, int8 and int16");
    return type;
}

static options parsed(int argc, char **argv) {
    options given = {"ccsds-223-dual", NULL, NULL, 0, 0, 1, 0, 1e-6, 1, FLOAT32, 1};
    char *end = "";
    option_reader reader = {argv + 1, "", NULL};
    for (int option; (option = next_option(&reader, "cnkderto")) != 0;) {
        if (option == 'c') given.standard = reader.value;
        else if (option == 'n') given.n = whole_number(reader.value);
        else if (option == 'k') given.k = whole_number(reader.value);
        else if (option == 'd') given.depth = whole_number(reader.value);
        else if (option == 'e') given.effort = whole_number(reader.value);
        else if (option == 'r') given.max_risk = strtod(reader.value, &end);
        else if (option == 't') given.type = type_named(reader.value);
        else if (option == 'b') given.type = INT8;
        else if (option == 'i') given.sign = -1;
        else if (option == 'u') given.is_guarded = 0;
        else if (option == 'o') given.output = reader.value;
        else fail("usage", USAGE);
    }
    if (*end || !given.depth || (argc > 1 && reader.words != argv + argc - 1)) fail("usage", USAGE);
    given.input = *reader.words;
    if (given.output && is_same_file(given.input, given.output)) fail(given.output, "the output is the input");
    return given;
}

static receiver opened(const options *given) {
    receiver rx = {NULL, NULL, 0, 0, 0, NULL, NULL, NULL};
    corrigo_field *field;
    succeeded(corrigo_rs_new_standard(given->standard, given->n, given->k, &rx.rs));
    uint32_t method = CORRIGO_SOFT_AUTO | (given->is_guarded ? 0 : CORRIGO_SOFT_UNGUARDED);
    succeeded(corrigo_soft_new(rx.rs, method, (uint32_t)given->effort, given->max_risk, &rx.soft));
    succeeded(corrigo_field_new_rs(rx.rs, &field));
    while ((size_t)1 << rx.bits < corrigo_field_order(field)) rx.bits++;
    corrigo_field_free(field);
    rx.symbols = corrigo_rs_n(rx.rs) * given->depth;
    rx.count = rx.symbols * rx.bits;
    rx.bytes = allocate(rx.count, SAMPLES[given->type].size);
    rx.values = allocate(rx.count, sizeof *rx.values);
    rx.frame = allocate(rx.symbols, sizeof *rx.frame);
    return rx;
}

// From above 0 to 1.
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return ((double)(*state >> 11) + 1) / 9007199254740992.0;
}

// Random words of the default code, at Eb/N0 = 5 dB.
static FILE *simulated(const corrigo_rs *rs) {
    FILE *file = tmpfile();
    if (!file) fail("a temporary file", strerror(errno));
    uint64_t state = 1;
    for (int frame = 0; frame < SIMULATED_FRAMES; frame++) {
        uint8_t message[223], word[255];
        for (size_t i = 0; i < sizeof message; i++) message[i] = (uint8_t)(255 * uniform(&state));
        succeeded(corrigo_rs_encode_u8(rs, message, sizeof message, word, sizeof word));
        for (size_t i = 0; i < 8 * sizeof word; i++) {
            double radius = sqrt(-2 * log(uniform(&state)));
            double noise = radius * cos(6.283185307179586 * uniform(&state));
            float value = (float)((word[i / 8] << i % 8 & 128 ? -1 : 1) + 0.425 * noise);
            fwrite(&value, sizeof value, 1, file);
        }
    }
    rewind(file);
    return file;
}

// From the bytes of a frame to its values.
static void convert(receiver *rx, const options *given, const char *path, tally *total) {
    for (size_t i = 0; i < rx->count; i++) {
        double value = sample(given->type, rx->bytes, i);
        if (!(fabs(value) <= FLT_MAX)) fail(path, "a value is not a finite float32: give the type of the values with -t");
        total->has_positive |= value > 0;
        total->has_negative |= value < 0;
        rx->values[i] = (float)(given->sign * value);
    }
}

// Leaves the frame in `rx->frame`, and says whether it was recovered.
static int decode(receiver *rx, size_t depth, tally *total) {
    memset(rx->frame, 0, rx->symbols * sizeof *rx->frame);
    for (size_t i = 0; i < rx->count; i++) rx->frame[i / rx->bits] = (uint16_t)(rx->frame[i / rx->bits] << 1 | (rx->values[i] < 0));
    int by_hard = succeeded(corrigo_rs_decode_frame_u16(rx->rs, CORRIGO_RS_AUTO, CORRIGO_ORDER_HIGHEST_FIRST, depth, rx->frame, rx->symbols, NULL, 0, NULL, 0));
    int by_soft = succeeded(corrigo_soft_decode_frame_f32(rx->soft, CORRIGO_INPUT_BITS, CORRIGO_ORDER_HIGHEST_FIRST, depth, rx->values, rx->count,
                                                          NULL, 0, rx->frame, rx->symbols, NULL, 0));
    // What the guard refuses is no frame, though hard decoding accepts it.
    total->hard += by_hard && by_soft;
    total->soft += by_soft != 0;
    return by_soft;
}

static void write_data(const receiver *rx, size_t depth, FILE *out) {
    for (size_t i = 0; i < corrigo_rs_k(rx->rs) * depth; i++) {
        if (rx->bits > 8) putc(rx->frame[i] >> 8, out);
        putc(rx->frame[i] & 255, out);
    }
}

// Names the frames that were lost just before this one. They count from 1.
static void report_lost(tally *total) {
    size_t first = total->frames - total->lost_in_a_row + 1;
    if (total->lost_in_a_row == 1) fprintf(stderr, "\rframe %zu is lost, and left out of the data\n", first);
    if (total->lost_in_a_row > 1) fprintf(stderr, "\rframes %zu to %zu are lost, and left out of the data\n", first, total->frames);
    total->lost_in_a_row = 0;
}

// Where the word of all ones is a codeword, so is every codeword's inverse.
static int hides_polarity(receiver *rx) {
    size_t n = corrigo_rs_n(rx->rs);
    for (size_t i = 0; i < n; i++) rx->frame[i] = (uint16_t)((1 << rx->bits) - 1);
    return succeeded(corrigo_rs_check_u16(rx->rs, rx->frame, n));
}

static void advise(receiver *rx, const options *given, const tally *total) {
    if (!total->has_positive || !total->has_negative) {
        fputs("soft: the values all have one sign, but soft bits have both. Is this text, or bits as 0 and 1?\n", stderr);
    } else if (!total->soft) {
        puts("With none at all, check the code, -t, -i, and that the frames are aligned and descrambled. All-zero frames need -u.");
    } else if (given->input && hides_polarity(rx)) {
        fprintf(stderr, "soft: this code cannot tell the polarity: if every bit of the data is inverted, %s -i\n", given->sign > 0 ? "pass" : "leave out");
    }
}

int main(int argc, char **argv) {
    options given = parsed(argc, argv);
    receiver rx = opened(&given);
    const char *path = given.input ? given.input : "the simulation";
    FILE *in = given.input ? open_binary(path, "rb", stdin) : simulated(rx.rs);
    if (!in) fail(path, strerror(errno));
    FILE *out = given.output ? fopen(given.output, "wb") : NULL;
    if (given.output && !out) fail(given.output, strerror(errno));
    long file_size = fseek(in, 0, SEEK_END) ? 0 : ftell(in);
    rewind(in);

    tally total = {0, 0, 0, 0, 0, 0};
    size_t frame_size = rx.count * SAMPLES[given.type].size, got;
    while ((got = fread(rx.bytes, 1, frame_size, in)) == frame_size) {
        convert(&rx, &given, path, &total);
        if (decode(&rx, given.depth, &total)) {
            report_lost(&total);
            if (out) write_data(&rx, given.depth, out);
        } else if (out) {
            total.lost_in_a_row++;
        }
        if (++total.frames % 16 == 1) {
            fprintf(stderr, "\rframe %zu", total.frames);
            if (file_size > 0) fprintf(stderr, " of %zu", (size_t)file_size / frame_size);
        }
    }
    report_lost(&total);
    if (total.frames) fprintf(stderr, "\rframe %zu of %zu\n", total.frames, total.frames);
    if (ferror(in)) fail(path, strerror(errno));
    if (out && (ferror(out) | fclose(out))) fail(given.output, strerror(errno));
    if (got) fprintf(stderr, "soft: %s: the last %zu bytes are less than a frame of %zu\n", path, got, frame_size);
    printf("%zu frames: hard decoding recovered %zu, soft decoding %zu\n", total.frames, total.hard, total.soft);
    if (total.frames) advise(&rx, &given, &total);

    fclose(in);
    free(rx.frame);
    free(rx.values);
    free(rx.bytes);
    corrigo_soft_free(rx.soft);
    corrigo_rs_free(rx.rs);
    return total.frames == 0;
}
