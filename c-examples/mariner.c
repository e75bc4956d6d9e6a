// Sends a picture of 6-bit pixels through a noisy channel four ways, and writes mariner.png.
// Usage: mariner [picture.pgm]
#include <corrigo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "picture.h"

enum { RS_N = 255, RS_K = 223, WORDS = 32, BATCH = WORDS * RS_K, GAP = 4 };
enum { UNCODED, RM_HARD, RM_SOFT, RS, SCHEMES };
static const char *const NAMES[SCHEMES] = {"uncoded", "RM(1,5) hard", "RM(1,5) soft", "RS(255,223)"};

static corrigo_rm *rm;
static corrigo_rs *rs;

static void fail(const char *what, const char *cause) {
    fprintf(stderr, "mariner: %s: %s\n", what, cause);
    exit(1);
}

// An uncorrectable word is an outcome here: its pixels are shown as they came.
static void check(corrigo_status status) {
    if (status != CORRIGO_OK && status != CORRIGO_UNCORRECTABLE) fail("corrigo", corrigo_last_error());
}

static double now(void) { return (double)clock() / CLOCKS_PER_SEC; }

static double uniform(void) {
    static uint64_t state = 1971;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return ((double)(state >> 11) + 1) / 9007199254740992.0;
}

// Sends each bit as 1 or -1 in Gaussian noise. `bytes` gets the hard decisions, `soft` the values.
static void transmit(uint8_t *bytes, size_t len, double sigma, int8_t *soft) {
    for (size_t i = 0; i < 8 * len; i++) {
        int bit = bytes[i / 8] >> i % 8 & 1;
        double noise = sigma * sqrt(-2 * log(uniform())) * cos(6.283185307179586 * uniform());
        double value = 1 - 2 * bit + noise;
        if ((value < 0) != bit) bytes[i / 8] ^= (uint8_t)(1 << i % 8);
        soft[i] = (int8_t)lround(fmax(-127, fmin(127, 32 * value)));
    }
}

// Replaces a batch of pixels by what the receiver makes of them. Returns the seconds spent decoding.
static double send_batch(int scheme, double sigma, uint8_t *pixels) {
    static uint32_t messages[BATCH];
    static uint8_t bits[4 * BATCH];
    static int8_t soft[32 * BATCH];
    double start, seconds = 0;
    if (scheme == UNCODED) {
        transmit(pixels, BATCH, sigma, soft);
    } else if (scheme == RS) {
        for (size_t w = 0; w < WORDS; w++) check(corrigo_rs_encode_u8(rs, pixels + w * RS_K, RS_K, bits + w * RS_N, RS_N));
        transmit(bits, WORDS * RS_N, sigma, soft);
        start = now();
        for (size_t w = 0; w < WORDS; w++)
            check(corrigo_rs_decode_u8(rs, CORRIGO_RS_AUTO, bits + w * RS_N, RS_N, NULL, 0, NULL, 0, NULL));
        seconds = now() - start;
        for (size_t w = 0; w < WORDS; w++) memcpy(pixels + w * RS_K, bits + w * RS_N, RS_K);
    } else {
        for (size_t i = 0; i < BATCH; i++) messages[i] = pixels[i];
        check(corrigo_rm_encode(rm, messages, BATCH, bits, sizeof bits));
        transmit(bits, sizeof bits, sigma, soft);
        start = now();
        if (scheme == RM_SOFT) check(corrigo_rm_decode_soft_i8(rm, soft, sizeof soft, messages, NULL, BATCH));
        else check(corrigo_rm_decode(rm, CORRIGO_RM_HADAMARD, bits, sizeof bits, messages, NULL, BATCH));
        seconds = now() - start;
        for (size_t i = 0; i < BATCH; i++) pixels[i] = (uint8_t)messages[i];
    }
    return seconds;
}

