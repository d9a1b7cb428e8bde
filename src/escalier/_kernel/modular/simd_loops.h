/* The loops of simd.h, written once over vectors of WIDTH 64-bit lanes. simd.c defines:
 *   MUL, MUL_UNSIGNED   the 64-bit products of the low halves of the lanes
 *   LOAD_HIGH           a vector from memory, with the high halves of its lanes in the low ones
 *   MUL_PAIRS           in each half of a lane, the sum of two products of 16-bit values; optional
 *   SIGNED_HIGH         with it, the high halves of the lanes
 *   SPLAT_LOW           one 32-bit value in the low half of every lane; with MUL_PAIRS, in both
 *   WIDEN               WIDTH 32-bit values from memory, one a lane
 *   TO_DOUBLE           the lanes as doubles, if there is an instruction for that
 *   NONZERO             a bit for each lane that is not zero
 */
#define VECS (ES_LANES / WIDTH)
#define vec NAME(vec)
#define uvec NAME(uvec)
#define dvec NAME(dvec)
typedef int64_t vec __attribute__((vector_size(8 * WIDTH), may_alias));
typedef uint64_t uvec __attribute__((vector_size(8 * WIDTH), may_alias));
typedef double dvec __attribute__((vector_size(8 * WIDTH)));
#define SPLAT(c) ((vec){0} + (c))
#define HIGH(a) ((vec)((uvec)(a) >> 32))

INLINE dvec NAME(to_double)(vec a) {
#ifdef TO_DOUBLE
    return TO_DOUBLE(a);
#endif
    dvec high = (dvec)(HIGH(a) ^ 0x4330000080000000LL) - (0x1p52 + 0x1p31);
    return high * 0x1p32 + ((dvec)((a & LOW) | 0x4330000000000000LL) - 0x1p52);
}

/* The nearest integers to values below 2^51. */
INLINE vec NAME(to_integer)(dvec a) { return (vec)(a + 0x1.8p52) - 0x4338000000000000LL; }

INLINE vec NAME(centre)(vec a, int64_t prime, int64_t half) {
    return a - ((vec)(a > half) & prime) + ((vec)(a < -half) & prime);
}

INLINE size_t NAME(collect)(const es_modulus *m, int64_t *block, uint8_t *touched, size_t begin,
                            size_t end, uint32_t *columns, unsigned *live,
                            unsigned (*settle)(const es_modulus *, int64_t *), const int lanes) {
    const es_modulus local = *m;
    size_t kept = 0, count = list_touched(touched, begin, end, columns);
    unsigned all = 0;
    for (size_t j = 0; j < count; j++) {
        unsigned nonzero = settle(&local, block + (size_t)columns[j] * lanes);
        columns[kept] = columns[j];
        kept += nonzero != 0;
        all |= nonzero;
    }
    *live = all;
    return kept;
}

/* ---- Narrow primes ----
 * A fold keeps a sum's class and leaves room for 8 more products, for every prime below 2^31. */

INLINE vec NAME(fold)(vec a, vec radix) { return (a & LOW) + MUL(HIGH(a), radix); }

INLINE vec NAME(narrow_residue)(const es_modulus *m, vec a) {
    a = NAME(fold)(a, SPLAT(m->radix));
    vec quotient = NAME(to_integer)(NAME(to_double)(a) * m->inverse);
    vec remainder = a - MUL(quotient, SPLAT(m->prime)); /* right in its low half */
    return NAME(centre)(MUL(remainder, SPLAT(1)), m->prime, m->half);
}

INLINE unsigned NAME(settle_lanes)(const es_modulus *m, int64_t *column, const int lanes) {
    const es_modulus local = *m;
    unsigned nonzero = 0;
    UNROLLED for (int v = 0; v < lanes / WIDTH; v++) {
        vec residue = NAME(narrow_residue)(&local, ((vec *)column)[v]);
        ((vec *)column)[v] = residue;
        nonzero |= (unsigned)NONZERO(residue) << (v * WIDTH);
    }
    return nonzero;
}

