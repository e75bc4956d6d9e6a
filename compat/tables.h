// Cyclic codes shared among the drop-in's handles, and kept for the next one.
#ifndef CORRIGO_FEC_TABLES_H
#define CORRIGO_FEC_TABLES_H

#include <corrigo.h>

// All that defines a code but its length.
typedef struct {
    uint32_t bits, poly, first_root, root_step, roots;
} family;

// A code of the family with `length` symbols or more, or NULL with the cause in `why`.
const corrigo_rs *tables_acquire(family wanted, size_t length, const char **why);
void tables_release(const corrigo_rs *rs);

// CCSDS (255,223), which is made once and kept until the library is unloaded.
const corrigo_rs *tables_ccsds(int dual, const char **why);

#endif
