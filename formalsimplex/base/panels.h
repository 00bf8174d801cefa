/* The dense kernels of the supernodal factorisation, and its threads' signals. panels.py says what each does, in NumPy.
   A panel is stored by rows, so an update reads its source in place and only the narrow operand is packed. */
#ifndef FORMALSIMPLEX_PANELS_H
#define FORMALSIMPLEX_PANELS_H
#include <string.h>

#include "kernels.h"

#define FS_STRIP 8 /* Columns of a tile: two AVX2 registers. */
#define FS_TILE 6  /* Its rows. Twelve sums, two operands and one broadcast fill the 16 registers. */

#if defined(__GNUC__)
#include <sched.h>
#define FS_INLINE static inline __attribute__((always_inline))
#define fs_take_ticket(counter) __atomic_fetch_add(counter, 1, __ATOMIC_RELAXED)
#define fs_signal(flag) __atomic_store_n(flag, 1, __ATOMIC_RELEASE)
#define fs_is_signalled(flag) __atomic_load_n(flag, __ATOMIC_ACQUIRE)
#define fs_yield() sched_yield()
typedef double fs_four __attribute__((vector_size(32), aligned(8), may_alias));
#define FS_EACH_ROW(step) step(0) step(1) step(2) step(3) step(4) step(5)
#define FS_CLEAR(r) fs_four left##r = {0, 0, 0, 0}, right##r = {0, 0, 0, 0};
#define FS_ADD(r) left##r += row[r][k] * left; right##r += row[r][k] * right;
#define FS_STORE(r) *(fs_four *)sums[r] = left##r; *(fs_four *)(sums[r] + 4) = right##r;

FS_INLINE void fs_tile(double sums[FS_TILE][FS_STRIP], const double *const *row, const double *strip, ptrdiff_t terms) {
    FS_EACH_ROW(FS_CLEAR)
    for (ptrdiff_t k = 0; k < terms; k++) {
        fs_four left = *(const fs_four *)(strip + FS_STRIP * k), right = *(const fs_four *)(strip + FS_STRIP * k + 4);
        FS_EACH_ROW(FS_ADD)
    }
    FS_EACH_ROW(FS_STORE)
}
#else
#define FS_INLINE static inline
#define fs_take_ticket(counter) _InterlockedExchangeAdd((volatile long *)(counter), 1)
#define fs_signal(flag) _InterlockedExchange((volatile long *)(flag), 1)
#define fs_is_signalled(flag) _InterlockedOr((volatile long *)(flag), 0)
#define fs_yield() ((void)0)

FS_INLINE void fs_tile(double sums[FS_TILE][FS_STRIP], const double *const *row, const double *strip, ptrdiff_t terms) {
    for (int r = 0; r < FS_TILE; r++)
        for (int c = 0; c < FS_STRIP; c++) {
            sums[r][c] = 0;
            for (ptrdiff_t k = 0; k < terms; k++) sums[r][c] += row[r][k] * strip[FS_STRIP * k + c];
        }
}
#endif

/* Strip after strip, and within a strip term after term. The last strip is padded with zeros. */
FS_INLINE void fs_pack(double *__restrict packed, const double *source, ptrdiff_t stride, const double *pivot,
                       ptrdiff_t terms, ptrdiff_t columns) {
    for (ptrdiff_t j = 0; j < (columns + FS_STRIP - 1) / FS_STRIP * FS_STRIP; j++) {
        double *out = packed + j / FS_STRIP * FS_STRIP * terms + j % FS_STRIP;
        for (ptrdiff_t k = 0; k < terms; k++) out[FS_STRIP * k] = j < columns ? source[j * stride + k] * pivot[k] : 0;
    }
}

FS_INLINE void fs_subtract_strip(double *__restrict out, const double *sums, const int *column, ptrdiff_t count) {
    if (count == FS_STRIP && column[FS_STRIP - 1] - column[0] == FS_STRIP - 1) {
        out += column[0];
#pragma omp simd
        for (int c = 0; c < FS_STRIP; c++) out[c] -= sums[c];
    } else
        for (ptrdiff_t c = 0; c < count; c++) out[column[c]] -= sums[c];
}

/* For one or two columns, where a strip would be mostly padding. */
FS_INLINE void fs_update_by_dots(double *target, ptrdiff_t width, const int *place, const double *source,
                                 ptrdiff_t stride, const double *pivot, ptrdiff_t terms, ptrdiff_t rows,
                                 ptrdiff_t columns, double *__restrict line) {
    for (ptrdiff_t j = 0; j < columns; j++) {
        for (ptrdiff_t k = 0; k < terms; k++) line[k] = source[j * stride + k] * pivot[k];
        for (ptrdiff_t i = j; i < rows; i++) {
            double sum = 0;
#pragma omp simd reduction(+ : sum)
            for (ptrdiff_t k = 0; k < terms; k++) sum += source[i * stride + k] * line[k];
            target[place[i] * width + place[j]] -= sum;
        }
    }
}

