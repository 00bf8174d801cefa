"""The process behind `fsimplex` and `python -m formalsimplex`. Most solves are shorter than Python's own start-up."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import sys
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module

if TYPE_CHECKING:
    from formalsimplex.cli import main as cli
else:  # NumPy must not load before its threads are set.
    cli = lazy_module("formalsimplex.cli.main")

# A threaded BLAS spends its first milliseconds starting threads, which our vectors are too short to repay.
BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS")
# The collector's default of 700 has it search the imported modules for garbage a hundred times.
OBJECTS_BETWEEN_COLLECTIONS = 200_000


def run() -> None:
    if not any(name in os.environ for name in BLAS_THREADS):
        os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))
    _prepare_output()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # The last collections would only free what the system is about to take back.
    try:
        cli.main(prog_name="fsimplex")
    except KeyboardInterrupt:  # Before the command could listen for it.
        sys.exit(128 + signal.SIGINT)


def _prepare_output() -> None:
    # Windows would write to a file or a pipe in its old code page, which lacks most names and the lines of tables.
    needs_utf8 = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    if needs_utf8:
        os.environ["PYTHONIOENCODING"] = "utf-8"  # For the workers.
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # Closed by the shell: print would fail, or take the other stream.
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif needs_utf8:
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


if __name__ == "__main__":
    run()
