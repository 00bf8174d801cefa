/* The dense kernels of the supernodal factorisation. panels.py says what each does, in NumPy.
   A panel is stored by rows, so an update reads its source in place and only the narrow operand is packed. */
#ifndef FORMALSIMPLEX_PANELS_H
#define FORMALSIMPLEX_PANELS_H
#include <string.h>

#include "kernels.h"

#define FS_STRIP 8 /* Columns of a tile: one AVX-512 register, two of AVX2, or four of NEON. */
#define FS_TILE 6  /* Its rows. With AVX2, twelve sums, two operands and one broadcast fill the 16 registers. */

/* `sums` becomes the product of FS_TILE rows with a strip. All its sums stay in registers through all the terms. */
#define FS_TILE_IN(vector, lanes, zero, load, store, add_product)                                          \
    {                                                                                                      \
        vector sum[FS_TILE][FS_STRIP / lanes];                                                             \
        FS_EACH_SUM(lanes) sum[r][c] = zero;                                                               \
        for (ptrdiff_t k = 0; k < terms; k++)                                                              \
            FS_EACH_SUM(lanes) sum[r][c] = add_product(sum[r][c], row[r][k], load(strip + FS_STRIP * k + lanes * c)); \
        FS_EACH_SUM(lanes) store(sums[r] + lanes * c, sum[r][c]);                                          \
    }
#define FS_EACH_SUM(lanes) \
    FS_UNROLLED for (int r = 0; r < FS_TILE; r++) FS_UNROLLED for (int c = 0; c < FS_STRIP / lanes; c++)
#define FS_LOAD(from) (*(const vector *)(from))
#define FS_STORE(to, value) (*(vector *)(to) = (value))
#define FS_ADD_PRODUCT(sum, number, vector) ((sum) + (number) * (vector))
#define FS_ADD_PRODUCT_AVX2(sum, number, vector) _mm256_fmadd_pd(_mm256_set1_pd(number), vector, sum)

FS_INLINE void fs_tile(const int lanes, double sums[FS_TILE][FS_STRIP], const double *const *row, const double *strip,
                       ptrdiff_t terms) {
#ifdef __GNUC__
#define FS_TILE_OF(width)                                                                  \
    if (lanes == width) {                                                                  \
        typedef double vector __attribute__((vector_size(8 * width), aligned(8), may_alias)); \
        FS_TILE_IN(vector, width, (vector){0}, FS_LOAD, FS_STORE, FS_ADD_PRODUCT)          \
    }
    FS_TILE_OF(2) FS_TILE_OF(4) FS_TILE_OF(8)
#else /* MSVC has no vector types, but it has intrinsics. */
#ifdef FS_X86
    if (lanes > 2) {
        FS_TILE_IN(__m256d, 4, _mm256_setzero_pd(), _mm256_loadu_pd, _mm256_storeu_pd, FS_ADD_PRODUCT_AVX2)
        _mm256_zeroupper(); /* The code around this is SSE2, which is slow while the upper halves are in use. */
        return;
    }
#endif
    typedef double vector;
    FS_TILE_IN(vector, 1, 0, FS_LOAD, FS_STORE, FS_ADD_PRODUCT)
#endif
}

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
        FS_IN_VECTORS
        for (int c = 0; c < FS_STRIP; c++) out[c] -= sums[c];
    } else
        for (ptrdiff_t c = 0; c < count; c++) out[column[c]] -= sums[c];
}

/* For one or two columns, where a strip would be mostly padding. */
FS_INLINE void fs_update_by_dots(double *target, ptrdiff_t width, const int *place, const double *source,
                                 ptrdiff_t stride, const double *pivot, ptrdiff_t terms, ptrdiff_t rows,
                                 ptrdiff_t columns, double *__restrict line) {
    for (ptrdiff_t j = 0; j < columns; j++) {
        FS_IN_VECTORS
        for (ptrdiff_t k = 0; k < terms; k++) line[k] = source[j * stride + k] * pivot[k];
        for (ptrdiff_t i = j; i < rows; i++) {
            double sum = 0;
            FS_SUM_IN_VECTORS(sum)
            for (ptrdiff_t k = 0; k < terms; k++) sum += source[i * stride + k] * line[k];
            target[place[i] * width + place[j]] -= sum;
        }
    }
}

FS_KERNEL(void, , fs_update_panel, (target, width, place, source, stride, pivot, terms, rows, columns, packed),
          double *target, ptrdiff_t width, const int *place, const double *source, ptrdiff_t stride,
          const double *pivot, ptrdiff_t terms, ptrdiff_t rows, ptrdiff_t columns, double *packed) {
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
            fs_tile(lanes, sums, row, packed + j * terms, terms);
            for (ptrdiff_t r = 0; r < height; r++)
                fs_subtract_strip(target + place[i + r] * width, sums[r], place + j, count);
        }
    }
}

/* A whole strip is multiplied by the corner's inverse, in tiles. A narrower one is solved for, row by row. */
FS_KERNEL(void, , fs_divide_rows, (block, width, rows, corner, pivot, columns),
          double *block, ptrdiff_t width, ptrdiff_t rows, const double *corner, const double *pivot,
          ptrdiff_t columns) {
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
        fs_tile(lanes, sums, row, inverse[0], FS_STRIP);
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
    FS_SUM_IN_VECTORS(even, odd)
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
        FS_IN_VECTORS
        for (ptrdiff_t k = 0; k < width; k++)
            own[k] -= (p * a[k] + q * a[width + k]) + (r * a[2 * width + k] + s * a[3 * width + k]);
    }
    for (; i < rows; i++)
        FS_IN_VECTORS
        for (ptrdiff_t k = 0; k < width; k++) own[k] -= x[row[i]] * panel[i * width + k];
    for (i = width - 1; i > 0; i--) {
        double p = own[i];
        FS_IN_VECTORS
        for (ptrdiff_t k = 0; k < i; k++) own[k] -= p * panel[i * width + k];
    }
}

FS_KERNEL(void, , fs_forward_panel, (x, panel, width, row, rows),
          double *x, const double *panel, ptrdiff_t width, const int *row, ptrdiff_t rows) {
    double *own = x + row[0];
    FS_BY_WIDTH(fs_forward_of)
}

FS_KERNEL(void, , fs_backward_panel, (x, panel, width, row, rows),
          double *x, const double *panel, ptrdiff_t width, const int *row, ptrdiff_t rows) {
    double *own = x + row[0];
    FS_BY_WIDTH(fs_backward_of)
}
#endif
