// The _int calls take either pointer in C++ too.
#include <corrigo_fec.h>

template <class Symbol>
static bool repairs(void *code) {
    Symbol word[15] = {1, 2, 3};
    encode_rs_int(code, word, word + 11);
    word[1] = 9;
    return decode_rs_int(code, word, nullptr, 0) == 1 && word[1] == 2;
}

int main() {
    void *code = init_rs_int(4, 0x13, 0, 1, 4, 0);
    bool both = repairs<int>(code) && repairs<unsigned>(code);
    free_rs_int(code);
    return !both;
}
