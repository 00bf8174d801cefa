# Inline only: the C side of kernels.py.
from formalsimplex.arrays cimport Ints, Reals, Words

cdef extern from "formalsimplex/tableau/kernels.h" nogil:
    void fs_mark(unsigned long long *, size_t)
    Py_ssize_t fs_next_marked(unsigned long long *, Py_ssize_t, Py_ssize_t)
    Py_ssize_t fs_take_last_marked(unsigned long long *, Py_ssize_t)
    void fs_add_multiple(double *, double *, double, Py_ssize_t)
    void fs_add_lines(double *, double *, Py_ssize_t, int *, double *, Py_ssize_t)
    void fs_dot_lines(double *, double *, Py_ssize_t, double *, Py_ssize_t)
    void fs_subtract_products(double *, Py_ssize_t, Py_ssize_t, double *, double *, Py_ssize_t)


cdef inline void mark(Words marks, Py_ssize_t at) noexcept:
    fs_mark(&marks[0], at)


cdef inline Py_ssize_t next_marked(Words marks, Py_ssize_t start, Py_ssize_t size) noexcept:
    return fs_next_marked(&marks[0], start, size)


cdef inline Py_ssize_t take_last_marked(Words marks, Py_ssize_t start) noexcept:
    return fs_take_last_marked(&marks[0], start)


cdef inline void add_multiple(
    Reals table, Py_ssize_t target, Py_ssize_t source, double factor, Py_ssize_t length
) noexcept:
    fs_add_multiple(&table[0] + target, &table[0] + source, factor, length)


cdef inline void add_lines(Reals out, Reals table, Ints line, Reals factor, Py_ssize_t count) noexcept:
    fs_add_lines(&out[0], &table[0], out.shape[0], &line[0], &factor[0], count)


cdef inline void dot_lines(Reals out, Reals table, Reals vector, Py_ssize_t count) noexcept:
    fs_dot_lines(&out[0], &table[0], vector.shape[0], &vector[0], count)


cdef inline void subtract_products(
    Reals table, Py_ssize_t count, Py_ssize_t length, Reals along, Reals across, Py_ssize_t terms
) noexcept:
    fs_subtract_products(&table[0], count, length, &along[0], &across[0], terms)