INLINE void NAME(request)(const int64_t *block, size_t column, const int lanes) {
    const int64_t *sums = block + column * lanes;
    PIN(sums, "r");
    UNROLLED for (int lane = 0; lane < lanes; lane += 8) __builtin_prefetch(sums + lane, 1);
}

/* `count` and the arguments after it are constants in every use, so the factors stay in registers.
 * Only the `first` pass over some columns fetches and touches them. */
INLINE void NAME(update_tile)(int64_t radix, int64_t *block, uint8_t *touched,
                              const uint32_t *columns, size_t begin, size_t end,
                              const void *const *rows, const int64_t *const *factors,
                              const int count, const int folding, const int lanes,
                              const int first) {
    const int32_t *row[8]; /* indices count up to zero, which spares a register */
    UNROLLED for (int i = 0; i < count; i++) row[i] = (const int32_t *)rows[i] + end;
    columns += end;
#ifdef PLAIN_LOOPS
    int32_t x[8][ES_LANES];
    for (int i = 0; i < count; i++)
        for (int lane = 0; lane < lanes; lane++) x[i][lane] = (int32_t)factors[i][lane];
    for (ptrdiff_t j = begin - end; j; j++) {
        size_t index = columns[j];
        int64_t *column = block + index * lanes;
        int32_t c[8];
        UNROLLED for (int i = 0; i < count; i++) c[i] = row[i][j];
        for (int lane = 0; lane < lanes; lane++) {
            int64_t sum = column[lane];
            if (folding) sum = (sum & LOW) + (int64_t)(int32_t)(sum >> 32) * (int32_t)radix;
            UNROLLED for (int i = 0; i < count; i++) sum += (int64_t)c[i] * x[i][lane];
            column[lane] = sum;
        }
        if (first) touched[index] = 1;
    }
#else
    vec x[8][VECS], sum[VECS];
    UNROLLED for (int i = 0; i < count; i++)
        UNROLLED for (int v = 0; v < lanes / WIDTH; v++) x[i][v] = ((const vec *)factors[i])[v];
    for (ptrdiff_t j = begin - end; j; j++) {
        if (first) NAME(request)(block, columns[j + ES_AHEAD], lanes);
        size_t index = columns[j];
        if (first) touched[index] = 1;
        vec *column = (vec *)(block + index * lanes);
        PIN(column, "r");
        UNROLLED for (int v = 0; v < lanes / WIDTH; v++) {
            sum[v] = column[v];
            if (folding) sum[v] = (sum[v] & LOW) + MUL(LOAD_HIGH(column + v), SPLAT(radix));
        }
        UNROLLED for (int i = 0; i < count; i++) {
            vec c = SPLAT_LOW(row[i][j]);
            UNROLLED for (int v = 0; v < lanes / WIDTH; v++) {
                sum[v] += MUL(c, x[i][v]);
                PIN(sum[v], "v");
            }
        }
        UNROLLED for (int v = 0; v < lanes / WIDTH; v++) column[v] = sum[v];
    }
#endif
}

INLINE void NAME(update_narrow)(int64_t radix, int64_t *block, uint8_t *touched,
                                const uint32_t *columns, size_t length, const void *const *rows,
                                const int64_t *const *factors, int count, const int folding,
                                const int lanes) {
#define TILE(i, n, first)                                                                  \
    NAME(update_tile)(radix, block, touched, columns, begin, end, rows + i, factors + i, n, \
                      folding, lanes, first)
    size_t tile = count > 8 ? 128 : length; /* columns that stay in the first-level cache */
    int odd = (count - 1) % 8 + 1;
    for (size_t begin = 0; begin < length; begin += tile) {
        size_t end = begin + tile < length ? begin + tile : length;
        switch (odd) {
        case 1: TILE(0, 1, 1); break;
        case 2: TILE(0, 2, 1); break;
        case 3: TILE(0, 3, 1); break;
        case 4: TILE(0, 4, 1); break;
        case 5: TILE(0, 5, 1); break;
        case 6: TILE(0, 6, 1); break;
        case 7: TILE(0, 7, 1); break;
        default: TILE(0, 8, 1);
        }
        for (int done = odd; done < count; done += 8) TILE(done, 8, 0);
    }
#undef TILE
}

