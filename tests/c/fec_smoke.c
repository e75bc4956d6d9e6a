// Each kind of the drop-in's symbols links and works, in plain C for any platform.
#include <corrigo_fec.h>
#include <string.h>

#include "check.h"

int main(void) {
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
