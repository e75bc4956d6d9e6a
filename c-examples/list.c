// RS(255,32) corrects 111 errors. With 150, unique decoding gives up, but the list has the message.
#include <corrigo.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 255, K = 32, ERRORS = 150, ROOM = 8 };

static void check(corrigo_status status) {
    if (status == CORRIGO_OK) return;
    fprintf(stderr, "%s\n", corrigo_last_error());
    exit(1);
}

int main(void) {
    const char text[K] = "Far past half the distance";
    uint16_t message[K], word[N], codewords[ROOM * N], messages[ROOM * K];
    uint32_t distances[ROOM];
    size_t found;
    corrigo_field *field;
    corrigo_rs *rs;
    corrigo_list *list;
    check(corrigo_field_new_binary(8, 0x11d, &field));
    check(corrigo_rs_new_cyclic(field, N, K, 0, 1, &rs));
    check(corrigo_list_new(rs, CORRIGO_LIST_GURUSWAMI_SUDAN, ERRORS, &list));

    for (int i = 0; i < K; i++) message[i] = (uint8_t)text[i];
    check(corrigo_rs_encode_u16(rs, message, K, word, N));
    for (int i = 0; i < ERRORS; i++) word[i * 7 % N] ^= (uint16_t)(1 + i * i % 255);

    corrigo_status status = corrigo_rs_decode_u16(rs, CORRIGO_RS_AUTO, word, N, NULL, 0, NULL, 0, NULL);
    printf("unique decoding: %s\n", status == CORRIGO_UNCORRECTABLE ? "uncorrectable" : "answered");

    check(corrigo_list_decode_full(list, word, N, NULL, 0, codewords, ROOM * N, messages, ROOM * K,
                                   distances, ROOM, &found));
    printf("list decoding with multiplicity %zu: %zu found\n", corrigo_list_multiplicity(list), found);
    for (size_t j = 0; j < found; j++) {
        printf("  distance %u: ", distances[j]);
        for (int i = 0; i < K && messages[j * K + i]; i++) putchar(messages[j * K + i]);
        putchar('\n');
    }
    corrigo_list_free(list);
    corrigo_rs_free(rs);
    corrigo_field_free(field);
    return 0;
}
