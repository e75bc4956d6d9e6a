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

enum { LABEL_DOT = 2, LABEL_ADVANCE = 4 * LABEL_DOT, LABEL_HEIGHT = 7 * LABEL_DOT };

// Black text, in a strip `LABEL_HEIGHT` high that must lie inside the picture.
void draw_label(picture *image, size_t left, size_t top, const char *text);

#endif
