/* Compiles simd_loops.h once for each instruction set, and chooses among them at run time. */
#include "simd.h"

#include <string.h>
#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLLED _Pragma("GCC unroll 16")
#define LOW 0xFFFFFFFFLL

/* Keeps the compiler from rearranging the sums behind a value, which would spill registers. */
#define PIN(value, kind) __asm__("" : "+" kind(value))

/* Sums of up to 2^31 products of residues below this fit 64 bits without any folding. */
#define TINY_PRIME (1 << 17)
/* Sums of 8 products of residues below this fit 32 bits. */
#define SHORT_PRIME (1 << 15)

#include "simd_transpose.h"

/* List the touched columns in begin..end-1, clear their flags, and return their number. */
static size_t list_touched(uint8_t *touched, size_t begin, size_t end, uint32_t *columns) {
    size_t count = 0;
    for (uint64_t flags; begin + 8 <= end; begin += 8) {
        memcpy(&flags, touched + begin, 8);
        if (!flags) continue;
        UNROLLED for (int k = 0; k < 8; k++) {
            columns[count] = (uint32_t)(begin + k);
            count += touched[begin + k];
        }
        memset(touched + begin, 0, 8);
    }
    for (; begin < end; touched[begin++] = 0)
        if (touched[begin]) columns[count++] = (uint32_t)begin;
    return count;
}

#define NAME(name) name##_portable
#define TARGET
#define WIDTH 2
#define PLAIN_LOOPS
#define MUL(a, b) ((vec){(int64_t)(int32_t)(a)[0] * (int32_t)(b)[0], \
                         (int64_t)(int32_t)(a)[1] * (int32_t)(b)[1]})
#define MUL_UNSIGNED(a, b) ((vec){(int64_t)((uint64_t)(uint32_t)(a)[0] * (uint32_t)(b)[0]), \
                                  (int64_t)((uint64_t)(uint32_t)(a)[1] * (uint32_t)(b)[1])})
#define SPLAT_LOW(c) ((vec){(c), (c)})
#define WIDEN(p) ((vec){(p)[0], (p)[1]})
#define NONZERO(a) (((a)[0] != 0) | ((a)[1] != 0) << 1)
#include "simd_loops.h"

#if defined(__x86_64__)
#define NAME(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define WIDTH 4
#define MUL(a, b) ((vec)_mm256_mul_epi32((__m256i)(a), (__m256i)(b)))
#define MUL_UNSIGNED(a, b) ((vec)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))
#define LOAD_HIGH(p) ((vec)_mm256_movehdup_ps(*(const __m256 *)(p)))
#define MUL_PAIRS(a, b) _mm256_madd_epi16((__m256i)(a), (__m256i)(b))
#define SIGNED_HIGH(a) MUL(HIGH(a), SPLAT(1))
#define SPLAT_LOW(c) ((vec)_mm256_set1_epi32(c))
#define WIDEN(p) ((vec)_mm256_cvtepi32_epi64(_mm_loadu_si128((const __m128i *)(p))))
#define NONZERO(a) (15 ^ _mm256_movemask_pd((__m256d)((a) == 0)))
#include "simd_loops.h"

#define NAME(name) name##_avx512
#define TARGET __attribute__((target("avx512f,avx512dq,avx512bw")))
#define WIDTH 8
#define MUL(a, b) ((vec)_mm512_mul_epi32((__m512i)(a), (__m512i)(b)))
#define MUL_UNSIGNED(a, b) ((vec)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))
#define LOAD_HIGH(p) ((vec)_mm512_movehdup_ps(*(const __m512 *)(p)))
#define MUL_PAIRS(a, b) _mm512_madd_epi16((__m512i)(a), (__m512i)(b))
#define SIGNED_HIGH(a) ((a) >> 32)
#define SPLAT_LOW(c) ((vec)_mm512_set1_epi32(c))
#define WIDEN(p) ((vec)_mm512_cvtepi32_epi64(_mm256_loadu_si256((const __m256i *)(p))))
#define TO_DOUBLE(a) ((dvec)_mm512_cvtepi64_pd((__m512i)(a)))
#define NONZERO(a) _mm512_test_epi64_mask((__m512i)(a), (__m512i)(a))
#include "simd_loops.h"
#endif

/* ---- One row at a time, for matrices whose rows have few columns in common ---- */

static void update_single(const es_modulus *m, int64_t *block, uint8_t *touched,
                          const uint32_t *columns, size_t length, const void *const *rows,
                          const int64_t *const *factors, int count) {
    update_narrow_portable(m->radix, block, touched, columns, length, rows, factors, count, 1, 1);
}

static inline unsigned settle_single(const es_modulus *m, int64_t *column) {
    int64_t sum = (*column & LOW) + (*column >> 32) * m->radix;
    sum -= ((int64_t)((double)sum * m->inverse + (0x1p32 + 0.5)) - (1LL << 32)) * m->prime;
    *column = sum - (sum > m->half ? m->prime : 0) + (sum < -m->half ? m->prime : 0);
    return *column != 0;
}

static size_t collect_single(const es_modulus *m, int64_t *block, uint8_t *touched, size_t begin,
                             size_t end, uint32_t *columns, unsigned *live) {
    return collect_portable(m, block, touched, begin, end, columns, live, settle_single, 1);
}

int es_best_level(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
        return ES_AVX512;
    if (__builtin_cpu_supports("avx2")) return ES_AVX2;
#endif
    return ES_PORTABLE;
}

static void install(es_modulus *modulus) {
    install_portable(modulus);
    modulus->extract = extract_portable;
    modulus->deposit = deposit_portable;
    if (modulus->lanes == 1) {
        modulus->update = update_single;
        modulus->settle = settle_single;
        modulus->collect = collect_single;
        return;
    }
#if defined(__x86_64__)
    if (modulus->level == ES_AVX2) install_avx2(modulus);
    if (modulus->level == ES_AVX512) install_avx512(modulus);
    if (modulus->level >= ES_AVX2 && modulus->size == 4) {
        modulus->extract = extract_avx2;
        modulus->deposit = deposit_avx2;
    }
#endif
}

void es_modulus_fit(es_modulus *modulus, int rows) {
    if (modulus->size == 8) return;
    modulus->lanes = rows > ES_LANES / 2 ? ES_LANES : rows > 1 ? ES_LANES / 2 : 1;
    install(modulus);
}

void es_modulus_init(es_modulus *modulus, int64_t prime, int level) {
    int64_t radix = (1LL << 32) % prime;
    modulus->prime = prime;
    modulus->half = prime / 2;
    modulus->radix = radix > prime / 2 ? radix - prime : radix;
    modulus->inverse = 1.0 / (double)prime;
    modulus->size = prime >> 31 ? 8 : 4;
    modulus->level = level < es_best_level() ? level : es_best_level();
    modulus->lanes = ES_LANES;
    install(modulus);
}
