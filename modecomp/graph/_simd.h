/* The two loops that every entry of a matrix passes through, each in AVX2 and in portable C.
 * Both versions of a loop give the same results; the caller picks one at run time. */

#ifndef MODECOMP_SIMD_H
#define MODECOMP_SIMD_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && defined(__x86_64__)
#define MC_AVX2 __attribute__((target("avx2,popcnt")))
#include <immintrin.h>
#endif

static inline int mc_has_avx2(void) {
#ifdef MC_AVX2
    return __builtin_cpu_supports("avx2") != 0;
#else
    return 0;
#endif
}

static inline void mc_prefetch(const void *address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}

/* The number of the lowest set bit of a word that is not 0. */
static inline int mc_lowest_bit(uint64_t word) {
#ifdef __GNUC__
    return __builtin_ctzll(word);
#else
    int bit = 0;
    while (!(word >> bit & 1))
        bit++;
    return bit;
#endif
}

/* ---- The gate's audit ------------------------------------------------------------------- */

typedef struct {
    uint32_t keys[4];
    uint32_t largest_column;
    int unsorted;
    int has_diagonal;
    /* Entries (u, w) and (w, u) add opposite amounts, so a symmetric pattern leaves 0. */
    uint64_t imbalance;
} mc_audit;

/* An entry adds the product of two odd keyed hashes of u + w and |w - u|, signed like w - u. */
static inline void mc_audit_portable(mc_audit *audit, const int32_t *rows, const int32_t *columns,
                                     ptrdiff_t count) {
    mc_audit seen = *audit;
    for (ptrdiff_t k = 0; k < count; k++) {
        uint32_t row = (uint32_t)rows[k], column = (uint32_t)columns[k];
        uint32_t negative = -((column - row) >> 31);
        uint32_t distance = ((column - row) ^ negative) - negative;
        uint32_t p = ((row + column) ^ seen.keys[0]) * seen.keys[1];
        uint32_t q = (distance ^ seen.keys[2]) * seen.keys[3];
        uint32_t a = (((p ^ (q >> 15)) | 1) ^ negative) - negative;
        uint32_t b = distance ? (q ^ (p >> 15)) | 1 : 0;
        seen.imbalance += (uint64_t)((int64_t)(int32_t)a * (int32_t)b);
    }
    for (ptrdiff_t k = 0; k < count; k++) {
        uint32_t column = (uint32_t)columns[k];
        seen.largest_column = column > seen.largest_column ? column : seen.largest_column;
        seen.has_diagonal |= rows[k] == columns[k];
    }
    for (ptrdiff_t k = 1; k < count; k++)
        seen.unsorted |= (rows[k - 1] == rows[k]) & (columns[k - 1] >= columns[k]);
    *audit = seen;
}

#ifdef MC_AVX2
#define MC_LOAD(pointer) _mm256_loadu_si256((const __m256i *)(pointer))
#define MC_STORE(pointer, lanes) _mm256_storeu_si256((__m256i *)(pointer), lanes)
#define MC_SPREAD(value) _mm256_set1_epi32((int)(value))

MC_AVX2 static inline void mc_audit_avx2(mc_audit *audit, const int32_t *rows,
                                         const int32_t *columns, ptrdiff_t count) {
    const __m256i key0 = MC_SPREAD(audit->keys[0]), key1 = MC_SPREAD(audit->keys[1]);
    const __m256i key2 = MC_SPREAD(audit->keys[2]), key3 = MC_SPREAD(audit->keys[3]);
    const __m256i one = MC_SPREAD(1);
    __m256i largest = MC_SPREAD(0), unsorted = largest, imbalance = largest, nearest = one;
    ptrdiff_t k = 0;
    for (; k + 8 < count; k += 8) {
        __m256i row = MC_LOAD(rows + k), column = MC_LOAD(columns + k);
        __m256i ascends = _mm256_cmpgt_epi32(MC_LOAD(columns + k + 1), column);
        __m256i same_row = _mm256_cmpeq_epi32(MC_LOAD(rows + k + 1), row);
        unsorted |= _mm256_andnot_si256(ascends, same_row);
        largest = _mm256_max_epu32(largest, column);

        __m256i difference = _mm256_sub_epi32(column, row);
        __m256i distance = _mm256_abs_epi32(difference);
        nearest = _mm256_min_epu32(nearest, distance);
        __m256i p = _mm256_mullo_epi32(_mm256_add_epi32(row, column) ^ key0, key1);
        __m256i q = _mm256_mullo_epi32(distance ^ key2, key3);
        __m256i a = _mm256_sign_epi32((p ^ _mm256_srli_epi32(q, 15)) | one, difference);
        __m256i b = (q ^ _mm256_srli_epi32(p, 15)) | one;
        __m256i odd = _mm256_mul_epi32(_mm256_shuffle_epi32(a, 0xF5), _mm256_shuffle_epi32(b, 0xF5));
        imbalance = _mm256_add_epi64(imbalance, _mm256_add_epi64(_mm256_mul_epi32(a, b), odd));
    }
    for (int lane = 0; lane < 4; lane++)
        audit->imbalance += (uint64_t)imbalance[lane];
    uint32_t columns_seen[8];
    MC_STORE(columns_seen, largest);
    for (int lane = 0; lane < 8; lane++)
        if (columns_seen[lane] > audit->largest_column)
            audit->largest_column = columns_seen[lane];
    audit->unsorted |= !_mm256_testz_si256(unsorted, unsorted);
    audit->has_diagonal |= !_mm256_testc_si256(nearest, one);
    mc_audit_portable(audit, rows + k, columns + k, count - k);
}
#endif

