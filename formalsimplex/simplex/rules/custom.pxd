from formalsimplex.simplex.rules.base cimport Rule


cdef class CustomRule(Rule):
    cdef object user

    cdef Py_ssize_t ask_user(self) except -2
    cdef int tell_user(self, Py_ssize_t r, Py_ssize_t s) except -1
