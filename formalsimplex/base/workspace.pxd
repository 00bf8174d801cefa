cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals

cdef Py_ssize_t BLOCK_BYTES, LARGEST_CUT, CACHE_LINE


@cython.final
cdef class Blocks:
    cdef Reals reals
    cdef Ints ints
    cdef Flags flags
    cdef Py_ssize_t used

    cdef Py_ssize_t cut(self, Py_ssize_t size) except -1


cdef Blocks _BLOCKS

cpdef Reals spare_reals(Py_ssize_t size)
cpdef Ints spare_ints(Py_ssize_t size)
@cython.locals(array=Reals)
cpdef Reals zero_reals(Py_ssize_t size)
@cython.locals(array=Ints)
cpdef Ints zero_ints(Py_ssize_t size)
@cython.locals(array=Flags)
cpdef Flags zero_flags(Py_ssize_t size)
@cython.locals(array=Reals)
cpdef Reals filled_reals(Py_ssize_t size, double value)
