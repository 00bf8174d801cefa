"""`python -m formalsimplex.benchmark`. NumPy must not be imported before the process is held to one core."""

import os

from formalsimplex.__main__ import BLAS_THREADS

if __name__ == "__main__":
    os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])

    from formalsimplex.benchmark.command import command

    command(prog_name="python -m formalsimplex.benchmark")
