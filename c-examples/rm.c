// Sends six bits in RM(1,5), as Mariner 9 did, and gets them back through seven errors.
#include <corrigo.h>
#include <stdio.h>

int main(void) {
    corrigo_rm *rm = NULL;
    uint32_t sent = 42, received = 0, distance = 0;
    uint8_t word[4];

    corrigo_status status = corrigo_rm_new(5, &rm);
    if (status == CORRIGO_OK) status = corrigo_rm_encode(rm, &sent, 1, word, sizeof word);
    if (status == CORRIGO_OK) {
        word[1] ^= 0x7f;
        status = corrigo_rm_decode(rm, CORRIGO_RM_HADAMARD, word, sizeof word, &received, &distance, 1);
    }
    corrigo_rm_free(rm);
    if (status != CORRIGO_OK) {
        fprintf(stderr, "%s\n", corrigo_last_error());
        return 1;
    }
    printf("sent %u, received %u through %u errors\n", sent, received, distance);
    return received != sent;
}