FS_VECTORISED void fs_update_panel(double *target, ptrdiff_t width, const int *place, const double *source,
                                   ptrdiff_t stride, const double *pivot, ptrdiff_t terms, ptrdiff_t rows,
                                   ptrdiff_t columns, double *packed) {
    if (columns <= 2) {
        fs_update_by_dots(target, width, place, source, stride, pivot, terms, rows, columns, packed);
        return;
    }
    fs_pack(packed, source, stride, pivot, terms, columns);
    for (ptrdiff_t i = 0; i < rows; i += FS_TILE) {
        ptrdiff_t height = rows - i < FS_TILE ? rows - i : FS_TILE;
        const double *row[FS_TILE];
        for (int r = 0; r < FS_TILE; r++) row[r] = source + (i + (r < height ? r : 0)) * stride;
        for (ptrdiff_t j = 0; j < columns && j < i + height; j += FS_STRIP) {
            double sums[FS_TILE][FS_STRIP];
            ptrdiff_t count = columns - j < FS_STRIP ? columns - j : FS_STRIP;
            for (ptrdiff_t r = 0; r < height; r++) fs_prefetch(target + place[i + r] * width + place[j]);
            fs_tile(sums, row, packed + j * terms, terms);
            for (ptrdiff_t r = 0; r < height; r++)
                fs_subtract_strip(target + place[i + r] * width, sums[r], place + j, count);
        }
    }
}

/* A whole strip is multiplied by the corner's inverse, in tiles. A narrower one is solved for, row by row. */
FS_VECTORISED void fs_divide_rows(double *block, ptrdiff_t width, ptrdiff_t rows, const double *corner,
                                  const double *pivot, ptrdiff_t columns) {
    double scale[FS_STRIP] = {0}, inverse[FS_STRIP][FS_STRIP] = {{0}}, sums[FS_TILE][FS_STRIP];
    ptrdiff_t tiled = columns == FS_STRIP && rows >= 2 * FS_TILE ? rows / FS_TILE * FS_TILE : 0;
    for (ptrdiff_t j = 0; j < columns; j++) scale[j] = 1 / pivot[j];
    for (ptrdiff_t i = tiled ? -FS_STRIP : 0; i < rows - tiled; i++) { /* First the rows of the identity, if needed. */
        double x[FS_STRIP], *row = i < 0 ? inverse[i + FS_STRIP] : block + (tiled + i) * width;
        if (i < 0) row[i + FS_STRIP] = 1;
        for (ptrdiff_t j = 0; j < columns; j++) {
            x[j] = row[j];
            for (ptrdiff_t k = 0; k < j; k++) x[j] -= x[k] * corner[j * width + k];
            row[j] = x[j] * scale[j];
        }
    }
    for (ptrdiff_t i = 0; i < tiled; i += FS_TILE) {
        const double *row[FS_TILE];
        for (int r = 0; r < FS_TILE; r++) row[r] = block + (i + r) * width;
        fs_tile(sums, row, inverse[0], FS_STRIP);
        for (int r = 0; r < FS_TILE; r++) memcpy(block + (i + r) * width, sums[r], sizeof sums[r]);
    }
}

/* A narrow panel's loops are too short for vectors, and are unrolled for each width. */
#define FS_BY_WIDTH(solve)                                   \
    switch (width) {                                         \
    case 1: solve(x, own, panel, 1, row, rows); break;       \
    case 2: solve(x, own, panel, 2, row, rows); break;       \
    case 3: solve(x, own, panel, 3, row, rows); break;       \
    case 4: solve(x, own, panel, 4, row, rows); break;       \
    default: solve(x, own, panel, width, row, rows);         \
    }

FS_INLINE double fs_dot(const double *a, const double *b, const ptrdiff_t length) {
    double even = 0, odd = 0;
    ptrdiff_t half = length >= 16 ? length / 8 * 4 : 0;
#pragma omp simd reduction(+ : even, odd)
    for (ptrdiff_t k = 0; k < half; k++) even += a[k] * b[k], odd += a[half + k] * b[half + k];
    for (ptrdiff_t k = 2 * half; k < length; k++) even += a[k] * b[k];
    return even + odd;
}

FS_INLINE void fs_forward_of(double *x, double *own, const double *panel, const ptrdiff_t width, const int *row,
                             ptrdiff_t rows) {
    for (ptrdiff_t i = 1; i < width; i++) own[i] -= fs_dot(panel + i * width, own, i);
    for (ptrdiff_t i = width; i < rows; i++) x[row[i]] -= fs_dot(panel + i * width, own, width);
}

FS_INLINE void fs_backward_of(const double *x, double *__restrict own, const double *panel, const ptrdiff_t width,
                              const int *row, ptrdiff_t rows) {
    ptrdiff_t i = width;
    for (; i + 4 <= rows; i += 4) {
        const double *a = panel + i * width, p = x[row[i]], q = x[row[i + 1]], r = x[row[i + 2]], s = x[row[i + 3]];
        for (ptrdiff_t k = 0; k < width; k++)
            own[k] -= (p * a[k] + q * a[width + k]) + (r * a[2 * width + k] + s * a[3 * width + k]);
    }
    for (; i < rows; i++)
        for (ptrdiff_t k = 0; k < width; k++) own[k] -= x[row[i]] * panel[i * width + k];
    for (i = width - 1; i > 0; i--) {
        double p = own[i];
        for (ptrdiff_t k = 0; k < i; k++) own[k] -= p * panel[i * width + k];
    }
}

FS_VECTORISED void fs_forward_panel(double *x, const double *panel, ptrdiff_t width, const int *row, ptrdiff_t rows) {
    double *own = x + row[0];
    FS_BY_WIDTH(fs_forward_of)
}

FS_VECTORISED void fs_backward_panel(double *x, const double *panel, ptrdiff_t width, const int *row, ptrdiff_t rows) {
    double *own = x + row[0];
    FS_BY_WIDTH(fs_backward_of)
}
#endif
