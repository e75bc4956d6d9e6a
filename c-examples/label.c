// Writes a line of text on a picture, in capitals of 3 by 5 dots.
#include <ctype.h>
#include <string.h>

#include "picture.h"

// Each octal digit is a row of dots, from the top.
static const char CHARACTERS[] = "0123456789ACDEFHIMNORSTUPLB(),.%";
static const unsigned DOTS[] = {075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717, 025755,
                                034443, 065556, 074647, 074644, 055755, 072227, 057755, 065555, 025552, 065655, 034216,
                                072222, 055557, 065644, 044447, 065656, 012221, 042224, 000024, 000002, 051245};

void draw_label(picture *image, size_t left, size_t top, const char *text) {
    for (; *text; text++, left += LABEL_ADVANCE) {
        const char *found = strchr(CHARACTERS, toupper((unsigned char)*text));
        for (size_t y = 0; found && y < 5 * LABEL_DOT; y++)
            for (size_t x = 0; x < 3 * LABEL_DOT && left + x < image->width; x++)
                if (DOTS[found - CHARACTERS] >> (14 - 3 * (y / LABEL_DOT) - x / LABEL_DOT) & 1)
                    image->pixels[(top + LABEL_DOT + y) * image->width + left + x] = 0;
    }
}
