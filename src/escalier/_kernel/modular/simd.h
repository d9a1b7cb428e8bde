/* The inner loops of all linear algebra modulo a prime.
 *
 * A block holds up to ES_LANES matrix rows, interleaved: a column is one 64-bit sum for each lane.
 * It starts on a multiple of 64 bytes. A residue is centred, of absolute value at most p / 2. In
 * arrays it is an int32_t if p < 2^31 (a narrow prime) and an int64_t otherwise (a wide one).
 */
#ifndef ESCALIER_SIMD_H
#define ESCALIER_SIMD_H

#include <stddef.h>
#include <stdint.h>

enum { ES_LANES = 16, ES_PANEL = 32, ES_AHEAD = 12 };
enum { ES_PORTABLE, ES_AVX2, ES_AVX512 };

typedef struct es_modulus es_modulus;

struct es_modulus {
    int64_t prime, half;
    int64_t radix; /* 2^32 as a residue */
    double inverse;
    int size; /* bytes of a residue in an array */
    int level;
    int lanes; /* of a block: ES_LANES, half as many, or one */

    /* For j < length: block[columns[j]] += sum of rows[i][j] * factors[i] over i < count, and
     * touched[columns[j]] = 1. Factors are settled columns, and count is at most ES_PANEL.
     * It reads ES_AHEAD entries past the last of `columns`, only as hints for the cache. */
    void (*update)(const es_modulus *modulus, int64_t *block, uint8_t *touched,
                   const uint32_t *columns, size_t length, const void *const *rows,
                   const int64_t *const *factors, int count);

    /* Turn the sums of one column into residues. Returns a bit for each lane that is not zero. */
    unsigned (*settle)(const es_modulus *modulus, int64_t *column);

    /* Settle the touched columns in begin..end-1 and clear their flags. List those that are not
     * zero, return their number, and set a bit in `live` for each lane that is not zero. */
    size_t (*collect)(const es_modulus *modulus, int64_t *block, uint8_t *touched, size_t begin,
                      size_t end, uint32_t *columns, unsigned *live);

    /* Copy the lanes in `mask` of settled columns to rows, `stride` residues apart. Then clear
     * these columns. */
    void (*extract)(const es_modulus *modulus, int64_t *block, const uint32_t *columns,
                    size_t length, void *rows, size_t stride, unsigned mask);

    /* Copy rows to the first `count` lanes of columns that are zero, and touch those. */
    void (*deposit)(const es_modulus *modulus, int64_t *block, uint8_t *touched,
                    const uint32_t *columns, size_t length, const void *rows, size_t stride,
                    int count);

    /* out = weights * matrix, for `count` rows of `width` residues; ES_LANES divides width. */
    void (*combine)(const es_modulus *modulus, int64_t *out, const void *matrix, size_t count,
                    size_t width, const int64_t *weights);
};

/* The widest instruction set that this processor runs. */
int es_best_level(void);

/* Choose the loops for a prime below 2^63, at `level` or the best one below it that runs here. */
void es_modulus_init(es_modulus *modulus, int64_t prime, int level);

/* Switch to the narrowest blocks that hold so many rows. Wide primes stay as they are. */
void es_modulus_fit(es_modulus *modulus, int rows);

#endif
