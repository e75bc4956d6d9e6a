// CORRIGO_BACKEND forces a back end, and an unknown one is an error. Built as C99 and as C++.
#include <corrigo.h>
#include <string.h>

#include "check.h"

int main(void) {
    const char *asked = getenv("CORRIGO_BACKEND");
    corrigo_rm *rm = NULL;
    corrigo_field *field = NULL;
    float values[2] = {1, 2};
    CHECK(asked && strcmp(corrigo_version(), CORRIGO_VERSION) == 0 && !*corrigo_last_error());
    int known = strcmp(asked, "portable") == 0;
    corrigo_status expected = known ? CORRIGO_OK : CORRIGO_ERROR_BACKEND;
    CHECK(corrigo_rm_new(5, &rm) == expected);
    CHECK(corrigo_field_new_prime(7, &field) == expected);
    CHECK(corrigo_hadamard_f32(1, values, 2) == expected);
    CHECK(strcmp(corrigo_backend(), known ? "portable" : "none") == 0);
    CHECK(known || strstr(corrigo_last_error(), asked));
    corrigo_rm_free(rm);
    corrigo_field_free(field);
    return 0;
}
