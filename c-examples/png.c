// Writes an uncompressed grey PNG, so that the example needs no image library.
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "picture.h"

typedef struct {
    FILE *file;
    uint32_t crc;
} writer;

static void put(writer *w, uint32_t value, int bytes) {
    while (bytes--) {
        uint8_t byte = (uint8_t)(value >> 8 * bytes);
        putc(byte, w->file);
        w->crc ^= byte;
        for (int bit = 0; bit < 8; bit++) w->crc = w->crc >> 1 ^ (w->crc & 1 ? 0xedb88320 : 0);
    }
}

static void begin_chunk(writer *w, const char *type, size_t size) {
    put(w, (uint32_t)size, 4);
    w->crc = 0xffffffff;
    while (*type) put(w, (uint8_t)*type++, 1);
}

static void end_chunk(writer *w) { put(w, ~w->crc, 4); }

const char *png_write(const char *path, const picture *image) {
    writer w = {fopen(path, "wb"), 0};
    if (!w.file) return strerror(errno);
    fputs("\x89PNG\r\n\x1a\n", w.file);
    begin_chunk(&w, "IHDR", 13);
    put(&w, (uint32_t)image->width, 4);
    put(&w, (uint32_t)image->height, 4);
    put(&w, 8, 1);  // bits a pixel
    put(&w, 0, 4);  // grey, and the defaults
    end_chunk(&w);

    // A zlib stream of stored blocks. Each row starts with a filter byte of 0.
    const size_t row = image->width + 1, size = row * image->height, block = 65535;
    uint32_t a = 1, b = 0;
    begin_chunk(&w, "IDAT", 2 + size + 5 * ((size + block - 1) / block) + 4);
    put(&w, 0x7801, 2);
    for (size_t i = 0; i < size; i++) {
        if (i % block == 0) {
            uint32_t len = (uint32_t)(size - i < block ? size - i : block), swapped = len << 8 | len >> 8;
            put(&w, size - i <= block, 1);
            put(&w, swapped, 2);
            put(&w, ~swapped, 2);
        }
        uint8_t byte = i % row ? image->pixels[i - i / row - 1] : 0;
        put(&w, byte, 1);
        a = (a + byte) % 65521;
        b = (b + a) % 65521;
    }
    put(&w, b << 16 | a, 4);
    end_chunk(&w);
    begin_chunk(&w, "IEND", 0);
    end_chunk(&w);
    int failed = ferror(w.file);
    return fclose(w.file) || failed ? strerror(errno) : NULL;
}
