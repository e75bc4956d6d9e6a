// Repairs a CCSDS frame in place: dual basis, depth 5, shortened, and hit by an 80-byte burst.
#include <corrigo.h>
#include <stdio.h>
#include <string.h>

enum { DEPTH = 5, DATA = 200 * DEPTH, PARITY = 32 * DEPTH };

int main(void) {
    uint8_t data[DATA], frame[DATA + PARITY];
    int32_t results[DEPTH];
    corrigo_rs *rs = NULL;
    for (int i = 0; i < DATA; i++) data[i] = (uint8_t)(i * i);

    // One handle serves every frame length.
    corrigo_status status = corrigo_rs_new_standard("ccsds-223-dual", 0, 0, &rs);
    if (status == CORRIGO_OK)
        status = corrigo_rs_encode_frame_u8(rs, CORRIGO_ORDER_HIGHEST_FIRST, DEPTH, data, DATA, frame, sizeof frame);
    if (status == CORRIGO_OK) {
        for (int i = 300; i < 380; i++) frame[i] ^= 0xff;
        status = corrigo_rs_decode_frame_u8(rs, CORRIGO_RS_AUTO, CORRIGO_ORDER_HIGHEST_FIRST, DEPTH, frame,
                                            sizeof frame, NULL, 0, results, DEPTH);
    }
    corrigo_rs_free(rs);
    if (status != CORRIGO_OK && status != CORRIGO_UNCORRECTABLE) {
        fprintf(stderr, "%s\n", corrigo_last_error());
        return 1;
    }
    for (int i = 0; i < DEPTH; i++) {
        if (results[i] < 0) printf("word %d: beyond repair\n", i);
        else printf("word %d: %d symbols repaired\n", i, results[i]);
    }
    puts(memcmp(frame, data, DATA) ? "the frame is damaged" : "the frame is whole");
    return status;
}
