/* The inner loops of all linear algebra modulo a prime.
 *
 * A block holds ES_LANES matrix rows, interleaved: a column is ES_LANES consecutive 64-bit sums,
 * aligned to 64 bytes. A residue is centred, of absolute value at most p / 2. In arrays it is an
 * int32_t if p < 2^31 (a narrow prime) and an int64_t otherwise (a wide one).
 */
#ifndef ESCALIER_SIMD_H
#define ESCALIER_SIMD_H

#include <stddef.h>
#include <stdint.h>

enum { ES_LANES = 16, ES_PANEL = 32 };
enum { ES_PORTABLE, ES_AVX2, ES_AVX512 };

typedef struct es_modulus es_modulus;

struct es_modulus {
    int64_t prime, half;
    int64_t radix; /* 2^32 as a residue */
    double inverse;
    int size; /* bytes of a residue in an array */
    int level;
    int lanes; /* of a block for `update` and `settle`: ES_LANES, or half as many */

    /* For j < length: block[columns[j]] += sum of rows[i][j] * factors[i] over i < count, and
     * touched[columns[j]] = 1. Factors are settled columns, and count is at most ES_PANEL. */
    void (*update)(const es_modulus *modulus, int64_t *block, uint8_t *touched,
                   const uint32_t *columns, size_t length, const void *const *rows,
                   const int64_t *const *factors, int count);

    /* Turn the sums of one column into residues. Returns a bit for each lane that is not zero. */
    unsigned (*settle)(const es_modulus *modulus, int64_t *column);

    /* out = weights * matrix, for `count` rows of `width` residues; ES_LANES divides width. */
    void (*combine)(const es_modulus *modulus, int64_t *out, const void *matrix, size_t count,
                    size_t width, const int64_t *weights);
};

/* The widest instruction set that this processor runs. */
int es_best_level(void);

/* Choose the loops for a prime below 2^63, at `level` or the best one below it that runs here. */
void es_modulus_init(es_modulus *modulus, int64_t prime, int level);

/* Switch to blocks of half as many lanes, which cost about half. Wide primes stay as they are. */
void es_modulus_halve(es_modulus *modulus);

#endif
