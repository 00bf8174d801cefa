"""Write a file whole or not at all."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any


@contextmanager
def atomic_write(path: str | os.PathLike[str], *, binary: bool = False) -> Iterator[IO[Any]]:
    """Open a scratch file beside `path` that takes its place only when the block ends well. Text is UTF-8."""
    options: dict[str, Any] = {"mode": "wb"} if binary else {"mode": "w", "encoding": "utf-8", "newline": ""}
    if (descriptor := _own_output(path)) is not None:  # Replacing it would lose whatever else is printed there.
        with open(descriptor, closefd=False, **options) as stream:
            yield stream
        return
    if os.path.isdir(path):  # Windows would call it a want of permission.
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    if os.path.exists(path) and not os.path.isfile(path):  # A pipe or a device cannot be replaced.
        with open(path, **options) as stream:
            yield stream
        return
    target = os.path.realpath(path)
    scratch = os.path.join(os.path.dirname(target), f".fsimplex-{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, **options) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            os.chmod(scratch, os.stat(target).st_mode)
        os.replace(scratch, target)
    except OSError as error:
        if error.filename == scratch:
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(OSError):
            os.unlink(scratch)


def _own_output(path: str | os.PathLike[str]) -> int | None:
    """The descriptor of standard output or error, flushed, if `path` leads to the same file, as /dev/stdout does."""
    for stream in filter(None, (sys.__stdout__, sys.__stderr__)):
        with suppress(OSError, ValueError):  # There is no such file, or the stream is closed.
            own = os.fstat(stream.fileno())
            if own.st_ino and os.path.samestat(os.stat(path), own):  # Windows gives 0 to all pipes and devices alike.
                stream.flush()
                return stream.fileno()
    return None
