// Repairs a raw CD-ROM sector of mode 1, with its P and Q codes in turn. The drive's C2 flags mark
// the bytes that it could not read, and those are erasures.
#include <corrigo.h>
#include <stdio.h>
#include <string.h>

// A sector is the sync, a header, 2,048 bytes of data, the EDC, eight zeros, and the two parities.
enum { SECTOR = 2352, HEADER = 12, DATA = 16, EDC = 2064, Q_PARITY = 2248 };
enum { P_WORDS = 86, P_LEN = 26, Q_WORDS = 52, Q_LEN = 45, PARITY = 2 };
// A word that is miscorrected can make the two codes undo each other for ever.
enum { MOST_ROUNDS = 32 };

static const uint8_t SYNC[HEADER] = {0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0};

// Lists where a word's symbols lie, and returns its length. The P words are columns, and the Q words
// that follow them are diagonals.
static size_t list_places(int word, int places[Q_LEN]) {
    if (word < P_WORDS) {
        for (int i = 0; i < P_LEN; i++) places[i] = HEADER + P_WORDS * i + word;
        return P_LEN;
    }
    int q = word - P_WORDS;
    for (int i = 0; i < Q_LEN - PARITY; i++) places[i] = HEADER + 2 * ((43 * (q / 2) + 44 * i) % 1118) + q % 2;
    for (int i = 0; i < PARITY; i++) places[Q_LEN - PARITY + i] = Q_PARITY + Q_WORDS * i + q;
    return Q_LEN;
}

// The sector's CRC. Over bytes that end with their own, it is 0.
static uint32_t edc(const uint8_t *bytes, int len) {
    uint32_t crc = 0;
    for (int bit = 0; bit < 8 * len; bit++) crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xd8018001 : 0);
    return crc;
}

// Fills in a sector around its header and data.
static void encode(const corrigo_rs *rs, uint8_t sector[SECTOR]) {
    memcpy(sector, SYNC, sizeof SYNC);
    uint32_t crc = edc(sector, EDC);
    for (int i = 0; i < 4; i++) sector[EDC + i] = (uint8_t)(crc >> 8 * i);
    memset(sector + EDC + 4, 0, 8);
    for (int word = 0; word < P_WORDS + Q_WORDS; word++) {
        uint8_t message[Q_LEN], symbols[Q_LEN];
        int places[Q_LEN];
        size_t len = list_places(word, places);
        for (size_t i = 0; i < len; i++) message[i] = sector[places[i]];
        corrigo_rs_encode_stream_u8(rs, message, len - PARITY, symbols, len);
        for (size_t i = 0; i < len; i++) sector[places[i]] = symbols[i];
    }
}

// Decodes one word, clears its flags if that succeeds, and says whether it made progress. Many
// flagged bytes are right. So with too many to erase, it `may_guess` that only one is wrong.
static int decode_word(const corrigo_rs *rs, int word, uint8_t *sector, uint8_t *is_flagged, int may_guess) {
    uint8_t symbols[Q_LEN];
    uint32_t erasures[Q_LEN], positions[PARITY];
    int places[Q_LEN];
    size_t len = list_places(word, places), flagged = 0, changed = 0;
    for (size_t i = 0; i < len; i++) {
        symbols[i] = sector[places[i]];
        if (is_flagged[places[i]]) erasures[flagged++] = (uint32_t)i;
    }
    int is_guess = may_guess && flagged > PARITY;
    if (corrigo_rs_decode_shortened_u8(rs, CORRIGO_RS_AUTO, symbols, len, erasures, is_guess ? 0 : flagged, positions, PARITY, &changed))
        return 0;
    if (is_guess && changed && !is_flagged[places[positions[0]]]) return 0;
    for (size_t i = 0; i < len; i++) {
        sector[places[i]] = symbols[i];
        is_flagged[places[i]] = 0;
    }
    return changed || flagged;
}

// `c2` has a bit for each byte, the top bit first, as a drive gives it. Two parity bytes miscorrect
// easily, so the EDC decides. If it never holds, the sector is left as it came.
static int repair(const corrigo_rs *rs, uint8_t sector[SECTOR], const uint8_t c2[SECTOR / 8]) {
    uint8_t copy[SECTOR], is_flagged[SECTOR];
    memcpy(copy, sector, sizeof copy);
    memcpy(copy, SYNC, sizeof SYNC);
    for (int i = 0; i < SECTOR; i++) is_flagged[i] = c2[i / 8] >> (7 - i % 8) & 1;
    for (int round = 0, is_stuck = 0; edc(copy, EDC + 4); round++) {
        if (round == MOST_ROUNDS) return 0;
        int progress = 0;
        for (int word = 0; word < P_WORDS + Q_WORDS; word++) progress |= decode_word(rs, word, copy, is_flagged, is_stuck);
        is_stuck = !progress;
    }
    // The EDC does not cover the parity, which may still be damaged.
    encode(rs, copy);
    memcpy(sector, copy, sizeof copy);
    return 1;
}

int main(void) {
    corrigo_field *field = NULL;
    corrigo_rs *rs = NULL;
    // P is Q's code, shortened.
    if (corrigo_field_new_binary(8, 0x11d, &field) || corrigo_rs_new_cyclic(field, Q_LEN, Q_LEN - PARITY, 0, 1, &rs))
        return fprintf(stderr, "%s\n", corrigo_last_error()), 1;

    // The first sector of a disc: 0 minutes, 2 seconds, frame 0, mode 1.
    uint8_t sent[SECTOR] = {[HEADER + 1] = 2, [HEADER + 3] = 1}, sector[SECTOR];
    for (int i = DATA; i < EDC; i++) sent[i] = (uint8_t)(i * i / 7);
    encode(rs, sent);

    // A scratch spoils one byte in 16, scattered by the disc's interleaving.
    uint8_t c2[SECTOR / 8] = {0}, no_flags[SECTOR / 8] = {0};
    uint32_t seed = 1;
    memcpy(sector, sent, sizeof sector);
    for (int at = 0; at < SECTOR; at++) {
        seed = seed * 1664525 + 1013904223;
        if (seed >> 28) continue;
        sector[at] ^= (uint8_t)(seed >> 16 | 1);
        c2[at / 8] |= (uint8_t)(0x80 >> at % 8);
    }
    printf("without the flags: %s\n", repair(rs, sector, no_flags) ? "repaired" : "beyond repair");
    printf("with them: %s\n", repair(rs, sector, c2) ? "repaired" : "beyond repair");
    puts(memcmp(sector, sent, SECTOR) ? "the sector is damaged" : "the sector is whole");
    corrigo_rs_free(rs);
    corrigo_field_free(field);
    return 0;
}
