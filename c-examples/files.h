// What the examples that read and write files share.
#ifndef FILES_H
#define FILES_H

#include <string.h>
#include <sys/stat.h>

// Whether opening `output` would empty `input`, which may be "-" for standard input.
static int is_same_file(const char *input, const char *output) {
    struct stat from, to;
    if ((strcmp(input, "-") ? stat(input, &from) : fstat(0, &from)) || stat(output, &to)) return 0;
    // Windows gives files no numbers.
    return from.st_ino ? from.st_dev == to.st_dev && from.st_ino == to.st_ino : !strcmp(input, output);
}

#endif
