// Loads the drop-in, uses every kind of table, and unloads it. Valgrind reports what is left.
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

// ISO C has no cast from an object pointer to a function.
#define FIND(function, name)                              \
    do {                                                  \
        void *found = dlsym(library, name);               \
        CHECK(found);                                     \
        memcpy(&function, &found, sizeof function);       \
    } while (0)

int main(int argc, char **argv) {
    CHECK(argc == 2);
    for (int round = 0; round < 2; round++) {
        void *library = dlopen(argv[1], RTLD_NOW);
        void *(*init)(int, int, int, int, int, int);
        void (*release)(void *);
        int (*conventional)(unsigned char *, int *, int, int), (*dual)(unsigned char *, int *, int, int);
        CHECK(library);
        FIND(init, "init_rs_char");
        FIND(release, "free_rs_char");
        FIND(conventional, "decode_rs_8");
        FIND(dual, "decode_rs_ccsds");
        release(init(8, 0x11d, 0, 1, 16, 0));
        CHECK(conventional((unsigned char[255]){1}, NULL, 0, 0) == 1 && dual((unsigned char[255]){1}, NULL, 0, 0) == 1);
        CHECK(!dlclose(library) && !dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD));
    }
    // Its fork handlers went with it.
    int status;
    if (!fork()) _exit(0);
    CHECK(wait(&status) > 0 && status == 0);
    return 0;
}
