// Reads PGM, plain (P2) and raw (P5), with any maxval, comments and line ends.
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "picture.h"

// A plain file takes up to six characters a pixel.
#define MAX_FILE_BYTES (8 * PICTURE_MAX_PIXELS)

static char cause[200];
#define FAIL(...) (snprintf(cause, sizeof cause, __VA_ARGS__), cause)

typedef struct {
    const uint8_t *at, *end;
} cursor;

static size_t left(const cursor *c) { return (size_t)(c->end - c->at); }

static int starts_with(const cursor *c, const char *text) {
    return left(c) >= strlen(text) && memcmp(c->at, text, strlen(text)) == 0;
}

static void skip_comment(cursor *c) {
    if (!starts_with(c, "#")) return;
    while (left(c) && *c->at != '\n' && *c->at != '\r') c->at++;
}

static void skip_blanks(cursor *c) {
    for (skip_comment(c); left(c) && isspace(*c->at); skip_comment(c)) c->at++;
}

static const char *number(cursor *c, const char *name, size_t least, size_t most, size_t *value) {
    skip_blanks(c);
    if (!left(c)) return FAIL("the file ends before %s", name);
    const uint8_t *start = c->at;
    for (*value = 0; left(c) && isdigit(*c->at); c->at++)
        if (*value <= most) *value = *value * 10 + (size_t)(*c->at - '0');
    if (left(c) && !isspace(*c->at) && *c->at != '#')
        return FAIL("%s is not a whole number: it has the byte 0x%02x", name, *c->at);
    if (*value >= least && *value <= most) return NULL;
    int digits = c->at - start > 20 ? 20 : (int)(c->at - start);
    return FAIL("%s is %.*s, but must be from %zu to %zu", name, digits, (const char *)start, least, most);
}

static const char *magic(cursor *c, int *raw) {
    if (starts_with(c, "\xef\xbb\xbf")) c->at += 3;  // Notepad's byte-order mark
    skip_blanks(c);
    if (!left(c)) return "the file is empty";
    if (starts_with(c, "\xff\xfe") || starts_with(c, "\xfe\xff")) return "this is UTF-16: save it as ASCII";
    if (starts_with(c, "P1") || starts_with(c, "P4")) return "this is a PBM bitmap: convert it to PGM";
    if (starts_with(c, "P3") || starts_with(c, "P6")) return "this is a colour PPM: convert it to PGM";
    if (starts_with(c, "\x89PNG")) return "this is a PNG: convert it to PGM";
    if (starts_with(c, "\xff\xd8")) return "this is a JPEG: convert it to PGM";
    *raw = starts_with(c, "P5");
    if (!*raw && !starts_with(c, "P2")) return "this is not PGM, which starts with P2 or P5";
    c->at += 2;
    return NULL;
}

static const char *raster(cursor *c, int raw, size_t maxval, size_t count, uint8_t *pixels) {
    size_t depth = maxval > 255 ? 2 : 1;
    if (raw) {
        // One blank ends the header. CRLF counts as one, unless the LF is needed as a pixel.
        skip_comment(c);
        if (left(c)) c->at += starts_with(c, "\r\n") && left(c) >= 2 + count * depth ? 2 : 1;
        if (left(c) < count * depth)
            return FAIL("the pixels are cut short: %zu of %zu bytes", left(c), count * depth);
    }
    for (size_t i = 0, value; i < count; i++) {
        if (raw) {
            value = depth == 2 ? (size_t)c->at[0] << 8 | c->at[1] : c->at[0];
            c->at += depth;
            if (value > maxval) return FAIL("pixel %zu is %zu, above the maxval %zu", i, value, maxval);
        } else if (number(c, "a pixel", 0, maxval, &value)) {
            snprintf(cause + strlen(cause), sizeof cause - strlen(cause), " (pixel %zu of %zu)", i + 1, count);
            return cause;
        }
        pixels[i] = (uint8_t)((value * 255 + maxval / 2) / maxval);
    }
    skip_blanks(c);
    if (!raw && left(c) && isdigit(*c->at)) return FAIL("there are more than the header's %zu pixels", count);
    return NULL;
}

const char *pgm_parse(const uint8_t *bytes, size_t size, picture *out) {
    cursor c = {bytes, bytes + size};
    size_t width = 0, height = 0, maxval = 0;
    int raw = 0;
    const char *error = magic(&c, &raw);
    if (!error) error = number(&c, "the width", 1, PICTURE_MAX_PIXELS, &width);
    if (!error) error = number(&c, "the height", 1, PICTURE_MAX_PIXELS / width, &height);
    if (!error) error = number(&c, "the maxval", 1, 65535, &maxval);
    if (error) return error;
    uint8_t *pixels = malloc(width * height);
    error = pixels ? raster(&c, raw, maxval, width * height, pixels) : "out of memory";
    if (error) free(pixels);
    else *out = (picture){width, height, pixels};
    return error;
}

const char *pgm_read(const char *path, picture *out) {
    FILE *file = fopen(path, "rb");
    if (!file) return strerror(errno);
    uint8_t *bytes = NULL;
    size_t size = 0;
    const char *error = NULL;
    for (size_t room = 1 << 16; !error && !feof(file); room *= 2) {
        uint8_t *larger = room <= MAX_FILE_BYTES ? realloc(bytes, room) : NULL;
        if (larger) size += fread((bytes = larger) + size, 1, room - size, file);
        error = !larger ? "the file is too large" : ferror(file) ? strerror(errno) : NULL;
    }
    fclose(file);
    if (!error) error = pgm_parse(bytes, size, out);
    free(bytes);
    return error;
}
