"""Write a model as MPS, LP, a table or PuLP's JSON."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from importlib import import_module
from typing import IO

from formalsimplex.io.atomic import atomic_write
from formalsimplex.io.cplex_lp.writer import lp_lines
from formalsimplex.io.errors import warn_caller
from formalsimplex.io.formats import format_to_write, split_suffixes
from formalsimplex.io.mps.writer import mps_lines
from formalsimplex.io.pulp.layout import json_lines
from formalsimplex.io.table.writer import table_lines
from formalsimplex.model.model import Model


def write(model: Model, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Write `model` at full precision to `path`, or to standard output for "-".

    `format` is "mps", "fixed-mps", "free-mps", "lp", "table" or "json". By default it follows the name (.mps, .lp, .csv
    or .json), and .gz, .bz2 or .xz after that packs the file. Whatever the format cannot hold as it is, such as a name,
    is changed with a warning.
    """
    warn_caller(write_quietly(model, path, format=format))


def write_quietly(model: Model, path: str | os.PathLike[str], *, format: str | None = None) -> list[str]:
    """`write` for the commands, which print the warnings that it returns."""
    if not isinstance(model, Model):
        raise TypeError(f"model must be a Model, not {type(model).__name__}")
    if model.origin.own_names is not None:
        row_names, column_names = model.origin.own_names(model)
        model = model.replace(row_names=row_names, column_names=column_names)
    lines, warnings = _lines(model, format_to_write(os.fspath(path), format))
    packer = split_suffixes(os.fspath(path))[1]
    if path == "-":
        _to_standard_output(lines)
        return warnings
    with atomic_write(path, binary=True) as file, _packing(packer, file) if packer else nullcontext(file) as stream:
        _put(lines, stream)
    return warnings


def _lines(model: Model, format: str) -> tuple[Iterator[str], list[str]]:
    if format.endswith("mps"):
        return mps_lines(model, None if format == "mps" else format == "fixed-mps")
    if format == "table":
        return table_lines(model)
    return json_lines(model) if format == "json" else lp_lines(model)


def _packing(packer: str, file: IO[bytes]) -> IO[bytes]:
    """Open a compressing stream on the file. gzip gets no time and no name, so that equal models give equal files."""
    module = import_module(packer)
    packed: IO[bytes] = (
        module.GzipFile("", "wb", fileobj=file, mtime=0) if packer == "gzip" else module.open(file, "wb")
    )
    return packed


def _put(lines: Iterator[str], file: IO[bytes]) -> None:
    file.writelines(f"{line}\n".encode() for line in lines)


def _to_standard_output(lines: Iterator[str]) -> None:
    """Write the lines to standard output: as UTF-8 whatever the locale, if the stream takes bytes."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        _put(lines, sys.stdout.buffer)
    else:
        sys.stdout.writelines(f"{line}\n" for line in lines)
    sys.stdout.flush()
