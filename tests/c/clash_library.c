// A mock of a library that exports libfec's names with other arguments, as GNU Radio does. Its init_rs_char
// has no `pad`, and its handles are its own.
#include <string.h>

static struct {
    unsigned roots;
} only;

void *init_rs_char(unsigned bits, unsigned poly, unsigned first_root, unsigned root_step, unsigned roots) {
    only.roots = bits && poly && root_step && !first_root ? roots : 0;
    return &only;
}

void encode_rs_char(void *code, unsigned char *data, unsigned char *parity) { memset(parity, code == &only ? data[0] : 0, only.roots); }

void free_rs_char(void *code) { memset(code, 0, sizeof only); }

// Whether the library's own calls reach its own functions. The pointers keep the compiler from binding them.
int library_works(void) {
    void *(*volatile init)(unsigned, unsigned, unsigned, unsigned, unsigned) = init_rs_char;
    void (*volatile encode)(void *, unsigned char *, unsigned char *) = encode_rs_char;
    unsigned char word[255] = {42};
    void *code = init(8, 0x11d, 0, 1, 4);
    if (code != &only) return 0;
    encode(code, word, word + 251);
    return word[254] == 42;
}
