"""The reader that goes through PuLP: a file becomes a `pulp.LpProblem`, and the model is taken from that.

PuLP's own MPS parser is tried first, and held against the direct one. Where it fails, differs or does not know the
format, the direct parser's model fills the LpProblem.
"""

from __future__ import annotations

import os
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import pulp

from formalsimplex.io.errors import located
from formalsimplex.io.pulp.bridge import filled_problem, numbers_of
from formalsimplex.io.pulp.layout import PulpLayout
from formalsimplex.model.model import Model

STANDARD_ERROR = 2
SILENCE_LOCK = threading.Lock()  # What is silenced belongs to the whole process.


def through_pulp(direct: Model, mps: bytes | None, asked_by_name: bool) -> Model:
    """The model as it comes out of PuLP. `direct` is the direct parser's, and `mps` the file's text if it is MPS."""
    model, fault = (None, "") if mps is None else _as_pulp_reads(direct, mps)
    if model is None:
        layout = PulpLayout(direct)
        model = _restored(direct, *filled_problem(layout), [side.row for side in layout.sides])
    origin = direct.origin._replace(reader="pulp")
    if fault and asked_by_name:
        notice = f"PuLP {pulp.__version__} {fault}, so the direct parser filled its LpProblem"
        origin = origin._replace(warnings=(*origin.warnings, located(origin.file, None, notice)))
    return model.replace(origin=origin)._with_decimals(direct._decimals)


def _as_pulp_reads(direct: Model, mps: bytes) -> tuple[Model | None, str]:
    """PuLP's reading if it is right, or else what is wrong with it."""
    try:
        variables, problem = _from_mps(mps)
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":  # From PuLP 4's Rust.
            raise
        return None, "cannot read this file"
    try:
        model = _restored(direct, problem, [variables[name] for name in direct.column_names], list(range(direct.rows)))
    except (KeyError, ValueError):  # It has other rows or columns.
        return None, "misreads this file"
    return (model, "") if model == direct and len(variables) == direct.columns else (None, "misreads this file")


def _from_mps(mps: bytes) -> Any:
    """Parse MPS with PuLP, through a scratch file, since it reads only plain text from a path."""
    with tempfile.TemporaryDirectory() as folder, _silence():
        path = os.path.join(folder, "model.mps")
        with open(path, "wb") as file:
            file.write(mps)
        return pulp.LpProblem.fromMPS(path)


@contextmanager
def _silence() -> Iterator[None]:
    """Hide PuLP's warnings of the names that it changes, and the Rust backtraces of PuLP 4."""
    with SILENCE_LOCK, warnings.catch_warnings(action="ignore"), ExitStack() as stack:
        if hasattr(pulp, "_rustcore"):
            saved = os.dup(STANDARD_ERROR)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, STANDARD_ERROR)
            os.dup2(stack.enter_context(open(os.devnull, "wb")).fileno(), STANDARD_ERROR)
        yield


def _restored(named: Model, problem: Any, variables: list[Any], row_of_constraint: list[int]) -> Model:
    """The problem's numbers under the file's own names."""
    return named.replace(**numbers_of(problem, variables, row_of_constraint))
