# Inline only: the C side of arrays.py.
ctypedef double[::1] Reals
ctypedef int[::1] Ints
ctypedef long long[::1] Longs
ctypedef signed char[::1] Flags
ctypedef unsigned long long[::1] Words
ctypedef const double[::1] GivenReals
ctypedef const int[::1] GivenInts
ctypedef const long long[::1] GivenLongs
