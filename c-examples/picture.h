// Grey pictures for the mariner example: PGM in, PNG out.
#ifndef PICTURE_H
#define PICTURE_H

#include <stddef.h>
#include <stdint.h>

#define PICTURE_MAX_PIXELS (1ul << 26)

typedef struct {
    size_t width, height;
    uint8_t *pixels;  // From malloc, row by row; 0 is black and 255 white.
} picture;

// Each returns NULL, or the cause of its failure in a static buffer.
const char *pgm_parse(const uint8_t *bytes, size_t size, picture *out);
const char *pgm_read(const char *path, picture *out);
const char *png_write(const char *path, const picture *image);

#endif