#define UPDATE(name, folding, lanes)                                                               \
    static TARGET void NAME(name)(const es_modulus *m, int64_t *block, uint8_t *touched,           \
                                  const uint32_t *columns, size_t length, const void *const *rows, \
                                  const int64_t *const *factors, int count) {                      \
        NAME(update_narrow)(m->radix, block, touched, columns, length, rows, factors, count,       \
                            folding, lanes);                                                       \
    }
UPDATE(update_folding, 1, ES_LANES)
UPDATE(update_tiny, 0, ES_LANES)
UPDATE(update_half, 1, ES_LANES / 2)
#undef UPDATE

static inline TARGET unsigned NAME(settle_narrow)(const es_modulus *m, int64_t *column) {
    return NAME(settle_lanes)(m, column, ES_LANES);
}

static inline TARGET unsigned NAME(settle_half)(const es_modulus *m, int64_t *column) {
    return NAME(settle_lanes)(m, column, ES_LANES / 2);
}

static TARGET void NAME(combine_narrow)(const es_modulus *m, int64_t *out, const void *matrix,
                                        size_t count, size_t width, const int64_t *weights) {
    const vec radix = SPLAT(m->radix);
    memset(out, 0, width * sizeof *out);
    for (size_t next = 0; next < count;) {
        const int32_t *row[8];
        vec weight[8];
        UNROLLED for (int i = 0; i < 8; i++, next++) {
            while (next < count && !weights[next]) next++;
            row[i] = (const int32_t *)matrix + (next < count ? next : 0) * width;
            weight[i] = SPLAT(next < count ? weights[next] : 0);
        }
        for (size_t j = 0; j < width; j += WIDTH) {
            vec sum = NAME(fold)(*(vec *)(out + j), radix);
            UNROLLED for (int i = 0; i < 8; i++) sum += MUL(WIDEN(row[i] + j), weight[i]);
            *(vec *)(out + j) = sum;
        }
    }
    for (size_t j = 0; j < width; j += ES_LANES) NAME(settle_narrow)(m, out + j);
}

/* ---- Short primes ----
 * Residues have 16 bits, and a sum of 8 products has 32. So one instruction multiplies two rows
 * into twice the lanes: low halves stand for one vector of a column, high ones for the next. */

#ifdef MUL_PAIRS
typedef uint32_t NAME(halves) __attribute__((vector_size(8 * WIDTH), aligned(4), may_alias));

/* Entries of two rows side by side. It reads nothing past `length`. */
INLINE void NAME(pair_rows)(uint32_t *out, const uint32_t *a, const uint32_t *b, size_t length) {
    const size_t step = 2 * WIDTH;
    for (size_t j = 0; j < length && length < step; j++) out[j] = (a[j] & 0xFFFF) | b[j] << 16;
    for (size_t next = 0; next < length && length >= step; next += step) {
        size_t j = next + step <= length ? next : length - step;
        *(NAME(halves) *)(out + j) =
            (*(const NAME(halves) *)(a + j) & 0xFFFF) | *(const NAME(halves) *)(b + j) << 16;
    }
}

