// The drop-in as real programs use it, in the dialect that is linked. Usage: fec_programs [briefly]
#define _POSIX_C_SOURCE 200809L
#include <corrigo_fec.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

#ifdef CORRIGO_FEC_KARN
enum { KARN = 1 };
#else
enum { KARN = 0 };
#endif

static void fill(void *code, unsigned char *word, int k, uint64_t *seed) {
    for (int i = 0; i < k; i++) word[i] = (unsigned char)below(seed, 256);
    encode_rs_char(code, word, word + k);
}

// A DAB+ receiver decodes a copy of each word, and copies back only the bytes that are reported.
static void receiver(void) {
    enum { PAD = 135, ORIGIN = KARN ? PAD : 0 };
    void *code = init_rs_char(8, 0x11d, 0, 1, 10, PAD);
    unsigned char sent[120], frame[120], word[120];
    int positions[10];
    uint64_t seed = 1;
    fill(code, sent, 110, &seed);
    memcpy(frame, sent, 120);
    frame[3] ^= 1, frame[50] ^= 2;
    memcpy(word, frame, 120);
    CHECK(decode_rs_char(code, word, positions, 0) == 2 && positions[0] == ORIGIN + 3 && positions[1] == ORIGIN + 50);
    for (int i = 0; i < 2; i++) frame[positions[i] - ORIGIN] = word[positions[i] - ORIGIN];
    CHECK(!memcmp(frame, sent, 120));

    for (int wrong = 0; wrong <= 10; wrong++) {
        for (int i = 0; i < 10; i++) positions[i] = ORIGIN + 9 - i, word[i] ^= i < wrong;
        int count = decode_rs_char(code, word, positions, 10);
        CHECK(count == (KARN && wrong ? 10 : wrong) && !memcmp(word, sent, 120));
        for (int i = 0; i < count; i++) CHECK(positions[i] == ORIGIN + i);
    }
    // An erasure in the padding takes its root, as in Karn's; one past the end is refused.
    for (int errors = 4; errors <= 5; errors++) {
        memcpy(word, sent, 120);
        for (int i = 0; i < errors; i++) word[i] ^= 1;
        positions[0] = positions[1] = ORIGIN - 1;
        CHECK(decode_rs_char(code, word, positions, 2) == (KARN && errors == 4 ? 5 : -1));
        CHECK(positions[0] == ORIGIN - 1 && (word[0] == sent[0]) == (KARN && errors == 4));
    }
    positions[0] = ORIGIN + 120;
    CHECK(decode_rs_char(code, sent, positions, 1) == -1);
    free_rs_char(code);
}

static void right_erasures(void) {
    void *code = init_rs_char(8, 0x187, 120, 1, 6, 0);
    unsigned char word[255] = {0}, beyond[7] = {2, 0, 0, 0, 4, 6, 0};
    int positions[6] = {254, 253};
    word[7] = 1;
    CHECK(decode_rs_char(code, word, positions, 2) == (KARN ? 3 : 1) && positions[0] == 7 && word[7] == 0);
    CHECK(!KARN || (positions[1] == 253 && positions[2] == 254));
    free_rs_char(code);

    word[0] = 1, positions[0] = (KARN ? 100 : 0) + 1;
    CHECK(decode_rs_8(word, positions, 1, 100) == 1 + KARN);
    CHECK(KARN ? positions[0] + positions[1] == 201 : positions[0] == 0);

    code = init_rs_char(3, 0xb, 2, 1, 4, 0);
    CHECK(decode_rs_char(code, beyond, NULL, 0) == -1 && beyond[0] == 2);
    free_rs_char(code);
}

static void either_pointer(void) {
    void *code = init_rs_int(10, 0x409, 0, 1, 4, 1013);
    int a[10] = {1000, 2}, positions[4];
    unsigned b[10] = {1000, 2};
    encode_rs_int(code, a, a + 6);
    encode_rs_int(code, b, b + 6);
    CHECK(a[9] != 0 && !memcmp(a, b, sizeof a));
    a[0] = 1, b[1] = 1;
    CHECK(decode_rs_int(code, a, positions, 0) == 1 && positions[0] == (KARN ? 1013 : 0));
    CHECK(decode_rs_int(code, b, NULL, 0) == 1 && !memcmp(a, b, sizeof a) && a[0] == 1000);
    free_rs_int(code);
}

