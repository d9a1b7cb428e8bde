/* Compiles simd_loops.h once for each instruction set, and chooses among them at run time. */
#include "simd.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLLED _Pragma("GCC unroll 16")
#define AHEAD 12 /* columns between asking for one and using it */
#define LOW 0xFFFFFFFFLL

/* Sums of up to 2^31 products of residues below this fit 64 bits without any folding. */
#define TINY_PRIME (1 << 17)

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
#include <immintrin.h>

#define NAME(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define WIDTH 4
#define MUL(a, b) ((vec)_mm256_mul_epi32((__m256i)(a), (__m256i)(b)))
#define MUL_UNSIGNED(a, b) ((vec)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))
#define SPLAT_LOW(c) ((vec)_mm256_set1_epi32(c))
#define WIDEN(p) ((vec)_mm256_cvtepi32_epi64(_mm_loadu_si128((const __m128i *)(p))))
#define NONZERO(a) (15 ^ _mm256_movemask_pd((__m256d)((a) == 0)))
#include "simd_loops.h"

#define NAME(name) name##_avx512
#define TARGET __attribute__((target("avx512f,avx512dq")))
#define WIDTH 8
#define MUL(a, b) ((vec)_mm512_mul_epi32((__m512i)(a), (__m512i)(b)))
#define MUL_UNSIGNED(a, b) ((vec)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))
#define SPLAT_LOW(c) ((vec)_mm512_set1_epi32(c))
#define WIDEN(p) ((vec)_mm512_cvtepi32_epi64(_mm256_loadu_si256((const __m256i *)(p))))
#define NONZERO(a) _mm512_test_epi64_mask((__m512i)(a), (__m512i)(a))
#include "simd_loops.h"
#endif

int es_best_level(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return ES_AVX512;
    if (__builtin_cpu_supports("avx2")) return ES_AVX2;
#endif
    return ES_PORTABLE;
}

static void install(es_modulus *modulus) {
    install_portable(modulus);
#if defined(__x86_64__)
    if (modulus->level == ES_AVX2) install_avx2(modulus);
    if (modulus->level == ES_AVX512) install_avx512(modulus);
#endif
}

void es_modulus_halve(es_modulus *modulus) {
    if (modulus->size == 4) modulus->lanes = ES_LANES / 2;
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
