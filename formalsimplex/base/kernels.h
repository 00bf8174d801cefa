/* The few loops that need vector or bit instructions. kernels.py says what each does, in NumPy. */
#ifndef FORMALSIMPLEX_KERNELS_H
#define FORMALSIMPLEX_KERNELS_H
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

#include "processor.h"

/* Marks come in blocks of 64 words. Before each stands a word that is 0 only if all of them are, so a scan costs no more
   in a large model than in a small one. A scan that finds a block empty clears that word. */
#define FS_FLAG(at) (((at) >> 12) * 65)
#define FS_WORD(at) (((at) >> 6) + ((at) >> 12) + 1)

static inline void fs_mark(unsigned long long *marks, size_t at) {
    marks[FS_FLAG(at)] = 1;
    marks[FS_WORD(at)] |= 1ULL << (at & 63);
}

static inline ptrdiff_t fs_next_marked(unsigned long long *marks, ptrdiff_t from, ptrdiff_t size) {
    ptrdiff_t at = from & ~(ptrdiff_t)63;
    unsigned long long bits = marks[FS_WORD(at)] & (~0ULL << (from & 63));
    while (!bits) {
        at += 64;
        if (!(at & 4095)) {
            if (from <= at - 4096) marks[FS_FLAG(at - 4096)] = 0;
            while (at <= size && !marks[FS_FLAG(at)]) at += 4096;
        }
        if (at > size) return size;
        bits = marks[FS_WORD(at)];
    }
    return at + fs_lowest_bit(bits);
}

static inline ptrdiff_t fs_take_last_marked(unsigned long long *marks, ptrdiff_t from) {
    ptrdiff_t at = from & ~(ptrdiff_t)63;
    while (!marks[FS_WORD(at)]) {
        if (!(at & 4095)) { /* There is no mark above `from`, so this block is empty. */
            marks[FS_FLAG(at)] = 0;
            while (at > 0 && !marks[FS_FLAG(at - 4096)]) at -= 4096;
        }
        if ((at -= 64) < 0) return -1;
    }
    int bit = fs_highest_bit(marks[FS_WORD(at)]);
    marks[FS_WORD(at)] ^= 1ULL << bit;
    return at + bit;
}

FS_KERNEL(ptrdiff_t, return, fs_count_marked, (marks, last),
          const unsigned long long *marks, ptrdiff_t last) {
    ptrdiff_t count = 0;
    for (ptrdiff_t at = 0; at <= last; at += 4096)
        for (ptrdiff_t word = 0; marks[FS_FLAG(at)] && word < 64 && at + 64 * word <= last; word++)
            count += fs_count_bits(marks[FS_WORD(at) + word]);
    return count;
}

#ifdef FS_X86
/* No compiler finds the compress instruction by itself. Each of these two does the first size / 8 * 8 entries. */
FS_FOR_AVX512 static ptrdiff_t
fs_compress_by_eights(const double *full, const double *scale, const int *label, ptrdiff_t size, double least,
                      int *index, double *value) {
    ptrdiff_t count = 0;
    __m256i positions = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (ptrdiff_t i = 0; i + 8 <= size; i += 8) {
        __m512d values = _mm512_loadu_pd(full + i);
        if (scale) values = _mm512_mul_pd(values, _mm512_loadu_pd(scale + i));
        __m256i labels = label ? _mm256_loadu_si256((const __m256i *)(label + i)) : positions;
        __mmask8 kept = _mm512_cmp_pd_mask(_mm512_abs_pd(values), _mm512_set1_pd(least), _CMP_GT_OQ);
        _mm512_storeu_pd(value + count, _mm512_maskz_compress_pd(kept, values));
        _mm256_storeu_si256((__m256i *)(index + count), _mm256_maskz_compress_epi32(kept, labels));
        positions = _mm256_add_epi32(positions, _mm256_set1_epi32(8));
        count += _mm_popcnt_u32(kept);
    }
    return count;
}

/* AVX2 has no such instruction. For each set of kept lanes, this table lists their 32-bit halves, a byte each. */
static const unsigned long long FS_KEPT_HALVES[16] = {
    0, 0x0100, 0x0302, 0x03020100, 0x0504, 0x05040100, 0x05040302, 0x050403020100,
    0x0706, 0x07060100, 0x07060302, 0x070603020100, 0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100};
static const int FS_KEPT_LANES[16] = {0, 0, 0x01, 0x0100, 0x02, 0x0200, 0x0201, 0x020100,
                                      0x03, 0x0300, 0x0301, 0x030100, 0x0302, 0x030200, 0x030201, 0x03020100};

FS_FOR_AVX2 static ptrdiff_t
fs_compress_by_fours(const double *full, const double *scale, const int *label, ptrdiff_t size, double least,
                     int *index, double *value) {
    ptrdiff_t count = 0;
    __m128i positions = _mm_setr_epi32(0, 1, 2, 3);
    for (ptrdiff_t i = 0; i < size / 8 * 8; i += 4) {
        __m256d values = _mm256_loadu_pd(full + i);
        if (scale) values = _mm256_mul_pd(values, _mm256_loadu_pd(scale + i));
        __m128i labels = label ? _mm_loadu_si128((const __m128i *)(label + i)) : positions;
        __m256d sizes = _mm256_andnot_pd(_mm256_set1_pd(-0.0), values);
        int kept = _mm256_movemask_pd(_mm256_cmp_pd(sizes, _mm256_set1_pd(least), _CMP_GT_OQ));
        __m256i halves = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(FS_KEPT_HALVES[kept]));
        __m128i lanes = _mm_cvtepu8_epi32(_mm_cvtsi32_si128(FS_KEPT_LANES[kept]));
        _mm256_storeu_ps((float *)(value + count), _mm256_permutevar8x32_ps(_mm256_castpd_ps(values), halves));
        _mm_storeu_ps((float *)(index + count), _mm_permutevar_ps(_mm_castsi128_ps(labels), lanes));
        positions = _mm_add_epi32(positions, _mm_set1_epi32(4));
        count += _mm_popcnt_u32(kept);
    }
    return count;
}
#endif

