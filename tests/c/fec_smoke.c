// Each kind of the drop-in's symbols links and works, in plain C for any platform.
#include <corrigo_fec.h>
#include <string.h>

#include "check.h"

// A program may keep its own copy of a decoder, even beside a static library.
#if defined(__GNUC__) && !defined(_WIN32)
void *create_viterbi29(int bits) { return Taltab + bits; }
#endif

static void viterbi(void) {
    // The first steps of a 1 and then zeros. The tail never comes.
    unsigned char symbols[2 * 16] = {255, 255, 0, 255, 255, 255, 255, 255, 0, 0, 255, 0, 255, 255}, data[3] = {0, 1, 2};
    void *decoder = create_viterbi27(16);
    CHECK(decoder && !create_viterbi27(-1) && !update_viterbi27_blk(decoder, symbols, 16));
    CHECK(!chainback_viterbi27(decoder, data, 16, 0) && data[0] == 0x80 && data[1] == 0 && data[2] == 2);
    CHECK(update_viterbi27_blk(decoder, NULL, 1) == -1 && update_viterbi27_blk(decoder, symbols, 16) == 0);
    CHECK(chainback_viterbi27(decoder, data, 17, 0) == -1 && chainback_viterbi27(decoder, NULL, 8, 0) == -1);
    delete_viterbi27(decoder);
    delete_viterbi27(NULL);
#if defined(__GNUC__) && !defined(_WIN32)
    CHECK(create_viterbi29(1) == Taltab + 1);
#endif
}

int main(void) {
    viterbi();
    unsigned char sent[255] = "a CCSDS frame", word[255];
    encode_rs_ccsds(sent, sent + 223, 0);
    memcpy(word, sent, sizeof word);
    memset(word + 100, 0xee, 16);
    CHECK(decode_rs_ccsds(word, NULL, 0, 0) == 16 && !memcmp(word, sent, sizeof word));

    void *code = init_rs_int(10, 0x409, 0, 1, 4, 1013);
    corrigo_fec_symbol symbols[10] = {1000, 2, 3};
    encode_rs_int(code, symbols, symbols + 6);
    symbols[0] = symbols[1] = 7;
    CHECK(decode_rs_int(code, symbols, NULL, 0) == 2 && symbols[0] == 1000);
    free_rs_int(code);
    CHECK(Taltab[1] == 0x7b && Tal1tab[0x7b] == 1);
    return 0;
}
