// The (64,32,12) code corrects any five wrong bits in a word, and reports any six.
#include <corrigo.h>
#include <inttypes.h>
#include <stdio.h>

enum { COUNT = 7 };

int main(void) {
    uint32_t messages[COUNT];
    uint64_t words[COUNT];
    int8_t corrected[COUNT];
    corrigo_pasquier *code = NULL;
    for (int i = 0; i < COUNT; i++) messages[i] = 0xc0de0000 + (uint32_t)i;

    corrigo_status status = corrigo_pasquier_new(&code);
    if (status == CORRIGO_OK) status = corrigo_pasquier_encode(code, messages, words, COUNT);
    if (status == CORRIGO_OK) {
        for (int i = 0; i < COUNT; i++)
            for (int error = 0; error < i; error++) words[i] ^= (uint64_t)1 << 11 * error;
        status = corrigo_pasquier_decode(code, words, corrected, COUNT);
    }
    corrigo_pasquier_free(code);
    if (status != CORRIGO_OK && status != CORRIGO_UNCORRECTABLE) {
        fprintf(stderr, "%s\n", corrigo_last_error());
        return 1;
    }
    for (int i = 0; i < COUNT; i++) {
        if (corrected[i] < 0) printf("%d errors: uncorrectable\n", i);
        else printf("%d errors: %d corrected, message %08" PRIx32 "\n", i, corrected[i], (uint32_t)words[i]);
    }
    return 0;
}