static TARGET void NAME(update_short)(const es_modulus *m, int64_t *block, uint8_t *touched,
                                      const uint32_t *columns, size_t length,
                                      const void *const *rows, const int64_t *const *factors,
                                      int count) {
    if (count <= 4 || length < 12) {
        NAME(update_tiny)(m, block, touched, columns, length, rows, factors, count);
        return;
    }
    enum { TILE = 96 };
    const int pairs = (count + 7) / 8 * 4;
    uint32_t c[ES_PANEL / 2][TILE];
    vec x[ES_PANEL / 2][VECS / 2];
    for (int i = 0; i < 2 * pairs; i++)
        UNROLLED for (int v = 0; v < VECS / 2; v++) {
            const uvec *factor = (const uvec *)factors[i < count ? i : 0] + 2 * v;
            uvec both = (factor[0] & 0xFFFF) | (factor[1] & 0xFFFF) << 32;
            if (i % 2 == 0) x[i / 2][v] = SPLAT(0);
            if (i < count) x[i / 2][v] |= (vec)(both << i % 2 * 16);
        }
    for (size_t begin = 0; begin < length; begin += TILE) {
        const size_t size = length - begin < TILE ? length - begin : TILE;
        for (int i = 0; i < 2 * pairs; i += 2)
            NAME(pair_rows)(c[i / 2], (const uint32_t *)rows[i < count ? i : 0] + begin,
                            (const uint32_t *)rows[i + 1 < count ? i + 1 : 0] + begin, size);
        for (size_t j = 0; j < size; j++) {
            NAME(request)(block, columns[begin + j + ES_AHEAD], ES_LANES);
            size_t index = columns[begin + j];
            vec sum[VECS], *column = (vec *)(block + index * ES_LANES);
            UNROLLED for (int v = 0; v < VECS; v++) sum[v] = column[v];
            UNROLLED for (int i = 0; i < ES_PANEL / 2; i += 4) {
                if (i >= pairs) break;
                UNROLLED for (int v = 0; v < VECS / 2; v++) {
                    NAME(halves) part = {0};
                    UNROLLED for (int k = i; k < i + 4; k++)
                        part += (NAME(halves))MUL_PAIRS(SPLAT_LOW(c[k][j]), x[k][v]);
                    sum[2 * v] += MUL(part, SPLAT(1));
                    sum[2 * v + 1] += SIGNED_HIGH((vec)part);
                }
            }
            UNROLLED for (int v = 0; v < VECS; v++) column[v] = sum[v];
            touched[index] = 1;
        }
    }
}
#endif

/* ---- Wide primes ----
 * c * x is low(c) * x + high(c) * (2^32 x mod p), with both factors cut into three limbs of 21
 * bits. The three sums of limb products give the value modulo 2^64 exactly and its quotient by p
 * in floating point, and so the remainder. Sums in a block are at most p / 2 and a little. */

INLINE vec NAME(wide_remainder)(const es_modulus *m, uvec wrapped, dvec value) {
    return (vec)(wrapped - (uvec)NAME(to_integer)(value * m->inverse) * (uint64_t)m->prime);
}

INLINE vec NAME(wide_join)(const es_modulus *m, vec old, const vec sum[3]) {
    uvec wrapped = (uvec)old + (uvec)sum[0] + ((uvec)sum[1] << 21) + ((uvec)sum[2] << 42);
    dvec value = NAME(to_double)(old) + NAME(to_double)(sum[0]) +
                 NAME(to_double)(sum[1]) * 0x1p21 + NAME(to_double)(sum[2]) * 0x1p42;
    return NAME(wide_remainder)(m, wrapped, value);
}

INLINE void NAME(wide_split)(const es_modulus *m, vec x, vec limb[6]) {
    vec shifted = NAME(wide_remainder)(m, (uvec)x << 32, NAME(to_double)(x) * 0x1p32);
    x += (vec)(x < 0) & m->prime;
    shifted += (vec)(shifted < 0) & m->prime;
    UNROLLED for (int k = 0; k < 3; k++) {
        limb[k] = (vec)((uvec)x >> 21 * k) & 0x1FFFFF;
        limb[3 + k] = (vec)((uvec)shifted >> 21 * k) & 0x1FFFFF;
    }
}

INLINE void NAME(wide_add)(vec sum[3], vec low, vec high, const vec limb[6]) {
    UNROLLED for (int k = 0; k < 3; k++)
        sum[k] += MUL_UNSIGNED(low, limb[k]) + MUL(high, limb[3 + k]);
}

static inline TARGET unsigned NAME(settle_wide)(const es_modulus *m, int64_t *column) {
    unsigned nonzero = 0;
    for (int v = 0; v < VECS; v++) {
        vec residue = NAME(centre)(((vec *)column)[v], m->prime, m->half);
        ((vec *)column)[v] = residue;
        nonzero |= (unsigned)NONZERO(residue) << (v * WIDTH);
    }
    return nonzero;
}

