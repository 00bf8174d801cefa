cimport cython

from formalsimplex.base.arrays cimport Flags, GivenInts, Ints, Words

ctypedef unsigned long long Word

cdef int NONE, ENTRY_WORK, LINE_WORK
cdef Word MULTIPLIER, HALF_WORD, IGNORED_BITS, HALF_STEP

cdef Word mixed(Word word) noexcept nogil
cdef Word rounded(Word bits) noexcept nogil


@cython.final
cdef class Colouring:
    cdef readonly Py_ssize_t classes
    cdef readonly long long work
    cdef readonly Ints colour, size
    cdef Py_ssize_t lines, touched_count, changed_count
    cdef GivenInts start, crossing
    cdef const Word[::1] bits
    cdef Ints touched, changed, part_of, part_size, part_colour, largest_part, table
    cdef Words salt, signature, part_key
    cdef Flags is_touched

    cdef void change_all(self)
    cdef void refine(self, Colouring other) noexcept nogil
    cdef void _sign_with(self, Words bits) noexcept nogil
    cdef void _tell(self, Colouring other, Py_ssize_t line) noexcept nogil
    cdef void _split(self) noexcept nogil
    @cython.locals(slots=Py_ssize_t, parts=Py_ssize_t, key=Word)
    cdef Py_ssize_t _find_parts(self) noexcept nogil
    @cython.locals(slot=Py_ssize_t, part=int)
    cdef Py_ssize_t _slot(self, Word key, int colour, Py_ssize_t mask) noexcept nogil
    @cython.locals(is_largest=bint)
    cdef void _colour_parts(self, Py_ssize_t parts) noexcept nogil


@cython.locals(rounds=Py_ssize_t)
cpdef bint settle(Colouring teller, Colouring hearer, double most_classes, double most_work)
