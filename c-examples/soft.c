// Takes a file of soft symbols to frames, with or without an inner code, and counts those that the usual
// chain recovers and those that Corrigo does. With no arguments it makes such a file, from a noisy channel.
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
    "soft [-c outer] [-n n -k k] [-d depth] [-v inner] [-m marker] [-x] [-z] [-e effort] [-r risk] [-t type] [-b] [-i] [-o data] file\n"
    "  file  raw values, one for each symbol, as GNU Radio's file sink writes them; - is standard input\n"
    "  -c    the outer code, ccsds-223-dual by default; -n and -k shorten it, and -d interleaves it\n"
    "  -v    the inner code: ccsds by default, another such as dvb-s or ccsds-3/4, or none\n"
    "  -m    the sync marker in hexadecimal, 1acffc1d by default, or none for frames end to end\n"
    "  -x    no randomiser\n"
    "  -z    NRZ-M\n"
    "  -t    the type of the values: float32, the default, float64, int8 or int16\n"
    "  -b    the same as -t int8\n"
    "  -i    positive means 1, which matters only with no marker\n"
    "  -o    where to write the data of the frames; each is then also listed\n"
    "For Meteor-M: soft -c ccsds-223-conventional -d 4 -v dvb-s -b file";

enum { PIECE = 1 << 14, SIMULATED_FRAMES = 20, SIMULATED_DEPTH = 4 };

typedef struct {
    const char *outer, *inner, *input, *output;
    size_t n, k, depth, effort, marker_len;
    uint8_t marker[CORRIGO_MAX_MARKER_LEN];
    uint32_t flags;
    double max_risk;
    sample_type type;
} options;

typedef struct {
    size_t values, hard, all;
    int has_positive, has_negative;
} tally;

static void fail(const char *what, const char *cause) {
    fprintf(stderr, "soft: %s: %s\n", what, cause);
    exit(1);
}

static void require(corrigo_status status) {
    if (status != CORRIGO_OK) fail("corrigo", corrigo_last_error());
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

static void read_marker(const char *text, options *given) {
    if (!strcmp(text, "none")) {
        given->flags |= CORRIGO_RECEIVER_NO_MARKER;
        return;
    }
    const char *digits = text + (text[0] == '0' && (text[1] == 'x' || text[1] == 'X') ? 2 : 0);
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    if (!count || digits[count] || count % 2 || count > 2 * sizeof given->marker) fail(text, "a marker is 1 to 32 bytes in hexadecimal, or none");
    given->marker_len = count / 2;
    for (size_t i = 0; i < given->marker_len; i++) given->marker[i] = (uint8_t)strtol((char[]){digits[2 * i], digits[2 * i + 1], 0}, NULL, 16);
}

static options parsed(int argc, char **argv) {
    options given = {.outer = "ccsds-223-dual", .inner = "ccsds", .depth = 1, .max_risk = 1e-6, .type = FLOAT32};
    char *end = "";
    option_reader reader = {argv + 1, "", NULL};
    for (int option; (option = next_option(&reader, "cnkdvmerto")) != 0;) {
        if (option == 'c') given.outer = reader.value;
        else if (option == 'n') given.n = whole_number(reader.value);
        else if (option == 'k') given.k = whole_number(reader.value);
        else if (option == 'd') given.depth = whole_number(reader.value);
        else if (option == 'v') given.inner = reader.value;
        else if (option == 'm') read_marker(reader.value, &given);
        else if (option == 'x') given.flags |= CORRIGO_RECEIVER_NO_RANDOMISER;
        else if (option == 'z') given.flags |= CORRIGO_RECEIVER_NRZ_M;
        else if (option == 'e') given.effort = whole_number(reader.value);
        else if (option == 'r') given.max_risk = strtod(reader.value, &end);
        else if (option == 't') given.type = type_named(reader.value);
        else if (option == 'b') given.type = INT8;
        else if (option == 'i') given.flags |= CORRIGO_BITS_POSITIVE_ONE;
        else if (option == 'o') given.output = reader.value;
        else fail("usage", USAGE);
    }
    if (*end || (argc > 1 && reader.words != argv + argc - 1)) fail("usage", USAGE);
    given.input = *reader.words;
    if (given.output && is_same_file(given.input, given.output)) fail(given.output, "the output is the input");
    if (!given.input) {
        given.depth = SIMULATED_DEPTH;
        given.flags = CORRIGO_RECEIVER_NO_RANDOMISER;
    }
    return given;
}

// From above 0 to 1.
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return ((double)(*state >> 11) + 1) / 9007199254740992.0;
}