static TARGET void NAME(update_wide)(const es_modulus *m, int64_t *block, uint8_t *touched,
                                     const uint32_t *columns, size_t length,
                                     const void *const *rows, const int64_t *const *factors,
                                     int count) {
    const es_modulus local = *m;
    vec limbs[ES_PANEL][VECS][6];
    for (int i = 0; i < count; i++)
        for (int v = 0; v < VECS; v++)
            NAME(wide_split)(&local, ((const vec *)factors[i])[v], limbs[i][v]);
    for (size_t j = 0; j < length; j++) {
        vec *column = (vec *)(block + (size_t)columns[j] * ES_LANES);
        for (int v = 0; v < VECS; v += 2) {
            vec left[3] = {{0}}, right[3] = {{0}};
            for (int i = 0; i < count; i++) {
                vec c = SPLAT(((const int64_t *)rows[i])[j]), high = HIGH(c);
                NAME(wide_add)(left, c, high, limbs[i][v]);
                NAME(wide_add)(right, c, high, limbs[i][v + 1]);
            }
            column[v] = NAME(wide_join)(&local, column[v], left);
            column[v + 1] = NAME(wide_join)(&local, column[v + 1], right);
        }
        touched[columns[j]] = 1;
    }
}

static TARGET void NAME(combine_wide)(const es_modulus *m, int64_t *out, const void *matrix,
                                      size_t count, size_t width, const int64_t *weights) {
    vec limbs[ES_PANEL][6], c;
    memset(out, 0, width * sizeof *out);
    for (size_t first = 0; first < count; first += ES_PANEL) {
        size_t rows = count - first < ES_PANEL ? count - first : ES_PANEL;
        for (size_t i = 0; i < rows; i++) NAME(wide_split)(m, SPLAT(weights[first + i]), limbs[i]);
        for (size_t j = 0; j < width; j += WIDTH) {
            vec sum[3] = {{0}};
            for (size_t i = 0; i < rows; i++) {
                memcpy(&c, (const int64_t *)matrix + (first + i) * width + j, sizeof c);
                NAME(wide_add)(sum, c, HIGH(c), limbs[i]);
            }
            *(vec *)(out + j) = NAME(wide_join)(m, *(vec *)(out + j), sum);
        }
    }
    for (size_t j = 0; j < width; j += ES_LANES) NAME(settle_wide)(m, out + j);
}

#define COLLECT(kind, lanes)                                                                      \
    static TARGET size_t NAME(collect_##kind)(const es_modulus *m, int64_t *block,                \
                                              uint8_t *touched, size_t begin, size_t end,         \
                                              uint32_t *columns, unsigned *live) {                \
        return NAME(collect)(m, block, touched, begin, end, columns, live, NAME(settle_##kind),   \
                             lanes);                                                              \
    }
COLLECT(narrow, ES_LANES)
COLLECT(half, ES_LANES / 2)
COLLECT(wide, ES_LANES)
#undef COLLECT

static void NAME(install)(es_modulus *m) {
    int wide = m->size == 8;
    m->update = wide ? NAME(update_wide)
                     : m->prime < TINY_PRIME ? NAME(update_tiny) : NAME(update_folding);
#ifdef MUL_PAIRS
    if (m->prime < SHORT_PRIME) m->update = NAME(update_short);
#endif
    m->settle = wide ? NAME(settle_wide) : NAME(settle_narrow);
    m->collect = wide ? NAME(collect_wide) : NAME(collect_narrow);
    m->combine = wide ? NAME(combine_wide) : NAME(combine_narrow);
    if (m->lanes < ES_LANES) {
        m->update = NAME(update_half);
        m->settle = NAME(settle_half);
        m->collect = NAME(collect_half);
    }
}

#undef NAME
#undef TARGET
#undef WIDTH
#undef PLAIN_LOOPS
#undef MUL
#undef MUL_UNSIGNED
#undef SPLAT_LOW
#undef LOAD_HIGH
#undef MUL_PAIRS
#undef SIGNED_HIGH
#undef WIDEN
#undef TO_DOUBLE
#undef NONZERO
