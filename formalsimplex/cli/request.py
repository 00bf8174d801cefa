"""What `fsimplex solve` is asked to do with each model, once its flags are known to fit together."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import click

from formalsimplex.model import Sense
from formalsimplex.options import Options

STANDARD_INPUT = "-"
NAME = "{name}"
COMPRESSED_ENDINGS = (".gz", ".bz2", ".xz")
OUTPUTS = ("write_basis", "write_tableau")
EXCLUSIVE_FLAGS = (("maximize", "minimize"), ("presolve", "textbook"), ("presolve", "steps"))


class Request(NamedTuple):
    path: str
    position: int  # Among the command's models, from 0.
    among_others: bool
    options: Options
    sense: Sense | None
    format: str | None
    reader: str | None
    as_json: bool
    uncut: bool
    tableau: bool
    steps: bool
    read_basis: str | None
    write_basis: str | None
    write_tableau: str | None


def requests_for(models: Sequence[str], given: dict[str, Any]) -> list[Request]:
    """`given` holds the flags by name. Raises click.UsageError."""
    for first, second in EXCLUSIVE_FLAGS:
        if given[first] and given[second]:
            raise click.UsageError(f"--{first} and --{second} exclude each other.")
    if models.count(STANDARD_INPUT) > 1:
        raise click.UsageError("Standard input (-) can be read only once.")
    options = Options(**{key: given[key] for key in Options._fields if key in given})
    shared = {key: given[key] for key in Request._fields if key in given}
    shared.update(
        among_others=len(models) > 1,
        options=options._replace(textbook=options.textbook or given["steps"]),
        sense="maximize" if given["maximize"] else "minimize" if given["minimize"] else None,
    )
    requests = []
    for position, path in enumerate(models):
        files = {key: given[key].replace(NAME, short_name(path)) for key in ("read_basis", *OUTPUTS) if given[key]}
        requests.append(Request(path, position, **{**shared, **files}))
    _check_outputs(requests)
    return requests


def short_name(path: str) -> str:
    """`afiro` for `netlib/afiro.mps.gz`."""
    name, ending = os.path.splitext("stdin" if path == STANDARD_INPUT else os.path.basename(path))
    return os.path.splitext(name)[0] if ending.lower() in COMPRESSED_ENDINGS else name


def _check_outputs(requests: Sequence[Request]) -> None:
    """No output may replace a model, or another output."""
    outputs = [(key, file) for request in requests for key in OUTPUTS if (file := getattr(request, key)) is not None]
    if not outputs:
        return
    models = {os.path.realpath(request.path) for request in requests}
    written = set()
    for key, file in outputs:
        flag, target = f"--{key.replace('_', '-')}", os.path.realpath(file)
        if file in ("", "-"):
            raise click.UsageError(f"{flag} needs the name of a file.")
        if target in models:
            raise click.UsageError(f"{flag} would overwrite the model {file!r}.")
        if target in written:
            raise click.UsageError(
                f"{flag} would write {file!r} more than once. Put {NAME} in it, and give models of different names."
            )
        written.add(target)
