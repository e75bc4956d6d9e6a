// Protects a file or a pipe of any size, and repairs it, in constant memory.
//
//     protect encode [input [output]]
//     protect repair [input [output]]
//
// A path that is "-" or left out is a standard stream. The exit status is 1 if some words were
// beyond repair, and 2 for any other failure. The format is that of Python's RSCodec(32).
#include <corrigo.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { N = 255, K = 223, WORDS = 1024 };

typedef struct {
    unsigned long long read, corrected, failed;
} tally;

static int fail(const char *what, const char *why) {
    fprintf(stderr, "\nprotect: %s: %s\n", what, why);
    return 2;
}

static FILE *opened(const char *path, const char *mode, FILE *standard) {
    if (strcmp(path, "-")) return fopen(path, mode);
#ifdef _WIN32
    _setmode(_fileno(standard), _O_BINARY);
#endif
    return standard;
}

// Opening the output would empty the input.
static int is_same_file(const char *a, const char *b) {
    struct stat first, second;
    if (!strcmp(a, "-") || stat(a, &first) || stat(b, &second)) return 0;
    return first.st_ino ? first.st_dev == second.st_dev && first.st_ino == second.st_ino : !strcmp(a, b);
}

// Pieces of whole words give the same stream as the whole would.
static corrigo_status convert(const corrigo_rs *rs, int repairs, uint8_t *in, size_t in_len, uint8_t *out, size_t *out_len, tally *total) {
    corrigo_status status = (repairs ? corrigo_rs_stream_data_len : corrigo_rs_stream_len)(rs, in_len, out_len);
    if (status != CORRIGO_OK) return status;
    if (!repairs) return corrigo_rs_encode_stream_u8(rs, in, in_len, out, *out_len);

    int32_t results[WORDS];
    size_t words = (in_len + N - 1) / N;
    status = corrigo_rs_decode_stream_u8(rs, CORRIGO_RS_AUTO, in, in_len, NULL, 0, out, *out_len, results, words);
    for (size_t i = 0; status <= CORRIGO_UNCORRECTABLE && i < words; i++) {
        if (results[i] >= 0) total->corrected += (unsigned)results[i];
        else if (total->failed++ < 10) fprintf(stderr, "\rthe data from byte %llu on is left as it came\n", (total->read / N + i) * K);
    }
    return status == CORRIGO_UNCORRECTABLE ? CORRIGO_OK : status;
}

static int run(const corrigo_rs *rs, int repairs, FILE *input, FILE *output) {
    static uint8_t in[WORDS * N], out[WORDS * N];
    tally total = {0, 0, 0};
    size_t in_len, out_len;
    for (unsigned pieces = 1; (in_len = fread(in, 1, WORDS * (repairs ? N : K), input)) && !ferror(input); pieces++) {
        // What comes before a last word that is cut short is still worth having.
        size_t cut = repairs && in_len % N <= N - K ? in_len % N : 0;
        if (convert(rs, repairs, in, in_len - cut, out, &out_len, &total)) return fail("input", corrigo_last_error());
        if (fwrite(out, 1, out_len, output) != out_len) return fail("output", strerror(errno));
        if (cut) return fail("input", "the stream is cut short, inside the parity of its last word");
        total.read += in_len;
        if (pieces % 64 == 0) fprintf(stderr, "\r%llu MB read", total.read / 1000000);
    }
    if (ferror(input)) return fail("input", strerror(errno));
    if (fflush(output)) return fail("output", strerror(errno));
    fprintf(stderr, "\r%llu bytes read", total.read);
    if (repairs) fprintf(stderr, ", %llu repaired, %llu words beyond repair", total.corrected, total.failed);
    fputc('\n', stderr);
    return total.failed > 0;
}

int main(int argc, char **argv) {
    int repairs = argc > 1 && !strcmp(argv[1], "repair");
    if (argc < 2 || argc > 4 || (!repairs && strcmp(argv[1], "encode"))) {
        fputs("usage: protect encode|repair [input [output]]\n", stderr);
        return 2;
    }
    const char *from = argc > 2 ? argv[2] : "-", *to = argc > 3 ? argv[3] : "-";
    if (is_same_file(from, to)) return fail(to, "the output is the input");
    FILE *input = opened(from, "rb", stdin), *output = input ? opened(to, "wb", stdout) : NULL;
    if (!output) return fail(input ? to : from, strerror(errno));

    corrigo_field *field = NULL;
    corrigo_rs *rs = NULL;
    int status = corrigo_field_new_binary(8, 0x11d, &field) || corrigo_rs_new_cyclic(field, N, K, 0, 1, &rs)
                     ? fail("the code", corrigo_last_error())
                     : run(rs, repairs, input, output);
    corrigo_rs_free(rs);
    corrigo_field_free(field);
    fclose(input);
    return fclose(output) && status != 2 ? fail(to, strerror(errno)) : status;
}