// Frames of random data in the default codes, at Eb/N0 = 1.9 dB.
static FILE *simulated(const corrigo_rs *outer, const corrigo_conv *inner) {
    enum { MARKER = 4, DATA = 223 * SIMULATED_DEPTH, FRAME = MARKER + 255 * SIMULATED_DEPTH };
    static uint8_t sent[SIMULATED_FRAMES * FRAME], coded[2 * sizeof sent + 2];
    uint64_t state = 1;
    for (uint8_t *frame = sent; frame < sent + sizeof sent; frame += FRAME) {
        uint8_t data[DATA];
        for (size_t i = 0; i < DATA; i++) data[i] = (uint8_t)(255 * uniform(&state));
        memcpy(frame, (uint8_t[]){0x1a, 0xcf, 0xfc, 0x1d}, MARKER);
        require(corrigo_rs_encode_frame_u8(outer, CORRIGO_ORDER_HIGHEST_FIRST, SIMULATED_DEPTH, data, DATA, frame + MARKER, FRAME - MARKER));
    }
    require(corrigo_conv_encode(inner, sent, 8 * sizeof sent, coded, sizeof coded));

    FILE *file = tmpfile();
    if (!file) fail("a temporary file", strerror(errno));
    for (size_t i = 0; i < 8 * sizeof coded; i++) {
        double radius = sqrt(-2 * log(uniform(&state)));
        double noise = radius * cos(6.283185307179586 * uniform(&state));
        float value = (float)((coded[i / 8] << i % 8 & 128 ? -1 : 1) + 0.859 * noise);
        fwrite(&value, sizeof value, 1, file);
    }
    rewind(file);
    return file;
}

// Reads the next piece of the file, and returns how many values it had.
static size_t read_values(FILE *in, const char *path, sample_type type, float *values, tally *total) {
    static unsigned char bytes[PIECE * sizeof(double)];
    size_t size = SAMPLES[type].size, got = fread(bytes, 1, PIECE * size, in);
    if (ferror(in)) fail(path, strerror(errno));
    if (got % size) fprintf(stderr, "soft: %s: the last %zu bytes are less than a value\n", path, got % size);
    for (size_t i = 0; i < got / size; i++) {
        double value = sample(type, bytes, i);
        if (!(fabs(value) <= FLT_MAX)) fail(path, "a value is not a finite float32: give the type of the values with -t");
        total->has_positive |= value > 0;
        total->has_negative |= value < 0;
        values[i] = (float)value;
    }
    total->values += got / size;
    return got / size;
}

// Counts the frames that are ready, and if there is an `out`, writes and lists them.
static void take_frames(corrigo_receiver *receiver, uint8_t *data, size_t data_len, FILE *out, tally *total) {
    static const char *const RECOVERIES[] = {[CORRIGO_RECOVERED_HARD] = "hard", [CORRIGO_RECOVERED_SOFT] = "soft", [CORRIGO_RECOVERED_PINNED] = "pinned"};
    for (;;) {
        uint32_t recovery;
        uint64_t position;
        double risk;
        require(corrigo_receiver_next(receiver, data, data_len, &recovery, &position, &risk));
        if (recovery == CORRIGO_RECOVERED_NONE) return;
        total->hard += recovery == CORRIGO_RECOVERED_HARD;
        total->all++;
        if (!out) continue;
        fwrite(data, 1, data_len, out);
        printf("frame at value %llu: %s, risk %.0e\n", (unsigned long long)position, RECOVERIES[recovery], risk);
    }
}

static void advise(const options *given, const tally *total) {
    if (total->values && (!total->has_positive || !total->has_negative)) {
        fputs("soft: the values all have one sign, but soft symbols have both. Is this text, or bits as 0 and 1?\n", stderr);
    } else if (!total->all) {
        fputs("soft: with no frame at all, check the type (-t), the codes (-c, -v), the depth (-d), -m, -x and -z\n", stderr);
    } else if ((given->flags & CORRIGO_RECEIVER_NO_MARKER) && !(given->flags & CORRIGO_RECEIVER_NRZ_M)) {
        const char *advice = given->flags & CORRIGO_BITS_POSITIVE_ONE ? "leave out" : "pass";
        fprintf(stderr, "soft: with no marker the polarity may not show: if every bit of the data is inverted, %s -i\n", advice);
    }
}

int main(int argc, char **argv) {
    options given = parsed(argc, argv);
    corrigo_rs *outer;
    corrigo_conv *inner = NULL;
    corrigo_receiver *receiver;
    require(corrigo_rs_new_standard(given.outer, given.n, given.k, &outer));
    if (strcmp(given.inner, "none")) require(corrigo_conv_new_standard(given.inner, CORRIGO_CONV_AS_STANDARD, &inner));
    require(corrigo_receiver_new(outer, given.depth, inner, given.marker, given.marker_len, NULL, 0, given.flags, (uint32_t)given.effort,
                                 given.max_risk, &receiver));

    const char *path = given.input ? given.input : "the simulation";
    FILE *in = given.input ? open_binary(path, "rb", stdin) : simulated(outer, inner);
    if (!in) fail(path, strerror(errno));
    FILE *out = given.output ? fopen(given.output, "wb") : NULL;
    if (given.output && !out) fail(given.output, strerror(errno));

    static float values[PIECE];
    size_t data_len = corrigo_rs_k(outer) * given.depth;
    uint8_t *data = allocate(data_len, 1);
    tally total = {0};
    for (size_t count; (count = read_values(in, path, given.type, values, &total)) > 0;) {
        require(corrigo_receiver_feed_f32(receiver, values, count));
        take_frames(receiver, data, data_len, out, &total);
    }
    require(corrigo_receiver_flush(receiver));
    take_frames(receiver, data, data_len, out, &total);
    if (out && (ferror(out) | fclose(out))) fail(given.output, strerror(errno));
    printf("%zu values: hard decoding recovered %zu frames, soft decoding %zu\n", total.values, total.hard, total.all);
    advise(&given, &total);

    fclose(in);
    free(data);
    corrigo_receiver_free(receiver);
    corrigo_conv_free(inner);
    corrigo_rs_free(outer);
    return total.all == 0;
}
