// Opening the files of an example alike on every system.
#ifndef FILES_H
#define FILES_H

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

// Opens a file, or for "-" gives `standard`, which Windows would otherwise read and write as text.
static FILE *open_binary(const char *path, const char *mode, FILE *standard) {
    if (strcmp(path, "-")) return fopen(path, mode);
#ifdef _WIN32
    _setmode(_fileno(standard), _O_BINARY);
#endif
    return standard;
}

// Whether opening `output` would empty `input`, which may be "-" for standard input.
static int is_same_file(const char *input, const char *output) {
    struct stat from, to;
    if ((strcmp(input, "-") ? stat(input, &from) : fstat(0, &from)) || stat(output, &to)) return 0;
    // Windows gives files no numbers.
    return from.st_ino ? from.st_dev == to.st_dev && from.st_ino == to.st_ino : !strcmp(input, output);
}

#endif
