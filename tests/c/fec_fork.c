// The child of a fork can use the drop-in, whatever another thread was doing with it.
#define _POSIX_C_SOURCE 200809L
#include <corrigo_fec.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { FORKS = 200, PATIENCE_SECONDS = 20 };

static void *churn(void *unused) {
    for (;;) free_rs_char(init_rs_char(8, 0x11d, 0, 1, 16, 51));
    return unused;
}

static int decodes(void) {
    unsigned char word[255] = {1}, other[255] = {1};
    void *code = init_rs_char(8, 0x11d, 0, 1, 16, 0);
    int corrected = decode_rs_char(code, word, NULL, 0) + decode_rs_8(other, NULL, 0, 0);
    free_rs_char(code);
    return corrected == 2;
}

static void *decode_for_ever(void *unused) {
    for (;;) CHECK(decodes());
    return unused;
}

int main(void) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, churn, NULL));
    for (int i = 0; i < FORKS; i++) {
        int status;
        pid_t child = fork();
        if (!child) {
            alarm(PATIENCE_SECONDS);
            _exit(!decodes());
        }
        CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    }
    // Nor may exit take the tables from under a thread that is still decoding.
    CHECK(decodes() && !pthread_create(&thread, NULL, decode_for_ever, NULL) && decodes());
    return 0;
}
