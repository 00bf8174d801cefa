"""What `fsimplex solve` is asked to do with each model, once its flags are known to fit together."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from formalsimplex.cli.flags import STANDARD_STREAM, check_outputs, chosen_sense
from formalsimplex.driver.plan import HAND_SIZE
from formalsimplex.io.formats import PACKER_OF_SUFFIX
from formalsimplex.model.model import Model, Sense
from formalsimplex.model.options import Options

if TYPE_CHECKING:
    from fractions import Fraction

NAME = "{name}"
STUDIED_SIZE = 200  # The rows, and the columns, up to which a method or a rule that is named shows its work.
OUTPUTS = ("write_basis", "write_solution", "write_tableau", "write_conflict", "plot")
STARTS = ("read_basis", "read_solution")  # A given point is crossed over to a basis.
FILES = (*STARTS, *OUTPUTS)
EXCLUSIVE = (*product(("presolve", "barrier"), ("textbook", "steps")), STARTS)
NEED_A_BASIS = ("ranging", "optima", "tableau", "steps", "textbook", "exact", "write_basis", "write_tableau", *STARTS)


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
    layout: str
    log: bool
    rhs: dict[str, float | Fraction]
    cost: dict[str, float | Fraction]
    read_basis: str | None
    read_solution: str | None
    write_basis: str | None
    write_solution: str | None
    write_tableau: str | None
    write_conflict: str | None
    plot: str | None

    @property
    def outputs(self) -> dict[str, str]:
        """The files that are to be written, by the name of their field."""
        return {key: file for key in OUTPUTS if (file := getattr(self, key)) is not None}

    @property
    def names_a_method(self) -> bool:
        """Whether a method or a rule is named, by someone who presumably wants to see it at work."""
        return self.options.method != "auto" or self.options.rule is not None

    def shows_work_unasked(self, model: Model) -> bool:
        """Whether the report has room for some of the iterations and the final tableau."""
        is_small = max(model.rows, model.columns) <= (STUDIED_SIZE if self.names_a_method else HAND_SIZE)
        return is_small and self.options.crossover and not (self.as_json or self.steps)


def requests_for(models: Sequence[str], given: dict[str, Any]) -> list[Request]:
    """Check the flags, which `given` holds by name, and make a request for each model. Raises click.UsageError."""
    given = given | {"explain": given["explain"] or given["write_conflict"] is not None}
    _check_flags(given)
    if models.count(STANDARD_STREAM) > 1:
        raise click.UsageError("Standard input (-) can be read only once.")
    for key in OUTPUTS:
        if len(models) > 1 and given[key] and NAME not in given[key]:
            raise click.UsageError(f"With several models, put {NAME} in the file of {_flag(key)}.")
    options = Options(**{key: given[key] for key in Options._fields if key in given and key != "log"})
    shared = {key: given[key] for key in Request._fields if key in given}
    shared.update(
        among_others=len(models) > 1,
        rhs=dict(given["rhs"]),
        cost=dict(given["cost"]),
        options=options._replace(textbook=options.textbook or given["steps"], crossover=not given["no_crossover"]),
        sense=chosen_sense(given["maximize"], given["minimize"]),
    )
    requests = []
    for position, path in enumerate(models):
        files = {key: given[key].replace(NAME, short_name(path)) for key in FILES if given[key]}
        requests.append(Request(path, position, **{**shared, **files}))
    check_outputs([(_flag(key), file) for request in requests for key, file in request.outputs.items()], models)
    return requests


def _check_flags(given: dict[str, Any]) -> None:
    for first, second in EXCLUSIVE:
        if given[first] and given[second]:
            raise click.UsageError(f"{_flag(first)} and {_flag(second)} exclude each other.")
    if given["no_crossover"] and given["barrier"] is False:
        raise click.UsageError("--no-crossover and --no-barrier exclude each other.")
    for key in NEED_A_BASIS:
        if given["no_crossover"] and given[key]:
            raise click.UsageError(f"{_flag(key)} works with a basis, and with --no-crossover there is none.")
    if given["cutoff"] is not None and not math.isfinite(given["cutoff"]):
        raise click.UsageError("--cutoff needs a finite number.")
    if given["hold"] and not (given["repair"] or given["explain"]):
        raise click.UsageError("--hold names the rows that are taken as given: add --repair or --explain.")


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def short_name(path: str) -> str:
    """A file's name without its folder and endings: `afiro` for `netlib/afiro.mps.gz`."""
    name, ending = os.path.splitext("stdin" if path == STANDARD_STREAM else os.path.basename(path))
    return os.path.splitext(name)[0] if ending.lower() in PACKER_OF_SUFFIX else name
