# Inline only: the C side of kernels.py.
from libc.string cimport memset

from formalsimplex.base.arrays cimport Ints, Reals, Words

cdef extern from "formalsimplex/base/kernels.h" nogil:
    void fs_mark(unsigned long long *, size_t)
    Py_ssize_t fs_next_marked(unsigned long long *, Py_ssize_t, Py_ssize_t)
    Py_ssize_t fs_take_last_marked(unsigned long long *, Py_ssize_t)
    Py_ssize_t fs_count_marked(unsigned long long *, Py_ssize_t)
    Py_ssize_t fs_compress(double *, double *, int *, Py_ssize_t, double, int *, double *)
    void fs_prefetch(void *)
    double fs_merits(double *, double *, double *, double *, double *, double, Py_ssize_t)
    void fs_add_multiple(double *, double *, double, Py_ssize_t)
    void fs_add_lines(double *, double *, Py_ssize_t, int *, double *, Py_ssize_t)
    void fs_dot_lines(double *, double *, Py_ssize_t, double *, Py_ssize_t)
    void fs_subtract_products(double *, Py_ssize_t, Py_ssize_t, double *, double *, Py_ssize_t)


cdef inline Py_ssize_t words_for_marks(Py_ssize_t size) noexcept nogil:
    return (size >> 6) + (size >> 12) + 2


cdef inline void mark(Words marks, Py_ssize_t at) noexcept nogil:
    cdef unsigned long long *last = &marks[(at >> 6) + (at >> 12) + 1]  # For the checked build.
    fs_mark(&marks[0], at)


cdef inline Py_ssize_t next_marked(Words marks, Py_ssize_t start, Py_ssize_t size) noexcept nogil:
    return fs_next_marked(&marks[0], start, size)


cdef inline Py_ssize_t take_last_marked(Words marks, Py_ssize_t start) noexcept nogil:
    return fs_take_last_marked(&marks[0], start)


cdef inline Py_ssize_t compress(Reals full, Py_ssize_t size, double least, Ints index, Reals value) noexcept nogil:
    cdef Py_ssize_t count = fs_compress(&full[0], NULL, NULL, size, least, &index[0], &value[0]) if size else 0
    index[count] = 0  # So that the checked build tests the bounds of what C has written.
    return count


cdef inline Py_ssize_t compress_scaled(
    Ints label, Reals full, Reals scale, Py_ssize_t size, double least, Ints index, Reals value, Py_ssize_t count
) noexcept nogil:
    count += fs_compress(&full[0], &scale[0], &label[0], size, least, &index[count], &value[count])
    index[count] = 0
    return count

cdef inline Py_ssize_t count_marked(Words marks, Py_ssize_t last) noexcept nogil:
    return fs_count_marked(&marks[0], last)

cdef inline void subtract_entries(Reals x, Ints target, Ints source, Reals entry, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(count):
        x[target[k]] -= entry[k] * x[source[k]]

cdef inline void subtract_entries_backward(Reals x, Ints target, Ints source, Reals entry, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(count - 1, -1, -1):
        x[target[k]] -= entry[k] * x[source[k]]

# Four entries are read before any is written, since the compiler cannot know that their targets differ.
cdef inline void subtract_line(Reals x, Ints target, Reals entry, Py_ssize_t k, Py_ssize_t last, double factor) noexcept nogil:
    cdef double a, b, c, d
    while k + 4 <= last:
        a, b = x[target[k]] - factor * entry[k], x[target[k + 1]] - factor * entry[k + 1]
        c, d = x[target[k + 2]] - factor * entry[k + 2], x[target[k + 3]] - factor * entry[k + 3]
        x[target[k]], x[target[k + 1]], x[target[k + 2]], x[target[k + 3]] = a, b, c, d
        k += 4
    while k < last:
        x[target[k]] -= factor * entry[k]
        k += 1

cdef inline void prefetch_entry(Ints index, Reals value, Py_ssize_t k) noexcept nogil:
    fs_prefetch(&index[0] + k)
    fs_prefetch(&value[0] + k)

cdef inline void set_to_zero(Reals full, Py_ssize_t size) noexcept nogil:
    if size:
        memset(&full[0], 0, size * sizeof(double))


cdef inline double sum_of_squares(Reals value, Py_ssize_t count) noexcept nogil:
    cdef double total = 0.0
    fs_dot_lines(&total, &value[0], count, &value[0], 1)
    return total


cdef inline double merits(Reals out, Reals value, Reals low, Reals high, Reals weight, double tolerance) noexcept nogil:
    if not value.shape[0]:
        return 0.0
    return fs_merits(&out[0], &value[0], &low[0], &high[0], &weight[0], tolerance, value.shape[0])


cdef inline void add_multiple(
    Reals table, Py_ssize_t target, Py_ssize_t source, double factor, Py_ssize_t length
) noexcept nogil:
    fs_add_multiple(&table[0] + target, &table[0] + source, factor, length)


cdef inline void add_lines(Reals out, Reals table, Ints line, Reals factor, Py_ssize_t count) noexcept nogil:
    fs_add_lines(&out[0], &table[0], out.shape[0], &line[0], &factor[0], count)


cdef inline void dot_lines(Reals out, Reals table, Reals vector, Py_ssize_t count) noexcept nogil:
    fs_dot_lines(&out[0], &table[0], vector.shape[0], &vector[0], count)


cdef inline void subtract_products(
    Reals table, Py_ssize_t count, Py_ssize_t length, Reals along, Reals across, Py_ssize_t terms
) noexcept nogil:
    fs_subtract_products(&table[0], count, length, &along[0], &across[0], terms)
