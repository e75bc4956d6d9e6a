// The types of sample that soft.c reads, and a guess at which of them a file holds.
#ifndef SAMPLES_H
#define SAMPLES_H

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef enum { FLOAT32, FLOAT64, INT8, INT16, TYPES } sample_type;

static const struct {
    const char *name, *option;
    size_t size;
} SAMPLES[TYPES] = {{"float32", "-t float32", 4}, {"float64", "-t float64", 8}, {"int8", "-b", 1}, {"int16", "-t int16", 2}};

static double sample(sample_type type, const unsigned char *bytes, size_t i) {
    union {
        float float32;
        double float64;
        int8_t int8;
        int16_t int16;
    } value;
    memcpy(&value, bytes + i * SAMPLES[type].size, SAMPLES[type].size);
    return type == FLOAT32 ? value.float32 : type == FLOAT64 ? value.float64 : type == INT8 ? value.int8 : value.int16;
}

// Other data, read as floats, has exponents all over their range. A demodulator's stay near one another.
static int are_floats(sample_type type, const unsigned char *bytes, size_t len) {
    size_t count = len / SAMPLES[type].size, near = 0, nonzero = 0;
    for (size_t i = 1; i < count; i++) {
        double ratio = fabs(sample(type, bytes, i) / sample(type, bytes, i - 1));
        double size = fabs(sample(type, bytes, i));
        nonzero += size != 0;
        near += size > 1e-12 && size < 1e12 && ratio > 1e-3 && ratio < 1e3;
    }
    return 10 * near > 9 * nonzero && nonzero;
}

// The low and the high bytes of int16 are spread differently, and the even and the odd ones of int8 alike.
static int are_int16(const unsigned char *bytes, size_t len) {
    long excess[16] = {0}, distance = 0;
    for (size_t i = 0; i + 1 < len; i += 2) excess[bytes[i] >> 4]++, excess[bytes[i + 1] >> 4]--;
    for (int i = 0; i < 16; i++) distance += labs(excess[i]);
    // Chance alone gives about 3 sqrt(len).
    return (double)distance > 6 * sqrt((double)len);
}

static sample_type likeliest_type(const unsigned char *bytes, size_t len) {
    if (are_floats(FLOAT32, bytes, len)) return FLOAT32;
    if (are_floats(FLOAT64, bytes, len)) return FLOAT64;
    return are_int16(bytes, len) ? INT16 : INT8;
}

#endif
