// Decodes a file of soft bits, as GNU Radio's file sink writes them, by hard and by soft decoding.
// With no arguments it makes such a file in memory, from a noisy channel, and decodes that.
#define _POSIX_C_SOURCE 200809L
#include <corrigo.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char USAGE[] =
    "soft [-c standard] [-n n -k k] [-d depth] [-e effort] [-r risk] [-b] [-i] [-o data] file\n"
    "  file  whole frames of raw float32 values, one for each bit, with no sync words; - is standard input\n"
    "  -c    the code, ccsds-223-dual by default; -n and -k shorten it, and -d interleaves it\n"
    "  -b    the values are int8\n"
    "  -i    positive means 1, as from most of GNU Radio's demodulators\n"
    "  -o    where to write the data of the frames that are recovered";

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

// Zero words at Eb/N0 = 5 dB, at the rate of (255,223).
static FILE *simulated(size_t values) {
    FILE *file = tmpfile();
    if (!file) fail("a temporary file", strerror(errno));
    for (uint64_t state = 1; values--;) {
        double u[2];
        for (int i = 0; i < 2; i++) u[i] = ((double)((state = state * 6364136223846793005u + 1442695040888963407u) >> 11) + 1) / 9007199254740992.0;
        float value = (float)(1 + 0.425 * sqrt(-2 * log(u[0])) * cos(6.283185307179586 * u[1]));
        fwrite(&value, sizeof value, 1, file);
    }
    rewind(file);
    return file;
}

int main(int argc, char **argv) {
    const char *name = "ccsds-223-dual", *output = NULL;
    size_t n = 0, k = 0, depth = 1, effort = 0, size = sizeof(float), bits = 0;
    double max_risk = 1e-6;
    float sign = 1;
    char *end = "";
    for (int option; (option = getopt(argc, argv, "c:n:k:d:e:r:bio:")) != -1;) {
        if (option == 'c') name = optarg;
        else if (option == 'n') n = whole_number(optarg);
        else if (option == 'k') k = whole_number(optarg);
        else if (option == 'd') depth = whole_number(optarg);
        else if (option == 'e') effort = whole_number(optarg);
        else if (option == 'r') max_risk = strtod(optarg, &end);
        else if (option == 'b') size = 1;
        else if (option == 'i') sign = -1;
        else if (option == 'o') output = optarg;
        else fail("usage", USAGE);
    }
    if (*end || !depth || (argc > 1 && optind != argc - 1)) fail("usage", USAGE);

    corrigo_rs *rs;
    corrigo_field *field;
    corrigo_soft *soft;
    succeeded(corrigo_rs_new_standard(name, n, k, &rs));
    succeeded(corrigo_field_new_rs(rs, &field));
    succeeded(corrigo_soft_new(rs, CORRIGO_SOFT_AUTO, (uint32_t)effort, max_risk, &soft));
    while ((size_t)1 << bits < corrigo_field_order(field)) bits++;
    size_t symbols = corrigo_rs_n(rs) * depth, count = symbols * bits, frames = 0, hard = 0, recovered = 0, got;

    const char *path = argc > 1 ? argv[optind] : "the simulation";
    FILE *in = argc == 1 ? simulated(50 * count) : strcmp(path, "-") ? fopen(path, "rb") : stdin;
    if (!in) fail(path, strerror(errno));
    FILE *out = output ? fopen(output, "wb") : NULL;
    if (output && !out) fail(output, strerror(errno));
    long total = fseek(in, 0, SEEK_END) ? 0 : ftell(in);
    rewind(in);

    float *values = allocate(count, sizeof *values);
    uint16_t *frame = allocate(symbols, sizeof *frame);
    while ((got = fread(values, 1, count * size, in)) == count * size) {
        // Backwards, so that bytes become floats in place.
        for (size_t i = count; i--;) {
            values[i] = sign * (size == 1 ? ((const signed char *)values)[i] : values[i]);
            if (!isfinite(values[i])) fail(path, "a value is not finite: if the file is of int8, pass -b");
        }
        for (size_t i = 0; i < count; i++) frame[i / bits] = (uint16_t)((i % bits ? frame[i / bits] << 1 : 0) | (values[i] < 0));
        hard += (size_t)succeeded(corrigo_rs_decode_frame_u16(rs, CORRIGO_RS_AUTO, CORRIGO_ORDER_HIGHEST_FIRST, depth, frame, symbols, NULL, 0, NULL, 0));
        if (succeeded(corrigo_soft_decode_frame_f32(soft, CORRIGO_INPUT_BITS, CORRIGO_ORDER_HIGHEST_FIRST, depth, values, count, NULL, 0, frame, symbols, NULL, 0))) {
            recovered++;
            for (size_t i = 0; out && i < corrigo_rs_k(rs) * depth; i++) {
                if (bits > 8) putc(frame[i] >> 8, out);
                putc(frame[i] & 255, out);
            }
        }
        if (++frames % 16 == 1) {
            fprintf(stderr, "\rframe %zu", frames);
            if (total > 0) fprintf(stderr, " of %zu", (size_t)total / (count * size));
        }
    }
    if (frames) fprintf(stderr, "\rframe %zu of %zu\n", frames, frames);
    if (ferror(in)) fail(path, strerror(errno));
    if (out && (ferror(out) | fclose(out))) fail(output, strerror(errno));
    if (got) fprintf(stderr, "soft: %s: the last %zu bytes are less than a frame of %zu\n", path, got, count * size);
    printf("%zu frames: hard decoding recovered %zu, soft decoding %zu\n", frames, hard, recovered);
    if (frames && !recovered) puts("With none at all, check the code, -b, -i, and that the frames are aligned and descrambled.");

    fclose(in);
    free(frame);
    free(values);
    corrigo_soft_free(soft);
    corrigo_field_free(field);
    corrigo_rs_free(rs);
    return frames == 0;
}