static inline ptrdiff_t fs_compress(const double *full, const double *scale, const int *label, ptrdiff_t size,
                                    double least, int *index, double *value) {
    ptrdiff_t count = 0, i = 0;
#ifdef FS_X86
    int lanes = fs_lanes();
    if (lanes == 8) count = fs_compress_by_eights(full, scale, label, size, least, index, value);
    if (lanes == 4) count = fs_compress_by_fours(full, scale, label, size, least, index, value);
    if (lanes > 2) i = size / 8 * 8;
#endif
    for (; i < size; i++) {
        index[count] = label ? label[i] : (int)i;
        value[count] = scale ? full[i] * scale[i] : full[i];
        count += fabs(value[count]) > least;
    }
    return count;
}

FS_KERNEL(double, return, fs_merits, (out, value, low, high, weight, tolerance, size),
          double *__restrict out, const double *value, const double *low, const double *high, const double *weight,
          double tolerance, ptrdiff_t size) {
    union { double real; long long bits; } merit, best;
    long long most = 0; /* Positive floats are in the order of their bits, and clang vectorises only this maximum. */
    for (ptrdiff_t i = 0; i < size; i++) {
        double below = low[i] - value[i], above = value[i] - high[i], gain = below > above ? below : above;
        gain = gain > tolerance ? gain : 0;
        out[i] = gain * gain / weight[i];
        merit.real = out[i] > 0 ? out[i] : 0;
        most = merit.bits > most ? merit.bits : most;
    }
    best.bits = most;
    return best.real;
}

FS_KERNEL(void, , fs_add_multiple, (out, line, factor, length),
          double *__restrict out, const double *__restrict line, double factor, ptrdiff_t length) {
    FS_IN_VECTORS
    for (ptrdiff_t i = 0; i < length; i++) out[i] += factor * line[i];
}

/* Four lines at a time, so that `out` is loaded and stored a quarter as often. */
FS_KERNEL(void, , fs_add_lines, (out, table, length, line, factor, count),
          double *__restrict out, const double *__restrict table, ptrdiff_t length, const int *line,
          const double *factor, ptrdiff_t count) {
    ptrdiff_t k = 0;
    for (; k + 4 <= count; k += 4) {
        const double *a = table + line[k] * length, *b = table + line[k + 1] * length;
        const double *c = table + line[k + 2] * length, *d = table + line[k + 3] * length;
        double fa = factor[k], fb = factor[k + 1], fc = factor[k + 2], fd = factor[k + 3];
        FS_IN_VECTORS
        for (ptrdiff_t i = 0; i < length; i++) out[i] += (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
    }
    for (; k < count; k++) {
        const double *a = table + line[k] * length;
        FS_IN_VECTORS
        for (ptrdiff_t i = 0; i < length; i++) out[i] += factor[k] * a[i];
    }
}

FS_KERNEL(void, , fs_dot_lines, (out, table, length, vector, count),
          double *__restrict out, const double *__restrict table, ptrdiff_t length, const double *__restrict vector,
          ptrdiff_t count) {
    for (ptrdiff_t k = 0; k < count; k++) {
        const double *a = table + k * length;
        double sum = 0;
        FS_SUM_IN_VECTORS(sum)
        for (ptrdiff_t i = 0; i < length; i++) sum += a[i] * vector[i];
        out[k] = sum;
    }
}

/* A tile of 4 lines by 4 terms keeps its 16 factors in registers, and a stretch of FS_STRETCH entries of those lines
   stays in the first cache through all the terms. `count` and `terms` are multiples of 4. */
#define FS_STRETCH 256
#define FS_LINE(a) out[a * length + i] = out[a * length + i] - f[a][0] * p - f[a][1] * q - f[a][2] * r - f[a][3] * s
FS_KERNEL(void, , fs_subtract_products, (table, count, length, along, across, terms),
          double *__restrict table, ptrdiff_t count, ptrdiff_t length, const double *__restrict along,
          const double *__restrict across, ptrdiff_t terms) {
    for (ptrdiff_t j = 0; j < count; j += 4)
        for (ptrdiff_t first = 0; first < length; first += FS_STRETCH)
            for (ptrdiff_t k = 0; k < terms; k += 4) {
                double f[4][4], *out = table + j * length;
                const double *in = along + k * length;
                ptrdiff_t last = first + FS_STRETCH < length ? first + FS_STRETCH : length;
                for (int a = 0; a < 4; a++)
                    for (int b = 0; b < 4; b++) f[a][b] = across[(k + b) * count + j + a];
                FS_IN_VECTORS
                for (ptrdiff_t i = first; i < last; i++) {
                    double p = in[i], q = in[length + i], r = in[2 * length + i], s = in[3 * length + i];
                    FS_LINE(0); FS_LINE(1); FS_LINE(2); FS_LINE(3);
                }
            }
}
#endif
