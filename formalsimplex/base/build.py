"""Which build is running, and the notice that an interpreted one gives. pip hides what went wrong in compiling."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from formalsimplex.base import scans
from formalsimplex.base.lazy import lazy_module

if TYPE_CHECKING:
    import logging
else:
    logging = lazy_module("logging")

IS_COMPILED = not scans.__file__.endswith(".py")
SILENCER = "FSIMPLEX_NO_BUILD_NOTICE"
NOTICE = (
    "warning: formalsimplex was installed without compiling, so it is very slow on all but small models. For the fast "
    "build install a wheel, or install a C compiler and Python's headers, and then formalsimplex again with "
    f"`pip install --verbose --no-cache-dir --force-reinstall`. {SILENCER}=1 hides this notice."
)


def mention_if_interpreted() -> None:
    """Say on standard error how to get the fast build, once for this process and all that it goes on to start.

    It goes through `logging`, since a Python warning would stop a program that treats warnings as errors.
    """
    if not IS_COMPILED and not os.environ.get(SILENCER):
        os.environ[SILENCER] = "1"
        logging.getLogger("formalsimplex").warning(NOTICE)