static void aborts(int which, const char *words) {
    int ends[2], status;
    char said[600] = {0};
    unsigned char bytes[255] = {0};
    unsigned ints[255] = {0};
    CHECK(!pipe(ends));
    if (!fork()) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(ends[1], 2);
        if (which < 2) setenv("CORRIGO_BACKEND", "mmx", 1);
        if (which == 0) encode_rs_8(bytes, bytes + 223, 0);
        if (which == 1) encode_rs_int(init_rs_int(8, 0x11d, 0, 1, 20, 0), ints, ints + 235);
        // What is left in the sixth argument by a caller that passes five.
        if (which == 2) encode_rs_char(init_rs_char(8, 0x11d, 0, 1, 20, 32767), bytes, bytes + 235);
        if (which == 3) encode_rs_ccsds(bytes, bytes + 223, 223);
        if (which == 4) encode_rs_8(bytes, bytes + 222, 0);
        if (which == 5) encode_rs_8(bytes, NULL, 0);
        _exit(0);
    }
    close(ends[1]);
    CHECK(wait(&status) > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    CHECK(read(ends[0], said, sizeof said - 1) > 0 && strstr(said, words));
    close(ends[0]);
}

static int packets = 3000;

// A handle for each packet, of more codes than are kept, beside one that must outlive them all.
static void *handle_per_packet(void *start) {
    uint64_t seed = *(uint64_t *)start;
    void *kept = init_rs_char(8, 0x11d, 1, 1, 32, 7);
    for (int packet = 0; packet <= packets; packet++) {
        int last = packet == packets, roots = last ? 32 : 2 + (int)below(&seed, 40), pad = last ? 7 : (int)below(&seed, 200);
        void *code = last ? kept : init_rs_char(8, 0x11d, (int)below(&seed, 8), 1, roots, pad);
        unsigned char sent[255], word[255];
        fill(code, sent, 255 - pad - roots, &seed);
        memcpy(word, sent, 255);
        word[below(&seed, (size_t)(255 - pad))] ^= 0x55;
        CHECK(decode_rs_char(code, word, NULL, 0) == 1 && !memcmp(word, sent, (size_t)(255 - pad)));
        free_rs_char(code);
    }
    return NULL;
}

int main(int argc, char **argv) {
    int briefly = argc > 1 && !strcmp(argv[1], "briefly");
    const char *causes[] = {"CORRIGO_BACKEND", "CORRIGO_BACKEND", "pad is out of range", "pad is outside", "overlaps", "parity is NULL"};
    for (int i = 0; i < 6 && !briefly; i++) aborts(i, causes[i]);
    receiver();
    right_erasures();
    either_pointer();
    // Positions repeat after 85 with this step, so only a short word has a code.
    void *code = init_rs_char(8, 0x11d, 0, 3, 4, 170);
    CHECK(code && !init_rs_char(8, 0x11d, 0, 3, 4, 169));
    free_rs_char(code);

    pthread_t threads[4];
    uint64_t seeds[4] = {1, 2, 3, 4};
    if (briefly) packets = 20;
    for (int i = 0; i < 4; i++) CHECK(!pthread_create(&threads[i], NULL, handle_per_packet, &seeds[i]));
    for (int i = 0; i < 4; i++) CHECK(!pthread_join(threads[i], NULL));
    if (briefly) return 0;
    // Keeping all of these would take some hundreds of MiB.
    for (int i = 0; i < 2000; i++) free_rs_char(init_rs_char(8, 0x11d, i % 250, 1, 32 + i / 250, 0));
    struct rusage usage;
    CHECK(!getrusage(RUSAGE_SELF, &usage) && usage.ru_maxrss < 64 << 10);
    return 0;
}
