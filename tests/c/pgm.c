// The example's PGM reader, on files as tools write them and on files that are wrong.
#include <string.h>

#include "check.h"
#include "picture.h"

#define FILE_OF(text) (const uint8_t *)(text), sizeof(text) - 1

static void reads(const uint8_t *bytes, size_t size, uint8_t first, uint8_t second) {
    picture p;
    CHECK(pgm_parse(bytes, size, &p) == NULL);
    CHECK(p.width == 2 && p.height == 1 && p.pixels[0] == first && p.pixels[1] == second);
    free(p.pixels);
}

static void refuses(const uint8_t *bytes, size_t size, const char *words) {
    picture p;
    const char *cause = pgm_parse(bytes, size, &p);
    CHECK(cause && strstr(cause, words));
}

int main(void) {
    reads(FILE_OF("P2 2 1 255 7 200"), 7, 200);
    reads(FILE_OF("P2\r\n# GIMP\r\n2 1\r\n15\r\n0 # left\r\n15\r\n"), 0, 255);
    reads(FILE_OF("\xef\xbb\xbfP2\r#old Mac\r2\t1\r1\r1\r0\r"), 255, 0);
    reads(FILE_OF("P5\n2 1\n255\n\n#"), '\n', '#');
    reads(FILE_OF("P5\r\n2 1\r\n255\r\n\n "), '\n', ' ');
    reads(FILE_OF("P5 2 1 255\r\nA"), '\n', 'A');
    reads(FILE_OF("P5 2 1 255#note\nAB"), 'A', 'B');
    reads(FILE_OF("P5 2 1 65535\n\x80\x00\xff\xff"), 128, 255);
    reads(FILE_OF("P5 2 1 1023\n\x03\xff\x00\x04"), 255, 1);
    reads(FILE_OF("P5 2 1 255\nABP5 1 1 255\nC"), 'A', 'B');

    refuses(FILE_OF(""), "empty");
    refuses(FILE_OF("P6 2 1 255\nABCDEF"), "colour");
    refuses(FILE_OF("\x89PNG"), "PNG");
    refuses(FILE_OF("\xff\xfeP\0002\0"), "UTF-16");
    refuses(FILE_OF("GIF89a"), "not PGM");
    refuses(FILE_OF("P2 0 1 255"), "width is 0");
    refuses(FILE_OF("P2 -2 1 255"), "width is not a whole number");
    refuses(FILE_OF("P5 99999999999999999999999 1 255"), "width is 9999");
    refuses(FILE_OF("P5 65536 65536 255"), "height is 65536");
    refuses(FILE_OF("P2 2 1 65536"), "maxval is 65536");
    refuses(FILE_OF("P2 2 1 255 7"), "ends before a pixel (pixel 2 of 2)");
    refuses(FILE_OF("P2 2 1 255 7 1.5"), "not a whole number");
    refuses(FILE_OF("P2 2 1 15 7 16"), "pixel is 16");
    refuses(FILE_OF("P2 2 1 15 7 8 9"), "more than");
    refuses(FILE_OF("P5 2 1 255\nA"), "1 of 2 bytes");
    refuses(FILE_OF("P5 2 1 255"), "0 of 2 bytes");
    refuses(FILE_OF("P5 2 1 65\nAB"), "above the maxval");
    return 0;
}