/* Add the entries (rows[k], columns[k]) to the audit. They come in the order of storage. */
static inline void mc_audit_entries(int vectorized, mc_audit *audit, const int32_t *rows,
                                    const int32_t *columns, ptrdiff_t count) {
#ifdef MC_AVX2
    if (vectorized) {
        mc_audit_avx2(audit, rows, columns, count);
        return;
    }
#endif
    mc_audit_portable(audit, rows, columns, count);
}

/* ---- The sieve's scan ------------------------------------------------------------------- */

/* What a vertex adds to a fingerprint. A multiplier of 0 makes every fingerprint equal. */
static inline uint32_t mc_mix(int32_t vertex, uint32_t multiplier) {
    uint32_t product = ((uint32_t)vertex + 1) * multiplier;
    return product ^ (product >> 15);
}

static inline ptrdiff_t mc_scan_portable(const int32_t *vertices, ptrdiff_t count,
                                         const uint8_t *state, uint8_t skipped,
                                         uint32_t multiplier, uint32_t *sums, int32_t *unvisited) {
    ptrdiff_t found = 0;
    uint32_t sum = sums[0];
    for (ptrdiff_t k = 0; k < count; k++) {
        int32_t vertex = vertices[k];
        uint8_t code = state[vertex];
        sum += mc_mix(vertex, multiplier) & -(uint32_t)(code != skipped);
        sums[k + 1] = sum;
        unvisited[found] = vertex;
        found += code == 0;
    }
    return found;
}

#ifdef MC_AVX2
/* For each mask of 8 lanes, the numbers of its set lanes, one a byte. */
#define MC_COUNT(mask, lane) __builtin_popcount((mask) & ((1 << (lane)) - 1))
#define MC_LANE(mask, lane) ((uint64_t)((mask) >> (lane) & 1) * (lane) << 8 * MC_COUNT(mask, lane))
#define MC_1(m) (MC_LANE(m, 1) | MC_LANE(m, 2) | MC_LANE(m, 3) | MC_LANE(m, 4) | \
                 MC_LANE(m, 5) | MC_LANE(m, 6) | MC_LANE(m, 7))
#define MC_4(m) MC_1(m), MC_1(m + 1), MC_1(m + 2), MC_1(m + 3)
#define MC_16(m) MC_4(m), MC_4(m + 4), MC_4(m + 8), MC_4(m + 12)
#define MC_64(m) MC_16(m), MC_16(m + 16), MC_16(m + 32), MC_16(m + 48)

MC_AVX2 static inline ptrdiff_t mc_scan_avx2(const int32_t *vertices, ptrdiff_t count,
                                             const uint8_t *state, uint8_t skipped,
                                             uint32_t multiplier, uint32_t *sums,
                                             int32_t *unvisited) {
    static const uint64_t set_lanes[256] = {MC_64(0), MC_64(64), MC_64(128), MC_64(192)};
    const __m256i factor = MC_SPREAD(multiplier), skip = MC_SPREAD(skipped);
    __m256i carry = MC_SPREAD(sums[0]);
    ptrdiff_t found = 0, k = 0;
    for (; k + 8 <= count; k += 8) {
        /* Byte loads, because hardware gathers are slower on many processors. */
        const int32_t *v = vertices + k;
        __m256i code = _mm256_cvtepu8_epi32(_mm_setr_epi8(
            state[v[0]], state[v[1]], state[v[2]], state[v[3]],
            state[v[4]], state[v[5]], state[v[6]], state[v[7]], 0, 0, 0, 0, 0, 0, 0, 0));
        __m256i vertex = MC_LOAD(v);

        __m256i product = _mm256_mullo_epi32(_mm256_add_epi32(vertex, MC_SPREAD(1)), factor);
        __m256i sum = _mm256_andnot_si256(_mm256_cmpeq_epi32(code, skip),
                                          product ^ _mm256_srli_epi32(product, 15));
        sum = _mm256_add_epi32(sum, _mm256_slli_epi64(sum, 32));
        sum = _mm256_add_epi32(sum, _mm256_slli_si256(_mm256_shuffle_epi32(sum, 0x55), 8));
        __m256i halves = _mm256_shuffle_epi32(sum, 0xFF);
        __m256i swapped = _mm256_permute2x128_si256(halves, halves, 1);
        sum = _mm256_add_epi32(sum, _mm256_blend_epi32(swapped, MC_SPREAD(0), 0x0F));
        MC_STORE(sums + k + 1, _mm256_add_epi32(sum, carry));
        carry = _mm256_add_epi32(carry, _mm256_add_epi32(halves, swapped));

        int mask = _mm256_movemask_ps((__m256)_mm256_cmpeq_epi32(code, MC_SPREAD(0)));
        __m256i lanes = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)&set_lanes[mask]));
        MC_STORE(unvisited + found, _mm256_permutevar8x32_epi32(vertex, lanes));
        found += __builtin_popcount(mask);
    }
    return found + mc_scan_portable(vertices + k, count - k, state, skipped, multiplier,
                                    sums + k, unvisited + found);
}
#endif

/* Set sums[k + 1] to sums[k] plus the mix of vertices[k], left out if its state is `skipped`.
 * List the vertices of state 0 in `unvisited`, which has room for `count`; return how many. */
static inline ptrdiff_t mc_scan(int vectorized, const int32_t *vertices, ptrdiff_t count,
                                const uint8_t *state, uint8_t skipped, uint32_t multiplier,
                                uint32_t *sums, int32_t *unvisited) {
#ifdef MC_AVX2
    if (vectorized)
        return mc_scan_avx2(vertices, count, state, skipped, multiplier, sums, unvisited);
#endif
    return mc_scan_portable(vertices, count, state, skipped, multiplier, sums, unvisited);
}

#endif
