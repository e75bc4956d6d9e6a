// Protects a text with eight Reed-Solomon parity bytes, then repairs three errors and two erasures.
#include <corrigo.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    const uint8_t text[] = "Reed and Solomon, 1960";
    uint8_t word[sizeof text + 8];
    const uint32_t erasures[] = {18, 19};
    size_t corrected = 0;
    corrigo_field *field = NULL;
    corrigo_rs *rs = NULL;

    corrigo_status status = corrigo_field_new_binary(8, 0x11d, &field);
    if (status == CORRIGO_OK) status = corrigo_rs_new_cyclic(field, sizeof word, sizeof text, 0, 1, &rs);
    if (status == CORRIGO_OK) status = corrigo_rs_encode_u8(rs, text, sizeof text, word, sizeof word);
    if (status == CORRIGO_OK) {
        word[0] = word[6] = word[12] = '#';
        word[18] = word[19] = '?';
        printf("received: %s\n", (const char *)word);
        status = corrigo_rs_decode_u8(rs, CORRIGO_RS_AUTO, word, sizeof word, erasures, 2, NULL, 0, &corrected);
    }
    corrigo_rs_free(rs);
    corrigo_field_free(field);
    if (status != CORRIGO_OK) {
        fprintf(stderr, "%s\n", status == CORRIGO_UNCORRECTABLE ? "beyond repair" : corrigo_last_error());
        return 1;
    }
    printf("repaired: %s (%zu bytes changed)\n", (const char *)word, corrected);
    return memcmp(word, text, sizeof text) != 0;
}
