// Six data shards and three of parity. One is lost, and another rots without anyone being told.
#include <corrigo.h>
#include <stdio.h>
#include <string.h>

enum { N = 9, K = 6, SIZE = 4096 };

int main(void) {
    static uint8_t disks[N][SIZE], original[N][SIZE];
    uint8_t *shards[N];
    uint32_t missing = 1, corrupt[N];
    size_t found = 0;
    corrigo_field *field = NULL;
    corrigo_rs *rs = NULL;
    for (int i = 0; i < N; i++) shards[i] = disks[i];
    for (int i = 0; i < K * SIZE; i++) disks[i / SIZE][i % SIZE] = (uint8_t)(i % 251);

    corrigo_status status = corrigo_field_new_binary(8, 0x11d, &field);
    if (status == CORRIGO_OK) status = corrigo_rs_new_cyclic(field, N, K, 0, 1, &rs);
    if (status == CORRIGO_OK) status = corrigo_rs_encode_shards(rs, shards, N, SIZE);
    if (status == CORRIGO_OK) {
        memcpy(original, disks, sizeof disks);
        memset(disks[missing], 0, SIZE);
        memset(disks[4] + 512, 0xee, 512);
        status = corrigo_rs_repair_shards(rs, shards, N, SIZE, &missing, 1, corrupt, N, &found);
    }
    corrigo_rs_free(rs);
    corrigo_field_free(field);
    if (status != CORRIGO_OK) {
        fprintf(stderr, "%s\n", status == CORRIGO_UNCORRECTABLE ? "beyond repair" : corrigo_last_error());
        return 1;
    }
    for (size_t i = 0; i < found; i++) printf("shard %u was corrupt\n", corrupt[i]);
    puts(memcmp(disks, original, sizeof disks) ? "some shards differ" : "all shards are whole");
    return 0;
}
