// A program with its own fec.h, linked beside clash_library.c. Each must get its own functions.
#include "check.h"

void *init_rs_char(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);
void encode_rs_char(void *rs, unsigned char *data, unsigned char *parity);
void free_rs_char(void *rs);

int library_works(void);

int main(void) {
    // The message 1 has the generator polynomial for its word.
    unsigned char word[4] = {1};
    void *code = init_rs_char(8, 0x11d, 1, 1, 3, 251);
    encode_rs_char(code, word, word + 1);
    free_rs_char(code);
    CHECK(word[1] == 14 && word[2] == 56 && word[3] == 64);
    CHECK(library_works());
    return 0;
}
