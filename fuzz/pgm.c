// Fuzzes the example's PGM reader: a file gives a whole picture, or a cause and no change.
#include <stdlib.h>

#include "../c-examples/picture.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    picture p = {0, 0, NULL};
    const char *cause = pgm_parse(bytes, size, &p);
    if (cause ? !*cause || p.pixels : !p.width || !p.height || p.width * p.height > size) abort();
    for (size_t i = 0; !cause && i < p.width * p.height; i++) (void)((volatile uint8_t *)p.pixels)[i];
    free(p.pixels);
    return 0;
}
