# Inline only: the C side of panels.py. Each function names the last entry that C touches, for the checked build.
from formalsimplex.base.arrays cimport Ints, Reals

cdef extern from "formalsimplex/base/panels.h" nogil:
    int fs_take_ticket(int *)
    void fs_signal(int *)
    int fs_is_signalled(int *)
    void fs_yield()
    void fs_update_panel(double *, Py_ssize_t, int *, double *, Py_ssize_t, double *, Py_ssize_t, Py_ssize_t, Py_ssize_t, double *)
    void fs_divide_rows(double *, Py_ssize_t, Py_ssize_t, double *, double *, Py_ssize_t)
    void fs_forward_panel(double *, double *, Py_ssize_t, int *, Py_ssize_t)
    void fs_backward_panel(double *, double *, Py_ssize_t, int *, Py_ssize_t)


cdef inline Py_ssize_t take_ticket(Ints counters, Py_ssize_t at) noexcept nogil:
    return fs_take_ticket(&counters[at])

cdef inline void signal(Ints flags, Py_ssize_t at) noexcept nogil:
    fs_signal(&flags[at])

cdef inline bint is_signalled(Ints flags, Py_ssize_t at) noexcept nogil:
    return fs_is_signalled(&flags[at])

cdef inline void yield_thread() noexcept nogil:
    fs_yield()

cdef inline void update_panel(
    Reals value, Py_ssize_t target, Py_ssize_t width, Ints place, Py_ssize_t source, Py_ssize_t stride,
    Reals pivot, Py_ssize_t first, Py_ssize_t terms, Py_ssize_t rows, Py_ssize_t columns, Reals packed
) noexcept nogil:
    cdef double *last = &value[target + place[rows - 1] * width + place[columns - 1]]
    last = &value[source + (rows - 1) * stride + terms - 1]
    last = &pivot[first + terms - 1]
    last = &packed[(columns + 7) // 8 * 8 * terms - 1]
    fs_update_panel(&value[target], width, &place[0], &value[source], stride, &pivot[first], terms, rows, columns, &packed[0])

cdef inline void divide_rows(
    Reals value, Py_ssize_t corner, Py_ssize_t width, Py_ssize_t rows, Reals pivot, Py_ssize_t first, Py_ssize_t columns
) noexcept nogil:
    cdef double *last = &value[corner + (columns + rows - 1) * width + columns - 1]
    last = &pivot[first + columns - 1]
    fs_divide_rows(&value[corner] + columns * width, width, rows, &value[corner], &pivot[first], columns)

cdef inline void forward_panel(
    Reals x, Reals value, Py_ssize_t panel, Py_ssize_t width, Ints row, Py_ssize_t first, Py_ssize_t rows
) noexcept nogil:
    cdef double *last = &value[panel + rows * width - 1]
    last = &x[row[first + rows - 1]]
    fs_forward_panel(&x[0], &value[panel], width, &row[first], rows)

cdef inline void backward_panel(
    Reals x, Reals value, Py_ssize_t panel, Py_ssize_t width, Ints row, Py_ssize_t first, Py_ssize_t rows
) noexcept nogil:
    cdef double *last = &value[panel + rows * width - 1]
    last = &x[row[first + rows - 1]]
    fs_backward_panel(&x[0], &value[panel], width, &row[first], rows)
