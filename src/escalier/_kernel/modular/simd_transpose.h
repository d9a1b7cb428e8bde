/* Moving residues between the columns of a block and plain rows: `extract` and `deposit`. */

/* The rows of a group of lanes, or NULL for the lanes that `mask` leaves out. */
static inline void find_rows(char **rows, const es_modulus *m, const void *first, size_t stride,
                             unsigned mask) {
    size_t count = 0;
    for (int lane = 0; lane < m->lanes; lane++)
        rows[lane] = mask >> lane & 1 ? (char *)first + count++ * stride * m->size : NULL;
}

static void extract_portable(const es_modulus *m, int64_t *block, const uint32_t *columns,
                             size_t length, void *first, size_t stride, unsigned mask) {
    char *rows[ES_LANES];
    const size_t lanes = m->lanes;
    find_rows(rows, m, first, stride, mask);
    if (lanes == 1 && rows[0]) {
        for (size_t j = 0; j < length; j++) {
            ((int32_t *)first)[j] = (int32_t)block[columns[j]];
            block[columns[j]] = 0;
        }
        return;
    }
    for (size_t j = 0; j < length; j++) {
        int64_t *column = block + columns[j] * lanes;
        for (size_t lane = 0; lane < lanes; lane++) {
            if (rows[lane] && m->size == 4) ((int32_t *)rows[lane])[j] = (int32_t)column[lane];
            if (rows[lane] && m->size == 8) ((int64_t *)rows[lane])[j] = column[lane];
            column[lane] = 0;
        }
    }
}

static void deposit_portable(const es_modulus *m, int64_t *block, uint8_t *touched,
                             const uint32_t *columns, size_t length, const void *first,
                             size_t stride, int count) {
    const int size = m->size, lanes = m->lanes;
    for (size_t j = 0; j < length; j++) {
        int64_t *column = block + (size_t)columns[j] * lanes;
        for (int lane = 0; lane < count; lane++)
            column[lane] = size == 4 ? ((const int32_t *)first)[lane * stride + j]
                                     : ((const int64_t *)first)[lane * stride + j];
        touched[columns[j]] = 1;
    }
}

#if defined(__x86_64__)
/* Both work on tiles of four lanes and eight columns, as four by four pairs of residues. */
#define TARGET __attribute__((target("avx2")))

INLINE void transpose_pairs(__m256i v[4]) {
    __m256i a = _mm256_unpacklo_epi64(v[0], v[1]), b = _mm256_unpackhi_epi64(v[0], v[1]);
    __m256i c = _mm256_unpacklo_epi64(v[2], v[3]), d = _mm256_unpackhi_epi64(v[2], v[3]);
    v[0] = _mm256_permute2x128_si256(a, c, 0x20);
    v[1] = _mm256_permute2x128_si256(b, d, 0x20);
    v[2] = _mm256_permute2x128_si256(a, c, 0x31);
    v[3] = _mm256_permute2x128_si256(b, d, 0x31);
}

static TARGET void extract_avx2(const es_modulus *m, int64_t *block, const uint32_t *columns,
                                size_t length, void *first, size_t stride, unsigned mask) {
    char *rows[ES_LANES];
    const size_t lanes = m->lanes;
    size_t j;
    find_rows(rows, m, first, stride, mask);
    for (j = 0; j + 8 <= length; j += 8) {
        __m256i *tile[8], v[4];
        UNROLLED for (int k = 0; k < 8; k++) tile[k] = (__m256i *)(block + columns[j + k] * lanes);
        for (size_t part = 0; part < lanes / 4; part++) {
            UNROLLED for (int k = 0; k < 4; k++) {
                __m256i *even = tile[2 * k] + part, *odd = tile[2 * k + 1] + part;
                v[k] = _mm256_blend_epi32(*even, _mm256_slli_epi64(*odd, 32), 0xAA);
                *even = *odd = _mm256_setzero_si256();
            }
            transpose_pairs(v);
            UNROLLED for (int k = 0; k < 4; k++)
                if (rows[4 * part + k])
                    _mm256_storeu_si256((__m256i *)(rows[4 * part + k] + 4 * j), v[k]);
        }
    }
    extract_portable(m, block, columns + j, length - j, (int32_t *)first + j, stride, mask);
}

static TARGET void deposit_avx2(const es_modulus *m, int64_t *block, uint8_t *touched,
                                const uint32_t *columns, size_t length, const void *first,
                                size_t stride, int count) {
    const __m256i one = _mm256_set1_epi64x(1);
    const size_t lanes = m->lanes;
    size_t j;
    for (j = 0; j + 8 <= length; j += 8) {
        __m256i *tile[8], v[4];
        UNROLLED for (int k = 0; k < 8; k++) {
            tile[k] = (__m256i *)(block + columns[j + k] * lanes);
            touched[columns[j + k]] = 1;
        }
        for (int part = 0; 4 * part < count; part++) {
            const int32_t *corner = (const int32_t *)first + 4 * part * stride + j;
            UNROLLED for (int k = 0; k < 4; k++)
                v[k] = 4 * part + k < count
                           ? _mm256_loadu_si256((const void *)(corner + k * stride))
                           : _mm256_setzero_si256();
            transpose_pairs(v);
            UNROLLED for (int k = 0; k < 4; k++) {
                tile[2 * k][part] = _mm256_mul_epi32(v[k], one);
                tile[2 * k + 1][part] = _mm256_mul_epi32(_mm256_srli_epi64(v[k], 32), one);
            }
        }
    }
    deposit_portable(m, block, touched, columns + j, length - j, (const int32_t *)first + j, stride,
                     count);
}

#undef TARGET
#endif
