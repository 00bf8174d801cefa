cimport cython

from formalsimplex.base.arrays cimport Flags, Ints

cdef int AT_LOWER, BASIC

@cython.locals(out=Flags)
cpdef carried_statuses(Flags statuses, Ints index_map, Py_ssize_t columns)

@cython.locals(out=Ints, kept=Py_ssize_t)
cpdef destinations_of(Ints index_map, Py_ssize_t former_size)

@cython.locals(out=Ints)
cpdef renumbered(Ints variables, Ints destinations)
