// The types of sample that soft.c reads.
#ifndef SAMPLES_H
#define SAMPLES_H

#include <stdint.h>
#include <string.h>

typedef enum { FLOAT32, FLOAT64, INT8, INT16, TYPES } sample_type;

static const struct {
    const char *name;
    size_t size;
} SAMPLES[TYPES] = {{"float32", 4}, {"float64", 8}, {"int8", 1}, {"int16", 2}};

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

#endif