// Sends the whole picture, draws it at `panel` in rows `stride` apart, and prints a line about it.
static void send_picture(const picture *source, int scheme, double sigma, uint8_t *panel, size_t stride) {
    size_t count = source->width * source->height, wrong = 0, start;
    double seconds = 0;
    for (start = 0; start < count; start += BATCH) {
        uint8_t pixels[BATCH] = {0};
        size_t end = count - start < BATCH ? count : start + BATCH;
        for (size_t i = start; i < end; i++) pixels[i - start] = source->pixels[i] >> 2;
        seconds += send_batch(scheme, sigma, pixels);
        for (size_t i = start; i < end; i++) {
            int pixel = pixels[i - start] & 63;
            wrong += pixel != source->pixels[i] >> 2;
            panel[i / source->width * stride + i % source->width] = (uint8_t)(pixel * 255 / 63);
        }
    }
    printf("  %-13s %8zu wrong pixels (%6.3f%%)", NAMES[scheme], wrong, 100.0 * (double)wrong / (double)count);
    if (scheme == UNCODED) puts("   nothing to decode");
    else if (seconds == 0) puts("   too quick for the clock");
    else printf("   %7.1f million pixels/s\n", (double)start / seconds / 1e6);
}

// A planet with bands, craters and a polar cap, lit from the left.
static picture planet(void) {
    picture p = {320, 320, calloc(320, 320)};
    if (!p.pixels) fail("planet", "out of memory");
    for (size_t i = 0; i < p.width * p.height; i++) {
        double x = (double)(i % p.width) / 145 - 1.1, y = (double)(i / p.width) / 145 - 1.1;
        if (x * x + y * y >= 1) continue;
        double z = sqrt(1 - x * x - y * y), ground = 0.72 + 0.12 * sin(9 * y + 2 * sin(5 * x + 3 * z));
        for (int c = 1; c <= 14; c++) {
            double d = hypot(x - 0.7 * sin(c * 2.4), y - 0.6 * cos(c * 4.1)) / (0.04 + 0.02 * (c % 5));
            ground *= d < 0.85 ? 0.7 : d < 1 ? 1.15 : 1;
        }
        if (y < -0.8 + 0.03 * sin(14 * x)) ground = 1.2;
        p.pixels[i] = (uint8_t)(255 * fmin(1, ground * fmax(0.1, 0.8 * z - 0.5 * x - 0.3 * y + 0.1)));
    }
    return p;
}

int main(int argc, char **argv) {
    const double sigmas[2] = {0.35, 0.78};
    if (argc > 2 || (argc == 2 && argv[1][0] == '-')) fail("usage", "mariner [picture.pgm]");
    picture source;
    const char *error = argc == 2 ? pgm_read(argv[1], &source) : (source = planet(), NULL);
    if (error) fail(argv[1], error);

    corrigo_field *field;
    check(corrigo_rm_new(5, &rm));
    check(corrigo_field_new_binary(8, 0x11d, &field));
    check(corrigo_rs_new_cyclic(field, RS_N, RS_K, 0, 1, &rs));

    // Each panel has its label above it, and is at least as wide.
    size_t across = (source.width > 32 * LABEL_ADVANCE ? source.width : 32 * LABEL_ADVANCE) + GAP, down = LABEL_HEIGHT + source.height + GAP;
    picture sheet = {SCHEMES * across - GAP, 2 * down - GAP, NULL};
    if (!(sheet.pixels = malloc(sheet.width * sheet.height))) fail("mariner.png", "out of memory");
    memset(sheet.pixels, 255, sheet.width * sheet.height);
    printf("%zu x %zu pixels, decoded on the %s back end\n", source.width, source.height, corrigo_backend());
    for (size_t row = 0; row < 2; row++) {
        double flipped = 50 * erfc(sqrt(0.5) / sigmas[row]);
        printf("%s row: the channel flips %.2f%% of the bits\n", row ? "Bottom" : "Top", flipped);
        for (int scheme = 0; scheme < SCHEMES; scheme++) {
            char label[64];
            snprintf(label, sizeof label, "%s, %.1f%% bit errors", NAMES[scheme], flipped);
            draw_label(&sheet, (size_t)scheme * across, row * down, label);
            size_t corner = (row * down + LABEL_HEIGHT) * sheet.width + (size_t)scheme * across;
            send_picture(&source, scheme, sigmas[row], sheet.pixels + corner, sheet.width);
        }
    }
    if ((error = png_write("mariner.png", &sheet))) fail("mariner.png", error);
    puts("Wrote mariner.png.");

    free(sheet.pixels);
    free(source.pixels);
    corrigo_rs_free(rs);
    corrigo_field_free(field);
    corrigo_rm_free(rm);
    return 0;
}
