# Inline only: the C side of basis_status.py. A macro compiles to just what the bare expression does.
cdef extern from *:
    """
    #define fs_is_nonbasic(status) ((status) & 1)
    """
    int is_nonbasic "fs_is_nonbasic" (int status) noexcept nogil
